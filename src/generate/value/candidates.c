#include "generate/value/candidates.h"

#include <inttypes.h>

#include "base/digits.h"
#include "base/limits.h"

/* The stages of the search, each of TRIES attempts: the learned distribution; its forms with any
 * numbers (xy_dist_variants); a learned value with a number appended; a random value of the
 * domain; and every value of the domain in turn. */
enum { LEARNED, VARIED, NUMBERED, PLAUSIBLE, EXHAUSTIVE };
enum { TRIES = 6, MOST_MISSES = 8, MOST_REDRAWS = 200 };

static xy_text text_since(const xy_buffer *out, size_t start) {
  return (xy_text){out->at + start, out->length - start};
}

/* Gives each value of the domain once, in random order. A vast domain is taken in its own order,
 * which has the plainest values first. */
static bool draw_from_domain(xy_candidates *candidates, xy_pool *pool, xy_draw *draw) {
  enum { MOST_SHUFFLED = 1 << 24 };
  xy_domain *domain = candidates->values->domain;
  uint64_t size = xy_domain_size(domain), number = candidates->taken++;
  if (size <= MOST_SHUFFLED && !candidates->urn)
    candidates->urn = xy_urn_new(pool, (xy_odds){.size = size}, &draw->rng);
  candidates->is_spent = candidates->urn ? !xy_urn_draw(candidates->urn, &number) : number >= size;
  if (candidates->is_spent)
    return xy_invalid(draw->error, "%s has run out of values that fit", candidates->values->name);
  xy_domain_put_nth(domain, number, draw->out);
  return true;
}

static bool offer_learned(xy_candidates *candidates, xy_pool *pool, uint64_t stage, xy_draw *draw) {
  xy_leaf_values *values = candidates->values;
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  if (stage <= NUMBERED) {
    xy_dist *dist =
        stage == VARIED && xy_leaf_values_variants(values) ? values->variants : values->dist;
    if (!dist->draw(dist, draw))
      return false;
    /* "Ada" becomes "Ada2". */
    if (stage == NUMBERED) {
      while (out->length > start && xy_is_space(out->at[out->length - 1]))
        out->length--;
      xy_put_number(out, 2 + candidates->serial++, 0);
    }
    if (stage == LEARNED || xy_domain_contains(values->domain, text_since(out, start), NULL))
      return true;
    out->length = start;
  }
  if (stage >= EXHAUSTIVE)
    return draw_from_domain(candidates, pool, draw);
  xy_domain_put_random(values->domain, &draw->rng, out);
  return true;
}

static bool offer_scripted(xy_candidates *candidates, xy_pool *pool, uint64_t attempt,
                           xy_draw *draw) {
  xy_dist *dist = candidates->values->dist;
  /* An urn for a table starts by sorting all of it, so it is not made until refused draws have
   * cost about as much. */
  candidates->refusals += attempt > 0;
  bool is_due =
      attempt >= TRIES && (!dist->odds.weights || candidates->refusals >= dist->odds.size / 2 ||
                           attempt >= MOST_REDRAWS);
  bool is_from_urn = dist->odds.size > 0 && (candidates->urn || is_due);
  if (is_from_urn && !candidates->urn)
    candidates->urn = xy_urn_new(pool, dist->odds, &draw->rng);
  uint64_t number = 0;
  candidates->is_spent =
      is_from_urn ? !xy_urn_draw(candidates->urn, &number) : attempt >= XY_MAX_VALUE_TRIES;
  if (candidates->is_spent && is_from_urn)
    xy_error_set(draw->error, XY_FAILED,
                 "the leaves must differ, and the distribution's %" PRIu64 " values are too few; "
                 "give it more, or state them as the leaf's domain so that documents fit them",
                 dist->odds.size);
  else if (candidates->is_spent && candidates->values->rule && candidates->values->rule->line > 0)
    xy_error_set(draw->error, XY_FAILED,
                 "the constraints refuse this cell, as they do when a key has its value already; "
                 "a key needs a column without repeats, no weights, and a row for each element");
  else if (candidates->is_spent)
    xy_error_set(draw->error, XY_FAILED,
                 "%d draws running gave no value that the constraints allow (limit value-tries); "
                 "give the distribution more values",
                 XY_MAX_VALUE_TRIES);
  if (candidates->is_spent)
    return xy_leaf_values_blame(candidates->values, draw->error);
  size_t start = (size_t)(xy_buffer_room(draw->out, 0) - draw->out->at);
  if (is_from_urn)
    dist->put_nth(dist, number, draw->out);
  return (is_from_urn || dist->draw(dist, draw)) &&
         xy_leaf_values_check(candidates->values, text_since(draw->out, start), draw->error);
}

bool xy_candidates_offer(xy_candidates *candidates, xy_pool *pool, uint64_t attempt,
                         xy_draw *draw) {
  if (xy_is_scripted(candidates->values))
    return offer_scripted(candidates, pool, attempt, draw);
  /* A mark is not worth a value unlike the corpus's, so the search keeps to the first stage. */
  if (candidates->values->may_repeat) {
    candidates->is_spent = attempt >= MOST_REDRAWS;
    return candidates->is_spent
               ? xy_invalid(draw->error, "%s has no new value", candidates->values->name)
               : offer_learned(candidates, pool, LEARNED, draw);
  }
  /* A stage is given up once it has failed for several leaves running. */
  if (attempt == 0) {
    candidates->misses = candidates->last_attempt >= TRIES ? candidates->misses + 1 : 0;
    candidates->stage += candidates->misses > 0 && candidates->misses % MOST_MISSES == 0;
  }
  candidates->last_attempt = attempt;
  return offer_learned(candidates, pool, candidates->stage + attempt / TRIES, draw);
}
