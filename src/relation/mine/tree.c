/* Grows a column's tree from the top, each time with the question that has most evidence.
 *
 * A question picks out some of a node's cases. If it had nothing to do with their classes, those
 * would be as if drawn blind from the node's. The evidence is how much likelier they are under a
 * distribution of their own, which is learned as they come (a Dirichlet prior about the node's).
 * By chance alone that ratio passes e^x with a probability under e^-x, however many classes there
 * are. */
#include "relation/mine/state.h"

enum { MOST_NODES = 4000, FEWEST_SOURCES = 3, MANY_ANSWERS = 16 };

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
  const unsigned char *classes[XY_GRAINS];
  double *log_factorials, *x_log_x;
  uint32_t *spare;

  /* Of the node in hand, for one grain. */
  const uint32_t *cases;
  uint32_t count, class_count;
  unsigned char *dense; /* for each of its cases, a class among those that it has */
  uint32_t totals[XY_CODES];
  uint32_t (*cells)[XY_CODES]; /* by code and class */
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

/* The column's own last value often tells as much as their common cause does. But in a generated
 * document it would pass each slip on, so the cause is the better question. And a way can be taken
 * only where its operand is, so that is the best of all. */
static double weight_of(const grower *g, question own) {
  const xy_feature *feature = &own.probe->feature;
  if (own.code == XY_MISSING && own.probe->is_operand)
    return 1.25;
  return feature->kind == XY_ITS_VALUE && feature->from.neighbour.column == g->study->rule.column
             ? 0.6
             : 1;
}

/* The skeleton draws how many elements follow a leaf without regard to its value. If one value goes
 * with far shorter lists than the others, a part that followed it would come too often. */
static bool skews_structure(question own, side yes, side no) {
  double ratio = (double)yes.cases * no.sources / ((double)no.cases * yes.sources);
  return own.code != XY_MISSING && own.probe->feature.kind != XY_ITS_POSITION &&
         fmax(ratio, 1 / ratio) > 1.5;
}

static bool says_yes(question asked, uint32_t code) {
  return asked.probe->bounds        ? code != XY_MISSING && code <= asked.code
         : asked.code == XY_MISSING ? code != XY_MISSING
                                    : code == asked.code;
}

/* Would enough subjects give each answer? */
static bool parts_subjects(const xy_study *study, question asked, const uint32_t *cases,
                           uint32_t count) {
  uint32_t enough = study->secrecy.subjects, subjects[2] = {0}, last[2] = {0};
  for (uint32_t i = 0; enough > 1 && i < count && XY_MIN(subjects[0], subjects[1]) < enough; i++) {
    bool answer = says_yes(asked, asked.probe->codes[cases[i]]);
    uint32_t subject = study->cases.at[cases[i]].subject;
    subjects[answer] += subject > last[answer];
    last[answer] = XY_MAX(last[answer], subject);
  }
  return enough <= 1 || XY_MIN(subjects[0], subjects[1]) >= enough;
}

/* An answer that only one or two leaves gave would be a way to replay what stood with them. And
 * cases that have their answer from one leaf are alike for many reasons, so they need more
 * evidence. Its worth is 0 if it does not pay, and may be if it is below `wanted`. */
static question weigh(const grower *g, question own, const uint32_t *counts, side yes, side all,
                      double wanted) {
  side no = {all.cases - yes.cases, all.sources - yes.sources},
       less = yes.cases < no.cases ? yes : no;
  if (XY_MIN(yes.sources, no.sources) < XY_MAX(FEWEST_SOURCES, g->study->secrecy.support) ||
      (g->study->is_presence && skews_structure(own, yes, no)))
    return own;
  bool is_root = g->count == g->study->cases.count;
  double cost = own.probe->cost + log(own.answers) + (is_root ? 3 + 0.5 * log(g->count) : 2);
  double least = cost / sqrt((double)less.sources / less.cases), weight = weight_of(g, own);
  own.evidence = evidence_of(g, counts, yes.cases, fmax((wanted + cost) / weight, least));
  own.worth = own.evidence < least || !parts_subjects(g->study, own, g->cases, g->count)
                  ? 0
                  : fmax(weight * own.evidence - cost, 1e-3 * own.evidence);
  return own;
}

