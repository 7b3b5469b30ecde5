/* Plants the sample as a forest, and keeps track of whose each value is: see
 * model/values/holders.h. */
#include "model/values/form.h"
#include "relation/mine/state.h"

typedef struct {
  xy_miner *miner;
  uint32_t name;     /* of the elements that are subjects, or XY_NONE */
  uint32_t first;    /* the first subject of the document in hand, */
  uint32_t next;     /* and the next */
  xy_indices owners; /* by level: the subject that it is in; 0 for none, XY_NONE for nobody known */
} planter;

/* What lies outside any subject belongs to its document's first. The start of a subject that is
 * open after a gap may be in the sample too, so its rest counts for nobody. */
static void add_excerpt(planter *p, const xy_excerpt *excerpt) {
  xy_miner *miner = p->miner;
  xy_forest_add(miner->forest, excerpt);
  for (uint32_t i = p->owners.count; i < miner->forest->levels.count; i++) {
    const xy_level *level = &miner->forest->levels.at[i];
    uint32_t owner = level->parent < i ? p->owners.at[level->parent] : 0; /* a root has XY_NONE */
    if (owner == 0 && level->name == p->name)
      owner = level->node == XY_NONE ? XY_NONE : p->next++;
    XY_PUSH(miner->pool, p->owners, owner);
    XY_PUSH(miner->pool, miner->subjects, owner == XY_NONE ? 0 : owner == 0 ? p->first : owner);
  }
}

static void note_redacted(xy_miner *miner) {
  xy_columns *columns = miner->forest->columns;
  miner->is_redacted = XY_NEW(miner->pool, bool, miner->forest->history.columns.count);
  for (uint32_t column = 0; column < miner->forest->history.columns.count; column++) {
    miner->text.length = 0;
    xy_put_column(&miner->text, columns, column);
    if (xy_table_find(miner->mining->redacted, xy_buffer_text(&miner->text)) == XY_NONE)
      continue;
    miner->is_redacted[column] = true;
    const xy_column_history *own = xy_forest_column(miner->forest, column);
    for (uint32_t i = 0; i < own->values.count; i++)
      xy_secrets_add(miner->mining->secrets, xy_earlier_text(own, i));
  }
}

/* Equal documents come as often as the corpus has them, or in that proportion. */
void xy_plant(xy_miner *miner, const xy_excerpts *sample) {
  xy_forest *forest = miner->forest;
  const char *subject = miner->mining->subject;
  planter p = {miner, subject ? xy_word_of(forest->columns, xy_text_of(subject)) : XY_NONE,
               .next = 1};
  double weight = 0;
  XY_EACH (own, sample->all)
    weight += (double)own->weight * (double)own->copies;
  double share = fmin(XY_MAX_EXCERPT_WEIGHT / fmax(weight, 1), 1);
  for (uint32_t first = 0, end = 0; first < sample->all.count; first = end) {
    const xy_excerpt *all = sample->all.at;
    while (end < sample->all.count && all[end].document == all[first].document)
      end++;
    for (uint64_t copy = XY_MAX((uint64_t)(share * (double)all[first].copies), 1); copy > 0;
         copy--) {
      p.first = p.next = XY_MAX(p.next, p.first + 1);
      for (uint32_t i = first; i < end; i++)
        add_excerpt(&p, &all[i]);
    }
  }
  xy_release(p.owners.at);
  xy_forest_end(forest);
  XY_EACH (node, forest->dom->nodes)
    forest->is_day_first |= xy_has_day_first(node->value);
  if (miner->mining->secrecy.secrets)
    note_redacted(miner);
}

xy_secrecy xy_secrecy_of(const xy_miner *miner, uint32_t column) {
  xy_secrecy secrecy = miner->mining->secrecy;
  secrecy.is_redacted = miner->is_redacted &&
                        !xy_column_at(miner->forest->columns, column).is_presence &&
                        miner->is_redacted[column];
  return secrecy;
}

bool xy_may_name(const xy_miner *miner, uint32_t column, xy_text value) {
  const xy_column_history *own = xy_forest_column(miner->forest, column);
  xy_secrecy secrecy = xy_secrecy_of(miner, column);
  uint64_t count = 0, subjects = 0;
  for (uint32_t i = 0, last = 0; i < own->values.count; i++) {
    if (!xy_text_equal(xy_earlier_text(own, i), value))
      continue;
    uint32_t subject = miner->subjects.at[own->values.at[i].level];
    subjects += subject > last;
    last = XY_MAX(last, subject);
    if (++count >= secrecy.support && (secrecy.subjects <= 1 || subjects >= secrecy.subjects))
      return !xy_is_secret(&secrecy, value);
  }
  return false;
}
