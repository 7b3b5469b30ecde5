#include "generate/supply.h"

#include <inttypes.h>

#include "base/digits.h"
#include "base/limits.h"

enum { NATURAL, VARIED, NUMBERED, PLAUSIBLE, DEALT };
enum { TRIES = 6, MOST_MISSES = 8, MOST_REDRAWS = 200 };

static xy_text since(const xy_buffer *out, size_t start) {
  return (xy_text){out->at + start, out->length - start};
}

/* A vast domain is dealt in order, since its low numbers are its plainest values. */
static bool deal_domain(xy_supply *supply, xy_pool *pool, xy_draw *draw) {
  enum { MOST_SHUFFLED = 1 << 24 };
  xy_domain *domain = supply->stock->domain;
  uint64_t size = xy_domain_size(domain), number = supply->dealt++;
  if (size <= MOST_SHUFFLED && !supply->deck)
    supply->deck = xy_deck_new(pool, (xy_odds){.size = size}, &draw->rng);
  supply->is_spent = supply->deck ? !xy_deck_deal(supply->deck, &number) : number >= size;
  if (supply->is_spent)
    return xy_invalid(draw->error, "%s has run out of values that fit", supply->stock->name);
  xy_domain_put_nth(domain, number, draw->out);
  return true;
}

static bool offer_natural(xy_supply *supply, xy_pool *pool, uint64_t stage, xy_draw *draw) {
  xy_stock *stock = supply->stock;
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  if (stage <= NUMBERED) {
    xy_dist *dist = stage == VARIED && xy_stock_variants(stock) ? stock->variants : stock->dist;
    dist->draw(dist, draw);
    /* "Ada" becomes "Ada2". */
    if (stage == NUMBERED) {
      while (out->length > start && xy_is_space(out->at[out->length - 1]))
        out->length--;
      xy_put_number(out, 2 + supply->serial++, 0);
    }
    if (stage == NATURAL || xy_domain_contains(stock->domain, since(out, start), NULL))
      return true;
    out->length = start;
  }
  if (stage >= DEALT)
    return deal_domain(supply, pool, draw);
  xy_domain_put_random(stock->domain, &draw->rng, out);
  return true;
}

static bool offer_scripted(xy_supply *supply, xy_pool *pool, uint64_t attempt, xy_draw *draw) {
  xy_dist *dist = supply->stock->dist;
  /* A table's deck is sorted whole, which pays only once as much has gone on refused draws. */
  supply->refusals += attempt > 0;
  bool is_due =
      attempt >= TRIES &&
      (!dist->odds.weights || supply->refusals >= dist->odds.size / 2 || attempt >= MOST_REDRAWS);
  bool is_dealt = dist->odds.size > 0 && (supply->deck || is_due);
  if (is_dealt && !supply->deck)
    supply->deck = xy_deck_new(pool, dist->odds, &draw->rng);
  uint64_t number = 0;
  supply->is_spent =
      is_dealt ? !xy_deck_deal(supply->deck, &number) : attempt >= XY_MAX_VALUE_TRIES;
  if (supply->is_spent && is_dealt)
    xy_error_set(draw->error, XY_FAILED,
                 "the leaves must differ, and the distribution's %" PRIu64 " values are too few; "
                 "give it more, or state them as the leaf's domain so that documents fit them",
                 dist->odds.size);
  else if (supply->is_spent)
    xy_error_set(draw->error, XY_FAILED,
                 "%d draws running gave no value that the constraints allow (limit value-tries); "
                 "give the distribution more values",
                 XY_MAX_VALUE_TRIES);
  if (supply->is_spent)
    return xy_stock_blame(supply->stock, draw->error);
  size_t start = (size_t)(xy_buffer_room(draw->out, 0) - draw->out->at);
  if (is_dealt)
    dist->put_nth(dist, number, draw->out);
  return (is_dealt || dist->draw(dist, draw)) &&
         xy_stock_check(supply->stock, since(draw->out, start), draw->error);
}

bool xy_supply_offer(xy_supply *supply, xy_pool *pool, uint64_t attempt, xy_draw *draw) {
  if (supply->stock->rule && supply->stock->rule->dist)
    return offer_scripted(supply, pool, attempt, draw);
  if (supply->stock->may_repeat) {
    supply->is_spent = attempt >= MOST_REDRAWS;
    return supply->is_spent ? xy_invalid(draw->error, "%s has no new value", supply->stock->name)
                            : offer_natural(supply, pool, NATURAL, draw);
  }
  /* A stage is given up once it has failed for several leaves running. */
  if (attempt == 0) {
    supply->misses = supply->last_attempt >= TRIES ? supply->misses + 1 : 0;
    supply->stage += supply->misses > 0 && supply->misses % MOST_MISSES == 0;
  }
  supply->last_attempt = attempt;
  return offer_natural(supply, pool, supply->stage + attempt / TRIES, draw);
}
