#include "rules/schematron.h"

#define REMOVAL_COST 7.0
/* More than any test is likely to be from failing, once its rule has a node. */
#define NO_NODE_DISTANCE 10.0

xy_schematron *xy_schematron_new(xy_pool *pool, const xy_catalog *catalog) {
  xy_dom_names *names = xy_dom_names_new(pool);
  xy_schematron *s = XY_NEW(pool, xy_schematron, 1);
  *s = (xy_schematron){pool, xy_evaluator_new(pool, XY_XPATH_2),
                       xy_library_new(pool, names, catalog), .dom = xy_dom_new(pool, names),
                       .problems.pool = pool};
  xy_evaluator_set_loader(s->evaluator, xy_library_loader(s->library));
  return s;
}

static bool test_node(xy_schematron *s, uint32_t number, uint32_t node, xy_finding_kinds kinds,
                      xy_error *error) {
  const xy_context_rule *rule = &s->rules.at[number];
  if (kinds == XY_FINDINGS_AND_MATCHES)
    XY_PUSH(s->pool, s->findings, (xy_finding){number, node, .assertion = XY_NONE});
  for (uint32_t i = rule->first; i < rule->end; i++) {
    const xy_assertion *own = &s->assertions.at[i];
    if (kinds == XY_FATAL_FINDINGS && !own->is_fatal)
      continue;
    bool holds,
        ok = xy_evaluate_test(s->evaluator, own->test, xy_node_atom(s->dom, node), &holds, error);
    const char *problem = ok ? NULL : xy_arena_copy(&s->problems, xy_text_of(error->message)).at;
    if (!ok || holds == own->is_report)
      XY_PUSH(s->pool, s->findings, (xy_finding){number, node, i, problem});
    if (!ok && error->fault != XY_INVALID)
      return false;
  }
  return true;
}

static bool match_rule(xy_schematron *s, uint32_t number, xy_error *error) {
  xy_sequence found;
  if (!xy_evaluate(s->evaluator, s->rules.at[number].context, xy_node_atom(s->dom, 0), &found,
                   error)) {
    XY_PUSH(s->pool, s->findings, (xy_finding){number, .assertion = XY_NONE});
    return false;
  }
  XY_EACH (item, found) {
    if (item->dom != s->dom || s->rule_of.at[item->node] != 0)
      continue;
    s->rule_of.at[item->node] = number + 1;
    XY_PUSH(s->pool, s->matched, item->node);
  }
  return true;
}

static bool check_pattern(xy_schematron *s, uint32_t first, uint32_t end, xy_finding_kinds kinds,
                          xy_error *error) {
  bool ok = true;
  s->matched.count = 0;
  xy_evaluator_set_dialect(s->evaluator, s->rules.at[first].dialect);
  for (uint32_t rule = first; ok && rule < end; rule++)
    ok = match_rule(s, rule, error);
  xy_indices_normalize(&s->matched);
  s->matches += s->matched.count;
  XY_EACH (node, s->matched) {
    ok = ok && test_node(s, s->rule_of.at[*node] - 1, *node, kinds, error);
    s->rule_of.at[*node] = 0;
  }
  return ok;
}

bool xy_schematron_check(xy_schematron *s, xy_finding_kinds kinds, xy_error *error) {
  s->matches = s->findings.count = 0;
  s->problems.end = (xy_arena_mark){0};
  XY_COVER(s->pool, s->rule_of, s->dom->nodes.count);
  xy_evaluator_focus_on(s->evaluator, s->dom);
  for (uint32_t first = 0, end = 0; first < s->rules.count; first = end) {
    while (end < s->rules.count && s->rules.at[end].pattern == s->rules.at[first].pattern)
      end++;
    if (!check_pattern(s, first, end, kinds, error))
      return false;
  }
  return true;
}

double xy_schematron_examine(xy_schematron *s, const xy_finding *finding, xy_mends *mends) {
  const xy_assertion *own = &s->assertions.at[finding->assertion];
  xy_evaluator_set_dialect(s->evaluator, s->rules.at[finding->rule].dialect);
  double distance = xy_examine(s->evaluator, own->test, finding->node, !own->is_report, mends);
  const xy_dom_node *nodes = s->dom->nodes.at;
  for (uint32_t node = finding->node, up = 0;
       mends && up < 2 && node != 0 && nodes[node].parent != 0; node = nodes[node].parent, up++) {
    XY_PUSH(mends->texts.pool, mends->all,
            (xy_mend){XY_REDRAW_IT, node, xy_boolean_atom(false), XY_REDRAWING_COST + up});
    XY_PUSH(mends->texts.pool, mends->all,
            (xy_mend){XY_REMOVE_IT, node, xy_boolean_atom(false), REMOVAL_COST + up});
  }
  return distance;
}

/* The node of a rule at which an assertion is nearest to being broken, or XY_NONE. */
static uint32_t nearest_to_breaking(xy_schematron *s, uint32_t number, const xy_assertion *own) {
  uint32_t nearest = XY_NONE, first = number;
  while (first > 0 && s->rules.at[first - 1].pattern == s->rules.at[number].pattern)
    first--;
  s->matched.count = 0;
  while (first <= number && match_rule(s, first, &(xy_error){0}))
    first++;
  double least = 0;
  XY_EACH (node, s->matched) {
    bool is_its = s->rule_of.at[*node] == number + 1;
    double distance = is_its ? xy_examine(s->evaluator, own->test, *node, own->is_report, NULL) : 0;
    if (is_its && (nearest == XY_NONE || distance < least)) {
      nearest = *node;
      least = distance;
    }
    s->rule_of.at[*node] = 0;
  }
  return nearest;
}

double xy_schematron_examine_breaking(xy_schematron *s, uint32_t assertion, xy_mends *mends) {
  uint32_t number = 0;
  while (assertion >= s->rules.at[number].end)
    number++;
  const xy_assertion *own = &s->assertions.at[assertion];
  XY_COVER(s->pool, s->rule_of, s->dom->nodes.count);
  xy_evaluator_set_dialect(s->evaluator, s->rules.at[number].dialect);
  uint32_t node = nearest_to_breaking(s, number, own);
  return node != XY_NONE ? xy_examine(s->evaluator, own->test, node, own->is_report, mends)
                         : NO_NODE_DISTANCE + xy_examine(s->evaluator, s->rules.at[number].context,
                                                         0, true, mends);
}
