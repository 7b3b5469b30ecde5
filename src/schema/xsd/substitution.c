/* Lists the stand-ins of an element declaration, which may appear wherever it may: the members of
 * its substitution group, the element with xsi:nil, and the element with an xsi:type.
 *
 * There can be millions of the last, so only those are listed that should be generated from the
 * schema alone, with no corpus. A reader accepts the rest as they come, and learning adds them as
 * guests. */
#include "schema/schema.h"
#include "schema/xsd/translator.h"

enum { MOST_FOR_ABSTRACT = 64, MOST_FOR_VARIETY = 8, SMALL_SCHEMA = 1000 };

static unsigned blocks_of(const json_t *type) {
  return xy_derivations_in(xy_json_string(type, "block", ""));
}

static const char *base_of(const json_t *template) {
  return xy_json_string(template, "extends", xy_json_string(template, "restricts", NULL));
}

/* The methods by which one template derives from another, and what those on the way block. */
static unsigned methods_between(const xy_translator *t, const char *name, const char *ancestor,
                                unsigned *blocked) {
  unsigned methods = 0;
  while (name && strcmp(name, ancestor) != 0) {
    const json_t *template = json_object_get(t->types, name);
    methods |= json_object_get(template, "extends") ? XY_EXTENSION : XY_RESTRICTION;
    name = base_of(template);
    *blocked |= name ? blocks_of(json_object_get(t->types, name)) : 0;
  }
  return methods;
}

static bool put_members(xy_translator *t, xy_component *head, const xy_component *below,
                        xy_buffer *out) {
  const json_t *own = json_object_get(t->types, head->name);
  XY_EACH (member, below->members) {
    const json_t *other = json_object_get(t->types, (*member)->name);
    unsigned blocked = blocks_of(own);
    unsigned methods = methods_between(t, xy_json_string(other, "like", ""),
                                       xy_json_string(own, "like", ""), &blocked);
    if (below == head &&
        (((methods & XY_EXTENSION) && xy_xsd_forbids(xy_clause_of(head), "final", "extension")) ||
         ((methods & XY_RESTRICTION) &&
          xy_xsd_forbids(xy_clause_of(head), "final", "restriction"))))
      return xy_clause_fail(&t->sources, xy_clause_of(*member),
                            "'%s' is final, so this may not stand in for it", head->local);
    if (!(methods & blocked) && !xy_json_flag(other, "abstract"))
      xy_put_format(out, " | %s", (*member)->name);
    if (!put_members(t, head, *member, out))
      return false;
  }
  return true;
}

static bool add_group(xy_translator *t, xy_component *head) {
  xy_buffer choice = {.pool = t->pool};
  xy_put_string(&choice, head->name);
  if (!xy_xsd_forbids(xy_clause_of(head), "block", "substitution") &&
      !put_members(t, head, head, &choice))
    return false;
  xy_xsd_set(t, t->groups, head->name, xy_buffer_string(&choice));
  xy_release(choice.at);
  return true;
}

/* From each complex type of the schema's own to those that derive from it at once. */
static json_t *index_derived(xy_translator *t) {
  json_t *derived = xy_json_own(t->pool, json_object());
  XY_EACH (component, t->sources.components)
    if ((*component)->node && xy_node_is((*component)->node, "complexType"))
      xy_json_set(t->pool, derived, (*component)->name, json_array());
  const char *name;
  json_t *unused;
  json_object_foreach (derived, name, unused) {
    json_t *siblings = json_object_get(derived, base_of(json_object_get(t->types, name)));
    if (siblings)
      xy_json_append(t->pool, siblings, json_string(name));
  }
  return derived;
}

typedef struct {
  xy_translator *t;
  const json_t *derived;
  json_t *variants;
  const char *element;
  unsigned blocked, room;
} expander;

static void add_variants(expander *e, const char *base) {
  const json_t *list = json_object_get(e->derived, base);
  for (size_t i = 0; i < json_array_size(list) && e->room > 0; i++) {
    const char *name = json_string_value(json_array_get(list, i));
    const json_t *template = json_object_get(e->t->types, name);
    if (e->blocked & (json_object_get(template, "extends") ? XY_EXTENSION : XY_RESTRICTION))
      continue;
    if (!xy_json_flag(template, "abstract") && json_object_get(template, "label")) {
      xy_json_set(e->t->pool, e->variants, xy_xsd_format(e->t, "%s%s", e->element, name),
                  json_pack("{ss ss}", "instead", e->element, "like", name));
      e->room--;
    }
    add_variants(e, name);
  }
}

static void add_stand_ins(xy_translator *t) {
  expander e = {t, index_derived(t), .variants = xy_json_own(t->pool, json_object())};
  bool is_small = json_object_size(t->types) <= SMALL_SCHEMA;
  json_t *type;
  json_object_foreach (t->types, e.element, type) {
    const char *like = xy_json_string(type, "like", NULL);
    if (!like || xy_json_flag(type, "abstract"))
      continue;
    const json_t *template = json_object_get(t->types, like);
    bool is_fixed = json_object_get(type, "fixed");
    if (xy_json_flag(type, "nillable") && !is_fixed)
      xy_json_set(t->pool, e.variants, xy_xsd_format(t, "%s#nil~", e.element),
                  json_pack("{ss sb}", "instead", e.element, "nilled", 1));
    e.blocked = blocks_of(type) | blocks_of(template);
    e.room = xy_json_flag(template, "abstract") ? MOST_FOR_ABSTRACT
             : is_small && !is_fixed            ? MOST_FOR_VARIETY
                                                : 0;
    add_variants(&e, like);
  }
  if (json_object_update(t->types, e.variants) != 0)
    xy_pool_exhausted(t->pool);
}

bool xy_xsd_substitutions(xy_translator *t) {
  XY_EACH (component, t->sources.components)
    if (((*component)->is_referred || (*component)->members.count > 0) && !add_group(t, *component))
      return false;
  add_stand_ins(t);
  return true;
}
