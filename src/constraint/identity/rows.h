/* Finds the rows of a document's XSD identity constraints (xs:key, xs:unique, xs:keyref) as its
 * elements open and close. For a key on <shop> with selector "item" and fields "@id" and "size",
 * each <shop> is a scope, each <item> in it is a row, and each row has two cells.
 *
 * Both checking and generating use it. The caller decides what a cell's value and a position
 * stand for; positions must grow through the document. */
#pragma once

#include "schema/schema.h"

typedef struct {
  uint32_t value;    /* XY_NONE when the field is absent */
  uint32_t position; /* of its leaf, or of the attribute that was left out, or else XY_NONE */
  bool is_nilled;
} xy_cell;

typedef enum {
  XY_SOUND,
  XY_NILLED_FIELD, /* to XSD the field is absent, but validators differ */
  XY_REPEATED_FIELD,
  XY_COMPLEX_FIELD,  /* an element whose content is not simple */
  XY_NILLABLE_FIELD, /* of a key */
} xy_flaw;

typedef struct {
  uint32_t identity, scope;
  uint32_t position, depth;
  uint32_t first_cell;
  xy_flaw flaw;
  uint32_t flawed_field, flaw_position;
  bool is_phantom; /* the scope itself, which Xerces takes ".//a" to pick, though XSD does not */
} xy_row;

/* An element that declares identity constraints. The scopes nested in it have the numbers after
 * its own and below `end`. */
typedef struct {
  uint32_t type, position, depth, end;
  bool is_nested; /* in another */
} xy_scope;

typedef struct {
  uint32_t identity;
  const xy_route *route;
} xy_selection;

typedef XY_VECTOR(xy_selection) xy_selections;

typedef struct {
  xy_pool *pool;
  const xy_schema *schema;
  xy_selections *by_label, by_any; /* the routes of selectors, by their last step */
  uint32_t reach;                  /* the most levels that a field lies below its row, or XY_NONE */
  bool sees_phantoms;

  XY_VECTOR(xy_scope) scopes;
  XY_VECTOR(xy_row) rows; /* in the order that they close */
  XY_VECTOR(xy_cell) cells;

  XY_VECTOR(xy_name) names; /* of the open elements */
  xy_indices open_scopes;
  XY_VECTOR(xy_row) open_rows;
} xy_row_finder;

xy_row_finder *xy_row_finder_new(xy_pool *pool, const xy_schema *schema);
/* Forgets the rows and scopes. With `is_new_document`, the open elements too. */
void xy_row_finder_clear(xy_row_finder *finder, bool is_new_document);

/* `declared` is the type that the parent's transition has, and `type` the one that it takes. In a
 * wildcard, the element's name is not its type's. */
void xy_row_finder_open(xy_row_finder *finder, xy_name name, uint32_t declared, uint32_t type,
                        uint32_t position);
/* For a generator. It also sets XY_REPEATED_FIELD on each row with a field, such as "@*", that
 * would pick the element's xsi:type or xsi:nil. */
void xy_row_finder_open_generated(xy_row_finder *finder, uint32_t type, uint32_t position);
/* Puts a leaf of the innermost element in each cell that wants it, and says whether any did.
 * `attribute` is a label, or XY_NONE for simple content. */
bool xy_row_finder_leaf(xy_row_finder *finder, uint32_t attribute, xy_cell cell);
/* Does the row of some xs:key have this attribute of the innermost element as a field? */
bool xy_row_finder_has_key_on(const xy_row_finder *finder, uint32_t attribute);
void xy_row_finder_close(xy_row_finder *finder);
/* Forgets the rows and scopes that have closed. Call it after each element, or never. */
void xy_row_finder_forget_closed(xy_row_finder *finder);

/* As xy_row_finder_has_key_on, but quick for the many attributes that are no field, and XY_NONE. */
static inline bool xy_row_finder_requires(const xy_row_finder *finder, uint32_t attribute) {
  return attribute != XY_NONE && xy_may_be_field(finder->schema, attribute) &&
         xy_row_finder_has_key_on(finder, attribute);
}

static inline const xy_identity *xy_row_identity(const xy_row_finder *finder, const xy_row *row) {
  return &finder->schema->identities.at[row->identity];
}

typedef XY_VECTOR(xy_cell) xy_cells;

static inline xy_cells xy_row_cells(const xy_row_finder *finder, const xy_row *row) {
  uint32_t count = xy_row_identity(finder, row)->fields.count;
  return (xy_cells){finder->cells.at + row->first_cell, count, count};
}

/* The first field that a row lacks, or XY_NONE. */
uint32_t xy_row_gap(const xy_row_finder *finder, const xy_row *row);
