/* Gives a keyref's row and one key the same values, field by field. */
#pragma once

#include "generate/keys/identity/tables.h"

/* What a match may do to a key that nothing refers to yet. */
typedef enum {
  XY_KEEP_KEY, /* nothing */
  XY_ADOPT,    /* give it the reference's value, where its own does not suit the reference */
  XY_RENEW,    /* give both a new value */
  XY_PUSH_UP   /* give it the values that a script gave the reference: see pick.h */
} xy_key_change;

/* Ready when `tables` is set, and `pairs` has a pool. */
typedef struct {
  xy_key_tables *tables;
  xy_table pairs;                /* of datatypes */
  XY_VECTOR(xy_domain *) shared; /* for each pair, the values that both accept */
} xy_matcher;

/* Makes the row name the key, if it can, and then freezes the leaves of both. */
bool xy_match_key(xy_matcher *matcher, uint32_t row, uint32_t key, xy_key_change change);
