/* Turns what a tree could ask, and what it is to predict, into small numbers for each case. */
#include <stdlib.h>

#include "model/values/form.h"
#include "relation/mine/state.h"

enum { MOST_BOUNDS = 31, STYLED_SUSPECTS = 4, FEW_VALUES = 8, MOST_SHAPES = 32, FEWEST_CASES = 3 };

typedef struct {
  xy_study *study;
  xy_probes all;
  xy_table seen;      /* a hash of each probe's codes */
  uint32_t *numbers;  /* for each case, its answer's in `answers`, or XY_NONE */
  uint32_t *sources;
  xy_bag answers;
} prober;

typedef struct {
  double key;
  uint32_t number;
} ranked;

static int by_key(const void *left, const void *right) {
  const ranked *a = left, *b = right;
  return a->key != b->key ? (a->key > b->key ? 1 : -1) : xy_compare_indices(&a->number, &b->number);
}

/* For each of a bag's keys a code from `first` up, the most frequent first; or 0. */
static unsigned char *code_frequent(xy_pool *pool, const xy_bag *bag, uint64_t least,
                                    uint32_t *next_code) {
  XY_VECTOR(ranked) frequent = {0};
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    if (bag->counts.at[i] >= least)
      XY_PUSH(pool, frequent, (ranked){-(double)bag->counts.at[i], i});
  if (frequent.count > 0)
    qsort(frequent.at, frequent.count, sizeof(ranked), by_key);
  unsigned char *codes = XY_NEW(pool, unsigned char, xy_bag_size(bag));
  for (uint32_t i = 0; i < frequent.count && *next_code < XY_CODES; i++)
    codes[frequent.at[i].number] = (unsigned char)(*next_code)++;
  xy_release(frequent.at);
  return codes;
}

/* `by_answer` has a code for each answer, or 0 for `otherwise`. A probe that tells nothing, or just
 * what an earlier one does, is left out. */
