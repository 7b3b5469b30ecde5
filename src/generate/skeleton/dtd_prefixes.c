#include "generate/skeleton/dtd_prefixes.h"

#include "domain/domain.h"
#include "schema/cost.h"

/* A scope has a bit for each prefix that some element needs an ancestor to declare. Past this many,
 * a prefix is used only on the elements that declare it themselves. */
enum { SCOPE_BITS = 32 };

typedef struct {
  const char *name;
  uint32_t bit;      /* or 0 */
  bool is_inherited; /* an element uses it that cannot declare it */
  bool is_tolerated; /* the corpus uses it and never declares it, so documents may do the same */
  bool *is_used;     /* for each type: by its name, or by an attribute that can be generated */
  const char **uris; /* for each type: what it declares the prefix as, or NULL if it does not */
  bool **can_avoid;  /* for each type and state: see find_avoiding. NULL until it is asked */
} prefix;

struct xy_dtd_prefixes {
  xy_pool *pool;
  xy_schema *schema;
  xy_table names;
  XY_VECTOR(prefix) all;
  uint32_t *by_label; /* the prefix that a name uses, or XY_NONE */
};

const char *xy_usual_namespace(xy_pool *pool, const char *declaration) {
  static const char *const known[][2] = {{"xmlns", "urn:example:namespace"},
                                         {"xmlns:xml", XY_XML_SPACE},
                                         {"xmlns:xsi", XY_XSI_SPACE},
                                         {"xmlns:xlink", "http://www.w3.org/1999/xlink"}};
  for (size_t i = 0; i < XY_COUNT(known); i++)
    if (strcmp(declaration, known[i][0]) == 0)
      return known[i][1];
  /* Two prefixes for one namespace could make two attributes of an element one. */
  xy_buffer uri = {.pool = pool};
  xy_put_string(&uri, "urn:example:");
  for (const char *at = declaration + strlen("xmlns:"); *at; at++)
    xy_put_format(&uri, *at & 0x80 ? "%02x" : "%c", (unsigned char)*at);
  return xy_buffer_string(&uri);
}

/* A name such as "a:b:c" is no qualified name. It gets a prefix that nothing can declare. */
static uint32_t add_prefix_of(xy_dtd_prefixes *p, const char *name) {
  xy_text local = xy_text_of(name), own = xy_take_prefix(&local);
  bool is_qualified = own.length > 0 && xy_is_ncname(local);
  bool is_reserved = xy_starts_with(name, "xml:") || xy_starts_with(name, "xmlns:");
  if (!strchr(name, ':') || (is_qualified && is_reserved))
    return XY_NONE;
  own = is_qualified ? own : xy_text_of(name);
  uint32_t number = xy_table_add(&p->names, own, NULL), types = p->schema->types.count;
  if (number == p->all.count)
    XY_PUSH(p->pool, p->all,
            (prefix){xy_text_copy(p->pool, own), .is_used = XY_NEW(p->pool, bool, types),
                     .uris = XY_NEW(p->pool, const char *, types)});
  return number;
}

/* The prefix that an attribute declares, if some name has it; or NULL. */
static prefix *declared_by(const xy_dtd_prefixes *p, const xy_attribute *attribute) {
  const char *name = xy_label_name(p->schema, attribute->label);
  uint32_t number = xy_starts_with(name, "xmlns:")
                        ? xy_table_find(&p->names, xy_text_of(name + strlen("xmlns:")))
                        : XY_NONE;
  return number == XY_NONE ? NULL : &p->all.at[number];
}

static const char *value_in_corpus(const xy_model *model, uint32_t type, uint32_t leaf) {
  const xy_summary *summary = xy_model_find_summary(model, (xy_summary_key){XY_NONE, type, leaf});
  return summary && xy_bag_size(&summary->sample.values) > 0
             ? xy_bag_key(&summary->sample.values, 0).at
             : NULL;
}

/* NULL when the attribute can have no value that binds a prefix. */
static const char *uri_for(xy_dtd_prefixes *p, const xy_attribute *attribute, const char *seen) {
  const char *name = xy_label_name(p->schema, attribute->label);
  const char *candidates[] = {seen, attribute->default_value, xy_usual_namespace(p->pool, name)};
  for (size_t i = 0; i < XY_COUNT(candidates); i++)
    if (candidates[i] && *candidates[i] &&
        xy_datatype_accepts(attribute->datatype, xy_text_of(candidates[i]), NULL))
      return candidates[i];
  xy_error unused;
  xy_buffer listed = {.pool = p->pool};
  xy_domain *domain = xy_domain_of(p->pool, attribute->datatype, &p->schema->escapes, &unused);
  if (domain && xy_domain_size(domain) > 0)
    xy_domain_put_nth(domain, 0, &listed);
  return listed.length > 0 ? xy_buffer_string(&listed) : NULL;
}

static bool has_attribute_in_corpus(const xy_model *model, uint32_t type, uint32_t leaf) {
  const uint64_t *taken = model->taken[type];
  return taken && taken[model->schema->types.at[type].automaton->states.at[leaf].first] > 0;
}

static void note_use(xy_dtd_prefixes *p, uint32_t type, uint32_t label, bool is_in_corpus,
                     bool is_possible) {
  if (p->by_label[label] == XY_NONE)
    return;
  prefix *own = &p->all.at[p->by_label[label]];
  own->is_used[type] |= is_in_corpus || is_possible;
  own->is_tolerated |= is_in_corpus;
}

