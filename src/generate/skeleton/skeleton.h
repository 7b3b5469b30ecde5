/* A skeleton is a document without its values: a list of steps, each an edge of the chain
 * (chain.h).
 *
 * It is drawn once without output, to count its leaves and test its validity. A short one keeps
 * its steps; a long one may keep only its seed, and is drawn again for each visit. */
#pragma once

#include "generate/skeleton/factory.h"

typedef struct xy_skeleton xy_skeleton;

/* A skeleton with no steps yet. One that `is_tested` takes only transitions that pass the
 * continuation test. */
xy_skeleton *xy_skeleton_new(xy_pool *pool, xy_skeleton_factory *factory, uint64_t seed,
                             bool is_tested, xy_error *error);
/* Has a skeleton with no steps yet aim at so many elements. Its factory must have been made with
 * the option `elements`. `share` is 1, or less if it is a sample that stands for a larger one. */
bool xy_skeleton_aim(xy_skeleton *skeleton, double elements, double share, xy_error *error);
double xy_skeleton_share(const xy_skeleton *skeleton);
/* Draws up to `most` more steps. */
bool xy_skeleton_grow(xy_skeleton *skeleton, uint64_t most, xy_error *error);
bool xy_skeleton_is_finished(const xy_skeleton *skeleton);
bool xy_skeleton_is_tested(const xy_skeleton *skeleton);

xy_skeleton_factory *xy_skeleton_factory_of(const xy_skeleton *skeleton);
uint64_t xy_skeleton_steps(const xy_skeleton *skeleton);
uint64_t xy_skeleton_elements(const xy_skeleton *skeleton);
/* How many leaves of one of the chain's sources it has. */
uint64_t xy_skeleton_leaves(const xy_skeleton *skeleton, uint32_t source);
/* At how many choices a test or a limit refused what was drawn. */
uint64_t xy_skeleton_overruled(const xy_skeleton *skeleton);
/* Were its elements given (see follow.h), so that only its attributes may be changed? */
bool xy_skeleton_is_rigid(const xy_skeleton *skeleton);
/* A tally for each set of leaves in the constraints. They hold until the skeleton next changes. */
const xy_tally *xy_skeleton_tallies(xy_skeleton *skeleton);
/* Can its leaves have values that satisfy the constraints? If not, the error says why. */
bool xy_skeleton_is_valid(xy_skeleton *skeleton, xy_error *error);

typedef bool (*xy_visitor)(void *self, const uint32_t *steps, uint32_t count, xy_error *error);

/* Shows a finished skeleton's steps to the visitor, in document order, some at a time. */
bool xy_skeleton_visit(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error);
/* The same, but the visitor gets moves, each a step or a whole stride: see stride.h. */
bool xy_skeleton_visit_moves(xy_skeleton *skeleton, xy_visitor visitor, void *self,
                             xy_error *error);
/* Has visits show some optional attributes put in that are left out, and the reverse. Unlike
 * splice.h it needs no steps in memory, and leaves the counts of leaves as they were. `steps` are
 * in order, and replace those of the last call. False if the skeleton allows no such change. */
bool xy_skeleton_toggle(xy_skeleton *skeleton, xy_indices steps);
