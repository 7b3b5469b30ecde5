/* libxml2's push parser, set up to print nothing and to report the first error.
 *
 * libxml2's own limits differ from version to version, and some refuse honest input. They are
 * switched off, and xylem's take their place: markup-size here, and entity-expansion in entities.c.
 */
#pragma once

#include <libxml/parser.h>

#include "base/table.h"
#include "xml/catalog.h"

/* Which files a parse may open, besides its own. */
typedef enum {
  XY_OPEN_ANY,     /* local files: for a schema that the user named */
  XY_OPEN_NEARBY,  /* in or below the file's folder, or the catalog's: for a document's own DTD */
  XY_OPEN_CATALOG, /* what the catalog names; other parameter entities read as empty */
} xy_reach;

/* The caller sets the fields above `context`. Its callbacks find the parser by xy_parser_of. */
typedef struct {
  xy_pool *pool; /* freed by the caller after the parse */
  const char *path;
  const xy_catalog *catalog;
  xy_reach reach;
  void *owner;
  xy_error *error;
  const char *copy; /* NULL, or a file to read in place of `path`, or XML that starts with '<' */
  bool has_spaces;  /* it must also be well formed as to namespaces */
  bool (*tap)(void *owner, xy_text bytes, xy_error *error); /* sees a file's bytes first, or NULL */
  /* Finds the text of a general entity that the document does not declare, or else leaves `text`
   * NULL. Its failure is ignored within the DOCTYPE. May itself be NULL. */
  bool (*supply)(void *owner, const char *name, const char **text, xy_error *error);

  xmlParserCtxt *context;
  const xmlParserInput *input; /* the file itself, and not an entity or external subset */
  uint32_t depth;              /* the open elements; the caller's handlers keep it and `has_root` */
  bool has_root, is_at_end, is_stopped, has_failed;
  uint64_t bytes_read, bytes_expanded;
  XY_VECTOR(const char *) folders; /* within reach */
  xy_table files;                  /* those of the DTD that have been read */
  xmlDoc **supplied;               /* holds the entities that `supply` has found */
} xy_parser;

/* Prepares libxml2, and takes away its HTTP and FTP clients. Safe to call again. */
void xy_libxml_start(void);

/* Parses the file at `path`, or with xy_parse_text a text that stands in for it. The handlers
 * start from those of entities.h. */
bool xy_parse_file(xy_parser *parser, xmlSAXHandler *handlers);
bool xy_parse_text(xy_parser *parser, xmlSAXHandler *handlers, xy_text text);

static inline xy_parser *xy_parser_of(void *context) {
  return ((xmlParserCtxt *)context)->_private;
}

static inline int xy_parser_line(const xy_parser *parser) {
  return parser->input->line;
}

/* Ends the parse. libxml2 still goes through the bytes that it has been fed, so every handler must
 * do nothing once `is_stopped`. (xmlStopParser would free the input under the code that called
 * back.) */
static inline void xy_parser_stop(xy_parser *parser) {
  parser->is_stopped = true;
}

/* The same, after the caller has set the error. Puts the file and a line before the message. */
void xy_parser_fail(xy_parser *parser, int line);
/* As that, but blames the innermost file being read, which may be a part of the DTD. */
void xy_parser_fail_here(xy_parser *parser);
/* The path of a URI that libxml2 has made, or NULL if it is not local. It is relative to the
 * working folder if the parser's own is, so that messages name files as the user did. */
const char *xy_parser_path_of(xy_parser *parser, const char *uri);
