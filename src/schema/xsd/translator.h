/* What the files that translate XSD into the notation share. An XSD type becomes a template. An
 * element declaration becomes a type that is `like` that template, and so has its attributes and
 * content. A simple type also becomes a datatype of the same name. */
#pragma once

#include "base/bag.h"
#include "domain/datatype_table.h"
#include "schema/xsd/source.h"

/* The type that no element has, which stands for a choice of nothing. */
#define XY_NEVER "##never"
#define XY_ANY_TYPE "#anyType"

/* A type that an element defines in place, and that is yet to be translated. */
typedef struct {
  xy_clause clause;
  const char *name;
} xy_anonymous;

/* An element with a default or fixed value, whose spelling waits for its type. */
typedef struct {
  xy_clause clause;
  json_t *type;
} xy_valued;

typedef struct {
  xy_pool *pool;
  xy_sources sources;
  json_t *types, *datatypes, *groups, *attributes, *identities, *namespaces;
  json_t *lines; /* from a complex type to its "file:line" */
  json_t *documentation;
  json_t *prefixes;     /* from namespaces to the prefixes that they have been given */
  const char *target;   /* of the main file: its elements are spelt without a prefix */
  json_t *plain_locals; /* from a local declaration, as text, to the type that it shares */
  xy_datatype_table *datatype_table; /* finds the faults of datatypes while their lines are known */
  xy_escapes escapes;
  XY_VECTOR(xy_anonymous) anonymous;
  XY_VECTOR(xy_valued) valued;
  xy_bag names;
  unsigned depth;
} xy_translator;

/* xsd.c. Each string lives as long as the pool. */
XY_PRINTF(2) const char *xy_xsd_format(xy_translator *t, const char *format, ...);
/* `wanted`, or that with a number if it is taken. */
const char *xy_xsd_fresh_name(xy_translator *t, const char *wanted);
const char *xy_xsd_name_of(xy_translator *t, xy_component *component);
/* A name as the description spells it. */
const char *xy_xsd_spell(xy_translator *t, const char *space, xy_text local, bool is_attribute);
/* The label of a declaration, global or local. NULL if it has no name. */
const char *xy_xsd_label(xy_translator *t, xy_clause declaration);
/* Does the attribute, or else the file's default for it, have the word or "#all"? */
bool xy_xsd_forbids(xy_clause clause, const char *attribute, const char *word);
/* Translates a component, unless that has been done. */
bool xy_xsd_translate(xy_translator *t, xy_component *component);
/* Translates all the sources, once they are loaded. The result belongs to `home`, or is NULL. */
json_t *xy_xsd_description(xy_pool *home, xy_translator *t, json_t *warnings);

/* simple.c */
void xy_xsd_declare_builtins(xy_translator *t);
/* The translated type that a name means, or NULL. */
xy_component *xy_xsd_type_named(xy_translator *t, xy_clause clause, xy_text name);
/* Fails if the base's `final` forbids the method. */
bool xy_xsd_may_derive(xy_translator *t, xy_clause clause, xy_component *base, const char *method);
/* Fills in a template from a <simpleType>. */
bool xy_xsd_simple_type(xy_translator *t, xy_clause clause, json_t *template);
/* A datatype's description, from the attribute or else a <simpleType> child; or `fallback`. */
json_t *xy_xsd_datatype(xy_translator *t, xy_clause clause, const char *attribute,
                        json_t *fallback);
/* The datatype that a description states. A fault in it is blamed on the clause. */
const xy_datatype *xy_xsd_parse_datatype(xy_translator *t, xy_clause clause, json_t *datatype);
json_t *xy_xsd_restrict(xy_translator *t, xy_clause restriction, json_t *base);
/* Copies "default" and "fixed" to a description. `datatype` may be NULL. */
bool xy_xsd_copy_value(xy_translator *t, xy_clause clause, json_t *datatype, json_t *into);

/* attribute.c */
json_t *xy_xsd_attribute(xy_translator *t, xy_clause declaration);
/* Adds a template's own attributes and wildcard. `base` is the one that it extends, or NULL. */
bool xy_xsd_attributes(xy_translator *t, xy_clause holder, const json_t *base, json_t *template);
/* A group is written out where it is used, and any other fault is found there. This only refuses
 * one that contains itself. */
bool xy_xsd_attribute_group(xy_translator *t, xy_component *group);
json_t *xy_xsd_wildcard(xy_translator *t, xy_clause clause);

/* complex.c */
void xy_xsd_define_any_type(xy_translator *t);
bool xy_xsd_complex_type(xy_translator *t, xy_clause clause, const char *name, json_t *template);
bool xy_xsd_group(xy_translator *t, xy_component *group);

/* element.c. The first returns what a content model calls it, or NULL. */
const char *xy_xsd_local_element(xy_translator *t, xy_clause clause);
bool xy_xsd_global_element(xy_translator *t, xy_component *element);
/* Fills in a template from a <complexType> or a <simpleType>. */
bool xy_xsd_type(xy_translator *t, xy_clause clause, const char *name);

/* documentation.c: for a type or a global element. */
void xy_xsd_document(xy_translator *t, xy_clause clause, const char *name);

/* keys.c */
bool xy_xsd_identities(xy_translator *t, xy_clause element, const char *scope);

/* substitution.c: what may stand in for each element, once all else is translated. */
bool xy_xsd_substitutions(xy_translator *t);

static inline void xy_xsd_set(xy_translator *t, json_t *object, const char *key,
                              const char *value) {
  xy_json_set(t->pool, object, key, json_string(value));
}
