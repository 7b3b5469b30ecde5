#include "generate/tree/edit.h"

#include "generate/tree/insert.h"
#include "generate/tree/state.h"

enum { MOST_EXPRESSIONS = 10000 };

typedef struct {
  const xy_expression *expression;
  xy_xpath_reach reach;
} compiled;

struct xy_edits {
  xy_pool *expression_pool; /* a script may make a new expression each time, so this is emptied */
  xy_table texts;
  XY_VECTOR(compiled) expressions;
  xy_buffer places[2];            /* of the last change of any kind, and of the last to the shape */
  bool has_changes, is_read_only; /* the first is for the element being held */
  xy_indices to_edit;             /* for each element its `id` and its function */
};

struct xy_edits *xy_edits_new(xy_holder *h) {
  struct xy_edits *e = XY_NEW(h->pool, struct xy_edits, 1);
  *e = (struct xy_edits){xy_pool_new(h->pool), xy_table_in(h->pool),
                         .places = {{.pool = h->pool}, {.pool = h->pool}}};
  return e;
}

const xy_dom *xy_holder_dom(const xy_holder *holder) {
  return holder->tree.dom;
}

xy_evaluator *xy_holder_evaluator(const xy_holder *holder) {
  return holder->evaluator;
}

xy_rng *xy_holder_rng(xy_holder *holder) {
  return &holder->draw.rng;
}

bool xy_has_changes(const xy_holder *holder) {
  return holder->edits->has_changes;
}

void xy_forget_changes(xy_holder *holder) {
  holder->edits->has_changes = false;
  holder->edits->places[0].length = holder->edits->places[1].length = 0;
}

const char *xy_last_change(const xy_holder *holder, bool is_to_shape) {
  return xy_buffer_string(&holder->edits->places[is_to_shape]);
}

static bool stays_within(const xy_holder *h, uint32_t node, const xy_xpath_reach *reach) {
  const xy_dom_node *nodes = h->tree.dom->nodes.at;
  uint32_t levels = 0;
  for (; node != h->held; node = nodes[node].parent)
    levels++;
  for (; nodes[node].parent != 0; node = nodes[node].parent)
    if (xy_indices_contain(&reach->anchors, nodes[nodes[node].parent].local))
      return false;
  return nodes[h->held].parent == 0 || reach->levels <= levels;
}

static bool fail_outside(const xy_holder *h, xy_error *error) {
  return xy_fail(
      error, "in a document this large, an edit cannot reach outside its <%s> (limit edited-size)",
      xy_dom_shown(h->tree.dom, h->held));
}

const xy_expression *xy_edit_expression(xy_holder *h, uint32_t node, xy_text text,
                                        xy_error *error) {
  struct xy_edits *e = h->edits;
  uint32_t number = xy_table_find(&e->texts, text);
  if (number == XY_NONE && e->expressions.count == MOST_EXPRESSIONS) {
    xy_pool_free(e->expression_pool);
    e->expression_pool = NULL;
    e->expression_pool = xy_pool_new(h->pool);
    xy_table_clear(&e->texts);
    e->expressions.count = 0;
  }
  if (number == XY_NONE) {
    const xy_expression *made = xy_xpath_compile(e->expression_pool, &h->scope, text, error);
    if (!made) {
      xy_error_prefix(error, "\"%.*s\": ", XY_SHOWN(text));
      return NULL;
    }
    number = xy_table_add(&e->texts, text, NULL);
    XY_PUSH(h->pool, e->expressions, (compiled){made, xy_reach_of(e->expression_pool, made)});
  }
  const compiled *own = &e->expressions.at[number];
  return node == 0 || stays_within(h, node, &own->reach) || fail_outside(h, error) ? own->expression
                                                                                   : NULL;
}

bool xy_note_change(xy_holder *h, const char *place, bool is_to_shape, xy_error *error) {
  struct xy_edits *e = h->edits;
  for (unsigned i = 0; i <= is_to_shape; i++) {
    e->places[i].length = 0;
    xy_put_string(&e->places[i], place);
  }
  e->has_changes = true;
  h->is_reshaped |= is_to_shape;
  h->tree.dom->stamp++;
  return !e->is_read_only || xy_fail(error, "accept cannot change a document; do that in edit");
}

bool xy_add_part(xy_holder *h, uint32_t element, const char *name, const char *place,
                 uint32_t *added, xy_error *error) {
  if (h->tree.dom->nodes.at[element].kind != XY_ELEMENT_NODE)
    return xy_fail(error, "only an element can be added to");
  return xy_note_change(h, place, true, error) &&
         (*name == '@' ? xy_insert_attribute(h, element, name + 1, added, error)
                       : xy_insert_child(h, element, name, added, error));
}

bool xy_edit_add(xy_holder *h, uint32_t element, const char *name, const char *place,
                 uint32_t *added, xy_error *error) {
  return xy_add_part(h, element, name, place, added, error) && xy_relate_again(h, error);
}

bool xy_edit_remove(xy_holder *h, uint32_t node, const char *place, xy_error *error) {
  const xy_dom_node *own = &h->tree.dom->nodes.at[node];
  if (node == 0 || own->parent == 0 || own->tag == XY_NONE)
    return xy_fail(error, "%s cannot be removed",
                   own->tag == XY_NONE && node > 0 ? "an xsi: attribute" : "the root");
  if (node == h->held)
    return fail_outside(h, error);
  if (own->kind == XY_TEXT_NODE)
    return xy_edit_set(h, node, XY_TEXT("."), xy_string_atom(XY_TEXT("")), place, error);
  if (!xy_note_change(h, place, true, error))
    return false;
  xy_remove_part(h, node);
  return true;
}

