/* libxml2's push parser, set up to print nothing, to report the first error, and to open no file
 * that the caller has not allowed. */
#pragma once

#include <libxml/parser.h>

#include "schema/catalog.h"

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
  const char *copy; /* a file to read in place of `path`, or NULL */
  bool has_spaces;  /* it must also be well formed as to namespaces */
  bool (*tap)(void *owner, xy_text bytes, xy_error *error); /* sees a file's bytes first, or NULL */

  xmlParserCtxt *context;
  const xmlParserInput *input;     /* the file itself, and not an entity or external subset */
  XY_VECTOR(const char *) folders; /* within reach */
  uint64_t bytes_read;
  bool is_stopped, has_failed;
} xy_parser;

/* Prepares libxml2, and takes away its HTTP and FTP clients. Safe to call again. */
void xy_libxml_start(void);

/* Handlers that build the DTD, ignore the content, and enforce the reach. */
xmlSAXHandler xy_parser_handlers(void);
/* Parses the file at `path`, or with xy_parse_text a text that stands in for it. */
bool xy_parse_file(xy_parser *parser, xmlSAXHandler *handlers);
bool xy_parse_text(xy_parser *parser, xmlSAXHandler *handlers, xy_text text);

static inline xy_parser *xy_parser_of(void *context) {
  return ((xmlParserCtxt *)context)->_private;
}

static inline int xy_parser_line(const xy_parser *parser) {
  return parser->context->inputNr > 0 ? parser->context->inputTab[0]->line : 0;
}

/* For a cdataBlock handler: hands the bytes on with each line's end as one LF, which libxml2's push
 * parser sees to only outside CDATA. */
void xy_parser_pass_cdata(void *context, const xmlChar *bytes, int length,
                          charactersSAXFunc on_text);

/* Ends the parse from a callback, whose own context is given. */
void xy_parser_stop(void *context);
/* The same, after the caller has set the error. Puts the file and a line before the message. */
void xy_parser_fail(void *context, int line);

/* The file behind an external identifier, if it is within reach. `uri` is the system identifier,
 * made absolute. */
const char *xy_parser_locate(xy_parser *parser, const char *public_id, const char *system_id,
                             const char *uri, xy_error *error);
