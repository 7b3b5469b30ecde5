/* Decides which elements are held. One is if it is edited, or if a formula within it reads as far
 * up as it; or while it is small, if the model's relations need it whole. An element is on the way
 * if it can have such a one within it, and otherwise plain. */
#include "generate/tree/state.h"
#include "relation/recorder.h"

enum { NO_WORK = -2, WORK_BELOW = -1, WHOLE = INT32_MAX };

/* How many levels above an element the work in it reads, going by its own leaves and edits. */
static int own_rise(const xy_holder *h, const xy_path_place *place, xy_indices *anchors) {
  const xy_chain *chain = h->tree.chain;
  const xy_type *type = &chain->schema->types.at[place->type];
  int rise = NO_WORK;
  for (uint32_t leaf = 0; leaf < xy_leaf_count(type); leaf++) {
    uint32_t label = xy_leaf_label(type, leaf);
    uint32_t formula = xy_paths_best(chain->rules, place->state, label, chain->uses.formulas);
    if (formula == XY_NONE)
      continue;
    xy_xpath_reach reach = xy_formula_reach(h, formula);
    rise = XY_MAX(
        rise, reach.levels == XY_NONE ? WHOLE : XY_MAX((int)reach.levels - (label != XY_NONE), 0));
    XY_EACH (anchor, reach.anchors)
      if (!xy_indices_contain(anchors, *anchor))
        XY_PUSH(h->pool, *anchors, *anchor);
  }
  return xy_paths_best(chain->rules, place->state, XY_NONE, h->edit_paths) == XY_NONE
             ? rise
             : XY_MAX(rise, 0);
}

/* By the name of an element: do relations have to do with its leaves, or need it whole? */
static unsigned char *roles_by_name(const xy_holder *h, xy_pool *pool, uint32_t *count) {
  const xy_relations *relations = h->options->related ? h->options->related->relations : NULL;
  *count = xy_table_count(&h->scope.names->words);
  unsigned char *roles = XY_NEW(pool, unsigned char, *count);
  if (!relations)
    return roles;
  for (uint32_t i = 0; i < xy_table_count(&relations->columns.keys); i++)
    roles[xy_column_at(&relations->columns, i).element] = XY_ON_THE_WAY;
  XY_EACH (name, relations->held)
    roles[*name] = XY_HELD_IF_SMALL;
  return roles;
}

static uint32_t word_at(const xy_holder *h, const xy_path_place *place) {
  const xy_schema *schema = h->tree.chain->schema;
  return xy_table_find(&h->scope.names->words,
                       xy_text_of(xy_column_word(schema, schema->types.at[place->type].label)));
}

static void raise_parents(const xy_path_places *places, int *rises) {
  for (bool has_risen = true; has_risen;) {
    has_risen = false;
    for (uint32_t number = places->count; number-- > 0;) {
      XY_EACH (child, places->at[number].children) {
        int below = rises[*child], rise = below == WHOLE || below < 0 ? below : below - 1;
        has_risen |= rise > rises[number];
        rises[number] = XY_MAX(rises[number], rise);
      }
    }
  }
}

void xy_assign_roles(xy_holder *h) {
  xy_chain *chain = h->tree.chain;
  xy_pool *scratch = xy_pool_new(h->pool);
  xy_path_places places = xy_chain_places(chain, scratch);
  xy_indices anchors = {0};
  int *rises = XY_NEW(scratch, int, places.count);
  uint32_t word_count;
  const unsigned char *by_name = roles_by_name(h, scratch, &word_count);
  for (uint32_t i = 0; i < places.count; i++) {
    uint32_t word = word_at(h, &places.at[i]);
    XY_PUSH(h->pool, h->roles, word < word_count ? by_name[word] : XY_PLAIN);
    rises[i] = own_rise(h, &places.at[i], &anchors);
    rises[i] = h->roles.at[i] == XY_PLAIN ? rises[i] : XY_MAX(rises[i], WORK_BELOW);
  }
  raise_parents(&places, rises);
  h->places = xy_table_in(h->pool);
  for (uint32_t i = 0; i < places.count; i++) {
    uint32_t key[] = {places.at[i].type, places.at[i].state};
    xy_table_add(&h->places, XY_KEY(key), NULL);
    if (rises[i] > WORK_BELOW ||
        (rises[i] == WORK_BELOW && xy_indices_contain(&anchors, word_at(h, &places.at[i]))))
      h->roles.at[i] = XY_HELD;
    else if (rises[i] == WORK_BELOW)
      h->roles.at[i] = XY_MAX(h->roles.at[i], XY_ON_THE_WAY);
  }
  xy_pool_free(scratch);
}
