/* Restates simple XSD identity constraints as the sets of constraints.h, so that the exact tests
 * of validity.h and continuation.h can steer a skeleton towards meeting them.
 *
 * That works for a constraint of one field that is declared on the root. On <shop>, an xs:key
 * with selector "item" and field "@id" becomes the key "/shop/item/@id", and an xs:keyref to it
 * becomes a set included in that key. These sets only count leaves. The values of all identity
 * constraints, simple or not, are chosen in generate/keys/identity/. */
#pragma once

#include "constraint/constraints.h"

void xy_add_identity_sets(xy_constraints *constraints);
