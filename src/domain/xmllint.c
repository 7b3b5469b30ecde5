/* Works around xmllint 2.9, which refuses some values that match a pattern with nested repeats or
 * overlapping branches. A sample of a value set is tested with libxml2's own matcher. If that
 * refuses some, random draws are limited to those that it accepts. */
#include "domain/disputed.h"
#include "domain/value_set.h"
#include "regex/libxml_regex.h"

enum { DRAWS = 256, SHORTEST_TRIED = 64, LONGEST_PATTERN = 1000 };

typedef struct {
  XY_VECTOR(xy_libxml_regex *) regexes;
  xy_value_set *passed;
  bool has_refused, has_given_up;
} trial;

static void consider(trial *t, xy_buffer *value) {
  int verdict = 1;
  XY_EACH (regex, t->regexes)
    verdict = verdict > 0 ? xy_libxml_regex_judge(*regex, xy_buffer_text(value)) : verdict;
  if (verdict > 0)
    xy_value_set_offer(t->passed, xy_buffer_text(value));
  t->has_refused |= verdict <= 0;
  t->has_given_up |= verdict < 0;
  value->length = 0;
}

static bool may_be_misread(const char *pattern) {
  return (strpbrk(pattern, "(|") || strstr(pattern, "\\P") || strstr(pattern, "{Cn}")) &&
         strlen(pattern) <= LONGEST_PATTERN;
}

bool xy_xmllint_agrees(xy_pool *pool, const xy_datatype *type, xy_text value) {
  for (const xy_patterns *step = type->patterns; step; step = step->next) {
    xy_libxml_regex *regex =
        may_be_misread(step->source) ? xy_libxml_regex_new(pool, xy_text_of(step->source)) : NULL;
    if (regex &&
        xy_libxml_regex_judge(regex, value) != xy_pattern_matches(step->pattern, value, NULL))
      return false;
  }
  return true;
}

xy_value_set *xy_value_set_for_xmllint(xy_domain_builder *s, xy_demand *demand, xy_value_set *set) {
  trial t = {0};
  XY_EACH (type, demand->types) {
    for (const xy_patterns *step = (*type)->patterns; step; step = step->next) {
      xy_libxml_regex *regex = may_be_misread(step->source)
                                   ? xy_libxml_regex_new(s->scratch, xy_text_of(step->source))
                                   : NULL;
      if (regex)
        XY_PUSH(s->scratch, t.regexes, regex);
    }
  }
  if (t.regexes.count == 0 || set->size == 0)
    return set;
  t.passed = xy_value_set_table(demand);
  xy_buffer value = {.pool = s->scratch};
  xy_rng rng = {0};
  for (unsigned i = 0; i < DRAWS && !t.has_given_up; i++) {
    set->put_random(set, &rng, &value);
    consider(&t, &value);
  }
  t.has_given_up = false;
  bool wants_more = t.passed->size == 0;
  for (uint64_t i = 0; i < XY_MIN(set->size, SHORTEST_TRIED) && wants_more && !t.has_given_up;
       i++) {
    set->put_nth(set, i, &value);
    consider(&t, &value);
  }
  return t.has_refused && t.passed->size > 0 ? xy_value_set_drawing(demand->pool, set, &t.passed, 1)
                                             : set;
}
