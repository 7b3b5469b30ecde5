#include "constraint/identity/check.h"

#include "constraint/identity/tuples.h"

/* A position is a line, and a cell's value is a leaf, numbered as they come. */
struct xy_identity_checker {
  xy_row_finder *tracker;
  xy_tuples tuples;
  xy_indices numbers, spellings; /* for each leaf */
  XY_VECTOR(xy_leaf_id) leaves;
  xy_table texts;
  xy_buffer shown;
  const xy_link_listener *listener;
  xy_bag kinds, uses;
  xy_breaches *breaches; /* or NULL */
};

void xy_identity_checker_tolerate(xy_identity_checker *r, xy_breaches *breaches) {
  r->breaches = breaches;
}

static const char *show(xy_identity_checker *r, const xy_row *row) {
  xy_cells cells = xy_row_cells(r->tracker, row);
  r->shown.length = 0;
  XY_EACH (cell, cells)
    xy_put_format(&r->shown, "%s%s=\"%.*s\"", cell > cells.at ? " " : "",
                  xy_field_text(xy_row_identity(r->tracker, row), (uint32_t)(cell - cells.at)),
                  XY_SHOWN(xy_table_key(&r->texts, r->spellings.at[cell->value])));
  return r->shown.at;
}

/* A row is of the kind of its first field. */
static xy_key_kind kind_of(const xy_identity_checker *r, const xy_row *row) {
  uint32_t table = row->scope * r->tracker->schema->identities.count + row->identity;
  return (xy_key_kind){r->leaves.at[r->tracker->cells.at[row->first_cell].value], table};
}

/* Is false. The message has been set. */
static bool blame(const xy_identity *identity, uint32_t line, xy_step *step, xy_error *error) {
  step->line = (int)line;
  error->identity = identity->name;
  return false;
}

static bool check_fields(xy_identity_checker *r, const xy_row *row, xy_step *step,
                         xy_error *error) {
  const xy_identity *identity = xy_row_identity(r->tracker, row);
  static const char *const demands[] = {[XY_REPEATED_FIELD] = "only one value",
                                        [XY_COMPLEX_FIELD] = "something of a simple type",
                                        [XY_NILLABLE_FIELD] = "an element that is not nillable"};
  if (row->flaw > XY_NILLED_FIELD) {
    xy_error_set(error, XY_INVALID, "the field %s of %s must pick %s",
                 xy_field_text(identity, row->flawed_field), identity->name, demands[row->flaw]);
    return blame(identity, row->flaw_position, step, error);
  }
  uint32_t gap = identity->kind == XY_KEY ? xy_row_gap(r->tracker, row) : XY_NONE;
  if (gap == XY_NONE)
    return true;
  xy_error_set(error, XY_INVALID, "the key %s needs a value for %s here", identity->name,
               xy_field_text(identity, gap));
  return blame(identity, row->position, step, error);
}

static bool enter(xy_identity_checker *r, uint32_t number, xy_step *step, xy_error *error) {
  const xy_row *row = &r->tracker->rows.at[number];
  const xy_identity *identity = xy_row_identity(r->tracker, row);
  if (!check_fields(r, row, step, error))
    return false;
  if (identity->kind == XY_KEYREF || xy_row_gap(r->tracker, row) != XY_NONE)
    return true;
  uint32_t holder = xy_tuples_enter(&r->tuples, number);
  if (holder == number) {
    xy_key_kind kind = kind_of(r, row);
    if (r->listener->on_link)
      xy_bag_add(&r->kinds, XY_KEY(kind), 1);
    return true;
  }
  xy_error_set(error, XY_INVALID, "%s is also on line %u, but must be unique under %s",
               show(r, row), r->tracker->rows.at[holder].position, identity->name);
  return blame(identity, row->position, step, error);
}

static void report_links(const xy_identity_checker *r) {
  xy_link_sums sums = xy_link_sums_in(r->tracker->pool, &r->kinds);
  for (uint32_t i = 0; i < xy_bag_size(&r->uses); i++) {
    xy_key_use use;
    memcpy(&use, xy_bag_key(&r->uses, i).at, sizeof use);
    xy_link_sums_add(&sums, use, r->uses.counts.at[i]);
  }
  xy_link_sums_report(&sums, r->listener);
}

