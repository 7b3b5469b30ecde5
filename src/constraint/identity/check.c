#include "constraint/identity/check.h"

#include "constraint/identity/tuples.h"

/* Here a row finder's position is a line number, and a cell's value is an index into `numbers`,
 * `spellings` and `leaves`. */
struct xy_identity_checker {
  xy_row_finder *finder;
  xy_tuples tuples;
  xy_indices numbers, spellings; /* for each leaf */
  XY_VECTOR(xy_leaf_id) leaves;
  xy_table texts;
  xy_buffer shown;
  const xy_link_listener *listener;
  xy_bag kinds, uses;
  xy_breaches *breaches; /* or NULL */
};

void xy_identity_checker_tolerate(xy_identity_checker *checker, xy_breaches *breaches) {
  checker->breaches = breaches;
}

static const char *show(xy_identity_checker *checker, const xy_row *row) {
  xy_cells cells = xy_row_cells(checker->finder, row);
  checker->shown.length = 0;
  XY_EACH (cell, cells)
    xy_put_format(&checker->shown, "%s%s=\"%.*s\"", cell > cells.at ? " " : "",
                  xy_field_text(xy_row_identity(checker->finder, row), (uint32_t)(cell - cells.at)),
                  XY_SHOWN(xy_table_key(&checker->texts, checker->spellings.at[cell->value])));
  return checker->shown.at;
}

/* For link statistics, a row counts under the leaf of its first field. */
static xy_key_kind kind_of(const xy_identity_checker *checker, const xy_row *row) {
  uint32_t table = row->scope * checker->finder->schema->identities.count + row->identity;
  return (xy_key_kind){checker->leaves.at[checker->finder->cells.at[row->first_cell].value], table};
}

/* Adds the line and the identity to an error whose message is set. Always returns false. */
static bool blame(const xy_identity *identity, uint32_t line, xy_step *step, xy_error *error) {
  step->line = (int)line;
  error->identity = identity->name;
  return false;
}

static bool check_fields(xy_identity_checker *checker, const xy_row *row, xy_step *step,
                         xy_error *error) {
  const xy_identity *identity = xy_row_identity(checker->finder, row);
  static const char *const demands[] = {[XY_REPEATED_FIELD] = "only one value",
                                        [XY_COMPLEX_FIELD] = "something of a simple type",
                                        [XY_NILLABLE_FIELD] = "an element that is not nillable"};
  if (row->flaw > XY_NILLED_FIELD) {
    xy_error_set(error, XY_INVALID, "the field %s of %s must pick %s",
                 xy_field_text(identity, row->flawed_field), identity->name, demands[row->flaw]);
    return blame(identity, row->flaw_position, step, error);
  }
  uint32_t gap = identity->kind == XY_KEY ? xy_row_gap(checker->finder, row) : XY_NONE;
  if (gap == XY_NONE)
    return true;
  xy_error_set(error, XY_INVALID, "the key %s needs a value for %s here", identity->name,
               xy_field_text(identity, gap));
  return blame(identity, row->position, step, error);
}

static bool enter(xy_identity_checker *checker, uint32_t number, xy_step *step, xy_error *error) {
  const xy_row *row = &checker->finder->rows.at[number];
  const xy_identity *identity = xy_row_identity(checker->finder, row);
  if (!check_fields(checker, row, step, error))
    return false;
  if (identity->kind == XY_KEYREF || xy_row_gap(checker->finder, row) != XY_NONE)
    return true;
  uint32_t holder = xy_tuples_enter(&checker->tuples, number);
  if (holder == number) {
    xy_key_kind kind = kind_of(checker, row);
    if (checker->listener->on_link)
      xy_bag_add(&checker->kinds, XY_KEY(kind), 1);
    return true;
  }
  xy_error_set(error, XY_INVALID, "%s is also on line %u, but must be unique under %s",
               show(checker, row), checker->finder->rows.at[holder].position, identity->name);
  return blame(identity, row->position, step, error);
}

static void report_links(const xy_identity_checker *checker) {
  xy_link_sums sums = xy_link_sums_in(checker->finder->pool, &checker->kinds);
  for (uint32_t i = 0; i < xy_bag_size(&checker->uses); i++) {
    xy_key_use use;
    memcpy(&use, xy_bag_key(&checker->uses, i).at, sizeof use);
    xy_link_sums_add(&sums, use, checker->uses.counts.at[i]);
  }
  xy_link_sums_report(&sums, checker->listener);
}

