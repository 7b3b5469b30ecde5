/* The grammar that every schema language is translated into: types, each with a label, attributes
 * and a content model over other types. A type is not a label: one name can have many types. */
#pragma once

#include "datatype/datatype.h"
#include "schema/identity.h"

#define XY_UNBOUNDED UINT32_MAX

typedef enum { XY_REFERENCE, XY_SEQUENCE, XY_CHOICE, XY_ALL, XY_GRAPH } xy_particle_kind;

/* A term of a content model. Its members have lower numbers than it has. */
typedef struct {
  xy_particle_kind kind;
  uint32_t min, max;
  uint32_t type;         /* of a reference, or the wildcard that lets a choice's members in */
  uint32_t first, count; /* of a group: in `members`. Of a graph: in `arcs` */
} xy_particle;

/* An arc of an explicit automaton, whose states count from 0, the start. */
typedef struct {
  uint32_t from, to;
  uint32_t type;      /* XY_NONE ends the content */
  double probability; /* negative unless the schema states it */
} xy_arc;

typedef struct {
  uint32_t label;
  const xy_datatype *datatype;
  bool is_required;
  bool is_supplied;          /* a reader gives it its default when it is left out */
  const char *default_value; /* or NULL */
  double probability;        /* negative unless the schema states it */
} xy_attribute;

typedef enum {
  XY_EMPTY,    /* nothing, not even white space */
  XY_ELEMENTS, /* children, and white space that means nothing */
  XY_MIXED,    /* children, and text between them */
  XY_SIMPLE,   /* one text, perhaps empty */
} xy_content;

extern const char *const xy_content_names[];

typedef enum { XY_STRICT, XY_LAX, XY_UNCHECKED } xy_processing;

/* Lets in the names of some namespaces. */
typedef struct {
  xy_processing processing; /* must they be declared, and are those that are then checked? */
  bool is_negated;          /* it takes all but the listed */
  xy_indices spaces;
} xy_wildcard;

enum { XY_EXTENSION = 1, XY_RESTRICTION = 2 };

static inline unsigned xy_derivations_in(const char *words) {
  return (strstr(words, "extension") ? XY_EXTENSION : 0U) |
         (strstr(words, "restriction") ? XY_RESTRICTION : 0U);
}

typedef struct xy_automaton xy_automaton;

/* A type's leaves are numbered: its attributes, and then its text.
 *
 * A template is no element's type, but others can be like it, and xsi:type names it by its label. A
 * stand-in may appear wherever its origin may: it is the origin with an xsi:type or an xsi:nil or,
 * when the origin is a wildcard, an element that a corpus has put there. */
typedef struct {
  const char *name;
  uint32_t label;
  xy_content content;
  uint32_t particle;
  const xy_datatype *text; /* of mixed and simple content */
  XY_VECTOR(xy_attribute) attributes;
  bool is_global; /* may be the root */
  xy_automaton *automaton;

  bool is_template, is_abstract, is_nillable, is_nilled;
  uint32_t like, base;          /* templates, or XY_NONE */
  unsigned derivation, blocked; /* from its base, and those that xsi:type may not use */
  xy_indices members;           /* the templates that a union is made of */
  uint32_t origin;              /* itself, unless it is a stand-in */
  xy_indices stand_ins;
  const char *default_text;         /* what empty simple content stands for, or NULL */
  const xy_datatype *fixed;         /* what the text must be, whatever xsi:type says, or NULL */
  const xy_wildcard *wildcard;      /* when it takes other names than its label */
  const xy_wildcard *any_attribute; /* or NULL */
  xy_indices identities;            /* those whose scope it is */
} xy_type;

typedef struct xy_schema {
  xy_pool *pool;
  json_t *description;   /* what it was built from, and what a model file stores */
  json_t *lines;         /* from a type's name to the "file:line" that defines it, or NULL */
  json_t *documentation; /* see documentation.h; or NULL */
  xy_names names;
  xy_table type_names;
  xy_escapes escapes;
  xy_indices globals, templates;      /* for each label a type, or XY_NONE */
  XY_VECTOR(xy_attribute) attributes; /* the global ones, which wildcards check */
  XY_VECTOR(xy_identity) identities;
  XY_VECTOR(bool) field_names; /* use xy_may_be_field */
  XY_VECTOR(xy_type) types;
  XY_VECTOR(xy_particle) particles;
  xy_indices members;
  XY_VECTOR(xy_arc) arcs;
  uint32_t document;           /* the type, labelled #document, whose one child is the root */
  XY_VECTOR(uint64_t *) costs; /* see cost.h */
} xy_schema;

/* Builds a schema in `pool` from a description in the notation of docs/schemas.md, and keeps a
 * reference to the description. It takes any "lines" and "documentation" out of that, which do not
 * make it another schema. */
xy_schema *xy_schema_new(xy_pool *pool, json_t *description, xy_error *error);

/* Gives it the documentation of another with the same names, or from a model file. */
static inline xy_schema *xy_with_documentation(xy_schema *schema, json_t *documentation) {
  if (schema && documentation)
    schema->documentation = xy_json_own(schema->pool, json_incref(documentation));
  return schema;
}

