/* xmllint 2.9 refuses some values that match a pattern with nested repeats or overlapping branches.
 * Users run it all the same, so where a sample shows that, draws keep to values that it takes. */
#include "domain/value_set.h"
#include "regex/libxml_regex.h"

enum { DRAWS = 256, SHORTEST_TRIED = 64, LONGEST_PATTERN = 1000 };

typedef struct {
  XY_VECTOR(xy_libxml_regex *) peers;
  xy_value_set *passed;
  bool has_refused, has_given_up;
} panel;

static void consider(panel *p, xy_buffer *value) {
  int verdict = 1;
  XY_EACH (peer, p->peers)
    verdict = verdict > 0 ? xy_libxml_regex_judge(*peer, xy_buffer_text(value)) : verdict;
  if (verdict > 0)
    xy_value_set_offer(p->passed, xy_buffer_text(value));
  p->has_refused |= verdict <= 0;
  p->has_given_up |= verdict < 0;
  value->length = 0;
}

static bool is_treacherous(const char *pattern) {
  return (strpbrk(pattern, "(|") || strstr(pattern, "\\P") || strstr(pattern, "{Cn}")) &&
         strlen(pattern) <= LONGEST_PATTERN;
}

xy_value_set *xy_value_set_for_xmllint(xy_domain_builder *s, xy_demand *demand,
                                       xy_value_set *fund) {
  panel p = {0};
  XY_EACH (type, demand->types) {
    for (const xy_patterns *step = (*type)->patterns; step; step = step->next) {
      xy_libxml_regex *peer = is_treacherous(step->source)
                                  ? xy_libxml_regex_new(s->scratch, xy_text_of(step->source))
                                  : NULL;
      if (peer)
        XY_PUSH(s->scratch, p.peers, peer);
    }
  }
  if (p.peers.count == 0 || fund->size == 0)
    return fund;
  p.passed = xy_value_set_table(demand);
  xy_buffer value = {.pool = s->scratch};
  xy_rng rng = {0};
  for (unsigned i = 0; i < DRAWS && !p.has_given_up; i++) {
    fund->put_random(fund, &rng, &value);
    consider(&p, &value);
  }
  p.has_given_up = false;
  bool wants_more = p.passed->size == 0;
  for (uint64_t i = 0; i < XY_MIN(fund->size, SHORTEST_TRIED) && wants_more && !p.has_given_up;
       i++) {
    fund->put_nth(fund, i, &value);
    consider(&p, &value);
  }
  return p.has_refused && p.passed->size > 0
             ? xy_value_set_drawing(demand->pool, fund, &p.passed, 1)
             : fund;
}
