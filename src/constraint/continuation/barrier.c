#include "constraint/continuation/barrier.h"

/* Every way to finish loses more than `loss`. */
typedef struct {
  uint32_t bound;
  xy_rate rate;
  int64_t loss;
} barrier;

typedef struct {
  XY_VECTOR(barrier) barriers;
  uint64_t misses; /* refusals by the solver that made no barrier */
} record;

struct xy_barriers {
  xy_pool *pool;
  const xy_constraints *constraints;
  xy_solver *solver;
  xy_rate *rates; /* for each bound; no gain until one is known */
  xy_table keys;
  XY_VECTOR(record) records;
  xy_counts key;
};

xy_barriers *xy_barriers_new(xy_pool *pool, const xy_constraints *constraints, xy_solver *solver) {
  xy_barriers *b = XY_NEW(pool, xy_barriers, 1);
  *b = (xy_barriers){pool, constraints, solver, XY_NEW(pool, xy_rate, constraints->bounds.count),
                     .keys = xy_table_in(pool)};
  return b;
}

void xy_barriers_note_rate(xy_barriers *b, uint32_t bound, xy_rate rate) {
  xy_rate *best = &b->rates[bound];
  if (best->gain == 0 ||
      xy_product(rate.elements, best->gain) < xy_product(best->elements, rate.gain))
    *best = rate;
}

static xy_text key_of(xy_barriers *b, const xy_openings *openings) {
  b->key.count = 0;
  XY_EACH (opening, *openings) {
    XY_PUSH(b->pool, b->key, opening->outlook->number);
    XY_PUSH(b->pool, b->key, opening->count);
  }
  return XY_KEY_OF(b->key);
}

/* The greatest loss that a valid way to finish in `most` elements could have. False on overflow. */
static bool find_loss(const xy_constraints *c, const barrier *shape, const xy_tally *tallies,
                      uint64_t most, int64_t *loss) {
  xy_bound bound = c->bounds.at[shape->bound];
  uint64_t room = bound.lower == bound.upper
                      ? c->sets.at[bound.upper].capacity
                      : tallies[bound.upper].leaves - tallies[bound.upper].repeated;
  int64_t shortage, spent, gained;
  return !__builtin_sub_overflow(tallies[bound.lower].leaves, room, &shortage) &&
         !__builtin_mul_overflow(most, shape->rate.gain, &spent) &&
         !__builtin_mul_overflow(shortage, shape->rate.elements, &gained) &&
         !__builtin_sub_overflow(spent, gained, loss);
}

bool xy_barriers_refuse(xy_barriers *b, const xy_openings *openings, const xy_tally *tallies,
                        uint64_t most) {
  uint32_t number = xy_table_find(&b->keys, key_of(b, openings));
  int64_t loss;
  if (number != XY_NONE)
    XY_EACH (known, b->records.at[number].barriers)
      if (find_loss(b->constraints, known, tallies, most, &loss) && loss <= known->loss)
        return true;
  return false;
}

/* Is this a key's bound that the cheapest way to finish breaks? One that it satisfies cannot be
 * the only reason for a refusal. */
static bool is_suspect(const xy_constraints *c, const xy_openings *openings, xy_bound bound,
                       const xy_tally *tallies) {
  xy_tally lower = tallies[bound.lower], upper = tallies[bound.upper];
  XY_EACH (opening, *openings) {
    lower.leaves += opening->count * opening->outlook->cheapest[bound.lower];
    upper.leaves += opening->count * opening->outlook->cheapest[bound.upper];
  }
  return c->sets.at[bound.lower].is_key &&
         lower.leaves > xy_most_values(&c->sets.at[bound.upper], &upper);
}

/* Does the solver prove the claim? If it gives up, only the barrier is lost, so that is no
 * error. */
static bool holds(xy_barriers *b, const xy_flow_network *network, const barrier *claim) {
  uint64_t *flow;
  xy_error ignored;
  return xy_solve_bargain(b->solver, network, b->constraints->bounds.at[claim->bound], claim->rate,
                          claim->loss, &flow, &ignored) &&
         !flow;
}

static void keep(xy_barriers *b, record *known, barrier made) {
  XY_EACH (old, known->barriers) {
    if (old->bound == made.bound && (old->rate.gain == 0) == (made.rate.gain == 0)) {
      *old = made;
      return;
    }
  }
  XY_PUSH(b->pool, known->barriers, made);
}

/* It tries only at the second miss, the fourth and so on, so that openings that never come back,
 * and refusals that no one bound explains, cost next to nothing. */
void xy_barriers_learn(xy_barriers *b, const xy_flow_network *network, const xy_tally *tallies,
                       uint64_t most) {
  const xy_constraints *c = b->constraints;
  uint32_t number = xy_table_add(&b->keys, key_of(b, network->openings), NULL);
  XY_COVER(b->pool, b->records, number);
  record *known = &b->records.at[number];
  known->misses++;
  if (known->misses < 2 || (known->misses & (known->misses - 1)) != 0)
    return;
  for (uint32_t i = 0; i < c->bounds.count; i++) {
    /* With no limit to blame, elements are free. */
    barrier claim = {i, most == XY_INFINITE ? (xy_rate){1, 0} : b->rates[i], 0};
    if ((most == XY_INFINITE || claim.rate.gain > 0) &&
        is_suspect(c, network->openings, c->bounds.at[i], tallies) &&
        find_loss(c, &claim, tallies, most, &claim.loss) && holds(b, network, &claim)) {
      keep(b, known, claim);
      known->misses--;
      return;
    }
  }
}
