/* Builds the next start tag of a repaired document, the "draft", so that it fits the type chosen
 * for it: its name, its xsi: attributes, and its other attributes. */
#include "repair/defaults.h"
#include "repair/editing.h"

static xy_text keep_value(xy_editor *e, xy_text value) {
  if (!e->draft_pool)
    e->draft_pool = xy_pool_new(e->pool);
  return (xy_text){xy_text_copy(e->draft_pool, value), value.length};
}

static void begin(xy_editor *e, const xy_tag *tag) {
  xy_draft_tag *draft = &e->draft;
  if (XY_UNLIKELY(e->draft_pool))
    xy_pool_free(e->draft_pool);
  e->draft_pool = NULL;
  draft->tag = tag;
  draft->attributes.count = 0;
  draft->first_binding = e->typer->bindings.count;
  draft->depth = e->typer->open.count;
  draft->is_changed = draft->is_renamed = draft->is_skewed = false;
}

static bool drop(xy_editor *e, uint32_t index, xy_error *error) {
  xy_items *attributes = &e->draft.attributes;
  xy_item item = attributes->at[index];
  memmove(attributes->at + index, attributes->at + index + 1,
          (--attributes->count - index) * sizeof item);
  e->draft.is_changed = true;
  return xy_report_attribute(e, XY_DROP, &e->draft.element, &item, (xy_text){0}, error);
}

static bool replace(xy_editor *e, xy_item *item, xy_text value, xy_error *error) {
  xy_item old = *item;
  item->value = keep_value(e, value);
  e->draft.is_changed = true;
  return xy_report_attribute(e, XY_REPLACE_VALUE, &e->draft.element, &old, item->value, error);
}

static bool add(xy_editor *e, xy_item item, xy_text value, xy_error *error) {
  item.value = keep_value(e, value);
  XY_PUSH(e->pool, e->draft.attributes, item);
  e->draft.is_changed = true;
  return xy_report_attribute(e, XY_FILL, &e->draft.element, &item, item.value, error);
}

static bool add_instance_type(xy_editor *e, uint32_t template, xy_error *error) {
  const xy_label *label = &e->schema->names.labels.at[e->schema->types.at[template].label];
  xy_item name = label->space == e->draft.element.space ? e->draft.element
                                                        : xy_draft_item(e, label->space, "");
  if (label->space == XY_NO_SPACE && e->draft.element.prefix)
    xy_draft_declare(e, "", "");
  return add(e, xy_draft_item(e, XY_XSI, "type"), xy_written(e, name.prefix, label->local), error);
}

/* With no type, it only takes the xsi:type and xsi:nil away. */
static bool mend_instance(xy_editor *e, const xy_type *type, xy_error *error) {
  xy_items *attributes = &e->draft.attributes;
  xy_instance said =
      e->draft.tag ? xy_tag_instance(e->tag, e->schema) : (xy_instance){.like = XY_NONE};
  bool has_type = type && said.like == type->like && said.like != XY_NONE && !e->draft.is_skewed;
  bool has_nil = type && said.is_nilled && type->is_nilled;
  for (uint32_t i = attributes->count; i-- > 0;)
    if (((!has_type && xy_is_instance(&attributes->at[i], "type")) ||
         (!has_nil && xy_is_instance(&attributes->at[i], "nil"))) &&
        !drop(e, i, error))
      return false;
  return !type || ((has_type || !xy_names_its_template(e->schema, type) ||
                    add_instance_type(e, type->like, error)) &&
                   (has_nil || !type->is_nilled ||
                    add(e, xy_draft_item(e, XY_XSI, "nil"), XY_TEXT("true"), error)));
}

static bool make_value(xy_editor *e, const xy_attribute *attribute, xy_text *value,
                       xy_error *error) {
  if (!xy_stopgap(e->stopgaps, attribute->datatype, attribute->default_value, value, error))
    return xy_within(error,
                     "cannot fill in '%s' on <%s>: ", xy_label_name(e->schema, attribute->label),
                     xy_typer_name(e->typer));
  xy_draft_declare_for(e, attribute->datatype, *value);
  return true;
}

