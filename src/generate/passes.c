#include "generate/passes.h"

#include "generate/keys/identity/field.h"
#include "generate/keys/identity/identity.h"
#include "generate/keys/ids.h"
#include "generate/keys/numbered/numbered.h"
#include "generate/keys/sets/sets.h"
#include "generate/record/functions.h"
#include "generate/record/marks.h"
#include "generate/record/related.h"

struct xy_passes {
  const xy_values *values;
  xy_record *record;
  XY_VECTOR(xy_pass *) in_order;
  xy_ids *ids; /* NULL when IDs are a set like any other */
  xy_sets *sets;
  xy_identities *identities;  /* or NULL */
  xy_pass *related;           /* or NULL */
  xy_numbered_keys *numbered; /* or NULL */
  double numbered_from;
  bool is_numbered; /* the document in hand */
  bool is_annotated;
  bool shows_values;          /* a pass may call a function that reads other leaves */
  XY_VECTOR(bool) is_decided; /* for each source: whether the record holds it */
  uint32_t held_count;        /* of sources */
  uint32_t next_leaf;         /* that the writer will ask the record for */
  xy_mending_effort effort;
};

/* The passes, in the order in which they run. */
static void list_passes(xy_passes *p) {
  xy_pass *const all[] = {
      xy_prepare_calls_pass(p->record),
      xy_sets_pass(p->sets),
      p->related,
      xy_first_values_pass(p->record),
      p->identities ? xy_identities_pass(p->identities) : NULL,
      xy_revise_calls_pass(p->record),
      /* From here on, the values are final. */
      p->is_annotated ? xy_count_broken_marks_pass(p->record) : NULL,
  };
  for (size_t i = 0; i < XY_COUNT(all); i++)
    if (all[i])
      XY_PUSH(p->record->pool, p->in_order, all[i]);
}

static bool decide(void *self, uint32_t number, xy_error *error);

static bool has_constrained_reader(const xy_values *values) {
  for (uint32_t rule = 0, count; rule < values->rule_count; rule++) {
    const xy_leaf_id *leaves = xy_paths_leaves(values->chain->rules, rule, &count);
    for (uint32_t i = 0; values->rules[rule].needs_context && i < count; i++)
      if (xy_is_constrained(values->chain->constraints, leaves[i]))
        return true;
  }
  return false;
}

xy_passes *xy_passes_new(xy_skeleton_factory *factory, const xy_values *values, xy_related *related,
                         double numbered_from) {
  xy_passes *p = XY_NEW(factory->pool, xy_passes, 1);
  *p = (xy_passes){values, xy_record_new(factory->pool, &factory->chain),
                   .numbered_from = numbered_from,
                   .is_annotated = factory->options.annotating != XY_UNANNOTATED,
                   .shows_values = has_constrained_reader(values)};
  p->ids = p->is_annotated ? NULL : xy_ids_new(values);
  p->sets = xy_sets_new(p->record, !p->ids, p->is_annotated);
  if (factory->chain.schema->identities.count > 0)
    p->identities =
        xy_identities_new(p->record, p->ids ? xy_ids_any(p->ids) : xy_sets_any_id(p->sets));
  if (p->identities && related)
    p->related = xy_related_values_pass(p->record, related);
  if (p->identities && !p->is_annotated && !p->shows_values)
    p->numbered = xy_numbered_keys_new(p->record, (xy_source_holder){decide, p});
  list_passes(p);
  return p;
}

/* The distribution of a source of IDs or IDREFs that need no table; else NULL. */
static xy_dist *table_free_dist(const xy_passes *p, uint32_t number) {
  const xy_chain *chain = p->record->chain;
  const xy_source *source = &chain->sources.at[number];
  return p->ids && xy_is_id_or_idref(chain->constraints->classes.at[source->class].datatype)
             ? xy_ids_dist(p->ids, source)
             : NULL;
}

