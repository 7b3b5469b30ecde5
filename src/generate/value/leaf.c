#include "generate/value/leaf.h"

#include "generate/value/entities.h"
#include "generate/value/stand_in.h"
#include "schema/qname.h"

static bool check_prefixes(const xy_leaf_values *values, xy_text value, xy_error *error) {
  return xy_check_prefixes(&values->all->chain->model->schema->names, values->datatype, value,
                           error);
}

/* Checks the prefixes of the qualified names that a domain lists, since a script's `domain` may
 * have given them. */
static bool check_listed(const xy_leaf_values *values, xy_error *error) {
  xy_buffer value = {.pool = values->all->chain->pool};
  for (uint64_t i = 0; i < xy_domain_size(values->domain); i++, value.length = 0) {
    xy_domain_put_nth(values->domain, i, &value);
    if (!check_prefixes(values, xy_buffer_text(&value), error))
      return xy_within(error, "%s: the value \"%.*s\" ", values->name,
                       XY_SHOWN(xy_buffer_text(&value)));
  }
  return true;
}

static xy_domain *domain_of(const xy_chain *chain, xy_class *class, xy_error *error) {
  xy_domain *domain = xy_class_domain(chain->constraints, class, error);
  if (!domain || class->datatype->base != XY_ENTITY)
    return domain;
  const xy_datatype *declared = xy_declared_entities(chain->pool, chain->model, error);
  return declared ? xy_domain_narrow(domain, declared, &chain->schema->escapes, error) : NULL;
}

static bool is_unknown(const xy_leaf_values *values) {
  const xy_model *model = values->all->chain->model;
  xy_summary_key key = values->summary;
  const xy_summary *summary = xy_model_find_summary(model, key);
  return xy_is_mixed_text(&model->schema->types.at[key.type], key.leaf)
             ? !model->taken[key.type]
             : !summary ||
                   xy_bag_size(&summary->sample.values) + xy_bag_size(&summary->sample.traits) == 0;
}

static xy_dist *unscripted_dist(xy_leaf_values *values, xy_escaping escaping) {
  const xy_values *all = values->all;
  const xy_chain *chain = all->chain;
  xy_dist *learned =
      xy_dist_learned(all->learned, values->summary, values->domain, escaping, values->pieces);
  bool may_guess = all->guesser && !xy_dist_entries(learned) && is_unknown(values) &&
                   !xy_names_something(chain->schema, values->summary) &&
                   !(values->datatype->roles & (1U << XY_ID | 1U << XY_IDREF));
  return may_guess ? xy_dist_guessed(chain->pool, all->guesser, chain->schema, values->summary,
                                     values->domain, escaping, learned, false)
                   : learned;
}

bool xy_leaf_values_open(xy_leaf_values *values, const xy_values *all, uint32_t number,
                         xy_escaping escaping, xy_error *error) {
  const xy_chain *chain = all->chain;
  const xy_source *source = &chain->sources.at[number];
  xy_buffer name = {.pool = chain->pool};
  xy_put_leaf_name(&name, chain->schema, source->summary.type, source->summary.leaf);
  *values = (xy_leaf_values){.name = xy_buffer_string(&name),
                             .all = all,
                             .summary = source->summary,
                             .class = source->class};
  xy_class *class = &chain->constraints->classes.at[source->class];
  values->datatype = class->datatype;
  values->domain = domain_of(chain, class, error);
  if (!values->domain)
    return xy_within(error, "%s: ", values->name);
  if (xy_domain_size(values->domain) == 0)
    return xy_invalid(error, "no %s fits %s",
                      values->datatype->base == XY_ENTITY ? "declared entity" : "value",
                      values->name);
  if (xy_datatype_has_qnames(values->datatype) && xy_domain_is_listed(values->domain) &&
      !check_listed(values, error))
    return false;
  values->is_imitable =
      !xy_names_something(chain->schema, source->summary) && !xy_domain_is_listed(values->domain);
  values->has_stand_ins = xy_has_scripted_stand_ins(chain->model, source->summary);
  values->rule = source->rule == XY_NONE ? NULL : &all->rules[source->rule];
  values->dist = xy_is_scripted(values) ? values->rule->dist : unscripted_dist(values, escaping);
  return true;
}

void xy_leaf_values_drop_rule(xy_leaf_values *values) {
  values->rule = NULL;
  values->dist = unscripted_dist(values, XY_RAW);
}

