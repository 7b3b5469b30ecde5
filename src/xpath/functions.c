/* Finds a function by its name, and has those about nodes. */
#include "xpath/functions.h"

#include <math.h>
#include <strings.h>

#include "base/suggest.h"

const xy_function *xy_function_named(const char *name, xy_error *error) {
  const xy_function *const tables[] = {xy_node_functions, xy_string_functions, xy_number_functions,
                                       xy_sequence_functions, xy_pattern_functions};
  for (size_t i = 0; i < XY_COUNT(tables); i++)
    for (const xy_function *own = tables[i]; own->name; own++)
      if (strcmp(own->name, name) == 0)
        return own;
  xy_suggestion nearest = {.wanted = name};
  for (size_t i = 0; i < XY_COUNT(tables); i++)
    for (const xy_function *own = tables[i]; own->name; own++)
      xy_suggest(&nearest, own->name);
  xy_error_set(error, XY_FAILED, "unknown function '%.80s'%s%s%s", name,
               nearest.best ? "; did you mean '" : "", nearest.best ? nearest.best : "",
               nearest.best ? "'?" : "");
  return NULL;
}

bool xy_text_argument(xy_call *call, uint32_t number, xy_text *text) {
  xy_atom atom = xy_string_atom(XY_TEXT(""));
  xy_span value = xy_argument(call, number);
  return (value.count == 0 || xy_single(call->e, value, &atom)) &&
         xy_text_of_item(call->e, atom, text) && xy_spend(call->e, text->length / 16);
}

bool xy_number_argument(xy_call *call, uint32_t number, xy_atom *atom) {
  xy_span value = xy_argument(call, number);
  *atom = xy_double_atom(NAN);
  return value.count == 0 || (xy_single(call->e, value, atom) && xy_to_operand(call->e, atom) &&
                              (xy_is_numeric(*atom) || xy_convert(call->e, atom, XY_A_DOUBLE)));
}

/* Leaves `dom` NULL if the argument is empty. */
static bool node_argument(xy_call *call, uint32_t number, xy_atom *node) {
  xy_span value = xy_argument(call, number);
  *node = value.count > 0 ? xy_item_of(call, number, 0) : xy_node_atom(NULL, 0);
  return (node->type == XY_A_NODE && (value.count <= 1 || xy_is_version_1(call->e))) ||
         xy_invalid(call->e->error, "%s() takes one node", call->expression->function->name);
}

static bool position(xy_call *call) {
  return xy_push(call->e,
                 xy_integer_atom(xy_variant(call) ? call->focus->size : call->focus->position));
}

static bool current(xy_call *call) {
  return xy_push(call->e, call->e->current);
}

enum { SHOWN, LOCAL, SPACE };

static bool name(xy_call *call) {
  xy_atom node;
  if (!node_argument(call, 0, &node))
    return false;
  if (!node.dom)
    return xy_give_text(call, XY_TEXT(""));
  const xy_dom_names *names = node.dom->names;
  const xy_dom_name *own = &names->all.at[node.dom->nodes.at[node.node].name];
  const char *colon = xy_variant(call) == LOCAL ? strchr(own->shown, ':') : NULL;
  if (xy_variant(call) != SPACE)
    return xy_give_text(call, xy_text_of(colon ? colon + 1 : own->shown));
  return xy_give_text(call,
                      xy_arena_copy(&call->e->texts, xy_table_key(&names->words, own->space)));
}

static bool root(xy_call *call) {
  xy_atom node;
  return node_argument(call, 0, &node) &&
         (!node.dom || xy_push(call->e, xy_node_atom(node.dom, 0)));
}

static bool lang(xy_call *call) {
  xy_text wanted, own;
  xy_atom from = call->focus->item;
  if (!xy_text_argument(call, 0, &wanted))
    return false;
  for (uint32_t at = from.node; from.type == XY_A_NODE && at != XY_NONE;
       at = from.dom->nodes.at[at].parent) {
    for (uint32_t node = xy_dom_first_child(from.dom, at); --node > at;) {
      if (strcmp(xy_dom_shown(from.dom, node), "xml:lang") != 0)
        continue;
      return xy_text_of_item(call->e, xy_node_atom(from.dom, node), &own) &&
             xy_give_truth(call, own.length >= wanted.length &&
                                     strncasecmp(own.at, wanted.at, wanted.length) == 0 &&
                                     (own.length == wanted.length || own.at[wanted.length] == '-'));
    }
  }
  return xy_give_truth(call, false);
}

