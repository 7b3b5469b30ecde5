/* A script's `occurs`: how many children or attributes of some name each element is to have.
 *
 * When an element starts, a count is drawn for each rule that names a part of it. At each choice, a
 * transition is then allowed only if the element can still end with just those counts. For
 * (a*, b?) with two a's and one b to come:
 *
 *   a is allowed, and leaves one a and one b to come      b and the end are not
 *
 * The children themselves are drawn as ever, on the fast path. */
#pragma once

#include "base/random.h"
#include "model/model.h"
#include "schema/automaton.h"
#include "schema/path.h"

/* The counts from `least` to `most`, evenly, or else those listed. With no `most`, the model
 * decides how many more than `least` there are. */
typedef struct {
  const char *path, *origin; /* the second names the script */
  uint64_t least, most;
  XY_VECTOR(uint64_t) counts;
  XY_VECTOR(double) weights;
  uint32_t number; /* of the path */
} xy_occurrence;

typedef struct xy_occurrences xy_occurrences;
/* The rules for the elements of one type at one place in the paths. */
typedef struct xy_quota xy_quota;

/* Refuses a rule that the schema forbids at one of the places. But if its path is a lone name, and
 * the corpus has no element of that place's type, a skeleton that has one is just not valid. */
xy_occurrences *xy_occurrences_new(xy_pool *pool, const xy_model *model, xy_paths *paths,
                                   const xy_occurrence *rules, uint32_t count,
                                   const xy_path_places *places, xy_error *error);
/* NULL if no rule names a part of such an element. */
xy_quota *xy_quota_at(const xy_occurrences *all, uint32_t type, uint32_t path_state);

/* Can a rule still have a say, from this state on? XY_NONE stands for the end. */
bool xy_quota_binds(const xy_quota *quota, uint32_t state);
/* Does a rule set a most for the children of this transition? */
bool xy_quota_caps(const xy_quota *quota, uint32_t transition);
/* Replaces the weights of a state that the corpus never reached, but to which a rule may lead. */
void xy_quota_guess_weights(const xy_quota *quota, uint32_t state, double *weights);

/* An open element's state is an array of so many numbers: what each rule has still to come. */
enum { XY_MOST_QUOTA_RULES = 32 };

void xy_quota_draw(xy_quota *quota, uint64_t *left, xy_rng *rng);
/* Changes the odds of a state's transitions. Those that are not allowed get XY_FORBIDDEN_ODDS. */
void xy_quota_weigh(xy_quota *quota, const uint64_t *left, uint32_t state, const uint32_t *counters,
                    double *odds);
/* These two return a rule that is broken, or NULL. The second is for an element that was not drawn:
 * it counts up in `taken`, from 0. */
const xy_occurrence *xy_quota_take(const xy_quota *quota, uint64_t *left,
                                   const xy_transition *transition);
const xy_occurrence *xy_quota_check(const xy_quota *quota, uint64_t *taken,
                                    const xy_transition *transition);

/* Below that of any transition that is allowed, so that it is taken only when the limits or the
 * constraints leave nothing else. The skeleton is then not valid. */
#define XY_FORBIDDEN_ODDS 1e-260
