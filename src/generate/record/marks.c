#include "generate/record/marks.h"

#include "generate/skeleton/annotate.h"

/* The new leaves come first, since breadth first an old one may stand before the one it repeats. */
static bool count_broken_marks(xy_pass *self, xy_record *record, xy_error *error) {
  (void)self, (void)error;
  xy_table seen = xy_table_in(record->scratch);
  uint64_t broken = 0;
  for (unsigned is_later = 0; is_later < 2; is_later++) {
    for (uint32_t number = 0; number < record->leaves.count; number++) {
      const xy_record_leaf *leaf = &record->leaves.at[number];
      if ((leaf->mark == XY_OLD_VALUE) != is_later)
        continue;
      const xy_source *source = &record->chain->sources.at[leaf->source];
      uint32_t key[] = {
          xy_group_of(record->chain->constraints, source->class, xy_summary_leaf(source->summary)),
          leaf->text};
      bool is_new;
      xy_table_add(&seen, XY_KEY(key), &is_new);
      uint32_t tie = xy_skeleton_wish(record->skeleton, number).like;
      broken += leaf->mark == (is_new ? XY_OLD_VALUE : XY_NEW_VALUE) ||
                (tie != XY_NONE && record->leaves.at[tie].text != leaf->text);
    }
  }
  xy_skeleton_add_overrides(record->skeleton, broken);
  return true;
}

xy_pass *xy_count_broken_marks_pass(xy_record *record) {
  return xy_copy(record->pool, &(xy_pass){.run = count_broken_marks}, 1, sizeof(xy_pass));
}
