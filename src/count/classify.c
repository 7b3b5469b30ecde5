#include "count/classify.h"

#include <stdlib.h>

#include "base/limits.h"
#include "count/translate.h"
#include "schema/cost.h"

/* For each label, the type that it was last seen with, and where. */
typedef struct {
  uint32_t type, parent;
  bool is_seen;
} sighting;

typedef struct {
  xy_pool *pool;
  const xy_schema *schema;
  sighting *sightings;
  bool *is_found;
  xy_indices found;
  xy_locality locality;
} classifier;

/* Declarations of one name with one XSD type do not compete, nor do an element's stand-ins, nor the
 * fillers of wildcards. */
static uint32_t declared_type(const xy_schema *schema, uint32_t number) {
  const xy_type *origin = xy_origin_of(schema, &schema->types.at[number]);
  return origin->wildcard ? XY_NONE : origin->like != XY_NONE ? origin->like : origin->origin;
}

static void note_child(classifier *c, uint32_t parent, uint32_t child) {
  sighting *last = &c->sightings[c->schema->types.at[child].label];
  uint32_t type = declared_type(c->schema, child);
  if (last->is_seen && last->type != type)
    c->locality = XY_MAX(c->locality, last->parent == parent ? XY_COMPETING : XY_SINGLE_TYPE);
  *last = (sighting){type, parent, true};
  if (!c->is_found[child])
    XY_PUSH(c->pool, c->found, child);
  c->is_found[child] = true;
}

static void note_arcs(classifier *c, uint32_t parent, const xy_particle *graph) {
  const uint64_t *rest = xy_graph_costs(c->pool, c->schema, graph, XY_ANY_DEPTH);
  bool *is_reached = XY_NEW(c->pool, bool, 2 * graph->count + 1);
  is_reached[0] = true;
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (uint32_t i = graph->first; i < graph->first + graph->count; i++) {
      const xy_arc *arc = &c->schema->arcs.at[i];
      if (arc->type == XY_NONE || !is_reached[arc->from] ||
          xy_sum(rest[arc->to], xy_type_cost(c->schema, arc->type, XY_ANY_DEPTH)) == XY_INFINITE)
        continue;
      note_child(c, parent, arc->type);
      has_grown |= !is_reached[arc->to];
      is_reached[arc->to] = true;
    }
  }
}

static void note_particle(classifier *c, uint32_t parent, uint32_t number) {
  const xy_particle *particle = &c->schema->particles.at[number];
  if (particle->max == 0 || xy_lap_cost(c->schema, number, XY_ANY_DEPTH) == XY_INFINITE)
    return;
  if (particle->kind == XY_REFERENCE)
    note_child(c, parent, particle->type);
  else if (particle->kind == XY_GRAPH)
    note_arcs(c, parent, particle);
  else
    for (uint32_t i = particle->first; i < particle->first + particle->count; i++)
      note_particle(c, parent, c->schema->members.at[i]);
}

xy_locality xy_classify(xy_pool *pool, const xy_schema *schema, uint32_t root) {
  classifier c = {pool, schema, XY_NEW(pool, sighting, schema->names.labels.count),
                  .is_found = XY_NEW(pool, bool, schema->types.count)};
  xy_indices roots = xy_root_types(pool, schema, root);
  XY_EACH (type, roots)
    note_child(&c, schema->document, *type);
  for (uint32_t i = 0; i < c.found.count; i++)
    note_particle(&c, c.found.at[i], schema->types.at[c.found.at[i]].particle);
  return c.locality;
}

/* A type, with its name and the state in which its children start. */
typedef struct {
  uint32_t symbol, type, content;
} rival;

static int compare_rivals(const void *left, const void *right) {
  return xy_compare_indices(&((const rival *)left)->symbol, &((const rival *)right)->symbol);
}

/* Adds the contents of each two types that have one name. */
static void pair_rivals(xy_table *pairs, xy_pool *pool, const xy_schema *schema,
                        const xy_grammar *grammar, uint32_t budget) {
  xy_table known = xy_table_in(pool);
  XY_VECTOR(rival) rivals = {0};
  XY_EACH (move, grammar->moves) {
    rival own = {move->symbol, declared_type(schema, move->type), move->content};
    bool is_new;
    xy_table_add(&known, XY_KEY(own), &is_new);
    if (is_new)
      XY_PUSH(pool, rivals, own);
  }
  if (rivals.count > 0)
    qsort(rivals.at, rivals.count, sizeof(rival), compare_rivals);
  XY_EACH (a, rivals) {
    for (const rival *b = a + 1; b < rivals.at + rivals.count && b->symbol == a->symbol; b++) {
      uint32_t key[] = {a->content, b->content};
      if (a->type != b->type && xy_table_count(pairs) <= budget)
        xy_table_add(pairs, XY_KEY(key), NULL);
    }
  }
}

/* It looks for a word of types that the contents of two rivals share. */
bool xy_test_bottom_up(xy_pool *pool, const xy_schema *schema, const xy_grammar *grammar,
                       uint32_t budget, bool *is_deterministic) {
  xy_table pairs = xy_table_in(pool);
  pair_rivals(&pairs, pool, schema, grammar, budget);
  uint64_t work = 0;
  *is_deterministic = false;
  for (uint32_t next = 0; next < xy_table_count(&pairs); next++) {
    uint32_t pair[2];
    memcpy(pair, xy_table_key(&pairs, next).at, sizeof pair);
    if (grammar->states.at[pair[0]].is_final && grammar->states.at[pair[1]].is_final)
      return true;
    xy_moves moves = xy_moves_of(grammar, pair[0]);
    XY_EACH (a, moves) {
      xy_moves others = xy_moves_on(grammar, pair[1], a->symbol);
      work += 1 + others.count;
      XY_EACH (b, others) {
        uint32_t key[] = {a->to, b->to};
        if (declared_type(schema, a->type) == declared_type(schema, b->type))
          xy_table_add(&pairs, XY_KEY(key), NULL);
      }
    }
    if (next >= budget || work > (uint64_t)budget * XY_WORK_FOR_EACH_STATE)
      return false;
  }
  return *is_deterministic = true;
}
