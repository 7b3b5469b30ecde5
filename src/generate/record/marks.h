/* A mark asks that a leaf's value be old or new within its group (see annotation.h), but
 * constraints and distributions may not allow that. This pass counts the marks that the final
 * values go against, as the skeleton's overrides. */
#pragma once

#include "generate/record/pass.h"

xy_pass *xy_count_broken_marks_pass(xy_record *record);
