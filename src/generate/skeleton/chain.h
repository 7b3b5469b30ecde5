/* The model as a Markov chain in flat tables, from which skeletons are drawn. A node is a state
 * of a type's automaton, together with all the context that changes how it is drawn or written.
 * It has an edge for each of the state's transitions, in their order. For the content model (a,
 * b?):
 *
 *   node "at the start"   edge <a>: `child` is the first node of a, `next` is "after a"
 *   node "after a"        edge <b>: `child` is the first node of b, `next` is "after b"
 *                         edge end: back to the parent element
 *   node "after b"        edge end
 *
 * A node gets its edges when it is first visited, so the numbers of nodes and edges depend on
 * what has been generated before: nothing that reaches a document may depend on them. */
#pragma once

#include "generate/skeleton/dtd_prefixes.h"
#include "generate/skeleton/occurs.h"
#include "generate/skeleton/prior.h"
#include "generate/skeleton/repeats.h"
#include "generate/skeleton/subtypes.h"
#include "model/fit.h"

/* The context of an element, which is the same for all its nodes. */
typedef struct {
  uint32_t type, place; /* for places see constraint/constraints.h */
  uint32_t rule_state;  /* how far its path matches the paths in `rules` */
  uint32_t parent;      /* the parent's label, where it matters to the values */
  uint32_t tier;        /* see prior.h */
  uint32_t is_inline;   /* within mixed content, where indentation would change the text */
  uint32_t is_tested;   /* an index into `fits` */
  uint32_t is_spine;    /* on the spine of a document with a target size: see repeats.h */
  uint32_t scope;       /* see dtd_prefixes.h */
} xy_site;

/* What a node stands for. Equal spots are one node. */
typedef struct {
  uint32_t site, state;
  uint32_t is_tag_open; /* the start tag still lacks its '>' */
  uint32_t climb;       /* what the detours so far add to a child's tier: see prior.h */
  xy_context context;   /* the earlier steps, as far as the model depends on them */
} xy_spot;

/* All that fast.c needs to draw from a node: `first_column` in the low 32 bits and
 * `column_count` in the high. It is 0 if the node has no edges yet, has counters, is the
 * document's, is on the spine or is bound by a quota. */
typedef uint64_t xy_fork;

typedef struct {
  xy_fork fork;
  uint32_t first_column, column_count; /* an alias table over its edges */
  uint32_t first_edge;
} xy_node;

/* A skeleton counts its steps in bins: one for start tags, and one for the leaves of each
 * source. */
enum { XY_OTHER_BIN, XY_ELEMENT_BIN, XY_FIRST_SOURCE_BIN };

typedef struct {
  uint32_t next, child; /* nodes */
  int32_t descent;      /* 1 into a child, -1 at an end, else 0 */
  uint32_t bin;         /* for a leaf, XY_FIRST_SOURCE_BIN plus its source */
} xy_edge;

/* The rest of an edge, kept apart because the hot loops do not read it. */
typedef struct {
  uint32_t node;
  const xy_transition *transition;
  double probability;
  const xy_subtype_rule *broken; /* by taking it, or NULL */
} xy_edge_origin;

/* A source: all the leaves whose values are drawn from the same distribution and constrained
 * alike. */
typedef struct {
  xy_summary_key summary;
  uint32_t class;
  uint32_t rule, formula; /* XY_NONE when no script names it */
  uint32_t is_cdata;
} xy_source;

/* What a script says by path. The lists have the numbers of paths. */
typedef struct {
  xy_indices values, formulas, cdata;
  XY_VECTOR(xy_occurrence) occurrences;
  XY_VECTOR(xy_subtype_rule) subtypes;
} xy_path_uses;

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  const xy_model *model;
  xy_constraints *constraints;
  xy_fit *fits[2]; /* without the continuation test, and with it */
  bool is_smoothed;
  xy_repeats *spine;         /* NULL unless documents have a target size */
  xy_dtd_prefixes *prefixes; /* or NULL */
  xy_paths *rules;           /* all the paths of a script */
  xy_path_uses uses;
  xy_occurrences *occurrences; /* or NULL */
  const bool *roots;           /* see xy_walk */

  XY_VECTOR(xy_node) nodes; /* 0 starts a document without the test, and 1 with it */
  XY_VECTOR(xy_edge) edges;
  XY_VECTOR(xy_alias) columns;
  XY_VECTOR(xy_edge_origin) origins; /* for each edge */
  XY_VECTOR(xy_spot) spots;          /* for each node */
  XY_VECTOR(xy_site) sites;
  XY_VECTOR(xy_quota *) quotas; /* for each site, or NULL */
  XY_VECTOR(xy_source) sources;
  xy_prior prior;
  xy_table spot_keys, site_keys, source_keys;
  uint64_t steepest; /* the most elements that are still required in an element after an edge */
  bool has_unbound_prefix; /* on some edge */
} xy_chain;

/* Call it once the fields above `nodes` are set. */
void xy_chain_start(xy_chain *chain);
xy_path_places xy_chain_places(const xy_chain *chain, xy_pool *pool);
/* Gives a node its edges, unless it has them. Moves all the tables. */
bool xy_chain_expand(xy_chain *chain, uint32_t node, xy_error *error);

/* The prefix that an edge would leave undeclared, or NULL: see xy_dtd_unbound_prefix. */
const char *xy_chain_unbound_prefix(xy_chain *chain, uint32_t edge);

/* Draws an edge from an alias table. A table of one column uses up no random number, so a stride
 * (stride.h) uses as many as its steps would one by one. */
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

/* For the edge that writes an optional attribute, the one that leaves it out; and the reverse. */
static inline uint32_t xy_toggled_edge(const xy_chain *chain, uint32_t edge) {
  uint32_t first = chain->nodes.at[chain->origins.at[edge].node].first_edge;
  return first + (edge == first);
}

static inline const xy_site *xy_site_of(const xy_chain *chain, uint32_t node) {
  return &chain->sites.at[chain->spots.at[node].site];
}

static inline xy_quota *xy_quota_of(const xy_chain *chain, uint32_t node) {
  return chain->quotas.at[chain->spots.at[node].site];
}

/* The same, but NULL once its element is past all that it counts. */
static inline xy_quota *xy_binding_quota(const xy_chain *chain, uint32_t node) {
  xy_quota *quota = xy_quota_of(chain, node);
  return quota && xy_quota_binds(quota, chain->spots.at[node].state) ? quota : NULL;
}

static inline const xy_type *xy_type_at(const xy_chain *chain, uint32_t node) {
  return &chain->schema->types.at[xy_site_of(chain, node)->type];
}
