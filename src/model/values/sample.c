#include "model/values/sample.h"

#include "base/limits.h"
#include "model/values/traits.h"

enum { LONGEST_QUEUE = 48 << 10 };
enum { FEW_VALUES = 64 }; /* a table this small stays in the CPU cache, so needs no queue */

/* How many of `count` occurrences survive `levels` tosses of a coin. */
static inline uint64_t survivors(xy_rng *rng, uint64_t count, unsigned levels) {
  for (; levels > 0 && count > 0; levels--) {
    if (count == 1)
      count = xy_random(rng) >> 63;
    else if (count > 64)
      count = (count + (xy_random(rng) & 1)) / 2;
    else
      count = (uint64_t)__builtin_popcountll(xy_random(rng) >> (64 - count));
  }
  return count;
}

static void add_survivors(xy_bag *into, const xy_bag *from, xy_rng *rng, unsigned levels) {
  for (uint32_t i = 0; i < xy_bag_size(from); i++) {
    uint64_t count = survivors(rng, from->counts.at[i], levels);
    if (count > 0)
      xy_bag_add_hashed(into, xy_bag_key(from, i), xy_bag_hash(from, i), count);
  }
}

/* A subject has had a value even if its own occurrences do not survive. */
static void add_holders(xy_sample *into, const xy_sample *from) {
  for (uint32_t i = 0; i < from->holders.sets.count; i++) {
    uint32_t number = xy_table_find(&into->values.keys, xy_bag_key(&from->values, i));
    if (number != XY_NONE)
      xy_holders_add(&into->holders, number, from->holders.sets.at[i]);
  }
}

static void thin(xy_sample *sample) {
  xy_bag *bags[] = {&sample->values, &sample->traits};
  for (size_t i = 0; i < XY_COUNT(bags); i++) {
    XY_EACH (count, bags[i]->counts)
      *count = survivors(&sample->rng, *count, 1);
    if (bags[i] == &sample->values)
      xy_holders_retain(&sample->holders, sample->values.counts);
    xy_bag_drop_zeros(bags[i]);
  }
  sample->level++;
}

static inline void fit_bounds(xy_sample *sample) {
  while (xy_bag_size(&sample->values) > XY_MAX_SAMPLE_VALUES ||
         sample->values.keys.keys.length > sample->most_bytes)
    thin(sample);
}

static xy_text cut_short(const xy_sample *sample, xy_text value) {
  size_t longest = XY_MIN(XY_MAX_SAMPLED_LENGTH, sample->most_bytes / 8);
  return XY_UNLIKELY(value.length > longest) ? xy_text_head(value, longest) : value;
}

void xy_sample_keep(xy_sample *sample, xy_text value, uint32_t subject) {
  uint32_t number = xy_bag_add(&sample->values, cut_short(sample, value), 1);
  xy_holders_add(&sample->holders, number, XY_SUBJECT(subject));
  fit_bounds(sample);
}

/* What stands before a value in a queue. */
typedef struct {
  uint32_t length, hash;
} queue_header;

static inline xy_text next_in_queue(const char **place, uint32_t *hash) {
  queue_header own;
  memcpy(&own, *place, sizeof own);
  *place += sizeof own + own.length;
  *hash = own.hash;
  return (xy_text){*place - own.length, own.length};
}

/* Counts the values of a queue that was filled at `level`. */
static void count_queue(xy_sample *sample, xy_text queue, unsigned level) {
  enum { LOOKAHEAD = 256 };
  const char *place = queue.at, *ahead = queue.at, *end = queue.at + queue.length;
  for (uint32_t hash; place < end;) {
    if (ahead < end) {
      next_in_queue(&ahead, &hash);
      xy_table_prefetch(&sample->values.keys, hash);
      if (ahead - queue.at < LOOKAHEAD)
        continue;
    }
    xy_text value = next_in_queue(&place, &hash);
    if (!survivors(&sample->rng, 1, sample->level - level))
      continue;
    xy_bag_add_hashed(&sample->values, value, hash, 1);
    fit_bounds(sample);
  }
}

void xy_sample_settle(xy_sample *sample) {
  count_queue(sample, xy_buffer_text(&sample->queue), sample->level);
  sample->queue.length = 0;
}

void xy_sample_queue(xy_sample *sample, xy_text value) {
  value = cut_short(sample, value);
  queue_header own = {(uint32_t)value.length, xy_table_hash(value)};
  xy_put(&sample->queue, XY_KEY(own));
  xy_put(&sample->queue, value);
  if (sample->queue.length >= LONGEST_QUEUE)
    xy_sample_settle(sample);
}

void xy_sample_merge(xy_sample *into, const xy_sample *from) {
  into->total += from->total;
  /* Queued values were kept at the present level, so count them before it can rise. */
  if (into->level < from->level || xy_bag_size(&from->values) > 0)
    xy_sample_settle(into);
  while (into->level < from->level)
    thin(into);
  add_survivors(&into->values, &from->values, &into->rng, into->level - from->level);
  add_holders(into, from);
  add_survivors(&into->traits, &from->traits, &into->rng, into->level - from->level);
  fit_bounds(into);
  if (into->level > from->level || xy_bag_size(&into->values) <= FEW_VALUES) {
    xy_sample_settle(into);
    count_queue(into, xy_buffer_text(&from->queue), from->level);
    return;
  }
  xy_put(&into->queue, xy_buffer_text(&from->queue));
  if (into->queue.length >= LONGEST_QUEUE)
    xy_sample_settle(into);
}

void xy_sample_suppress(xy_sample *sample, const xy_secrecy *secrecy) {
  xy_pool *pool = sample->holders.pool;
  xy_held_bag all = {sample->values, sample->holders},
              withheld = xy_held_bag_in(pool, secrecy->subjects);
  sample->values = xy_bag_in(pool);
  sample->holders = (xy_holders){.pool = pool};
  bool drops_rare = xy_drops_rare(secrecy, &all);
  for (uint32_t i = 0; i < xy_bag_size(&all.bag); i++) {
    if (xy_may_keep(secrecy, &all, i))
      xy_bag_add(&sample->values, xy_bag_key(&all.bag, i), all.bag.counts.at[i]);
    else if (!drops_rare || !xy_is_rare_category(secrecy, &all, i))
      xy_held_bag_take(&withheld, &all, i);
  }
  xy_traits_add(&sample->traits, &withheld, secrecy);
  xy_held_bag_free(&withheld);
  xy_held_bag_free(&all);
}

void xy_sample_clear(xy_sample *sample) {
  xy_bag_clear(&sample->values);
  xy_holders_retain(&sample->holders, (xy_counts){0});
  xy_bag_clear(&sample->traits);
  sample->total = sample->queue.length = 0;
  sample->level = 0;
}
