/* The limits that every reader of documents keeps. */
#pragma once

#include "base/buffer.h"
#include "base/limits.h"

static inline bool xy_check_depth(uint64_t depth, xy_error *error) {
  return depth <= XY_MAX_DOCUMENT_DEPTH ||
         xy_invalid(error, "elements nest deeper than %d (limit document-depth)",
                    XY_MAX_DOCUMENT_DEPTH);
}

/* Appends the next piece of a text. */
static inline bool xy_gather_text(xy_buffer *text, xy_text piece, xy_error *error) {
  xy_put(text, piece);
  return text->length <= XY_MAX_TEXT_BYTES ||
         xy_invalid(error, "a text is longer than %d bytes (limit text-size)", XY_MAX_TEXT_BYTES);
}