/* Fills in `cells`, and returns how many codes there are. */
static uint32_t count_answers(grower *g, const xy_probe *probe, side sides[XY_CODES], side *all) {
  uint32_t last[XY_CODES], answers = 0;
  for (uint32_t i = 0; i < g->count; i++) {
    uint32_t code = probe->codes[g->cases[i]], source = probe->sources[g->cases[i]];
    bool is_new = sides[code].cases == 0 || last[code] < source;
    answers += sides[code].cases++ == 0;
    sides[code].sources += is_new;
    all->sources += is_new;
    last[code] = is_new ? source : last[code];
    g->cells[code][g->dense[i]]++;
  }
  return answers;
}

/* One language of fifty tells little, but a feature with many answers is asked about all of them.
 * So it is worth what they are together. */
static void try_probe(grower *g, const xy_probe *probe) {
  side sides[XY_CODES] = {0}, all = {.cases = g->count}, below = {0};
  uint32_t answers = count_answers(g, probe, sides, &all), running[XY_CODES] = {0};
  bool has_many = probe->texts && answers > MANY_ANSWERS;
  /* A bound puts a missing number with the high ones, which structure must not follow. */
  bool has_bounds = !probe->texts && !(g->study->is_presence && sides[XY_MISSING].cases > 0);
  question best = {0};
  double total = 0;
  for (uint32_t code = 0; code < probe->code_count; code++) {
    if (sides[code].cases == 0)
      continue;
    question own = {probe, code, .answers = answers};
    double wanted = has_many ? 0 : fmax(best.worth, g->best.worth);
    if (probe->texts &&
        code != (probe->feature.kind == XY_ANY_OF_THEM ? XY_MISSING : XY_OTHER_CODE)) {
      own = weigh(g, own, g->cells[code], sides[code], all, wanted);
    } else if (has_bounds && code != XY_MISSING && code + 1 < probe->code_count) {
      for (uint32_t c = 0; c < g->class_count; c++)
        running[c] += g->cells[code][c];
      below = (side){below.cases + sides[code].cases, below.sources + sides[code].sources};
      own = weigh(g, own, running, below, all, wanted);
    }
    memset(g->cells[code], 0, g->class_count * sizeof(uint32_t));
    total += own.worth;
    best = own.worth > best.worth + 1e-6 ? own : best;
  }
  best.worth = has_many ? fmax(best.worth, 0.7 * total) : best.worth;
  if (best.worth > g->best.worth + 1e-6)
    g->best = best;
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
  for (unsigned grain = XY_GRAINS; grain-- > 0 && g->tree.nodes.count < MOST_NODES;) {
    uint32_t finer = grain == XY_FINE ? 0 : g->class_count;
    count_classes(g, g->classes[grain]);
    bool is_needed = g->class_count > 1 && (grain != XY_COARSE || g->class_count != finer);
    for (uint32_t i = 0; is_needed && i < probe_count; i++)
      try_probe(g, &probes[i]);
  }
  return g->best;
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

/* What a value is without its main operand, such as the first of a counter, must not stray to where
 * that operand is. */
static question first_question(const grower *g) {
  const xy_column_rule *rule = &g->study->rule;
  const xy_probe *probe = g->probes.count > 0 ? g->probes.at : NULL;
  if (!probe || !probe->is_operand || !probe->texts || !xy_gives_all(rule->relations.at->kind) ||
      memcmp(&probe->feature.from, &rule->relations.at->from, sizeof(xy_operand)) != 0)
    return (question){0};
  uint64_t missing = 0, least = g->study->secrecy.support;
  for (uint32_t i = 0; i < g->study->cases.count; i++)
    missing += probe->codes[i] == XY_MISSING;
  return (question){.probe = missing >= least && missing + least <= g->study->cases.count ? probe
                                                                                          : NULL};
}

/* A feature with many answers is asked about one after another while that pays. */
static void grow(grower *g, uint32_t first, uint32_t end) {
  for (const xy_probe *chained = NULL;;) {
    question asked = g->tree.nodes.count == 0 ? first_question(g)
                     : chained                ? best_question(g, first, end, chained, 1)
                                              : (question){0};
    if (!asked.probe) {
      asked = best_question(g, first, end, g->probes.at, g->probes.count);
      chained =
          asked.probe && asked.probe->texts && asked.answers > MANY_ANSWERS ? asked.probe : NULL;
    }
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
              {0},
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
  for (xy_grain grain = 0; grain < XY_GRAINS; grain++)
    g.classes[grain] = xy_classes_for(study, grain);
  grow(&g, 0, count);
  return g.tree;
}
