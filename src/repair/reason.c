/* Writes the reason for a "no" from verdict.h, in terms of elements rather than graph nodes: "the
 * run of <author> in <book> has no bound in the old schema, and no place in the new one: ...". */
#include "repair/verdict.h"

/* Does a wildcard seem to let this declared element in? */
static bool is_let_in(const xy_graph *graph, const xy_graph_edge *edge) {
  const xy_schema *schema = graph->schema;
  xy_edges wild = xy_edges_labelled(graph, edge->from, XY_NONE);
  return edge->label != XY_NONE && schema->types.at[edge->type].is_global && wild.count > 0 &&
         xy_wildcard_allows(schema->types.at[wild.at->type].wildcard,
                            schema->names.labels.at[edge->label].space);
}

/* An edge of a component's cycles: one that goes down, if any does, and best of all one through a
 * wildcard, which is the cycle that a user has not thought of. */
static const xy_graph_edge *typical_edge(const xy_graph *graph, uint32_t number) {
  const xy_graph_component *component = &graph->components.at[number];
  const xy_graph_edge *typical = NULL;
  XY_EACH (node, component->nodes) {
    xy_edges edges = xy_edges_of(graph, *node);
    XY_EACH (edge, edges)
      if (xy_stays(graph, *node, component->is_vertical ? edge->down : edge->next) &&
          (!typical || (is_let_in(graph, edge) && !is_let_in(graph, typical))))
        typical = edge;
  }
  return typical;
}

static void put_element(xy_buffer *out, const xy_schema *schema, uint32_t type) {
  if (schema->types.at[type].wildcard)
    xy_put_string(out, "a wildcard's element");
  else
    xy_put_format(out, "<%s>", xy_type_label(schema, type));
}

static void put_part(xy_buffer *out, const xy_graph *graph, const xy_graph_edge *edge) {
  bool is_nested = xy_stays(graph, edge->from, edge->down);
  xy_put_string(out, is_nested ? "the nesting of " : "the run of ");
  put_element(out, graph->schema, edge->type);
  xy_put_string(out, " in ");
  if (is_let_in(graph, edge))
    xy_put_string(out, "a wildcard");
  else
    put_element(out, graph->schema, graph->nodes.at[edge->from].type);
}

static void put_expected(xy_buffer *out, const xy_graph *graph, uint32_t node) {
  enum { MOST_LISTED = 4 };
  xy_edges edges = xy_edges_of(graph, node);
  xy_indices types = {0};
  XY_EACH (edge, edges)
    if (edge == edges.at || edge[-1].label != edge->label)
      XY_PUSH(out->pool, types, edge->type);
  uint32_t listed = XY_MIN(types.count, MOST_LISTED);
  uint32_t count = listed + (types.count > listed) + graph->nodes.at[node].is_final;
  for (uint32_t i = 0; i < count; i++) {
    xy_put_separator(out, i, count, "or");
    if (i < listed)
      put_element(out, graph->schema, types.at[i]);
    else if (i == listed && types.count > listed)
      xy_put_format(out, "%u more", types.count - listed);
    else
      xy_put_string(out, "the end");
  }
  xy_release(types.at);
}

/* The target's node reads the edge's element, but leaves its component by it. */
static void put_cap(xy_buffer *out, const xy_game_arena *arena, const xy_graph_edge *edge,
                    uint32_t node) {
  const xy_graph *target = &arena->target;
  const xy_graph_edge *partner = xy_partner(target, node, edge->letter);
  const xy_graph_edge *again = xy_partner(target, partner->next, edge->letter);
  bool is_nested =
      xy_stays(&arena->source, edge->from, edge->down) && !xy_stays(target, node, partner->down);
  bool has_run = !is_nested && again && xy_is_in_cycle(target, again);
  xy_put_string(out, is_nested || has_run ? "that does not let " : "that allows only so many of ");
  put_element(out, arena->source.schema, edge->type);
  xy_put_string(out, is_nested ? " nest at will"
                     : has_run ? " alternate with the elements before it"
                               : " there");
}

