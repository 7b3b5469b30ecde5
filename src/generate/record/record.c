#include "generate/record/record.h"

#include <stdlib.h>

#include "generate/skeleton/annotate.h"

xy_record *xy_record_new(xy_pool *pool, xy_chain *chain) {
  xy_record *record = XY_NEW(pool, xy_record, 1);
  *record = (xy_record){pool, .chain = chain, .texts = xy_table_in(pool),
                        .draw = {.out = XY_NEW(pool, xy_buffer, 1)}};
  record->draw.out->pool = pool;
  return record;
}

void xy_record_start(xy_record *record, xy_skeleton *skeleton, uint64_t seed) {
  record->skeleton = skeleton;
  record->seed = seed;
  record->leaves.count = record->lineage.count = 0;
  record->is_loaded = record->is_revising = false;
  xy_table_clear(&record->texts);
}

typedef struct {
  xy_record *record;
  xy_record_leaf *old; /* the leaves before a splice */
  uint32_t old_count, step;
} loader;

static int compare_step(const void *step, const void *leaf) {
  return xy_compare_indices(step, &((const xy_record_leaf *)leaf)->step);
}

static bool load_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  loader *l = self;
  xy_record *record = l->record;
  for (uint32_t i = 0; i < count; i++, l->step++) {
    if (!xy_record_source_at(record, edges[i]))
      continue;
    uint32_t source = record->chain->edges.at[edges[i]].bin - XY_FIRST_SOURCE_BIN;
    const xy_record_leaf *old = l->old_count == 0
                                    ? NULL
                                    : bsearch(&record->lineage.at[l->step], l->old, l->old_count,
                                              sizeof *old, compare_step);
    xy_record_leaf leaf =
        old && old->source == source ? *old : (xy_record_leaf){.source = source, .text = XY_NONE};
    leaf.step = l->step;
    /* Where there are marks, the record holds every leaf. */
    leaf.mark = (unsigned char)xy_skeleton_wish(record->skeleton, record->leaves.count).mark;
    XY_PUSH(record->pool, record->leaves, leaf);
  }
  return true;
}

static bool load(xy_record *record, xy_error *error) {
  loader l = {record, .old_count = record->leaves.count};
  l.old = xy_copy(record->scratch, record->leaves.at, l.old_count, sizeof *l.old);
  record->leaves.count = 0;
  record->is_loaded = xy_skeleton_visit(record->skeleton, load_steps, &l, error);
  xy_release(l.old);
  return record->is_loaded;
}

bool xy_record_start_round(xy_record *record, xy_error *error) {
  xy_pool_free(record->scratch);
  record->scratch = NULL;
  record->scratch = xy_pool_new(record->pool);
  record->draw = (xy_draw){{record->seed}, record->draw.out, .error = error};
  record->needs_round = false;
  XY_EACH (source, record->sources)
    if (*source)
      (*source)->candidates = (xy_candidates){.values = &(*source)->values};
  if (!record->is_loaded && !load(record, error))
    return false;
  XY_EACH (leaf, record->leaves) {
    leaf->former = leaf->text;
    leaf->text = XY_NONE;
    leaf->was_frozen |= leaf->is_frozen;
    leaf->is_frozen = false;
  }
  return true;
}

bool xy_record_splice(xy_record *record, xy_changes *changes, xy_error *error) {
  record->seed = xy_mix(record->seed, 1);
  record->needs_round = true;
  record->is_loaded = record->is_revising = false;
  return xy_skeleton_splice(record->skeleton, changes, record->seed, &record->lineage, error);
}

bool xy_record_draw(xy_record *record, uint32_t leaf, xy_dist *dist, uint32_t *text) {
  record->in_hand = leaf;
  xy_record_buffer(record);
  if (!dist->draw(dist, &record->draw))
    return false;
  *text = xy_record_number(record);
  return true;
}

bool xy_record_offer(xy_record *record, uint32_t leaf, uint64_t attempt, uint32_t *text) {
  record->in_hand = leaf;
  xy_record_buffer(record);
  if (!xy_candidates_offer(&xy_record_source(record, leaf)->candidates, record->scratch, attempt,
                           &record->draw))
    return false;
  *text = xy_record_number(record);
  return true;
}

/* References jump about in the table, so those to come are fetched ahead: first the entry, and then
 * the bytes that it points to. */
xy_text xy_record_read(const xy_record *record, uint32_t leaf) {
  enum { NEAR = 8, FAR = 16 };
  const xy_record_leaf *leaves = record->leaves.at + leaf;
  if (record->leaves.count - leaf > FAR) {
    __builtin_prefetch(&record->texts.entries.at[leaves[FAR].text]);
    __builtin_prefetch(xy_record_text(record, leaves[NEAR].text).at);
  }
  return xy_record_text(record, leaves->text);
}
