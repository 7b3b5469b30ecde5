/* Chooses the prefixes and namespace declarations of a repaired document's start tags. The
 * declarations in scope in the output are kept in the typer's `bindings`. They are the input's, but
 * for what an edit needs. If an edit around a kept element has removed or hidden a declaration, as
 * by deleting the parent that had xmlns:p, the kept element declares it again. */
#include "repair/editing.h"
#include "schema/qname.h"

static const char *in_result(const xy_editor *e, const char *prefix) {
  return xy_resolve(e->typer->bindings.at, e->typer->bindings.count, xy_text_of(prefix));
}

static const char *in_source(const xy_editor *e, const char *prefix) {
  return xy_resolve(e->tag->scope.at, e->tag->scope.count, xy_text_of(prefix));
}

static bool is_same(const char *uri, const char *other) {
  return uri && other && strcmp(uri, other) == 0;
}

void xy_draft_declare(xy_editor *e, const char *prefix, const char *uri) {
  if (is_same(in_result(e, prefix), uri))
    return;
  e->draft.is_changed = true;
  e->draft.is_skewed |= in_source(e, prefix) && !is_same(in_source(e, prefix), uri);
  for (uint32_t i = e->draft.first_binding; i < e->typer->bindings.count; i++) {
    if (strcmp(e->typer->bindings.at[i].prefix, prefix) == 0) {
      e->typer->bindings.at[i].uri = uri;
      return;
    }
  }
  XY_PUSH(e->typer->pool, e->typer->bindings, (xy_binding){prefix, uri, e->draft.depth});
}

void xy_draft_restore_scope(xy_editor *e) {
  const char *own = e->draft.element.prefix ? e->draft.element.prefix : "";
  for (uint32_t i = 0; i <= e->tag->scope.count; i++) {
    const char *prefix = i < e->tag->scope.count ? e->tag->scope.at[i].prefix : "";
    if (!e->draft.is_renamed || strcmp(prefix, own) != 0)
      xy_draft_declare(e, prefix, in_source(e, prefix));
  }
}

/* The schema's for the namespace if that is free, or else "ns1", "ns2" and so on. */
static const char *fresh_prefix(xy_editor *e, uint32_t space) {
  const char *prefix = space == XY_XSI ? "xsi" : xy_names_prefix(&e->schema->names, space);
  for (uint32_t i = 0; !prefix || in_result(e, prefix) || in_source(e, prefix); i++) {
    if (i == e->fresh_prefixes.count) {
      xy_buffer made = {.pool = e->pool};
      xy_put_format(&made, "ns%u", i + 1);
      XY_PUSH(e->pool, e->fresh_prefixes, made.at);
    }
    prefix = e->fresh_prefixes.at[i];
  }
  return prefix;
}

/* A prefix that the result has for the namespace, and that the source does not use for another. */
static const char *known_prefix(const xy_editor *e, const char *uri) {
  XY_EACH (binding, e->typer->bindings)
    if (*binding->prefix && is_same(in_result(e, binding->prefix), uri) &&
        (!in_source(e, binding->prefix) || is_same(in_source(e, binding->prefix), uri)))
      return binding->prefix;
  return is_same(uri, XY_XML_SPACE) ? "xml" : NULL;
}

xy_item xy_draft_item(xy_editor *e, uint32_t space, const char *local) {
  xy_item item = {XY_NONE, space, .local = local};
  if (space == XY_NO_SPACE)
    return item;
  item.uri = xy_space_name(&e->schema->names, space);
  item.prefix = known_prefix(e, item.uri);
  item.prefix = item.prefix ? item.prefix : fresh_prefix(e, space);
  xy_draft_declare(e, item.prefix, item.uri);
  return item;
}

