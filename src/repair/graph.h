/* A schema as one graph, a deterministic top-down tree automaton, with its strongly connected
 * components. A component with a cycle is a part of a document that can repeat or nest without
 * bound.
 *
 * A node is a state of some type's content model, without counters (schema/unfold.h). It stands for
 * the forests, or sequences of sibling elements, that may follow there. An edge reads one element:
 * its children start at the node `down` and its later siblings at the node `next`. So (a*) can be
 * one node, whose edge for <a> has that same node as `next`. Attributes and text play no part. */
#pragma once

#include "schema/schema.h"

/* What a tag says of its element's type. It is always in the target schema's numbers, with XY_NONE
 * for a name or namespace that the target lacks. */
typedef struct {
  uint32_t label, space;
  uint32_t like; /* the label that xsi:type names, or the document's if there is no xsi:type */
  uint32_t is_nilled;
} xy_letter;

typedef struct {
  uint32_t label; /* in its own schema; XY_NONE for a wildcard */
  uint32_t type;
  uint32_t from, down, next;
  xy_letter letter;
} xy_graph_edge;

typedef struct {
  const xy_graph_edge *at;
  uint32_t count;
} xy_edges;

typedef struct {
  uint32_t type;         /* one of those that have this content model */
  uint32_t first, count; /* of its edges, which are sorted by label */
  uint32_t component;
  uint64_t rest; /* the fewest elements that complete it */
  bool is_final;
  bool is_opaque; /* it stands for a whole content model that is too large to unfold */
  /* The node after an opaque one may list its children, as edges that loop. Nothing leads to it. */
  bool is_roster;
} xy_graph_node;

typedef struct {
  xy_indices nodes;
  bool is_cyclic;
  bool is_vertical; /* some cycle goes down the tree */
  bool is_finite;   /* it leads to no cycle */
} xy_graph_component;

typedef struct {
  xy_schema *schema;
  XY_VECTOR(xy_graph_node) nodes; /* 0 is the document's */
  XY_VECTOR(xy_graph_edge) edges;
  XY_VECTOR(xy_graph_component) components; /* no edge leads to a later one */
  xy_indices starts;                        /* for each particle its first node, or XY_NONE */
  bool has_opaque;
} xy_graph;

/* Some of a schema's documents. */
typedef struct {
  xy_schema *schema;
  uint32_t root;            /* their root's label */
  bool has_plain_wildcards; /* those that are lax hold no name that either schema declares */
  bool is_rough; /* what would be opaque is narrowed in the source, and widened in the target */
} xy_language;

/* Given the target's graph, a wildcard becomes one edge for each kind of name that the target tells
 * apart. It stops short, without failing, once it has more than `most_edges`. */
bool xy_graph_build(xy_graph *graph, xy_pool *pool, xy_language language, const xy_graph *target,
                    uint64_t most_edges, xy_error *error);

/* One schema's label in another's numbers, or XY_NONE. */
static inline uint32_t xy_label_in(const xy_schema *to, const xy_schema *from, uint32_t label) {
  return xy_table_find(&to->names.keys, xy_table_key(&from->names.keys, label));
}

static inline xy_edges xy_edges_of(const xy_graph *graph, uint32_t node) {
  return (xy_edges){graph->edges.at + graph->nodes.at[node].first, graph->nodes.at[node].count};
}

static inline uint32_t xy_component_of(const xy_graph *graph, uint32_t node) {
  return graph->nodes.at[node].component;
}

static inline bool xy_stays(const xy_graph *graph, uint32_t from, uint32_t to) {
  return xy_component_of(graph, from) == xy_component_of(graph, to);
}

static inline uint32_t xy_start_of(const xy_graph *graph, uint32_t type) {
  return graph->starts.at[graph->schema->types.at[type].particle];
}

/* Of an opaque node, or XY_NONE. */
static inline uint32_t xy_roster_of(const xy_graph *graph, uint32_t node) {
  return node + 1 < graph->nodes.count && graph->nodes.at[node + 1].is_roster ? node + 1 : XY_NONE;
}

static inline bool xy_same_instance(xy_letter a, xy_letter b) {
  return a.like == b.like && a.is_nilled == b.is_nilled;
}

xy_letter xy_letter_of(const xy_schema *schema, uint32_t type, const xy_schema *target);
xy_edges xy_edges_labelled(const xy_graph *graph, uint32_t node, uint32_t label);
/* A roster's edge for a type, or NULL if no element can have that. */
const xy_graph_edge *xy_roster_edge(const xy_graph *graph, uint32_t roster, uint32_t type);
/* The edge of the target's graph that reads an element under its own name, or NULL. */
const xy_graph_edge *xy_partner(const xy_graph *target, uint32_t node, xy_letter letter);

static inline bool xy_is_in_cycle(const xy_graph *graph, const xy_graph_edge *edge) {
  return xy_stays(graph, edge->from, edge->down) || xy_stays(graph, edge->from, edge->next);
}

static inline uint32_t xy_space_in(const xy_schema *to, const xy_schema *from, uint32_t space) {
  return xy_table_find(&to->names.spaces, xy_table_key(&from->names.spaces, space));
}
