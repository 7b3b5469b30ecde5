/* Follows the xsi:schemaLocation and xsi:noNamespaceSchemaLocation of a document's root. */
#include "schema/name.h"
#include "schema/xsd/translator.h"
#include "schema/xsd/xsd.h"
#include "xml/entities.h"

/* What a root says of its schema: namespaces and locations in turn, its own first. */
typedef XY_VECTOR(const char *) hints;

static void add_hint(xy_pool *pool, hints *found, xy_text space, xy_text location,
                     const char *own) {
  XY_PUSH(pool, *found, xy_text_copy(pool, space));
  XY_PUSH(pool, *found, xy_text_copy(pool, location));
  for (uint32_t i = 0; i < 2 && xy_text_equal(space, xy_text_of(own)); i++) {
    const char **added = &found->at[found->count - 2 + i], *first = found->at[i];
    found->at[i] = *added;
    *added = first;
  }
}

static void on_root(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int attribute_count,
                    int defaulted_count, const xmlChar **attributes) {
  (void)local, (void)prefix, (void)namespace_count, (void)namespaces, (void)defaulted_count;
  xy_parser *parser = xy_parser_of(context);
  if (parser->is_stopped)
    return;
  const char *own = uri ? (const char *)uri : "";
  for (; attribute_count > 0; attribute_count--, attributes += 5) {
    xy_text value = {(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])}, space,
            location;
    if (!xmlStrEqual(attributes[2], BAD_CAST XY_XSI_SPACE))
      continue;
    if (xmlStrEqual(attributes[0], BAD_CAST "noNamespaceSchemaLocation"))
      add_hint(parser->pool, parser->owner, XY_TEXT(""), xy_text_trim(value), own);
    while (xmlStrEqual(attributes[0], BAD_CAST "schemaLocation") &&
           xy_text_next_word(&value, &space) && xy_text_next_word(&value, &location))
      add_hint(parser->pool, parser->owner, space, location, own);
  }
  xy_parser_stop(parser);
}

static bool load_hinted(xy_sources *sources, const char *document, const hints *found) {
  if (found->count == 0) {
    xy_error_set(sources->error, XY_UNFOUND, "%s: the document names no schema", document);
    return false;
  }
  const char *path = xy_sources_locate(sources, document, found->at[1], sources->error);
  if (!path)
    return xy_within(sources->error, "%s: ", document);
  bool ok = xy_sources_load(sources, path);
  for (uint32_t i = 2; ok && i < found->count; i += 2)
    ok = xy_sources_import(sources, document, found->at[i], found->at[i + 1]);
  return ok;
}

json_t *xy_xsd_of_document(xy_pool *pool, const char *document, const char *copy,
                           const xy_catalog *catalog, const char **origin, json_t *warnings,
                           xy_error *error) {
  hints found = {0};
  xy_parser parser = {xy_pool_new(pool), document,    catalog, XY_OPEN_NEARBY, &found,
                      .error = error,    .copy = copy};
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.startElementNs = on_root;
  xy_translator t = {parser.pool, .sources = {parser.pool, &parser, .error = error}};
  bool ok = xy_parse_file(&parser, &handlers) && load_hinted(&t.sources, document, &found);
  json_t *description = ok ? xy_xsd_description(pool, &t, warnings) : NULL;
  if (description)
    *origin = xy_string_copy(pool, found.at[1]);
  xy_pool_free(parser.pool);
  return description;
}