/* An element keeps its prefix where it can, so that a change of namespace is one declaration. */
static const char *element_prefix(xy_editor *e, uint32_t space) {
  const char *uri = xy_space_name(&e->schema->names, space);
  const char *own = e->draft.tag && e->tag->element->prefix ? e->tag->element->prefix : "";
  bool is_needed = strcmp(own, "xml") == 0 && space != XY_XML;
  XY_EACH (attribute, e->draft.attributes)
    is_needed |= is_same(attribute->prefix, own) && !is_same(attribute->uri, uri);
  if (space == XY_NO_SPACE)
    return "";
  if (!is_needed && is_same(in_result(e, own), uri))
    return own;
  const char *known = known_prefix(e, uri);
  return known ? known : is_needed ? fresh_prefix(e, space) : own;
}

/* In a wildcard only the namespace matters, so an element keeps the rest of its name. */
void xy_draft_name(xy_editor *e, uint32_t number) {
  xy_names *names = &e->schema->names;
  const xy_type *type = &e->schema->types.at[number];
  const xy_label *label = &names->labels.at[type->label];
  xy_item *element = &e->draft.element;
  *element = (xy_item){type->label, label->space, .local = label->local};
  if (!names->has_spaces)
    return;
  const char *uri = xy_space_name(names, label->space);
  if (type->wildcard && e->draft.tag &&
      xy_names_find(names, uri, xy_text_of(e->tag->element->local)) == XY_NONE)
    *element = (xy_item){XY_NONE, label->space, .local = e->tag->element->local};
  /* A name in no namespace can stand in a value only where there is no default. */
  bool is_bare = xy_names_its_template(e->schema, type) && label->space != XY_NO_SPACE &&
                 names->labels.at[e->schema->types.at[type->like].label].space == XY_NO_SPACE;
  const char *prefix =
      is_bare ? xy_draft_item(e, label->space, "").prefix : element_prefix(e, label->space);
  xy_draft_declare(e, prefix, uri);
  e->draft.is_skewed |= !is_same(in_source(e, prefix), uri);
  element->prefix = *prefix ? prefix : NULL;
  element->uri = *uri ? uri : NULL;
}

void xy_draft_declare_for(xy_editor *e, const xy_datatype *datatype, xy_text value) {
  const xy_names *names = &e->schema->names;
  if (!names->has_spaces || !xy_holds_qnames(datatype, value))
    return;
  for (xy_text word; xy_text_next_word(&value, &word);) {
    xy_text own = xy_take_prefix(&word);
    const char *prefix;
    json_t *uri;
    json_object_foreach (names->bindings, prefix, uri)
      if (*prefix && xy_text_equal(own, xy_text_of(prefix)) && !in_result(e, prefix))
        xy_draft_declare(e, prefix, json_string_value(uri));
  }
}

/* To a DTD, a declaration is an attribute. */
static bool is_harmless(xy_editor *e, xy_binding binding) {
  if (e->schema->names.has_spaces) {
    bool is_own = false;
    for (uint32_t i = e->draft.first_binding; i < e->typer->bindings.count; i++)
      is_own |= is_same(e->typer->bindings.at[i].prefix, binding.prefix);
    return is_own || is_same(in_result(e, binding.prefix), binding.uri);
  }
  xy_text name = *binding.prefix ? xy_written(e, "xmlns", binding.prefix) : XY_TEXT("xmlns");
  uint32_t label = xy_names_find(&e->schema->names, NULL, name);
  const xy_type *type = xy_typer_type(e->typer);
  uint32_t leaf = xy_attribute_find(type, label);
  if (leaf >= type->attributes.count)
    return false;
  XY_EACH (item, e->draft.attributes)
    if (item->label == label)
      return true;
  return xy_fits(type->attributes.at[leaf].datatype, xy_text_of(binding.uri), &e->scratch);
}

bool xy_draft_check_defaults(xy_editor *e, xy_error *error) {
  for (uint32_t i = 0;; i++) {
    xy_binding binding = xy_doctype_default_binding(e->tag->doctype, &e->draft.element, i);
    if (!binding.uri)
      return true;
    if (!is_harmless(e, binding))
      return xy_invalid(error,
                        "the DOCTYPE gives <%s%s%s> a default for xmlns%s%s, which the schema does "
                        "not allow; take it out of the DOCTYPE",
                        XY_WRITTEN(&e->draft.element), *binding.prefix ? ":" : "", binding.prefix);
  }
}
