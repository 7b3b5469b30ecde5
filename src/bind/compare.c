/* A comparison of corpora, for lua/xylem/compare/. They are numbered from 1, and the first is the
 * real one. All must be read, in that order, before `finish`; and that must come before the rest.
 */
#include "bind/bind.h"
#include "compare/corpus.h"
#include "compare/nearest.h"
#include "compare/upholding.h"
#include "model/values/form.h"
#include "relation/mine/mine.h"
#include "relation/quantity.h"

#define XY_COMPARISON "xylem.comparison"

enum { REAL, GENERATED, HOLDOUT, CORPORA };

typedef struct {
  xy_pool *pool;
  xy_comparison shared;
  const char *subject;
  xy_compared_corpus *corpora[CORPORA];
  xy_relations *relations;
  xy_forest *forests[CORPORA];
} bound_comparison;

/* comparison({catalogs, entities, subject, everyday, keeps_texts}) */
static int new_comparison(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_COMPARISON, 0);
  xy_pool *pool = object->pool;
  bound_comparison *c = XY_NEW(pool, bound_comparison, 1);
  xy_comparison *shared = &c->shared;
  json_t *entities = xy_json_field(L, 1, "entities", pool);
  *c = (bound_comparison){
      pool,
      {{xy_dom_names_new(pool), xy_table_in(pool)},
       {xy_table_in(pool), .everyday = xy_table_in(pool)},
       {pool, xy_catalog_field(L, 1, pool, &error),
        .entities = json_is_object(entities) ? entities : xy_json_own(pool, json_object())},
       XY_NONE},
      .subject = xy_kept_string_field(L, 1, "subject", pool)};
  if (c->subject)
    shared->subject = xy_word_of(&shared->columns, xy_text_of(c->subject));
  for (lua_Integer i = 1; xy_push_item(L, 1, "everyday", i); i++, lua_pop(L, 1)) {
    uint64_t hash = xy_caseless_hash(xy_check_text(L, -1));
    xy_table_add(&shared->originals.everyday, XY_KEY(hash), NULL);
  }
  for (unsigned i = 0; shared->lender.catalog && i < CORPORA; i++)
    c->corpora[i] =
        xy_compared_corpus_new(pool, shared,
                               i == REAL ? NULL
                                         : xy_leak_finder_new(pool, &shared->originals,
                                                              xy_flag_field(L, 1, "keeps_texts")));
  return xy_finish_object(L, object, shared->lender.catalog ? c : NULL, &error);
}

static unsigned check_corpus(lua_State *L) {
  lua_Integer number = luaL_checkinteger(L, 2);
  luaL_argcheck(L, number >= 1 && number <= CORPORA, 2, "there is no such corpus");
  return (unsigned)number - 1;
}

static bound_comparison *check_finished(lua_State *L) {
  bound_comparison *c = xy_check_self(L, 1, XY_COMPARISON);
  luaL_argcheck(L, c->relations, 1, "it is not finished");
  return c;
}

/* comparison:read(corpus, path, [copy], is_stream) */
static int read_document(lua_State *L) {
  xy_object *object = xy_check_object(L, 1, XY_COMPARISON);
  bound_comparison *c = object->self;
  xy_compared_corpus *corpus = c->corpora[check_corpus(L)];
  const char *path = luaL_checkstring(L, 3), *copy = luaL_optstring(L, 4, NULL);
  xy_error error;
  xy_object_hold(object, true);
  bool ok = xy_compared_corpus_read(corpus, path, copy, lua_toboolean(L, 5), &error);
  xy_object_hold(object, false);
  return xy_push_status(L, ok, &error);
}

