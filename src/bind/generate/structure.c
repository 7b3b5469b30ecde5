/* The methods of a generator that show its schema's parts to lua/xylem/plan/structure.lua, which
 * documents their fields. Types and particles go by the core's numbers, and leaves count from 1. */
#include "bind/bind.h"
#include "generate/skeleton/dtd_prefixes.h"
#include "schema/cost.h"

static uint32_t check_number(lua_State *L, int index, uint32_t count) {
  uint64_t number = (uint64_t)luaL_checkinteger(L, index);
  luaL_argcheck(L, number < count, index, "the schema has no such part");
  return (uint32_t)number;
}

static void set_unless(lua_State *L, const char *key, uint64_t value, uint64_t absent) {
  if (value != absent)
    xy_set_integer(L, key, value);
}

static void set_label(lua_State *L, const xy_schema *schema, uint32_t label) {
  xy_set_integer(L, "label", label);
  xy_set_string(L, "local_name", schema->names.labels.at[label].local);
  xy_set_string(L, "space", xy_space_name(&schema->names, schema->names.labels.at[label].space));
}

static void push_leaf(lua_State *L, const xy_generator *generator, const xy_type *type,
                      uint32_t leaf, xy_buffer *name) {
  xy_schema *schema = generator->chain->schema;
  const xy_datatype *datatype = xy_leaf_datatype(type, leaf);
  lua_newtable(L);
  lua_pushlightuserdata(L, (void *)datatype);
  lua_setfield(L, -2, "datatype");
  xy_set_flag(L, "is_reference", datatype->base == XY_IDREF || datatype->base == XY_ENTITY);
  name->length = 0;
  if (leaf == type->attributes.count) {
    xy_set_string(L, "name", ".");
    xy_set_flag(L, "is_required", type->content == XY_SIMPLE);
    xy_set_flag(L, "is_usable", true);
    return;
  }
  const xy_attribute *attribute = &type->attributes.at[leaf];
  xy_put_byte(name, '@');
  xy_put_attribute_name(name, generator->style.prefixes, attribute->label);
  xy_set_string(L, "name", xy_buffer_string(name));
  set_label(L, schema, attribute->label);
  xy_set_flag(L, "is_required", attribute->is_required);
  xy_set_flag(L, "lacks_entity",
              datatype->base == XY_ENTITY && !xy_schema_has_unparsed_entities(schema));
  xy_set_flag(L, "is_supplied", attribute->is_supplied);
  xy_set_flag(L, "is_usable",
              !xy_is_declaration(name->at + 1) && !xy_is_barren(schema, attribute->datatype));
}

/* generator:type(number) */
static int get_type(lua_State *L) {
  const xy_generator *generator = xy_check_generator(L, 1);
  xy_schema *schema = generator->chain->schema;
  const xy_type *type = &schema->types.at[check_number(L, 2, schema->types.count)];
  xy_buffer text = {.pool = xy_push_scratch(L)};
  lua_newtable(L);
  xy_set_string(L, "id", type->name);
  set_label(L, schema, type->label);
  xy_set_string(L, "content", xy_content_names[type->content]);
  xy_set_integer(L, "particle", type->particle);
  xy_set_integer(L, "origin", type->origin);
  set_unless(L, "like", type->like, XY_NONE);
  set_unless(L, "base", type->base, XY_NONE);
  xy_set_string(L, "default", type->default_text);
  xy_set_flag(L, "is_fixed", type->fixed != NULL);
  xy_set_flag(L, "is_abstract", type->is_abstract);
  xy_set_flag(L, "is_nillable", type->is_nillable);
  xy_set_flag(L, "is_nilled", type->is_nilled);
  xy_set_flag(L, "has_xsi_type", xy_names_its_template(schema, type));
  xy_set_flag(L, "is_filler", type->wildcard != NULL);
  xy_set_flag(L, "is_strict", type->wildcard && type->wildcard->processing == XY_STRICT);
  xy_set_flag(L, "is_barren", xy_needs_barren_leaf(schema, type));
  lua_newtable(L);
  for (uint32_t leaf = 0; leaf < xy_leaf_count(type); leaf++) {
    push_leaf(L, generator, type, leaf, &text);
    xy_append(L);
  }
  lua_setfield(L, -2, "leaves");
  return 1;
}

static void push_arc(lua_State *L, const xy_schema *schema, const xy_arc *arc) {
  lua_newtable(L);
  xy_set_integer(L, "from", arc->from);
  if (arc->type == XY_NONE)
    return;
  xy_set_integer(L, "to", arc->to);
  xy_set_integer(L, "type", arc->type);
  set_unless(L, "cost", xy_type_cost(schema, arc->type, XY_ANY_DEPTH), XY_INFINITE);
}

