/* XSD's identity constraints. Within each element of some type, the scope, a selector picks
 * elements, and fields pick a tuple of leaves in each. */
#pragma once

#include "schema/name.h"

/* Matches one label, or with XY_NONE any in `space`, or with XY_NONE for that too, any at all. */
typedef struct {
  uint32_t label, space;
} xy_name_test;

/* One alternative of a selector or field: ".//a/b/@c". */
typedef struct {
  bool is_deep, has_attribute;
  XY_VECTOR(xy_name_test) steps;
  xy_name_test attribute;
} xy_route;

typedef XY_VECTOR(xy_route) xy_routes;

typedef enum { XY_UNIQUE, XY_KEY, XY_KEYREF } xy_identity_kind;

typedef struct {
  const char *name;
  xy_identity_kind kind;
  uint32_t scope;   /* a type */
  uint32_t refer;   /* the identity that a keyref's tuples must be among */
  bool is_referred; /* by some keyref */
  xy_routes selector;
  XY_VECTOR(xy_routes) fields;
  const json_t *field_texts;
} xy_identity;

struct xy_schema;

/* Adds the description's list of identities to a schema that has its types. */
bool xy_identities_read(struct xy_schema *schema, const json_t *descriptions, xy_error *error);

static inline bool xy_test_takes(xy_name_test test, xy_name name) {
  return test.label != XY_NONE ? test.label == name.label
                               : test.space == XY_NONE || test.space == name.space;
}

static inline bool xy_test_matches(const xy_names *names, xy_name_test test, uint32_t label) {
  return xy_test_takes(test, xy_name_of(names, label));
}

static inline const char *xy_field_text(const xy_identity *identity, uint32_t field) {
  return json_string_value(json_array_get(identity->field_texts, field));
}