static bool hold_source(xy_passes *p, uint32_t number, xy_error *error) {
  xy_record *record = p->record;
  xy_leaf_id leaf = xy_summary_leaf(record->chain->sources.at[number].summary);
  const xy_type *type = &record->chain->schema->types.at[leaf.type];
  xy_field_use use = xy_field_use_of(record->chain->schema, leaf);
  bool is_in_set = xy_sets_fills(p->sets, number);
  xy_held_source *source = XY_NEW(record->pool, xy_held_source, 1);
  xy_leaf_values *values = &source->values;
  if (!xy_leaf_values_open(values, p->values, number, XY_RAW, error))
    return false;
  source->is_reference = xy_sets_is_included(p->sets, number) || use == XY_KEYREF_FIELD;
  if (!source->is_reference && !xy_leaf_values_has_own(values, error))
    return false;
  source->default_text = xy_is_simple_text(type, leaf.leaf) ? type->default_text : NULL;
  values->may_repeat = p->is_annotated && xy_may_repeat(values);
  if (values->rule && values->rule->needs_context)
    xy_record_give_context(record, source);
  if ((!is_in_set || use != XY_NO_FIELD) &&
      !(source->checked = xy_leaf_values_checked(values, XY_RAW, error)))
    return false;
  xy_dist *table_free = table_free_dist(p, number);
  source->first = is_in_set ? NULL : table_free ? table_free : source->checked;
  record->sources.at[number] = source;
  p->held_count++;
  return true;
}

static bool is_needed(const xy_passes *p, uint32_t number) {
  const xy_chain *chain = p->record->chain;
  xy_leaf_id leaf = xy_summary_leaf(chain->sources.at[number].summary);
  bool is_wanted =
      p->shows_values && !xy_is_mixed_text(&chain->schema->types.at[leaf.type], leaf.leaf);
  XY_EACH (pass, p->in_order)
    is_wanted |= (*pass)->needs && (*pass)->needs(*pass, number);
  return is_wanted;
}

/* Decides, once, whether the record holds a source. */
static bool decide(void *self, uint32_t number, xy_error *error) {
  xy_passes *p = self;
  xy_record *record = p->record;
  XY_COVER(record->pool, p->is_decided, record->chain->sources.count);
  XY_COVER(record->pool, record->sources, record->chain->sources.count);
  if (!p->is_decided.at[number] && is_needed(p, number) && !hold_source(p, number, error))
    return false;
  return p->is_decided.at[number] = true;
}

static bool hold_new_sources(xy_passes *p, const xy_skeleton *skeleton, xy_error *error) {
  for (uint32_t number = 0; number < p->record->chain->sources.count; number++)
    if (xy_skeleton_leaves(skeleton, number) > 0 && !decide(p, number, error))
      return false;
  return true;
}

static bool run_round(xy_passes *p, xy_error *error) {
  xy_record *record = p->record;
  if (!xy_record_start_round(record, error))
    return false;
  for (uint32_t i = 0; i < p->in_order.count && !record->needs_round; i++)
    if (!p->in_order.at[i]->run(p->in_order.at[i], record, error))
      return xy_record_postpone(record, error);
  return true;
}

static bool run_rounds(xy_passes *p, xy_skeleton *skeleton, uint64_t seed, xy_error *error) {
  do {
    if (p->ids)
      xy_ids_begin(p->ids, skeleton, seed);
    if (!hold_new_sources(p, skeleton, error))
      return false;
    /* A row can break an identity constraint with no leaf at all, by lacking a field. */
    if (p->held_count == 0 && !p->identities)
      return true;
    if (!run_round(p, error))
      return false;
  } while (p->record->needs_round);
  return true;
}

static bool has_leaf_in_set(const xy_passes *p, const xy_skeleton *skeleton) {
  for (uint32_t number = 0; number < p->record->chain->sources.count; number++)
    if (xy_skeleton_leaves(skeleton, number) > 0 && xy_sets_fills(p->sets, number))
      return true;
  return false;
}

/* Sets `is_numbered`. The samples for a size are done as the document itself will be. */
static bool try_numbering(xy_passes *p, xy_skeleton *skeleton, uint64_t seed, xy_error *error) {
  double elements = XY_MAX((double)xy_skeleton_elements(skeleton),
                           xy_skeleton_factory_of(skeleton)->options.elements);
  p->is_numbered = false;
  if (!p->numbered || elements < p->numbered_from)
    return true;
  if (p->ids)
    xy_ids_begin(p->ids, skeleton, seed);
  return hold_new_sources(p, skeleton, error) &&
         (has_leaf_in_set(p, skeleton) ||
          xy_number_keys(p->numbered, skeleton, xy_mix(seed, 1), &p->is_numbered, error));
}

