#include "xml/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <libxml/encoding.h>
#include <libxml/parser.h>
#include <libxml/xmlstring.h>
#include <stdio.h>
#include <strings.h>

#include "base/hush.h"

struct xy_codec {
  iconv_t decoder, encoder, tester;
  const char *name;
  xy_buffer held; /* not yet decoded */
};

static bool is_open(iconv_t converter) {
  return converter && (intptr_t)converter != -1;
}

static void close_codec(void *memory) {
  xy_codec *codec = memory;
  if (is_open(codec->decoder))
    iconv_close(codec->decoder);
  if (is_open(codec->encoder))
    iconv_close(codec->encoder);
  if (is_open(codec->tester))
    iconv_close(codec->tester);
}

/* Returns what it could not convert. */
static xy_text convert(iconv_t converter, xy_text text, xy_buffer *out) {
  char *from = (char *)text.at;
  for (bool is_full = true; is_full && text.length > 0;) {
    size_t room = 2 * text.length + 16;
    char *to = xy_buffer_room(out, room);
    is_full = iconv(converter, &from, &text.length, &to, &room) == (size_t)-1 && errno == E2BIG;
    out->length = (size_t)(to - out->at);
  }
  return (xy_text){from, text.length};
}

bool xy_transcode(xy_text bytes, const char *encoding, xy_buffer *out, bool *is_whole) {
  xy_codec *codec = xy_alloc_owner(out->pool, sizeof *codec, close_codec);
  codec->decoder = iconv_open("UTF-8", encoding);
  bool is_known = is_open(codec->decoder);
  *is_whole = is_known && convert(codec->decoder, bytes, out).length == 0;
  xy_release(codec);
  return is_known;
}

const char *xy_encoding_of(xy_pool *pool, xy_text head) {
  enum { LONGEST_DECLARATION = 1024 };
  head.length = XY_MIN(head.length, LONGEST_DECLARATION);
  xmlCharEncoding family = xmlDetectCharEncoding(BAD_CAST head.at, (int)XY_MIN(head.length, 4));
  if (family == XML_CHAR_ENCODING_UTF16LE || family == XML_CHAR_ENCODING_UTF16BE)
    return family == XML_CHAR_ENCODING_UTF16LE ? "UTF-16LE" : "UTF-16BE";
  xy_buffer text = {.pool = pool};
  bool unused;
  xy_transcode(head, family == XML_CHAR_ENCODING_EBCDIC ? "IBM037" : "ISO-8859-1", &text, &unused);
  const char *start = xy_buffer_string(&text), *name = strstr(start, "encoding");
  if (!xy_starts_with(start, "<?xml") || !xy_is_space(start[5]) || !name ||
      name > start + strcspn(start, ">"))
    return NULL;
  name += strlen("encoding");
  name += strspn(name, " \t\r\n=\"'");
  name = xy_text_copy(pool, (xy_text){name, strcspn(name, "\"'")});
  return strcasecmp(name, "UTF-8") == 0 || strcasecmp(name, "UTF8") == 0 ? NULL : name;
}

/* Could a parser tell that the output is XML? In UTF-7 it would start with "+ADw?xml". */
static bool spells_declaration(xy_codec *codec) {
  convert(codec->encoder, XY_TEXT("<?xml"), &codec->held);
  bool is_readable = xmlDetectCharEncoding(BAD_CAST codec->held.at, (int)codec->held.length) !=
                     XML_CHAR_ENCODING_NONE;
  iconv(codec->encoder, NULL, NULL, NULL, NULL);
  codec->held.length = 0;
  return is_readable;
}

xy_codec *xy_codec_new(xy_pool *pool, const char *encoding, xy_error *error) {
  xy_codec *codec = xy_alloc_owner(pool, sizeof *codec, close_codec);
  *codec = (xy_codec){.name = xy_string_copy(pool, encoding), .held = {.pool = pool}};
  codec->decoder = iconv_open("UTF-8", encoding);
  codec->encoder = iconv_open(encoding, "UTF-8");
  if (is_open(codec->decoder) && is_open(codec->encoder) && spells_declaration(codec))
    return codec;
  xy_error_set(
      error, XY_INVALID,
      "xylem cannot write the encoding %s; convert the file, as with xmllint --encode UTF-8",
      encoding);
  return NULL;
}

bool xy_codec_is_readable(xy_codec *codec) {
  xy_buffer sample = {.pool = codec->held.pool}, bytes = {.pool = codec->held.pool};
  xy_put_format(&sample,
                "<?xml version=\"1.0\" encoding=\"%s\"?>\n<a b=\"&#233;\"><![CDATA[c]]></a>\n",
                codec->name);
  bool is_whole = convert(codec->encoder, xy_buffer_text(&sample), &bytes).length == 0;
  xy_codec_restart(codec);
  xmlGenericErrorFunc printer = xy_hush();
  xmlSAXHandler silent = {.initialized = XML_SAX2_MAGIC};
  xmlParserCtxt *parser = xmlCreatePushParserCtxt(&silent, NULL, NULL, 0, NULL);
  bool is_read =
      parser && xmlParseChunk(parser, bytes.at, (int)bytes.length, true) == 0 && parser->wellFormed;
  xmlFreeParserCtxt(parser);
  xy_unhush(printer);
  xy_release(sample.at);
  xy_release(bytes.at);
  return is_whole && is_read;
}

void xy_decode(xy_codec *codec, xy_text bytes, xy_buffer *out) {
  xy_put(&codec->held, bytes);
  xy_text rest = convert(codec->decoder, xy_buffer_text(&codec->held), out);
  memmove(codec->held.at, rest.at, rest.length);
  codec->held.length = rest.length;
}

bool xy_encode(xy_codec *codec, xy_text text, xy_buffer *out, xy_error *error) {
  xy_text rest = convert(codec->encoder, text, out);
  return rest.length == 0 ||
         xy_invalid(error,
                    "the result needs U+%04X in its markup, which %s lacks; convert the file, as "
                    "with xmllint --encode UTF-8",
                    xy_text_next_char(&rest), codec->name);
}

void xy_codec_restart(xy_codec *codec) {
  iconv(codec->encoder, NULL, NULL, NULL, NULL);
}

/* The encoder may have a state, such as whether it has written a byte-order mark, so another is
 * used. */
bool xy_can_encode(xy_codec *codec, xy_text text) {
  if (!is_open(codec->tester))
    codec->tester = iconv_open(codec->name, "UTF-8");
  bool can = is_open(codec->tester) && convert(codec->tester, text, &codec->held).length == 0;
  codec->held.length = 0;
  return can;
}

void xy_encode_with_references(xy_codec *codec, xy_text text, xy_buffer *out) {
  while ((text = convert(codec->encoder, text, out)).length > 0) {
    char reference[16];
    snprintf(reference, sizeof reference, "&#%u;", xy_text_next_char(&text));
    convert(codec->encoder, xy_text_of(reference), out);
  }
}
