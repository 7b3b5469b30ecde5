#include "constraint/identity/rows.h"

xy_row_finder *xy_row_finder_new(xy_pool *pool, const xy_schema *schema) {
  xy_row_finder *finder = XY_NEW(pool, xy_row_finder, 1);
  *finder = (xy_row_finder){pool, schema,
                            .by_label = XY_NEW(pool, xy_selections, schema->names.labels.count)};
  for (uint32_t number = 0; number < schema->identities.count; number++) {
    XY_EACH (field, schema->identities.at[number].fields)
      XY_EACH (route, *field)
        finder->reach = XY_MAX(finder->reach, route->is_deep ? XY_NONE : route->steps.count);
    XY_EACH (route, schema->identities.at[number].selector) {
      uint32_t label = route->steps.count ? XY_LAST(route->steps).label : XY_NONE;
      xy_selections *list = label == XY_NONE ? &finder->by_any : &finder->by_label[label];
      XY_PUSH(pool, *list, (xy_selection){number, route});
    }
  }
  return finder;
}

void xy_row_finder_clear(xy_row_finder *finder, bool is_new_document) {
  finder->scopes.count = finder->rows.count = finder->cells.count = finder->open_scopes.count =
      finder->open_rows.count = 0;
  finder->names.count = is_new_document ? 0 : finder->names.count;
}

/* Does the route lead from the open element at `depth` to the innermost? */
static bool leads_here(const xy_row_finder *finder, const xy_route *route, uint32_t depth) {
  uint32_t below = finder->names.count - depth, length = route->steps.count;
  if (route->is_deep ? below < length : below != length)
    return false;
  for (uint32_t i = 0; i < length; i++)
    if (!xy_test_takes(route->steps.at[i], finder->names.at[finder->names.count - length + i]))
      return false;
  return true;
}

static bool is_selected(const xy_row_finder *finder, uint32_t identity, uint32_t scope) {
  for (uint32_t i = finder->open_rows.count;
       i-- > 0 && finder->open_rows.at[i].depth == finder->names.count;)
    if (finder->open_rows.at[i].identity == identity && finder->open_rows.at[i].scope == scope)
      return true;
  return false;
}

static bool picks_itself(const xy_identity *identity) {
  XY_EACH (route, identity->selector)
    if (route->steps.count == 0)
      return true;
  return false;
}

static void select_rows(xy_row_finder *finder, const xy_selections *candidates, uint32_t position) {
  XY_EACH (candidate, *candidates) {
    const xy_identity *identity = &finder->schema->identities.at[candidate->identity];
    const xy_route *route = candidate->route;
    XY_EACH (scope, finder->open_scopes) {
      uint32_t depth = finder->scopes.at[*scope].depth;
      bool is_phantom = finder->sees_phantoms && depth == finder->names.count && route->is_deep &&
                        route->steps.count == 1;
      if (finder->scopes.at[*scope].type != identity->scope ||
          !leads_here(finder, route, depth - is_phantom) ||
          is_selected(finder, candidate->identity, *scope))
        continue;
      XY_PUSH(finder->pool, finder->open_rows,
              (xy_row){candidate->identity, *scope, position, finder->names.count,
                       .first_cell = finder->cells.count,
                       .is_phantom = is_phantom && !picks_itself(identity)});
      for (uint32_t i = 0; i < identity->fields.count; i++)
        XY_PUSH(finder->pool, finder->cells, (xy_cell){XY_NONE, .position = XY_NONE});
    }
  }
}

typedef XY_VECTOR(xy_row) row_list;

/* The open rows that the innermost element may have a field of. */
static row_list rows_in_reach(const xy_row_finder *finder) {
  uint32_t first = finder->open_rows.count;
  while (first > 0 && finder->names.count - finder->open_rows.at[first - 1].depth <= finder->reach)
    first--;
  return first == finder->open_rows.count
             ? (row_list){0}
             : (row_list){finder->open_rows.at + first, .count = finder->open_rows.count - first};
}

static bool wants(const xy_row_finder *finder, const xy_row *row, uint32_t field,
                  uint32_t attribute) {
  XY_EACH (route, xy_row_identity(finder, row)->fields.at[field])
    if (route->has_attribute == (attribute != XY_NONE) &&
        (attribute == XY_NONE ||
         xy_test_matches(&finder->schema->names, route->attribute, attribute)) &&
        leads_here(finder, route, row->depth))
      return true;
  return false;
}

static void set_flaw(xy_row *row, xy_flaw flaw, uint32_t field, uint32_t position) {
  if (row->flaw > XY_NILLED_FIELD)
    return;
  row->flaw = flaw;
  row->flawed_field = field;
  row->flaw_position = position;
}

static void fill(xy_row_finder *finder, xy_row *row, uint32_t field, xy_cell cell) {
  xy_cell *own = &finder->cells.at[row->first_cell + field];
  if (own->value == XY_NONE && !own->is_nilled)
    *own = cell;
  else if (cell.value != XY_NONE || cell.is_nilled)
    set_flaw(row, XY_REPEATED_FIELD, field, cell.position);
}

