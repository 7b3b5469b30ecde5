/* A script's `compute`, and learned formulas. A leaf that has a formula gets its value when it is
 * first read, so formulas run in the order of their dependencies, and that may differ from one
 * document to the next.
 *
 * A formula that reads another's leaf interrupts itself to work that out. A long chain of those
 * would overrun the C stack. So past some depth all of them are abandoned, the deepest is done
 * first, and they start again. */
#include <math.h>

#include "generate/tree/state.h"
#include "relation/formula.h"

enum { MOST_NESTED = 24 };

typedef struct {
  const xy_expression *expression;
  xy_xpath_reach reach;
} formula;

struct xy_computer {
  XY_VECTOR(formula) formulas;
  xy_formula_cache *learned;
  xy_indices nested;  /* the leaves being worked out, outermost first */
  xy_indices waiting; /* the outermost of each chain that was abandoned, and last the one in hand */
  uint32_t deferred;  /* the leaf at which a chain has just been abandoned, or XY_NONE */
  bool is_blamed;     /* the error in hand already names its formula */
  xy_buffer text;
};

static uint32_t formula_at(const xy_holder *h, uint32_t node) {
  return h->tree.chain->sources.at[xy_source_of_node(&h->tree, node)].formula;
}

bool xy_check_leaf(xy_holder *h, uint32_t node, xy_text value, xy_error *error) {
  const xy_tree_source *own = xy_tree_source_of(h, xy_source_of_node(&h->tree, node), error);
  if (!own)
    return false;
  if (!xy_is_xml_text(value))
    return xy_invalid(error, "a value is not UTF-8, or has a character that XML forbids");
  if (xy_domain_is_free(own->values.domain) || xy_leaf_values_admit(&own->values, value, error))
    return true;
  error->fault = XY_INVALID;
  return false;
}

static bool try_text(xy_holder *h, uint32_t node, xy_text text, xy_error *error) {
  if (!xy_check_leaf(h, node, text, error))
    return false;
  xy_dom_set(h->tree.dom, node, text);
  return true;
}

static bool try_rounded(xy_holder *h, uint32_t node, xy_exact number, xy_decimals decimals,
                        xy_error *error) {
  xy_buffer *text = &h->computer->text;
  text->length = 0;
  xy_put_exact(text, xy_exact_round(number, decimals.most, XY_HALF_AWAY), decimals.least);
  return try_text(h, node, xy_buffer_text(text), error);
}

bool xy_set_leaf(xy_holder *h, uint32_t node, xy_atom value, xy_error *error) {
  const xy_tree_source *own = xy_tree_source_of(h, xy_source_of_node(&h->tree, node), error);
  xy_atom number = value;
  if (!own)
    return false;
  if (value.type == XY_A_DOUBLE && !isfinite(value.real) &&
      !xy_kind_is_real(own->values.datatype->kind))
    return isinf(value.real)
               ? xy_invalid(error, "the result is infinite")
               : xy_fail(error,
                         "the result is not a number: a part of it is missing, or is no number; "
                         "sum(x) gives 0 for a missing x");
  if (!xy_is_numeric(value) || !xy_atom_cast(&number, XY_A_DECIMAL)) {
    h->computer->text.length = 0;
    xy_put_atom(&h->computer->text, value, !xy_kind_is_real(own->values.datatype->kind));
    if (try_text(h, node, xy_buffer_text(&h->computer->text), error))
      return true;
    if (!xy_is_textual(value) || !xy_atom_cast(&number, XY_A_DECIMAL))
      return false;
  }
  if (try_rounded(h, node, xy_exact_of(number), own->decimals, error))
    return true;
  /* A pattern, or a limit on all the digits, may want another number of decimals. */
  static const int others[] = {2, 3, 4, 5, 6, 1, 0};
  const xy_datatype *type = own->values.datatype;
  xy_error unused;
  for (size_t i = 0; (type->patterns || type->total_digits != XY_INFINITE) && i < XY_COUNT(others);
       i++)
    if (try_rounded(h, node, xy_exact_of(number), (xy_decimals){others[i], others[i]}, &unused))
      return true;
  return false;
}

static bool fail_on_cycle(xy_holder *h, uint32_t node, xy_error *error) {
  struct xy_computer *c = h->computer;
  xy_buffer *names = &c->text;
  uint32_t first = 0;
  while (first < c->nested.count && c->nested.at[first] != node)
    first++;
  names->length = 0;
  xy_put_node_path(names, h->tree.dom, node);
  for (uint32_t i = first < c->nested.count ? first + 1 : 0; i <= c->nested.count; i++) {
    xy_put_string(names, i == first + 1 || i == 0 ? " needs " : ", which needs ");
    xy_put_node_path(names, h->tree.dom, i < c->nested.count ? c->nested.at[i] : node);
  }
  if (formula_at(h, node) == XY_NONE)
    return xy_fail(error, "a learned formula gives way");
  c->is_blamed = true;
  return xy_fail(error, "%s: compute: the formulas form a cycle: %s",
                 h->options->formulas.at[formula_at(h, node)].origin, xy_buffer_string(names));
}

