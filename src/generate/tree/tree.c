#include "generate/tree/tree.h"

#include "schema/xpath_names.h"

static uint32_t name_of(xy_held_tree *tree, uint32_t label) {
  XY_COVER(tree->chain->pool, tree->names, label);
  if (tree->names.at[label] == 0)
    tree->names.at[label] = xy_label_dom_name(tree->dom->names, tree->chain->schema, label);
  return tree->names.at[label];
}

static void add_instance_attribute(xy_dom *dom, const char *name, const char *value) {
  uint32_t node = xy_dom_add(dom, XY_ATTRIBUTE_NODE,
                             xy_dom_name_of(dom->names, XY_XSI_SPACE, "xsi", name), XY_NONE);
  dom->nodes.at[node].value = xy_text_of(value);
}

static void open_element(xy_held_tree *tree, uint32_t edge, const xy_transition *transition) {
  const xy_schema *schema = tree->chain->schema;
  const xy_type *type = &schema->types.at[transition->child];
  xy_dom_add(tree->dom, XY_ELEMENT_NODE, name_of(tree, transition->label), edge);
  if (type->origin == transition->child)
    return;
  if (xy_names_its_template(schema, type))
    add_instance_attribute(tree->dom, "type", xy_type_label(schema, type->like));
  if (type->is_nilled)
    add_instance_attribute(tree->dom, "nil", "true");
}

uint32_t xy_tree_follow(xy_held_tree *tree, uint32_t edge) {
  const xy_transition *transition = tree->chain->origins.at[edge].transition;
  if (transition->kind == XY_ELEMENT)
    open_element(tree, edge, transition);
  else if (transition->kind == XY_END && tree->dom->open != 0)
    xy_dom_close(tree->dom);
  if (!xy_is_leaf(transition))
    return XY_NONE;
  return transition->kind == XY_TEXT
             ? xy_dom_add(tree->dom, XY_TEXT_NODE, 0, edge)
             : xy_dom_add(tree->dom, XY_ATTRIBUTE_NODE, name_of(tree, transition->label), edge);
}

static const xy_automaton *automaton_at(const xy_cursor *cursor, const xy_chain *chain) {
  return xy_type_at(chain, cursor->node)->automaton;
}

bool xy_cursor_start(xy_cursor *cursor, const xy_held_tree *tree, uint32_t element,
                     xy_error *error) {
  xy_chain *chain = tree->chain;
  cursor->node = chain->edges.at[tree->dom->nodes.at[element].tag].child;
  cursor->counters.count = 0;
  if (!xy_chain_expand(chain, cursor->node, error))
    return false;
  while (cursor->counters.count < automaton_at(cursor, chain)->counters.count)
    XY_PUSH(chain->pool, cursor->counters, 0);
  return true;
}

static uint32_t end_of_edges(const xy_cursor *cursor, const xy_chain *chain) {
  return chain->nodes.at[cursor->node].first_edge +
         automaton_at(cursor, chain)->states.at[chain->spots.at[cursor->node].state].count;
}

static bool is_allowed(const xy_cursor *cursor, const xy_chain *chain, uint32_t edge) {
  return xy_counters_allow(automaton_at(cursor, chain), chain->origins.at[edge].transition,
                           cursor->counters.at);
}

uint32_t xy_cursor_find(const xy_cursor *cursor, const xy_chain *chain, xy_transition_kind kind,
                        uint32_t type) {
  for (uint32_t edge = chain->nodes.at[cursor->node].first_edge; edge < end_of_edges(cursor, chain);
       edge++) {
    const xy_transition *own = chain->origins.at[edge].transition;
    if (own->kind == kind && (kind != XY_ELEMENT || own->child == type) &&
        is_allowed(cursor, chain, edge))
      return edge;
  }
  return XY_NONE;
}

bool xy_cursor_take(xy_cursor *cursor, xy_chain *chain, uint32_t edge, xy_error *error) {
  xy_counters_update(automaton_at(cursor, chain), chain->origins.at[edge].transition,
                     cursor->counters.at);
  cursor->node = chain->edges.at[edge].next;
  return xy_chain_expand(chain, cursor->node, error);
}

bool xy_cursor_pass_leaves(xy_cursor *cursor, xy_chain *chain, xy_error *error) {
  for (uint32_t edge;
       xy_is_leaf(chain->origins.at[edge = chain->nodes.at[cursor->node].first_edge].transition);)
    if (!xy_cursor_take(cursor, chain, edge, error))
      return false;
  return true;
}

typedef struct {
  xy_cursor cursor;
  uint32_t element, next; /* the second is its first child that has not had its step */
} open_level;

typedef struct {
  const xy_held_tree *tree;
  xy_indices *steps, *leaves;
  XY_VECTOR(open_level) levels;
  xy_error *error;
} threader;

