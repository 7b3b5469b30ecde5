#include "xml/skim.h"

#include "base/limits.h"

/* Each of these passes over something, and returns where it ends or else NULL. The text must have a
 * NUL after it, as Lua's do. */

static bool is_name_byte(char byte) {
  return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || xy_is_digit(byte) || byte & 0x80 ||
         byte == '_' || byte == ':' || byte == '.' || byte == '-';
}

static const char *past_name(const char *at) {
  const char *start = at;
  while (is_name_byte(*at))
    at++;
  return at > start ? at : NULL;
}

static const char *past_space(const char *at) {
  while (xy_is_space(*at))
    at++;
  return at;
}

static const char *past_attribute(const char *at) {
  if (!(at = past_name(at)) || *(at = past_space(at)) != '=')
    return NULL;
  at = past_space(at + 1);
  const char *end = *at == '"' || *at == '\'' ? strpbrk(at + 1, *at == '"' ? "\"<" : "'<") : NULL;
  return end && *end == *at ? end + 1 : NULL;
}

static const char *past_start_tag(const char *at) {
  at = past_name(at + 1);
  while (at && is_name_byte(*(at = past_space(at))))
    at = past_attribute(at);
  at = at && *at == '/' ? at + 1 : at;
  return at && *at == '>' ? at + 1 : NULL;
}

static const char *past_end_tag(const char *at, const char *start_tag) {
  for (at += 2, start_tag++; is_name_byte(*start_tag); at++, start_tag++)
    if (*at != *start_tag)
      return NULL;
  at = past_space(at);
  return *at == '>' ? at + 1 : NULL;
}

static const char *past_section(const char *at) {
  static const char *const marks[][2] = {{"<!--", "-->"}, {"<?", "?>"}, {"<![CDATA[", "]]>"}};
  for (size_t i = 0; i < XY_COUNT(marks); i++) {
    const char *end =
        xy_starts_with(at, marks[i][0]) ? strstr(at + strlen(marks[i][0]), marks[i][1]) : NULL;
    if (end)
      return end + strlen(marks[i][1]);
  }
  return NULL;
}

static const char *past_markup(xy_text text, const char *at, xy_pool *pool, xy_counts *open) {
  if (at[1] == '!' || at[1] == '?')
    return past_section(at);
  const char *end = at[1] == '/' ? past_end_tag(at, text.at + XY_LAST(*open)) : past_start_tag(at);
  if (end && at[1] == '/')
    open->count--;
  else if (end && end[-2] != '/')
    XY_PUSH(pool, *open, (uint64_t)(at - text.at));
  return open->count > XY_MAX_DOCUMENT_DEPTH ? NULL : end;
}

bool xy_skim_element(xy_text text, size_t start, xy_skimmed *found, xy_pool *pool,
                     xy_counts *open) {
  const char *name_end = past_name(text.at + start + 1);
  const char *content = name_end ? past_markup(text, text.at + start, pool, open) : NULL;
  const char *at = content, *last = content;
  while (at && open->count > 0)
    at = (last = strchr(at, '<')) ? past_markup(text, last, pool, open) : NULL;
  if (at)
    *found = (xy_skimmed){(size_t)(name_end - text.at), (size_t)(content - text.at),
                          (size_t)(last - text.at), (size_t)(at - text.at)};
  return at != NULL;
}

bool xy_may_have_name(xy_text text, xy_text name) {
  xy_text rest = text;
  for (const char *at; name.length > 0 && (at = xy_text_find(rest, name));) {
    rest = xy_text_after(rest, (size_t)(at - rest.at) + 1);
    if (at > text.at && (at[-1] == ':' || !is_name_byte(at[-1])) &&
        !is_name_byte(at[name.length]) &&
        (at[-1] == '<' || at[-1] == ':' || *past_space(at + name.length) == '='))
      return true;
  }
  return false;
}
