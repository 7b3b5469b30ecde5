#include "bind/views.h"

#define XY_CHOICE "xylem.choice"
#define XY_PENDING_LEAF "xylem.pending_leaf"

xy_viewer xy_viewer_new(lua_State *L, xy_pool *scratch, const xy_schema *schema,
                        const xy_ancestry *ancestry, int shared) {
  xy_viewer viewer = {L, schema, ancestry, shared, .text = {.pool = scratch}};
  if (shared && lua_getfield(L, shared, "respell") != LUA_TNIL)
    viewer.respell = lua_gettop(L);
  return viewer;
}

/* Sets a field to a name or a path, as the script spells it. */
static void set_name(const xy_viewer *v, const char *key, const char *name) {
  if (v->respell)
    lua_pushvalue(v->L, v->respell);
  lua_pushstring(v->L, name);
  if (v->respell)
    lua_call(v->L, 1, 1);
  lua_setfield(v->L, -2, key);
}

static xy_buffer *empty_text(xy_viewer *v) {
  v->text.length = 0;
  return &v->text;
}

static void set_shared(const xy_viewer *v) {
  static const char *const keys[] = {"document", "rng", "state"};
  for (size_t i = 0; v->shared && i < XY_COUNT(keys); i++) {
    lua_getfield(v->L, v->shared, keys[i]);
    lua_setfield(v->L, -2, keys[i]);
  }
}

static void set_child(const xy_viewer *v, const xy_type *child) {
  xy_set_string(v->L, "type", child->name);
  if (xy_names_its_template(v->schema, child))
    set_name(v, "xsi_type", xy_type_label(v->schema, child->like));
  if (child->is_nilled)
    xy_set_flag(v->L, "is_nilled", true);
}

static void set_place(xy_viewer *v, const xy_automaton *automaton,
                      const xy_transition *transition) {
  const xy_placed_element *own = &v->ancestry->elements.at[v->ancestry->current];
  bool is_child = transition->kind == XY_ELEMENT;
  xy_put_path(empty_text(v), v->schema, v->ancestry, v->ancestry->current,
              is_child ? XY_NONE : transition->label);
  if (is_child)
    xy_put_format(&v->text, "/%s", xy_label_name(v->schema, transition->label));
  set_name(v, "path", xy_buffer_string(&v->text));
  if (own->depth > 0)
    set_name(v, "parent", xy_label_name(v->schema, own->label));
  xy_set_string(v->L, "parent_type", v->schema->types.at[automaton->type].name);
  xy_set_integer(v->L, "depth", own->depth);
}

void xy_push_transition(xy_viewer *v, const xy_automaton *automaton,
                        const xy_transition *transition) {
  lua_State *L = v->L;
  lua_createtable(L, 0, v->ancestry ? 16 : 8);
  xy_set_integer(L, "from", transition->source);
  xy_put_transition(empty_text(v), v->schema, transition);
  set_name(v, "on", xy_buffer_string(&v->text));
  if (transition->kind != XY_END)
    xy_set_integer(L, "to", transition->target);
  xy_set_string(L, "kind", xy_transition_kinds[transition->kind]);
  if (transition->label != XY_NONE)
    set_name(v, "name", xy_label_name(v->schema, transition->label));
  if (transition->kind == XY_ELEMENT)
    set_child(v, &v->schema->types.at[transition->child]);
  if (v->ancestry)
    set_place(v, automaton, transition);
}

void xy_push_step(xy_viewer *v, xy_ancestry *ancestry, const xy_automaton *automaton,
                  const xy_transition *transition) {
  xy_push_transition(v, automaton, transition);
  xy_set_integer(v->L, "element", ancestry->current);
  xy_ancestry_follow(ancestry, automaton, transition);
}

void xy_push_choice(xy_viewer *v, const xy_walk *walk, const xy_option *option,
                    uint32_t first_edge) {
  const xy_frame *frame = xy_walk_frame(walk);
  xy_push_transition(v, frame->automaton, option->transition);
  xy_set_integer(v->L, "nodes", walk->elements);
  xy_set_integer(v->L, "extra", option->extra);
  xy_set_number(v->L, "probability", option->probability);
  xy_set_integer(v->L, "edge",
                 first_edge + xy_transition_number(frame->automaton, option->transition) -
                     frame->automaton->states.at[frame->state].first);
  set_shared(v);
  luaL_setmetatable(v->L, XY_CHOICE);
}

void xy_set_key_fields(lua_State *L, const xy_constraints *c, const xy_markable *leaf,
                       uint32_t number) {
  xy_set_integer(L, "number", (uint64_t)number + 1);
  xy_set_integer(L, "kind_of_key", xy_kind_number(leaf->id));
  XY_EACH (own, c->classes.at[leaf->class].sets) {
    const xy_set *set = &c->sets.at[*own];
    if (set->parents.count > 0)
      xy_set_integer(L, "named_set", set->parents.at[0]);
    if (set->is_offered)
      xy_set_integer(L, "offered_set", *own);
    if (set->is_key)
      xy_set_flag(L, "is_key", true);
  }
}

void xy_push_markable(xy_viewer *v, const xy_constraints *constraints, const xy_markable *leaf,
                      uint32_t number, double chance_of_new) {
  lua_State *L = v->L;
  lua_createtable(L, 0, 16);
  xy_put_leaf_name(empty_text(v), v->schema, leaf->id.type, leaf->id.leaf);
  set_name(v, "name", xy_buffer_string(&v->text));
  xy_put_path(empty_text(v), v->schema, v->ancestry, leaf->element,
              xy_leaf_label(&v->schema->types.at[leaf->id.type], leaf->id.leaf));
  set_name(v, "path", xy_buffer_string(&v->text));
  xy_set_integer(L, "position", v->ancestry->elements.at[leaf->element].position);
  xy_set_integer(L, "group", leaf->group);
  xy_set_integer(L, "seen", leaf->seen);
  xy_set_integer(L, "count", leaf->count);
  xy_set_number(L, "chance_of_new", chance_of_new);
  xy_set_flag(L, "can_be_new", leaf->is_possible[XY_NEW_VALUE]);
  xy_set_flag(L, "can_be_old", leaf->is_possible[XY_OLD_VALUE]);
  xy_set_key_fields(L, constraints, leaf, number);
  set_shared(v);
  luaL_setmetatable(L, XY_PENDING_LEAF);
}

static void define_view(lua_State *L, const char *class, const char *what, const char *fields) {
  luaL_newmetatable(L, class);
  xy_push_suggester(L, what, fields);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
}

void xy_open_views(lua_State *L) {
  define_view(L, XY_CHOICE, "a choice",
              "name to type xsi_type is_nilled parent reason refusal kind on from path parent_type "
              "depth nodes extra probability is_feasible document rng state");
  define_view(L, XY_PENDING_LEAF, "a policy's leaf",
              "named_set offered_set is_key is_scripted history name path position count seen "
              "chance_of_new can_be_new can_be_old document rng state");
}