/* generator:particle(number): its members, or its arcs, are its items. */
static int get_particle(lua_State *L) {
  static const char *const kinds[] = {[XY_REFERENCE] = "element",
                                      [XY_SEQUENCE] = "sequence",
                                      [XY_CHOICE] = "choice",
                                      [XY_ALL] = "all",
                                      [XY_GRAPH] = "automaton"};
  const xy_schema *schema = xy_check_generator(L, 1)->chain->schema;
  uint32_t number = check_number(L, 2, schema->particles.count);
  const xy_particle *particle = &schema->particles.at[number];
  lua_newtable(L);
  xy_set_string(L, "kind", kinds[particle->kind]);
  xy_set_integer(L, "min", particle->min);
  set_unless(L, "max", particle->max, XY_UNBOUNDED);
  set_unless(L, "cost", xy_lap_cost(schema, number, XY_ANY_DEPTH), XY_INFINITE);
  if (particle->kind == XY_REFERENCE || particle->kind == XY_CHOICE)
    set_unless(L, particle->kind == XY_CHOICE ? "wildcard" : "type", particle->type, XY_NONE);
  for (uint32_t i = particle->first; i < particle->first + particle->count; i++) {
    if (particle->kind == XY_GRAPH)
      push_arc(L, schema, &schema->arcs.at[i]);
    else
      lua_pushinteger(L, schema->members.at[i]);
    xy_append(L);
  }
  return 1;
}

/* generator:roots(): the `type` and `cost` of each element that may be the root. */
static int list_roots(lua_State *L) {
  const xy_chain *chain = xy_check_generator(L, 1)->chain;
  const xy_automaton *document = chain->schema->types.at[chain->schema->document].automaton;
  lua_newtable(L);
  for (uint32_t i = 0; i < document->states.at[0].count; i++) {
    if (!chain->roots[i])
      continue;
    push_arc(L, chain->schema, &(xy_arc){.type = document->transitions.at[i].child});
    xy_append(L);
  }
  return 1;
}

static void push_leaves_in(lua_State *L, const xy_constraints *c, uint32_t set) {
  lua_newtable(L);
  for (uint32_t place = 0; place < c->places.count; place++) {
    uint32_t type = c->places.at[place].type;
    for (uint32_t leaf = 0; leaf < xy_leaf_count(&c->schema->types.at[type]); leaf++) {
      if (!xy_indices_contain(&xy_class_of(c, place, leaf)->sets, set))
        continue;
      lua_newtable(L);
      xy_set_integer(L, "type", type);
      xy_set_integer(L, "leaf", leaf + 1);
      xy_append(L);
    }
  }
}

/* generator:leaf_sets(): each xy_set as a list of {type, leaf}, with its `name`, `is_key`, and the
 * numbers of its `parents`. Those that only count the rows of identity constraints are empty. */
static int list_leaf_sets(lua_State *L) {
  const xy_constraints *c = xy_check_generator(L, 1)->chain->constraints;
  lua_newtable(L);
  for (uint32_t number = 0; number < c->sets.count; number++) {
    const xy_set *set = &c->sets.at[number];
    if (set->is_linked && !set->is_identity)
      push_leaves_in(L, c, number);
    else
      lua_newtable(L);
    xy_set_string(L, "name", set->name);
    xy_set_flag(L, "is_key", set->is_key);
    lua_newtable(L);
    XY_EACH (parent, set->parents) {
      lua_pushinteger(L, (lua_Integer)*parent + 1);
      xy_append(L);
    }
    lua_setfield(L, -2, "parents");
    xy_append(L);
  }
  return 1;
}

/* generator:facets(type, leaf) */
static int get_facets(lua_State *L) {
  const xy_schema *schema = xy_check_generator(L, 1)->chain->schema;
  const xy_type *type = &schema->types.at[check_number(L, 2, schema->types.count)];
  uint32_t leaf = check_number(L, 3, xy_leaf_count(type) + 1);
  luaL_argcheck(L, leaf > 0, 3, "leaves count from 1");
  xy_push_facets(L, xy_leaf_datatype(type, leaf - 1));
  return 1;
}

/* generator:is_scripted(labels, attribute): does `values`, `rows` or `compute` name the text, or an
 * attribute, of the element at the end of a path from the root? */
static int is_scripted(lua_State *L) {
  const xy_chain *chain = xy_check_generator(L, 1)->chain;
  uint32_t labels = chain->schema->names.labels.count, state = 0;
  uint32_t attribute = lua_isnoneornil(L, 3) ? XY_NONE : check_number(L, 3, labels);
  for (lua_Integer i = 1; i <= luaL_len(L, 2); i++) {
    lua_geti(L, 2, i);
    state = xy_paths_step(chain->rules, state, check_number(L, -1, labels));
    lua_pop(L, 1);
  }
  lua_pushboolean(L, xy_paths_best(chain->rules, state, attribute, chain->uses.values) != XY_NONE ||
                         xy_paths_best(chain->rules, state, attribute, chain->uses.formulas) !=
                             XY_NONE);
  return 1;
}

void xy_open_structure(lua_State *L) {
  static const luaL_Reg methods[] = {{"type", get_type},
                                     {"particle", get_particle},
                                     {"roots", list_roots},
                                     {"leaf_sets", list_leaf_sets},
                                     {"facets", get_facets},
                                     {"is_scripted", is_scripted},
                                     {NULL, NULL}};
  xy_add_methods(L, XY_GENERATOR, methods);
}
