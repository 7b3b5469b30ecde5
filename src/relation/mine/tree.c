/* Grows a column's tree from the top, each time with the question that has most evidence.
 *
 * A question picks out some of a node's cases. If it had nothing to do with their classes, those
 * would be as if drawn blind from the node's. The evidence is how much likelier they are under a
 * distribution of their own, which is learned as they come (a Dirichlet prior about the node's).
 * By chance alone that ratio passes e^x with a probability under e^-x, however many classes there
 * are. */
#include "relation/mine/state.h"

enum { MOST_NODES = 4000, FEWEST_SOURCES = 3, MANY_ANSWERS = 24, GRAINS = 2 };

static const double prior_weights[] = {0.5, 4, 32, 256};

typedef struct {
  const xy_probe *probe;
  uint32_t code, answers; /* the second is how many the node's cases have */
  double worth, evidence;
} question;

typedef struct {
  xy_study *study;
  xy_probes probes;
  xy_grown_tree tree;
  const unsigned char *classes[GRAINS]; /* coarse and fine */
  double *log_factorials, *x_log_x;
  uint32_t *spare;

  /* Of the node in hand, for one grain. */
  const uint32_t *cases;
  uint32_t count, class_count;
  unsigned char *dense;            /* for each of its cases, a class among those that it has */
  uint32_t totals[XY_CODES];
  uint32_t (*cells)[XY_CODES];     /* by code and class */
  question best;
} grower;

static double log_gamma(double x) {
  int sign;
  return lgamma_r(x, &sign);
}

static double log_falling(const grower *g, uint32_t from, uint32_t terms) {
  return g->log_factorials[from] - g->log_factorials[from - terms];
}

/* `counts` are by class, of the `size` cases on one side. Gives up if it cannot pass `wanted`. */
static double evidence_of(const grower *g, const uint32_t *counts, uint32_t size, double wanted) {
  uint32_t others[XY_CODES];
  if (2 * size > g->count) {
    for (uint32_t c = 0; c < g->class_count; c++)
      others[c] = g->totals[c] - counts[c];
    counts = others;
    size = g->count - size;
  }
  double blind = -log_falling(g, g->count, size), at_most = -g->x_log_x[size], best = -INFINITY;
  for (uint32_t c = 0; c < g->class_count; c++) {
    blind += log_falling(g, g->totals[c], counts[c]);
    at_most += g->x_log_x[counts[c]];
  }
  for (size_t i = 0; i < XY_COUNT(prior_weights) && at_most - blind > wanted; i++) {
    double weight = prior_weights[i], own = log_gamma(weight) - log_gamma(weight + size);
    for (uint32_t c = 0; c < g->class_count; c++) {
      double prior = weight * g->totals[c] / g->count;
      own += counts[c] == 0   ? 0
             : counts[c] == 1 ? log(prior)
                              : log_gamma(prior + counts[c]) - log_gamma(prior);
    }
    if (own < best)
      break;
    best = own;
  }
  return best - blind;
}

typedef struct {
  uint32_t cases, sources;
} side;

/* An answer that only one or two leaves gave would be a way to replay what stood with them. */
static void consider(grower *g, question own, const uint32_t *counts, side yes, side all) {
  uint64_t least = g->study->miner->support;
  if (XY_MIN(yes.sources, all.sources - yes.sources) < FEWEST_SOURCES ||
      XY_MIN(yes.cases, all.cases - yes.cases) < least)
    return;
  bool is_root = g->count == g->study->cases.count;
  double cost = own.probe->cost + log(own.answers) + (is_root ? 3 + 0.5 * log(g->count) : 2);
  own.evidence = evidence_of(g, counts, yes.cases, g->best.worth + cost);
  own.worth = own.evidence - cost;
  if (own.worth > g->best.worth + 1e-6)
    g->best = own;
}

