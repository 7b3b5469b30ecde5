#include "generate/keys/identity/remedy.h"

#include <stdlib.h>

/* Ways to depart from the mildest remedy. Each is switched on or off by two random bits, fixed for
 * the round, so that rounds try different things. */
typedef enum { NO_TOGGLE, NO_DROP, NO_COPY, DROP_ROW, DROP_SCOPE, REDRAW_SCOPE, REDRAW_ALL } option;

static bool is_on(const xy_remedies *r, option o) {
  enum { MILD_ROUNDS = 2, LOCAL_ROUNDS = 6, SCOPED_ROUNDS = 18 };
  if (r->stall >= XY_LAST_RESORT)
    return o == DROP_SCOPE || o == NO_COPY;
  uint32_t wait = o < DROP_SCOPE ? MILD_ROUNDS : o < REDRAW_ALL ? LOCAL_ROUNDS : SCOPED_ROUNDS;
  return r->stall > wait && (r->switches >> 2 * o & 3) == 0;
}

static bool is_optional(const xy_remedies *r, uint32_t step) {
  return r->optional.count > 0 &&
         bsearch(&step, r->optional.at, r->optional.count, sizeof step, xy_compare_indices);
}

/* A row is gone, as far as a keyref or a unique cares, once any of its fields is. */
static void spoil_row(xy_remedies *r, uint32_t row, xy_change *remedy) {
  xy_cells cells = xy_cells_of(r->tables, row);
  XY_EACH (cell, cells)
    remedy->toggle = is_optional(r, cell->position) ? cell->position : remedy->toggle;
  remedy->drop = cells.at[xy_random_below(&r->tables->record->draw.rng, cells.count)].position;
}

/* Fills in the mildest remedy, and returns the fault in words. */
static const char *diagnose(xy_remedies *r, uint32_t number, xy_change *remedy) {
  const xy_row *row = &r->tables->finder->rows.at[number];
  xy_identity_kind kind = xy_row_identity(r->tables->finder, row)->kind;
  uint32_t gap = xy_row_gap(r->tables->finder, row);
  if (row->flaw != XY_SOUND) {
    remedy->toggle = is_optional(r, row->flaw_position) ? row->flaw_position : XY_NONE;
    remedy->drop = row->flaw_position;
    remedy->redraw = row->flaw == XY_NILLED_FIELD ? row->flaw_position : row->position;
    return row->flaw == XY_NILLABLE_FIELD ? "has a field that is a nillable element"
                                          : "has a field that is not one simple value";
  }
  if (gap != XY_NONE) {
    remedy->toggle = xy_cells_of(r->tables, number).at[gap].position;
    remedy->drop = XY_NONE;
    remedy->redraw = row->position;
    return "lacks a field";
  }
  if (kind != XY_KEY)
    spoil_row(r, number, remedy);
  return kind == XY_KEYREF ? "has no key to refer to" : "has too few values";
}

void xy_give_up_row(xy_remedies *r, uint32_t number, uint32_t copy) {
  const xy_row *row = &r->tables->finder->rows.at[number];
  r->tables->states.at[number] = XY_IGNORED_ROW;
  if (row->is_phantom)
    return;
  uint32_t scope = r->tables->finder->scopes.at[row->scope].position;
  xy_change remedy = {XY_NONE, row->position, scope, copy, scope};
  const char *fault = diagnose(r, number, &remedy);
  bool must_drop = is_on(r, DROP_ROW) || is_on(r, DROP_SCOPE);
  remedy.toggle = is_on(r, NO_TOGGLE) || must_drop ? XY_NONE : remedy.toggle;
  remedy.drop = must_drop ? row->position : is_on(r, NO_DROP) ? XY_NONE : remedy.drop;
  remedy.fence = is_on(r, DROP_SCOPE) ? 0 : scope;
  remedy.copy = is_on(r, NO_COPY) ? XY_NONE : copy;
  remedy.redraw = is_on(r, REDRAW_ALL) ? 0 : is_on(r, REDRAW_SCOPE) ? scope : remedy.redraw;
  if (r->changes.count == 0)
    xy_error_set(&r->fault, XY_INVALID, "the identity constraint %s %s",
                 xy_row_identity(r->tables->finder, row)->name, fault);
  XY_PUSH(r->tables->record->pool, r->changes, remedy);
}
