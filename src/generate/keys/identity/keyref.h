/* Gives each keyref's row the values of some key that it can see: the one that its script names, or
 * else one from the picker (pick.h). Where no key's values suit it, a key that nothing refers to
 * yet is given values that suit both. A row that finds no key is given up. */
#pragma once

#include "generate/keys/identity/remedy.h"

typedef struct xy_keyrefs xy_keyrefs;

xy_keyrefs *xy_keyrefs_new(xy_remedies *remedies);
/* Call it once in a round, when all keys are in their tables. False only on an error. */
bool xy_bind_keyrefs(xy_keyrefs *keyrefs);
