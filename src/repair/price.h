/* What it costs, in the offline repair, to give one element a type or to delete it. The price of a
 * type leaves out the element's children.
 *
 * A price is one number that orders repairs. It counts edits first. Among repairs with equally
 * many, it counts the values that are lost or made up, and then how long the lost texts are and how
 * far the new names are from the old. */
#pragma once

#include "repair/outline.h"

#define XY_EDIT ((uint64_t)1 << 36)
#define XY_LOSS ((uint64_t)1 << 8)

typedef struct {
  uint32_t content;   /* the type that its children must fit */
  uint32_t directive; /* what the editor is told: a type, or XY_NONE to go by the tag */
  uint64_t price;
} xy_casting;

/* Would it have the type without being renamed? */
bool xy_answers_to(const xy_schema *schema, const xy_outline_node *node, uint32_t type);
xy_casting xy_cast(const xy_schema *schema, const xy_outline *outline, const xy_outline_node *node,
                   uint32_t type, xy_buffer *scratch);

static inline uint64_t xy_deletion_price(const xy_outline_node *node) {
  return xy_sum(xy_product(node->size, XY_EDIT),
                node->values * XY_LOSS + XY_MIN(node->text_length, XY_LOSS - 1) / 4);
}