static bool is_fixed(const xy_attribute *attribute) {
  const xy_enumeration *values = attribute->datatype->values;
  return attribute->default_value && values && xy_table_count(&values->spellings) == 1;
}

static bool mend_stray(xy_editor *e, uint32_t index, xy_error *error) {
  xy_stray stray;
  if (!xy_typer_vet_attribute(e->typer, &e->draft.attributes.at[index], &stray, error))
    return drop(e, index, error);
  if (stray.attribute && stray.attribute->datatype->base == XY_ID)
    xy_stopgaps_note(e->stopgaps, stray.value);
  return true;
}

static bool mend_attribute(xy_editor *e, uint32_t index, xy_error *error) {
  const xy_type *type = xy_typer_type(e->typer);
  xy_item *item = &e->draft.attributes.at[index];
  uint32_t leaf = xy_attribute_find(type, item->label);
  if (leaf >= type->attributes.count)
    return mend_stray(e, index, error);
  const xy_attribute *attribute = &type->attributes.at[leaf];
  xy_text value = item->value;
  if (xy_datatype_is_free(attribute->datatype) ||
      xy_typer_check_value(e->typer, attribute->datatype, &value, error)) {
    if (attribute->datatype->base == XY_ID)
      xy_stopgaps_note(e->stopgaps, value);
    return true;
  }
  e->refusal = *error;
  if (xy_near_value(e->stopgaps, attribute->datatype, item->value, &value))
    return replace(e, item, value, error);
  if (!attribute->is_required && !is_fixed(attribute))
    return drop(e, index, error);
  return make_value(e, attribute, &value, error) && replace(e, item, value, error);
}

/* With `former`, a default of the source's, it gives that value or none. */
static bool supply_attribute(xy_editor *e, const xy_attribute *attribute, const char *former,
                             xy_error *error) {
  XY_EACH (item, e->draft.attributes)
    if (item->label == attribute->label)
      return true;
  if (former && !xy_fits(attribute->datatype, xy_text_of(former), &e->scratch))
    return true;
  const xy_label *label = &e->schema->names.labels.at[attribute->label];
  xy_item item = xy_draft_item(e, label->space, label->local);
  item.label = attribute->label;
  xy_text value = xy_text_of(former ? former : "");
  return (former || make_value(e, attribute, &value, error)) && add(e, item, value, error);
}

static bool keep_defaults(xy_editor *e, xy_error *error) {
  XY_EACH (attribute, e->former->attributes) {
    const xy_attribute *heir =
        xy_heir_of(e->former_schema, attribute, e->schema, xy_typer_type(e->typer));
    if (heir && heir->datatype->base != XY_ID && !xy_datatype_has_qnames(heir->datatype) &&
        !supply_attribute(e, heir, attribute->default_value, error))
      return false;
  }
  return true;
}

static bool mend_attributes(xy_editor *e, xy_error *error) {
  xy_items *attributes = &e->draft.attributes;
  /* Counted from the end, since some may go. */
  for (uint32_t left = attributes->count; left > 0; left--)
    if (!mend_attribute(e, attributes->count - left, error))
      return false;
  if (e->former && e->draft.tag && !keep_defaults(e, error))
    return false;
  XY_EACH (attribute, xy_typer_type(e->typer)->attributes)
    if (attribute->is_required && !attribute->is_supplied &&
        !supply_attribute(e, attribute, NULL, error))
      return false;
  return ((e->draft.tag && !e->draft.is_changed) || xy_draft_check_defaults(e, error)) &&
         xy_typer_take_attributes(e->typer, attributes->at, attributes->count, error);
}

static bool enter(xy_editor *e, xy_error *error) {
  return xy_typer_enter(e->typer, &e->draft.element, e->draft.attributes.at,
                        e->draft.attributes.count, error);
}

