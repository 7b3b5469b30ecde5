/* libxml2 has the tables of Unicode 4, and shows them only through its own regular expressions. So
 * a class is found by matching characters against it, one sample for each run that is known to be
 * alike. */
#include "regex/unicode.h"

#include "regex/libxml_regex.h"

/* The ranges in which Unicode 4 has characters. In a uniform one all are of one category, and
 * libxml2, like Unicode's own list, may know only the first and the last. */
static const struct {
  uint32_t low, high;
  bool is_uniform;
} stretches[] = {{0x1, 0x33FF, false},     {0x3400, 0x4DB5, true},    {0x4DC0, 0x4DFF, false},
                 {0x4E00, 0x9FA5, true},   {0xA000, 0xA4FF, false},   {0xAC00, 0xD7A3, true},
                 {0xE000, 0xF8FF, true},   {0xF900, 0x1083F, false},  {0x1D000, 0x1D7FF, false},
                 {0x20000, 0x2A6D6, true}, {0x2F800, 0x2FA1D, true},  {0xE0000, 0xE01EF, false},
                 {0xF0000, 0xFFFFD, true}, {0x100000, 0x10FFFD, true}};

/* libxml2 and Xerces agree on the categories of the characters in `settled`, less those in
 * `changed`. Xerces has a newer Unicode, and knows no categories above U+FFFF. */
static const xy_range settled[] = {{0x9, 0x33FF}, {0xE000, 0xE000}, {0xFB00, 0xFFFD}};
static const xy_range changed[] = {
    {0x85, 0x85},     {0xA7, 0xA7},     {0xAA, 0xAA},     {0xB6, 0xB6},     {0xBA, 0xBA},
    {0x294, 0x294},   {0x2EC, 0x2EC},   {0x374, 0x374},   {0x5BE, 0x5BE},   {0x6DE, 0x6DE},
    {0xF14, 0xF14},   {0x10D0, 0x10F8}, {0x1369, 0x1371}, {0x13A0, 0x13F4}, {0x166D, 0x166D},
    {0x17B4, 0x17B5}, {0x180E, 0x180E}, {0x1885, 0x1886}, {0x1946, 0x194F}, {0x1D62, 0x1D6A},
    {0x2028, 0x2029}, {0x2071, 0x2071}, {0x207F, 0x207F}, {0x2118, 0x2118}, {0x2132, 0x2132},
    {0x2183, 0x2183}, {0x2308, 0x230B}, {0x23B4, 0x23B6}, {0x302E, 0x302F}, {0x30FB, 0x30FB},
    {0xFD3E, 0xFD3F}, {0xFF65, 0xFF65}};

typedef struct {
  xy_pool *pool;
  xy_libxml_regex *regex;
  xy_charset found;
} probe;

static void try_range(probe *p, uint32_t sample, uint32_t low, uint32_t high) {
  if (xy_libxml_regex_matches_char(p->regex, sample))
    xy_charset_extend(p->pool, &p->found, (xy_range){low, high});
}

static void try_category(probe *p) {
  for (size_t i = 0; i < XY_COUNT(stretches); i++) {
    uint32_t run = stretches[i].is_uniform ? stretches[i].high - stretches[i].low + 1 : 1;
    for (uint32_t c = stretches[i].low; c <= stretches[i].high; c += run)
      try_range(p, c, c, c + run - 1);
  }
}

/* Unicode blocks start at multiples of 16, so one sample decides a run. The sample is at offset 13
 * because it must be legal in XML, and below U+0010 the carriage return is. */
static void try_block(probe *p) {
  for (uint32_t c = 0, run; c <= XY_LAST_CHAR; c += run) {
    run = c < 0x30000 || c >> 12 == 0xE0 ? 16 : 0x1000;
    try_range(p, c + 13, c, c + run - 1);
  }
}

