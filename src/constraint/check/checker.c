#include "constraint/check/checker.h"

#include "constraint/identity/check.h"
#include "datatype/role.h"

/* Where a value first stood. */
typedef struct {
  int line;
  xy_leaf_id leaf;
} origin;

/* One leaf's references to one value. */
typedef struct {
  xy_leaf_id leaf;
  uint32_t value;
  uint32_t earlier; /* another leaf's use of the value, or XY_NONE */
  uint64_t count;
} use;

typedef struct {
  xy_table values;
  XY_VECTOR(origin) origins;
  XY_VECTOR(use) uses;
  xy_indices last_uses; /* for each value, while links are learned */
} column;

struct xy_checker {
  xy_pool *pool;
  xy_constraints *constraints;
  column *columns;                /* for each set */
  xy_indices places;              /* of the open elements, by depth */
  XY_VECTOR(uint32_t *) children; /* for each place and transition a place, or 0 until known */
  bool has_only_ids;              /* no constraint names a path */
  unsigned unwanted;              /* see xy_sink */
  xy_buffer scratch;
  xy_link_listener listener;
  xy_identity_checker *identity_checker; /* or NULL */
  xy_breaches *breaches;                 /* or NULL */
};

/* Tells the typer which kinds of step to leave out. When no constraint names a path, only the
 * leaves that can hold an ID or IDREF matter. */
static void skip_needless_steps(xy_checker *checker) {
  const xy_schema *schema = checker->constraints->schema;
  checker->unwanted = 1U << XY_SKIP | 1U << XY_END;
  if (xy_paths_count(checker->constraints->paths) > 0)
    return;
  checker->has_only_ids = true;
  checker->unwanted |= 1U << XY_ELEMENT | 1U << XY_TEXT;
  XY_EACH (type, schema->types)
    if (type->text && (type->text->roles & XY_LINKING_ROLES))
      checker->unwanted &= ~(1U << XY_TEXT);
}

xy_checker *xy_checker_new(xy_pool *pool, xy_constraints *constraints) {
  if (constraints->sets.count == 0 && constraints->schema->identities.count == 0)
    return NULL;
  xy_checker *checker = XY_NEW(pool, xy_checker, 1);
  *checker = (xy_checker){pool, constraints, XY_NEW(pool, column, constraints->sets.count),
                          .scratch = {.pool = pool}};
  for (uint32_t number = 0; number < constraints->sets.count; number++)
    checker->columns[number].values = xy_table_in(pool);
  if (constraints->schema->identities.count > 0)
    checker->identity_checker =
        xy_identity_checker_new(pool, constraints->schema, &checker->listener);
  else
    skip_needless_steps(checker);
  return checker;
}

void xy_checker_listen(xy_checker *checker, void (*on_link)(void *self, const xy_link *link),
                       void *self) {
  checker->listener = (xy_link_listener){on_link, self};
}

void xy_checker_tolerate(xy_checker *checker, xy_breaches *breaches) {
  checker->breaches = breaches;
  if (checker->identity_checker)
    xy_identity_checker_tolerate(checker->identity_checker, breaches);
}

/* Puts the leaf and its value before the message, and returns whether to go on. */
static bool blame(xy_checker *checker, origin here, xy_text value, xy_error *error) {
  xy_leaf_id leaf = here.leaf;
  xy_buffer name = {.pool = checker->pool};
  if (leaf.leaf == XY_NONE)
    xy_put_format(&name, "%s/@*", xy_type_label(checker->constraints->schema, leaf.type));
  else
    xy_put_leaf_name(&name, checker->constraints->schema, leaf.type, leaf.leaf);
  xy_error_prefix(error, "%s \"%.*s\" ", xy_buffer_string(&name), XY_SHOWN(value));
  xy_release(name.at);
  return xy_tolerate(checker->breaches, here.line, error);
}

