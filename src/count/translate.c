#include "count/translate.h"

#include "base/bag.h"
#include "base/limits.h"
#include "count/spelling.h"
#include "count/unordered.h"
#include "schema/cost.h"

/* Types that share a content model share its states. */
typedef struct {
  uint32_t particle, is_sorted;
} content_key;

typedef struct {
  xy_pool *scratch;
  xy_grammar *grammar;
  xy_translating how;
  xy_bag sortable, ordered; /* the names of all-groups, and of any other content with children */

  const xy_translation *own;
  const xy_text *names; /* for each type */
  uint32_t earlier_symbols;
  xy_move *moves; /* for each type; a content is a number in `contents` until all are placed */
  xy_table contents;
  xy_indices owners, starts; /* for each of those, a type and a state */
  xy_indices fillers;        /* among the edges of the state in hand */
  xy_buffer key;
} translator;

xy_indices xy_root_types(xy_pool *pool, const xy_schema *schema, uint32_t root) {
  xy_indices all = {0}, roots = {0};
  xy_schema_children(schema, schema->document, pool, &all);
  xy_indices_normalize(&all);
  XY_EACH (type, all)
    if ((root == XY_NONE || schema->types.at[*type].label == root) &&
        xy_type_cost(schema, *type, XY_ANY_DEPTH) != XY_INFINITE)
      XY_PUSH(pool, roots, *type);
  return roots;
}

/* Sorted words can be compared only with sorted words, so all types of a name must have them. */
static void survey(translator *t, const xy_translation *own, const xy_text *names) {
  xy_indices roots = xy_root_types(t->scratch, own->schema, own->root);
  xy_indices types = xy_schema_descendants(own->schema, &roots, t->scratch);
  XY_EACH (type, types) {
    xy_pool *pool = xy_pool_new(t->scratch);
    xy_indices children = {0};
    xy_unfolded unused;
    if (!own->schema->types.at[*type].wildcard)
      xy_schema_children(own->schema, *type, pool, &children);
    if (children.count > 0)
      xy_bag_add(xy_unfold_sorted(pool, own->schema, *type, &unused) ? &t->sortable : &t->ordered,
                 names[*type], 1);
    xy_pool_free(pool);
  }
}

static uint32_t symbol_of(translator *t, uint32_t number) {
  const xy_schema *schema = t->own->schema;
  const xy_type *type = &schema->types.at[number];
  xy_text name = t->names[number];
  t->key.length = 0;
  xy_put(&t->key, name);
  if (t->how.marks_stand_ins && xy_names_its_template(schema, type))
    xy_put_format(&t->key, " %u", type->like);
  if (t->how.marks_stand_ins && type->is_nilled)
    xy_put_string(&t->key, " nil");
  bool is_new;
  uint32_t symbol = xy_table_add(&t->grammar->symbol_keys, xy_buffer_text(&t->key), &is_new);
  if (is_new) {
    const char *shown = xy_type_label(schema, number);
    xy_symbol made = {xy_string_copy(t->grammar->pool, shown),
                      .is_unordered =
                          xy_bag_count(&t->sortable, name) && !xy_bag_count(&t->ordered, name)};
    XY_PUSH(t->grammar->pool, t->grammar->symbols, made);
  }
  return symbol;
}

static xy_move move_for(translator *t, uint32_t number) {
  if (t->moves[number].type == number)
    return t->moves[number];
  const xy_type *type = &t->own->schema->types.at[number];
  uint32_t symbol = symbol_of(t, number);
  content_key key = {type->wildcard && t->own->wildcards != XY_AS_OPEN ? XY_NONE : type->particle,
                     t->grammar->symbols.at[symbol].is_unordered};
  bool is_new;
  uint32_t content = xy_table_add(&t->contents, XY_KEY(key), &is_new);
  if (is_new)
    XY_PUSH(t->scratch, t->owners, key.particle == XY_NONE ? XY_NONE : number);
  return t->moves[number] = (xy_move){symbol, content, .type = number};
}

/* A lax wildcard leaves a global element's name to that element's own move. */
static bool takes_undeclared(xy_schema *schema, const xy_wildcard *wildcard, xy_text name) {
  const char *brace = name.at[0] == '{' ? strrchr(name.at, '}') : NULL;
  xy_text space = brace ? (xy_text){name.at + 1, (size_t)(brace - name.at - 1)} : XY_TEXT("");
  uint32_t label = xy_table_find(&schema->names.keys, name);
  bool is_declared = label < schema->globals.count && schema->globals.at[label] != XY_NONE;
  return xy_wildcard_allows(wildcard, xy_table_find(&schema->names.spaces, space)) &&
         (wildcard->processing == XY_UNCHECKED || !is_declared);
}

static void add_moves(translator *t, uint32_t type, uint32_t to) {
  xy_grammar *grammar = t->grammar;
  const xy_wildcard *open =
      t->own->wildcards == XY_AS_OPEN ? t->own->schema->types.at[type].wildcard : NULL;
  xy_move move = move_for(t, type);
  move.to = to;
  if (!open)
    XY_PUSH(grammar->pool, grammar->moves, move);
  for (move.symbol = 0; open && move.symbol < t->earlier_symbols; move.symbol++)
    if (takes_undeclared(t->own->schema, open, xy_table_key(&grammar->symbol_keys, move.symbol)))
      XY_PUSH(grammar->pool, grammar->moves, move);
}

