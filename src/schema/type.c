/* Builds one type from its entry in the schema's JSON description (notation.c): its label,
 * attributes, text and content model. */
#include "base/limits.h"
#include "datatype/role.h"
#include "schema/builder.h"

#define TYPE_KEYS                                                                                  \
  "label:s content:s automaton:a text:so attributes:o abstract:b default:s fixed:s nillable:b "    \
  "template:b like:s extends:s restricts:s members:a block:s instead:s nilled:b wildcard:o "       \
  "any_attribute:o"

static const xy_datatype *fixed_to(xy_builder *b, json_t *datatype, json_t *value) {
  json_t *description = json_pack("{sO s[O]}", "type", datatype, "values", value);
  return xy_datatype_table_parse(b->datatype_table, xy_json_own(b->scratch, description), b->error);
}

/* An attribute's description is its datatype's, with the keys of its use mixed in. */
bool xy_read_attribute(xy_builder *b, const char *name, json_t *description,
                       xy_attribute *attribute) {
  json_t *datatype = description, *fixed = json_object_get(description, "fixed");
  const char *fallback = xy_json_string(description, "default", json_string_value(fixed));
  *attribute = (xy_attribute){.default_value = fallback};
  if (!xy_names_read(&b->schema->names, xy_text_of(name), true, &attribute->label, b->error))
    return false;
  if (json_is_false(description))
    return true;
  if (json_is_object(description)) {
    if (!xy_json_check(description, XY_DATATYPE_KEYS " optional:b default:s fixed:s p:n", b->error))
      return false;
    datatype = xy_json_own(b->scratch, json_copy(description));
    static const char *const uses[] = {"optional", "default", "fixed", "p"};
    for (size_t i = 0; i < XY_COUNT(uses); i++)
      json_object_del(datatype, uses[i]);
  }
  attribute->datatype = fixed ? fixed_to(b, datatype, fixed)
                              : xy_datatype_table_parse(b->datatype_table, datatype, b->error);
  if (!attribute->datatype || !xy_read_probability(b, description, &attribute->probability))
    return false;
  attribute->is_required = !xy_json_flag(description, "optional") && attribute->probability < 0 &&
                           !json_object_get(description, "default");
  /* Left out, it could still refer to its default. So it counts as always there. */
  attribute->is_supplied =
      !attribute->is_required && fallback &&
      (attribute->datatype->base == XY_IDREF || xy_mixes_roles(attribute->datatype));
  attribute->is_required |= attribute->is_supplied;
  return true;
}

/* Its own replace those that it inherits, and one that is `false` only takes that away. */
static bool read_attributes(xy_builder *b, xy_type *type, const xy_type *parent, json_t *own) {
  if (parent)
    XY_EACH (attribute, parent->attributes)
      XY_PUSH(b->schema->pool, type->attributes, *attribute);
  const char *name;
  json_t *description;
  json_object_foreach (own, name, description) {
    xy_attribute attribute;
    if (!xy_read_attribute(b, name, description, &attribute))
      return xy_within(b->error, "attribute '%s': ", name);
    uint32_t leaf = xy_leaf_find(type, attribute.label);
    if (leaf == XY_NONE)
      XY_PUSH(b->schema->pool, type->attributes, attribute);
    else
      type->attributes.at[leaf] = attribute;
  }
  uint32_t kept = 0;
  XY_EACH (attribute, type->attributes)
    if (attribute->datatype)
      type->attributes.at[kept++] = *attribute;
  type->attributes.count = kept;
  return true;
}