uint32_t xy_schema_add_particle(xy_schema *schema, xy_particle particle);
uint32_t xy_schema_add_group(xy_schema *schema, xy_particle_kind kind, const xy_indices *members);

static inline const xy_particle *xy_member_of(const xy_schema *schema, const xy_particle *group,
                                              uint32_t i) {
  return &schema->particles.at[schema->members.at[group->first + i]];
}

/* Has it bounds that ?, * and + cannot state? */
static inline bool xy_is_bounded(const xy_particle *particle) {
  return particle->min > 1 || (particle->max > 1 && particle->max != XY_UNBOUNDED);
}

static inline const char *xy_label_name(const xy_schema *schema, uint32_t label) {
  return schema->names.labels.at[label].shown;
}

/* The name that a model file has. It holds as long as the schema. */
static inline const char *xy_label_key(const xy_schema *schema, uint32_t label) {
  return xy_table_key(&schema->names.keys, label).at;
}

static inline const xy_type *xy_origin_of(const xy_schema *schema, const xy_type *type) {
  return &schema->types.at[type->origin];
}

/* Must its elements name their template with xsi:type? */
static inline bool xy_names_its_template(const xy_schema *schema, const xy_type *type) {
  return type->like != xy_origin_of(schema, type)->like;
}

static inline bool xy_wildcard_allows(const xy_wildcard *wildcard, uint32_t space) {
  return xy_indices_contain(&wildcard->spaces, space) != wildcard->is_negated;
}

/* Is the first a lax wildcard, and the second a global element that it lets in? */
static inline bool xy_lax_admits(const xy_schema *schema, uint32_t lax, uint32_t type) {
  const xy_wildcard *wildcard = schema->types.at[lax].wildcard;
  const xy_type *own = &schema->types.at[type];
  return wildcard && wildcard->processing == XY_LAX && xy_origin_of(schema, own)->is_global &&
         xy_wildcard_allows(wildcard, schema->names.labels.at[own->label].space);
}

/* Does it take the name as it is, rather than as a global element? */
static inline bool xy_wildcard_takes(const xy_schema *schema, const xy_wildcard *wildcard,
                                     uint32_t label, uint32_t space) {
  return xy_wildcard_allows(wildcard, space) &&
         (wildcard->processing == XY_UNCHECKED || label == XY_NONE ||
          schema->globals.at[label] == XY_NONE);
}

static inline const char *xy_type_label(const xy_schema *schema, uint32_t type) {
  return xy_label_name(schema, schema->types.at[type].label);
}

static inline uint32_t xy_leaf_count(const xy_type *type) {
  return type->attributes.count + (type->text != NULL);
}

static inline bool xy_is_simple_text(const xy_type *type, uint32_t leaf) {
  return type->content == XY_SIMPLE && leaf == type->attributes.count;
}

/* XY_NONE for the text. */
static inline uint32_t xy_leaf_label(const xy_type *type, uint32_t leaf) {
  return leaf < type->attributes.count ? type->attributes.at[leaf].label : XY_NONE;
}

static inline const xy_datatype *xy_leaf_datatype(const xy_type *type, uint32_t leaf) {
  return leaf < type->attributes.count ? type->attributes.at[leaf].datatype : type->text;
}

/* The leaf of an attribute's label, or of XY_NONE for the text. XY_NONE when there is none. */
uint32_t xy_leaf_find(const xy_type *type, uint32_t label);
/* The leaf of an attribute. XY_NONE when the type lacks it, or the label is XY_NONE. */
static inline uint32_t xy_attribute_find(const xy_type *type, uint32_t label) {
  return label == XY_NONE ? XY_NONE : xy_leaf_find(type, label);
}

/* False if no identity constraint has a field that takes attributes of this label. */
static inline bool xy_may_be_field(const xy_schema *schema, uint32_t label) {
  return label >= schema->field_names.count || schema->field_names.at[label];
}

/* "Name" or "person/@id". */
void xy_put_leaf_name(xy_buffer *out, const xy_schema *schema, uint32_t type, uint32_t leaf);

/* Puts the type, and where it is defined if that is known, before a message. */
bool xy_blame_type(const xy_schema *schema, uint32_t type, xy_error *error);

/* Appends the types that a particle, or a type's content model, names, perhaps more than once. */
void xy_particle_children(const xy_schema *schema, uint32_t particle, xy_pool *pool,
                          xy_indices *found);
void xy_schema_children(const xy_schema *schema, uint32_t type, xy_pool *pool, xy_indices *found);
/* The types, and all that can stand within them, each once. */
xy_indices xy_schema_descendants(const xy_schema *schema, const xy_indices *types, xy_pool *pool);
/* May an element of the type say, with xsi:type, that it is like this template? */
bool xy_may_be_like(const xy_schema *schema, uint32_t type, uint32_t template);
/* Does the datatype of a global attribute, or of a leaf that is no template's, pass the test? */
bool xy_schema_has_leaf(const xy_schema *schema, bool (*test)(const xy_datatype *datatype));
bool xy_schema_has_unparsed_entities(const xy_schema *schema);