static bool resolve_references(xy_identity_checker *r, xy_step *step, xy_error *error) {
  const xy_schema *schema = r->tracker->schema;
  XY_EACH (row, r->tracker->rows) {
    const xy_identity *identity = xy_row_identity(r->tracker, row);
    if (identity->kind != XY_KEYREF || xy_row_gap(r->tracker, row) != XY_NONE)
      continue;
    uint32_t key = xy_tuples_resolve(&r->tuples, (uint32_t)(row - r->tracker->rows.at), false);
    if (key != XY_NONE) {
      xy_key_use use = {kind_of(r, row).leaf, kind_of(r, &r->tracker->rows.at[key]), key};
      if (r->listener->on_link)
        xy_bag_add(&r->uses, XY_KEY(use), 1);
      continue;
    }
    xy_error_set(error, XY_INVALID,
                 "%s matches no key of %s within the <%s> on line %u, as %s requires", show(r, row),
                 schema->identities.at[identity->refer].name,
                 xy_type_label(schema, identity->scope), r->tracker->scopes.at[row->scope].position,
                 identity->name);
    if (!blame(identity, row->position, step, error) &&
        !xy_tolerate(r->breaches, step->line, error))
      return false;
  }
  report_links(r);
  return true;
}

static void forget(xy_identity_checker *r, bool is_new_document) {
  xy_row_finder_clear(r->tracker, is_new_document);
  xy_tuples_clear(&r->tuples);
  xy_table_clear(&r->texts);
  xy_bag_clear(&r->kinds);
  xy_bag_clear(&r->uses);
  r->numbers.count = r->spellings.count = r->leaves.count = 0;
}

static bool close_element(xy_identity_checker *r, xy_step *step, xy_error *error) {
  xy_row_finder *tracker = r->tracker;
  uint32_t first = tracker->rows.count;
  int line = step->line;
  xy_row_finder_close(tracker);
  for (uint32_t row = first; row < tracker->rows.count; row++)
    if (!enter(r, row, step, error) && !xy_tolerate(r->breaches, step->line, error))
      return false;
  if (tracker->open_scopes.count == 0 && tracker->scopes.count > 0) {
    if (!resolve_references(r, step, error))
      return false;
    forget(r, false);
  }
  step->line = line;
  return true;
}

static void keep(xy_identity_checker *r, xy_leaf_id leaf, const xy_datatype *datatype,
                 xy_text value) {
  xy_pool *pool = r->tracker->pool;
  XY_PUSH(pool, r->numbers, xy_tuples_number(&r->tuples, datatype, value));
  XY_PUSH(pool, r->leaves, leaf);
  XY_PUSH(pool, r->spellings, xy_table_add(&r->texts, xy_text_head(value, 80), NULL));
}

static void take_leaf(xy_identity_checker *r, const xy_step *step) {
  xy_leaf_id leaf = {step->automaton->type, step->transition->leaf};
  const xy_type *type = &r->tracker->schema->types.at[leaf.type];
  if ((step->transition->kind != XY_TEXT || type->content == XY_SIMPLE) &&
      xy_row_finder_leaf(r->tracker, step->transition->label,
                         (xy_cell){r->numbers.count, .position = (uint32_t)step->line}))
    keep(r, leaf, xy_leaf_datatype(type, leaf.leaf), step->value);
}

void xy_identity_checker_take_stray(xy_identity_checker *r, const xy_stray *stray) {
  if (xy_row_finder_leaf(r->tracker, stray->attribute->label,
                         (xy_cell){r->numbers.count, .position = (uint32_t)stray->line}))
    keep(r, (xy_leaf_id){stray->owner, XY_NONE}, stray->attribute->datatype, stray->value);
}

bool xy_identity_checker_take(xy_identity_checker *r, xy_step *step, xy_error *error) {
  if (step->depth == 0)
    forget(r, true);
  if (step->transition->kind == XY_ELEMENT)
    xy_row_finder_open(r->tracker, step->name, step->transition->child, step->child,
                       (uint32_t)step->line);
  else if (xy_is_leaf(step->transition))
    take_leaf(r, step);
  return step->transition->kind != XY_END || step->depth == 0 || close_element(r, step, error);
}

xy_identity_checker *xy_identity_checker_new(xy_pool *pool, const xy_schema *schema,
                                             const xy_link_listener *listener) {
  xy_identity_checker *r = XY_NEW(pool, xy_identity_checker, 1);
  xy_row_finder *tracker = xy_row_finder_new(pool, schema);
  *r = (xy_identity_checker){tracker,
                             xy_tuples_of(tracker, &r->numbers),
                             .texts = xy_table_in(pool),
                             .shown = {.pool = pool},
                             .listener = listener,
                             .kinds = xy_bag_in(pool),
                             .uses = xy_bag_in(pool)};
  return r;
}
