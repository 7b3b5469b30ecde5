#include <math.h>

#include "analysis/acceptance.h"

/* A skeleton that is still undecided after so many choices is taken to be valid. That understates
 * the likelihood, so a fit gains nothing by running away. */
enum { MOST_CHOICES = 1 << 16, MOST_CHOICES_IN_ALL = 1 << 23 };

typedef struct {
  uint32_t end;           /* of its moves */
  double log_probability; /* as it was drawn */
} valid_skeleton;

struct xy_skeleton_sample {
  xy_pool *pool;
  xy_situations *situations;
  uint64_t size, choices;
  xy_indices moves;
  XY_VECTOR(valid_skeleton) valid;
};

static uint32_t draw_move(const xy_configuration *own, xy_rng *rng) {
  uint32_t move = 0;
  double point = xy_random_unit(rng) - own->moves.at[0].probability;
  while (point >= 0 && move + 1 < own->moves.count)
    point -= own->moves.at[++move].probability;
  return move;
}

static bool draw(xy_skeleton_sample *sample, xy_situation *situation, xy_rng *rng,
                 xy_error *error) {
  xy_situations *all = sample->situations;
  uint32_t first = sample->moves.count;
  double log_probability = 0;
  xy_outcome outcome;
  if (!xy_situation_start(all, situation, &outcome, error))
    return false;
  while (outcome == XY_UNDECIDED && sample->moves.count - first < MOST_CHOICES) {
    const xy_configuration *own = &all->explorer.configurations.at[XY_LAST(*situation)];
    uint32_t move = draw_move(own, rng);
    log_probability += log(own->moves.at[move].probability);
    XY_PUSH(sample->pool, sample->moves, xy_move_number(all, XY_LAST(*situation), move));
    if (!xy_situation_take(all, situation, move, &outcome, error))
      return false;
  }
  sample->choices += sample->moves.count - first;
  sample->size++;
  if (outcome == XY_REJECTED)
    sample->moves.count = first;
  else
    XY_PUSH(sample->pool, sample->valid, (valid_skeleton){sample->moves.count, log_probability});
  return true;
}

xy_skeleton_sample *xy_skeleton_sample_new(xy_pool *pool, xy_situations *situations, uint64_t seed,
                                           uint64_t count, xy_error *error) {
  xy_skeleton_sample *sample = XY_NEW(pool, xy_skeleton_sample, 1);
  *sample = (xy_skeleton_sample){pool, .situations = situations};
  xy_situation situation = {0};
  xy_rng rng = {seed};
  bool ok = true;
  while (ok && sample->size < count && sample->choices < MOST_CHOICES_IN_ALL)
    ok = draw(sample, &situation, &rng, error);
  xy_release(situation.at);
  return ok ? sample : NULL;
}

uint64_t xy_skeleton_sample_size(const xy_skeleton_sample *sample) {
  return sample->size;
}

xy_acceptance xy_acceptance_estimate(const xy_skeleton_sample *sample, xy_pool *pool) {
  const xy_situations *all = sample->situations;
  double *logs = xy_move_probabilities(all, pool), *uses = XY_NEW(pool, double, all->move_count);
  for (uint32_t move = 1; move < all->move_count; move++)
    logs[move] = log(logs[move]);
  double total = 0, squares = 0;
  uint32_t first = 0;
  XY_EACH (own, sample->valid) {
    double log_ratio = -own->log_probability;
    for (uint32_t i = first; i < own->end; i++)
      log_ratio += logs[sample->moves.at[i]];
    double ratio = exp(log_ratio);
    for (; first < own->end; first++)
      uses[sample->moves.at[first]] += ratio;
    total += ratio;
    squares += ratio * ratio;
  }
  for (uint32_t move = 0; total > 0 && move < all->move_count; move++)
    uses[move] /= total;
  return (xy_acceptance){total / (double)sample->size, xy_acceptance_slopes(all, pool, uses),
                         squares > 0 ? total * total / squares : 0};
}