/* comparison:finish(): returns the rule set of the real documents, which names no rare value. */
static int finish(lua_State *L) {
  bound_comparison *c = xy_check_self(L, 1, XY_COMPARISON);
  for (unsigned i = 0; i < CORPORA; i++)
    xy_excerpts_settle(&c->corpora[i]->sample);
  const xy_compared_corpus *real = c->corpora[REAL];
  xy_secrecy secrecy = {XY_RARE_SUBJECTS,
                        .subjects = real->subjects < XY_RARE_SUBJECTS ? 1 : XY_RARE_SUBJECTS};
  json_t *set = xy_mine(c->pool, &real->sample, real->documents,
                        &(xy_mining){secrecy, .subject = c->subject});
  xy_error error;
  c->relations = xy_relations_read(c->pool, xy_json_own(c->pool, json_pack("[O]", set)),
                                   c->shared.columns.names, NULL, &error);
  if (!c->relations)
    return xy_raise(L, &error);
  for (unsigned i = 0; i < CORPORA; i++) {
    c->forests[i] = xy_forest_new(c->pool, &c->relations->columns);
    c->forests[i]->is_day_first = c->relations->sets.at->is_day_first;
    XY_EACH (excerpt, c->corpora[i]->sample.all)
      xy_forest_add(c->forests[i], excerpt);
    xy_forest_end(c->forests[i]);
  }
  xy_push_json(L, set);
  return 1;
}

static void set_counts(lua_State *L, const char *key, const xy_columns *columns,
                       const xy_bag *bag) {
  lua_newtable(L);
  for (uint32_t i = 0, word; i < xy_bag_size(bag); i++) {
    memcpy(&word, xy_bag_key(bag, i).at, sizeof word);
    xy_set_integer(L, xy_word(columns, word), bag->counts.at[i]);
  }
  lua_setfield(L, -2, key);
}

/* comparison:counts(corpus): see xy_compared_corpus. Its items are the counted parts. */
static int get_counts(lua_State *L) {
  const bound_comparison *c = xy_check_self(L, 1, XY_COMPARISON);
  const xy_compared_corpus *own = c->corpora[check_corpus(L)];
  const xy_columns *columns = &c->shared.columns;
  lua_newtable(L);
  xy_set_integer(L, "documents", own->documents);
  xy_set_integer(L, "subjects", own->subjects);
  xy_set_integer(L, "values", own->values);
  xy_set_integer(L, "copied_values", own->copied_values);
  set_counts(L, "elements", columns, &own->elements);
  set_counts(L, "copies", columns, &own->copies);
  for (uint32_t i = 0; i < xy_bag_size(&own->parts); i++) {
    xy_counted_part part;
    memcpy(&part, xy_bag_key(&own->parts, i).at, sizeof part);
    lua_newtable(L);
    xy_set_string(L, "element", xy_word(columns, part.element));
    lua_pushfstring(L, "%s%s", part.is_attribute ? "@" : "", xy_word(columns, part.name));
    lua_setfield(L, -2, "part");
    xy_set_integer(L, "band", part.band);
    xy_set_integer(L, "count", own->parts.counts.at[i]);
    xy_append(L);
  }
  return 1;
}

static void push_column(lua_State *L, const xy_columns *columns, uint32_t column, xy_buffer *name) {
  name->length = 0;
  xy_put_column(name, columns, column);
  xy_push_text(L, xy_buffer_text(name));
}

/* comparison:leaks(corpus): an xy_column_leaks for each leaf, whose items are the suspects' texts.
 */
static int get_leaks(lua_State *L) {
  const bound_comparison *c = check_finished(L);
  const xy_leak_finder *finder = c->corpora[check_corpus(L)]->finder;
  luaL_argcheck(L, finder, 2, "it is the real one");
  xy_buffer name = {.pool = xy_push_scratch(L)};
  xy_leaks leaks = xy_leaks_by_column(finder, name.pool);
  lua_newtable(L);
  XY_EACH (own, leaks) {
    push_column(L, &c->shared.columns, (uint32_t)(own - leaks.at), &name);
    lua_newtable(L);
    xy_set_integer(L, "rare", own->rare);
    xy_set_integer(L, "values", own->values);
    xy_set_integer(L, "fragments", own->fragments);
    xy_set_integer(L, "leaks", own->leaks);
    for (uint32_t i = 0; finder->keeps_texts && i < own->suspects.count; i++) {
      xy_push_text(L, finder->matches.at[own->suspects.at[i]].text);
      xy_append(L);
    }
    lua_rawset(L, -3);
  }
  return 1;
}

