/* A document, or the part of one that is in hand, as the tree that XPath reads. It needs no schema.
 *
 * The nodes lie in one array in document order, with an element's attributes just after it. So the
 * descendants of a node are a range, and order is a comparison of numbers:
 *
 *   <a k="1"><b>x</b></a>      0 document   1 a   2 @k   3 b   4 "x"      the `end` of b is 5
 *
 * A value may be worked out only when it is first read: see `settle`. */
#pragma once

#include "base/arena.h"
#include "base/table.h"

/* The names of the trees and expressions that are used together. Local names and namespaces are
 * numbers in `words`, so that a name test compares integers. */
typedef struct {
  uint32_t local, space;
  const char *shown; /* with its prefix */
} xy_dom_name;

typedef struct {
  xy_pool *pool;
  xy_table words, keys;
  XY_VECTOR(xy_dom_name) all;
} xy_dom_names;

enum { XY_EMPTY_WORD }; /* no namespace, and the name of a node that has none */

xy_dom_names *xy_dom_names_new(xy_pool *pool);
/* `space` and `prefix` may be NULL. Name 0 is the empty one. */
uint32_t xy_dom_name_of(xy_dom_names *names, const char *space, const char *prefix,
                        const char *local);

typedef enum {
  XY_DOCUMENT_NODE,
  XY_ELEMENT_NODE,
  XY_TEXT_NODE, /* one with an empty value is only a place for a text, which XPath does not see */
  XY_COMMENT_NODE,
  XY_INSTRUCTION_NODE,
  XY_ATTRIBUTE_NODE,
  XY_NAMESPACE_NODE, /* a declaration; its name is the prefix */
} xy_node_kind;

typedef struct {
  xy_text value;
  uint32_t parent, end;
  uint32_t name, local;
  uint32_t stamp; /* its value is out of date while this is below the tree's */
  uint32_t tag;   /* the builder's own */
  uint32_t id;    /* stays the same when the node moves */
  unsigned char kind;
  bool is_id : 1, is_idref : 1;
  bool is_unfinished : 1;          /* an element of a draft, which may get more children */
  bool is_busy : 1, is_pinned : 1; /* for the builder and `settle` to use */
} xy_dom_node;

typedef struct xy_dom {
  xy_dom_names *names;
  XY_VECTOR(xy_dom_node) nodes;
  xy_arena texts;
  uint32_t number;  /* orders trees that are read together; 0 for the main one */
  uint32_t open;    /* the node that new ones go into */
  uint32_t next_id; /* and the `id` that the next gets */

  uint32_t stamp;
  /* Brings a node's value up to date. It may evaluate expressions, but not move nodes. */
  bool (*settle)(void *self, uint32_t node, xy_error *error);
  void *self;
} xy_dom;

xy_dom *xy_dom_new(xy_pool *pool, xy_dom_names *names);
/* Leaves only the document node, open. */
void xy_dom_clear(xy_dom *dom);

/* Appends a node to the open one, with an empty value. An element becomes the open one. */
static inline uint32_t xy_dom_add(xy_dom *dom, xy_node_kind kind, uint32_t name, uint32_t tag) {
  uint32_t number = dom->nodes.count;
  XY_PUSH(dom->texts.pool, dom->nodes,
          (xy_dom_node){XY_TEXT(""), dom->open, number + 1, name, dom->names->all.at[name].local,
                        UINT32_MAX, tag, dom->next_id, .kind = (unsigned char)kind});
  dom->next_id++;
  dom->open = kind == XY_ELEMENT_NODE ? number : dom->open;
  return number;
}

static inline void xy_dom_close(xy_dom *dom) {
  dom->nodes.at[dom->open].end = dom->nodes.count;
  dom->open = dom->nodes.at[dom->open].parent;
}

static inline void xy_dom_set(xy_dom *dom, uint32_t node, xy_text value) {
  dom->nodes.at[node].value = xy_arena_copy(&dom->texts, value);
}

/* Has the open nodes end where the tree does, so that it can be read. */
void xy_dom_end_open_nodes(xy_dom *dom);

/* These two need a tree that can be read, and change the numbers of the nodes that follow. The
 * first removes a node and all within it. The second moves the nodes from `first` on, which were
 * added last as one subtree, to `place` among the children of `parent`. */
void xy_dom_remove(xy_dom *dom, uint32_t node);
void xy_dom_move(xy_dom *dom, uint32_t first, uint32_t parent, uint32_t place);
/* The node that has an `id`, or XY_NONE. It looks around `guess` first. */
uint32_t xy_dom_find(const xy_dom *dom, uint32_t id, uint32_t guess);

static inline bool xy_is_in_tag(const xy_dom_node *node) {
  return node->kind >= XY_ATTRIBUTE_NODE;
}

/* Its `end` if it has none. The next sibling of a child is that child's `end`. */
static inline uint32_t xy_dom_first_child(const xy_dom *dom, uint32_t node) {
  uint32_t child = node + 1;
  while (child < dom->nodes.at[node].end && xy_is_in_tag(&dom->nodes.at[child]))
    child++;
  return child;
}

/* XY_NONE for a first child. */
uint32_t xy_dom_previous_sibling(const xy_dom *dom, uint32_t node);

static inline bool xy_dom_settle(const xy_dom *dom, uint32_t node, xy_error *error) {
  return dom->nodes.at[node].stamp >= dom->stamp || dom->settle(dom->self, node, error);
}

static inline const char *xy_dom_shown(const xy_dom *dom, uint32_t node) {
  return dom->names->all.at[dom->nodes.at[node].name].shown;
}

/* As in /order/line[2]/@n. A text is named by its element. */
void xy_put_node_path(xy_buffer *out, const xy_dom *dom, uint32_t node);
