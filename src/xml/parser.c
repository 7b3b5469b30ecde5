#include "xml/parser.h"

#include <libxml/parserInternals.h>
#include <limits.h>
#include <strings.h>
#include <threads.h>

#include "base/file.h"
#include "base/hush.h"
#include "base/limits.h"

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

static void fail_in(xy_parser *parser, const char *file, int line) {
  xy_error_prefix(parser->error, "%s:%d: ", file, line);
  parser->has_failed = true;
  xy_parser_stop(parser);
}

void xy_parser_fail(xy_parser *parser, int line) {
  fail_in(parser, xy_input_name(parser->path), line);
}

const char *xy_parser_path_of(xy_parser *parser, const char *uri) {
  const char *path = xy_uri_to_path(parser->pool, uri);
  const char *folder = xy_real_path(parser->pool, ".");
  bool is_below = path && folder && xy_starts_with(path, folder) && path[strlen(folder)] == '/';
  return is_below && parser->path[0] != '/' ? path + strlen(folder) + 1 : path;
}

void xy_parser_fail_here(xy_parser *parser) {
  for (int i = parser->context->inputNr; i-- > 0;) {
    const xmlParserInput *input = parser->context->inputTab[i];
    const char *file = input->filename ? xy_parser_path_of(parser, input->filename) : NULL;
    if (file && input != parser->input) {
      fail_in(parser, file, input->line);
      return;
    }
  }
  xy_parser_fail(parser, xy_parser_line(parser));
}

/* How many groups of a content model are open where the parser stands. */
static unsigned open_groups(const xmlParserInput *input) {
  int depth = 0;
  for (const xmlChar *at = input->cur; at > input->base && *--at != '<';)
    depth += (*at == '(') - (*at == ')');
  return (unsigned)XY_MAX(depth, 0);
}

static bool is_at_stray_byte(const xmlParserInput *input) {
  xy_text rest = {(const char *)input->cur, (size_t)(input->end - input->cur)};
  return rest.length > 0 && xy_text_next_char(&rest) == XY_NONE;
}

static bool is_after_ampersand(const xmlParserInput *input) {
  const xmlChar *at = input ? input->cur : NULL;
  while (at && at > input->base && !strchr("&<> \t\r\n", at[-1]))
    at--;
  return at && at > input->base && at[-1] == '&';
}

/* Plainer words for the faults that people meet most, or NULL to use libxml2's own. */
static const char *restate(const xy_parser *parser, const xmlParserCtxt *context, int code) {
  if (code == XML_ERR_ENTITY_LOOP)
    return "entities refer to themselves (limit entity-expansion)";
  if (context->inSubset && context->input && open_groups(context->input) > XY_MAX_CONTENT_NESTING)
    return "groups nest too deeply (limit content-nesting)";
  if ((code == XML_ERR_INVALID_CHAR || code == XML_ERR_INVALID_ENCODING) && context->input &&
      is_at_stray_byte(context->input))
    return "this is not UTF-8; name the encoding, as in <?xml version=\"1.0\" "
           "encoding=\"ISO-8859-1\"?>";
  if (code == XML_ERR_INVALID_ENCODING)
    return "the bytes do not fit the encoding";
  if (parser->is_at_end &&
      (code == XML_ERR_ENTITYREF_SEMICOL_MISSING || code == XML_ERR_NAME_REQUIRED) &&
      is_after_ampersand(context->input))
    return "an '&' must be written &amp; unless it starts a reference";
  if (parser->is_at_end && parser->depth > 0)
    return "the file ends before its elements are closed";
  if (parser->is_at_end && !parser->has_root && parser->input->cur == parser->input->end)
    return "the file has no root element";
  if (code == XML_ERR_DOCUMENT_EMPTY)
    return "this is not XML: it does not start with '<'";
  if (code == XML_ERR_RESERVED_XML_NAME)
    return "the XML declaration must be the first thing in the file; remove what is before it";
  if (code == XML_ERR_EXT_SUBSET_NOT_FINISHED)
    return "expected a declaration such as <!ELEMENT ...>; remove what is here, or make it a "
           "comment";
  return NULL;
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
                 cause->domain == XML_FROM_IO || cause->code == XML_WAR_UNDECLARED_ENTITY;
  if (parser->is_stopped || !matters)
    return;
  const char *plain = restate(parser, context, cause->code);
  xy_text message = xy_text_trim(xy_text_of(plain            ? plain
                                            : cause->message ? cause->message
                                                             : "parse error"));
  xy_error_set(parser->error, XY_INVALID, "%.*s",
               (int)XY_MIN(message.length, strcspn(message.at, "\n")), message.at);
  xy_parser_fail_here(parser);
}

static void free_context(void *memory) {
  xmlParserCtxt *context = *(xmlParserCtxt **)memory;
  if (context)
    xmlFreeDoc(context->myDoc);
  xmlFreeParserCtxt(context);
}

static void open_context(xy_parser *parser, xmlSAXHandler *handlers) {
  xy_libxml_start();
  handlers->serror = on_error;
  const char *uri = xy_path_to_uri(parser->pool, parser->path);
  xmlParserCtxt **owner = xy_alloc_owner(parser->pool, sizeof(xmlParserCtxt *), free_context);
  parser->context = *owner = xmlCreatePushParserCtxt(handlers, NULL, NULL, 0, uri);
  if (!parser->context || !parser->context->input)
    xy_pool_exhausted(parser->pool);
  parser->context->_private = parser;
  parser->input = parser->context->input;
  xmlCtxtUseOptions(parser->context,
                    XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_DTDLOAD | XML_PARSE_HUGE);
#if LIBXML_VERSION >= 21200
  xmlCtxtSetMaxAmplification(parser->context, UINT_MAX);
#endif
}

/* libxml2 holds a piece of markup unread until it has seen its end. */
static void feed(xy_parser *parser, const char *bytes, size_t length) {
  parser->bytes_read += length;
  parser->is_at_end = length == 0;
  xmlGenericErrorFunc printer = xy_hush();
  int status = xmlParseChunk(parser->context, bytes, (int)length, parser->is_at_end);
  xy_unhush(printer);
  if (parser->is_stopped)
    return;
  if (status != 0)
    xy_error_set(parser->error, XY_INVALID, "the bytes do not fit the encoding");
  else if (parser->input->end - parser->input->cur > XY_MAX_MARKUP_BYTES)
    xy_error_set(parser->error, XY_INVALID,
                 "a tag, comment, CDATA section or instruction is over %d MB (limit markup-size); "
                 "split it, or write its content as plain text",
                 XY_MAX_MARKUP_BYTES / 1000000);
  else
    return;
  xy_parser_fail_here(parser);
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
  const char *source = parser->copy ? parser->copy : parser->path;
  xy_input *input = parser->copy && *source == '<'
                        ? xy_input_of_text(parser->pool, xy_text_of(source))
                        : xy_input_open(parser->pool, source, parser->error);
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
