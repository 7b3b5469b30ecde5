/* Sorts a column's cases into the classes that its tree is to tell apart. */
#include "relation/mine/state.h"

typedef struct {
  uint32_t uses, is_number, class;
} class_key;

static bool copies(const xy_study *study, const xy_case *own) {
  return own->uses & xy_relations_among(&study->rule, XY_EQUALS, XY_REFERS);
}

/* The value of such a case is known from its source, so there is nothing in it to predict. */
static bool copies_other_column(const xy_study *study, const xy_case *own) {
  return copies(study, own) &&
         study->rule.relations.at[__builtin_ctz(own->uses)].from.neighbour.column !=
             study->rule.column;
}

/* Texts of one class have one style, and are about as long. */
static class_key key_of(const xy_study *study, const xy_case *own, xy_grain grain) {
  if (grain == XY_BY_WAY || copies_other_column(study, own))
    return (class_key){.uses = own->uses};
  uint32_t band = (uint32_t)((grain == XY_FINE ? 2 : 1) * log2(xy_characters_in(own->value) + 1));
  return grain == XY_BY_STYLE
             ? (class_key){.class = xy_style_of(own->value)}
             : (class_key){own->uses, .class = xy_style_of(own->value) << 6 | band};
}

/* Numbers go by their rank among those of their way: values, steps, ratios, and in the fine grain
 * how far back a value recurs. */
static void rank_numbers(xy_study *study, class_key *keys, xy_grain grain) {
  xy_ranking sizes = {0};
  xy_bag totals = xy_bag_in(study->pool);
  for (uint32_t i = 0; i < study->cases.count; i++) {
    const xy_case *own = &study->cases.at[i];
    xy_quantity number;
    keys[i].is_number = (copies(study, own) ? grain == XY_FINE : study->is_quantity || own->uses) &&
                        xy_quantity_of(own->residue, study->miner->forest->is_day_first, &number) &&
                        xy_stands_alone(&number);
    if (!keys[i].is_number)
      continue;
    XY_PUSH(study->pool, sizes, (xy_ranked){number.size, i});
    xy_bag_add(&totals, XY_KEY(keys[i].uses), 1);
  }
  xy_sort_ranking(sizes);
  xy_ranked *lasts =
      XY_NEW(study->pool, xy_ranked, xy_bag_size(&totals)); /* a size, and its class */
  uint64_t *ranks = XY_NEW(study->pool, uint64_t, xy_bag_size(&totals)),
           bins = grain == XY_FINE ? 16 : 4;
  XY_EACH (own, sizes) {
    uint32_t way = xy_table_find(&totals.keys, XY_KEY(keys[own->number].uses));
    if (ranks[way] == 0 || lasts[way].key != own->key)
      lasts[way] = (xy_ranked){own->key, (uint32_t)(bins * ranks[way] / totals.counts.at[way])};
    ranks[way]++;
    keys[own->number].class = lasts[way].number;
  }
}

/* In the fine grain a frequent residue, or a category that recurs, is a class by itself. */
static void single_out(xy_study *study, unsigned char *classes, uint32_t next_code) {
  xy_bag exact = xy_bag_in(study->pool);
  xy_indices numbers = {0};
  XY_EACH (own, study->cases) {
    bool is_category = study->has_few && copies(study, own) && !copies_other_column(study, own);
    uint64_t key[] = {own->uses, xy_hash(is_category ? own->value : own->residue)};
    XY_PUSH(study->pool, numbers, xy_bag_add(&exact, XY_KEY(key), 1));
  }
  uint64_t least = 2 + (study->is_quantity ? study->cases.count / 200 : 0);
  const unsigned char *codes = xy_code_frequent(study->pool, &exact, least, &next_code);
  for (uint32_t i = 0; i < numbers.count; i++)
    classes[i] = codes[numbers.at[i]] ? codes[numbers.at[i]] : classes[i];
}

unsigned char *xy_classes_for(xy_study *study, xy_grain grain) {
  uint32_t count = study->cases.count, code = 1;
  class_key *keys = XY_NEW(study->pool, class_key, count);
  for (uint32_t i = 0; i < count; i++)
    keys[i] = key_of(study, &study->cases.at[i], grain);
  if (grain >= XY_COARSE)
    rank_numbers(study, keys, grain);
  xy_bag all = xy_bag_in(study->pool);
  uint32_t *numbers = XY_NEW(study->pool, uint32_t, count);
  for (uint32_t i = 0; i < count; i++)
    numbers[i] = xy_bag_add(&all, XY_KEY(keys[i]), 1);
  const unsigned char *codes = xy_code_frequent(study->pool, &all, 1 + count / 2000, &code);
  unsigned char *classes = XY_NEW(study->pool, unsigned char, count);
  for (uint32_t i = 0; i < count; i++)
    classes[i] = codes[numbers[i]];
  if (grain == XY_FINE)
    single_out(study, classes, code);
  return classes;
}
