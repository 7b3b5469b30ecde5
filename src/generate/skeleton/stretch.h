/* Keeps a skeleton going round its outermost repeats until each has had its share of a size.
 *
 * The spine and the records draw from different random streams. So a rehearsal with a few laps
 * meets the same repeats as the skeleton will, and tells by what factor to stretch them. */
#pragma once

#include "generate/skeleton/chain.h"

/* Does nothing while it is zero. */
typedef struct {
  double factor; /* of each repeat's usual mass */
  bool is_on, is_rehearsal;

  bool is_in_loop;
  xy_rng spine_rng;
  uint64_t entered,
      stretched; /* the elements when this loop began, and those of the loops before */
  double mass;   /* of those loops and this one */
} xy_stretch;

/* Before a choice at a node of the spine: changes the odds of its edges, and perhaps the stream. */
void xy_stretch_bias(xy_stretch *stretch, xy_chain *chain, uint32_t node, uint64_t elements,
                     xy_rng *rng, double *odds);
/* After it, with the elements as they were before it. */
void xy_stretch_follow(xy_stretch *stretch, xy_chain *chain, uint32_t edge, uint64_t elements,
                       xy_rng *rng);
