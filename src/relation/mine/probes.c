/* Turns what a tree could ask into small numbers for each case. */
#include <stdlib.h>

#include "relation/mine/state.h"

enum {
  MOST_BOUNDS = 31,
  STYLED_SUSPECTS = 4,
  FEW_VALUES = 8,
  MOST_SHAPES = 32,
  FEWEST_CASES = 3,
  MANY_DOCUMENTS = 8,
  MANY_VALUES = 64
};

typedef struct {
  xy_study *study;
  xy_probes all;
  xy_table seen;     /* a hash of each probe's codes */
  uint32_t *numbers; /* for each case, its answer's in `answers`, or XY_NONE */
  uint32_t *sources;
  xy_held_bag answers; /* held by the subjects of the leaves that gave them */
  xy_secrecy secrecy;  /* of those leaves */
} prober;

static int by_key(const void *left, const void *right) {
  const xy_ranked *a = left, *b = right;
  return a->key != b->key ? (a->key > b->key ? 1 : -1) : xy_compare_indices(&a->number, &b->number);
}

void xy_sort_ranking(xy_ranking ranking) {
  if (ranking.count > 1)
    qsort(ranking.at, ranking.count, sizeof *ranking.at, by_key);
}

unsigned char *xy_code_frequent(xy_pool *pool, const xy_bag *bag, uint64_t least,
                                uint32_t *next_code) {
  xy_ranking frequent = {0};
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    if (bag->counts.at[i] >= least)
      XY_PUSH(pool, frequent, (xy_ranked){-(double)bag->counts.at[i], i});
  xy_sort_ranking(frequent);
  unsigned char *codes = XY_NEW(pool, unsigned char, xy_bag_size(bag));
  for (uint32_t i = 0; i < frequent.count && *next_code < XY_CODES; i++)
    codes[frequent.at[i].number] = (unsigned char)(*next_code)++;
  xy_release(frequent.at);
  return codes;
}

/* `by_answer` has a code for each answer, or 0 for `otherwise`. A probe that tells nothing, or just
 * what an earlier one does, is left out. */
static void add_probe(prober *p, xy_probe probe, const unsigned char *by_answer,
                      unsigned otherwise) {
  uint32_t count = p->study->cases.count;
  probe.codes = XY_NEW(p->study->pool, unsigned char, count);
  bool varies = false, is_new;
  for (uint32_t i = 0; i < count; i++) {
    if (p->numbers[i] != XY_NONE)
      probe.codes[i] =
          by_answer[p->numbers[i]] ? by_answer[p->numbers[i]] : (unsigned char)otherwise;
    varies |= probe.codes[i] != probe.codes[0];
  }
  uint64_t hash = xy_hash((xy_text){(const char *)probe.codes, count}) + (probe.bounds != NULL);
  xy_table_add(&p->seen, XY_KEY(hash), &is_new);
  if (!varies || !is_new) {
    xy_release(probe.codes);
    return;
  }
  probe.sources = xy_copy(p->study->pool, p->sources, count, sizeof *p->sources);
  XY_PUSH(p->study->pool, p->all, probe);
}

/* Among many values, one that a single document has would only pick that document out. So this
 * gives the answers with a count of 0 for those, and for any that must be withheld. */
static xy_bag shared_answers(const prober *p) {
  const xy_study *study = p->study;
  xy_bag shared = p->answers.bag;
  shared.counts.at = xy_copy(study->pool, shared.counts.at, shared.counts.count, sizeof(uint64_t));
  for (uint32_t i = 0; i < xy_bag_size(&shared); i++)
    shared.counts.at[i] = xy_may_keep(&p->secrecy, &p->answers, i) ? shared.counts.at[i] : 0;
  if (study->documents < MANY_DOCUMENTS || xy_bag_size(&shared) <= MANY_VALUES)
    return shared;
  uint32_t *firsts = XY_NEW(study->pool, uint32_t, xy_bag_size(&shared)); /* XY_NONE if several */
  for (uint32_t i = 0; i < study->cases.count; i++) {
    uint32_t *first = p->numbers[i] == XY_NONE ? NULL : &firsts[p->numbers[i]];
    if (first && *first != study->cases.at[i].document)
      *first = *first ? XY_NONE : study->cases.at[i].document;
  }
  for (uint32_t i = 0; i < xy_bag_size(&shared); i++)
    shared.counts.at[i] = firsts[i] == XY_NONE ? shared.counts.at[i] : 0;
  xy_release(firsts);
  return shared;
}

static void add_categories(prober *p, xy_probe probe) {
  xy_study *study = p->study;
  probe.code_count = XY_OTHER_CODE + 1;
  bool has_values = probe.feature.kind == XY_ITS_VALUE || probe.feature.kind == XY_ITS_NAME;
  uint64_t least = has_values ? FEWEST_CASES : XY_INFINITE;
  xy_bag shared = shared_answers(p);
  unsigned char *codes = xy_code_frequent(study->pool, &shared, least, &probe.code_count);
  xy_release(shared.counts.at);
  probe.texts = XY_NEW(study->pool, xy_text, probe.code_count);
  for (uint32_t i = 0; i < xy_bag_size(&p->answers.bag); i++)
    if (codes[i])
      probe.texts[codes[i]] = xy_arena_copy(&study->texts, xy_bag_key(&p->answers.bag, i));
  add_probe(p, probe, codes, XY_OTHER_CODE);
  xy_release(codes);
}