/* An IDREF whose ID has been seen need not be stored, unless links are being learned. */
static bool is_settled(const xy_checker *checker, uint32_t set, xy_text value) {
  const xy_constraints *constraints = checker->constraints;
  return set == constraints->idrefs && constraints->ids != XY_NONE && !checker->listener.on_link &&
         xy_table_find(&checker->columns[constraints->ids].values, value) != XY_NONE;
}

static void count_use(xy_pool *pool, column *kept, uint32_t value, xy_leaf_id leaf) {
  if (value == kept->last_uses.count)
    XY_PUSH(pool, kept->last_uses, XY_NONE);
  uint32_t *last = &kept->last_uses.at[value];
  for (uint32_t i = *last; i != XY_NONE; i = kept->uses.at[i].earlier) {
    use *known = &kept->uses.at[i];
    if (known->leaf.type == leaf.type && known->leaf.leaf == leaf.leaf) {
      known->count++;
      return;
    }
  }
  XY_PUSH(pool, kept->uses, (use){leaf, value, *last, 1});
  *last = kept->uses.count - 1;
}

static bool record(xy_checker *checker, uint32_t number, origin here, xy_text value,
                   xy_error *error) {
  const xy_set *set = &checker->constraints->sets.at[number];
  column *kept = &checker->columns[number];
  if (set->domain &&
      !xy_datatype_accepts(set->domain,
                           xy_datatype_normalize(set->domain, value, &checker->scratch), error) &&
      !blame(checker, here, value, error))
    return false;
  if (!set->is_linked || is_settled(checker, number, value))
    return true;
  bool is_new;
  uint32_t entry = xy_table_add(&kept->values, value, &is_new);
  if (is_new)
    XY_PUSH(checker->pool, kept->origins, here);
  if (checker->listener.on_link && set->parents.count > 0)
    count_use(checker->pool, kept, entry, here.leaf);
  if (is_new || !set->is_key)
    return true;
  xy_error_set(error, XY_INVALID, "is also on line %d, but every %s must differ",
               kept->origins.at[entry].line, set->name);
  return blame(checker, here, value, error);
}

static inline bool record_links(xy_checker *checker, origin here, xy_role_reader roles,
                                xy_error *error) {
  const xy_constraints *c = checker->constraints;
  xy_base role = xy_role_written(roles.type);
  if (!(roles.type->roles & XY_LINKING_ROLES))
    return true;
  if (xy_datatype_is_of_names(roles.type))
    return record(checker, role == XY_ID ? c->ids : c->idrefs, here, roles.rest, error);
  for (xy_text name; xy_next_role(&roles, &name, &role);)
    if ((role == XY_ID || role == XY_IDREF) &&
        !record(checker, role == XY_ID ? c->ids : c->idrefs, here, name, error))
      return false;
  return true;
}

static bool take_leaf(xy_checker *checker, const xy_step *step, xy_error *error) {
  const xy_constraints *constraints = checker->constraints;
  origin here = {step->line, {step->automaton->type, step->transition->leaf}};
  if (!record_links(checker, here,
                    (xy_role_reader){xy_leaf_datatype(step->type, here.leaf.leaf), step->value},
                    error))
    return false;
  if (checker->has_only_ids)
    return true;
  const xy_class *class = xy_class_of(constraints, checker->places.at[step->depth], here.leaf.leaf);
  XY_EACH (set, class->sets)
    if (!constraints->sets.at[*set].is_by_item && !record(checker, *set, here, step->value, error))
      return false;
  return true;
}

static bool check_inclusion(xy_checker *checker, uint32_t lower, uint32_t upper, xy_step *step,
                            xy_error *error) {
  const column *needed = &checker->columns[lower];
  for (uint32_t i = 0; i < xy_table_count(&needed->values); i++) {
    xy_text value = xy_table_key(&needed->values, i);
    if (xy_table_find(&checker->columns[upper].values, value) != XY_NONE)
      continue;
    xy_error_set(error, XY_INVALID, "matches no %s up to the document's end on line %d",
                 checker->constraints->sets.at[upper].name, step->line);
    if (!blame(checker, needed->origins.at[i], value, error)) {
      step->line = needed->origins.at[i].line;
      return false;
    }
  }
  return true;
}

