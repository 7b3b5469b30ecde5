/* Makes a skeleton reach a target size, by keeping it in each outermost repeat (repeats.h) until
 * that has had its share. Say two repeats usually add 30 and 10 elements, and 5 elements lie
 * outside them. For a target of 405 the factor is 10, and they go on until they have added 300
 * and 100.
 *
 * The factor comes from a rehearsal: a skeleton with the same seed that goes round each repeat
 * only a few times. The spine and the repeated children draw from different random streams, so
 * the rehearsal meets the same repeats as the real skeleton will. */
#pragma once

#include "generate/skeleton/chain.h"

/* The state of one skeleton's stretching. All zero means that it is not stretched. */
typedef struct {
  double factor; /* how many times its usual elements each repeat is to add */
  bool is_on, is_rehearsal;

  bool is_in_loop;
  xy_rng spine_rng;   /* the stream when this loop began, from which the spine goes on */
  uint64_t entered;   /* the skeleton's elements when this loop began */
  uint64_t stretched; /* the elements that the finished loops added */
  double mass;        /* the elements that those loops and this one usually add */
} xy_stretch;

/* Call it before a choice at a node of the spine. It changes `odds`, one for each of the node's
 * edges, to favour staying in the loop or leaving it, and may change `rng`. `elements` is how
 * many the skeleton has so far. */
void xy_stretch_bias(xy_stretch *stretch, xy_chain *chain, uint32_t node, uint64_t elements,
                     xy_rng *rng, double *odds);
/* Call it with the edge that was chosen, and with `elements` as they were before the choice. */
void xy_stretch_follow(xy_stretch *stretch, xy_chain *chain, uint32_t edge, uint64_t elements,
                       xy_rng *rng);
