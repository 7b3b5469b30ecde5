#include "regex/libxml_regex.h"

#include <libxml/xmlregexp.h>

#include "base/buffer.h"
#include "base/hush.h"

struct xy_libxml_regex {
  xmlRegexp *regexp;
  xy_buffer text;
};

static void free_regex(void *memory) {
  xmlRegFreeRegexp(((xy_libxml_regex *)memory)->regexp);
}

xy_libxml_regex *xy_libxml_regex_new(xy_pool *pool, xy_text pattern) {
  xy_libxml_regex *regex = xy_alloc_owner(pool, sizeof *regex, free_regex);
  regex->text.pool = pool;
  xy_put(&regex->text, pattern);
  const char *source = xy_buffer_string(&regex->text);
  xmlGenericErrorFunc printer = xy_hush();
  regex->regexp = xmlRegexpCompile(BAD_CAST source);
  xy_unhush(printer);
  /* libxml2 reports an unknown block, as in \p{IsFoo}, only when it tests a character. */
  return regex->regexp && xy_libxml_regex_judge(regex, XY_TEXT("a")) >= 0 ? regex : NULL;
}

int xy_libxml_regex_judge(xy_libxml_regex *regex, xy_text text) {
  regex->text.length = 0;
  xy_put(&regex->text, text);
  return xmlRegexpExec(regex->regexp, BAD_CAST xy_buffer_string(&regex->text));
}

bool xy_libxml_regex_matches_char(xy_libxml_regex *regex, uint32_t c) {
  regex->text.length = 0;
  xy_put_char(&regex->text, c);
  return xy_is_xml_text(xy_buffer_text(&regex->text)) &&
         xmlRegexpExec(regex->regexp, BAD_CAST xy_buffer_string(&regex->text)) == 1;
}
