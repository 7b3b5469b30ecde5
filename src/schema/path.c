#include "schema/path.h"

#include "base/suggest.h"
#include "schema/cost.h"

/* One alternative of a path. */
typedef struct {
  XY_VECTOR(const char *) steps; /* elements, outermost first; NULL stands for any number */
  const char *attribute;         /* NULL names the text */
  bool is_anchored;
} path;

typedef struct {
  uint32_t first, count; /* alternatives */
  XY_VECTOR(xy_leaf_id) leaves;
} choice;

/* A state is a set of these: an alternative, and how many of its steps the innermost elements
 * match. */
typedef struct {
  uint32_t path, matched;
} item;

struct xy_paths {
  xy_pool *pool;
  const xy_schema *schema;
  xy_table texts, states, moves;
  XY_VECTOR(path) paths;
  XY_VECTOR(choice) choices;
  xy_indices targets; /* of each move */
};

xy_paths *xy_paths_new(xy_pool *pool, const xy_schema *schema) {
  xy_paths *paths = XY_NEW(pool, xy_paths, 1);
  *paths =
      (xy_paths){pool, schema, xy_table_in(pool), xy_table_in(pool), .moves = xy_table_in(pool)};
  xy_table_add(&paths->states, XY_TEXT("top"), NULL); /* no set of items has this key */
  return paths;
}

static bool name_matches(const xy_schema *schema, uint32_t label, const char *name) {
  return strcmp(name, "*") == 0 || xy_names_match(&schema->names, label, name);
}

static bool leaf_matches(const xy_schema *schema, const path *p, uint32_t attribute) {
  return attribute == XY_NONE ? !p->attribute
                              : p->attribute && name_matches(schema, attribute, p->attribute);
}

/* Takes one alternative off the text. */
static bool parse(xy_pool *pool, const char **rest, path *p) {
  const char *text = *rest + strspn(*rest, " ");
  p->is_anchored = text[0] == '/' && text[1] != '/';
  for (text += strspn(text, "/"); !p->attribute;) {
    const char *brace = text[text[0] == '@'] == '{' ? strchr(text, '}') : NULL;
    const char *local = brace ? brace : text, *end = local + strcspn(local, "/| ");
    const char *name = xy_text_copy(pool, (xy_text){text, (size_t)(end - text)});
    if (name[0] == '@')
      p->attribute = name + 1;
    else
      XY_PUSH(pool, p->steps, name);
    *rest = end + strspn(end, " ");
    if (*end != '/' || end == text)
      return end > text && (**rest == '\0' || **rest == '|');
    if (end[1] == '/')
      XY_PUSH(pool, p->steps, NULL);
    text = end + 1 + (end[1] == '/');
  }
  return false;
}

static bool fail_on_name(const xy_schema *schema, const char *name, const xy_indices *labels,
                         const char *what, xy_error *error) {
  xy_suggestion nearest = {.wanted = name};
  XY_EACH (label, *labels)
    xy_suggest(&nearest, strchr(name, ':') ? xy_label_name(schema, *label)
                                           : schema->names.labels.at[*label].local);
  if (nearest.best)
    return xy_fail(error, "there is no %s '%s' there; did you mean '%s'?", what, name,
                   nearest.best);
  return xy_fail(error, "there is no %s '%s' there", what, name);
}

/* Narrows `types` to those of one name. */
static bool follow_step(const xy_schema *schema, xy_pool *pool, const char *name, xy_indices *types,
                        xy_error *error) {
  xy_indices kept = {0}, labels = {0};
  xy_indices_normalize(types);
  XY_EACH (type, *types) {
    XY_PUSH(pool, labels, schema->types.at[*type].label);
    if (name_matches(schema, XY_LAST(labels), name))
      XY_PUSH(pool, kept, *type);
  }
  *types = kept;
  return kept.count > 0 || fail_on_name(schema, name, &labels, "element", error);
}