static void report_links(xy_checker *checker, const column *lower, const column *upper) {
  xy_bag kinds = xy_bag_in(checker->pool);
  XY_EACH (first, upper->origins) {
    xy_key_kind kind = {first->leaf, 0};
    xy_bag_add(&kinds, XY_KEY(kind), 1);
  }
  xy_link_sums sums = xy_link_sums_in(checker->pool, &kinds);
  XY_EACH (used, lower->uses) {
    uint32_t key = xy_table_find(&upper->values, xy_table_key(&lower->values, used->value));
    xy_link_sums_add(&sums, (xy_key_use){used->leaf, {upper->origins.at[key].leaf, 0}, key},
                     used->count);
  }
  xy_link_sums_report(&sums, &checker->listener);
  xy_bag_free(&kinds);
}

static uint32_t child_place(xy_checker *checker, const xy_step *step) {
  uint32_t place = checker->places.at[step->depth];
  if (XY_UNLIKELY(step->child != step->transition->child))
    return xy_place_child(checker->constraints, place, step->child);
  XY_COVER(checker->pool, checker->children, place);
  if (XY_UNLIKELY(!checker->children.at[place]))
    checker->children.at[place] =
        XY_NEW(checker->pool, uint32_t, step->automaton->transitions.count);
  uint32_t *known =
      &checker->children.at[place][xy_transition_number(step->automaton, step->transition)];
  if (XY_UNLIKELY(!*known))
    *known = xy_place_child(checker->constraints, place, step->child);
  return *known;
}

XY_APART static bool take_any(void *self, xy_step *step, xy_error *error) {
  xy_checker *checker = self;
  xy_constraints *constraints = checker->constraints;
  if (checker->identity_checker &&
      !xy_identity_checker_take(checker->identity_checker, step, error))
    return false;
  if (constraints->sets.count == 0)
    return true;
  if (xy_is_leaf(step->transition))
    return take_leaf(checker, step, error);
  if (step->transition->kind == XY_ELEMENT) {
    XY_COVER(checker->pool, checker->places, step->depth + 1);
    checker->places.at[step->depth + 1] = child_place(checker, step);
    *step->unwanted = checker->unwanted;
  }
  for (uint32_t set = 0; step->depth == 0 && set < constraints->sets.count; set++) {
    if (step->transition->kind == XY_ELEMENT) {
      column *kept = &checker->columns[set];
      xy_table_clear(&kept->values);
      kept->origins.count = kept->uses.count = kept->last_uses.count = 0;
      continue;
    }
    XY_EACH (parent, constraints->sets.at[set].parents)
      if (!check_inclusion(checker, set, *parent, step, error))
        return false;
    if (checker->columns[set].uses.count > 0)
      report_links(checker, &checker->columns[set],
                   &checker->columns[constraints->sets.at[set].parents.at[0]]);
  }
  return true;
}

/* Fast path: with only IDs to check, nearly every step is a leaf, and can skip take_any. */
static bool take(void *self, xy_step *step, xy_error *error) {
  xy_checker *checker = self;
  return checker->has_only_ids && xy_is_leaf(step->transition) ? take_leaf(checker, step, error)
                                                               : take_any(self, step, error);
}

static bool take_stray(void *self, const xy_stray *stray, xy_error *error) {
  xy_checker *checker = self;
  if (checker->identity_checker)
    xy_identity_checker_take_stray(checker->identity_checker, stray);
  return checker->constraints->ids == XY_NONE ||
         record_links(checker, (origin){stray->line, {stray->owner, XY_NONE}},
                      (xy_role_reader){stray->attribute->datatype, stray->value}, error);
}

xy_sink xy_checker_sink(xy_checker *checker) {
  return (xy_sink){take, .self = checker, .take_stray = take_stray};
}
