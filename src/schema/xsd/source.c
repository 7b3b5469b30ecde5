#include "schema/xsd/source.h"

#include <stdarg.h>

#include "base/file.h"
#include "base/limits.h"
#include "schema/name.h"

static const char xml_schema[] =
    "<schema xmlns='" XY_XSD_SPACE "' targetNamespace='" XY_XML_SPACE "'>"
    "<attribute name='lang'><simpleType><union memberTypes='language'><simpleType>"
    "<restriction base='string'><length value='0'/></restriction>"
    "</simpleType></union></simpleType></attribute>"
    "<attribute name='space'><simpleType><restriction base='NCName'>"
    "<enumeration value='default'/><enumeration value='preserve'/>"
    "</restriction></simpleType></attribute>"
    "<attribute name='base' type='anyURI'/><attribute name='id' type='ID'/>"
    "<attributeGroup name='specialAttrs'><attribute ref='xml:base'/><attribute ref='xml:lang'/>"
    "<attribute ref='xml:space'/><attribute ref='xml:id'/></attributeGroup></schema>";

static const char *const kind_tags[] = {[XY_A_TYPE] = "complexType simpleType",
                                        [XY_AN_ELEMENT] = "element",
                                        [XY_AN_ATTRIBUTE] = "attribute",
                                        [XY_A_GROUP] = "group",
                                        [XY_AN_ATTRIBUTE_GROUP] = "attributeGroup"};

static bool blame_line(xy_sources *s, const xy_file *file, const xmlNode *node) {
  s->error->fault = XY_FAILED;
  return xy_within(s->error, "%s:%ld: ", file->path, xmlGetLineNo(node));
}

void xy_clause_blame(xy_sources *s, xy_clause clause, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(s->error->message, sizeof s->error->message, format, arguments);
  va_end(arguments);
  blame_line(s, clause.owner->file, clause.node);
}

static xy_text key_of(xy_sources *s, xy_component_kind kind, const char *space, xy_text local) {
  s->key.length = 0;
  xy_put_byte(&s->key, (char)kind);
  xy_put_expanded(&s->key, space, local);
  return xy_buffer_text(&s->key);
}

xy_component *xy_sources_get(xy_sources *s, xy_component_kind kind, const char *space,
                             xy_text local) {
  uint32_t number = xy_table_find(&s->component_keys, key_of(s, kind, space, local));
  return number == XY_NONE ? NULL : s->current.at[number];
}

/* Of two declarations of one name the first holds, unless the second redefines it. */
void xy_sources_declare(xy_sources *s, xy_component component) {
  xy_text key = key_of(s, component.kind, component.file->target, xy_text_of(component.local));
  uint32_t number = xy_table_add(&s->component_keys, key, NULL);
  XY_COVER(s->pool, s->current, number);
  if (s->current.at[number] != component.older)
    return;
  if (component.older)
    component.older->is_redefined = true;
  s->current.at[number] = xy_copy(s->pool, &component, 1, sizeof component);
  XY_PUSH(s->pool, s->components, s->current.at[number]);
}

static bool declare(xy_sources *s, const xy_file *file, const xmlNode *node, bool is_redefinition) {
  for (xy_component_kind kind = 0; kind < XY_COUNT(kind_tags); kind++) {
    if (!xy_node_is(node, kind_tags[kind]))
      continue;
    xy_text name = xy_node_token(node, "name");
    xy_component component = {kind, node, file, .local = xy_text_copy(s->pool, name)};
    xy_component *known = xy_sources_get(s, kind, file->target, name);
    if (!xy_is_ncname(name))
      return xy_clause_fail(s, xy_clause_of(&component), "<%s> needs a name here", node->name);
    if (is_redefinition && !known)
      return xy_clause_fail(s, xy_clause_of(&component), "there is no '%s' to redefine",
                            component.local);
    if (!is_redefinition && known && known->file == file)
      return xy_clause_fail(s, xy_clause_of(&component), "'%s' is also declared on line %ld",
                            component.local, xmlGetLineNo(known->node));
    component.older = is_redefinition ? known : NULL;
    xy_sources_declare(s, component);
  }
  return true;
}

