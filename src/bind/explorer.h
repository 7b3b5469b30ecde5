/* What explorer.c and explorer_values.c share. */
#pragma once

#include "analysis/explorer.h"
#include "bind/bind.h"

void xy_push_indices(lua_State *L, const xy_indices *indices);
/* Pushes a list of {value, count}, and returns 1. */
int xy_push_counted(lua_State *L, const xy_bag *values);
void xy_add_value_methods(lua_State *L);
