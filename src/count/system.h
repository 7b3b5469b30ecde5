/* A grammar restated as equations between sets of trees, or of sequences of trees, called
 * "families". Each family is an element around another family, a sum (a choice) of others, or a
 * product (one followed by another). For an <a> that holds any number of <a>s:
 *
 *   A = <a>R</a>      R = empty + P      P = A R
 *
 * This is the combinatorial specification of "Generating, sampling and counting subclasses of
 * regular tree languages" (Antonopoulos, Geerts, Martens and Neven). Counting and both samplers
 * (series.h, boltzmann.h) work on it. It counts the ways to derive trees, so it counts the trees
 * themselves only if the grammar is unambiguous. */
#pragma once

#include "count/tree.h"

/* At any one size, a kind needs only the kinds before it. */
typedef enum {
  XY_TAGGED, /* one element; its member is the XY_REST of its children */
  XY_EITHER, /* a sum of elements */
  XY_PAIR,   /* an element or a sum of them, and then an XY_REST */
  XY_REST,   /* a sum of any of those, and perhaps the empty sequence */
} xy_family_kind;

/* A combinatorial class. */
typedef struct {
  xy_family_kind kind;
  uint32_t first, count; /* in `members` */
  uint32_t symbol;       /* of an element */
  bool is_final;         /* it has the empty sequence, */
  uint32_t unordered;    /* which counts once for each order of so many children before it */
  uint64_t least, most;  /* elements; XY_INFINITE for no bound */
} xy_family;

typedef struct {
  uint32_t depth, width; /* the root is at depth 1; XY_UNBOUNDED for no bound */
} xy_shape;

typedef struct {
  XY_VECTOR(xy_family) families;
  xy_indices members; /* none of them empty */
  uint32_t start;     /* an XY_REST; it has no trees if its `least` is infinite */
  xy_indices live;    /* those that the start needs, each after its members unless in a cycle */
} xy_system;

xy_system *xy_system_new(xy_pool *pool, const xy_grammar *grammar, uint32_t start, xy_shape shape,
                         xy_error *error);
/* The last stage of that: works out the sizes, and drops the empty families. */
void xy_system_trim(xy_pool *pool, xy_system *system);
/* For each live family, the one that stands for all that are known to have the same counts. */
uint32_t *xy_system_twins(xy_pool *pool, const xy_system *system);

static inline xy_indices xy_members_of(const xy_system *system, uint32_t family) {
  const xy_family *own = &system->families.at[family];
  return (xy_indices){system->members.at + own->first, own->count, own->count};
}

/* Which member of a sum to take, or XY_NONE for its empty sequence. */
typedef uint32_t (*xy_chooser)(void *self, uint32_t sum);

/* Adds to a tree what the choices make of a family. False as soon as it has over `most` elements.
 * It is here so that the chooser can be inlined. */
static inline bool xy_system_derive(const xy_system *system, uint32_t number, xy_chooser choose,
                                    void *self, uint64_t most, xy_tree *tree) {
  xy_indices *pending = &tree->pending; /* families, and XY_NONE to close an element */
  while (xy_tree_size(tree) <= most) {
    if (number == XY_NONE) {
      if (pending->count == 0)
        return true;
      if ((number = pending->at[--pending->count]) == XY_NONE)
        xy_tree_close(tree);
      continue;
    }
    const xy_family *family = &system->families.at[number];
    const uint32_t *members = system->members.at + family->first;
    if (family->kind == XY_TAGGED)
      xy_tree_open(tree, family->symbol);
    if (family->kind == XY_TAGGED || family->kind == XY_PAIR) {
      XY_PUSH(tree->pool, *pending, family->kind == XY_PAIR ? members[1] : XY_NONE);
      number = members[0];
    } else {
      number = choose(self, number);
    }
  }
  return false;
}

/* Makes an empty tree one of the smallest of a system that has any. False if it has over `most`
 * elements. */
bool xy_system_smallest(const xy_system *system, uint64_t most, xy_tree *tree);
