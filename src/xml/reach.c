#include "xml/reach.h"

#include "base/file.h"

static void allow_folder_of(xy_parser *parser, const char *path) {
  const char *folder = xy_real_folder_of(parser->pool, path);
  if (folder)
    XY_PUSH(parser->pool, parser->folders, folder);
}

static bool is_within_reach(const xy_parser *parser, const char *real) {
  XY_EACH (folder, parser->folders)
    if (xy_is_in_folder(real, *folder))
      return true;
  return parser->reach == XY_OPEN_ANY;
}

/* libxml2 takes a NUL for the end of a DTD's file, and drops the rest without a word. One among the
 * first bytes is a sign of a wide encoding. */
static bool is_free_of_nul(xy_parser *parser, const char *path, xy_error *error) {
  xy_pool *pool = xy_pool_new(parser->pool);
  xy_text text;
  bool ok = xy_read_file(pool, path, &text, error);
  size_t length = ok ? strlen(text.at) : 0;
  if (ok && length < text.length && length >= 4) {
    unsigned line = 1;
    for (size_t i = 0; i < length; i++)
      line += text.at[i] == '\n';
    ok = xy_invalid(error, "\"%s\" has a NUL byte on line %u; remove it", path, line);
  }
  xy_pool_free(pool);
  return ok;
}

const char *xy_parser_locate(xy_parser *parser, const char *public_id, const char *system_id,
                             const char *uri, xy_error *error) {
  if (parser->reach == XY_OPEN_NEARBY && parser->folders.count == 0)
    allow_folder_of(parser, parser->path);
  const char *path = uri ? xy_parser_path_of(parser, uri) : NULL;
  const char *real = path ? xy_real_path(parser->pool, path) : NULL;
  if (real && is_within_reach(parser, real))
    return is_free_of_nul(parser, path, error) ? path : NULL;
  const char *listed = xy_catalog_resolve(parser->catalog, parser->pool, public_id, system_id);
  if (listed && xy_real_path(parser->pool, listed)) {
    allow_folder_of(parser, listed);
    return is_free_of_nul(parser, listed, error) ? listed : NULL;
  }
  if (parser->reach != XY_OPEN_ANY)
    xy_error_set(error, XY_UNFOUND,
                 "\"%s\" is neither in the catalog nor in or below the document's folder; name "
                 "the schema with --schema, or add it to a --catalog",
                 system_id);
  else if (path)
    xy_error_set(error, XY_FAILED, "there is no file \"%s\"", path);
  else
    xy_error_set(error, XY_FAILED,
                 "\"%s\" is not a local file, and xylem fetches nothing; save a copy and name it "
                 "in a --catalog",
                 system_id);
  return NULL;
}