/* comparison:each_value(corpus, most, action): calls action(leaf, value, is_after_gap, size,
 * layout) for about so many values of the sample at most, which come in runs. The last two are as
 * in xy_quantity. */
static int each_value(lua_State *L) {
  enum { RUN = 512 };
  const xy_forest *forest = check_finished(L)->forests[check_corpus(L)];
  uint64_t count = 0, seen = 0, most = (uint64_t)XY_MAX(luaL_checkinteger(L, 3), 1);
  luaL_checktype(L, 4, LUA_TFUNCTION);
  xy_buffer name = {.pool = xy_push_scratch(L)};
  XY_EACH (column, forest->history.columns)
    count += column->values.count;
  bool is_after_gap = true;
  for (uint32_t i = 1; i < forest->dom->nodes.count; i++) {
    const xy_dom_node *node = &forest->dom->nodes.at[i];
    is_after_gap |= node->parent == 0;
    if (node->kind == XY_ELEMENT_NODE)
      continue;
    if (count > most && xy_mix(seen++ / RUN, 0) % count >= most) {
      is_after_gap = true;
      continue;
    }
    xy_quantity own;
    bool is_quantity =
        xy_quantity_of(node->value, forest->is_day_first, &own) && xy_stands_alone(&own);
    lua_pushvalue(L, 4);
    push_column(L, forest->columns, node->tag, &name);
    xy_push_text(L, node->value);
    lua_pushboolean(L, is_after_gap);
    if (is_quantity) {
      lua_pushnumber(L, own.size);
      lua_pushstring(L, own.layout);
    }
    lua_call(L, is_quantity ? 5 : 3, 0);
    is_after_gap = false;
  }
  return 0;
}

/* comparison:is_common(value): have enough real subjects had it? */
static int is_common(lua_State *L) {
  xy_originals *originals = &check_finished(L)->shared.originals;
  xy_originals_split(originals, xy_check_text(L, 2));
  uint64_t hash = xy_caseless_hash(originals->fragments.at->text);
  uint32_t number = xy_table_find(&originals->hashes, XY_KEY(hash));
  lua_pushboolean(L, number != XY_NONE && !xy_is_rare(&originals->all.at[number]));
  return 1;
}

/* comparison:upholding(corpus) */
static int get_upholding(lua_State *L) {
  const bound_comparison *c = check_finished(L);
  const xy_forest *forest = c->forests[check_corpus(L)];
  xy_push_json(L, xy_upholding(xy_push_scratch(L), c->relations, forest));
  return 1;
}

/* comparison:nearness(element) */
static int get_nearness(lua_State *L) {
  bound_comparison *c = check_finished(L);
  uint32_t name = xy_word_of(&c->shared.columns, xy_check_text(L, 2));
  xy_nearness own = xy_nearness_of(xy_push_scratch(L), name, c->forests[REAL], c->forests[HOLDOUT],
                                   c->forests[GENERATED]);
  lua_newtable(L);
  xy_set_integer(L, "generated", own.generated);
  xy_set_integer(L, "real", own.real);
  xy_set_number(L, "share", own.share);
  return 1;
}

void xy_open_comparison(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"read", read_document},      {"finish", finish},         {"counts", get_counts},
      {"leaks", get_leaks},         {"each_value", each_value}, {"is_common", is_common},
      {"upholding", get_upholding}, {"nearness", get_nearness}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"comparison", new_comparison}, {NULL, NULL}};
  xy_define_class(L, XY_COMPARISON, methods);
  luaL_setfuncs(L, functions, 0);
}