const char *xy_sources_locate(xy_sources *s, const char *base, const char *location,
                              xy_error *error) {
  const char *uri = xy_uri_beside(s->pool, base, location);
  return xy_parser_locate(s->locator, NULL, location, uri, error);
}

static bool load(xy_sources *s, const char *path, const char *text, const char *space);

static bool follow(xy_sources *s, const xy_file *file, const xmlNode *node) {
  const char *location = xy_text_copy(s->pool, xy_node_token(node, "schemaLocation"));
  if (xy_node_is(node, "import"))
    return xy_sources_import(s, file->path, xy_text_copy(s->pool, xy_node_token(node, "namespace")),
                             *location ? location : NULL);
  const char *path = xy_sources_locate(s, file->path, location, s->error);
  if (!path && xy_node_is(node, "include") && s->error->fault != XY_INVALID) {
    XY_PUSH(s->pool, s->spares,
            (xy_spare_import){file->target, file->path,
                              .problem = xy_string_copy(s->pool, s->error->message), true});
    return true;
  }
  if (!path)
    return blame_line(s, file, node);
  if (!load(s, path, NULL, file->target))
    return false;
  XY_EACH_CHILD (child, node)
    if (!declare(s, file, child, true))
      return false;
  return true;
}

static bool read_file(xy_sources *s, const xy_file *file) {
  XY_EACH_CHILD (node, file->root)
    if (!declare(s, file, node, false))
      return false;
  XY_EACH_CHILD (node, file->root)
    if (xy_node_is(node, "include import redefine") && !follow(s, file, node))
      return false;
  return true;
}

static bool is_first_time(xy_sources *s, const char *path, const char *space) {
  const char *real = xy_real_path(s->pool, path);
  bool is_new;
  xy_table_add(&s->file_keys, key_of(s, 0, space, xy_text_of(real ? real : path)), &is_new);
  return is_new;
}

/* `space` is the namespace that the file must be for, or NULL for the main file. */
static bool load(xy_sources *s, const char *path, const char *text, const char *space) {
  if (space && !is_first_time(s, path, space))
    return true;
  if (s->depth == XY_MAX_SCHEMA_FILE_DEPTH)
    return xy_fail(s->error, "%s: files include each other over %u deep (limit include-depth)",
                   path, s->depth);
  xy_file *file = XY_NEW(s->pool, xy_file, 1);
  *file = (xy_file){path, .root = xy_xsd_parse(s->pool, path, text, s->locator->catalog, s->error)};
  if (!file->root)
    return false;
  const char *own = xy_text_copy(s->pool, xy_node_token(file->root, "targetNamespace"));
  file->target = space ? space : own;
  file->is_chameleon = !*own && *file->target;
  if (*own && strcmp(own, file->target) != 0) {
    xy_error_set(s->error, XY_FAILED, "it is for the namespace \"%s\", but was asked for as \"%s\"",
                 own, space);
    return blame_line(s, file, file->root);
  }
  if (!space)
    is_first_time(s, path, own);
  XY_PUSH(s->pool, s->files, file);
  s->depth++;
  bool ok = read_file(s, file);
  s->depth--;
  return ok;
}

static void start(xy_sources *s) {
  s->file_keys = s->component_keys = xy_table_in(s->pool);
  s->key.pool = s->pool;
}

bool xy_sources_load(xy_sources *s, const char *path) {
  start(s);
  return load(s, path, NULL, NULL);
}

/* They import each other by namespace alone, so all are listed before any is read. */
bool xy_sources_load_embedded(xy_sources *s, const xy_file *schemas, uint32_t count) {
  start(s);
  xy_file *files = xy_copy(s->pool, schemas, count, sizeof *schemas);
  for (xy_file *file = files; file < files + count; file++) {
    file->target = xy_text_copy(s->pool, xy_node_token(file->root, "targetNamespace"));
    XY_PUSH(s->pool, s->files, file);
  }
  for (const xy_file *file = files; file < files + count; file++)
    if (!read_file(s, file))
      return false;
  return true;
}

