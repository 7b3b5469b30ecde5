/* The document to repair, tag by tag: what each tag means, and how it was written. */
#pragma once

#include "trace/reader.h"
#include "xml/doctype.h"
#include "xml/encoding.h"

typedef XY_VECTOR(xy_binding) xy_bindings;

/* An empty-element tag comes twice, the second time as an end with no spelling. After the root
 * comes one more end, of the document. All of it lasts until the next tag. */
typedef struct {
  xy_text gap, spelling; /* as written, in UTF-8: all since the last tag, and this one */
  xy_text text;          /* what the gap means */
  bool has_markup;       /* the gap has more than characters */
  int last_line;
  uint32_t depth;         /* of its element; the root's is 1 */
  const xy_item *element; /* NULL for an end */
  const xy_item *attributes;
  uint32_t attribute_count;
  xy_bindings scope; /* those as deep as the tag are its own */
  xy_codec *codec;   /* NULL for UTF-8 */
  xmlDtd *doctype;   /* or NULL */
} xy_tag;

typedef bool (*xy_tag_handler)(void *self, const xy_tag *tag, xy_error *error);

/* Reads with names in the reader's schema, but leaves its typer to the handler. References to
 * entities are spelt out if they hold markup, or if only `origin` has them. That may be NULL. */
bool xy_source_read(xy_pool *pool, xy_reader *reader, const xy_schema *origin, const char *path,
                    xy_tag_handler handler, void *self, xy_error *error);

/* The line on which a part of the tag's gap or spelling starts. */
int xy_tag_line(const xy_tag *tag, const char *at);

/* What a start tag's xsi: attributes ask of a schema. */
typedef struct {
  uint32_t like; /* a template, or XY_NONE */
  bool is_nilled;
} xy_instance;

xy_instance xy_tag_instance(const xy_tag *tag, xy_schema *schema);

static inline bool xy_is_instance(const xy_item *attribute, const char *local) {
  return attribute->space == XY_XSI && strcmp(attribute->local, local) == 0;
}