/* Follows a path of plain names, and adds each that is missing. */
static bool make_path(xy_holder *h, uint32_t *node, xy_text path, const char *place,
                      xy_error *error) {
  for (xy_text rest = path, name; rest.length > 0;
       rest = xy_text_after(rest, XY_MIN(name.length + 1, rest.length))) {
    const char *slash = memchr(rest.at, '/', rest.length);
    name = (xy_text){rest.at, slash ? (size_t)(slash - rest.at) : rest.length};
    if (!xy_is_name(xy_text_after(name, name.length > 0 && *name.at == '@')))
      return xy_fail(error, "\"%.*s\" selects nothing", XY_SHOWN(path));
    const xy_expression *step = xy_edit_expression(h, *node, name, error);
    xy_sequence found;
    if (!step || !xy_evaluate(h->evaluator, step, xy_node_atom(h->tree.dom, *node), &found, error))
      return false;
    if (found.count > 0)
      *node = found.at->node;
    else if (!xy_edit_add(h, *node, xy_text_copy(h->scratch, name), place, node, error))
      return false;
  }
  return true;
}

static bool set_node(xy_holder *h, uint32_t node, xy_atom value, const char *place,
                     xy_error *error) {
  xy_dom *dom = h->tree.dom;
  uint32_t leaf = node, next_id = dom->next_id;
  if (node == 0 || dom->nodes.at[node].tag == XY_NONE)
    return xy_fail(error, "only a text or one of the schema's attributes can be set");
  if (dom->nodes.at[node].kind == XY_ELEMENT_NODE && !xy_only_text(h, node, &leaf, error))
    return false;
  if (!xy_note_change(h, place, dom->next_id != next_id, error))
    return false;
  dom->nodes.at[leaf].is_pinned = true;
  if (h->tree.chain->sources.at[xy_source_of_node(&h->tree, leaf)].formula == XY_NONE)
    dom->nodes.at[leaf].stamp = UINT32_MAX;
  if (xy_set_leaf(h, leaf, value, error))
    return true;
  xy_buffer path = {.pool = h->scratch};
  xy_put_node_path(&path, dom, leaf);
  return xy_within(error, "at %s, ", xy_buffer_string(&path));
}

bool xy_edit_set(xy_holder *h, uint32_t node, xy_text path, xy_atom value, const char *place,
                 xy_error *error) {
  const xy_expression *expression = xy_edit_expression(h, node, path, error);
  xy_sequence found;
  if (!expression ||
      !xy_evaluate(h->evaluator, expression, xy_node_atom(h->tree.dom, node), &found, error))
    return false;
  if (found.count == 0)
    return make_path(h, &node, path, place, error) && set_node(h, node, value, place, error);
  xy_atom *targets = xy_copy(h->scratch, found.at, found.count, sizeof *targets);
  /* From the last, since setting one can only renumber those after it. */
  for (uint32_t i = found.count; i-- > 0;) {
    if (targets[i].type != XY_A_NODE)
      return xy_fail(error, "\"%.*s\" is not a path", XY_SHOWN(path));
    if (!set_node(h, targets[i].node, value, place, error))
      return false;
  }
  xy_release(targets);
  return true;
}

/* Lists the elements that have a function, each after all those within it. */
static void list_edits(xy_holder *h) {
  const xy_chain *chain = h->tree.chain;
  const xy_dom_node *nodes = h->tree.dom->nodes.at;
  xy_indices *found = &h->edits->to_edit;
  found->count = 0;
  for (uint32_t last = h->held; last < nodes[h->held].end; last++) {
    for (uint32_t node = last; node >= h->held && node != XY_NONE && nodes[node].end == last + 1;
         node = nodes[node].parent) {
      if (nodes[node].kind != XY_ELEMENT_NODE)
        continue;
      uint32_t state = xy_site_of(chain, chain->edges.at[nodes[node].tag].child)->rule_state;
      for (uint32_t number = 0; number < h->edit_paths.count; number++) {
        if (xy_paths_match(chain->rules, state, XY_NONE, h->edit_paths.at[number])) {
          XY_PUSH(h->pool, *found, nodes[node].id);
          XY_PUSH(h->pool, *found, number);
        }
      }
    }
  }
}

bool xy_run_edits(xy_holder *h, xy_error *error) {
  struct xy_edits *e = h->edits;
  const xy_tree_options *options = h->options;
  e->is_read_only = false;
  if (options->edits.count > 0)
    list_edits(h);
  bool result;
  for (uint32_t i = 0, guess = h->held; i < e->to_edit.count; i += 2) {
    uint32_t node = xy_dom_find(h->tree.dom, e->to_edit.at[i], guess);
    guess = node == XY_NONE ? guess : node;
    if (node != XY_NONE &&
        !options->call(options->self, h, e->to_edit.at[i + 1], node, &result, error))
      return false;
  }
  bool ok =
      !e->has_changes || (xy_settle_from(h->tree.dom, h->held, error) && xy_relate_again(h, error));
  e->has_changes = false;
  if (ok && options->has_mender)
    ok = options->call(options->self, h, options->edits.count + 1, h->held, &result, error) &&
         (result || xy_invalid(error, "it could not be made to pass the rules"));
  e->has_changes = false;
  e->is_read_only = true;
  return ok;
}
