#pragma once

#include "bind/bind.h"
#include "rules/schematron.h"

xy_schematron *xy_check_rules(lua_State *L, int index);
/* For a check that has failed: nil, the message, and the numbers of the rule and assertion at
 * fault. */
int xy_push_rules_failure(lua_State *L, const xy_schematron *s, const xy_error *error);