static void add_all_types(const xy_schema *schema, bool is_root, xy_pool *pool, xy_indices *types) {
  for (uint32_t type = 0; type < schema->document; type++)
    if (!schema->types.at[type].is_template &&
        (!is_root || xy_origin_of(schema, &schema->types.at[type])->is_global))
      XY_PUSH(pool, *types, type);
}

static bool find_leaves(xy_paths *paths, xy_pool *scratch, const path *p, choice *whole,
                        bool needs_leaf, xy_error *error) {
  const xy_schema *schema = paths->schema;
  xy_indices types = {0}, attributes = {0};
  uint32_t known = whole->leaves.count;
  add_all_types(schema, p->is_anchored, scratch, &types);
  for (uint32_t i = 0; i < p->steps.count; i++) {
    xy_indices children = {0};
    bool is_child = i > 0 && p->steps.at[i - 1] && p->steps.at[i];
    for (uint32_t k = 0; is_child && k < types.count; k++)
      xy_schema_children(schema, types.at[k], scratch, &children);
    if (!p->steps.at[i])
      add_all_types(schema, false, scratch, &children);
    types = is_child || !p->steps.at[i] ? children : types;
    if (p->steps.at[i] && !follow_step(schema, scratch, p->steps.at[i], &types, error))
      return false;
  }
  XY_EACH (type, types) {
    for (uint32_t leaf = 0; leaf < xy_leaf_count(&schema->types.at[*type]); leaf++) {
      uint32_t attribute = xy_leaf_label(&schema->types.at[*type], leaf);
      if (leaf_matches(schema, p, attribute))
        XY_PUSH(paths->pool, whole->leaves, (xy_leaf_id){*type, leaf});
      if (attribute != XY_NONE)
        XY_PUSH(scratch, attributes, attribute);
    }
  }
  if (whole->leaves.count == known && p->attribute)
    return fail_on_name(schema, p->attribute, &attributes, "attribute", error);
  return whole->leaves.count > known || !needs_leaf ||
         xy_fail(error, "that element holds no text; name one of its children or attributes");
}

static bool add(xy_paths *paths, const char *text, bool needs_leaf, uint32_t *number,
                xy_error *error) {
  *number = xy_table_find(&paths->texts, xy_text_of(text));
  if (*number != XY_NONE)
    return true;
  choice whole = {.first = paths->paths.count};
  for (const char *rest = text; whole.count == 0 || *rest++; whole.count++) {
    path p = {0};
    if (!parse(paths->pool, &rest, &p))
      return xy_fail(error, "'%s' is not a path like Name, Emp/Name or person/@id", text);
    xy_pool *scratch = xy_pool_new(paths->pool);
    bool ok = find_leaves(paths, scratch, &p, &whole, needs_leaf, error);
    xy_pool_free(scratch);
    if (!ok)
      return xy_within(error, "'%s' names no%s: ", text, needs_leaf ? " leaf" : "thing");
    XY_PUSH(paths->pool, paths->paths, p);
  }
  *number = xy_table_add(&paths->texts, xy_text_of(text), NULL);
  XY_PUSH(paths->pool, paths->choices, whole);
  return true;
}

bool xy_paths_add(xy_paths *paths, const char *path_text, uint32_t *number, xy_error *error) {
  return add(paths, path_text, true, number, error);
}

bool xy_paths_add_any(xy_paths *paths, const char *path_text, uint32_t *number, xy_error *error) {
  return add(paths, path_text, false, number, error);
}

uint32_t xy_paths_count(const xy_paths *paths) {
  return paths->choices.count;
}

uint32_t xy_paths_length(const xy_paths *paths, uint32_t number) {
  const path *p = &paths->paths.at[paths->choices.at[number].first];
  return p->steps.count + p->is_anchored;
}

const xy_leaf_id *xy_paths_leaves(const xy_paths *paths, uint32_t number, uint32_t *count) {
  *count = paths->choices.at[number].leaves.count;
  return paths->choices.at[number].leaves.at;
}

