/* Writes the repaired document. The caller shows it each tag of the input, and says whether to keep
 * it, delete it or insert elements before it. The editor copies what it can, corrects attributes
 * and text, and reports each change. All that it writes goes through a typer for the target schema,
 * so it fails rather than finish an invalid document. */
#pragma once

#include "base/file.h"
#include "repair/source.h"
#include "repair/stopgap.h"

typedef enum {
  XY_INSERT, /* these three are edits, of elements */
  XY_DELETE,
  XY_RENAME,
  XY_DROP, /* and these are of values */
  XY_FILL,
  XY_REPLACE_VALUE,
} xy_change_kind;

/* A text that does not apply has a NULL `at`. */
typedef struct {
  xy_change_kind kind;
  int line;
  xy_text element;
  xy_text leaf;          /* an attribute's name, "#text" or "#comment" */
  xy_text before, after; /* values, or for a rename names */
  const char *reason;    /* why the datatype refuses a value, or NULL */
  uint64_t offset;       /* in the input as UTF-8: of the tag that it is at, or that follows it */
  bool is_within_edit;   /* it only follows from inserting or deleting an element around it */
} xy_repair_change;

void xy_put_change(xy_buffer *out, const xy_repair_change *change);

typedef struct {
  bool (*report)(void *self, const xy_repair_change *change, xy_error *error);
  void *self;
} xy_reporter;

typedef struct xy_editor xy_editor;

/* For one document. With no `output` and no `report` it only rehearses. */
xy_editor *xy_editor_new(xy_pool *pool, xy_typer *typer, xy_stopgaps *stopgaps, xy_output *output,
                         xy_reporter reporter);

/* Takes in the gap before a tag. Any insertions come next, and then one of the last three calls. */
bool xy_editor_show(xy_editor *editor, const xy_tag *tag, xy_error *error);
bool xy_editor_insert_start(xy_editor *editor, uint32_t type, xy_error *error);
/* Ends an inserted element, after inserting the least that it lacks. */
bool xy_editor_insert_end(xy_editor *editor, xy_error *error);

/* Tells it the type that the start tag in hand had, so that it can keep that one's defaults. */
void xy_editor_recall(xy_editor *editor, const xy_schema *schema, const xy_type *type);
/* Gives a start tag a type that may come next, or with XY_NONE the one that its name has there. */
bool xy_editor_keep(xy_editor *editor, uint32_t type, xy_error *error);
/* Its text goes with it if `is_whole`, and otherwise falls to the element around it. */
bool xy_editor_delete(xy_editor *editor, bool is_whole, xy_error *error);
/* For an end. A kept element is first completed, if it `may_insert`. */
bool xy_editor_end(xy_editor *editor, bool may_insert, xy_error *error);
