/* What must stay out of a model, for the values of one leaf: see docs/privacy.md. */
#pragma once

#include "model/values/holders.h"

typedef struct {
  uint64_t support;  /* the fewest times that anything kept must have been seen, */
  uint32_t subjects; /* and the fewest subjects that must have it */
  bool is_redacted;
  const xy_table *secrets; /* NULL, or what redacted leaves have had: see xy_secrets_add */
} xy_secrecy;

#define XY_NO_SECRECY ((xy_secrecy){.support = 1, .subjects = 1})

static inline bool xy_hides_rare(const xy_secrecy *secrecy) {
  return secrecy->support > 1 || secrecy->subjects > 1;
}

/* Notes a redacted value and its words, so that they are kept out of other leaves too. Short ones,
 * such as "M" or "42", would match too much that has nothing to do with them. */
void xy_secrets_add(xy_table *secrets, xy_text value);
/* Is the text redacted, or has it one of the secrets in it? */
bool xy_is_secret(const xy_secrecy *secrecy, xy_text text);

/* Has a key been seen often enough, and by enough subjects? */
static inline bool xy_is_common(const xy_secrecy *secrecy, const xy_held_bag *values,
                                uint32_t number) {
  return values->bag.counts.at[number] >= secrecy->support &&
         xy_has_enough_holders(&values->holders, number);
}

static inline bool xy_may_keep(const xy_secrecy *secrecy, const xy_held_bag *values,
                               uint32_t number) {
  return xy_is_common(secrecy, values, number) &&
         !xy_is_secret(secrecy, xy_bag_key(&values->bag, number));
}

/* Is it a value of too few subjects, and neither a number nor prose? */
bool xy_is_rare_category(const xy_secrecy *secrecy, const xy_held_bag *values, uint32_t number);
/* An imitation of a category would be no category. So the rare ones are dropped if the common ones
 * are most of the values, or if all are short codes such as "EUR". */
bool xy_drops_rare(const xy_secrecy *secrecy, const xy_held_bag *values);
