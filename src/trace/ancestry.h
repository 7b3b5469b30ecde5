/* Follows the transitions of a trace, in document order or breadth first, and remembers each
 * element's parent. So it can tell the path of the element whose turn it is, or of any before. */
#pragma once

#include "schema/automaton.h"

typedef enum { XY_DOCUMENT_ORDER, XY_BREADTH_FIRST } xy_order;

/* Ends in NULL. */
extern const char *const xy_order_names[];

typedef struct {
  uint32_t parent; /* a number in `elements` */
  uint32_t label, depth;
  uint32_t position;  /* among its siblings of that label, from 1 */
  xy_step_id opening; /* the transition that opened it */
} xy_placed_element;

/* Set the first two fields, and call xy_ancestry_start before each trace. */
typedef struct {
  xy_pool *pool;
  xy_order order;
  XY_VECTOR(xy_placed_element) elements; /* as they were opened; 0 is the document */
  uint32_t current;
  xy_table sibling_keys; /* a parent and a label, for each of `sibling_counts` */
  xy_indices sibling_counts;
} xy_ancestry;

void xy_ancestry_start(xy_ancestry *ancestry);
void xy_ancestry_follow(xy_ancestry *ancestry, const xy_automaton *automaton,
                        const xy_transition *transition);
/* "/Dept/Head", or with an attribute's label "/Dept/@id". The document's path is empty. */
void xy_put_path(xy_buffer *out, const xy_schema *schema, const xy_ancestry *ancestry,
                 uint32_t element, uint32_t attribute);