static bool holds(const xy_paths *paths, uint32_t state, item wanted) {
  if (wanted.matched == 0)
    return state == 0 || !paths->paths.at[wanted.path].is_anchored;
  xy_text items = xy_table_key(&paths->states, state);
  for (size_t at = 0; at + sizeof wanted <= items.length; at += sizeof wanted)
    if (memcmp(items.at + at, &wanted, sizeof wanted) == 0)
      return true;
  return false;
}

static uint32_t build_state(xy_paths *paths, uint32_t parent, uint32_t label) {
  XY_VECTOR(item) items = {0};
  for (uint32_t number = 0; number < paths->paths.count; number++) {
    const path *p = &paths->paths.at[number];
    bool is_matched = false;
    for (uint32_t i = 0; i < p->steps.count; i++) {
      is_matched = p->steps.at[i] ? name_matches(paths->schema, label, p->steps.at[i]) &&
                                        holds(paths, parent, (item){number, i})
                                  : is_matched || holds(paths, parent, (item){number, i + 1});
      if (is_matched)
        XY_PUSH(paths->pool, items, (item){number, i + 1});
    }
  }
  uint32_t state = xy_table_add(&paths->states, XY_KEY_OF(items), NULL);
  xy_release(items.at);
  return state;
}

uint32_t xy_paths_step(xy_paths *paths, uint32_t state, uint32_t label) {
  if (paths->paths.count == 0)
    return 0;
  uint32_t key[] = {state, label};
  bool is_new;
  uint32_t move = xy_table_add(&paths->moves, XY_KEY(key), &is_new);
  if (is_new)
    XY_PUSH(paths->pool, paths->targets, build_state(paths, state, label));
  return paths->targets.at[move];
}

bool xy_paths_match(const xy_paths *paths, uint32_t state, uint32_t attribute, uint32_t number) {
  const choice *whole = &paths->choices.at[number];
  for (uint32_t i = whole->first; i < whole->first + whole->count; i++)
    if (leaf_matches(paths->schema, &paths->paths.at[i], attribute) &&
        holds(paths, state, (item){i, paths->paths.at[i].steps.count}))
      return true;
  return false;
}

uint32_t xy_paths_best(const xy_paths *paths, uint32_t state, uint32_t attribute,
                       xy_indices numbers) {
  uint32_t best = XY_NONE;
  for (uint32_t i = 0; i < numbers.count; i++)
    if (xy_paths_match(paths, state, attribute, numbers.at[i]) &&
        (best == XY_NONE ||
         xy_paths_length(paths, numbers.at[i]) >= xy_paths_length(paths, numbers.at[best])))
      best = i;
  return best;
}

xy_path_places xy_paths_places(xy_paths *paths, const xy_indices *roots, xy_pool *pool) {
  xy_schema *schema = (xy_schema *)paths->schema;
  xy_path_places places = {0};
  xy_table keys = xy_table_in(pool);
  xy_indices children = {0};
  XY_PUSH(pool, places, (xy_path_place){.type = schema->document});
  for (uint32_t number = 0; number < places.count; number++) {
    children.count = 0;
    if (number > 0)
      xy_schema_children(schema, places.at[number].type, pool, &children);
    xy_indices_normalize(&children);
    XY_EACH (child, *(number > 0 ? &children : roots)) {
      if (xy_type_cost(schema, *child, XY_ANY_DEPTH) == XY_INFINITE)
        continue;
      uint32_t key[] = {
          *child, xy_paths_step(paths, places.at[number].state, schema->types.at[*child].label)};
      bool is_new;
      uint32_t found = 1 + xy_table_add(&keys, XY_KEY(key), &is_new);
      if (is_new)
        XY_PUSH(pool, places, (xy_path_place){key[0], .state = key[1]});
      XY_PUSH(pool, places.at[number].children, found);
    }
  }
  return places;
}
