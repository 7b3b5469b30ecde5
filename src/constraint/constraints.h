/* Key, inclusion and domain constraints. Each is about sets of leaves (attributes and texts),
 * which the paper calls labels. For example,
 *
 *   unique = { "Emp/Name" }, subset = { { "Head", "Emp/Name" } }
 *
 * makes two sets: "Emp/Name" is a key, and each value of "Head" must be among its values. The
 * IDs of a document are another key, and its IDREFs a set included in it.
 *
 * Which sets a leaf is in can depend on its ancestors: a <Name> in a <Dept> is in neither above.
 * A place is a type together with as much of the path to it as the constraints care about, so
 * here <Name> has two places. Each leaf of a place has one class: the sets that it is in, and
 * the values that they and its datatype allow. */
#pragma once

#include "domain/domain.h"
#include "schema/path.h"

typedef struct {
  const char *name;
  uint32_t path; /* XY_NONE for the IDs and the IDREFs */
  bool is_key;
  bool is_by_item;  /* each item of a list is a value of its own, as among IDs and IDREFs */
  bool is_linked;   /* it is a key, or on either side of an inclusion */
  bool is_identity; /* made by projection.h, only to count leaves; values are left to identity/ */
  bool is_offered;  /* some set is stated to be included in it */
  bool is_counted;  /* how many leaves it has can decide validity */
  const xy_datatype *domain; /* as stated, or NULL */
  xy_indices parents;        /* the sets that it is stated to be included in */
  xy_indices wider;          /* those that have all its leaves, itself among them */
  xy_indices above;          /* all sets that hold its values, itself first */
  xy_datatypes types;        /* that each of its values must fit */
  uint64_t capacity;         /* at most this many distinct values fit, or XY_INFINITE */
} xy_set;

typedef struct {
  xy_indices sets;
  const xy_datatype *datatype;
  xy_domain *domain; /* use xy_class_domain */
} xy_class;

typedef struct {
  uint32_t type, path_state;
  uint32_t *classes;   /* for each leaf */
  xy_indices children; /* places; complete only when there are sets */
} xy_place;

/* The requirement that set `lower` has no more distinct values than set `upper`. When they are
 * one set, it requires that the set's domain has enough values. See validity.h. */
typedef struct {
  uint32_t lower, upper;
} xy_bound;

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  xy_paths *paths;
  XY_VECTOR(xy_set) sets;
  uint32_t ids, idrefs;       /* sets, or XY_NONE */
  XY_VECTOR(xy_bound) bounds; /* those that some skeleton could break */
  XY_VECTOR(xy_class) classes;
  XY_VECTOR(xy_place) places; /* 0 is the document's */
  xy_table class_keys, place_keys, group_keys;
} xy_constraints;

/* The schema's own constraints and those of `description`, which may be NULL: an object with
 * "unique", "subset" and "domain", as docs/constraints.md gives them. */
xy_constraints *xy_constraints_new(xy_pool *pool, xy_schema *schema, json_t *description,
                                   xy_error *error);

/* The place of a child element. It may add a place, which invalidates pointers to places and
 * classes. */
uint32_t xy_place_child(xy_constraints *constraints, uint32_t place, uint32_t type);

static inline xy_class *xy_class_of(const xy_constraints *constraints, uint32_t place,
                                    uint32_t leaf) {
  return &constraints->classes.at[constraints->places.at[place].classes[leaf]];
}

/* What a leaf of the class may hold. */
xy_domain *xy_class_domain(xy_constraints *constraints, xy_class *class, xy_error *error);
