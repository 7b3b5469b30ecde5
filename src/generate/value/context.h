/* What a script's function may ask about its leaf: its path, its position, and the values that came
 * before it. For each open element this keeps the latest value under each name. */
#pragma once

#include "generate/skeleton/chain.h"
#include "generate/value/dist.h"

/* An attribute, or the children of one label. */
typedef struct {
  uint32_t label;
  bool is_attribute, has_value;
  uint64_t count; /* of those children */
  xy_buffer value;
  uint32_t leaf; /* for a caller that keeps the values itself: its number for the leaf */
} xy_named_value;

/* An open element. */
typedef struct {
  uint32_t label;
  uint64_t position; /* among the siblings of that label, from 1 */
  uint64_t number;   /* no other element of the document has it */
  XY_VECTOR(xy_named_value) values;
} xy_open_level;

struct xy_leaf_context {
  xy_pool *pool;
  const xy_chain *chain;
  XY_VECTOR(xy_open_level) levels; /* the document's first */
  uint64_t opened;
  uint32_t attribute; /* the current leaf's label, or XY_NONE for text */
  bool is_simple;     /* that leaf is all of its element's content */
};

/* Call it, with the first two fields set, before each document. */
void xy_leaf_context_start(xy_leaf_context *context);
void xy_leaf_context_follow(xy_leaf_context *context, uint32_t edge);
/* Where the value of the current leaf belongs, or NULL for mixed text, which has no name. */
xy_named_value *xy_leaf_context_own(xy_leaf_context *context);

/* For a caller that builds a context without following steps. The first opens an element, and
 * the second finds or adds a name in an open one. */
void xy_leaf_context_open(xy_leaf_context *context, uint32_t label, uint64_t position);
xy_named_value *xy_leaf_context_name(xy_leaf_context *context, xy_open_level *level, uint32_t label,
                                     bool is_attribute);

/* The outermost element whose values the current leaf can see: its own, or for a simple text the
 * parent of that. */
static inline const xy_open_level *xy_first_visible_level(const xy_leaf_context *context) {
  return &XY_LAST(context->levels) - context->is_simple;
}

static inline void xy_named_value_set(xy_named_value *named, xy_text text) {
  named->has_value = true;
  named->value.length = 0;
  xy_put_bytes(&named->value, text.at, text.length);
}
