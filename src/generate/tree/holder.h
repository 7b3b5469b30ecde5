/* Writes a skeleton whose values depend on each other, or that a script is to see.
 *
 * It holds, as a tree, only the smallest elements that have all that such work reads. With
 * `current = "../initial + sum(../bidder/increase)"` that is one auction at a time, however many
 * the document has. Each goes through these stages:
 *
 *   fill.c      its leaves get values, as the writer would have drawn them
 *   relate.c    or by the model's relations, which may have reshape.c draw an element again
 *   compute.c   those that have a formula get its value, when they are first read
 *   edit.c      the script's `edit` and `accept` see it, and may change it
 *   mend.c      a policy may change it until it passes some rules
 *   check       if that could have broken a key, it is replayed into the checker
 *
 * Elements that have no such work within them go straight to the writer. */
#pragma once

#include "generate/related/relater.h"
#include "generate/write/writer.h"
#include "xpath/xpath.h"

typedef struct xy_holder xy_holder;

/* A script's `compute` for the leaves that a path names. */
typedef struct {
  const char *path, *text, *origin; /* the last names the script */
} xy_formula;

/* What a script and the model want done with finished elements. */
typedef struct {
  XY_VECTOR(xy_formula) formulas;
  XY_VECTOR(const char *) edits; /* the paths of the elements that it has a function for */
  const char *origin;            /* the script that has those */
  bool has_accept, has_mender;
  /* Calls one of those functions; or with the two numbers past the last, `accept` and the mender.
   */
  bool (*call)(void *self, xy_holder *holder, uint32_t number, uint32_t node, bool *result,
               xy_error *error);
  void *self;
  bool verifies; /* each document is checked, whether or not anything has changed it */
  xy_dom_names *names;
  xy_related *related; /* or NULL */
  bool keeps_shape;    /* the script has a say in the structure, so relations must have none */
} xy_tree_options;

static inline bool xy_needs_trees(const xy_tree_options *options) {
  return options->formulas.count > 0 || options->edits.count > 0 || options->has_accept ||
         options->has_mender || options->verifies || options->related;
}

/* `edit_paths` are the numbers of the edits' paths among the chain's. The options must outlive it.
 */
xy_holder *xy_holder_new(xy_skeleton_factory *factory, const xy_values *values, xy_writer *writer,
                         xy_source_opener opener, const xy_tree_options *options,
                         xy_indices edit_paths, xy_error *error);
/* As xy_writer_write. An XY_INVALID error means that nothing was written. */
bool xy_holder_write(xy_holder *holder, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error);
/* How many documents `accept` has refused. */
uint64_t xy_holder_rejections(const xy_holder *holder);
/* How many elements of the last document were too large to hold for the sake of relations. */
uint64_t xy_holder_releases(const xy_holder *holder);
