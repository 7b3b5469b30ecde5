/* The markup that an edge of the chain stands for, apart from its value: a tag, or the start of
 * an attribute. */
#pragma once

#include "generate/skeleton/chain.h"
#include "generate/write/prefixes.h"

typedef struct {
  const xy_prefixes *prefixes;
  bool is_compact; /* on one line, and not indented */
  const char *encoding;
  const char *location; /* of the schema, in place of the corpus's; or NULL */
} xy_style;

/* Appends the edge's markup. Returns the offset in it at which a line break and indentation
 * belong, or XY_NONE. */
uint32_t xy_put_markup(xy_buffer *out, const xy_chain *chain, xy_style style, uint32_t edge);