static void check_field_element(xy_row_finder *finder, xy_row *row, uint32_t field,
                                const xy_type *type, bool is_nillable, uint32_t position) {
  if (is_nillable && xy_row_identity(finder, row)->kind == XY_KEY) {
    set_flaw(row, XY_NILLABLE_FIELD, field, position);
  } else if (type->is_nilled) {
    set_flaw(row, XY_NILLED_FIELD, field, position);
    fill(finder, row, field, (xy_cell){XY_NONE, position, true});
  } else if (type->content != XY_SIMPLE) {
    set_flaw(row, XY_COMPLEX_FIELD, field, position);
  }
}

void xy_row_finder_open(xy_row_finder *finder, xy_name name, uint32_t declared, uint32_t number,
                        uint32_t position) {
  const xy_type *type = &finder->schema->types.at[number],
                *own = &finder->schema->types.at[declared];
  XY_PUSH(finder->pool, finder->names, name);
  if (xy_origin_of(finder->schema, own)->identities.count > 0) {
    XY_PUSH(finder->pool, finder->scopes,
            (xy_scope){own->origin, position, finder->names.count, XY_NONE,
                       finder->open_scopes.count > 0});
    XY_PUSH(finder->pool, finder->open_scopes, finder->scopes.count - 1);
  }
  if (finder->open_scopes.count == 0)
    return;
  if (name.label != XY_NONE)
    select_rows(finder, &finder->by_label[name.label], position);
  select_rows(finder, &finder->by_any, position);
  bool is_nillable = xy_origin_of(finder->schema, own)->is_nillable;
  if (type->content == XY_SIMPLE && !is_nillable)
    return;
  row_list rows = rows_in_reach(finder);
  XY_EACH (row, rows)
    for (uint32_t field = 0; field < xy_row_identity(finder, row)->fields.count; field++)
      if (wants(finder, row, field, XY_NONE))
        check_field_element(finder, row, field, type, is_nillable, position);
}

bool xy_row_finder_leaf(xy_row_finder *finder, uint32_t attribute, xy_cell cell) {
  if (attribute != XY_NONE && !xy_may_be_field(finder->schema, attribute))
    return false;
  bool is_wanted = false;
  row_list rows = rows_in_reach(finder);
  XY_EACH (row, rows) {
    for (uint32_t field = 0; field < xy_row_identity(finder, row)->fields.count; field++) {
      if (wants(finder, row, field, attribute)) {
        fill(finder, row, field, cell);
        is_wanted = true;
      }
    }
  }
  return is_wanted;
}

bool xy_row_finder_has_key_on(const xy_row_finder *finder, uint32_t attribute) {
  row_list rows = rows_in_reach(finder);
  XY_EACH (row, rows) {
    const xy_identity *identity = xy_row_identity(finder, row);
    for (uint32_t field = 0; identity->kind == XY_KEY && field < identity->fields.count; field++)
      if (wants(finder, row, field, attribute))
        return true;
  }
  return false;
}

static void refuse_xsi(xy_row_finder *finder, uint32_t position) {
  XY_EACH (row, finder->open_rows)
    for (uint32_t field = 0; field < xy_row_identity(finder, row)->fields.count; field++)
      XY_EACH (route, xy_row_identity(finder, row)->fields.at[field])
        if (route->has_attribute && route->attribute.label == XY_NONE &&
            (route->attribute.space == XY_NONE || route->attribute.space == XY_XSI) &&
            leads_here(finder, route, row->depth))
          set_flaw(row, XY_REPEATED_FIELD, field, position);
}

void xy_row_finder_open_generated(xy_row_finder *finder, uint32_t number, uint32_t position) {
  const xy_schema *schema = finder->schema;
  const xy_type *type = &schema->types.at[number];
  xy_row_finder_open(finder, xy_name_of(&schema->names, type->label), number, number, position);
  if (type->is_nilled || xy_names_its_template(schema, type))
    refuse_xsi(finder, position);
}

void xy_row_finder_close(xy_row_finder *finder) {
  uint32_t depth = finder->names.count--, kept = finder->open_rows.count;
  while (kept > 0 && finder->open_rows.at[kept - 1].depth == depth)
    kept--;
  for (uint32_t i = kept; i < finder->open_rows.count; i++)
    XY_PUSH(finder->pool, finder->rows, finder->open_rows.at[i]);
  finder->open_rows.count = kept;
  if (finder->open_scopes.count > 0 &&
      finder->scopes.at[XY_LAST(finder->open_scopes)].depth == depth)
    finder->scopes.at[finder->open_scopes.at[--finder->open_scopes.count]].end =
        finder->scopes.count;
}

void xy_row_finder_forget_closed(xy_row_finder *finder) {
  const xy_row *last = finder->open_rows.count > 0 ? &XY_LAST(finder->open_rows) : NULL;
  finder->rows.count = 0;
  finder->scopes.count = finder->open_scopes.count;
  finder->cells.count = last ? last->first_cell + xy_row_identity(finder, last)->fields.count : 0;
}

uint32_t xy_row_gap(const xy_row_finder *finder, const xy_row *row) {
  xy_cells cells = xy_row_cells(finder, row);
  XY_EACH (cell, cells)
    if (cell->value == XY_NONE)
      return (uint32_t)(cell - cells.at);
  return XY_NONE;
}
