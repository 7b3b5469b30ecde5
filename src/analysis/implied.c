#include "analysis/implied.h"

#include "generate/related/draw.h"
#include "generate/value/decimals.h"
#include "relation/forest.h"

/* A merged model answers as its largest corpus would. */
static const xy_rule_set *main_set(const xy_related *related) {
  const xy_rule_set *largest = related->relations->sets.at;
  XY_EACH (set, related->relations->sets)
    largest = set->documents > largest->documents ? set : largest;
  return largest;
}

bool xy_has_implied_values(xy_generator *generator, uint32_t source, const char *parent,
                           xy_pool *scratch, uint32_t *levels) {
  *levels = 0;
  xy_related *related = generator->trees.related;
  if (!related)
    return false;
  xy_summary_key key = generator->chain->sources.at[source].summary;
  const xy_type *type = &related->schema->types.at[key.type];
  uint32_t attribute = xy_leaf_label(type, key.leaf);
  xy_column column = {xy_word_of(&related->relations->columns, xy_text_of(parent)),
                      xy_related_word(related, type->label),
                      attribute == XY_NONE ? XY_EMPTY_WORD : xy_related_word(related, attribute),
                      .is_attribute = attribute != XY_NONE};
  xy_column_use use =
      xy_use_of(main_set(related), xy_columns_find(&related->relations->columns, column));
  if (use.formula)
    *levels = xy_formula_levels(xy_forest_formulas(scratch, related->relations->columns.names),
                                use.formula, column.is_attribute);
  return use.rule || use.formula;
}

static bool add_computed(const xy_forest *forest, const xy_learned_formula *formula,
                         const xy_earlier *leaf, const xy_leaf_values *own, xy_bag *values) {
  xy_atom value;
  if (!xy_forest_formula_value(forest, xy_forest_formulas(forest->pool, forest->dom->names),
                               formula, leaf, &value) ||
      !xy_atom_cast(&value, XY_A_DECIMAL))
    return false;
  xy_decimals decimals = xy_decimals_of(own->all->chain->model, own->summary, own->datatype);
  xy_buffer text = {.pool = forest->pool};
  xy_put_exact(&text, xy_exact_round(xy_exact_of(value), decimals.most, XY_HALF_AWAY),
               decimals.least);
  if (!xy_domain_contains(own->domain, xy_buffer_text(&text), NULL))
    return false;
  xy_bag_add(values, xy_buffer_text(&text), XY_IMPLYING_DRAWS);
  return true;
}

static void add_drawn(xy_related *related, xy_related_leaf leaf, xy_bag *values) {
  xy_relater relater = {related, .room.pool = values->keys.keys.pool};
  relater.residue = relater.value = relater.best = relater.room;
  for (unsigned i = 0; i < XY_IMPLYING_DRAWS; i++) {
    leaf.seed = xy_mix(i, 6);
    xy_bag_add(values, xy_draw_related(&relater, &leaf), 1);
  }
  XY_EACH (count, values->counts)
    *count = *count > 1 ? *count : 0;
  xy_bag_drop_zeros(values);
}

bool xy_implied_values(xy_generator *generator, uint32_t source, xy_text events, uint32_t number,
                       xy_bag *values, xy_error *error) {
  xy_related *related = generator->trees.related;
  xy_leaf_values own;
  if (!xy_leaf_values_open(&own, &generator->values, source, XY_RAW, error))
    return false;
  if (!related || !xy_may_relate(&own))
    return true;
  xy_forest *forest = xy_forest_new(values->keys.keys.pool, &related->relations->columns);
  forest->is_day_first = main_set(related)->is_day_first;
  xy_forest_add(forest, &(xy_excerpt){.events = events});
  /* The draft's open elements end here, so that formulas can read them. */
  for (uint64_t next = 1; forest->dom->open != 0; next++) {
    forest->dom->nodes.at[forest->dom->open].is_unfinished = true;
    xy_forest_add(forest, &(xy_excerpt){.number = next, .events = {(char[]){XY_CLOSE_EVENT}, 1}});
  }
  xy_forest_end(forest);
  for (uint32_t node = 1; node < forest->dom->nodes.count; node++) {
    if (forest->dom->nodes.at[node].kind == XY_ELEMENT_NODE || number-- > 0)
      continue;
    uint32_t column = forest->dom->nodes.at[node].tag;
    const xy_column_history *all = xy_forest_column(forest, column);
    const xy_earlier *leaf = &all->values.at[xy_count_before(all, all->values.count, node)];
    xy_column_use use = xy_use_of(main_set(related), column);
    if (!(use.formula && add_computed(forest, use.formula, leaf, &own, values)) && use.rule)
      add_drawn(related,
                (xy_related_leaf){xy_forest_view(forest, leaf), use.rule, &own, .plain = own.dist},
                values);
    break;
  }
  return true;
}
