/* Simple types: which texts a leaf may hold. These are the types of XML Schema 1.0, Part 2, and
 * those of DTDs. */
#pragma once

#include "base/json.h"
#include "datatype/value.h"
#include "regex/match.h"

/* What the value, or each item of a list, means to the document. */
typedef enum {
  XY_STRING, /* and the types derived from it, but for the next four */
  XY_NMTOKEN,
  XY_ID,
  XY_IDREF,
  XY_ENTITY,
  XY_OTHER_BASE,
} xy_base;

/* What a built-in type asks of a spelling, beyond what its kind does. */
typedef enum {
  XY_ANY_SYNTAX,
  XY_TOKEN_SYNTAX,
  XY_NAME_SYNTAX,
  XY_NCNAME_SYNTAX,
  XY_LANGUAGE_SYNTAX,
  XY_INTEGER_SYNTAX,
} xy_syntax;

typedef enum { XY_PRESERVE, XY_REPLACE, XY_COLLAPSE } xy_white_space;

/* A type shares the tails of its chains of bounds and of patterns with its base. */
typedef struct xy_endpoint {
  const struct xy_endpoint *next;
  int side; /* 1 when values lie above it, and -1 below */
  bool is_inclusive;
  const char *text;
  xy_value value;
} xy_endpoint;

typedef struct xy_patterns {
  const struct xy_patterns *next;
  const char *source;
  xy_pattern *pattern;
} xy_patterns;

typedef struct {
  xy_table spellings, keys;
} xy_enumeration;

/* What using a type changes. */
typedef struct {
  xy_buffer key, normalized;
  struct xy_value_set *fund; /* its values, once a domain has asked for them */
} xy_workspace;

typedef struct xy_datatype xy_datatype;
typedef XY_VECTOR(const xy_datatype *) xy_datatypes;

/* With the facets of all the steps that derived it. */
struct xy_datatype {
  xy_base base;
  unsigned roles; /* a bit for each base that a value can have: see role.h */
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

/* A description, as docs/datatypes.md has it, that names only built-in types. The result lives in
 * `pool`. */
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

/* A quick test that a text is valid as it stands. False says nothing. */
bool xy_datatype_takes_name(const xy_datatype *type, xy_text text);

/* Is it, or a type within it, QName or NOTATION? */
bool xy_datatype_has_qnames(const xy_datatype *type);
/* Has it, or a type within it, an enumeration? */
bool xy_datatype_is_listed(const xy_datatype *type);

/* The text with its white space as the type sees it. The result may lie in `scratch`. */
xy_text xy_datatype_normalize(const xy_datatype *type, xy_text text, xy_buffer *scratch);
/* Tests a normalized text. A refusal reads on from the value, as in "is not a name". `error` may be
 * NULL. */
bool xy_datatype_accepts(const xy_datatype *type, xy_text value, xy_error *error);
/* As xy_datatype_accepts, but heedless of the facets of a type that is no list or union. */
bool xy_datatype_reads(const xy_datatype *type, xy_text text, xy_value *value, xy_error *error);
/* The first member of a union that accepts the text, or NULL. Normalizes the text for it. */
const xy_datatype *xy_datatype_member(const xy_datatype *type, xy_text *text);

/* Appends bytes that two normalized values share, whatever their types, exactly when they are equal
 * in XSD's value space. None of the bytes is NUL. */
void xy_datatype_put_key(const xy_datatype *type, xy_text value, xy_buffer *out);

static inline bool xy_endpoint_admits(const xy_endpoint *bound, xy_kind kind,
                                      const xy_value *value) {
  int order = xy_value_compare(kind, value, &bound->value);
  return order == bound->side || (order == 0 && bound->is_inclusive);
}