static bool read_wildcard(xy_builder *b, json_t *description, const xy_wildcard **result) {
  static const char *const modes[] = {
      [XY_STRICT] = "strict", [XY_LAX] = "lax", [XY_UNCHECKED] = "skip"};
  if (!description)
    return true;
  const json_t *only = json_object_get(description, "only");
  const json_t *spaces = only ? only : json_object_get(description, "except");
  if (!xy_json_check(description, "only:a except:a process:s", b->error))
    return false;
  xy_wildcard *wildcard = XY_NEW(b->schema->pool, xy_wildcard, 1);
  const char *mode = xy_json_string(description, "process", modes[XY_STRICT]);
  while (wildcard->processing < XY_UNCHECKED && strcmp(modes[wildcard->processing], mode) != 0)
    wildcard->processing++;
  if (strcmp(modes[wildcard->processing], mode) != 0 || (spaces && !xy_json_is_strings(spaces)))
    return xy_fail(b->error,
                   "a wildcard lists namespaces, and its 'process' is strict, lax or skip");
  wildcard->is_negated = !only;
  for (size_t i = 0; i < json_array_size(spaces); i++)
    XY_PUSH(b->schema->pool, wildcard->spaces,
            xy_table_add(&b->schema->names.spaces, xy_json_text(json_array_get(spaces, i)), NULL));
  *result = wildcard;
  return true;
}

static bool read_link(xy_builder *b, const json_t *description, const char *key, uint32_t *type) {
  const char *name = xy_json_string(description, key, NULL);
  return !name || xy_find_type(b, name, type);
}

static bool read_label(xy_builder *b, xy_type *type, const json_t *description) {
  if (type->is_template && !json_object_get(description, "label")) {
    xy_text name = xy_text_of(type->name);
    type->label = xy_names_add(&b->schema->names, XY_NO_SPACE, name, name);
    return true;
  }
  const json_t *origin = b->drafts[type->origin].description;
  const char *label = xy_json_string(origin, "label", b->schema->types.at[type->origin].name);
  return xy_names_read(&b->schema->names, xy_text_of(xy_json_string(description, "label", label)),
                       false, &type->label, b->error);
}

bool xy_type_declare(xy_builder *b, uint32_t number) {
  xy_type *type = &b->schema->types.at[number];
  json_t *description = b->drafts[number].description;
  type->is_template = xy_json_flag(description, "template");
  type->is_nillable = xy_json_flag(description, "nillable");
  type->is_nilled = xy_json_flag(description, "nilled");
  type->derivation = json_object_get(description, "extends") ? XY_EXTENSION : XY_RESTRICTION;
  type->blocked = xy_derivations_in(xy_json_string(description, "block", ""));
  bool ok = xy_json_check(description, TYPE_KEYS, b->error) &&
            read_link(b, description, "like", &type->like) &&
            read_link(b, description, "extends", &type->base) &&
            read_link(b, description, "restricts", &type->base) &&
            read_link(b, description, "instead", &type->origin) &&
            read_label(b, type, description) &&
            read_wildcard(b, json_object_get(description, "wildcard"), &type->wildcard);
  if (ok && type->origin != number)
    XY_PUSH(b->schema->pool, b->schema->types.at[type->origin].stand_ins, number);
  return ok || xy_within(b->error, "type '%s': ", type->name);
}

static bool read_content(xy_builder *b, xy_type *type, xy_draft *draft) {
  json_t *arcs = json_object_get(draft->description, "automaton");
  const char *content = xy_json_string(draft->description, "content", NULL);
  draft->text = json_object_get(draft->description, "text");
  bool is_mixed = arcs && content;
  if (is_mixed && strcmp(content, "#PCDATA") != 0)
    return xy_fail(b->error, "give 'content' or 'automaton', not both, unless it is \"#PCDATA\"");
  if (!content)
    content = draft->text ? "#PCDATA" : "EMPTY";
  if (!(arcs ? xy_read_graph(b, type, arcs) : xy_content_parse(&b->contents, type, content)))
    return false;
  if (is_mixed)
    type->content = XY_MIXED;
  if (draft->text && type->content != XY_SIMPLE)
    return xy_fail(b->error, "'text' needs content that is text alone");
  if (!draft->text && (type->content == XY_SIMPLE || type->content == XY_MIXED))
    draft->text = xy_json_own(b->scratch, json_string("string"));
  return true;
}

