/* The files that rules are made of, and those that they read with doc(). Rules may come from
 * anyone, so they reach only what lies in or below their own folder, or what the catalog names. */
#pragma once

#include "xpath/read.h"
#include "xpath/xpath.h"

typedef struct xy_library xy_library;

xy_library *xy_library_new(xy_pool *pool, xy_dom_names *names, const xy_catalog *catalog);
xy_dom_reader *xy_library_reader(xy_library *library);
/* Reads a file that the user has named, and lets its folder be reached. */
const xy_dom *xy_library_open(xy_library *library, const char *path, xy_error *error);
/* Reads what a URI in `file` names, once. `path` may be NULL. */
const xy_dom *xy_library_follow(xy_library *library, const char *file, xy_text uri,
                                const char **path, xy_error *error);
xy_document_loader xy_library_loader(xy_library *library);
