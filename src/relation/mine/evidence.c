/* Weighs one relation. Most either hold of a value or do not. Those are tried on the real values,
 * and again with each value put in the place of another; the evidence is how far the two rates
 * differ. A step always holds, so its evidence is how much shorter the steps are to write down than
 * the values. */
#include <stdlib.h>

#include "relation/mine/state.h"

enum { FIRST_LOOK = 48, SWAPS = 1500, MOST_SWAPS_EACH = 16, FEWEST_SOURCES = 3 };
#define MOST_BROKEN 0.04 /* of a condition */
#define LEAST_HELD 0.03  /* of any other */

typedef struct {
  double held, of;
} rate;

static double weigh_rate(rate own, double chance) {
  double broken = own.of - own.held;
  return (own.held > 0 ? own.held * log(chance) : 0) + (broken > 0 ? broken * log1p(-chance) : 0);
}

/* The log of the likelihood ratio for two rates against one. */
static double difference(rate a, rate b) {
  double both = (a.held + b.held) / (a.of + b.of);
  return weigh_rate(a, a.held / a.of) + weigh_rate(b, b.held / b.of) - weigh_rate(a, both) -
         weigh_rate(b, both);
}

static xy_text text_for(const xy_relation *relation, const xy_case *own) {
  return xy_is_condition(relation->kind) ? own->value : own->residue;
}

static bool is_hopeless(const xy_relation *relation, rate so_far) {
  return xy_is_condition(relation->kind) ? so_far.of - so_far.held > 2 + 2 * MOST_BROKEN * so_far.of
                                         : so_far.of >= FIRST_LOOK && so_far.held == 0;
}

/* Twenty lines that repeat one invoice's currency are one sign of a relation, not twenty. So it
 * counts the leaves that the operand came from. */
static bool try_real(xy_study *study, const xy_relation *relation, xy_case_list cases, rate *real) {
  uint32_t sources[FEWEST_SOURCES], source_count = 0;
  const xy_case *first = NULL;
  bool has_two_values = false;
  XY_EACH (own, cases) {
    xy_viewpoint view = xy_view_of(study, *own);
    xy_yes_or_no reply = xy_holds(&view, relation, text_for(relation, *own), &study->miner->room);
    real->of += reply != XY_CANNOT_TELL;
    real->held += reply == XY_YES;
    if (is_hopeless(relation, *real))
      return false;
    if (reply != XY_YES)
      continue;
    first = first ? first : *own;
    has_two_values |= !xy_text_equal(first->value, (*own)->value);
    if (source_count == FEWEST_SOURCES)
      continue;
    xy_window all = xy_whole_window_of(&view, relation->from.neighbour);
    sources[source_count] = relation->kind == XY_REFERS
                                ? xy_window_find(&all, (*own)->value)
                                : xy_latest(&view, relation->from.neighbour);
    xy_indices earlier = {sources, source_count, source_count};
    source_count += !xy_indices_contain(&earlier, sources[source_count]);
  }
  double least = xy_is_condition(relation->kind) ? 1 - MOST_BROKEN : LEAST_HELD;
  return source_count == FEWEST_SOURCES && has_two_values && real->held >= least * real->of;
}

/* Could another case's value have stood here? Not if it already stands just before, nor if an
 * earlier relation would have claimed it. */
static bool could_stand(xy_study *study, const xy_viewpoint *view, const xy_relation *relation,
                        const xy_case *other) {
  if (relation->from.neighbour.column == study->rule.column) {
    xy_window window = xy_window_of(view, relation->from.neighbour);
    bool is_set = relation->kind == XY_DIFFERS || relation->kind == XY_RECURS ||
                  relation->kind == XY_LOOKS_UP;
    if (other->index < window.end && other->index >= (is_set ? window.first : window.end - 1))
      return false;
  }
  XY_EACH (earlier, study->rule.relations)
    if (xy_gives_all(earlier->kind) && !xy_is_condition(relation->kind) &&
        xy_holds(view, earlier, other->value, &study->miner->room) == XY_YES)
      return false;
  return true;
}

static bool are_all_different(const xy_study *study) {
  return xy_bag_size(&study->values.bag) >= 0.95 * study->cases.count;
}

/* Numbers that never repeat give swaps nothing to meet, but ones made up in their range would. The
 * next number up stands for those. */
static xy_text swapped_text(xy_study *study, const xy_relation *relation, const xy_case *other) {
  xy_quantity number;
  xy_buffer *next = &study->miner->text;
  next->length = 0;
  return relation->kind == XY_DIFFERS && are_all_different(study) &&
                 xy_quantity_of(other->value, study->miner->forest->is_day_first, &number) &&
                 number.number.scale == 0 && xy_put_stepped(next, &number, XY_TEXT("1"), false)
             ? xy_buffer_text(next)
             : text_for(relation, other);
}

static rate try_swapped(xy_study *study, const xy_relation *relation, xy_case_list cases) {
  rate swapped = {0};
  xy_rng rng = study->rng;
  uint32_t swaps = XY_MIN(XY_MAX(SWAPS / cases.count, 1), XY_MIN(cases.count - 1, MOST_SWAPS_EACH));
  XY_EACH (own, cases) {
    xy_viewpoint view = xy_view_of(study, *own);
    for (uint32_t i = 0; i < swaps; i++) {
      const xy_case *other = cases.at[xy_random_below(&rng, cases.count)];
      if (other == *own || !could_stand(study, &view, relation, other))
        continue;
      xy_yes_or_no reply =
          xy_holds(&view, relation, swapped_text(study, relation, other), &study->miner->room);
      swapped.of += reply != XY_CANNOT_TELL;
      swapped.held += reply == XY_YES;
    }
  }
  return swapped;
}

