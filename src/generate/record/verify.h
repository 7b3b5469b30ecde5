/* The pass behind the option `verify`: it replays the finished record into the checker that
 * `xylem check` uses, and fails if that finds a fault. */
#pragma once

#include "generate/record/pass.h"

xy_pass *xy_verify_pass(xy_record *record);