static bool ask_libxml2(xy_pool *pool, const char *name, xy_charset *set) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_buffer escape = {.pool = scratch};
  xy_put_format(&escape, "\\%s", name);
  probe p = {pool, xy_libxml_regex_new(scratch, xy_buffer_text(&escape)), {0}};
  if (p.regex)
    (xy_starts_with(name, "p{Is") ? try_block : try_category)(&p);
  *set = p.found;
  xy_pool_free(scratch);
  return p.regex != NULL;
}

static bool is_property(const char *name) {
  static const char known[] =
      " L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl "
      "Zp S Sm Sc Sk So C Cc Cf Co Cn ";
  size_t length = strcspn(name, "}");
  for (const char *at = known; length > 0 && (at = strchr(at, ' ')) && *++at;)
    if (strncmp(at, name, length) == 0 && at[length] == ' ')
      return true;
  return xy_starts_with(name, "Is") &&
         strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-") == length;
}

/* The characters that are in none of some categories, each a letter. */
static xy_charset outside(xy_escapes *escapes, const char *categories) {
  xy_pool *pool = escapes->names.keys.pool;
  xy_charset all = {0}, one;
  for (; *categories; categories++)
    if (xy_escapes_find(escapes, (char[]){'p', '{', *categories, '}', '\0'}, &one))
      all = xy_charset_union(pool, all, one);
  return xy_charset_complement(pool, all);
}

static bool make_set(xy_escapes *escapes, const char *name, xy_charset *set) {
  xy_pool *pool = escapes->names.keys.pool;
  if (strcmp(name, "p{Cn}") == 0) {
    *set = outside(escapes, "LMNPZSC");
    return true;
  }
  if (name[0] == 'p' ? !is_property(name + 2) : !strchr("sicdw", name[0]))
    return false;
  if (name[0] != 'w')
    return ask_libxml2(pool, name, set);
  /* \w is taken as the complement of \W, so that it has letters newer than libxml2's tables. */
  if (!ask_libxml2(pool, "W", set))
    return false;
  *set = xy_charset_complement(pool, *set);
  return true;
}

bool xy_escapes_find(xy_escapes *escapes, const char *name, xy_charset *set) {
  uint32_t number = xy_table_find(&escapes->names, xy_text_of(name));
  if (number != XY_NONE) {
    *set = escapes->sets.at[number];
    return true;
  }
  if (!make_set(escapes, name, set))
    return false;
  xy_table_add(&escapes->names, xy_text_of(name), NULL);
  XY_PUSH(escapes->names.keys.pool, escapes->sets, *set);
  return true;
}

static bool has_category(const char *source) {
  for (; (source = strchr(source, '\\')); source += 2)
    if (strchr("dDwW", source[1]) || (strchr("pP", source[1]) && source[3] != 'I'))
      return true;
  return false;
}

/* libxml2 2.9 misreads some negations and subtractions within brackets. */
static xy_charset as_libxml2_reads(xy_pool *pool, xy_text source, xy_charset set) {
  enum { TRIED = 200 };
  set = xy_charset_intersection(pool, set, xy_charset_xml());
  probe p = {pool, xy_libxml_regex_new(pool, source), {0}};
  uint32_t count = XY_MIN(xy_charset_size(set), TRIED);
  for (uint32_t i = 0; p.regex && i < count; i++) {
    uint32_t c = xy_charset_nth(set, i);
    try_range(&p, c, c, c);
  }
  return p.found.count > 0 && xy_charset_size(p.found) < count ? p.found : set;
}

xy_charset xy_class_undisputed(xy_pool *pool, xy_text source, xy_charset set) {
  const char *string = xy_text_copy(pool, source);
  if (has_category(string) || strcmp(string, ".") == 0) {
    xy_charset part = xy_charset_difference(
        pool, xy_charset_intersection(pool, set, XY_CHARSET(settled)), XY_CHARSET(changed));
    set = part.count > 0 ? part : set;
  }
  return string[0] == '[' && strpbrk(string + 1, "\\^[") ? as_libxml2_reads(pool, source, set)
                                                         : set;
}
