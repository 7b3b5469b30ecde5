#include "generate/value/recipe.h"

static bool draw_recipe(xy_dist *self, xy_draw *draw) {
  const xy_recipe *recipe = (const xy_recipe *)self;
  xy_extent drawn = xy_extent_table_draw(&recipe->table, &draw->rng);
  if (drawn.length != XY_FORM) {
    xy_put_padded(draw->out, recipe->table.bytes + drawn.start, drawn.length);
    return true;
  }
  const xy_segment *form = &recipe->segments.at[drawn.start / sizeof *form];
  char *end = xy_write_form(form, draw, xy_buffer_room(draw->out, form->room));
  if (end)
    xy_buffer_end_at(draw->out, end);
  return end != NULL;
}

static xy_pool *pool_of(const xy_recipe *recipe) {
  return recipe->literal.pool;
}

xy_recipe *xy_recipe_new(xy_pool *pool) {
  xy_recipe *recipe = XY_NEW(pool, xy_recipe, 1);
  *recipe = (xy_recipe){
      {.draw = draw_recipe}, .entries = {.bytes = {.pool = pool}}, .literal = {.pool = pool}};
  return recipe;
}

void xy_recipe_add_literal(xy_recipe *recipe, xy_text text, xy_escaping escaping) {
  xy_put_escaped(&recipe->literal, text, escaping);
}

/* Moves the pending literal into a new segment, or several if it is long. Returns the last. */
static xy_segment *add_segment(xy_recipe *recipe) {
  xy_text rest = xy_buffer_text(&recipe->literal);
  do {
    xy_segment made = {.length = (uint8_t)XY_MIN(rest.length, sizeof made.literal)};
    memcpy(made.literal, rest.at, made.length);
    XY_PUSH(pool_of(recipe), recipe->segments, made);
    rest = xy_text_after(rest, made.length);
  } while (rest.length > 0);
  recipe->literal.length = 0;
  return &XY_LAST(recipe->segments);
}

void xy_recipe_add_part(xy_recipe *recipe, xy_dist *part) {
  add_segment(recipe)->part = part;
}

static void add_form(xy_recipe *recipe, size_t start, double weight) {
  if (start >= XY_NONE)
    xy_pool_exhausted(pool_of(recipe));
  XY_PUSH(pool_of(recipe), recipe->entries.extents, (xy_extent){(uint32_t)start, XY_FORM});
  XY_PUSH(pool_of(recipe), recipe->entries.weights, weight);
  recipe->form_start = recipe->segments.count;
}

void xy_recipe_end_form(xy_recipe *recipe, double weight) {
  if (recipe->segments.count == recipe->form_start) {
    xy_entries_add(&recipe->entries, xy_buffer_text(&recipe->literal), weight, XY_RAW);
    recipe->literal.length = 0;
    return;
  }
  if (recipe->literal.length > 0)
    add_segment(recipe);
  XY_LAST(recipe->segments).is_last = true;
  size_t room = 0;
  for (uint32_t i = recipe->segments.count; i-- > recipe->form_start;) {
    xy_segment *own = &recipe->segments.at[i];
    own->room = room += own->length + (own->part ? own->part->widest : 0);
  }
  recipe->entries.widest = XY_MAX(recipe->entries.widest, room);
  add_form(recipe, recipe->form_start * sizeof(xy_segment), weight);
}

xy_dist *xy_recipe_finish(xy_recipe *recipe) {
  xy_entries *entries = &recipe->entries;
  xy_buffer_room(&entries->bytes, 0);
  recipe->table = xy_extent_table_new(pool_of(recipe), entries->bytes.at, entries->extents.at,
                                      entries->weights.at, entries->weights.count);
  return &recipe->dist;
}

/* Takes over the entries of a table or another recipe, which share `weight` among them. */
static void add_entries(xy_recipe *recipe, const xy_entries *entries, uint32_t first_segment,
                        double weight) {
  recipe->entries.widest = XY_MAX(recipe->entries.widest, entries->widest);
  double total = 0;
  XY_EACH (own, entries->weights)
    total += *own;
  for (uint32_t i = 0; i < entries->weights.count; i++) {
    double share = total > 0 ? entries->weights.at[i] / total : 1.0 / entries->weights.count;
    if (entries->extents.at[i].length == XY_FORM)
      add_form(recipe, first_segment * sizeof(xy_segment) + entries->extents.at[i].start,
               weight * share);
    else
      xy_entries_add(&recipe->entries, xy_entries_value(entries, i), weight * share, XY_RAW);
  }
}

static void add_dist(xy_recipe *recipe, xy_dist *dist, double weight) {
  if (dist->draw == draw_recipe) {
    const xy_recipe *other = (const xy_recipe *)dist;
    uint32_t first = recipe->segments.count;
    XY_EACH (segment, other->segments)
      XY_PUSH(pool_of(recipe), recipe->segments, *segment);
    add_entries(recipe, &other->entries, first, weight);
  } else if (xy_dist_entries(dist)) {
    add_entries(recipe, xy_dist_entries(dist), 0, weight);
  } else {
    xy_recipe_add_part(recipe, dist);
    xy_recipe_end_form(recipe, weight);
  }
}

xy_dist *xy_dist_mixture(xy_pool *pool, xy_dist *const *parts, const double *weights,
                         uint32_t count) {
  bool has_weights = false;
  for (uint32_t i = 0; i < count; i++)
    has_weights |= weights[i] > 0;
  xy_recipe *recipe = xy_recipe_new(pool);
  for (uint32_t i = 0; i < count; i++)
    if (weights[i] > 0 || !has_weights)
      add_dist(recipe, parts[i], has_weights ? weights[i] : 1);
  return xy_recipe_finish(recipe);
}

const xy_recipe *xy_recipe_of(xy_pool *pool, xy_dist *dist) {
  if (dist->draw == draw_recipe)
    return (const xy_recipe *)dist;
  if (!xy_dist_entries(dist))
    return (const xy_recipe *)xy_dist_mixture(pool, &dist, &(double){1}, 1);
  xy_recipe *recipe = xy_recipe_new(pool);
  recipe->entries = *xy_dist_entries(dist);
  recipe->table = *xy_dist_extents(dist);
  return recipe;
}
