/* Translates one or more schemas into a single grammar (grammar.h), which keeps only the names and
 * nesting of their elements. */
#pragma once

#include "count/grammar.h"

/* What a wildcard stands for. A strict one is always the global elements that it lets in. */
typedef enum {
  XY_AS_FILLER,   /* its filler, with no children */
  XY_AS_DECLARED, /* that and, if it is lax, those global elements */
  XY_AS_OPEN,     /* all that it takes, of the names of the schemas before this one */
} xy_wildcard_reading;

typedef struct {
  xy_schema *schema;
  uint32_t root; /* a label, or XY_NONE for every global element */
  xy_wildcard_reading wildcards;
  uint32_t start; /* set to the state of its documents */
} xy_translation;

typedef struct {
  uint32_t longest;     /* see xy_unfold */
  bool marks_stand_ins; /* xsi:type and xsi:nil are part of an element's name */
  bool lists_orders;    /* every order of an `&` group is written out, so no symbol is unordered */
} xy_translating;

/* The grammar keeps no pointer into the schemas. */
xy_grammar *xy_translate(xy_pool *pool, xy_translation *translations, uint32_t count,
                         xy_translating how, xy_error *error);

/* The types that a document's root can have. */
xy_indices xy_root_types(xy_pool *pool, const xy_schema *schema, uint32_t root);