bool xy_leaf_values_admit(const xy_leaf_values *values, xy_text value, xy_error *error) {
  if (xy_domain_contains(values->domain, value, error) && check_prefixes(values, value, error))
    return true;
  if (values->datatype->base == XY_ENTITY)
    xy_error_prefix(error, "must name unparsed entities of the schema or the corpus, but it ");
  error->fault = XY_FAILED;
  return xy_within(error, "the value \"%.*s\" ", XY_SHOWN(value));
}

bool xy_leaf_values_check(const xy_leaf_values *values, xy_text value, xy_error *error) {
  return ((xy_is_xml_text(value) ||
           xy_fail(error, "a value is not UTF-8, or has a character that XML forbids")) &&
          xy_leaf_values_admit(values, value, error)) ||
         xy_leaf_values_blame(values, error);
}

bool xy_leaf_values_has_own(const xy_leaf_values *values, xy_error *error) {
  return !values->rule || values->rule->dist ||
         xy_fail(error, "xylem.dist.keys suits only a leaf that refers to others") ||
         xy_leaf_values_blame(values, error);
}

/* Wraps a script's distribution, to test and escape each value that it draws. */
typedef struct {
  xy_dist dist;
  xy_leaf_values values;
  xy_escaping escaping;
  bool is_free; /* the domain allows any text */
} checked;

/* Is it ASCII that any text or attribute can hold as it is? */
static bool is_plain(xy_text value) {
  const uint64_t special = 0xFFFFFFFF | 1ULL << '"' | 1ULL << '&' | 1ULL << '<' | 1ULL << '>';
  uint64_t found = 0;
  for (size_t i = 0; i < value.length; i++) {
    unsigned char c = (unsigned char)value.at[i];
    found |= c >> 7 | ((c < 64) & special >> (c & 63));
  }
  return !found;
}

static bool draw_checked(xy_dist *self, xy_draw *draw) {
  const checked *c = (const checked *)self;
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  if (!c->values.dist->draw(c->values.dist, draw))
    return false;
  xy_text value = {out->at + start, out->length - start};
  if (c->is_free && is_plain(value))
    return true;
  if (!xy_leaf_values_check(&c->values, value, draw->error))
    return false;
  xy_escape_tail(out, start, c->escaping);
  return true;
}

/* A table is tested and escaped once, ahead of all draws. */
static xy_dist *checked_table(const xy_leaf_values *values, xy_escaping escaping, xy_error *error) {
  xy_dist *table = values->dist;
  xy_entries entries = {.bytes = {.pool = values->all->chain->pool}};
  xy_buffer value = {.pool = values->all->chain->pool};
  for (uint64_t i = 0; i < table->odds.size; i++, value.length = 0) {
    table->put_nth(table, i, &value);
    values->rule->line = i < values->rule->lines.count ? values->rule->lines.at[i] : 0;
    bool fits = xy_leaf_values_check(values, xy_buffer_text(&value), error);
    values->rule->line = 0;
    if (!fits)
      return NULL;
    xy_entries_add(&entries, xy_buffer_text(&value), table->odds.weights[i], escaping);
  }
  return xy_dist_table(&entries);
}

xy_dist *xy_leaf_values_checked(const xy_leaf_values *values, xy_escaping escaping,
                                xy_error *error) {
  if (!xy_is_scripted(values))
    return values->dist;
  if (values->dist->odds.weights)
    return checked_table(values, escaping, error);
  bool is_free = xy_domain_is_free(values->domain);
  if (is_free && xy_dist_is_numbered(values->dist)) /* a range, whose numbers need no test */
    return values->dist;
  checked *c = XY_NEW(values->all->chain->pool, checked, 1);
  *c = (checked){{.draw = draw_checked}, *values, escaping, is_free};
  return &c->dist;
}

bool xy_may_repeat(const xy_leaf_values *values) {
  const xy_chain *chain = values->all->chain;
  xy_leaf_id leaf = xy_summary_leaf(values->summary);
  return chain->model->taken[leaf.type] &&
         xy_group_of(chain->constraints, values->class, leaf) >= chain->constraints->sets.count;
}

xy_dist *xy_leaf_values_variants(xy_leaf_values *values) {
  if (!values->knows_variants)
    values->variants =
        xy_dist_variants(values->all->chain->pool, values->all->chain->model, values->summary);
  values->knows_variants = true;
  return values->variants;
}
