#include "rules/library.h"

#include "base/file.h"

typedef struct {
  const xy_dom *dom;
  const char *path;
} read_file;

struct xy_library {
  xy_pool *pool;
  xy_dom_names *names;
  const xy_catalog *catalog;
  xy_dom_reader *reader;
  XY_VECTOR(const char *) folders;
  xy_table real_paths; /* for each of `files` */
  XY_VECTOR(read_file) files;
  xy_table links; /* a file and a URI in it */
  xy_indices targets;
  xy_buffer key;
};

xy_library *xy_library_new(xy_pool *pool, xy_dom_names *names, const xy_catalog *catalog) {
  xy_library *l = XY_NEW(pool, xy_library, 1);
  *l = (xy_library){pool,
                    names,
                    catalog,
                    xy_dom_reader_new(pool, names, catalog, true),
                    .real_paths = xy_table_in(pool),
                    .links = xy_table_in(pool),
                    .key.pool = pool};
  return l;
}

xy_dom_reader *xy_library_reader(xy_library *library) {
  return library->reader;
}

/* The number of the file, or XY_NONE. */
static uint32_t read_once(xy_library *l, const char *path, const char *real, xy_error *error) {
  uint32_t number = xy_table_find(&l->real_paths, xy_text_of(real));
  if (number != XY_NONE)
    return number;
  xy_pool *pool = xy_pool_new(l->pool);
  xy_dom *dom = xy_dom_new(pool, l->names);
  dom->number = l->files.count + 1;
  if (!xy_dom_read(l->reader, dom, path, NULL, error)) {
    xy_pool_free(pool);
    error->fault = XY_FAILED;
    return XY_NONE;
  }
  XY_PUSH(l->pool, l->files, (read_file){dom, xy_string_copy(pool, path)});
  return xy_table_add(&l->real_paths, xy_text_of(real), NULL);
}

static void allow_folder_of(xy_library *l, const char *path) {
  const char *folder = xy_real_folder_of(l->pool, path);
  if (folder)
    XY_PUSH(l->pool, l->folders, folder);
}

const xy_dom *xy_library_open(xy_library *l, const char *path, xy_error *error) {
  const char *real = xy_real_path(l->pool, path);
  allow_folder_of(l, path);
  uint32_t number = read_once(l, path, real ? real : path, error);
  return number == XY_NONE ? NULL : l->files.at[number].dom;
}

static uint32_t locate(xy_library *l, xy_pool *scratch, const char *file, const char *uri,
                       xy_error *error) {
  const char *local = xy_uri_to_path(scratch, uri);
  const char *path = !local ? NULL : *local ? xy_path_beside(scratch, file, local) : file;
  const char *real = path ? xy_real_path(scratch, path) : NULL;
  XY_EACH (folder, l->folders)
    if (real && xy_is_in_folder(real, *folder))
      return read_once(l, path, real, error);
  const char *listed = xy_catalog_resolve(l->catalog, scratch, NULL, uri);
  if (listed && (real = xy_real_path(scratch, listed))) {
    allow_folder_of(l, listed);
    return read_once(l, listed, real, error);
  }
  xy_error_set(error, XY_FAILED,
               "\"%.200s\" is no file in or below the rules' folder; put a copy there, or name one "
               "in a --catalog",
               uri);
  return XY_NONE;
}

const xy_dom *xy_library_follow(xy_library *l, const char *file, xy_text uri, const char **path,
                                xy_error *error) {
  l->key.length = 0;
  xy_put_bytes(&l->key, file, strlen(file) + 1);
  xy_put(&l->key, uri);
  uint32_t link = xy_table_find(&l->links, xy_buffer_text(&l->key));
  if (link == XY_NONE) {
    xy_pool *scratch = xy_pool_new(l->pool);
    uint32_t number = locate(l, scratch, file, xy_text_copy(scratch, uri), error);
    xy_pool_free(scratch);
    if (number == XY_NONE)
      return NULL;
    XY_PUSH(l->pool, l->targets, number);
    link = xy_table_add(&l->links, xy_buffer_text(&l->key), NULL);
  }
  if (path)
    *path = l->files.at[l->targets.at[link]].path;
  return l->files.at[l->targets.at[link]].dom;
}

static const xy_dom *load(void *self, const char *file, xy_text uri, xy_error *error) {
  return xy_library_follow(self, file, uri, NULL, error);
}

xy_document_loader xy_library_loader(xy_library *library) {
  return (xy_document_loader){load, library};
}
