/* Tags and text that the parser has reported and the typer has yet to take. Taken between the
 * parser's own branches, the typer's cannot be predicted; taken a thousand in a row, most can.
 */
#pragma once

#include "trace/typer.h"

enum { XY_BACKLOG_TAGS = 1024, XY_BACKLOG_ATTRIBUTES = 512, XY_BACKLOG_BYTES = 1 << 15 };
enum { XY_BACKLOG_SCRAPS = 2 * XY_BACKLOG_TAGS };

/* A tag, and the text before it. */
typedef struct {
  const xy_item *element; /* NULL for an end tag */
  uint16_t text_end, attribute_end;
  int line;
} xy_late_tag;

/* A text comes in scraps, and a fault in it is blamed on the first that has one. */
typedef struct {
  uint32_t end;
  int line;
} xy_scrap;

typedef struct xy_backlog {
  uint32_t tag_count, scrap_count, attribute_count, text_length, values_length;
  xy_late_tag tags[XY_BACKLOG_TAGS];
  xy_scrap scraps[XY_BACKLOG_SCRAPS];
  xy_item attributes[XY_BACKLOG_ATTRIBUTES];
  char text[XY_BACKLOG_BYTES + XY_PADDING], values[XY_BACKLOG_BYTES + XY_PADDING];
} xy_backlog;

static inline void xy_backlog_clear(xy_backlog *backlog) {
  backlog->tag_count = backlog->scrap_count = backlog->attribute_count = 0;
  backlog->text_length = backlog->values_length = 0;
}

static inline bool xy_backlog_is_full(const xy_backlog *backlog) {
  return backlog->tag_count == XY_BACKLOG_TAGS;
}

/* It must not be full. The element's item must hold until the typer has caught up. */
static inline void xy_backlog_add_tag(xy_backlog *backlog, const xy_item *element, int line) {
  backlog->tags[backlog->tag_count++] = (xy_late_tag){element, (uint16_t)backlog->text_length,
                                                      (uint16_t)backlog->attribute_count, line};
}

/* Both return false, and add nothing, when it does not fit. An attribute is the next tag's. */
static inline bool xy_backlog_add_text(xy_backlog *backlog, xy_text text, int line) {
  char *end = backlog->text + backlog->text_length;
  if (XY_UNLIKELY(text.length > XY_BACKLOG_BYTES - backlog->text_length ||
                  backlog->scrap_count == XY_BACKLOG_SCRAPS))
    return false;
  backlog->text_length += (uint32_t)text.length;
  backlog->scraps[backlog->scrap_count++] = (xy_scrap){backlog->text_length, line};
  memcpy(end, text.at, text.length);
  return true;
}

static inline bool xy_backlog_add_attribute(xy_backlog *backlog, const xy_item *name,
                                            xy_text value) {
  if (backlog->attribute_count == XY_BACKLOG_ATTRIBUTES ||
      value.length > XY_BACKLOG_BYTES - backlog->values_length)
    return false;
  xy_item *added = &backlog->attributes[backlog->attribute_count++];
  *added = *name;
  added->value = (xy_text){backlog->values + backlog->values_length, value.length};
  memcpy(backlog->values + backlog->values_length, value.at, value.length);
  backlog->values_length += (uint32_t)value.length;
  return true;
}
