#include "generate/value/guess.h"

enum { TRIES = 8 };

typedef struct {
  xy_dist dist;
  const xy_guesser *guesser; /* NULL once it has been asked */
  xy_clues clues;
  xy_escaping escaping;
  xy_guess guess;
  xy_dist *fallback;
} guessed;

static bool ask(guessed *g, xy_error *error) {
  if (g->guesser && !g->guesser->choose(g->guesser->self, &g->clues, &g->guess, error))
    return false;
  g->guesser = NULL;
  return true;
}

static bool draw_guessed(xy_dist *self, xy_draw *draw) {
  guessed *g = (guessed *)self;
  if (!draw->error)
    return g->fallback->draw(g->fallback, draw);
  if (!ask(g, draw->error))
    return false;
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  for (unsigned i = 0; g->guess.dist && i < TRIES; i++, out->length = start) {
    if (!g->guess.dist->draw(g->guess.dist, draw))
      return false;
    xy_text value = xy_text_after(xy_buffer_text(out), start);
    if (xy_is_xml_text(value) && xy_domain_contains(g->clues.domain, value, NULL)) {
      xy_escape_tail(out, start, g->escaping);
      return true;
    }
  }
  return g->fallback->draw(g->fallback, draw);
}

/* A failure to ask comes again at the first draw. */
bool xy_guess_needs_context(xy_dist *dist) {
  guessed *g = (guessed *)dist;
  return dist->draw == draw_guessed && ask(g, &(xy_error){0}) && g->guess.needs_context;
}

static const char *local_name(const xy_schema *schema, uint32_t label) {
  return label == XY_NONE ? "" : schema->names.labels.at[label].local;
}

xy_sibling_leaves xy_list_siblings(const xy_clues *clues, xy_pool *pool) {
  const xy_schema *schema = clues->schema;
  xy_sibling_leaves found = {0};
  xy_indices children = {0};
  for (uint32_t number = 0; number < schema->document; number++) {
    const xy_type *type = &schema->types.at[number];
    if (type->label != clues->parent_label || type->is_template)
      continue;
    XY_EACH (attribute, type->attributes)
      XY_PUSH(pool, found,
              ((xy_sibling_leaf){local_name(schema, attribute->label), attribute->datatype}));
    xy_schema_children(schema, number, pool, &children);
  }
  XY_EACH (child, children) {
    const xy_type *type = &schema->types.at[*child];
    if (type->content == XY_SIMPLE)
      XY_PUSH(pool, found, ((xy_sibling_leaf){local_name(schema, type->label), type->text}));
  }
  return found;
}

xy_dist *xy_dist_guessed(xy_pool *pool, const xy_guesser *guesser, const xy_schema *schema,
                         xy_summary_key leaf, xy_domain *domain, xy_escaping escaping,
                         xy_dist *fallback, bool is_imitation) {
  const xy_type *type = &schema->types.at[leaf.type];
  uint32_t attribute = xy_leaf_label(type, leaf.leaf);
  bool is_text = attribute == XY_NONE, has_template = is_text && type->like != XY_NONE;
  uint32_t parent = is_text ? leaf.parent : type->label;
  xy_clues clues = {local_name(schema, is_text ? type->label : attribute),
                    local_name(schema, parent),
                    local_name(schema, has_template ? schema->types.at[type->like].label : XY_NONE),
                    domain,
                    schema,
                    parent,
                    is_imitation ? fallback : NULL};
  guessed g = {{.draw = draw_guessed}, guesser, clues, escaping, .fallback = fallback};
  return xy_copy(pool, &g, 1, sizeof g);
}