static bool is_intruder(const translator *t, const xy_unfolded *dfa, xy_unfolded_edge edge) {
  XY_EACH (other, t->fillers)
    if (dfa->edges.at[*other].to == edge.to &&
        xy_lax_admits(t->own->schema, dfa->edges.at[*other].type, edge.type))
      return true;
  return false;
}

static void add_state(translator *t, const xy_unfolded *dfa, xy_unfolded_state state,
                      uint32_t start) {
  uint32_t end = state.first + state.count;
  t->fillers.count = 0;
  for (uint32_t i = state.first; i < end && t->own->wildcards == XY_AS_FILLER; i++)
    if (t->own->schema->types.at[dfa->edges.at[i].type].wildcard)
      XY_PUSH(t->scratch, t->fillers, i);
  for (uint32_t i = state.first; i < end; i++)
    if (!is_intruder(t, dfa, dfa->edges.at[i]))
      add_moves(t, dfa->edges.at[i].type, start + dfa->edges.at[i].to);
  xy_grammar_add_state(t->grammar, state.is_final);
}

static bool add_content(translator *t, uint32_t type, xy_error *error) {
  xy_grammar *grammar = t->grammar;
  xy_pool *pool = xy_pool_new(t->scratch);
  xy_unfolded dfa = {0};
  bool is_done = type == XY_NONE || (grammar->symbols.at[t->moves[type].symbol].is_unordered &&
                                     xy_unfold_sorted(pool, t->own->schema, type, &dfa));
  if (!is_done && !xy_unfold(pool, t->own->schema, type, t->how.longest, &dfa, error))
    return false;
  uint32_t start = grammar->states.count;
  XY_PUSH(t->scratch, t->starts, dfa.edges.count ? start : XY_CHILDLESS);
  for (uint32_t q = 0; dfa.edges.count && q < dfa.states.count; q++)
    add_state(t, &dfa, dfa.states.at[q], start);
  xy_pool_free(pool);
  return grammar->moves.count <= XY_MAX_GRAMMAR_MOVES ||
         xy_fail(error, "the content models have over %d transitions in all (limit grammar-size)",
                 XY_MAX_GRAMMAR_MOVES);
}

static bool translate(translator *t, xy_translation *own, xy_error *error) {
  xy_grammar *grammar = t->grammar;
  uint32_t type_count = own->schema->types.count, first_move = grammar->moves.count;
  t->own = own;
  t->earlier_symbols = grammar->symbols.count;
  t->moves = memset(XY_NEW(t->scratch, xy_move, type_count), 0xFF, type_count * sizeof(xy_move));
  t->contents = xy_table_in(t->scratch);
  t->owners.count = t->starts.count = 0;

  own->start = grammar->states.count;
  xy_indices roots = xy_root_types(t->scratch, own->schema, own->root);
  XY_EACH (root, roots)
    add_moves(t, *root, XY_CHILDLESS);
  xy_grammar_add_state(grammar, false);
  while (t->starts.count < t->owners.count)
    if (!add_content(t, t->owners.at[t->starts.count], error))
      return false;
  if (!t->starts.at) /* it has no documents */
    return true;

  for (uint32_t i = first_move; i < grammar->moves.count; i++)
    grammar->moves.at[i].content = t->starts.at[grammar->moves.at[i].content];
  for (const xy_move *move = t->moves; move < t->moves + type_count; move++)
    if (move->type != XY_NONE)
      XY_PUSH(grammar->pool, grammar->symbols.at[move->symbol].contents,
              t->starts.at[move->content]);
  return true;
}

xy_grammar *xy_translate(xy_pool *pool, xy_translation *translations, uint32_t count,
                         xy_translating how, xy_error *error) {
  xy_grammar *grammar = xy_grammar_new(pool);
  xy_pool *scratch = xy_pool_new(pool);
  translator t = {
      scratch, grammar, how, xy_bag_in(scratch), xy_bag_in(scratch), .key = {.pool = scratch}};
  bool has_spaces = false, ok = true;
  for (uint32_t i = 0; i < count; i++)
    has_spaces |= translations[i].schema->names.has_spaces;
  const xy_text **names = XY_NEW(scratch, const xy_text *, count);
  for (uint32_t i = 0; i < count; i++) {
    xy_indices roots = xy_root_types(scratch, translations[i].schema, translations[i].root);
    names[i] = xy_spell_types(scratch, translations[i].schema, &roots, has_spaces);
    if (!how.lists_orders)
      survey(&t, &translations[i], names[i]);
  }
  for (uint32_t i = 0; ok && i < count; i++) {
    t.names = names[i];
    ok = translate(&t, &translations[i], error);
  }
  XY_EACH (symbol, grammar->symbols)
    xy_indices_normalize(&symbol->contents);
  xy_pool_free(scratch);
  return ok ? grammar : NULL;
}