/* The roundest number strictly between two. */
static double between(double low, double high) {
  double unit = pow(10, ceil(log10(high - low)));
  for (unsigned i = 0; i < 2; i++) {
    double bound = round((low + high) / 2 / unit) * unit;
    if (bound > low && bound < high)
      return bound;
    unit /= 10;
  }
  return (low + high) / 2;
}

static void add_bounds(prober *p, xy_probe probe) {
  xy_study *study = p->study;
  xy_ranking sizes = {0};
  uint64_t total = 0, so_far = 0, start = 0;
  for (uint32_t i = 0; i < xy_bag_size(&p->answers.bag); i++) {
    xy_quantity own;
    if (!xy_quantity_of(xy_bag_key(&p->answers.bag, i), study->miner->forest->is_day_first, &own) ||
        !xy_stands_alone(&own) || xy_is_secret(&p->secrecy, xy_bag_key(&p->answers.bag, i)))
      continue;
    XY_PUSH(study->pool, sizes, (xy_ranked){own.size, i});
    total += p->answers.bag.counts.at[i];
    probe.is_of_times |= own.layout != NULL;
  }
  if (sizes.count < 3)
    return;
  xy_sort_ranking(sizes);
  unsigned char *codes = XY_NEW(study->pool, unsigned char, xy_bag_size(&p->answers.bag));
  probe.bounds = XY_NEW(study->pool, double, MOST_BOUNDS + 2);
  probe.code_count = 1;
  uint64_t least = XY_MAX(total / (8 * MOST_BOUNDS), study->secrecy.support);
  bool sets_first_apart = probe.feature.kind == XY_ITS_POSITION;
  XY_EACH (own, sizes) {
    codes[own->number] = (unsigned char)probe.code_count;
    so_far += p->answers.bag.counts.at[own->number];
    if (own == &XY_LAST(sizes) || own[1].key == own->key || probe.code_count > MOST_BOUNDS)
      continue;
    /* Equal shares of what is left; but a frequent number gets a code to itself. */
    uint64_t share = (total - start) / (MOST_BOUNDS + 2 - probe.code_count);
    if ((sets_first_apart && own == sizes.at) ||
        (so_far - start >= least &&
         (so_far - start >= share || p->answers.bag.counts.at[own[1].number] >= share))) {
      probe.bounds[probe.code_count++] = between(own->key, own[1].key);
      start = so_far;
    }
  }
  probe.code_count++;
  add_probe(p, probe, codes, XY_MISSING);
  xy_release(codes);
  xy_release(sizes.at);
}

/* A name, a position or a style is no secret. */
static xy_secrecy secrecy_of_answers(const xy_study *study, const xy_feature *feature) {
  return feature->kind == XY_ITS_VALUE && feature->from.cut.kind != XY_CUT_STYLE
             ? xy_secrecy_of(study->miner, feature->from.neighbour.column)
             : (xy_secrecy){study->secrecy.support, .subjects = study->secrecy.subjects};
}

static void probe_feature(prober *p, xy_feature feature, double cost) {
  xy_study *study = p->study;
  const xy_column_history *column =
      xy_forest_column(study->miner->forest, feature.from.neighbour.column);
  xy_bag_clear(&p->answers.bag);
  xy_holders_free(&p->answers.holders);
  p->secrecy = secrecy_of_answers(study, &feature);
  for (uint32_t i = 0; i < study->cases.count; i++) {
    xy_viewpoint view = xy_view_of(study, &study->cases.at[i]);
    xy_text text;
    bool is_there = xy_feature_text(&view, &feature, &study->miner->room, &text) == XY_YES;
    bool is_value = feature.kind == XY_ITS_VALUE && is_there;
    p->sources[i] = is_value ? xy_latest(&view, feature.from.neighbour)
                             : (uint32_t)xy_level_above(&view, feature.from.neighbour.up)->serial;
    uint32_t subject = is_value ? study->miner->subjects.at[column->values.at[p->sources[i]].level]
                                : study->cases.at[i].subject;
    p->numbers[i] = is_there ? xy_held_bag_add(&p->answers, text, 1, XY_SUBJECT(subject)) : XY_NONE;
  }
  add_categories(p, (xy_probe){feature, .cost = cost});
  if (feature.kind == XY_ITS_VALUE || feature.kind == XY_ITS_POSITION)
    add_bounds(p, (xy_probe){feature, .cost = cost});
}

/* For each of the few answers that probe_feature has just had, whether any of the neighbour's
 * values is that. */
