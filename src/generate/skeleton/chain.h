/* The model as flat tables, for the hot loops. A node is a state of an automaton in all the context
 * that changes how it is drawn or written, and has an edge for each of the state's transitions, in
 * their order. A node gets its edges when it is first visited, so the numbers depend on what has
 * been generated before: nothing that reaches a document may depend on them. */
#pragma once

#include "generate/skeleton/dtd_prefixes.h"
#include "generate/skeleton/repeats.h"
#include "model/fit.h"

/* The context of an element. */
typedef struct {
  uint32_t type, place;
  uint32_t rule_state; /* of the paths that scripts give values for */
  uint32_t parent;     /* a label, where it matters to the values */
  uint32_t tier;       /* see prior.h */
  uint32_t is_inline;  /* within mixed content, where indentation would change the text */
  uint32_t is_tested;  /* which of the two fits it is drawn by */
  uint32_t is_spine;   /* outside all records, in a document that is to be stretched */
  uint32_t scope;      /* see dtd_prefixes.h */
} xy_site;

typedef struct {
  uint32_t site, state;
  uint32_t is_tag_open; /* the start tag still lacks its '>' */
  uint32_t climb;       /* the tiers that its detours so far add to its later children */
  xy_context context;   /* as much of it as the model heeds */
} xy_spot;

/* A node's first column, and above that their number, in one word. It is 0 unless the node is
 * plain: it has its edges, its automaton has no counters, and it is neither the document's nor on a
 * spine. */
typedef uint64_t xy_fork;

typedef struct {
  xy_fork fork;
  uint32_t first_column, column_count; /* an alias table over its edges */
  uint32_t first_edge;
} xy_node;

/* What a skeleton counts: see `bin`. */
enum { XY_OTHER_BIN, XY_ELEMENT_BIN, XY_FIRST_SOURCE_BIN };

typedef struct {
  uint32_t next, child; /* nodes */
  int32_t descent;      /* 1 into a child, -1 at an end, else 0 */
  uint32_t bin;         /* for a leaf, XY_FIRST_SOURCE_BIN plus its source */
} xy_edge;

/* The colder half of an edge. */
typedef struct {
  uint32_t node;
  const xy_transition *transition;
  double probability;
} xy_edge_origin;

/* Leaves whose values are drawn alike. */
typedef struct {
  xy_summary_key summary;
  uint32_t class;
  uint32_t rule; /* XY_NONE when no script names it */
} xy_source;

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  const xy_model *model;
  xy_constraints *constraints;
  xy_fit *fits[2]; /* without the continuation test, and with it */
  bool is_smoothed;
  xy_repeats *spine;         /* or NULL */
  xy_dtd_prefixes *prefixes; /* or NULL */
  xy_paths *rules;
  const bool *roots; /* see xy_walk */

  XY_VECTOR(xy_node) nodes; /* 0 starts a document without the test, and 1 with it */
  XY_VECTOR(xy_edge) edges;
  XY_VECTOR(xy_alias) columns;
  XY_VECTOR(xy_edge_origin) origins; /* for each edge */
  XY_VECTOR(xy_spot) spots;          /* for each node */
  XY_VECTOR(xy_site) sites;
  XY_VECTOR(xy_source) sources;
  xy_table spot_keys, site_keys, source_keys;
  uint64_t steepest;       /* no edge leaves its element owing more elements than this */
  bool has_unbound_prefix; /* on some edge */
} xy_chain;

/* Call it once the fields above `nodes` are set. */
void xy_chain_start(xy_chain *chain);
/* Gives a node its edges, unless it has them. Moves all the tables. */
bool xy_chain_expand(xy_chain *chain, uint32_t node, xy_error *error);

/* The prefix that an edge would leave undeclared, or NULL: see xy_dtd_unbound_prefix. */
const char *xy_chain_unbound_prefix(xy_chain *chain, uint32_t edge);

/* A choice of one takes nothing from the stream, so a stride takes as much as its steps would. */
static inline uint32_t xy_draw_edge(const xy_alias *columns, uint32_t count, xy_rng *rng) {
  xy_rng ahead = *rng;
  xy_random_skip(rng, count > 1);
  return xy_alias_draw(columns, count, &ahead);
}

/* One of an expanded node's edges, by the model alone. */
static inline uint32_t xy_chain_draw(const xy_chain *chain, uint32_t number, xy_rng *rng) {
  const xy_node *node = &chain->nodes.at[number];
  return xy_draw_edge(chain->columns.at + node->first_column, node->column_count, rng);
}

static inline const xy_site *xy_site_of(const xy_chain *chain, uint32_t node) {
  return &chain->sites.at[chain->spots.at[node].site];
}

static inline const xy_type *xy_type_at(const xy_chain *chain, uint32_t node) {
  return &chain->schema->types.at[xy_site_of(chain, node)->type];
}
