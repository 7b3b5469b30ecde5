#include "schema/xsd/xsd.h"

#include <stdarg.h>

#include "base/limits.h"
#include "schema/name.h"
#include "schema/xsd/translator.h"

const char *xy_xsd_format(xy_translator *t, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  json_t *string = json_vsprintf(format, arguments);
  va_end(arguments);
  return json_string_value(xy_json_own(t->pool, string));
}

const char *xy_xsd_fresh_name(xy_translator *t, const char *wanted) {
  uint32_t number = xy_bag_add(&t->names, xy_text_of(wanted), 1);
  uint64_t uses = t->names.counts.at[number];
  return uses == 1 ? wanted : xy_xsd_format(t, "%s~%llu", wanted, (unsigned long long)uses);
}

const char *xy_xsd_name_of(xy_translator *t, xy_component *component) {
  static const char *const marks[] = {[XY_A_TYPE] = "#", [XY_A_GROUP] = "="};
  const char *mark = component->kind < XY_COUNT(marks) ? marks[component->kind] : NULL;
  if (!component->name)
    component->name = xy_xsd_fresh_name(t, mark ? xy_xsd_format(t, "%s%s", mark, component->local)
                                                : component->local);
  return component->name;
}

static bool is_free_prefix(const xy_translator *t, const char *prefix) {
  return prefix && !json_object_get(t->namespaces, prefix) && !xy_starts_with(prefix, "xml");
}

/* The one that the schema's own files use, where that is still free. */
static const char *choose_prefix(xy_translator *t, const char *space) {
  XY_EACH (file, t->sources.files)
    for (const xmlNode *node = (*file)->root; node->type == XML_ELEMENT_NODE; node = node->parent)
      for (const xmlNs *bound = node->nsDef; bound; bound = bound->next)
        if (xmlStrEqual(bound->href, BAD_CAST space) &&
            is_free_prefix(t, (const char *)bound->prefix))
          return (const char *)bound->prefix;
  const char *prefix = strcmp(space, XY_XSD_SPACE) == 0 ? "xs" : NULL;
  for (unsigned number = 1; !is_free_prefix(t, prefix); number++)
    prefix = xy_xsd_format(t, "ns%u", number);
  return prefix;
}

const char *xy_xsd_spell(xy_translator *t, const char *space, xy_text local, bool is_attribute) {
  int length = (int)local.length;
  if (strcmp(space, is_attribute ? "" : t->target) == 0)
    return xy_text_copy(t->pool, local);
  if (!*space)
    return xy_xsd_format(t, "{}%.*s", length, local.at);
  const char *prefix = xy_json_string(t->prefixes, space, NULL);
  if (!prefix) {
    prefix = choose_prefix(t, space);
    xy_xsd_set(t, t->prefixes, space, prefix);
    xy_xsd_set(t, t->namespaces, prefix, space);
  }
  return xy_xsd_format(t, "%s:%.*s", prefix, length, local.at);
}

const char *xy_xsd_label(xy_translator *t, xy_clause clause) {
  const xy_file *file = clause.owner->file;
  bool is_attribute = xy_node_is(clause.node, "attribute");
  bool is_qualified =
      clause.node == clause.owner->node ||
      (xy_node_value(clause.node, "form")
           ? xy_node_says(clause.node, "form", "qualified")
           : xy_node_says(file->root, is_attribute ? "attributeFormDefault" : "elementFormDefault",
                          "qualified"));
  xy_text name = xy_node_token(clause.node, "name");
  if (xy_is_ncname(name))
    return xy_xsd_spell(t, is_qualified ? file->target : "", name, is_attribute);
  xy_clause_blame(&t->sources, clause, "<%s> needs a 'ref', or a 'name' with no prefix",
                  clause.node->name);
  return NULL;
}

bool xy_xsd_forbids(xy_clause clause, const char *attribute, const char *word) {
  const char *words = clause.node ? xy_node_value(clause.node, attribute) : "";
  if (!words)
    words = xy_node_value(clause.owner->file->root,
                          attribute[0] == 'b' ? "blockDefault" : "finalDefault");
  return words && (strstr(words, "#all") || strstr(words, word));
}

static bool translate(xy_translator *t, xy_component *component) {
  xy_clause clause = xy_clause_of(component);
  switch (component->kind) {
  case XY_A_TYPE: {
    const char *name = xy_xsd_name_of(t, component);
    if (!xy_xsd_type(t, clause, name))
      return false;
    if (!component->is_redefined)
      xy_xsd_set(t, json_object_get(t->types, name), "label", xy_xsd_label(t, clause));
    return true;
  }
  case XY_AN_ELEMENT:
    return xy_xsd_global_element(t, component);
  case XY_A_GROUP:
    return xy_xsd_group(t, component);
  case XY_AN_ATTRIBUTE: {
    json_t *attribute = xy_xsd_attribute(t, clause);
    return attribute &&
           xy_json_set(t->pool, t->attributes, xy_xsd_label(t, clause), json_incref(attribute));
  }
  default:
    return xy_xsd_attribute_group(t, component);
  }
}

bool xy_xsd_translate(xy_translator *t, xy_component *component) {
  if (component->is_done)
    return true;
  if (component->is_begun)
    return xy_clause_fail(&t->sources, xy_clause_of(component),
                          "'%s' is defined in terms of itself", component->local);
  if (t->depth == XY_MAX_CONTENT_NESTING)
    return xy_clause_fail(&t->sources, xy_clause_of(component),
                          "definitions build on each other over %u deep (limit content-nesting)",
                          t->depth);
  component->is_begun = true;
  t->depth++;
  component->is_done = translate(t, component);
  t->depth--;
  return component->is_done;
}

