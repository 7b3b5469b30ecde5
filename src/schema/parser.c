#include "schema/parser.h"

#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <libxml/uri.h>
#include <strings.h>
#include <threads.h>

#include "base/file.h"
#include "base/hush.h"

enum { CHUNK = 1 << 14 };

/* Catalogs can name other catalogs by URL, and libxml2 would fetch them. These callbacks get such
 * names first, and give nothing. */
static int is_remote(const char *uri) {
  return strncasecmp(uri, "http://", 7) == 0 || strncasecmp(uri, "ftp://", 6) == 0;
}

static void *open_nothing(const char *uri) {
  return (void *)uri;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libxml2's signature
static int read_nothing(void *file, char *bytes, int room) {
  (void)file, (void)bytes, (void)room;
  return -1;
}

static void start_once(void) {
  xmlInitParser();
  xmlRegisterInputCallbacks(is_remote, open_nothing, read_nothing, NULL);
}

void xy_libxml_start(void) {
  static once_flag started = ONCE_FLAG_INIT;
  call_once(&started, start_once);
}

/* xmlStopParser would free the input under the feet of the code that called back. */
void xy_parser_stop(void *context) {
  xy_parser *parser = xy_parser_of(context);
  parser->is_stopped = true;
  xmlParserCtxt *contexts[] = {context, parser->context};
  for (size_t i = 0; i < XY_COUNT(contexts); i++) {
    contexts[i]->disableSAX = 1;
    contexts[i]->wellFormed = 0;
  }
}

static void fail_in(void *context, const char *file, int line) {
  xy_parser *parser = xy_parser_of(context);
  xy_error_prefix(parser->error, "%s:%d: ", file, line);
  parser->has_failed = true;
  xy_parser_stop(context);
}

void xy_parser_fail(void *context, int line) {
  fail_in(context, xy_input_name(xy_parser_of(context)->path), line);
}

/* Blames the innermost file being read, which may be a part of the DTD. */
static void fail_here(void *context) {
  xy_parser *parser = xy_parser_of(context);
  for (int i = parser->context->inputNr; i-- > 0;) {
    const xmlParserInput *input = parser->context->inputTab[i];
    const char *file = input->filename ? xy_uri_to_path(parser->pool, input->filename) : NULL;
    if (file && (i > 0 || parser->context->inSubset == 2)) {
      const char *own = xy_real_path(parser->pool, parser->path);
      fail_in(context, own && strcmp(own, file) == 0 ? parser->path : file, input->line);
      return;
    }
  }
  xy_parser_fail(context, xy_parser_line(parser));
}

static void explain(const xy_parser *parser, const xmlError *cause) {
  xy_text message = xy_text_trim(xy_text_of(cause->message ? cause->message : "parse error"));
  message.length = XY_MIN(message.length, strcspn(message.at, "\n"));
  const xmlParserCtxt *context = parser->context;
  const char *plain = NULL;
  if (cause->code == XML_ERR_DOCUMENT_END && context->nameNr > 0)
    plain = "the file ends before its elements are closed";
  else if (cause->code == XML_ERR_DOCUMENT_EMPTY)
    plain = "this is not XML: it does not start with '<'";
  else if (cause->code == XML_ERR_DOCUMENT_END && context->instate < XML_PARSER_START_TAG)
    plain = "the file has no root element";
  else if (cause->code == XML_ERR_RESERVED_XML_NAME)
    plain = "the XML declaration must be the first thing in the file; remove what is before it";
  else if (cause->code == XML_ERR_ENTITY_LOOP)
    plain = "entities refer to themselves or expand too far (limit entity-expansion)";
  else if (cause->code == XML_ERR_ELEMCONTENT_NOT_FINISHED && strstr(message.at, "too deep"))
    plain = "groups nest deeper than libxml2's 128 (limit content-nesting)";
  else if (strstr(message.at, "Huge input lookup") || strstr(message.at, "too big found") ||
           strstr(message.at, "length too long"))
    plain = "a tag, comment, CDATA section or instruction is over libxml2's 10 MB (limit "
            "markup-size); split it, or write its content as plain text";
  else if (cause->code == XML_ERR_EXT_SUBSET_NOT_FINISHED)
    plain =
        "expected a declaration such as <!ELEMENT ...>; remove what is here, or make it a comment";
  else if (strstr(message.at, "not proper UTF-8"))
    plain = "this is not UTF-8; name the encoding, as in <?xml version=\"1.0\" "
            "encoding=\"ISO-8859-1\"?>";
  message = plain ? xy_text_of(plain) : message;
  xy_error_set(parser->error, XY_INVALID, "%.*s", (int)message.length, message.at);
}

#if LIBXML_VERSION >= 21200
static void on_error(void *context, const xmlError *cause) {
#else
static void on_error(void *context, xmlError *cause) {
#endif
  xy_parser *parser = xy_parser_of(context);
  if (!parser)
    return; /* memory ran out while the context was being made */
  bool is_of_names = cause->code >= XML_NS_ERR_XML_NAMESPACE && cause->code <= XML_NS_ERR_QNAME;
  bool matters = (is_of_names && parser->has_spaces) || cause->level == XML_ERR_FATAL ||
                 cause->domain == XML_FROM_IO || cause->code == XML_WAR_UNDECLARED_ENTITY ||
                 (cause->code == XML_DTD_ELEM_REDEFINED && parser->reach != XY_OPEN_CATALOG);
  if (parser->is_stopped || !matters)
    return;
  explain(parser, cause);
  fail_here(context);
}

static void allow_folder_of(xy_parser *parser, const char *path) {
  const char *folder = xy_real_path(parser->pool, xy_path_beside(parser->pool, path, "."));
  if (folder)
    XY_PUSH(parser->pool, parser->folders, folder);
}

static bool is_within_reach(const xy_parser *parser, const char *real) {
  XY_EACH (folder, parser->folders)
    if (xy_starts_with(real, *folder) && (real[strlen(*folder)] == '/' || (*folder)[1] == '\0'))
      return true;
  return parser->reach == XY_OPEN_ANY;
}

/* libxml2 takes a NUL for the end of a DTD's file, and drops the rest without a word. One among the
 * first bytes is a sign of a wide encoding. */
static bool is_free_of_nul(xy_parser *parser, const char *path, xy_error *error) {
  xy_pool *pool = xy_pool_new(parser->pool);
  xy_text text;
  bool ok = xy_read_file(pool, path, &text, error);
  size_t length = ok ? strlen(text.at) : 0;
  if (ok && length < text.length && length >= 4) {
    unsigned line = 1;
    for (size_t i = 0; i < length; i++)
      line += text.at[i] == '\n';
    ok = xy_invalid(error, "\"%s\" has a NUL byte on line %u; remove it", path, line);
  }
  xy_pool_free(pool);
  return ok;
}

const char *xy_parser_locate(xy_parser *parser, const char *public_id, const char *system_id,
                             const char *uri, xy_error *error) {
  const char *path = uri ? xy_uri_to_path(parser->pool, uri) : NULL;
  const char *real = path ? xy_real_path(parser->pool, path) : NULL;
  if (real && is_within_reach(parser, real))
    return is_free_of_nul(parser, path, error) ? path : NULL;
  const char *listed = xy_catalog_resolve(parser->catalog, parser->pool, public_id, system_id);
  if (listed && xy_real_path(parser->pool, listed)) {
    allow_folder_of(parser, listed);
    return is_free_of_nul(parser, listed, error) ? listed : NULL;
  }
  if (parser->reach != XY_OPEN_ANY)
    xy_error_set(error, XY_UNFOUND,
                 "\"%s\" is neither in the catalog nor in or below the document's folder; name "
                 "the schema with --schema, or add it to a --catalog",
                 system_id);
  else if (path)
    xy_error_set(error, XY_FAILED, "there is no file \"%s\"", path);
  else
    xy_error_set(error, XY_FAILED,
                 "\"%s\" is not a local file, and xylem fetches nothing; save a copy and name it "
                 "in a --catalog",
                 system_id);
  return NULL;
}

static xmlEntity *empty_entity(xmlParserCtxt *context) {
  const xmlChar *name = BAD_CAST "#empty";
  xmlEntity *entity = xmlGetParameterEntity(context->myDoc, name);
  return entity ? entity
                : xmlAddDocEntity(context->myDoc, name, XML_INTERNAL_PARAMETER_ENTITY, NULL, NULL,
                                  BAD_CAST "");
}

/* libxml2 asks for an entity just before it opens the entity's URI, which is the moment to vet it.
 */
static xmlEntity *get_parameter_entity(void *context, const xmlChar *name) {
  xy_parser *parser = xy_parser_of(context);
  xmlEntity *entity = xmlSAX2GetParameterEntity(context, name);
  if (!entity || entity->etype != XML_EXTERNAL_PARAMETER_ENTITY)
    return entity;
  xy_error error;
  const char *path =
      xy_parser_locate(parser, (const char *)entity->ExternalID, (const char *)entity->SystemID,
                       (const char *)entity->URI, &error);
  if (!path && parser->reach != XY_OPEN_CATALOG && !parser->is_stopped) {
    *parser->error = error;
    fail_here(context);
  }
  if (!path)
    return empty_entity(context);
  xmlChar *uri = xmlStrdup(BAD_CAST xy_path_to_uri(parser->pool, path));
  xmlFree((void *)entity->URI);
  entity->URI = uri;
  return entity;
}

/* The external subset. */
static xmlParserInput *resolve_entity(void *context, const xmlChar *public_id,
                                      const xmlChar *system_id) {
  xy_parser *parser = xy_parser_of(context);
  const char *id = (const char *)system_id;
  const char *uri = xy_uri_beside(parser->pool, parser->path, id);
  const char *path = xy_parser_locate(parser, (const char *)public_id, id, uri, parser->error);
  if (path)
    return xmlNewInputFromFile(context, xy_path_to_uri(parser->pool, path));
  xy_parser_fail(context, xy_parser_line(parser));
  return NULL;
}

/* The stock handler would load an external entity. */
static xmlEntity *get_entity(void *context, const xmlChar *name) {
  xy_parser *parser = xy_parser_of(context);
  xmlEntity *entity = xmlGetDocEntity(parser->context->myDoc, name);
  if (!entity || entity->etype != XML_EXTERNAL_GENERAL_PARSED_ENTITY)
    return entity;
  if (!parser->is_stopped && !parser->context->inSubset) {
    xy_error_set(parser->error, XY_INVALID,
                 "&%s; stands for the file \"%s\", and a document may not make xylem read files; "
                 "expand it first, as with xmllint --noent",
                 name, entity->SystemID);
    xy_parser_fail(context, xy_parser_line(parser));
  }
  return NULL;
}

/* The bytes lie in the parser's input, so the one after a CR is there even if it is the next
 * block's. */
void xy_parser_pass_cdata(void *context, const xmlChar *bytes, int length,
                          charactersSAXFunc on_text) {
  const xmlChar *end = bytes + length;
  for (const xmlChar *cr; (cr = memchr(bytes, '\r', (size_t)(end - bytes))); bytes = cr + 1) {
    on_text(context, bytes, (int)(cr - bytes));
    if (cr[1] != '\n')
      on_text(context, BAD_CAST "\n", 1);
  }
  on_text(context, bytes, (int)(end - bytes));
}

xmlSAXHandler xy_parser_handlers(void) {
  return (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                         .startDocument = xmlSAX2StartDocument,
                         .internalSubset = xmlSAX2InternalSubset,
                         .entityDecl = xmlSAX2EntityDecl,
                         .unparsedEntityDecl = xmlSAX2UnparsedEntityDecl,
                         .notationDecl = xmlSAX2NotationDecl,
                         .elementDecl = xmlSAX2ElementDecl,
                         .attributeDecl = xmlSAX2AttributeDecl,
                         .getEntity = get_entity,
                         .getParameterEntity = get_parameter_entity,
                         .resolveEntity = resolve_entity,
                         .serror = on_error};
}

static void free_context(void *memory) {
  xmlParserCtxt *context = *(xmlParserCtxt **)memory;
  if (context)
    xmlFreeDoc(context->myDoc);
  xmlFreeParserCtxt(context);
}

static void open_context(xy_parser *parser, xmlSAXHandler *handlers) {
  xy_libxml_start();
  const char *uri = xy_path_to_uri(parser->pool, parser->path);
  xmlParserCtxt **owner = xy_alloc_owner(parser->pool, sizeof(xmlParserCtxt *), free_context);
  parser->context = *owner = xmlCreatePushParserCtxt(handlers, NULL, NULL, 0, uri);
  if (!parser->context || !parser->context->input)
    xy_pool_exhausted(parser->pool);
  parser->context->_private = parser;
  parser->input = parser->context->input;
  xmlCtxtUseOptions(parser->context, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_DTDLOAD);
  if (parser->reach == XY_OPEN_NEARBY)
    allow_folder_of(parser, parser->path);
}

static void feed(xy_parser *parser, const char *bytes, size_t length) {
  parser->bytes_read += length;
  xmlGenericErrorFunc printer = xy_hush();
  int status = xmlParseChunk(parser->context, bytes, (int)length, length == 0);
  xy_unhush(printer);
  if (parser->is_stopped || (parser->context->wellFormed && !parser->context->disableSAX))
    return;
  xy_error_set(parser->error, XY_INVALID, "the bytes do not fit the encoding (libxml2 error %d)",
               status);
  fail_here(parser->context);
}

static void finish(xy_parser *parser, xy_text rest) {
  if (!parser->is_stopped && rest.length > 0)
    feed(parser, rest.at, rest.length);
  if (!parser->is_stopped)
    feed(parser, "", 0);
}

bool xy_parse_text(xy_parser *parser, xmlSAXHandler *handlers, xy_text text) {
  open_context(parser, handlers);
  finish(parser, text);
  return !parser->has_failed;
}

/* libxml2 takes a CR LF or a "]]>" that lies in two pieces for two things. In UTF-16, a piece can
 * also end within one of their characters. */
static bool may_end_piece(char byte) {
  return !strchr("\r\n]>", byte);
}

/* Feeds all but a few bytes at the end, and returns how many it fed. libxml2 moves what is unread
 * to its buffer's start once a piece has joined it, so a short piece goes first. */
static size_t feed_most(xy_parser *parser, const char *bytes, size_t length) {
  size_t head = 1, end = length;
  while (end > 0 && !may_end_piece(bytes[end - 1]))
    end--;
  end = length - end > CHUNK / 2 ? length : end;
  while (head < end && !may_end_piece(bytes[head - 1]))
    head++;
  head = head < end && parser->bytes_read > 0 ? head : 0;
  if (head > 0)
    feed(parser, bytes, head);
  if (end > 0 && !parser->is_stopped)
    feed(parser, bytes + head, end - head);
  return end;
}

bool xy_parse_file(xy_parser *parser, xmlSAXHandler *handlers) {
  xy_input *input =
      xy_input_open(parser->pool, parser->copy ? parser->copy : parser->path, parser->error);
  if (!input)
    return false;
  char *chunk = xy_resize(parser->pool, NULL, CHUNK, 1);
  open_context(parser, handlers);
  size_t held = 0;
  for (size_t length = 1; length && !parser->is_stopped;) {
    if (!xy_input_read(input, chunk + held, CHUNK - held, &length, parser->error))
      return false;
    if (length + held + parser->bytes_read == 0)
      return xy_invalid(parser->error, "%s: the file is empty", xy_input_name(parser->path));
    if (parser->tap && !parser->tap(parser->owner, (xy_text){chunk + held, length}, parser->error))
      return xy_within(parser->error, "%s:%d: ", xy_input_name(parser->path),
                       xy_parser_line(parser));
    size_t fed = feed_most(parser, chunk, held + length);
    held += length - fed;
    memmove(chunk, chunk + fed, held);
    xy_pool_advance(parser->pool, length, xy_input_share(input));
  }
  finish(parser, (xy_text){chunk, held});
  return !parser->has_failed;
}
