/* Tells whether a schema is local (a name has one type, as in a DTD), single-type (a name has one
 * type within each content model, as in an XSD) or neither. That takes only the types that each
 * content model names. The wider classes are tested in grammar.h. */
#pragma once

#include "count/grammar.h"

typedef enum {
  XY_LOCAL,       /* a name has one type */
  XY_SINGLE_TYPE, /* a name has one type in each content model */
  XY_COMPETING,
} xy_locality;

/* Heeds only the types that some document has. `root` is a label, or XY_NONE for any. */
xy_locality xy_classify(xy_pool *pool, const xy_schema *schema, uint32_t root);

/* Do an element's name and its children's types settle its own? `grammar` is of that schema alone.
 * False if it cannot tell within `budget` pairs of states. */
bool xy_test_bottom_up(xy_pool *pool, const xy_schema *schema, const xy_grammar *grammar,
                       uint32_t budget, bool *is_deterministic);
