#include "count/boltzmann.h"

#include <math.h>

#include "count/evaluate.h"

/* No schema within the limits has its singularity beyond e to the minus this. */
#define WIDEST_LOG 20.0

typedef struct {
  const xy_boltzmann *sampler;
  xy_rng *rng;
} chooser;

/* The mean size is the slope of the generating function's logarithm. It is infinite past the
 * singularity. `values` rises to a point just above this one. */
static double mean_size(xy_series_evaluator *evaluator, const xy_system *system, double log_x,
                        double step, double *values) {
  if (!xy_series_evaluate(evaluator, log_x, values))
    return INFINITY;
  double before = values[system->start];
  if (!xy_series_evaluate(evaluator, log_x + step, values))
    return INFINITY;
  return (double)system->families.at[system->start].least +
         log(values[system->start] / before) / step;
}

/* Where large trees are rare, a mean of `size` would come of a few that are far too large. Stopping
 * a little short keeps those near the size, and costs other schemas little. */
static double tune(xy_pool *pool, xy_series_evaluator *evaluator, const xy_system *system,
                   uint32_t size) {
  size_t count = system->families.count;
  double *below = XY_NEW(pool, double, count), *trial = XY_NEW(pool, double, count);
  double low = -WIDEST_LOG, high = WIDEST_LOG, step = 0.05 / size;
  while (high - low > 2 * step) {
    double middle = (low + high) / 2;
    memcpy(trial, below, count * sizeof *trial);
    if (mean_size(evaluator, system, middle, step, trial) < size) {
      memcpy(below, trial, count * sizeof *trial);
      low = middle;
    } else {
      high = middle;
    }
  }
  return low - 0.5 / size;
}

static void set_odds(xy_boltzmann *sampler, const xy_series_evaluator *evaluator, uint32_t sum) {
  xy_pool *scratch = xy_pool_new(sampler->pool);
  xy_indices members = xy_members_of(sampler->system, sum);
  double *shares = XY_NEW(scratch, double, members.count + 1);
  uint32_t *names = XY_NEW(scratch, uint32_t, members.count + 1);
  xy_share_out(evaluator, sum, shares);
  memcpy(sampler->shares + sampler->system->families.at[sum].first, shares,
         members.count * sizeof *shares);
  memcpy(names, members.at, members.count * sizeof *names);
  names[members.count] = XY_NONE;
  xy_member_odds *odds = &sampler->odds[sum];
  odds->columns = XY_NEW(sampler->pool, xy_alias, members.count + 1);
  odds->count = xy_alias_fill(scratch, odds->columns, shares, members.count + 1);
  xy_alias_rename(odds->columns, odds->count, names);
  xy_pool_free(scratch);
}

xy_boltzmann *xy_boltzmann_new(xy_pool *pool, const xy_system *system, uint32_t size,
                               xy_error *error) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_series_evaluator *evaluator = xy_series_evaluator_new(scratch, system, error);
  if (!evaluator)
    return NULL;
  double *values = XY_NEW(scratch, double, system->families.count);
  if (!xy_series_evaluate(evaluator, tune(scratch, evaluator, system, size), values)) {
    xy_error_set(error, XY_FAILED,
                 "the weights pass the range of a double (limit boltzmann-effort)");
    return NULL;
  }
  xy_boltzmann *sampler = XY_NEW(pool, xy_boltzmann, 1);
  *sampler = (xy_boltzmann){pool, system, XY_NEW(pool, xy_member_odds, system->families.count),
                            .shares = XY_NEW(pool, double, system->members.count)};
  XY_EACH (number, system->live) {
    xy_family_kind kind = system->families.at[*number].kind;
    if (kind == XY_EITHER || kind == XY_REST)
      set_odds(sampler, evaluator, *number);
  }
  xy_pool_free(scratch);
  return sampler;
}

static uint32_t choose(void *self, uint32_t sum) {
  const chooser *c = self;
  const xy_member_odds *own = &c->sampler->odds[sum];
  return xy_alias_draw(own->columns, own->count, c->rng);
}

bool xy_boltzmann_grow(const xy_boltzmann *sampler, uint32_t family, uint32_t most, xy_rng *rng,
                       xy_tree *tree) {
  return xy_system_derive(sampler->system, family, choose, &(chooser){sampler, rng}, most, tree);
}
