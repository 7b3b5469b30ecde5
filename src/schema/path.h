/* Names for leaves. "Name", "Emp/Name" and "person/@id" each name the leaves whose path ends so,
 * "/site/name" those whose whole path it is, "*" stands for any one name, and "//" for any
 * number. "a | b" names the leaves of both.
 *
 * A set of paths is matched by a DFA over labels, built as it is used. State 0 is above the root.
 */
#pragma once

#include "schema/schema.h"

typedef struct xy_paths xy_paths;

xy_paths *xy_paths_new(xy_pool *pool, const xy_schema *schema);
/* Numbers the paths from 0; equal ones share a number. All must be added before the first step. A
 * path that names no leaf of the schema is an error. */
bool xy_paths_add(xy_paths *paths, const char *path, uint32_t *number, xy_error *error);
/* The same for a path that may also name an element with no text. That then matches as its text
 * would. */
bool xy_paths_add_any(xy_paths *paths, const char *path, uint32_t *number, xy_error *error);
uint32_t xy_paths_count(const xy_paths *paths);

/* The state inside a child element. */
uint32_t xy_paths_step(xy_paths *paths, uint32_t state, uint32_t label);
/* Does a path name this leaf of the element? `attribute` is a label, or XY_NONE for the text. */
bool xy_paths_match(const xy_paths *paths, uint32_t state, uint32_t attribute, uint32_t number);
/* How many names a path has: of two that match, the longer is the more specific. */
uint32_t xy_paths_length(const xy_paths *paths, uint32_t number);
/* Of some paths, the index of the longest that matches, or XY_NONE. */
uint32_t xy_paths_best(const xy_paths *paths, uint32_t state, uint32_t attribute,
                       xy_indices numbers);

/* The elements of one type that are in one state of the paths. */
typedef struct {
  uint32_t type, state;
  xy_indices children;
} xy_path_place;

typedef XY_VECTOR(xy_path_place) xy_path_places;

/* All that documents with these types of root can have. The first is the document's own. */
xy_path_places xy_paths_places(xy_paths *paths, const xy_indices *roots, xy_pool *pool);

typedef struct {
  uint32_t type, leaf;
} xy_leaf_id;

/* The leaves of the grammar that a path can name. */
const xy_leaf_id *xy_paths_leaves(const xy_paths *paths, uint32_t number, uint32_t *count);