bool xy_sources_cover(const xy_sources *s, const char *space) {
  XY_EACH (file, s->files)
    if (strcmp((*file)->target, space) == 0)
      return true;
  return strcmp(space, XY_XSD_SPACE) == 0;
}

/* Validators heed only a namespace's first file, so a later one is kept for want of a name. */
bool xy_sources_import(xy_sources *s, const char *base, const char *space, const char *location) {
  xy_error problem;
  xy_spare_import spare = {.space = space, .base = base};
  if (location)
    spare.path = xy_sources_locate(s, base, location, &problem);
  if (!spare.path && *space)
    spare.path = xy_catalog_resolve(s->locator->catalog, s->pool, NULL, space);
  if (!spare.path && location)
    spare.problem = xy_string_copy(s->pool, problem.message);
  if (spare.path && !xy_sources_cover(s, space))
    return load(s, spare.path, NULL, space);
  XY_PUSH(s->pool, s->spares, spare);
  return true;
}

const char *xy_clause_space(xy_sources *s, xy_clause clause, xy_text *name) {
  xy_text prefix = xy_take_prefix(name);
  if (xy_text_equal(prefix, XY_TEXT("xml")))
    return XY_XML_SPACE;
  for (const xmlNode *node = clause.node; node->type == XML_ELEMENT_NODE; node = node->parent) {
    const xmlNs *bound = node->nsDef;
    while (bound &&
           !xy_text_equal(xy_text_of(bound->prefix ? (const char *)bound->prefix : ""), prefix))
      bound = bound->next;
    if (bound && bound->href && *bound->href)
      return (const char *)bound->href;
    if (bound)
      break;
  }
  if (prefix.length == 0)
    return clause.owner->file->is_chameleon ? clause.owner->file->target : "";
  xy_clause_blame(s, clause, "the prefix '%.*s' is not declared", XY_SHOWN(prefix));
  return NULL;
}

static bool load_spares(xy_sources *s, const char *space, const char **problem) {
  for (uint32_t i = 0; i < s->spares.count; i++) {
    xy_spare_import spare = s->spares.at[i];
    if (strcmp(spare.space, space) != 0)
      continue;
    *problem = spare.problem ? spare.problem : *problem;
    if (spare.path && !load(s, spare.path, NULL, space))
      return false;
  }
  return strcmp(space, XY_XML_SPACE) != 0 || load(s, "the xml: namespace", xml_schema, space);
}

xy_component *xy_clause_find(xy_sources *s, xy_clause clause, xy_component_kind kind,
                             xy_text name) {
  static const char *const kinds[] = {"type", "element", "attribute", "group", "attribute group"};
  xy_text local = name;
  const char *space = xy_clause_space(s, clause, &local), *problem = NULL;
  xy_component *found = space ? xy_sources_get(s, kind, space, local) : NULL;
  if (!space || (!found && !load_spares(s, space, &problem)))
    return NULL;
  found = found ? found : xy_sources_get(s, kind, space, local);
  const xy_component *own = clause.owner;
  if (found && own->older && own->kind == kind && strcmp(own->local, found->local) == 0 &&
      strcmp(own->file->target, space) == 0 && !xy_node_is(clause.node, "element attribute"))
    return own->older;
  if (!found && problem)
    xy_clause_blame(s, clause, "the %s '%.*s' is in a schema that cannot be read: %s", kinds[kind],
                    XY_SHOWN(name), problem);
  else if (!found)
    xy_clause_blame(s, clause, "there is no %s '%.*s' in %s%s%s", kinds[kind], XY_SHOWN(local),
                    *space ? "the namespace " : "no namespace", space,
                    strcmp(space, XY_XSD_SPACE) == 0
                        ? "; if it is new in XSD 1.1, use the type that it restricts"
                        : "; declare, include or import it");
  return found;
}