/* For an element whose xsi: attributes, or lack of them, will not do. It chooses as xy_partner
 * does. */
static const xy_type *nearest_type(const xy_editor *e) {
  uint32_t nearest = XY_NONE;
  xy_options_here options = xy_typer_options(e->typer);
  XY_EACH (option, options) {
    if (option->kind != XY_ELEMENT || option->label != e->draft.element.label ||
        !xy_typer_enables(e->typer, option))
      continue;
    const xy_type *type = &e->schema->types.at[option->child];
    if (type->origin == option->child)
      return type;
    nearest = XY_MIN(nearest, option->child);
  }
  return nearest == XY_NONE ? NULL : &e->schema->types.at[nearest];
}

static bool enter_as_named(xy_editor *e, xy_error *error) {
  if (enter(e, error))
    return true;
  return e->schema->names.has_spaces && e->typer->open.count == e->draft.depth &&
         mend_instance(e, nearest_type(e), error) && enter(e, error);
}

static bool report_rename(xy_editor *e, xy_error *error) {
  const xy_item *from = e->tag->element, *to = &e->draft.element;
  e->name.length = e->scratch.length = 0;
  if (e->schema->names.has_spaces && strcmp(from->local, to->local) == 0) {
    xy_put_expanded(&e->scratch, to->uri, xy_text_of(to->local));
    if (!to->uri)
      xy_put_expanded(&e->name, from->uri, xy_text_of(from->local));
  } else {
    xy_put_name(&e->scratch, to->prefix, to->local);
  }
  xy_text before =
      e->name.length ? xy_buffer_text(&e->name) : xy_written(e, from->prefix, from->local);
  return xy_report(
      e, (xy_repair_change){XY_RENAME, 0, before, .after = xy_buffer_text(&e->scratch)}, error);
}

bool xy_draft_kept(xy_editor *e, uint32_t number, xy_error *error) {
  const xy_tag *tag = e->tag;
  xy_draft_tag *draft = &e->draft;
  begin(e, tag);
  draft->element = *tag->element;
  for (uint32_t i = 0; i < tag->attribute_count; i++)
    XY_PUSH(e->pool, draft->attributes, tag->attributes[i]);
  uint32_t first = tag->scope.count;
  while (first > 0 && tag->scope.at[first - 1].depth == tag->depth)
    first--;
  for (uint32_t i = first; i < tag->scope.count; i++)
    xy_typer_bind(e->typer, tag->scope.at[i].prefix, tag->scope.at[i].uri);

  bool is_cast = number != XY_NONE;
  const xy_type *type = is_cast ? &e->schema->types.at[number] : NULL;
  draft->is_changed = draft->is_renamed =
      is_cast && (type->wildcard || type->label != tag->element->label);
  if (draft->is_renamed)
    xy_draft_name(e, number);
  if (XY_LAST(e->frames).is_skewed)
    xy_draft_restore_scope(e);
  return (!draft->is_renamed || report_rename(e, error)) &&
         (is_cast ? mend_instance(e, type, error) && enter(e, error) : enter_as_named(e, error)) &&
         mend_attributes(e, error);
}

bool xy_draft_inserted(xy_editor *e, uint32_t number, xy_error *error) {
  const xy_type *type = &e->schema->types.at[number];
  begin(e, NULL);
  xy_draft_name(e, number);
  e->draft.is_skewed = e->schema->names.has_spaces;
  xy_text text;
  if (type->content == XY_SIMPLE && xy_datatype_has_qnames(type->text) &&
      xy_stopgap(e->stopgaps, type->text, type->default_text, &text, error))
    xy_draft_declare_for(e, type->text, text);
  xy_repair_change change = {
      XY_INSERT, .element = xy_written(e, e->draft.element.prefix, e->draft.element.local)};
  return xy_report(e, change, error) && mend_instance(e, type, error) && enter(e, error) &&
         mend_attributes(e, error);
}