static void try_probe(grower *g, const xy_probe *probe) {
  side sides[XY_CODES] = {0}, all = {.cases = g->count}, below = {0};
  uint32_t last[XY_CODES], answers = 0, running[XY_CODES] = {0};
  for (uint32_t i = 0; i < g->count; i++) {
    uint32_t code = probe->codes[g->cases[i]], source = probe->sources[g->cases[i]];
    bool is_new = sides[code].cases == 0 || last[code] != source;
    answers += sides[code].cases++ == 0;
    sides[code].sources += is_new;
    all.sources += is_new;
    last[code] = source;
    g->cells[code][g->dense[i]]++;
  }
  for (uint32_t code = 0; code < probe->code_count; code++) {
    if (sides[code].cases == 0)
      continue;
    question own = {probe, code, .answers = answers};
    bool is_asked = probe->feature.kind == XY_ANY_OF_THEM ? code != XY_MISSING : code != XY_OTHER_CODE;
    if (probe->texts && is_asked) {
      consider(g, own, g->cells[code], sides[code], all);
    } else if (!probe->texts && code != XY_MISSING && code + 1 < probe->code_count) {
      for (uint32_t c = 0; c < g->class_count; c++)
        running[c] += g->cells[code][c];
      below = (side){below.cases + sides[code].cases, below.sources + sides[code].sources};
      consider(g, own, running, below, all);
    }
    memset(g->cells[code], 0, g->class_count * sizeof(uint32_t));
  }
}

static void count_classes(grower *g, const unsigned char *classes) {
  uint32_t numbers[XY_CODES] = {0};
  memset(g->totals, 0, sizeof g->totals);
  g->class_count = 0;
  for (uint32_t i = 0; i < g->count; i++) {
    uint32_t *number = &numbers[classes[g->cases[i]]];
    *number = *number ? *number : ++g->class_count;
    g->dense[i] = (unsigned char)(*number - 1);
    g->totals[*number - 1]++;
  }
}

static question best_question(grower *g, uint32_t first, uint32_t end, const xy_probe *probes,
                              uint32_t probe_count) {
  g->cases = g->tree.order + first;
  g->count = end - first;
  g->best = (question){0};
  for (unsigned grain = GRAINS; grain-- > 0 && g->tree.nodes.count < MOST_NODES;) {
    count_classes(g, g->classes[grain]);
    for (uint32_t i = 0; g->class_count > 1 && i < probe_count; i++)
      try_probe(g, &probes[i]);
  }
  return g->best;
}

static bool says_yes(question asked, uint32_t code) {
  return asked.probe->bounds         ? code != XY_MISSING && code <= asked.code
         : asked.code == XY_MISSING ? code != XY_MISSING
                                     : code == asked.code;
}

/* Keeps their order, and returns where those that say no begin. */
static uint32_t part_cases(grower *g, question asked, uint32_t first, uint32_t end) {
  uint32_t *order = g->tree.order, middle = first, others = 0;
  for (uint32_t i = first; i < end; i++) {
    if (says_yes(asked, asked.probe->codes[order[i]]))
      order[middle++] = order[i];
    else
      g->spare[others++] = order[i];
  }
  memcpy(order + middle, g->spare, others * sizeof *order);
  return middle;
}

/* A feature with many answers is asked about one after another while that pays, which saves trying
 * all the others each time. */
static void grow(grower *g, uint32_t first, uint32_t end) {
  for (question asked = {0};;) {
    bool goes_on = asked.probe && asked.probe->texts && asked.answers > MANY_ANSWERS;
    asked = goes_on ? best_question(g, first, end, asked.probe, 1) : (question){0};
    if (!asked.probe)
      asked = best_question(g, first, end, g->probes.at, g->probes.count);
    uint32_t node = g->tree.nodes.count;
    XY_PUSH(g->study->pool, g->tree.nodes, (xy_grown_node){asked.probe, asked.code, 0, first, end});
    if (!asked.probe)
      return;
    g->tree.evidence += asked.evidence;
    uint32_t middle = part_cases(g, asked, first, end);
    grow(g, first, middle);
    g->tree.nodes.at[node].no = g->tree.nodes.count;
    first = middle;
  }
}

xy_grown_tree xy_grow_tree(xy_study *study, xy_probes probes) {
  xy_pool *pool = study->pool;
  uint32_t count = study->cases.count;
  grower g = {study,
              probes,
              {.order = XY_NEW(pool, uint32_t, count)},
              {xy_classes_for(study, false), xy_classes_for(study, true)},
              XY_NEW(pool, double, count + 1),
              XY_NEW(pool, double, count + 1),
              XY_NEW(pool, uint32_t, count),
              .dense = XY_NEW(pool, unsigned char, count),
              .cells = xy_alloc(pool, XY_CODES, sizeof *g.cells)};
  for (uint32_t i = 1; i <= count; i++) {
    g.tree.order[i - 1] = i - 1;
    g.log_factorials[i] = g.log_factorials[i - 1] + log(i);
    g.x_log_x[i] = i * log(i);
  }
  grow(&g, 0, count);
  return g.tree;
}
