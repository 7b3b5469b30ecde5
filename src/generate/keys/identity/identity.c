#include "generate/keys/identity/identity.h"

#include "generate/keys/identity/field.h"
#include "generate/keys/identity/keyref.h"
#include "generate/keys/identity/unique.h"

/* The rows of small scopes wait until they are this many, since emptying the tables takes time. */
enum { FEW_ROWS = 4096 };

struct xy_identities {
  xy_pass pass;
  xy_key_tables tables;
  xy_remedies remedies;
  xy_keyrefs *keyrefs;
  uint32_t step;           /* the number of the one in hand */
  uint32_t settled_faults; /* the changes that earlier scopes have asked for in this round */
  bool are_keys_sound;     /* in all of those */
  uint64_t mends;
  /* Mending makes headway when the faults of the keys, or of the references, come to a new low. */
  uint32_t lows[2];
  uint64_t work_at_low;
};

static bool settle_row(xy_identities *p, uint32_t number) {
  xy_key_tables *t = &p->tables;
  const xy_row *row = &t->finder->rows.at[number];
  xy_identity_kind kind = xy_row_identity(t->finder, row)->kind;
  bool is_complete = xy_row_gap(t->finder, row) == XY_NONE, is_sound = row->flaw == XY_SOUND;
  XY_PUSH(t->record->pool, t->states, XY_IGNORED_ROW);
  if (is_sound && is_complete) {
    XY_LAST(t->states) = kind == XY_KEYREF ? XY_LOOSE_ROW : XY_ENTERED_ROW;
    xy_cells cells = xy_cells_of(t, number);
    XY_EACH (cell, cells) {
      XY_PUSH(t->record->pool, t->links, (xy_row_link){number, t->first_links.at[cell->value]});
      t->first_links.at[cell->value] = t->links.count - 1;
    }
    if (kind != XY_KEYREF && !xy_make_unique(t, number, &is_sound))
      return false;
  }
  if (!is_sound || (!is_complete && kind == XY_KEY))
    xy_give_up_row(&p->remedies, number, XY_NONE);
  return true;
}

/* Ends the work on the scopes so far. Rows that mending is about to supply would look like keys
 * that are missing, so references wait until the keys are sound. */
static bool settle_scopes(xy_identities *p) {
  bool are_sound = p->remedies.changes.count == p->settled_faults;
  if (are_sound && !xy_bind_keyrefs(p->keyrefs))
    return false;
  p->are_keys_sound &= are_sound;
  p->settled_faults = p->remedies.changes.count;
  xy_key_tables_drop_rows(&p->tables);
  return true;
}

static bool close_element(xy_identities *p) {
  xy_key_tables *t = &p->tables;
  xy_row_finder_close(t->finder);
  while (t->states.count < t->finder->rows.count)
    if (!settle_row(p, t->states.count))
      return false;
  return t->finder->open_scopes.count > 0 ||
         t->finder->rows.count + t->finder->scopes.count < FEW_ROWS || settle_scopes(p);
}

static void take_leaf(xy_identities *p, uint32_t edge) {
  xy_key_tables *t = &p->tables;
  xy_record *record = t->record;
  const xy_edge_origin *origin = &record->chain->origins.at[edge];
  const xy_type *type = xy_type_at(record->chain, origin->node);
  uint32_t leaf = t->numbers.count;
  bool is_attribute = origin->transition->kind == XY_ATTRIBUTE;
  bool is_field = (is_attribute || type->content == XY_SIMPLE) &&
                  xy_row_finder_leaf(t->finder, origin->transition->label,
                                     (xy_cell){leaf, .position = p->step});
  xy_text text = xy_record_text(record, record->leaves.at[leaf].text);
  XY_PUSH(record->pool, t->numbers, is_field ? xy_value_number(t, leaf, text) : XY_NONE);
  XY_PUSH(record->pool, t->first_links, XY_NONE);
  if (is_field && is_attribute && !type->attributes.at[origin->transition->leaf].is_required)
    XY_PUSH(record->pool, p->remedies.optional, p->step);
}

