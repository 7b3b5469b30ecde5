#include "regex/libxml_regex.h"

#include <libxml/xmlregexp.h>

#include "base/buffer.h"
#include "base/hush.h"

struct xy_libxml_regex {
  xmlRegexp *regexp;
  xy_buffer text;
};

static void free_peer(void *memory) {
  xmlRegFreeRegexp(((xy_libxml_regex *)memory)->regexp);
}

xy_libxml_regex *xy_libxml_regex_new(xy_pool *pool, xy_text pattern) {
  xy_libxml_regex *peer = xy_alloc_owner(pool, sizeof *peer, free_peer);
  peer->text.pool = pool;
  xy_put(&peer->text, pattern);
  const char *source = xy_buffer_string(&peer->text);
  xmlGenericErrorFunc printer = xy_hush();
  peer->regexp = xmlRegexpCompile(BAD_CAST source);
  xy_unhush(printer);
  /* It finds out that a block is unknown only when it has a character to test. */
  return peer->regexp && xy_libxml_regex_judge(peer, XY_TEXT("a")) >= 0 ? peer : NULL;
}

int xy_libxml_regex_judge(xy_libxml_regex *peer, xy_text text) {
  peer->text.length = 0;
  xy_put(&peer->text, text);
  return xmlRegexpExec(peer->regexp, BAD_CAST xy_buffer_string(&peer->text));
}

bool xy_libxml_regex_matches_char(xy_libxml_regex *peer, uint32_t c) {
  peer->text.length = 0;
  xy_put_char(&peer->text, c);
  return xy_is_xml_text(xy_buffer_text(&peer->text)) &&
         xmlRegexpExec(peer->regexp, BAD_CAST xy_buffer_string(&peer->text)) == 1;
}