static void probe_all_values(prober *p, const xy_suspect *suspect) {
  xy_study *study = p->study;
  xy_window *windows = XY_NEW(study->pool, xy_window, study->cases.count);
  for (uint32_t i = 0; i < study->cases.count; i++) {
    xy_viewpoint view = xy_view_of(study, &study->cases.at[i]);
    windows[i] = xy_window_of(&view, suspect->neighbour);
  }
  for (uint32_t k = 0; k < xy_bag_size(&p->answers.bag); k++) {
    xy_probe probe = {{XY_ANY_OF_THEM, .from.neighbour = suspect->neighbour},
                      suspect->cost + 0.5,
                      .code_count = XY_OTHER_CODE + 2,
                      XY_NEW(study->pool, xy_text, XY_OTHER_CODE + 2)};
    xy_text text = xy_arena_copy(&study->texts, xy_bag_key(&p->answers.bag, k));
    probe.texts[XY_OTHER_CODE + 1] = text;
    for (uint32_t i = 0; i < study->cases.count; i++) {
      xy_viewpoint view = xy_view_of(study, &study->cases.at[i]);
      uint32_t found = xy_window_find(&windows[i], text);
      p->numbers[i] = found == XY_NONE ? XY_NONE : 0;
      p->sources[i] =
          found == XY_NONE ? (uint32_t)xy_level_above(&view, suspect->neighbour.up)->serial : found;
    }
    if (xy_may_keep(&p->secrecy, &p->answers, k))
      add_probe(p, probe, (unsigned char[]){XY_OTHER_CODE + 1}, XY_MISSING);
  }
  xy_release(windows);
}

/* Asks about the children and attributes of an ancestor that is always small. */
static void probe_shapes(prober *p, uint32_t up) {
  xy_study *study = p->study;
  const xy_forest *forest = study->miner->forest;
  const xy_dom_node *nodes = forest->dom->nodes.at;
  xy_bag names = xy_bag_in(study->pool);
  const xy_level *last = NULL;
  uint32_t unfit = 0;
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    const xy_level *level = xy_level_above(&view, up);
    bool is_fit = xy_forest_size(forest, level) <= XY_LARGEST_HELD / 10;
    unfit += !is_fit;
    for (uint32_t node = level->node + 1; is_fit && level != last && node < nodes[level->node].end;
         node = nodes[node].end) {
      uint32_t key[] = {nodes[node].local, xy_is_in_tag(&nodes[node])};
      if (nodes[node].kind != XY_TEXT_NODE && node > view.serial)
        xy_bag_add(&names, XY_KEY(key), 1);
    }
    last = level;
  }
  uint32_t code = 1;
  const unsigned char *codes = xy_code_frequent(study->pool, &names, FEWEST_CASES, &code);
  for (uint32_t i = 0, key[2]; 20 * unfit <= study->cases.count && i < xy_bag_size(&names); i++) {
    memcpy(key, xy_bag_key(&names, i).at, sizeof key);
    if (codes[i] > 0 && codes[i] <= MOST_SHAPES)
      probe_feature(p, (xy_feature){XY_ITS_SHAPE, {.neighbour.up = up}, key[0], key[1]},
                    2 * log(codes[i] + 2));
  }
}

xy_probes xy_probes_for(xy_study *study) {
  xy_pool *pool = study->pool;
  prober p = {study, .seen = xy_table_in(pool), XY_NEW(pool, uint32_t, study->cases.count),
              XY_NEW(pool, uint32_t, study->cases.count),
              .answers = xy_held_bag_in(pool, study->secrecy.subjects)};
  XY_EACH (own, study->rule.relations)
    if (xy_has_operand(own->kind) && own->from.cut.kind != XY_CUT_WORD)
      probe_feature(&p, (xy_feature){XY_ITS_VALUE, .from = own->from}, 0);
  XY_EACH (probe, p.all)
    probe->is_operand = true;
  XY_EACH (suspect, study->suspects) {
    xy_feature value = {XY_ITS_VALUE, .from.neighbour = suspect->neighbour};
    probe_feature(&p, value, suspect->cost);
    bool has_few = xy_bag_size(&p.answers.bag) <= FEW_VALUES;
    if (study->is_presence && has_few && suspect->neighbour.down > 1 &&
        suspect->neighbour.column != study->rule.column)
      probe_all_values(&p, suspect);
    value.from.cut = study->miner->keys[suspect->neighbour.column].cut;
    if (value.from.cut.kind != XY_UNCUT && suspect->neighbour.column != study->rule.column)
      probe_feature(&p, value, suspect->cost);
    value.from.cut = (xy_cut){.kind = XY_CUT_STYLE};
    if (!has_few && suspect - study->suspects.at < STYLED_SUSPECTS)
      probe_feature(&p, value, suspect->cost + 1);
  }
  for (uint32_t up = 0; up < 2; up++) {
    probe_feature(&p, (xy_feature){XY_ITS_POSITION, .from.neighbour.up = up}, 1 + up);
    probe_feature(&p, (xy_feature){XY_ITS_NAME, .from.neighbour.up = up + 2}, up);
    if (!study->is_presence)
      probe_shapes(&p, up);
  }
  return p.all;
}