/* Translating can load more components. */
static bool translate_all(xy_translator *t, json_t *description) {
  json_t *roots = json_object_get(description, "root"),
         *main = json_object_get(description, "main");
  XY_EACH (component, t->sources.components)
    if ((*component)->kind == XY_AN_ELEMENT)
      xy_xsd_name_of(t, *component);
  for (uint32_t i = 0, done = 0; i < t->sources.components.count; i++) {
    xy_component *component = t->sources.components.at[i];
    if (!xy_xsd_translate(t, component))
      return false;
    for (; done < t->anonymous.count; done++)
      if (!xy_xsd_type(t, t->anonymous.at[done].clause, t->anonymous.at[done].name))
        return false;
    if (component->kind == XY_AN_ELEMENT)
      xy_json_append(t->pool, roots, json_string(component->name));
    if (component->kind == XY_AN_ELEMENT && component->file == t->sources.files.at[0])
      xy_json_append(t->pool, main, json_string(component->name));
  }
  XY_EACH (element, t->valued) {
    const json_t *template = json_object_get(t->types, xy_json_string(element->type, "like", ""));
    if (!xy_xsd_copy_value(t, element->clause, json_object_get(template, "text"), element->type))
      return false;
  }
  return xy_xsd_substitutions(t);
}

/* A file that nothing needed may still have held what a wildcard would check, or another root. */
static void warn_of_missing_files(xy_translator *t, json_t *warnings) {
  XY_EACH (spare, t->sources.spares)
    if (spare->problem && (spare->is_include || (!xy_sources_cover(&t->sources, spare->space) &&
                                                 strcmp(spare->space, XY_XML_SPACE) != 0)))
      xy_json_append(t->pool, warnings,
                     json_sprintf("%s: leaving out an %s that nothing refers to: %s", spare->base,
                                  spare->is_include ? "include" : "import", spare->problem));
}

json_t *xy_xsd_description(xy_pool *home, xy_translator *t, json_t *warnings) {
  json_t *description = xy_json_own(home, json_pack("{s[] s[]}", "root", "main"));
  t->namespaces = xy_json_set(t->pool, description, "namespaces", json_object());
  t->types = xy_json_set(t->pool, description, "types", json_object());
  t->groups = xy_json_set(t->pool, description, "groups", json_object());
  t->datatypes = xy_json_set(t->pool, description, "datatypes", json_object());
  t->attributes = xy_json_set(t->pool, description, "attributes", json_object());
  t->identities = xy_json_set(t->pool, description, "identities", json_array());
  t->lines = xy_json_set(t->pool, description, "lines", json_object());
  t->documentation = xy_json_set(t->pool, description, "documentation", json_object());
  t->prefixes = xy_json_own(t->pool, json_pack("{ss}", XY_XML_SPACE, "xml"));
  t->plain_locals = xy_json_own(t->pool, json_object());
  t->escapes = (xy_escapes){.names = xy_table_in(t->pool)};
  t->datatype_table = xy_datatype_table_new(t->pool, t->datatypes, &t->escapes);
  t->names = xy_bag_in(t->pool);
  t->target = t->sources.files.at[0]->target;
  if (*t->target) {
    xy_xsd_set(t, t->namespaces, "", t->target);
    xy_xsd_spell(t, t->target, XY_TEXT(""), true);
  }
  xy_xsd_declare_builtins(t);
  if (!translate_all(t, description))
    return NULL;
  warn_of_missing_files(t, warnings);
  return description;
}

json_t *xy_xsd_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                        json_t *warnings, xy_error *error) {
  xy_parser locator = {xy_pool_new(pool), path, catalog, XY_OPEN_ANY, .error = error};
  xy_translator t = {locator.pool, .sources = {locator.pool, &locator, .error = error}};
  json_t *description =
      xy_sources_load(&t.sources, path) ? xy_xsd_description(pool, &t, warnings) : NULL;
  xy_pool_free(t.pool);
  return description;
}

static json_t *notations_of(xy_pool *pool, const xy_file *file) {
  json_t *notations = xy_json_own(pool, json_array());
  XY_EACH_CHILD (child, file->root)
    if (xy_node_is(child, "notation"))
      xy_json_append(pool, notations,
                     json_pack("{ss ss ss* ss*}", "space", file->target, "name",
                               xy_text_copy(pool, xy_node_token(child, "name")), "public",
                               xy_node_value(child, "public"), "system",
                               xy_node_value(child, "system")));
  return notations;
}

json_t *xy_xsd_files(xy_pool *pool, const char *path, const xy_catalog *catalog, xy_error *error) {
  xy_parser locator = {xy_pool_new(pool), path, catalog, XY_OPEN_ANY, .error = error};
  xy_sources sources = {locator.pool, &locator, .error = error};
  json_t *files = xy_sources_load(&sources, path) ? xy_json_own(pool, json_array()) : NULL;
  for (uint32_t i = 0; files && i < sources.files.count; i++) {
    const xy_file *file = sources.files.at[i];
    json_t *entry = xy_json_append(pool, files, json_object());
    xy_json_set(pool, entry, "path", json_string_nocheck(file->path));
    xy_json_set(pool, entry, "notations", json_incref(notations_of(pool, file)));
  }
  xy_pool_free(locator.pool);
  return files;
}
