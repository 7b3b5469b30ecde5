/* The state and functions that the files behind editor.h share: editor.c, draft.c, prefix.c,
 * markup.c, text.c and report.c. */
#pragma once

#include "repair/editor.h"
#include "repair/spelling.h"
#include "trace/typing.h"

/* An open element of the result, or the document. */
typedef struct {
  const char *prefix, *local;
  xy_content content;
  size_t content_start; /* in `out`, which is not flushed within simple content */
  int line;
  bool is_inserted, is_renamed;
  bool is_bare;   /* so far it is written as an empty-element tag */
  bool is_skewed; /* some prefix means another thing in it than in the source */
  bool has_lost_child;
} xy_result_element;

typedef XY_VECTOR(xy_item) xy_items;

/* A start tag in the making. An item that is still the source's keeps its value's address. */
typedef struct {
  const xy_tag *tag; /* NULL if it is inserted */
  xy_item element;
  xy_items attributes;
  uint32_t first_binding; /* in the typer's: its own declarations start here */
  uint32_t depth;         /* as the typer counts for those */
  bool is_changed, is_renamed, is_skewed;
} xy_draft_tag;

typedef enum { XY_KEPT, XY_UNWRAPPED, XY_REMOVED } xy_fate;

/* An open element of the source, or its document. */
typedef struct {
  const char *prefix, *local;
  xy_fate fate;
} xy_source_element;

struct xy_editor {
  xy_pool *pool;
  xy_schema *schema;
  xy_typer *typer;
  xy_stopgaps *stopgaps;
  xy_output *output;
  xy_reporter reporter;

  const xy_tag *tag;
  uint64_t tag_offset, bytes_read; /* where it starts and ends in the input */
  xy_error refusal;                /* of the value whose change is yet to be reported, or empty */
  const xy_schema *former_schema;
  const xy_type *former; /* of the tag in hand, or NULL */
  XY_VECTOR(xy_result_element) frames;
  XY_VECTOR(xy_source_element) origins;
  xy_draft_tag draft;
  xy_pool *draft_pool; /* of values that the draft needs; NULL when it has none */
  XY_VECTOR(const char *) fresh_prefixes;
  xy_buffer out, margin, name, scratch;
  size_t gap_start;   /* in `out` */
  bool is_lifted;     /* the gap's margin has been taken off `out` */
  bool has_stray;     /* the gap's text has found no place yet */
  uint32_t newcomers; /* elements inserted before this tag, and still open */
};

/* report.c. A change on the line of the tag in hand, unless it has a line. */
bool xy_report(xy_editor *editor, xy_repair_change change, xy_error *error);
/* As the document has it. It lasts until the next call. */
xy_text xy_written(xy_editor *editor, const char *prefix, const char *local);
bool xy_report_attribute(xy_editor *editor, xy_change_kind kind, const xy_item *element,
                         const xy_item *attribute, xy_text after, xy_error *error);

/* draft.c. Each opens an element in the typer, and leaves its tag in `draft`. */
bool xy_draft_kept(xy_editor *editor, uint32_t type, xy_error *error);
bool xy_draft_inserted(xy_editor *editor, uint32_t type, xy_error *error);

/* prefix.c: the draft's names and namespace declarations. */
void xy_draft_declare(xy_editor *editor, const char *prefix, const char *uri);
/* Declares again what the source has in scope, where the result has lost it. */
void xy_draft_restore_scope(xy_editor *editor);
void xy_draft_name(xy_editor *editor, uint32_t type);
/* An attribute of this name, or for a template its name as a value would have it. */
xy_item xy_draft_item(xy_editor *editor, uint32_t space, const char *local);
/* Declares the prefixes in a value that the schema spelt. */
void xy_draft_declare_for(xy_editor *editor, const xy_datatype *datatype, xy_text value);

/* Fails if the DOCTYPE would give the draft a declaration that the typer has not seen. */
bool xy_draft_check_defaults(xy_editor *editor, xy_error *error);

/* markup.c */
void xy_put_name(xy_buffer *out, const char *prefix, const char *local);
void xy_put_value(xy_editor *editor, xy_text value, bool is_attribute);
/* An inserted tag is written as an empty-element tag. */
void xy_put_draft(xy_editor *editor);
/* Has the DOCTYPE in `out`, if any, name the draft. */
void xy_rename_doctype(xy_editor *editor);
/* Turns the innermost element's empty-element tag into a start tag. */
void xy_open_up(xy_editor *editor);

/* text.c */
bool xy_place_gap(xy_editor *editor, xy_error *error);
/* Offers a stray text to the element that has just been inserted. */
bool xy_adopt_stray(xy_editor *editor, xy_error *error);
bool xy_drop_stray(xy_editor *editor, xy_error *error);
/* Before the innermost element ends. */
bool xy_mend_text(xy_editor *editor, xy_error *error);