bool xy_passes_keyed_size(xy_passes *p, xy_skeleton *skeleton, uint64_t *size, xy_error *error) {
  bool ok = try_numbering(p, skeleton, 0, error) || error->fault == XY_INVALID;
  *size = p->is_numbered ? xy_numbered_leaves(p->numbered) : xy_skeleton_steps(skeleton);
  return ok;
}

bool xy_passes_run(xy_passes *p, xy_skeleton *skeleton, uint64_t seed, xy_error *error) {
  p->effort.vain_work = 0;
  if (!try_numbering(p, skeleton, seed, error))
    return false;
  if (p->is_numbered) {
    p->effort.mends += xy_numbered_mends(p->numbered);
    return true;
  }
  xy_record_start(p->record, skeleton, xy_mix(seed, 1));
  XY_EACH (pass, p->in_order)
    if ((*pass)->start)
      (*pass)->start(*pass);
  if (p->related)
    xy_related_values_seed(p->related, seed);
  p->next_leaf = 0;
  bool ok = run_rounds(p, skeleton, seed, error);
  if (p->identities) {
    p->effort.mends += ok ? xy_identities_mends(p->identities) : 0;
    p->effort.vain_work = ok ? 0 : xy_identities_work(p->identities);
  }
  return ok;
}

bool xy_passes_have_numbered(const xy_passes *p) {
  return p->is_numbered;
}

xy_mending_effort xy_passes_effort(const xy_passes *p) {
  return p->effort;
}

/* Hands out the record's values. The writer meets its leaves in their order. */
typedef struct {
  xy_dist dist;
  xy_passes *passes;
  const xy_held_source *source;
  xy_escaping escaping;
} record_reader;

static bool read_next(xy_dist *self, xy_draw *draw) {
  const record_reader *reader = (const record_reader *)self;
  xy_passes *p = reader->passes;
  xy_text value = p->is_numbered ? xy_numbered_next(p->numbered, reader->source, draw->error)
                                 : xy_record_read(p->record, p->next_leaf++);
  if (value.at)
    xy_put_escaped(draw->out, value, reader->escaping);
  return value.at != NULL;
}

static bool open_source(void *self, uint32_t number, xy_escaping escaping,
                        xy_dist *dists[XY_PIECES], xy_error *error) {
  xy_passes *p = self;
  xy_leaf_values values = {0};
  /* A leaf that is added to a held tree may be the first of its source. */
  if (!decide(p, number, error))
    return false;
  record_reader reader = {{.draw = read_next}, p, p->record->sources.at[number], escaping};
  xy_dist *dist = reader.source ? xy_copy(p->record->pool, &reader, 1, sizeof reader)
                                : table_free_dist(p, number);
  const xy_source *source = &p->record->chain->sources.at[number];
  if (!dist && source->rule == XY_NONE)
    dist = xy_dist_left_empty(p->record->pool,
                              &p->record->chain->schema->types.at[source->summary.type],
                              source->summary.leaf);
  if (!dist && xy_leaf_values_open(&values, p->values, number, escaping, error) &&
      xy_leaf_values_has_own(&values, error))
    dist = xy_leaf_values_checked(&values, escaping, error);
  if (!dist)
    error->fault = XY_FAILED; /* part of the document may be out */
  for (xy_piece piece = 0; piece < XY_PIECES; piece++)
    dists[piece] = values.pieces[piece] ? values.pieces[piece] : dist;
  return dist != NULL;
}

static xy_settling settling_of(void *self, uint32_t number) {
  const xy_passes *p = self;
  return p->record->sources.at[number] ? XY_BY_A_PASS
         : table_free_dist(p, number)  ? XY_AS_AN_ID
                                       : XY_UNSETTLED;
}

xy_source_opener xy_passes_opener(xy_passes *p) {
  return (xy_source_opener){open_source, settling_of, p};
}
