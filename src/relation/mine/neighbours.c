/* Finds the neighbours that are worth trying for a column. It goes to some of its values and notes
 * what stands shortly before each, what its ancestors begin with, and where its value was before.
 */
#include <stdlib.h>

#include "relation/mine/state.h"

enum { VISITS = 100, NODES_BACK = 600, FIRST_NODES = 80, MOST_UP = 6, OWN_SCOPES = 6 };
enum { EQUAL_HOPS = 8, MOST_EQUAL = 8, FEWEST_NEAR = 24, MOST_NEAR = 64, NEAR_BUDGET = 400000 };

typedef struct {
  xy_neighbour neighbour;
  double nearness;
  uint32_t equal;             /* visits at which it had the value */
  uint32_t seen_at, equal_at; /* the last of each, from 1 */
} sighting;

typedef struct {
  xy_study *study;
  const xy_forest *forest;
  xy_table keys;
  XY_VECTOR(sighting) sightings;
  uint32_t visit, rank;
  xy_viewpoint view;
  xy_text value;
} finder;

static bool is_leaf(const xy_dom_node *node) {
  return node->kind == XY_TEXT_NODE || node->kind == XY_ATTRIBUTE_NODE;
}

void xy_find_equal_leaves(xy_miner *miner) {
  const xy_dom *dom = miner->forest->dom;
  xy_pool *scratch = xy_pool_new(miner->pool);
  xy_table values = xy_table_in(scratch);
  xy_indices latest = {0};
  miner->last_equal = XY_NEW(miner->pool, uint32_t, dom->nodes.count);
  for (uint32_t node = 1; node < dom->nodes.count; node++) {
    if (!is_leaf(&dom->nodes.at[node]))
      continue;
    uint32_t number = xy_table_add(&values, dom->nodes.at[node].value, NULL);
    XY_COVER(scratch, latest, number);
    uint32_t last = latest.at[number];
    miner->last_equal[node] =
        dom->nodes.at[last].tag == dom->nodes.at[node].tag ? miner->last_equal[last] : last;
    latest.at[number] = node;
  }
  xy_pool_free(scratch);
}

static sighting *sighting_of(finder *f, xy_neighbour neighbour) {
  bool is_new;
  uint32_t number = xy_table_add(&f->keys, XY_KEY(neighbour), &is_new);
  if (is_new)
    XY_PUSH(f->study->pool, f->sightings, (sighting){.neighbour = neighbour});
  return &f->sightings.at[number];
}

static void note_equal(finder *f, sighting *own) {
  own->equal += own->equal_at != f->visit;
  own->equal_at = f->visit;
}

static void note_leaf(finder *f, uint32_t node) {
  const xy_dom_node *nodes = f->forest->dom->nodes.at, *leaf = &nodes[node];
  if (!is_leaf(leaf) || leaf->tag == f->study->rule.column ||
      f->study->miner->is_computed[leaf->tag])
    return;
  const xy_level *common = f->view.own;
  while (common->serial > node)
    common = &f->view.levels[common->parent];
  xy_neighbour neighbour = {leaf->tag, f->view.own->depth - common->depth,
                            f->forest->levels.at[nodes[leaf->parent].tag].depth - common->depth};
  bool is_equal = !f->study->is_presence && xy_text_equal(leaf->value, f->value);
  if (is_equal)
    note_equal(f, sighting_of(f, (xy_neighbour){leaf->tag, XY_NONE, 0}));
  if (neighbour.up > MOST_UP)
    return;
  sighting *own = sighting_of(f, neighbour);
  if (is_equal)
    note_equal(f, own);
  double steps = XY_MAX(neighbour.up + neighbour.down, 1);
  if (own->seen_at != f->visit)
    own->nearness += 1.0 / (3 + f->rank++) + 1 / (steps * steps);
  own->seen_at = f->visit;
}

