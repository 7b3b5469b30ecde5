/* Simple types: which texts a leaf may hold. These are the types of XML Schema 1.0, Part 2, and
 * those of DTDs. */
#pragma once

#include "base/json.h"
#include "datatype/value.h"
#include "regex/match.h"

/* Whether the value, or each item of a list, is a string, a name token, an ID and so on. */
typedef enum {
  XY_STRING, /* and the types derived from it, except the next four */
  XY_NMTOKEN,
  XY_ID,
  XY_IDREF,
  XY_ENTITY,
  XY_OTHER_BASE,
} xy_base;

/* A built-in type's extra rule for its text: xs:integer, say, is XY_DECIMAL without a point. */
typedef enum {
  XY_ANY_SYNTAX,
  XY_TOKEN_SYNTAX,
  XY_NAME_SYNTAX,
  XY_NCNAME_SYNTAX,
  XY_LANGUAGE_SYNTAX,
  XY_INTEGER_SYNTAX,
} xy_syntax;

typedef enum { XY_PRESERVE, XY_REPLACE, XY_COLLAPSE } xy_white_space;

/* Bounds and patterns are linked lists. A derived type puts its own in front of its base's. */
typedef struct xy_endpoint {
  const struct xy_endpoint *next;
  int side; /* 1 for a lower bound, and -1 for an upper one */
  bool is_inclusive;
  const char *text;
  xy_value value;
} xy_endpoint;

typedef struct xy_patterns {
  const struct xy_patterns *next;
  const char *source;
  xy_pattern *pattern;
} xy_patterns;

/* The values of an enumeration: their texts, and their keys from xy_datatype_put_key. */
typedef struct {
  xy_table spellings, keys;
} xy_enumeration;

/* The mutable part of a type, which is otherwise const: scratch buffers and a cache. */
typedef struct {
  xy_buffer key, normalized;
  struct xy_value_set *value_set; /* cached by xy_domain_new, or NULL */
} xy_workspace;

typedef struct xy_datatype xy_datatype;
typedef XY_VECTOR(const xy_datatype *) xy_datatypes;

/* A type holds the facets of all the restrictions that derived it, not only the last. */
struct xy_datatype {
  xy_base base;
  unsigned roles; /* a bit for each xy_base that a value can have: see role.h */
  bool is_list;   /* of items set apart by white space */
  bool is_restricted;
  const char *name; /* of the nearest built-in type, or "list" or "union" */
  xy_kind kind;
  xy_syntax syntax;
  xy_white_space white_space;
  xy_datatypes members; /* of a union, or the one type of a list's items */
  uint32_t weight;      /* how many types it is made of */
  uint64_t min_length, max_length, total_digits, fraction_digits; /* XY_INFINITE for no limit */
  const xy_endpoint *bounds;
  const xy_patterns *patterns;
  const xy_enumeration *values; /* or NULL */
  const char *prefix;           /* of the QNames that xylem writes, or NULL */
  xy_workspace *workspace;
};

/* As a `prefix`, any that a document is free to declare. */
#define XY_ANY_PREFIX ""

#define XY_DATATYPE_KEYS                                                                           \
  "type:so list:so union:a values:a pattern:s length:ns minLength:ns maxLength:ns "                \
  "minInclusive:ns maxInclusive:ns minExclusive:ns maxExclusive:ns totalDigits:ns "                \
  "fractionDigits:ns whiteSpace:s"

/* Builds a type from its JSON description (docs/datatypes.md), which may name only built-in types.
 * The result lives in `pool`. */
const xy_datatype *xy_datatype_parse(xy_pool *pool, json_t *description, xy_escapes *escapes,
                                     xy_error *error);

/* Has it, or a type within it, facets beyond those of a built-in type? */
static inline bool xy_datatype_is_restricted(const xy_datatype *type) {
  return type->is_restricted;
}

/* Does it accept any text, unchanged? */
static inline bool xy_datatype_is_free(const xy_datatype *type) {
  return type->kind == XY_TEXTUAL && type->white_space == XY_PRESERVE && !type->patterns &&
         !type->values && type->min_length == 0 && type->max_length == XY_INFINITE;
}

/* Is each value a name or the like, and so a single word? */
static inline bool xy_datatype_is_of_names(const xy_datatype *type) {
  return type->kind == XY_TEXTUAL && type->syntax != XY_ANY_SYNTAX && !type->is_list;
}

/* A fast path for unrestricted name types. True means that the text is valid without normalizing;
 * false means only that it needs the full test. */
bool xy_datatype_takes_name(const xy_datatype *type, xy_text text);

/* Is it, or a type within it, QName or NOTATION? */
bool xy_datatype_has_qnames(const xy_datatype *type);
/* Has it, or a type within it, an enumeration? */
bool xy_datatype_is_listed(const xy_datatype *type);

/* Applies the type's whiteSpace facet to the text. The result may lie in `scratch`. */
xy_text xy_datatype_normalize(const xy_datatype *type, xy_text text, xy_buffer *scratch);
/* Tests a normalized text. The message has no subject ("is not an integer"), so that the caller can
 * put the value before it. `error` may be NULL. */
bool xy_datatype_accepts(const xy_datatype *type, xy_text value, xy_error *error);
/* Parses a normalized text for a type that is no list or union, without testing its facets. `value`
 * is not filled in for a float or double that has no bounds. */
bool xy_datatype_reads(const xy_datatype *type, xy_text text, xy_value *value, xy_error *error);
/* The first member of a union that accepts the text, or NULL. Normalizes the text for it. */
const xy_datatype *xy_datatype_member(const xy_datatype *type, xy_text *text);

/* Appends a key for comparing values. Two normalized values, whatever their types, have the same
 * key exactly when XSD holds them equal, as it does the decimals 1.0 and 01. A key has no NUL. */
void xy_datatype_put_key(const xy_datatype *type, xy_text value, xy_buffer *out);

static inline bool xy_endpoint_admits(const xy_endpoint *bound, xy_kind kind,
                                      const xy_value *value) {
  int order = xy_value_compare(kind, value, &bound->value);
  return order == bound->side || (order == 0 && bound->is_inclusive);
}
