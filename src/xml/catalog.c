#include "xml/catalog.h"

#include <libxml/catalog.h>
#include <libxml/uri.h>

#include "base/buffer.h"
#include "base/file.h"
#include "xml/parser.h"

struct xy_catalog {
  xy_pool *pool;
  XY_VECTOR(xmlCatalog **) files;
};

xy_catalog *xy_catalog_new(xy_pool *pool) {
  xy_catalog *catalog = XY_NEW(pool, xy_catalog, 1);
  catalog->pool = pool;
  return catalog;
}

static void free_file(void *memory) {
  xmlFreeCatalog(*(xmlCatalog **)memory);
}

bool xy_catalog_add(xy_catalog *catalog, const char *path, xy_error *error) {
  xy_libxml_start();
  const char *local = xy_starts_with(path, "file:") ? xy_uri_to_path(catalog->pool, path) : path;
  const char *real = local ? xy_real_path(catalog->pool, local) : NULL;
  xmlCatalog **file = xy_alloc_owner(catalog->pool, sizeof(xmlCatalog *), free_file);
  *file = real ? xmlLoadACatalog(real) : NULL;
  if (!*file)
    return xy_fail(error, "%s: cannot read this catalog", path);
  XY_PUSH(catalog->pool, catalog->files, file);
  return true;
}

/* Moves a string of libxml2's into the pool. */
static const char *adopt(xy_pool *pool, void *string) {
  if (!string)
    xy_pool_exhausted(pool);
  const char *copy = xy_string_copy(pool, string);
  xmlFree(string);
  return copy;
}

const char *xy_catalog_resolve(const xy_catalog *catalog, xy_pool *pool, const char *public_id,
                               const char *system_id) {
  XY_EACH (file, catalog->files) {
    xmlChar *found = xmlACatalogResolve(**file, BAD_CAST public_id, BAD_CAST system_id);
    if (!found && system_id)
      found = xmlACatalogResolveURI(**file, BAD_CAST system_id);
    const char *path = found ? xy_uri_to_path(pool, adopt(pool, found)) : NULL;
    /* A rewriting rule would carry an identifier's ".." out of the catalog's folders. */
    if (path && !(system_id && strstr(system_id, "..") && strstr(path, "/../")))
      return path;
  }
  return NULL;
}

const char *xy_uri_to_path(xy_pool *pool, const char *uri) {
  if (xy_starts_with(uri, "file:"))
    uri += xy_starts_with(uri, "file://localhost/") ? 16 : xy_starts_with(uri, "file:///") ? 7 : 5;
  else if (uri[strcspn(uri, ":/")] == ':')
    return NULL;
  return adopt(pool, xmlURIUnescapeString(uri, 0, NULL));
}

const char *xy_path_to_uri(xy_pool *pool, const char *path) {
  const char *folder = path[0] == '/' ? NULL : xy_real_path(pool, ".");
  xy_buffer whole = {.pool = pool}, uri = {.pool = pool};
  xy_put_format(&whole, "%s%s%s", folder ? folder : "", folder && folder[1] ? "/" : "", path);
  xy_put_format(&uri, "%s%s", whole.at[0] == '/' ? "file://" : "",
                adopt(pool, xmlURIEscapeStr(BAD_CAST whole.at, BAD_CAST "/")));
  return uri.at;
}

const char *xy_uri_beside(xy_pool *pool, const char *base, const char *location) {
  const char *local = xy_uri_to_path(pool, location);
  return local ? xy_path_to_uri(pool, xy_path_beside(pool, base, local)) : location;
}
