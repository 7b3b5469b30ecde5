/* Can a factory give any skeleton that satisfies the constraints within the limits? */
#pragma once

#include "generate/skeleton/factory.h"

/* A no is an XY_INVALID error that names the constraints in conflict. With identity constraints,
 * only a no is sure. */
bool xy_factory_check(xy_skeleton_factory *factory, xy_error *error);
/* The part of xy_factory_check that needs no solver: see constraint/identity/refute.h. */
bool xy_factory_check_identities(xy_skeleton_factory *factory, xy_error *error);