static void add_probe(prober *p, xy_probe probe, const unsigned char *by_answer, unsigned otherwise) {
  uint32_t count = p->study->cases.count;
  probe.codes = XY_NEW(p->study->pool, unsigned char, count);
  bool varies = false, is_new;
  for (uint32_t i = 0; i < count; i++) {
    if (p->numbers[i] != XY_NONE)
      probe.codes[i] = by_answer[p->numbers[i]] ? by_answer[p->numbers[i]] : (unsigned char)otherwise;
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

static void add_categories(prober *p, xy_probe probe) {
  xy_study *study = p->study;
  probe.code_count = XY_OTHER_CODE + 1;
  bool has_values = probe.feature.kind == XY_ITS_VALUE || probe.feature.kind == XY_ITS_NAME;
  uint64_t least = has_values ? XY_MAX(FEWEST_CASES, study->miner->support) : XY_INFINITE;
  unsigned char *codes = code_frequent(study->pool, &p->answers, least, &probe.code_count);
  probe.texts = XY_NEW(study->pool, xy_text, probe.code_count);
  for (uint32_t i = 0; i < xy_bag_size(&p->answers); i++)
    if (codes[i])
      probe.texts[codes[i]] = xy_arena_copy(&study->texts, xy_bag_key(&p->answers, i));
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
  XY_VECTOR(ranked) sizes = {0};
  uint64_t total = 0, so_far = 0, start = 0;
  for (uint32_t i = 0; i < xy_bag_size(&p->answers); i++) {
    xy_quantity own;
    if (!xy_quantity_of(xy_bag_key(&p->answers, i), study->miner->forest->is_day_first, &own) ||
        !xy_stands_alone(&own))
      continue;
    XY_PUSH(study->pool, sizes, (ranked){own.size, i});
    total += p->answers.counts.at[i];
  }
  if (sizes.count < 3)
    return;
  qsort(sizes.at, sizes.count, sizeof(ranked), by_key);
  unsigned char *codes = XY_NEW(study->pool, unsigned char, xy_bag_size(&p->answers));
  probe.bounds = XY_NEW(study->pool, double, MOST_BOUNDS + 2);
  probe.code_count = 1;
  uint64_t least = XY_MAX(total / (8 * MOST_BOUNDS), study->miner->support);
  XY_EACH (own, sizes) {
    codes[own->number] = (unsigned char)probe.code_count;
    so_far += p->answers.counts.at[own->number];
    if (own == &XY_LAST(sizes) || own[1].key == own->key || probe.code_count > MOST_BOUNDS)
      continue;
    /* Equal shares of what is left; but a frequent number gets a code to itself. */
    uint64_t share = (total - start) / (MOST_BOUNDS + 2 - probe.code_count);
    if (so_far - start >= least &&
        (so_far - start >= share || p->answers.counts.at[own[1].number] >= share)) {
      probe.bounds[probe.code_count++] = between(own->key, own[1].key);
      start = so_far;
    }
  }
  probe.code_count++;
  add_probe(p, probe, codes, XY_MISSING);
  xy_release(codes);
  xy_release(sizes.at);
}

static void probe_feature(prober *p, xy_feature feature, double cost) {
  xy_study *study = p->study;
  xy_bag_clear(&p->answers);
  for (uint32_t i = 0; i < study->cases.count; i++) {
    xy_viewpoint view = xy_view_of(study, &study->cases.at[i]);
    xy_text text;
    bool is_there = xy_feature_text(&view, &feature, &study->miner->room, &text) == XY_YES;
    p->numbers[i] = is_there ? xy_bag_add(&p->answers, text, 1) : XY_NONE;
    p->sources[i] = feature.kind == XY_ITS_VALUE && is_there
                        ? xy_latest(&view, feature.from.neighbour)
                        : ~(uint32_t)xy_level_above(&view, feature.from.neighbour.up)->serial;
  }
  add_categories(p, (xy_probe){feature, .cost = cost});
  if (feature.kind == XY_ITS_VALUE || feature.kind == XY_ITS_POSITION)
    add_bounds(p, (xy_probe){feature, .cost = cost});
}

/* For each of the few answers that probe_feature has just had, whether any of the neighbour's values
 * is that. */
static void probe_all_values(prober *p, const xy_suspect *suspect) {
  xy_study *study = p->study;
  for (uint32_t k = 0; k < xy_bag_size(&p->answers); k++) {
    xy_probe probe = {{XY_ANY_OF_THEM, .from.neighbour = suspect->neighbour}, suspect->cost + 0.5,
                      .code_count = XY_OTHER_CODE + 2,
                      XY_NEW(study->pool, xy_text, XY_OTHER_CODE + 2)};
    xy_text text = xy_arena_copy(&study->texts, xy_bag_key(&p->answers, k));
    probe.texts[XY_OTHER_CODE + 1] = text;
    for (uint32_t i = 0; i < study->cases.count; i++) {
      xy_viewpoint view = xy_view_of(study, &study->cases.at[i]);
      xy_window window = xy_window_of(&view, suspect->neighbour);
      p->numbers[i] = xy_window_find(&window, text) == XY_NONE ? XY_NONE : 0;
    }
    if (p->answers.counts.at[k] >= study->miner->support)
      add_probe(p, probe, (unsigned char[]){XY_OTHER_CODE + 1}, XY_MISSING);
  }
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
  const unsigned char *codes = code_frequent(study->pool, &names, FEWEST_CASES, &code);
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
              XY_NEW(pool, uint32_t, study->cases.count), xy_bag_in(pool)};
  XY_EACH (own, study->rule.relations)
    if (xy_has_operand(own->kind) && own->from.cut.kind != XY_CUT_WORD)
      probe_feature(&p, (xy_feature){XY_ITS_VALUE, .from = own->from}, 0);
  XY_EACH (suspect, study->suspects) {
    xy_feature value = {XY_ITS_VALUE, .from.neighbour = suspect->neighbour};
    probe_feature(&p, value, suspect->cost);
    bool has_few = xy_bag_size(&p.answers) <= FEW_VALUES;
    if (study->is_presence && has_few && suspect->neighbour.down > 1 &&
        suspect->neighbour.column != study->rule.column)
      probe_all_values(&p, suspect);
    value.from.cut.kind = XY_CUT_STYLE;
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

/* Texts of one class have one writing system, begin alike, and are about as long. */
static uint32_t class_of_text(xy_text text, bool is_fine) {
  uint32_t letters = 0;
  for (size_t i = 0; i < text.length; i++)
    letters += (text.at[i] & 0xC0) != 0x80;
  uint32_t band = (uint32_t)((is_fine ? 2 : 1) * log2(letters + 1));
  uint32_t start = text.length == 0 ? 0 : xy_is_digit(*text.at) ? 1 : xy_is_word_byte(*text.at) ? 2 : 3;
  return xy_script_of(text) << 8 | band << 2 | start;
}

typedef struct {
  uint32_t uses, is_number, class;
} class_key;

/* Numbers go by their rank among those of their way. */
static void rank_numbers(xy_study *study, class_key *keys, bool is_fine) {
  XY_VECTOR(ranked) sizes = {0};
  xy_bag totals = xy_bag_in(study->pool), so_far = xy_bag_in(study->pool);
  for (uint32_t i = 0; i < study->cases.count; i++) {
    xy_quantity own;
    keys[i].is_number = (study->is_quantity || keys[i].uses) &&
                        xy_quantity_of(study->cases.at[i].residue, study->miner->forest->is_day_first, &own) &&
                        xy_stands_alone(&own);
    if (!keys[i].is_number)
      continue;
    XY_PUSH(study->pool, sizes, (ranked){own.size, i});
    xy_bag_add(&totals, XY_KEY(keys[i].uses), 1);
  }
  if (sizes.count > 0)
    qsort(sizes.at, sizes.count, sizeof(ranked), by_key);
  XY_EACH (own, sizes) {
    class_key *key = &keys[own->number];
    const class_key *last = own > sizes.at && own[-1].key == own->key ? &keys[own[-1].number] : NULL;
    uint64_t rank = xy_bag_count(&so_far, XY_KEY(key->uses));
    xy_bag_add(&so_far, XY_KEY(key->uses), 1);
    key->class = last && last->uses == key->uses
                     ? last->class
                     : (uint32_t)((is_fine ? 16 : 4) * rank / xy_bag_count(&totals, XY_KEY(key->uses)));
  }
}

/* A fine class may be one frequent residue. */
unsigned char *xy_classes_for(xy_study *study, bool is_fine) {
  uint32_t count = study->cases.count, code = 1;
  xy_pool *pool = study->pool;
  class_key *keys = XY_NEW(pool, class_key, count);
  for (uint32_t i = 0; i < count; i++)
    keys[i] = (class_key){study->cases.at[i].uses,
                          .class = class_of_text(study->cases.at[i].residue, is_fine)};
  rank_numbers(study, keys, is_fine);
  xy_bag broad = xy_bag_in(pool), exact = xy_bag_in(pool);
  uint32_t *numbers = XY_NEW(pool, uint32_t, 2 * (size_t)count);
  for (uint32_t i = 0; i < count; i++) {
    uint64_t key[] = {keys[i].uses, xy_hash(study->cases.at[i].residue)};
    numbers[i] = xy_bag_add(&broad, XY_KEY(keys[i]), 1);
    numbers[count + i] = xy_bag_add(&exact, XY_KEY(key), 1);
  }
  const unsigned char *broad_codes = code_frequent(pool, &broad, 1 + count / 2000, &code);
  uint64_t least = !is_fine ? XY_INFINITE : 2 + (study->is_quantity ? count / 200 : 0);
  const unsigned char *exact_codes = code_frequent(pool, &exact, least, &code);
  unsigned char *classes = XY_NEW(pool, unsigned char, count);
  for (uint32_t i = 0; i < count; i++)
    classes[i] = exact_codes[numbers[count + i]] ? exact_codes[numbers[count + i]]
                                                 : broad_codes[numbers[i]];
  return classes;
}
