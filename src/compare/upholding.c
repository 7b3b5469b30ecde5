#include "compare/upholding.h"

#include "relation/meaning.h"

enum { MOST_TRIED = 5000, MOST_STEPS = 32 };

typedef struct {
  xy_pool *pool;
  const xy_forest *forest;
  xy_formula_cache *formulas;
  xy_buffer room, step;
} judge;

static void count(judge *j, json_t *counts, const char *key, bool does) {
  xy_json_set(j->pool, counts, key,
              json_integer(json_integer_value(json_object_get(counts, key)) + does));
}

static void try_formula(judge *j, const xy_learned_formula *formula, const xy_earlier *leaf,
                        xy_text value, json_t *counts) {
  xy_atom wanted;
  if (!xy_forest_formula_value(j->forest, j->formulas, formula, leaf, &wanted))
    return;
  count(j, counts, "of", true);
  count(j, counts, "held", xy_meets_formula(formula, value, wanted));
}

static void try_relation(judge *j, const xy_relation *relation, const xy_viewpoint *view,
                         xy_text value, json_t *counts) {
  xy_yes_or_no reply = xy_holds(view, relation, value, &j->room);
  count(j, counts, "of", reply != XY_CANNOT_TELL);
  count(j, counts, "held", reply == XY_YES);
  if (relation->kind != XY_STEPS || reply != XY_YES)
    return;
  j->step.length = 0;
  xy_put_residue(&j->step, view, relation, 0, value, &j->room);
  const char *step = xy_buffer_string(&j->step);
  count(j, counts, "rising", *step != '-');
  count(j, counts, "falling", *step == '-' || !step[strspn(step, "0.")]);
  json_t *steps = json_object_get(counts, "steps");
  if (json_object_size(steps) < MOST_STEPS || json_object_get(steps, step))
    count(j, steps, step, true);
}

static json_t *counts_for(judge *j, json_t *all, const char *id) {
  json_t *counts = json_object_get(all, id);
  return counts
             ? counts
             : xy_json_set(j->pool, all, id, json_pack("{si si s{}}", "held", 0, "of", 0, "steps"));
}

static void try_column(judge *j, uint32_t column, xy_column_use use, json_t *all) {
  const xy_column_history *own = xy_forest_column(j->forest, column);
  uint32_t tried = XY_MIN(own->values.count, MOST_TRIED);
  for (uint32_t i = 0; i < tried; i++) {
    uint32_t index = (uint32_t)((uint64_t)i * own->values.count / tried);
    xy_viewpoint view = xy_forest_view(j->forest, &own->values.at[index]);
    xy_text value = xy_earlier_text(own, index);
    if (!xy_has_its_past(j->forest, column, index))
      continue;
    if (use.formula)
      try_formula(j, use.formula, &own->values.at[index], value,
                  counts_for(j, all, use.formula->id));
    for (uint32_t k = 0; use.rule && k < use.rule->relations.count; k++) {
      const xy_relation *relation = &use.rule->relations.at[k];
      try_relation(j, relation, &view, value,
                   counts_for(j, all, xy_json_string(relation->json, "id", "")));
    }
  }
}

json_t *xy_upholding(xy_pool *pool, const xy_relations *relations, const xy_forest *forest) {
  judge j = {
      pool, forest, xy_forest_formulas(pool, forest->dom->names), {.pool = pool}, {.pool = pool}};
  json_t *all = xy_json_own(pool, json_object());
  XY_EACH (set, relations->sets)
    for (uint32_t column = 0; column < set->uses.count; column++)
      try_column(&j, column, set->uses.at[column], all);
  return all;
}
