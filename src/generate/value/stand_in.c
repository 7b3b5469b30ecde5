#include "generate/value/stand_in.h"

static const char tag[] = "stand-in ";

bool xy_has_scripted_stand_ins(const xy_model *model, xy_summary_key key) {
  const xy_summary *summary = model->redacted ? xy_model_find_summary(model, key) : NULL;
  for (uint32_t i = 0; summary && i < xy_bag_size(&summary->sample.traits); i++)
    if (xy_starts_with(xy_bag_key(&summary->sample.traits, i).at, tag))
      return true;
  return false;
}

static xy_dist *scripted_stand_ins(const xy_withheld_leaf *leaf) {
  const xy_bag *traits = &xy_model_find_summary(leaf->model, leaf->key)->sample.traits;
  xy_entries entries = {.bytes = {.pool = leaf->pool}};
  for (uint32_t i = 0; i < xy_bag_size(traits); i++)
    if (xy_starts_with(xy_bag_key(traits, i).at, tag))
      xy_entries_add(&entries, xy_text_after(xy_bag_key(traits, i), sizeof tag - 1),
                     (double)traits->counts.at[i], XY_RAW);
  return xy_dist_table(&entries);
}

/* A form with no details is that of a code, or of redacted numbers. */
static bool lacks_details(const xy_bag *traits) {
  bool has_details = false;
  for (uint32_t i = 0; i < xy_bag_size(traits); i++) {
    const char *trait = xy_bag_key(traits, i).at;
    bool is_form = xy_starts_with(trait, "form ");
    if (!is_form && strstr(trait, " ~"))
      return true;
    has_details |= !is_form;
  }
  return xy_bag_size(traits) > 0 && !has_details;
}

xy_dist *xy_dist_stand_in(const xy_withheld_leaf *leaf, const xy_bag *traits, xy_dist *imitation) {
  if (xy_has_scripted_stand_ins(leaf->model, leaf->key))
    return scripted_stand_ins(leaf);
  if (!imitation || !leaf->guesser || !lacks_details(traits))
    return imitation;
  return xy_dist_guessed(leaf->pool, leaf->guesser, leaf->model->schema, leaf->key, leaf->domain,
                         XY_RAW, imitation, true);
}