static bool find_rows(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error; /* the record's draw has it */
  xy_identities *p = self;
  xy_key_tables *t = &p->tables;
  for (uint32_t i = 0; i < count; i++, p->step++) {
    const xy_transition *transition = t->record->chain->origins.at[edges[i]].transition;
    if (transition->kind == XY_END && t->finder->names.count > 0 && !close_element(p))
      return false;
    if (transition->kind == XY_ELEMENT)
      xy_row_finder_open_generated(t->finder, transition->child, p->step);
    else if (transition->kind == XY_SKIP && transition->label != XY_NONE)
      xy_row_finder_leaf(t->finder, transition->label, (xy_cell){XY_NONE, .position = p->step});
    else if (xy_record_source_at(t->record, edges[i]))
      take_leaf(p, edges[i]);
  }
  return true;
}

/* A low must be well under the last, so that n faults take O(log n) of them. A large document goes
 * to the last rounds early: at once if it has so many faults that luck is not what it lacks. */
static bool is_worth_mending(xy_identities *p, bool are_keys_sound) {
  enum { MANY_FAULTS = 64, UNLUCKY_ROUNDS = 16 };
  uint32_t *low = &p->lows[are_keys_sound], faults = p->remedies.changes.count;
  uint32_t *stall = &p->remedies.stall;
  ++*stall;
  if (faults < *low - *low / 16) {
    *low = faults;
    *stall = 0;
    p->work_at_low = p->tables.work;
  }
  if (p->tables.work - p->work_at_low > XY_MAX_MENDING_WORK &&
      (faults >= MANY_FAULTS || *stall >= UNLUCKY_ROUNDS))
    *stall = XY_MAX(*stall, XY_LAST_RESORT);
  return *stall < XY_MAX_MENDING_ROUNDS;
}

/* The next round sees to the identities' own bounds. */
static bool is_still_valid(xy_skeleton *skeleton, xy_error *error) {
  const xy_constraints *c = xy_skeleton_factory_of(skeleton)->chain.constraints;
  const xy_tally *tallies = xy_skeleton_tallies(skeleton);
  XY_EACH (bound, c->bounds)
    if (!c->sets.at[bound->lower].is_identity && xy_is_broken(c, bound, tallies))
      return xy_invalid(error, "mending that left %s without values",
                        c->sets.at[bound->lower].name);
  return true;
}

static bool run(xy_pass *self, xy_record *record, xy_error *error) {
  xy_identities *p = (xy_identities *)self;
  xy_remedies *remedies = &p->remedies;
  if (xy_skeleton_steps(record->skeleton) > XY_MAX_KEYED_SIZE)
    return xy_fail(error,
                   "a document with identity constraints may have at most %d steps (limit "
                   "keyed-size); ask for smaller documents",
                   XY_MAX_KEYED_SIZE);
  xy_key_tables_clear(&p->tables);
  p->tables.work += xy_skeleton_steps(record->skeleton);
  p->are_keys_sound = true;
  p->step = p->settled_faults = remedies->optional.count = remedies->changes.count = 0;
  remedies->switches = xy_mix(record->seed, remedies->stall);
  if (!xy_skeleton_visit(record->skeleton, find_rows, p, error) || !settle_scopes(p))
    return false;
  if (remedies->changes.count == 0)
    return true;
  if (!is_worth_mending(p, p->are_keys_sound))
    return xy_invalid(error, "%s (limit mending-rounds)", remedies->fault.message);
  p->mends += remedies->changes.count;
  return (xy_record_splice(record, &remedies->changes, error) &&
          is_still_valid(record->skeleton, error)) ||
         xy_within(error, "%s, and ", remedies->fault.message);
}

static bool needs(xy_pass *self, uint32_t source) {
  const xy_chain *chain = ((xy_identities *)self)->tables.record->chain;
  return xy_field_use_of(chain->schema, xy_summary_leaf(chain->sources.at[source].summary)) !=
         XY_NO_FIELD;
}

static void start(xy_pass *self) {
  xy_identities *p = (xy_identities *)self;
  p->mends = p->work_at_low = p->tables.work = p->remedies.stall = 0;
  p->lows[0] = p->lows[1] = XY_NONE;
}

xy_identities *xy_identities_new(xy_record *record, xy_dist *any_id) {
  xy_identities *p = XY_NEW(record->pool, xy_identities, 1);
  *p = (xy_identities){{run, needs, start}, .remedies = {.tables = &p->tables}};
  xy_key_tables_init(&p->tables, record, any_id);
  p->keyrefs = xy_keyrefs_new(&p->remedies);
  return p;
}

xy_pass *xy_identities_pass(xy_identities *p) {
  return &p->pass;
}

uint64_t xy_identities_mends(const xy_identities *p) {
  return p->mends;
}

uint64_t xy_identities_work(const xy_identities *p) {
  return p->tables.work;
}