static bool resolve_references(xy_identity_checker *checker, xy_step *step, xy_error *error) {
  const xy_schema *schema = checker->finder->schema;
  XY_EACH (row, checker->finder->rows) {
    const xy_identity *identity = xy_row_identity(checker->finder, row);
    if (identity->kind != XY_KEYREF || xy_row_gap(checker->finder, row) != XY_NONE)
      continue;
    uint32_t key =
        xy_tuples_resolve(&checker->tuples, (uint32_t)(row - checker->finder->rows.at), false);
    if (key != XY_NONE) {
      xy_key_use use = {kind_of(checker, row).leaf,
                        kind_of(checker, &checker->finder->rows.at[key]), key};
      if (checker->listener->on_link)
        xy_bag_add(&checker->uses, XY_KEY(use), 1);
      continue;
    }
    xy_error_set(error, XY_INVALID,
                 "%s matches no key of %s within the <%s> on line %u, as %s requires",
                 show(checker, row), schema->identities.at[identity->refer].name,
                 xy_type_label(schema, identity->scope),
                 checker->finder->scopes.at[row->scope].position, identity->name);
    if (!blame(identity, row->position, step, error) &&
        !xy_tolerate(checker->breaches, step->line, error))
      return false;
  }
  report_links(checker);
  return true;
}

static void forget(xy_identity_checker *checker, bool is_new_document) {
  xy_row_finder_clear(checker->finder, is_new_document);
  xy_tuples_clear(&checker->tuples);
  xy_table_clear(&checker->texts);
  xy_bag_clear(&checker->kinds);
  xy_bag_clear(&checker->uses);
  checker->numbers.count = checker->spellings.count = checker->leaves.count = 0;
}

static bool close_element(xy_identity_checker *checker, xy_step *step, xy_error *error) {
  xy_row_finder *finder = checker->finder;
  uint32_t first = finder->rows.count;
  int line = step->line;
  xy_row_finder_close(finder);
  for (uint32_t row = first; row < finder->rows.count; row++)
    if (!enter(checker, row, step, error) && !xy_tolerate(checker->breaches, step->line, error))
      return false;
  if (finder->open_scopes.count == 0 && finder->scopes.count > 0) {
    if (!resolve_references(checker, step, error))
      return false;
    forget(checker, false);
  }
  step->line = line;
  return true;
}

static void keep(xy_identity_checker *checker, xy_leaf_id leaf, const xy_datatype *datatype,
                 xy_text value) {
  xy_pool *pool = checker->finder->pool;
  XY_PUSH(pool, checker->numbers, xy_tuples_number(&checker->tuples, datatype, value));
  XY_PUSH(pool, checker->leaves, leaf);
  XY_PUSH(pool, checker->spellings, xy_table_add(&checker->texts, xy_text_head(value, 80), NULL));
}

static void take_leaf(xy_identity_checker *checker, const xy_step *step) {
  xy_leaf_id leaf = {step->automaton->type, step->transition->leaf};
  const xy_type *type = &checker->finder->schema->types.at[leaf.type];
  if ((step->transition->kind != XY_TEXT || type->content == XY_SIMPLE) &&
      xy_row_finder_leaf(checker->finder, step->transition->label,
                         (xy_cell){checker->numbers.count, .position = (uint32_t)step->line}))
    keep(checker, leaf, xy_leaf_datatype(type, leaf.leaf), step->value);
}

void xy_identity_checker_take_stray(xy_identity_checker *checker, const xy_stray *stray) {
  if (xy_row_finder_leaf(checker->finder, stray->attribute->label,
                         (xy_cell){checker->numbers.count, .position = (uint32_t)stray->line}))
    keep(checker, (xy_leaf_id){stray->owner, XY_NONE}, stray->attribute->datatype, stray->value);
}

bool xy_identity_checker_take(xy_identity_checker *checker, xy_step *step, xy_error *error) {
  if (step->depth == 0)
    forget(checker, true);
  if (step->transition->kind == XY_ELEMENT)
    xy_row_finder_open(checker->finder, step->name, step->transition->child, step->child,
                       (uint32_t)step->line);
  else if (xy_is_leaf(step->transition))
    take_leaf(checker, step);
  return step->transition->kind != XY_END || step->depth == 0 ||
         close_element(checker, step, error);
}

xy_identity_checker *xy_identity_checker_new(xy_pool *pool, const xy_schema *schema,
                                             const xy_link_listener *listener) {
  xy_identity_checker *checker = XY_NEW(pool, xy_identity_checker, 1);
  xy_row_finder *finder = xy_row_finder_new(pool, schema);
  *checker = (xy_identity_checker){finder,
                                   xy_tuples_of(finder, &checker->numbers),
                                   .texts = xy_table_in(pool),
                                   .shown = {.pool = pool},
                                   .listener = listener,
                                   .kinds = xy_bag_in(pool),
                                   .uses = xy_bag_in(pool)};
  return checker;
}
