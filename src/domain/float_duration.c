/* Value sets (value_set.h) for floats, doubles and durations that have no patterns. The nth value
 * is computed as n equal steps from a first one, within the bounds. A float's steps are counted in
 * representable numbers, and a duration's in time. */
#include <float.h>
#include <math.h>

#include "domain/disputed.h"
#include "domain/range.h"
#include "domain/value_set.h"

typedef struct {
  xy_value_set set;
  bool is_single;
  int64_t first; /* the first value's rank among all floats: its magnitude's bits, with its sign */
  uint64_t step;
} reals;

static int64_t place_of(double real, bool is_single) {
  union {
    double real;
    int64_t bits;
  } wide = {fabs(real)};
  union {
    float real;
    int32_t bits;
  } narrow = {is_single ? (float)fabs(real) : 0};
  return (real < 0 ? -1 : 1) * (is_single ? narrow.bits : wide.bits);
}

static void put_real(xy_value_set *self, uint64_t number, xy_buffer *out) {
  const reals *r = (reals *)self;
  int64_t place = (int64_t)((uint64_t)r->first + number * r->step);
  union {
    int64_t bits;
    double real;
  } wide = {place < 0 ? -place : place};
  union {
    int32_t bits;
    float real;
  } narrow = {(int32_t)wide.bits};
  xy_put_real(out, (place < 0 ? -1 : 1) * (r->is_single ? narrow.real : wide.real), r->is_single);
}

static void put_any(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  self->put_nth(self, xy_random_below(rng, XY_MIN(self->size, XY_COUNTLESS)), out);
}

xy_value_set *xy_value_set_of_reals(xy_demand *demand) {
  bool is_single = xy_demand_lead(demand)->kind == XY_FLOAT;
  double high = is_single ? FLT_MAX : DBL_MAX, low = -high;
  XY_EACH (type, demand->types)
    if (!xy_range_narrow(*type, &low, &high))
      return NULL;
  /* Some validators read a number too small for full precision as zero. */
  double least = is_single ? FLT_MIN : DBL_MIN;
  if (high > 2 * least)
    low = fmax(low, least);
  else if (low < -2 * least)
    high = fmin(high, -least);
  int64_t first = place_of(low, is_single);
  uint64_t count = (uint64_t)place_of(high, is_single) - (uint64_t)first + 1;
  reals *r = XY_NEW(demand->pool, reals, 1);
  *r = (reals){{xy_value_set_size_of(count), put_real, put_any},
               is_single,
               first,
               XY_MAX(count / XY_COUNTLESS, 1)};
  return &r->set;
}

/* The durations origin + (first + n) * step. They have one sign and one number of months, so any
 * two can be compared. */
typedef struct {
  xy_value_set set;
  xy_duration origin;
  uint64_t step; /* in microseconds */
  uint64_t first;
} durations;

enum { MICROSECONDS = 1000000, PLACES = 6 };

static xy_duration duration_at(const durations *d, uint64_t number, char digits[PLACES]) {
  xy_long time = (xy_long)number * d->step;
  xy_duration duration = d->origin;
  duration.seconds += time / MICROSECONDS;
  duration.fraction = (xy_text){digits, 0};
  for (unsigned left = (unsigned)(time % MICROSECONDS); left > 0; left = left * 10 % MICROSECONDS)
    digits[duration.fraction.length++] = (char)('0' + left * 10 / MICROSECONDS);
  duration.is_negative &= duration.months || duration.seconds || duration.fraction.length;
  return duration;
}

static void put_duration(xy_value_set *self, uint64_t number, xy_buffer *out) {
  char digits[PLACES];
  xy_duration duration =
      duration_at((durations *)self, ((durations *)self)->first + number, digits);
  xy_put_duration(out, &duration);
}

/* A bound admits either all the steps from some number on, or all those before it. Finds that
 * number by binary search. */
static uint64_t turning_point(const durations *d, const xy_endpoint *bound, bool admits_later) {
  uint64_t low = 0, high = XY_COUNTLESS;
  while (low < high) {
    char digits[PLACES];
    uint64_t middle = (low + high) / 2;
    if (xy_surely_admits(*bound, duration_at(d, middle, digits)) == admits_later)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static durations steps_from(const xy_demand *demand, xy_duration origin, uint64_t step) {
  durations d = {{0, put_duration, put_any}, origin, step, 0};
  uint64_t end = XY_COUNTLESS;
  XY_EACH (type, demand->types) {
    for (const xy_endpoint *bound = (*type)->bounds; bound; bound = bound->next) {
      bool admits_later = (bound->side > 0) != origin.is_negative;
      uint64_t point = turning_point(&d, bound, admits_later);
      d.first = admits_later ? XY_MAX(d.first, point) : d.first;
      end = admits_later ? end : XY_MIN(end, point);
    }
  }
  d.set.size = end > d.first ? xy_value_set_size_of(end - d.first) : 0;
  return d;
}

/* The durations from an origin on, or NULL. They are drawn in the largest unit, from days down,
 * that gives CHOICE values, and numbered in seconds or less. */
static xy_value_set *durations_from(xy_demand *demand, xy_duration origin) {
  enum { CHOICE = 5, MOST_DRAWN = 90, PLENTY = 50000 };
  static const uint64_t steps[] = {(uint64_t)XY_DAY_SECONDS * MICROSECONDS,
                                   3600ULL * MICROSECONDS,
                                   60ULL * MICROSECONDS,
                                   MICROSECONDS,
                                   MICROSECONDS / 1000,
                                   1};
  durations *drawn = XY_NEW(demand->pool, durations, 2), *numbered = drawn + 1;
  for (size_t i = 0; i < XY_COUNT(steps) && numbered->set.size < PLENTY; i++) {
    durations d = steps_from(demand, origin, steps[i]);
    if (drawn->set.size < CHOICE)
      *drawn = d;
    if (steps[i] <= MICROSECONDS)
      *numbered = d;
  }
  drawn->set.size = XY_MIN(drawn->set.size, MOST_DRAWN);
  return numbered->set.size
             ? xy_value_set_drawing(demand->pool, &numbered->set, &(xy_value_set *){&drawn->set}, 1)
             : NULL;
}

/* Validators differ on how days compare with months, so each origin that is tried has no months or
 * those of a bound. */
xy_value_set *xy_value_set_of_durations(xy_demand *demand) {
  XY_VECTOR(xy_duration) origins = {0};
  XY_PUSH(demand->pool, origins, (xy_duration){0});
  XY_PUSH(demand->pool, origins, (xy_duration){.is_negative = true});
  XY_EACH (type, demand->types) {
    for (const xy_endpoint *bound = (*type)->bounds; bound; bound = bound->next) {
      xy_duration origin = bound->value.duration;
      bool is_inner = (bound->side > 0) != origin.is_negative;
      origin.seconds = is_inner ? origin.seconds / XY_DAY_SECONDS * XY_DAY_SECONDS : 0;
      XY_PUSH(demand->pool, origins, is_inner ? origins.at[0] : origin);
      origins.at[0] = is_inner ? origin : origins.at[0];
    }
  }
  xy_value_set *best = NULL;
  XY_EACH (origin, origins) {
    xy_value_set *set = best && best->size > 1 ? NULL : durations_from(demand, *origin);
    best = set && (!best || set->size > best->size) ? set : best;
  }
  return best;
}