static void find_uses(xy_dtd_prefixes *p, const xy_model *model, bool is_smoothed) {
  bool is_any_possible = is_smoothed || model->documents == 0;
  for (uint32_t number = 0; number < p->schema->document; number++) {
    const xy_type *type = &p->schema->types.at[number];
    if (xy_type_cost(p->schema, number, XY_ANY_DEPTH) == XY_INFINITE)
      continue;
    note_use(p, number, type->label, model->taken[number], is_any_possible);
    for (uint32_t leaf = 0; leaf < type->attributes.count; leaf++)
      note_use(p, number, type->attributes.at[leaf].label,
               has_attribute_in_corpus(model, number, leaf), is_any_possible);
  }
}

/* Gives `uris` a value wherever a type could declare a prefix. */
static void find_declarations(xy_dtd_prefixes *p, const xy_model *model) {
  for (uint32_t number = 0; number < p->schema->document; number++) {
    const xy_type *type = &p->schema->types.at[number];
    for (uint32_t leaf = 0; leaf < type->attributes.count; leaf++) {
      prefix *own = declared_by(p, &type->attributes.at[leaf]);
      if (!own)
        continue;
      own->uris[number] =
          uri_for(p, &type->attributes.at[leaf], value_in_corpus(model, number, leaf));
      own->is_tolerated &= !has_attribute_in_corpus(model, number, leaf);
    }
  }
}

/* A declaration that no name needs is not forced on an element. */
static void keep_needed_declarations(xy_dtd_prefixes *p) {
  uint32_t bits = 0;
  XY_EACH (own, p->all) {
    for (uint32_t type = 0; type < p->schema->document; type++)
      own->is_inherited |= own->is_used[type] && !own->uris[type];
    own->bit = own->is_inherited && bits < SCOPE_BITS ? 1U << bits++ : 0;
    for (uint32_t type = 0; type < p->schema->document; type++)
      own->uris[type] = own->is_inherited || own->is_used[type] ? own->uris[type] : NULL;
  }
}

xy_dtd_prefixes *xy_dtd_prefixes_new(xy_pool *pool, const xy_model *model, bool is_smoothed) {
  xy_schema *schema = model->schema;
  if (schema->names.has_spaces)
    return NULL;
  xy_dtd_prefixes *p = XY_NEW(pool, xy_dtd_prefixes, 1);
  *p = (xy_dtd_prefixes){pool, schema, xy_table_in(pool),
                         .by_label = XY_NEW(pool, uint32_t, schema->names.labels.count)};
  for (uint32_t label = 0; label < schema->names.labels.count; label++)
    p->by_label[label] = add_prefix_of(p, xy_label_name(schema, label));
  if (p->all.count == 0)
    return NULL;
  find_uses(p, model, is_smoothed);
  find_declarations(p, model);
  keep_needed_declarations(p);
  return p;
}

uint32_t xy_dtd_scope_within(const xy_dtd_prefixes *p, uint32_t scope, uint32_t type) {
  XY_EACH (own, p->all)
    scope |= own->uris[type] ? own->bit : 0;
  return scope;
}

const char *xy_dtd_missing_declaration(const xy_dtd_prefixes *p, uint32_t scope,
                                       xy_leaf_id attribute) {
  const prefix *own =
      declared_by(p, &p->schema->types.at[attribute.type].attributes.at[attribute.leaf]);
  return own && !(scope & own->bit) ? own->uris[attribute.type] : NULL;
}

/* Can an element take the transition and come to its end, if no ancestor has declared the
 * prefix? */
static bool avoids(const xy_dtd_prefixes *p, const prefix *own, uint32_t type,
                   const xy_transition *transition) {
  if (transition->kind == XY_END)
    return true;
  bool is_named = transition->kind == XY_ATTRIBUTE || transition->kind == XY_ELEMENT;
  bool uses_it = is_named && p->by_label[transition->label] == (uint32_t)(own - p->all.at);
  if (transition->kind == XY_ELEMENT) {
    uint32_t child = transition->child;
    bool is_within_child = !own->can_avoid[child] || own->can_avoid[child][0];
    uses_it = own->uris[child] ? !own->bit && !is_within_child : uses_it || !is_within_child;
  }
  bool declares_it = own->uris[type] && transition->kind == XY_ATTRIBUTE;
  return (!uses_it || declares_it) && own->can_avoid[type][transition->target];
}

/* The states from which an element can end although no ancestor has declared the prefix: the least
 * fixed point of `avoids`. A type whose automaton is too large is left to fail when it is met. */
static void find_avoiding(xy_dtd_prefixes *p, prefix *own) {
  xy_schema *schema = p->schema;
  own->can_avoid = XY_NEW(p->pool, bool *, schema->types.count);
  for (uint32_t type = 0; type < schema->types.count; type++) {
    xy_error unused;
    if (xy_type_cost(schema, type, XY_ANY_DEPTH) != XY_INFINITE &&
        xy_automaton_of(schema, type, &unused))
      own->can_avoid[type] = XY_NEW(p->pool, bool, schema->types.at[type].automaton->states.count);
  }
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (uint32_t type = 0; type < schema->types.count; type++) {
      const xy_automaton *automaton = schema->types.at[type].automaton;
      for (uint32_t i = own->can_avoid[type] ? automaton->transitions.count : 0; i-- > 0;) {
        bool *known = &own->can_avoid[type][automaton->transitions.at[i].source];
        if (!*known && avoids(p, own, type, &automaton->transitions.at[i]))
          *known = has_grown = true;
      }
    }
  }
}

const char *xy_dtd_unbound_prefix(xy_dtd_prefixes *p, uint32_t scope, uint32_t type,
                                  const xy_transition *transition) {
  scope = xy_dtd_scope_within(p, scope, type);
  XY_EACH (own, p->all) {
    if (!own->is_inherited || own->is_tolerated || (scope & own->bit))
      continue;
    if (!own->can_avoid)
      find_avoiding(p, own);
    if (!avoids(p, own, type, transition))
      return own->name;
  }
  return NULL;
}