static bool blame(xy_holder *h, uint32_t node, xy_error *error) {
  struct xy_computer *c = h->computer;
  const xy_formula *own = &h->options->formulas.at[formula_at(h, node)];
  if (c->is_blamed || c->deferred != XY_NONE)
    return false;
  c->is_blamed = true;
  c->text.length = 0;
  xy_put_node_path(&c->text, h->tree.dom, node);
  return xy_within(error, "%s: compute: %s: at %s, ", own->origin, own->path,
                   xy_buffer_string(&c->text));
}

/* Nobody asked for a learned formula, so where it cannot be had the leaf keeps the value that was
 * drawn for it: if a term is missing, the result does not fit, or a script's formula needs it
 * first.
 */
static bool apply_learned(xy_holder *h, const xy_learned_formula *learned, uint32_t node,
                          xy_error *error) {
  struct xy_computer *c = h->computer;
  const xy_dom *dom = h->tree.dom;
  uint32_t top = dom->nodes.at[node].parent;
  for (uint32_t up = xy_formula_levels(c->learned, learned, xy_is_in_tag(&dom->nodes.at[node]));
       up > 0 && top >= h->held; up--)
    top = dom->nodes.at[top].parent;
  xy_atom value;
  if (top >= h->held && xy_formula_value(c->learned, learned, dom, node, &value))
    xy_set_leaf(h, node, value, error);
  c->is_blamed = false;
  return c->deferred == XY_NONE || xy_fail(error, "abandoned");
}

static bool compute(xy_holder *h, uint32_t node, xy_error *error) {
  struct xy_computer *c = h->computer;
  xy_dom *dom = h->tree.dom;
  uint32_t number = formula_at(h, node);
  const xy_learned_formula *learned = number == XY_NONE ? xy_learned_formula_at(h, node) : NULL;
  if (number == XY_NONE && !learned)
    return xy_fail(error, "a function has not yet given its value");
  if (dom->nodes.at[node].is_busy)
    return fail_on_cycle(h, node, error);
  if (c->nested.count == MOST_NESTED) {
    c->deferred = node;
    return xy_fail(error, "abandoned");
  }
  dom->nodes.at[node].is_busy = true;
  XY_PUSH(h->pool, c->nested, node);
  uint32_t context = dom->nodes.at[node].kind == XY_TEXT_NODE ? dom->nodes.at[node].parent : node;
  xy_atom value;
  bool ok = learned ? apply_learned(h, learned, node, error)
                    : xy_evaluate_atom(h->evaluator, c->formulas.at[number].expression,
                                       xy_node_atom(dom, context), &value, error) &&
                          xy_set_leaf(h, node, value, error);
  c->nested.count--;
  dom->nodes.at[node].is_busy = false;
  dom->nodes.at[node].stamp = ok ? dom->stamp : 0;
  return ok || (!learned && blame(h, node, error));
}

static bool settle(void *self, uint32_t node, xy_error *error) {
  xy_holder *h = self;
  struct xy_computer *c = h->computer;
  xy_dom_node *nodes = h->tree.dom->nodes.at;
  if (c->nested.count > 0)
    return compute(h, node, error);
  c->waiting.count = 0;
  for (bool ok = true; ok || c->deferred != XY_NONE;) {
    c->is_blamed = false;
    c->deferred = XY_NONE;
    ok = compute(h, node, error);
    if (ok && c->waiting.count == 0)
      return true;
    if (ok) {
      node = c->waiting.at[--c->waiting.count];
      nodes[node].is_busy = false;
    } else if (c->deferred != XY_NONE) {
      nodes[node].is_busy = true;
      XY_PUSH(h->pool, c->waiting, node);
      node = c->deferred;
    }
  }
  XY_EACH (abandoned, c->waiting)
    nodes[*abandoned].is_busy = false;
  return false;
}

bool xy_settle_from(const xy_dom *dom, uint32_t first, xy_error *error) {
  for (uint32_t node = first; node < dom->nodes.count; node++)
    if (!xy_dom_settle(dom, node, error))
      return false;
  return true;
}

xy_xpath_reach xy_formula_reach(const xy_holder *h, uint32_t number) {
  return h->computer->formulas.at[number].reach;
}

struct xy_computer *xy_computer_new(xy_holder *h, xy_error *error) {
  struct xy_computer *c = XY_NEW(h->pool, struct xy_computer, 1);
  c->text.pool = h->pool;
  c->learned = xy_formula_cache_new(h->pool, h->scope, h->evaluator);
  XY_EACH (own, h->options->formulas) {
    const xy_expression *expression =
        xy_xpath_compile(h->pool, &h->scope, xy_text_of(own->text), error);
    if (!expression) {
      xy_error_prefix(error, "%s: compute: %s: ", own->origin, own->path);
      return NULL;
    }
    XY_PUSH(h->pool, c->formulas, (formula){expression, xy_reach_of(h->pool, expression)});
  }
  h->tree.dom->settle = settle;
  h->tree.dom->self = h;
  return c;
}