/* In one large document a swapped reference still names a key. But keys never repeat, so they will
 * be made up, and a reference that is made up too would name none. Small counts are among any keys
 * that count from 1, so references that are numbers must name a good share of them. */
static bool names_keys(xy_study *study, const xy_relation *relation) {
  const xy_column_history *keys =
      xy_forest_column(study->miner->forest, relation->from.neighbour.column);
  xy_indices hashes = {0};
  for (uint32_t i = 0; i < keys->values.count; i++)
    XY_PUSH(study->pool, hashes, xy_table_hash(xy_earlier_text(keys, i)));
  xy_indices_normalize(&hashes);
  xy_release(hashes.at);
  xy_exact unused;
  return hashes.count >= 0.9 * keys->values.count &&
         (!xy_exact_parse(study->cases.at->value, &unused) ||
          xy_bag_size(&study->values.bag) >= 0.2 * hashes.count);
}

static double weigh_holding(xy_study *study, const xy_relation *relation, xy_case_list cases) {
  rate real = {0};
  if (!try_real(study, relation, cases, &real))
    return 0;
  bool is_reference =
      relation->kind == XY_REFERS && real.held >= 0.95 * real.of && names_keys(study, relation);
  rate swapped = is_reference ? (rate){0, real.of} : try_swapped(study, relation, cases);
  if (swapped.of == 0)
    return 0;
  /* A part that values share by chance would still be shared by chance once it was also put in. */
  double margin = relation->kind == XY_CONTAINS ? 2 : relation->kind == XY_RECURS ? 0 : 1;
  return real.held / real.of > margin * swapped.held / swapped.of ? difference(real, swapped) : 0;
}

typedef struct {
  double number, unit; /* the second is how finely it must be known */
} measure;

typedef XY_VECTOR(measure) measures;

static int by_number(const void *left, const void *right) {
  const measure *a = left, *b = right;
  return a->number != b->number ? (a->number > b->number ? 1 : -1)
                                : (a->unit > b->unit) - (a->unit < b->unit);
}

/* About the nats to write the numbers down. The chance of each is taken from how often it repeats,
 * or from how closely its neighbours in order lie. */
static double code_length(measures all) {
  enum { REACH = 3 };
  if (all.count > 1)
    qsort(all.at, all.count, sizeof(measure), by_number);
  double length = 0;
  for (uint32_t i = 0, run = 0, end = 0; i < all.count; i++) {
    for (run = i == end ? i : run; end < all.count && all.at[end].number == all.at[run].number;)
      end++;
    uint32_t low = i - XY_MIN(i, REACH), high = XY_MIN(i + REACH, all.count - 1);
    double width = all.at[high].number - all.at[low].number + all.at[i].unit;
    length -= log(fmax(end - run - 1, (high - low) * all.at[i].unit / width) / (all.count - 1));
  }
  xy_release(all.at);
  return length;
}

static bool find_pair(xy_study *study, const xy_relation *relation, const xy_case *own,
                      xy_quantity *from, xy_quantity *to) {
  if (relation->kind == XY_SPANS)
    return xy_span_of(own->residue, from, to);
  xy_viewpoint view = xy_view_of(study, own);
  xy_buffer *room = &study->miner->room;
  return xy_operand_quantity(&view, &relation->from, room, from) &&
         xy_quantity_of(own->value, view.is_day_first, to) &&
         (relation->kind == XY_STEPS ? xy_put_step : xy_put_ratio)(room, from, to);
}

static double weigh_steps(xy_study *study, const xy_relation *relation, xy_case_list cases) {
  enum { FEWEST = 5 };
  measures values = {0}, steps = {0};
  XY_EACH (own, cases) {
    xy_quantity from, to;
    if (!find_pair(study, relation, *own, &from, &to))
      continue;
    double start = xy_exact_real(from.number), number = xy_exact_real(to.number);
    double unit = xy_exact_real((xy_exact){1, to.number.scale});
    if (start == number && !xy_stands_alone(&to)) /* a copy of a name or a code is no step */
      continue;
    XY_PUSH(study->pool, values, (measure){number, unit});
    XY_PUSH(study->pool, steps,
            relation->kind == XY_MULTIPLIES
                ? (measure){number / start, unit / fabs(start)}
                : (measure){round((number - start) / unit) * unit, unit});
  }
  double count = values.count;
  /* The estimates are rough, and a slight gain is not worth a drift from the corpus's range. */
  return count < FEWEST
             ? 0
             : 0.8 * (code_length(values) - code_length(steps)) - 0.2 * count - sqrt(count);
}

static double weigh_checksum(xy_study *study, const xy_relation *relation, xy_case_list cases) {
  xy_table seen = xy_table_in(study->pool);
  rate real = {0};
  XY_EACH (own, cases) {
    bool is_new;
    xy_table_add(&seen, (*own)->residue, &is_new);
    xy_yes_or_no reply = is_new ? xy_holds(NULL, relation, (*own)->residue, NULL) : XY_CANNOT_TELL;
    real.of += reply != XY_CANNOT_TELL;
    real.held += reply == XY_YES;
  }
  xy_table_free(&seen);
  return real.held <= 0.3 * real.of
             ? 0
             : weigh_rate(real, real.held / real.of) -
                   weigh_rate(real, relation->checksum == XY_IBAN ? 0.01 : 0.1);
}

double xy_evidence_for(xy_study *study, const xy_relation *relation, xy_case_list cases) {
  xy_relation_kind kind = relation->kind;
  return cases.count == 0    ? 0
         : kind == XY_CHECKS ? weigh_checksum(study, relation, cases)
         : kind == XY_STEPS || kind == XY_MULTIPLIES || kind == XY_SPANS
             ? weigh_steps(study, relation, cases)
             : weigh_holding(study, relation, cases);
}
