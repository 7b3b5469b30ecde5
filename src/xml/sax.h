/* A document as a stream of events. The typer, inference's survey and repair all read through it.
 */
#pragma once

#include <libxml/tree.h>

#include "base/text.h"
#include "xml/catalog.h"

/* An element's or attribute's name, and an attribute's value. `prefix` and `uri` may be NULL. */
typedef struct {
  uint32_t label, space; /* the reader's own numbers for the name and its namespace */
  const char *prefix, *local, *uri;
  xy_text value;
} xy_item;

/* A namespace declaration that is in force. */
typedef struct {
  const char *prefix, *uri;
  uint32_t depth; /* of the element that has it */
} xy_binding;

/* The namespace of a prefix, which may be empty, or NULL. The last binding is the innermost. */
const char *xy_resolve(const xy_binding *bindings, uint32_t count, xy_text prefix);

typedef enum { XY_COMMENT, XY_INSTRUCTION, XY_CDATA_SECTION } xy_markup;

/* An event that returns false has set the error, and ends the reading. Names last as long as the
 * reading; values and texts only for the call. */
typedef struct {
  /* A namespace declaration of the next element. `prefix` is "" for the default namespace. */
  void (*bind)(void *self, const char *prefix, const char *uri);
  /* The first `stated` attributes are in the tag, and the rest are defaults of the document's DTD.
   */
  bool (*open)(void *self, const xy_item *element, const xy_item *attributes, uint32_t stated,
               uint32_t count, xy_error *error);
  bool (*text)(void *self, xy_text text, xy_error *error); /* a text may come in many pieces */
  bool (*markup)(void *self, xy_markup markup,
                 xy_error *error); /* before a CDATA's text, or NULL */
  bool (*close)(void *self, xy_error *error);
  bool (*finish)(void *self, xy_error *error); /* after a well-formed document, or NULL */
  bool (*bytes)(void *self, xy_text bytes, xy_error *error); /* ahead of their events, or NULL */
  void *self;
  int *line; /* set before each event. One that fails may change it to the line to blame */
  /* The text of a comment, or with a `target` that of a processing instruction. Or NULL. */
  bool (*remark)(void *self, const char *target, xy_text text, xy_error *error);
} xy_events;

/* What the names of a document mean to its reader. */
typedef struct {
  /* Without this, a prefix is just a part of a name, and a namespace declaration an attribute. */
  bool has_spaces;
  bool wants_defaults; /* of attributes */
  /* Sets `label` and `space`. It is asked about once for each name in a document. */
  void (*number)(void *self, xy_item *name);
  /* Finds the text of an entity that the document does not declare, or leaves `text` NULL. The
   * document's external subset is never read. */
  bool (*supply)(void *self, const char *name, const char **text, xy_error *error);
  /* Sees the root's stated attributes just before it opens, or is NULL. */
  void (*meet_root)(void *self, const xy_item *attributes, uint32_t count);
  void *self;
} xy_vocabulary;

typedef struct xy_sax xy_sax;

xy_sax *xy_sax_new(xy_pool *pool, const xy_catalog *catalog, xy_vocabulary vocabulary);
/* For `copy` see xy_parser. */
bool xy_sax_read(xy_sax *sax, const char *path, const char *copy, const xy_events *events,
                 xy_error *error);
/* For use within an event: the document's DOCTYPE, or NULL. */
xmlDtd *xy_sax_doctype(const xy_sax *sax);
