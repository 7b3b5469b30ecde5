/* A recipe is a weighted table whose entries are finished values or forms. A form is a sequence
 * of literals and parts, each part a distribution to draw from:
 *
 *   weight 5   "n/a"                          a value
 *   weight 3   "INV-" <number> "/" <word>     a form of two segments
 *
 * Imitations and mixtures are recipes. A mixture copies the entries of the tables and recipes
 * that it mixes, so however they nest, one draw finds a value or its form. */
#pragma once

#include "generate/value/dist.h"

/* A literal, and then a value unless `part` is NULL. */
typedef struct {
  char literal[14];
  uint8_t length;
  bool is_last; /* of its form */
  xy_dist *part;
  size_t room; /* for all that it and the rest of its form may write */
} xy_segment;

/* An extent of this length stands for the form that begins `start` bytes into the segments. */
#define XY_FORM UINT32_MAX

typedef struct {
  xy_dist dist;
  xy_extent_table table;
  XY_VECTOR(xy_segment) segments;
  xy_entries entries;
  xy_buffer literal;   /* text added since the last segment */
  uint32_t form_start; /* the first segment of the form being built */
} xy_recipe;

/* Build each form from literals and parts, and then end it. Call xy_recipe_finish after the last
 * form; there must be at least one. */
xy_recipe *xy_recipe_new(xy_pool *pool);
void xy_recipe_add_literal(xy_recipe *recipe, xy_text text, xy_escaping escaping);
void xy_recipe_add_part(xy_recipe *recipe, xy_dist *part);
void xy_recipe_end_form(xy_recipe *recipe, double weight);
xy_dist *xy_recipe_finish(xy_recipe *recipe);

/* Draws from one of several, in proportion to the weights. */
xy_dist *xy_dist_mixture(xy_pool *pool, xy_dist *const *parts, const double *weights,
                         uint32_t count);
/* The distribution itself if it is a recipe, and else one that has the same values. */
const xy_recipe *xy_recipe_of(xy_pool *pool, xy_dist *dist);

/* Writes a form at `at`, which is in the draw's buffer and has room as its first segment says.
 * Returns the end, or NULL on an error. The buffer may move. */
XY_INLINED char *xy_write_form(const xy_segment *next, xy_draw *draw, char *at) {
  for (;; next++) {
    size_t length = next->length;
    memcpy(at, next, offsetof(xy_segment, part));
    at += length;
    xy_dist *part = next->part;
    if (part && XY_UNLIKELY(!part->write)) {
      xy_buffer_end_at(draw->out, at);
      if (!part->draw(part, draw))
        return NULL;
      at = xy_buffer_room(draw->out, next->room);
    } else if (part) {
      at = part->write(part, draw, at);
    }
    if (next->is_last)
      return at;
  }
}