static void put_mismatch(xy_buffer *out, const xy_game_arena *arena, xy_mismatch mismatch) {
  const xy_graph *source = &arena->source;
  const xy_graph_edge *edge = mismatch.edge == XY_NONE ? NULL : &source->edges.at[mismatch.edge];
  if (edge && mismatch.is_capped) {
    put_cap(out, arena, edge, mismatch.target);
    return;
  }
  xy_put_string(out, "in ");
  put_element(out, source->schema, mismatch.parent);
  xy_put_string(out, " the old one allows ");
  if (!edge)
    xy_put_string(out, "the end");
  else if (edge->label == XY_NONE && edge->letter.label != XY_NONE)
    xy_put_format(out, "any <%s>", xy_label_name(arena->target.schema, edge->letter.label));
  else
    put_element(out, source->schema, edge->type);
  xy_put_string(out, " where the new one expects ");
  put_expected(out, &arena->target, mismatch.target);
}

/* The target's node that a user would take for the edge's place, or XY_NONE. */
static uint32_t likeliest_place(const xy_game_arena *arena, const xy_graph_edge *edge) {
  const xy_graph *source = &arena->source, *target = &arena->target;
  uint32_t parent =
      xy_letter_of(source->schema, source->nodes.at[edge->from].type, target->schema).label;
  uint32_t best = XY_NONE, best_score = 0;
  for (uint32_t node = 0; node < target->nodes.count; node++) {
    const xy_graph_edge *partner = xy_partner(target, node, edge->letter);
    uint32_t score = 2U * (target->schema->types.at[target->nodes.at[node].type].label == parent) +
                     (partner && xy_is_in_cycle(target, partner)) + 1;
    if (partner && score > best_score) {
      best = node;
      best_score = score;
    }
  }
  return best;
}

static bool is_declared_guest(const xy_graph *source, xy_mismatch mismatch) {
  const xy_graph_edge *edge = mismatch.edge == XY_NONE ? NULL : &source->edges.at[mismatch.edge];
  const xy_wildcard *wildcard = edge ? source->schema->types.at[edge->type].wildcard : NULL;
  return wildcard && wildcard->processing == XY_LAX && edge->letter.label != XY_NONE;
}

void xy_put_uncovered(xy_buffer *out, xy_game_arena *arena, uint32_t component) {
  const xy_graph *source = &arena->source;
  const xy_graph_edge *edge = typical_edge(source, component);
  uint32_t place = likeliest_place(arena, edge);
  bool has_mismatch = place != XY_NONE && !xy_covers(arena, edge->from, place);
  if (has_mismatch && arena->mismatch.edge != XY_NONE) {
    const xy_graph_edge *missing = &source->edges.at[arena->mismatch.edge];
    edge = !is_let_in(source, edge) && xy_stays(source, edge->from, missing->from) &&
                   xy_is_in_cycle(source, missing)
               ? missing
               : edge;
  }
  put_part(out, source, edge);
  xy_put_string(out, " has no bound in the old schema, and no place in the new one: ");
  if (has_mismatch) {
    put_mismatch(out, arena, arena->mismatch);
  } else if (edge->letter.label == XY_NONE && edge->label != XY_NONE &&
             edge->letter.space != XY_NO_SPACE) {
    xy_put_format(out, "that has no <%s>", xy_label_key(source->schema, edge->label));
  } else {
    xy_put_string(out, "that never allows ");
    put_element(out, source->schema, edge->type);
  }
  if (is_let_in(source, edge) || (has_mismatch && is_declared_guest(source, arena->mismatch)))
    xy_put_string(out, "; if wildcards hold no declared elements, try --plain-wildcards");
}

void xy_put_loss(xy_buffer *out, const xy_game_arena *arena, xy_game_outcome outcome) {
  put_part(out, &arena->source, typical_edge(&arena->source, outcome.homeless));
  xy_put_string(out, " has a place in the new schema, but none that one pass can be sure to reach");
  if (outcome.after == XY_NONE)
    return;
  xy_put_string(out, " once it has placed ");
  put_part(out, &arena->source, typical_edge(&arena->source, outcome.after));
}
