/* Reads a content model that the notation gives as an explicit automaton: a list of transitions
 * {from, on, to}, each perhaps with a probability `p`. */
#include <math.h>

#include "schema/builder.h"

bool xy_read_probability(xy_builder *b, const json_t *object, double *probability) {
  const json_t *stated = json_object_get(object, "p");
  *probability = stated ? json_number_value(stated) : -1;
  return !stated || (json_is_number(stated) && *probability >= 0 && *probability <= 1) ||
         xy_fail(b->error, "'p' must be a probability, from 0 to 1");
}

static bool read_arc(xy_builder *b, json_t *description, xy_table *states, xy_arc *arc) {
  if (!xy_json_check(description, "from:s on:s to:s p:n", b->error))
    return false;
  const char *from = xy_json_string(description, "from", NULL);
  const char *on = xy_json_string(description, "on", NULL);
  const char *to = xy_json_string(description, "to", NULL);
  if (!from || !on || (strcmp(on, "$") == 0) != (to == NULL))
    return xy_fail(b->error, "it needs 'from', 'on' and 'to', or 'from' and on = \"$\" to end");
  arc->from = xy_table_add(states, xy_text_of(from), NULL);
  arc->to = to ? xy_table_add(states, xy_text_of(to), NULL) : XY_NONE;
  arc->type = XY_NONE;
  return (!to || xy_find_type(b, on, &arc->type)) &&
         xy_read_probability(b, description, &arc->probability);
}

static bool check_probabilities(xy_builder *b, const xy_particle *graph, const xy_table *states) {
  struct {
    double total;
    uint32_t stated, unstated;
  } *sums = xy_alloc(b->scratch, xy_table_count(states), sizeof *sums);
  for (uint32_t i = graph->first; i < graph->first + graph->count; i++) {
    const xy_arc *arc = &b->schema->arcs.at[i];
    sums[arc->from].total += arc->probability;
    ++*(arc->probability < 0 ? &sums[arc->from].unstated : &sums[arc->from].stated);
  }
  for (uint32_t state = 0; state < xy_table_count(states); state++) {
    const char *name = xy_table_key(states, state).at;
    if (sums[state].stated && sums[state].unstated)
      return xy_fail(b->error, "give 'p' on every transition from %s, or on none", name);
    if (sums[state].stated && fabs(sums[state].total - 1) > 1e-6)
      return xy_fail(b->error, "the probabilities from %s add up to %g, not 1", name,
                     sums[state].total);
  }
  return true;
}

bool xy_read_graph(xy_builder *b, xy_type *type, json_t *arcs) {
  xy_schema *schema = b->schema;
  xy_table states = xy_table_in(b->scratch);
  xy_particle graph = {XY_GRAPH, 1, 1, XY_NONE, schema->arcs.count, 0};
  for (; graph.count < json_array_size(arcs); graph.count++) {
    xy_arc arc;
    if (!read_arc(b, json_array_get(arcs, graph.count), &states, &arc))
      return xy_within(b->error, "transition %u: ", graph.count + 1);
    XY_PUSH(schema->pool, schema->arcs, arc);
  }
  type->content = XY_ELEMENTS;
  type->particle = xy_schema_add_particle(schema, graph);
  return check_probabilities(b, &graph, &states);
}