static bool shares_a_word(xy_text some, xy_text others) {
  for (xy_text word; xy_text_next_word(&some, &word);)
    for (xy_text rest = others, other; xy_text_next_word(&rest, &other);)
      if (xy_text_equal(word, other))
        return true;
  return false;
}

/* id() gives the elements that have some IDs, and idref() the leaves that name them. */
static bool find_ids(xy_call *call) {
  xy_evaluator *e = call->e;
  xy_atom from = call->focus->item;
  if (from.type != XY_A_NODE)
    return xy_invalid(e->error, "a value has no IDs");
  uint32_t first = e->items.count;
  for (uint32_t i = 0; i < xy_argument(call, 0).count; i++) {
    xy_text wanted, own;
    if (!xy_text_of_item(e, xy_item_of(call, 0, i), &wanted) || !xy_spend(e, from.dom->nodes.count))
      return false;
    for (uint32_t number = 0; number < from.dom->nodes.count; number++) {
      const xy_dom_node *node = &from.dom->nodes.at[number];
      if (!(xy_variant(call) ? node->is_idref : node->is_id))
        continue;
      if (!xy_text_of_item(e, xy_node_atom(from.dom, number), &own))
        return false;
      if (shares_a_word(own, wanted))
        xy_push(e, xy_node_atom(from.dom,
                                xy_variant(call) && xy_is_in_tag(node) ? number : node->parent));
    }
  }
  xy_sort_nodes(e, first);
  return true;
}

static bool generate_id(xy_call *call) {
  xy_atom node;
  if (!node_argument(call, 0, &node))
    return false;
  xy_buffer *out = xy_start_text(call->e);
  if (node.dom)
    xy_put_format(out, "d%un%u", node.dom->number, node.node);
  return xy_give_text(call, xy_end_text(call->e));
}

/* doc(), document(), and with a variant doc-available(). The call's `literal` is its own file. */
static bool documents(xy_call *call) {
  xy_evaluator *e = call->e;
  uint32_t first = e->items.count;
  for (uint32_t i = 0; i < xy_argument(call, 0).count; i++) {
    xy_text uri;
    if (!xy_text_of_item(e, xy_item_of(call, 0, i), &uri))
      return false;
    const xy_dom *dom =
        e->loader.load(e->loader.self, call->expression->literal.text.at, uri, e->error);
    if (xy_variant(call))
      return xy_give_truth(call, dom != NULL);
    if (!dom)
      return false;
    xy_push(e, xy_node_atom(dom, 0));
  }
  xy_sort_nodes(e, first);
  return !xy_variant(call) || xy_give_truth(call, false);
}

const xy_function xy_node_functions[] = {
    {"position", 0, 0, position, XY_USES_POSITION, false},
    {"last", 0, 0, position, XY_USES_POSITION, true},
    {"current", 0, 0, current, XY_GIVES_CURRENT, 0},
    {"name", 0, 1, name, XY_TAKES_CONTEXT, SHOWN},
    {"local-name", 0, 1, name, XY_TAKES_CONTEXT, LOCAL},
    {"namespace-uri", 0, 1, name, XY_TAKES_CONTEXT, SPACE},
    {"root", 0, 1, root, XY_TAKES_CONTEXT | XY_READS_ANYWHERE, 0},
    {"lang", 1, 1, lang, XY_GIVES_BOOLEAN, 0},
    {"id", 1, 1, find_ids, XY_READS_ANYWHERE, false},
    {"idref", 1, 1, find_ids, XY_READS_ANYWHERE, true},
    {"generate-id", 0, 1, generate_id, XY_TAKES_CONTEXT, 0},
    {"doc", 1, 1, documents, XY_READS_FILES, false},
    {"document", 1, 1, documents, XY_READS_FILES, false},
    {"doc-available", 1, 1, documents, XY_READS_FILES | XY_GIVES_BOOLEAN, true},
    {0},
};
