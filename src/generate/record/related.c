#include "generate/record/related.h"

#include "generate/record/functions.h"
#include "generate/related/draw.h"

typedef struct {
  xy_pass pass;
  xy_record *record;
  xy_relater *relater;
  uint64_t seed;
  uint32_t next_leaf;
} related_pass;

static uint32_t number_of(xy_record *record, xy_text value) {
  return xy_table_add(&record->texts, value, NULL);
}

/* A leaf keeps its value from the round before if it can, so that mending comes to an end. */
static bool fill(related_pass *p, uint32_t number, const xy_column_rule *rule) {
  xy_record *record = p->record;
  xy_record_leaf *leaf = &record->leaves.at[number];
  const xy_held_source *source = xy_record_source(record, number);
  if (leaf->text != XY_NONE || !source->first || source->first != source->checked ||
      !xy_may_relate(&source->values))
    return true;
  if (!xy_record_former(record, number, &leaf->text))
    return false;
  xy_related_leaf own = {xy_relater_view(p->relater),
                         rule,
                         &source->values,
                         source->first,
                         xy_random(&record->draw.rng),
                         record->draw.error};
  xy_text key;
  leaf->names_nearby_key =
      rule && source->is_reference && xy_draw_nearby_key(p->relater, &own, &key);
  if (leaf->names_nearby_key)
    leaf->text = leaf->was_frozen ? leaf->text : number_of(record, key);
  if (leaf->text != XY_NONE || !rule)
    return leaf->text != XY_NONE || xy_record_draw(record, number, source->first, &leaf->text);
  xy_text value = xy_draw_related(p->relater, &own);
  leaf->text = value.at ? number_of(record, value) : XY_NONE;
  return value.at != NULL;
}

static bool take_leaf(related_pass *p, uint32_t edge, const xy_transition *transition) {
  xy_relater *r = p->relater;
  bool is_attribute = transition->kind == XY_ATTRIBUTE;
  uint32_t name = is_attribute ? xy_related_word(r->related, transition->label) : XY_EMPTY_WORD;
  uint32_t column = xy_relater_column(r, name, is_attribute), text = XY_NONE;
  if (xy_record_source_at(p->record, edge)) {
    uint32_t number = p->next_leaf++;
    if (column != XY_NONE && !fill(p, number, xy_use_of(r->set, column).rule))
      return false;
    text = p->record->leaves.at[number].text;
  }
  xy_relater_note(r, column, (xy_earlier){.is_unknown = text == XY_NONE},
                  text == XY_NONE ? XY_TEXT("") : xy_record_text(p->record, text));
  return true;
}

static bool take_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error; /* the record's draw has it */
  related_pass *p = self;
  for (uint32_t i = 0; i < count; i++) {
    const xy_transition *transition = p->record->chain->origins.at[edges[i]].transition;
    if (transition->kind == XY_ELEMENT)
      xy_relater_open(p->relater, xy_related_word(p->relater->related, transition->label));
    else if (transition->kind == XY_END)
      xy_relater_close(p->relater);
    else if (xy_is_leaf(transition) && !take_leaf(p, edges[i], transition))
      return false;
  }
  return true;
}

static bool run(xy_pass *self, xy_record *record, xy_error *error) {
  related_pass *p = (related_pass *)self;
  xy_relater_start(p->relater, p->seed);
  p->next_leaf = 0;
  return xy_skeleton_visit(record->skeleton, take_steps, p, error);
}

xy_pass *xy_related_values_pass(xy_record *record, xy_related *related) {
  xy_dom *no_tree = xy_dom_new(record->pool, related->relations->columns.names);
  related_pass pass = {{.run = run}, record, .relater = xy_relater_new(related, no_tree)};
  return xy_copy(record->pool, &pass, 1, sizeof pass);
}

void xy_related_values_seed(xy_pass *pass, uint64_t seed) {
  ((related_pass *)pass)->seed = seed;
}
