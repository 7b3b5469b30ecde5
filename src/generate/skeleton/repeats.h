/* Finds the outermost repeats, which are what grows when a document is asked to be of some size
 * (stretch.h does the growing). The elements that such a repeat produces are its repeated
 * children. The spine is all the elements that are neither a repeated child nor inside one.
 *
 * With shop (name, orders), orders (order*) and order (line+), each order is a repeated child,
 * and the spine is shop, name and orders. The repeat line+ is not outermost, so it keeps its
 * usual length. Under a script's occurs = { order = 3 } the orders are not a repeat but a part of
 * the spine, and line+ grows. */
#pragma once

#include "generate/skeleton/occurs.h"

/* The loops of one type's automaton: its strongly connected components that produce children. */
typedef struct {
  uint32_t *loops;         /* for each state: its loop, or XY_NONE */
  double *masses;          /* for each loop: how many elements it usually adds in all */
  double *laps;            /* for each loop: the mean elements in one repeated child */
  bool *is_repeated_child; /* for each transition: it opens a repeated child */
  bool *extends_loop;      /* for each transition: it may be taken to make its loop longer */
} xy_loops;

typedef struct xy_repeats xy_repeats;

/* For documents of about so many elements, whose roots are as in xy_walk. Fails if no element on
 * the spine has a repeat. `occurrences` may be NULL, and otherwise goes by the states of `paths`.
 */
xy_repeats *xy_repeats_new(xy_pool *pool, const xy_model *model, const bool *roots, double elements,
                           const xy_occurrences *occurrences, xy_paths *paths, xy_error *error);
const xy_loops *xy_repeats_loops(xy_repeats *repeats, const xy_automaton *automaton,
                                 uint32_t path_state);
