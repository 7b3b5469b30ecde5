#include "constraint/identity/tuples.h"

xy_tuples xy_tuples_of(const xy_row_finder *finder, const xy_indices *numbers) {
  xy_pool *pool = finder->pool;
  return (xy_tuples){finder,
                     numbers,
                     xy_table_in(pool),
                     xy_table_in(pool),
                     .loans = xy_table_in(pool),
                     .canonical = {.pool = pool}};
}

void xy_tuples_clear(xy_tuples *t) {
  for (uint32_t i = 0; i < xy_table_count(&t->loans); i++)
    t->lenders.at[i].count = 0;
  xy_table_clear(&t->loans);
  xy_table_clear(&t->values);
  xy_table_clear(&t->entries);
  t->holders.count = 0;
}

uint32_t xy_tuples_number(xy_tuples *t, const xy_datatype *datatype, xy_text value) {
  t->canonical.length = 0;
  xy_datatype_put_key(datatype, value, &t->canonical);
  return xy_table_add(&t->values, xy_buffer_text(&t->canonical), NULL);
}

static const xy_row *row_at(const xy_tuples *t, uint32_t row) {
  return &t->finder->rows.at[row];
}

/* The key in `entries`: an identity, a tuple and a scope. That in `loans` lacks the scope. */
static xy_text entry_key(xy_tuples *t, uint32_t identity, const xy_row *row) {
  xy_pool *pool = t->finder->pool;
  xy_cells cells = xy_row_cells(t->finder, row);
  t->key.count = 0;
  XY_PUSH(pool, t->key, identity);
  XY_EACH (cell, cells)
    XY_PUSH(pool, t->key, t->numbers->at[cell->value]);
  XY_PUSH(pool, t->key, row->scope);
  return XY_KEY_OF(t->key);
}

static xy_text loan_key(xy_text entry) {
  return (xy_text){entry.at, entry.length - sizeof(uint32_t)};
}

/* How many of the lenders belong to earlier scopes. */
static uint32_t rank_of(const xy_tuples *t, const xy_indices *lenders, uint32_t scope) {
  uint32_t low = 0, high = lenders->count;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (row_at(t, lenders->at[middle])->scope < scope)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The rows of nested scopes that hold this row's tuple. NULL when no keyref of an outer scope
 * could refer to the row. */
static xy_indices *lenders_of(xy_tuples *t, const xy_row *row, xy_text entry) {
  if (!xy_row_identity(t->finder, row)->is_referred || !t->finder->scopes.at[row->scope].is_nested)
    return NULL;
  uint32_t loan = xy_table_add(&t->loans, loan_key(entry), NULL);
  XY_COVER(t->finder->pool, t->lenders, loan);
  return &t->lenders.at[loan];
}

uint32_t xy_tuples_enter(xy_tuples *t, uint32_t number) {
  const xy_row *row = row_at(t, number);
  xy_text key = entry_key(t, row->identity, row);
  uint32_t entry = xy_table_add(&t->entries, key, NULL);
  if (entry == t->holders.count)
    XY_PUSH(t->finder->pool, t->holders, XY_NONE);
  if (t->holders.at[entry] != XY_NONE)
    return t->holders.at[entry];
  xy_indices *lenders = lenders_of(t, row, key);
  if (lenders) {
    uint32_t rank = rank_of(t, lenders, row->scope), later = lenders->count - rank;
    XY_PUSH(t->finder->pool, *lenders, number);
    memmove(lenders->at + rank + 1, lenders->at + rank, later * sizeof number);
    lenders->at[rank] = number;
  }
  return t->holders.at[entry] = number;
}

void xy_tuples_withdraw(xy_tuples *t, uint32_t number) {
  const xy_row *row = row_at(t, number);
  xy_text key = entry_key(t, row->identity, row);
  uint32_t entry = xy_table_find(&t->entries, key);
  if (entry == XY_NONE || t->holders.at[entry] != number)
    return;
  t->holders.at[entry] = XY_NONE;
  xy_indices *lenders = lenders_of(t, row, key);
  if (lenders) {
    uint32_t rank = rank_of(t, lenders, row->scope), later = --lenders->count - rank;
    memmove(lenders->at + rank, lenders->at + rank + 1, later * sizeof number);
  }
}

/* The rows that hold an entry's tuple in the scopes nested in `scope`. */
static xy_indices lenders_to(const xy_tuples *t, xy_text entry, uint32_t scope) {
  uint32_t loan = xy_table_find(&t->loans, loan_key(entry));
  if (loan == XY_NONE)
    return (xy_indices){0};
  const xy_indices *all = &t->lenders.at[loan];
  uint32_t first = rank_of(t, all, scope + 1);
  return (xy_indices){all->at + first,
                      .count = rank_of(t, all, t->finder->scopes.at[scope].end) - first};
}

uint32_t xy_tuples_count_lenders(xy_tuples *t, uint32_t number, uint32_t scope) {
  const xy_row *row = row_at(t, number);
  return lenders_to(t, entry_key(t, row->identity, row), scope).count;
}

uint32_t xy_tuples_resolve(xy_tuples *t, uint32_t number, bool is_strict) {
  const xy_row *row = row_at(t, number);
  xy_text key = entry_key(t, xy_row_identity(t->finder, row)->refer, row);
  uint32_t entry = xy_table_find(&t->entries, key);
  uint32_t own = entry == XY_NONE ? XY_NONE : t->holders.at[entry];
  xy_indices lenders = lenders_to(t, key, row->scope);
  if (lenders.count == 0 || own != XY_NONE)
    return is_strict && lenders.count > 0 ? XY_NONE : own;
  const xy_scope *outermost = &t->finder->scopes.at[row_at(t, lenders.at[0])->scope];
  bool hides_all = row_at(t, XY_LAST(lenders))->scope < outermost->end;
  return (is_strict ? lenders.count == 1 : hides_all) ? lenders.at[0] : XY_NONE;
}