static bool refuse(const threader *t, const open_level *level, const char *found) {
  const xy_chain *chain = t->tree->chain;
  xy_buffer path = {.pool = chain->pool}, expected = {.pool = chain->pool};
  xy_indices labels = {0};
  xy_put_node_path(&path, t->tree->dom, level->element);
  for (uint32_t edge = chain->nodes.at[level->cursor.node].first_edge;
       edge < end_of_edges(&level->cursor, chain); edge++)
    if (is_allowed(&level->cursor, chain, edge) &&
        !xy_indices_contain(&labels, chain->origins.at[edge].transition->label))
      XY_PUSH(chain->pool, labels, chain->origins.at[edge].transition->label);
  bool is_attribute = xy_cursor_find(&level->cursor, chain, XY_ATTRIBUTE, 0) != XY_NONE;
  for (uint32_t i = 0; i < labels.count; i++) {
    xy_put_separator(&expected, i, labels.count, "or");
    if (labels.at[i] == XY_NONE)
      xy_put_string(&expected, "its end");
    else
      xy_put_format(&expected, is_attribute ? "@%s" : "<%s>",
                    xy_label_name(chain->schema, labels.at[i]));
  }
  if (found)
    xy_error_set(t->error, XY_INVALID, "%s has <%s> where the schema expects %s",
                 xy_buffer_string(&path), found, xy_buffer_string(&expected));
  else
    xy_error_set(t->error, XY_INVALID, "%s lacks %s", xy_buffer_string(&path),
                 xy_buffer_string(&expected));
  xy_release(path.at);
  xy_release(expected.at);
  xy_release(labels.at);
  return false;
}

static uint32_t attribute_of(const xy_held_tree *tree, uint32_t element, uint32_t label) {
  for (uint32_t node = xy_dom_first_child(tree->dom, element); --node > element;)
    if (tree->dom->nodes.at[node].tag != XY_NONE &&
        xy_transition_of_node(tree, node)->label == label)
      return node;
  return XY_NONE;
}

static bool open_level_for(threader *t, uint32_t element) {
  XY_RESERVE(t->tree->chain->pool, t->levels, (size_t)t->levels.count + 1);
  open_level *level = &t->levels.at[t->levels.count++];
  level->element = element;
  level->next = xy_dom_first_child(t->tree->dom, element);
  return xy_cursor_start(&level->cursor, t->tree, element, t->error);
}

/* The innermost open element takes one step. Its nodes get the edges that they now have. */
static bool thread_step(threader *t) {
  xy_chain *chain = t->tree->chain;
  xy_dom_node *nodes = t->tree->dom->nodes.at;
  open_level *level = &XY_LAST(t->levels);
  const xy_transition *first =
      chain->origins.at[chain->nodes.at[level->cursor.node].first_edge].transition;
  uint32_t node = level->next < nodes[level->element].end ? level->next : XY_NONE;
  if (first->kind == XY_ATTRIBUTE)
    node = attribute_of(t->tree, level->element, first->label);
  else if (first->kind == XY_TEXT && node != XY_NONE && nodes[node].kind != XY_TEXT_NODE)
    node = XY_NONE;
  xy_transition_kind kind = xy_is_leaf(first) ? (node == XY_NONE ? XY_SKIP : first->kind)
                            : node == XY_NONE ? XY_END
                                              : XY_ELEMENT;
  uint32_t edge =
      xy_cursor_find(&level->cursor, chain, kind,
                     kind == XY_ELEMENT ? xy_transition_of_node(t->tree, node)->child : 0);
  if (edge == XY_NONE)
    return refuse(t, level, node == XY_NONE ? NULL : xy_dom_shown(t->tree->dom, node));
  XY_PUSH(chain->pool, *t->steps, edge);
  if (kind == XY_END) {
    t->levels.count--;
    return true;
  }
  if (node != XY_NONE)
    nodes[node].tag = edge;
  if (kind == XY_ATTRIBUTE || kind == XY_TEXT)
    XY_PUSH(chain->pool, *t->leaves, node);
  level->next = kind == XY_TEXT || kind == XY_ELEMENT ? nodes[node].end : level->next;
  return xy_cursor_take(&level->cursor, chain, edge, t->error) &&
         (kind != XY_ELEMENT || open_level_for(t, node));
}

bool xy_tree_thread(const xy_held_tree *tree, uint32_t element, xy_indices *steps,
                    xy_indices *leaves, xy_error *error) {
  threader t = {tree, steps, leaves, .error = error};
  XY_PUSH(tree->chain->pool, *steps, tree->dom->nodes.at[element].tag);
  bool ok = open_level_for(&t, element);
  while (ok && t.levels.count > 0)
    ok = thread_step(&t);
  for (uint32_t i = 0; i < t.levels.capacity; i++)
    xy_release(t.levels.at[i].cursor.counters.at);
  xy_release(t.levels.at);
  return ok;
}
