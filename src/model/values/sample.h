/* A bounded, uniform sample of the values that one leaf has held: concise sampling, after Gibbons
 * and Matias. Counts are exact while the distinct values fit. Each time they do not, every
 * occurrence, past and future, is kept with half the chance. So a count never overstates, and
 * samples merge. */
#pragma once

#include "base/random.h"
#include "model/values/secrecy.h"

typedef struct {
  uint64_t total; /* occurrences, kept or not */
  unsigned level; /* each is kept with probability 2^-level */
  size_t most_bytes;
  xy_rng rng;
  xy_buffer queue; /* values that are kept but not yet counted, each after its length and hash */
  xy_bag values;
  xy_holders holders; /* of the values, until they are suppressed */
  xy_bag traits;      /* of the values that could not be kept: see traits.h */
} xy_sample;

static inline xy_sample xy_sample_in(xy_pool *pool, size_t most_bytes, uint32_t subjects) {
  return (xy_sample){.most_bytes = most_bytes,
                     .values = xy_bag_in(pool),
                     .holders = {pool, .enough = subjects},
                     .traits = xy_bag_in(pool),
                     .queue = {.pool = pool}};
}

/* Counts a value as kept, and as a subject's. */
void xy_sample_keep(xy_sample *sample, xy_text value, uint32_t subject);

/* Counting many of a leaf's values together, while its table is in the CPU cache, is much
 * quicker. So a value that is offered, or merged from a queue, waits in the queue until that
 * fills or xy_sample_settle counts it. */
void xy_sample_queue(xy_sample *sample, xy_text value);
void xy_sample_settle(xy_sample *sample);

/* `subject` is 0 unless the sample counts them. */
static inline void xy_sample_offer(xy_sample *sample, xy_text value, uint32_t subject) {
  sample->total++;
  if (sample->level > 0 && xy_random(&sample->rng) >> (64 - sample->level) != 0)
    return;
  if (XY_UNLIKELY(subject != 0))
    xy_sample_keep(sample, value, subject);
  else
    xy_sample_queue(sample, value);
}

void xy_sample_merge(xy_sample *into, const xy_sample *from);
/* Replaces the values that it may not keep by their traits. */
void xy_sample_suppress(xy_sample *sample, const xy_secrecy *secrecy);
void xy_sample_clear(xy_sample *sample);
