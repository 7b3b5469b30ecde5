/* Values for a leaf about which the corpus and the script say nothing, guessed from its name: an
 * address for <email>. The guesses themselves are in lua/xylem/guess/. */
#pragma once

#include "generate/value/dist.h"
#include "model/model.h"

/* What there is to guess from. Names are local ones, and "" if there is none. */
typedef struct {
  const char *name;
  const char *parent; /* the element of an attribute, or the parent of an element */
  const char *type;   /* the name that an XSD gives the type of an element */
  xy_domain *domain;
  const xy_schema *schema;
  uint32_t parent_label; /* or XY_NONE */
  xy_dist *imitation; /* NULL, or values in the form of those that the guess is to stand in for */
} xy_clues;

/* An attribute of a leaf's parent, or a child of that with simple content. */
typedef struct {
  const char *name;
  const xy_datatype *datatype;
} xy_sibling_leaf;

typedef XY_VECTOR(xy_sibling_leaf) xy_sibling_leaves;

/* Those of every type that has the parent's label. */
xy_sibling_leaves xy_list_siblings(const xy_clues *clues, xy_pool *pool);

typedef struct {
  xy_dist *dist; /* of unescaped values; NULL if there is no guess */
  bool needs_context;
} xy_guess;

typedef struct {
  /* It is called only while a document is being made. */
  bool (*choose)(void *self, const xy_clues *clues, xy_guess *guess, xy_error *error);
  void (*start_document)(void *self);
  void *self;
  bool needs_context; /* so that the fields of one person agree: see context.h */
} xy_guesser;

/* Draws the guesser's values for a leaf, or those of `fallback` when it has none in the domain.
 * With `is_imitation`, that shows what the values should look like. */
xy_dist *xy_dist_guessed(xy_pool *pool, const xy_guesser *guesser, const xy_schema *schema,
                         xy_summary_key leaf, xy_domain *domain, xy_escaping escaping,
                         xy_dist *fallback, bool is_imitation);
/* Is it from xy_dist_guessed, with a guess that may ask where its leaf stands? Call it only while a
 * document is being made. */
bool xy_guess_needs_context(xy_dist *dist);
