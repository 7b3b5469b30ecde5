#include "schema/root.h"

#include "base/suggest.h"
#include "schema/cost.h"

static bool is_possible(const xy_schema *schema, uint32_t type) {
  XY_EACH (other, schema->types.at[type].stand_ins)
    if (xy_type_cost(schema, *other, XY_ANY_DEPTH) != XY_INFINITE)
      return true;
  return xy_type_cost(schema, type, XY_ANY_DEPTH) != XY_INFINITE;
}

static bool accept_root(const xy_schema *schema, uint32_t type, uint32_t *label, xy_error *error) {
  *label = schema->types.at[type].label;
  return is_possible(schema, type) ||
         xy_invalid(error, "no document has the root <%s>: it %s", xy_type_label(schema, type),
                    schema->names.has_spaces
                        ? "is abstract, or requires an element that is, or one that must contain "
                          "itself, or one for a strict wildcard that the schema does not declare"
                        : "requires an element that is not declared, or one that must contain "
                          "itself");
}

static bool find_named(const xy_schema *schema, const char *name, uint32_t *label,
                       xy_error *error) {
  xy_suggestion nearest = {.wanted = name};
  uint32_t loose = XY_NONE;
  for (uint32_t number = 0; number < schema->types.count; number++) {
    const xy_type *type = &schema->types.at[number];
    if (!type->is_global)
      continue;
    if (strcmp(xy_label_key(schema, type->label), name) == 0 || strcmp(type->name, name) == 0)
      return accept_root(schema, number, label, error);
    if (loose == XY_NONE && xy_names_match(&schema->names, type->label, name))
      loose = number;
    xy_suggest(&nearest, xy_label_name(schema, type->label));
  }
  if (loose != XY_NONE)
    return accept_root(schema, loose, label, error);
  if (nearest.best)
    return xy_fail(error, "the root cannot be <%s>; did you mean <%s>?", name, nearest.best);
  return xy_fail(error, "the root cannot be <%s>: the schema has no such global element", name);
}

enum { HAS_CHILDREN = 1, IS_OUTERMOST = 2, IS_MAIN = 4, IS_CONCRETE = 8, IS_GLOBAL = 16 };

/* What a wildcard or ANY lets in is not thereby a part of something else. */
static void note_children(const xy_schema *schema, uint32_t type, uint32_t number,
                          unsigned *ranks) {
  const xy_particle *particle = &schema->particles.at[number];
  bool is_any = schema->types.at[type].content == XY_MIXED && particle->count == schema->document;
  for (uint32_t i = 0; i < (particle->kind == XY_REFERENCE ? 1 : particle->count); i++) {
    uint32_t child =
        particle->kind == XY_GRAPH ? schema->arcs.at[particle->first + i].type : particle->type;
    if (child == XY_NONE && particle->kind != XY_GRAPH && !is_any)
      note_children(schema, type, schema->members.at[particle->first + i], ranks);
    ranks[type] |= child != XY_NONE || is_any ? HAS_CHILDREN : 0;
    if (child != XY_NONE && child != type)
      ranks[child] &= ~(unsigned)IS_OUTERMOST;
  }
}

/* The best candidates are in the main file, in no other element, and have children; a stray leaf is
 * no root. */
static void rank_types(const xy_schema *schema, unsigned *ranks) {
  for (uint32_t number = 0; number < schema->types.count; number++) {
    const xy_type *type = &schema->types.at[number];
    bool is_concrete = !type->is_abstract || type->stand_ins.count > 0;
    ranks[number] =
        type->is_global ? IS_GLOBAL | IS_OUTERMOST | (is_concrete ? IS_CONCRETE : 0) : 0;
  }
  const json_t *main = json_object_get(schema->description, "main");
  for (size_t i = 0; i < json_array_size(main); i++) {
    uint32_t type = xy_table_find(&schema->type_names, xy_json_text(json_array_get(main, i)));
    if (type != XY_NONE)
      ranks[type] |= IS_MAIN;
  }
  for (uint32_t type = 0; type < schema->document; type++)
    if (!schema->types.at[type].is_template)
      note_children(schema, schema->types.at[type].origin, schema->types.at[type].particle, ranks);
}

xy_indices xy_root_candidates(const xy_schema *schema, xy_pool *pool) {
  unsigned *ranks = XY_NEW(pool, unsigned, schema->types.count), best = IS_GLOBAL;
  rank_types(schema, ranks);
  xy_indices candidates = {0};
  for (uint32_t type = 0; type < schema->document; type++) {
    if (ranks[type] > best)
      candidates.count = 0;
    best = XY_MAX(best, ranks[type]);
    if (ranks[type] == best)
      XY_PUSH(pool, candidates, type);
  }
  return candidates;
}

static bool find_obvious(xy_pool *pool, const xy_schema *schema, uint32_t *label, xy_error *error) {
  enum { MOST_LISTED = 20 };
  xy_indices candidates = xy_root_candidates(schema, pool);
  if (candidates.count == 0)
    return xy_fail(error, "the schema has no global element, and so no document has a root");
  if (candidates.count == 1)
    return accept_root(schema, candidates.at[0], label, error);
  xy_buffer list = {.pool = pool};
  for (uint32_t i = 0; i < XY_MIN(candidates.count, MOST_LISTED); i++)
    xy_put_format(&list, "%s%s", i ? ", " : "", xy_type_label(schema, candidates.at[i]));
  if (candidates.count > MOST_LISTED)
    xy_put_format(&list, " and %u more", candidates.count - MOST_LISTED);
  return xy_fail(error, "the schema has no one obvious root; choose with --root among %s",
                 xy_buffer_string(&list));
}

bool xy_root_find(xy_schema *schema, const char *name, uint32_t *label, xy_error *error) {
  xy_pool *scratch = xy_pool_new(schema->pool);
  bool ok =
      name ? find_named(schema, name, label, error) : find_obvious(scratch, schema, label, error);
  xy_pool_free(scratch);
  return ok;
}