static void copy_content(xy_builder *b, xy_type *type, xy_draft *draft, uint32_t number) {
  const xy_type *model = &b->schema->types.at[number];
  type->content = model->content;
  type->particle = model->particle;
  type->any_attribute = model->any_attribute;
  type->is_abstract = model->is_abstract;
  draft->text = b->drafts[number].text;
}

static uint32_t add_empty_group(xy_builder *b, xy_particle_kind kind) {
  return xy_schema_add_group(b->schema, kind, &(xy_indices){0});
}

/* A default or a fixed value belongs to the origin, and so holds for each of its stand-ins. */
static bool read_text(xy_builder *b, xy_type *type, const xy_draft *draft) {
  const json_t *declaration = b->drafts[type->origin].description;
  json_t *fixed = json_object_get(declaration, "fixed");
  if (type->is_nilled || (fixed && type->content == XY_MIXED)) {
    type->content = type->is_nilled ? XY_EMPTY : XY_SIMPLE;
    type->particle = add_empty_group(b, XY_SEQUENCE);
  }
  if (type->content != XY_SIMPLE && type->content != XY_MIXED)
    return true;
  if (type->content == XY_SIMPLE)
    type->default_text = xy_json_string(declaration, "default", json_string_value(fixed));
  type->text = fixed ? type->fixed = fixed_to(b, draft->text, fixed)
                     : xy_datatype_table_parse(b->datatype_table, draft->text, b->error);
  return type->text != NULL;
}

static bool read_members(xy_builder *b, xy_type *type, const json_t *members) {
  if (members && !xy_json_is_strings(members))
    return xy_fail(b->error, "'members' must list templates");
  for (size_t i = 0; i < json_array_size(members); i++) {
    uint32_t member;
    if (!xy_find_type(b, json_string_value(json_array_get(members, i)), &member) ||
        !xy_type_complete(b, member))
      return false;
    XY_PUSH(b->schema->pool, type->members, member);
  }
  return true;
}

static bool complete(xy_builder *b, uint32_t number) {
  xy_type *types = b->schema->types.at, *type = &types[number];
  xy_draft *draft = &b->drafts[number];
  json_t *description = draft->description;
  bool is_variant = type->origin != number && !types[type->origin].wildcard;
  uint32_t model = type->like == XY_NONE && is_variant ? type->origin : type->like;
  uint32_t parent = model == XY_NONE ? type->base : model;
  if ((model != XY_NONE && !xy_type_complete(b, model)) ||
      (type->base != XY_NONE && !xy_type_complete(b, type->base)))
    return false;
  if (type->like == XY_NONE && is_variant)
    type->like = types[type->origin].like;
  if (model != XY_NONE)
    copy_content(b, type, draft, model);
  if ((model == XY_NONE && !read_content(b, type, draft)) || !read_text(b, type, draft))
    return false;
  type->is_abstract |= xy_json_flag(description, "abstract");
  if (type->is_abstract)
    type->particle = add_empty_group(b, XY_CHOICE);
  return read_attributes(b, type, parent == XY_NONE ? NULL : &types[parent],
                         json_object_get(description, "attributes")) &&
         read_wildcard(b, json_object_get(description, "any_attribute"), &type->any_attribute) &&
         read_members(b, type, json_object_get(description, "members"));
}

bool xy_type_complete(xy_builder *b, uint32_t number) {
  xy_draft *draft = &b->drafts[number];
  if (draft->is_done)
    return true;
  if (draft->is_begun)
    return xy_fail(b->error, "it derives from itself");
  if (b->depth == XY_MAX_CONTENT_NESTING)
    return xy_fail(b->error, "it derives through over %u others (limit content-nesting)", b->depth);
  draft->is_begun = true;
  b->depth++;
  draft->is_done = complete(b, number);
  b->depth--;
  return draft->is_done ||
         (b->depth < 2 && xy_within(b->error, "type '%s': ", b->schema->types.at[number].name));
}
