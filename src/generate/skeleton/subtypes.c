#include "generate/skeleton/subtypes.h"

static bool applies(const xy_subtype_rule *rule, const xy_paths *paths, uint32_t state) {
  return rule->number == XY_NONE || xy_paths_match(paths, state, XY_NONE, rule->number);
}

bool xy_check_subtypes(xy_subtype_rules rules, const xy_schema *schema, const xy_paths *paths,
                       const xy_path_places *places, xy_error *error) {
  XY_EACH (rule, rules) {
    bool is_met = false;
    XY_EACH (place, *places) {
      uint32_t best = XY_UNAFFECTED;
      XY_EACH (child, place->children)
        best = XY_MAX(best, rule->wish_of[places->at[*child].type]);
      if (best == XY_UNWISHED && applies(rule, paths, place->state))
        return xy_fail(error, "%s: types: %s: the schema does not allow that in <%s>", rule->origin,
                       rule->path, xy_type_label(schema, place->type));
      is_met |= best >= XY_FIRST_WISH && applies(rule, paths, place->state);
    }
    if (!is_met)
      return xy_fail(error, "%s: types: %s: no document has such an element", rule->origin,
                     rule->path);
  }
  return true;
}

static uint32_t wish_at(const xy_subtype_rule *rule, const xy_transition *transition) {
  return transition->kind == XY_ELEMENT ? rule->wish_of[transition->child] : XY_UNAFFECTED;
}

/* The transitions of one wish keep their proportions. If they have none, those that are not nilled
 * share it evenly. */
static void apply(const xy_subtype_rule *rule, const xy_schema *schema,
                  const xy_transition *transitions, uint32_t count, double *weights) {
  double *sums = XY_NEW(schema->pool, double, XY_FIRST_WISH + rule->weights.count);
  double affected = 0, wished = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t wish = wish_at(rule, &transitions[i]);
    if (wish == XY_UNAFFECTED)
      continue;
    affected += weights[i];
    weights[i] += schema->types.at[transitions[i].child].is_nilled ? 1e-30 : 1e-20;
    wished += wish >= XY_FIRST_WISH && sums[wish] == 0 ? rule->weights.at[wish - XY_FIRST_WISH] : 0;
    sums[wish] += weights[i];
  }
  for (uint32_t i = 0; i < count; i++) {
    uint32_t wish = wish_at(rule, &transitions[i]);
    if (wish >= XY_FIRST_WISH)
      weights[i] *= affected * rule->weights.at[wish - XY_FIRST_WISH] / wished / sums[wish];
    else if (wish == XY_UNWISHED)
      weights[i] = wished > 0 ? 0 : weights[i];
  }
  xy_release(sums);
}

void xy_weigh_subtypes(xy_subtype_rules rules, const xy_schema *schema, const xy_paths *paths,
                       uint32_t path_state, const xy_transition *transitions, uint32_t count,
                       double *weights, const xy_subtype_rule **broken) {
  XY_EACH (rule, rules) {
    if (!applies(rule, paths, path_state))
      continue;
    apply(rule, schema, transitions, count, weights);
    for (uint32_t i = 0; i < count; i++) {
      uint32_t wish = wish_at(rule, &transitions[i]);
      broken[i] = wish == XY_UNAFFECTED ? broken[i] : wish == XY_UNWISHED ? rule : NULL;
    }
  }
}
