/* A model as a recursive Markov chain, the "machine", from which `explain` and `query` compute
 * probabilities without generating documents. Its states are the configurations of explorer.h, with
 * only the moves that can happen. A move that opens a child calls the child's start state and goes
 * on when the child ends. It ignores the generator's constraints and limits.
 *
 * There can be too many configurations, so the likeliest are expanded first, and the rest are
 * "cut": each is taken to end its element. The field `cut`, the expected visits to those in a
 * document, tells how much that matters. */
#pragma once

#include "analysis/explorer.h"

typedef struct {
  xy_pool *pool;
  xy_explorer explorer;
  const double *endings; /* for each: the probability that its element ends */
  /* For each, how often a document is in it. If that is infinite, it counts instead as if each
   * start were visited once and no child were entered, which still gives the shares within an
   * element. */
  const double *visits;
  double elements; /* expected in a document; perhaps INFINITY */
  double cut;      /* visits to the configurations that are cut */
} xy_machine;

xy_machine *xy_machine_new(xy_pool *pool, xy_generator *generator, xy_error *error);

/* Is what was cut too little to show in any result? */
static inline bool xy_machine_is_whole(const xy_machine *machine) {
  return machine->cut < 1e-6 * XY_MAX(XY_MIN(machine->elements, 1e9), 1);
}

/* Could constraints or limits make the generator's documents other than the machine's? */
bool xy_machine_is_shifted(const xy_machine *machine);

static inline const xy_transition *xy_move_transition(const xy_machine *machine,
                                                      const xy_explored_move *move) {
  return machine->explorer.generator->chain->origins.at[move->edge].transition;
}

static inline uint32_t xy_configuration_type(const xy_machine *machine, uint32_t number) {
  return xy_site_of(machine->explorer.generator->chain,
                    machine->explorer.configurations.at[number].node)
      ->type;
}