static void visit(finder *f, const xy_case *own) {
  f->view = xy_view_of(f->study, own);
  f->value = own->value;
  f->visit++;
  f->rank = 0;
  uint32_t end = (uint32_t)f->view.serial,
           start = (uint32_t)xy_level_above(&f->view, XY_NONE)->serial;
  for (uint32_t node = end; node-- > start && end - node <= NODES_BACK;)
    note_leaf(f, node);
  for (uint32_t up = 0; up <= MOST_UP && up < f->view.own->depth; up++) {
    uint32_t first = (uint32_t)xy_level_above(&f->view, up)->serial;
    for (uint32_t node = first; node + NODES_BACK < end && node < first + FIRST_NODES; node++)
      note_leaf(f, node);
  }
  const uint32_t *last_equal = f->study->miner->last_equal;
  for (uint32_t hop = 0, node = last_equal[end]; hop < EQUAL_HOPS && node >= start; hop++) {
    note_leaf(f, node);
    node = last_equal[node];
  }
}

/* Ties go by the order of the columns, so that no sort can settle them another way. */
static int by_neighbour(const sighting *a, const sighting *b) {
  const uint32_t left[] = {a->neighbour.column, a->neighbour.up, a->neighbour.down};
  const uint32_t right[] = {b->neighbour.column, b->neighbour.up, b->neighbour.down};
  size_t i = left[0] != right[0] ? 0 : left[1] != right[1] ? 1 : 2;
  return xy_compare_indices(&left[i], &right[i]);
}

static int by_nearness(const void *left, const void *right) {
  const sighting *a = left, *b = right;
  return a->nearness != b->nearness ? (a->nearness < b->nearness ? 1 : -1) : by_neighbour(a, b);
}

static int by_equality(const void *left, const void *right) {
  const sighting *a = left, *b = right;
  return a->equal != b->equal ? (a->equal < b->equal ? 1 : -1) : by_nearness(a, b);
}

/* The n-th costs 2 log n, so that the chances of a false find add up to a bound. */
static void suspect(xy_study *study, xy_neighbour neighbour, double rank, bool has_equal) {
  XY_EACH (own, study->suspects) {
    if (memcmp(&own->neighbour, &neighbour, sizeof neighbour) == 0) {
      own->has_equal |= has_equal;
      return;
    }
  }
  XY_PUSH(study->pool, study->suspects, (xy_suspect){neighbour, 2 * log(rank), has_equal});
}

/* A wider scope is worth a try only if it takes in more. */
static void suspect_own_column(xy_study *study) {
  uint64_t reached = 0;
  uint32_t visits = XY_MIN(study->cases.count, 4 * VISITS);
  for (uint32_t up = 1; up <= (study->is_presence ? 1 : OWN_SCOPES); up++) {
    xy_neighbour own = {study->rule.column, up < OWN_SCOPES ? up : XY_NONE,
                        up < OWN_SCOPES ? up : 0};
    uint64_t count = 0;
    for (uint32_t i = 0; i < visits; i++) {
      xy_viewpoint view =
          xy_view_of(study, &study->cases.at[xy_spread(i, visits, study->cases.count)]);
      xy_window window = xy_window_of(&view, own);
      count += window.end - window.first;
    }
    if (count > reached)
      suspect(study, own, study->suspects.count + 1, true);
    reached = XY_MAX(reached, count);
  }
}

void xy_find_suspects(xy_study *study) {
  finder f = {study, study->miner->forest, .keys = xy_table_in(study->pool)};
  uint32_t visits = XY_MIN(study->cases.count, VISITS);
  for (uint32_t i = 0; i < visits; i++)
    visit(&f, &study->cases.at[xy_spread(i, visits, study->cases.count)]);
  if (!study->miner->is_computed[study->rule.column])
    suspect_own_column(study);
  if (f.sightings.count == 0)
    return;
  uint32_t most = XY_MIN(XY_MAX(NEAR_BUDGET / study->cases.count, FEWEST_NEAR), MOST_NEAR);
  qsort(f.sightings.at, f.sightings.count, sizeof(sighting), by_nearness);
  for (uint32_t i = 0; i < XY_MIN(f.sightings.count, most) && f.sightings.at[i].nearness > 0; i++)
    suspect(study, f.sightings.at[i].neighbour, i + 2, false);
  qsort(f.sightings.at, f.sightings.count, sizeof(sighting), by_equality);
  for (uint32_t i = 0; i < XY_MIN(f.sightings.count, MOST_EQUAL); i++)
    if (10 * f.sightings.at[i].equal > visits)
      suspect(study, f.sightings.at[i].neighbour, MOST_NEAR, true);
}
