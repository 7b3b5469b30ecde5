/* Derives a type by restriction: applies facets such as maxLength and pattern to a copy of its base
 * (see derive.h). A length, a bound or a count of digits that would widen the base changes
 * nothing. */
#include "datatype/derive.h"

typedef struct {
  xy_pool *pool;
  const xy_datatype *base;
  xy_datatype *type;
  xy_escapes *escapes;
  xy_buffer number, normalized;
  xy_error *error;
} restriction;

/* The text of a facet's JSON value: a string as it is, and a number or boolean as XSD writes it. */
static xy_text text_of(restriction *r, const json_t *value) {
  if (json_is_string(value))
    return xy_json_text(value);
  r->number.length = 0;
  if (json_is_real(value))
    xy_put_real_shifted(&r->number, json_real_value(value), false, 0);
  else
    xy_put_json(&r->number, value, 0);
  return xy_buffer_text(&r->number);
}

static bool read_count(restriction *r, const json_t *value, uint64_t *count) {
  xy_text text = xy_text_trim(text_of(r, value));
  xy_decimal decimal;
  if (!xy_decimal_parse(text, &decimal) || decimal.is_negative || decimal.fraction.length)
    return xy_fail(r->error, "must be a whole number, 0 or more, not \"%.*s\"", XY_SHOWN(text));
  *count = 0;
  for (size_t i = 0; i < decimal.whole.length; i++)
    *count = xy_sum(xy_product(*count, 10), (uint64_t)(decimal.whole.at[i] - '0'));
  return true;
}

static bool set_length(restriction *r, const char *facet, const json_t *value) {
  uint64_t length;
  if (!read_count(r, value, &length))
    return false;
  /* The length of a qualified name depends on its prefix, so XSD lets any pass. */
  if (r->type->kind == XY_QNAME || r->type->kind == XY_NOTATION)
    return true;
  if (!xy_starts_with(facet, "max"))
    r->type->min_length = XY_MAX(r->type->min_length, length);
  if (!xy_starts_with(facet, "min"))
    r->type->max_length = XY_MIN(r->type->max_length, length);
  return true;
}

static bool set_digits(restriction *r, const char *facet, const json_t *value) {
  bool is_total = xy_starts_with(facet, "total");
  uint64_t count, *limit = is_total ? &r->type->total_digits : &r->type->fraction_digits;
  if (!read_count(r, value, &count))
    return false;
  *limit = XY_MIN(*limit, count);
  return count > 0 || !is_total || xy_fail(r->error, "must be 1 or more");
}

xy_datatype *xy_datatype_copy(xy_pool *pool, const xy_datatype *type) {
  xy_datatype *copy = xy_copy(pool, type, 1, sizeof *type);
  copy->workspace = XY_NEW(pool, xy_workspace, 1);
  copy->workspace->key.pool = copy->workspace->normalized.pool = pool;
  return copy;
}

bool xy_datatype_bound(xy_pool *pool, xy_datatype *type, int side, bool is_inclusive,
                       xy_text text) {
  xy_endpoint *bound = XY_NEW(pool, xy_endpoint, 1);
  *bound = (xy_endpoint){type->bounds, side, is_inclusive, .text = xy_text_copy(pool, text)};
  type->bounds = bound;
  return xy_value_parse(type->kind, xy_text_of(bound->text), &bound->value);
}

static bool set_bound(restriction *r, const char *facet, const json_t *value) {
  xy_text text = xy_text_trim(text_of(r, value));
  if (xy_datatype_bound(r->pool, r->type, xy_starts_with(facet, "min") ? 1 : -1,
                        strstr(facet, "Inclusive") != NULL, text))
    return true;
  xy_datatype_reads(r->type, text, &(xy_value){0}, r->error);
  return xy_within(r->error, "cannot be read: \"%.*s\" ", XY_SHOWN(text));
}

static bool set_white_space(restriction *r, const char *facet, const json_t *value) {
  static const char *const names[] = {"preserve", "replace", "collapse"};
  (void)facet;
  for (xy_white_space i = XY_PRESERVE; i <= XY_COLLAPSE; i++) {
    if (!xy_text_equal(xy_text_trim(xy_json_text(value)), xy_text_of(names[i])))
      continue;
    r->type->white_space = i;
    return i >= r->base->white_space || xy_fail(r->error, "cannot be %s where the base has %s",
                                                names[i], names[r->base->white_space]);
  }
  return xy_fail(r->error, "must be preserve, replace or collapse");
}

static bool set_pattern(restriction *r, const json_t *value) {
  xy_patterns *step = XY_NEW(r->pool, xy_patterns, 1);
  step->next = r->type->patterns;
  step->source = xy_string_copy(r->pool, json_string_value(value));
  step->pattern = xy_pattern_new(r->pool, step->source, r->escapes, r->error);
  r->type->patterns = step;
  return step->pattern != NULL;
}

/* Ignores the base's patterns, since another spelling of the value, such as 007 for 7, may match
 * them. */
static bool is_value_of(const xy_datatype *base, xy_text value) {
  xy_datatype unpatterned = *base;
  unpatterned.patterns = NULL;
  return xy_datatype_accepts(&unpatterned, value, NULL);
}

static bool set_values(restriction *r, const json_t *values) {
  const xy_datatype *base = r->base;
  xy_enumeration *listed = XY_NEW(r->pool, xy_enumeration, 1);
  listed->spellings = listed->keys = xy_table_in(r->pool);
  xy_buffer *key = &r->type->workspace->key;
  for (size_t i = 0; i < json_array_size(values); i++, key->length = 0) {
    const json_t *item = json_array_get(values, i);
    if (json_is_array(item) || json_is_object(item) || json_is_null(item))
      return xy_fail(r->error, "'values' must list strings or numbers");
    xy_text value = xy_datatype_normalize(base, text_of(r, item), &r->normalized);
    if (!xy_is_xml_text(value))
      return xy_fail(r->error, "value %zu has a character that XML forbids", i + 1);
    if (base->members.count == 0 && !xy_datatype_reads(base, value, &(xy_value){0}, r->error))
      return xy_within(r->error, "the value \"%.*s\" ", XY_SHOWN(value));
    if (!is_value_of(base, value))
      continue;
    xy_datatype_put_key(base, value, key);
    xy_table_add(&listed->keys, xy_buffer_text(key), NULL);
    xy_table_add(&listed->spellings, value, NULL);
  }
  r->type->values = listed;
  return true;
}

static bool has_length(xy_kind kind) {
  return kind <= XY_BASE64 || kind == XY_LIST_OF;
}

static bool has_digits(xy_kind kind) {
  return kind == XY_DECIMAL;
}

static bool has_white_space(xy_kind kind) {
  return kind != XY_UNION_OF;
}

static const struct {
  const char *name;
  bool (*suits)(xy_kind kind);
  bool (*set)(restriction *r, const char *facet, const json_t *value);
} facets[] = {
    {"length", has_length, set_length},
    {"minLength", has_length, set_length},
    {"maxLength", has_length, set_length},
    {"minInclusive", xy_kind_is_ordered, set_bound},
    {"maxInclusive", xy_kind_is_ordered, set_bound},
    {"minExclusive", xy_kind_is_ordered, set_bound},
    {"maxExclusive", xy_kind_is_ordered, set_bound},
    {"totalDigits", has_digits, set_digits},
    {"fractionDigits", has_digits, set_digits},
    {"whiteSpace", has_white_space, set_white_space},
};

static bool set_facets(restriction *r, const json_t *description) {
  for (size_t i = 0; i < XY_COUNT(facets); i++) {
    const json_t *value = json_object_get(description, facets[i].name);
    if (value && !facets[i].suits(r->type->kind))
      return xy_fail(r->error, "'%s' does not apply to the type %s", facets[i].name, r->type->name);
    if (value && !facets[i].set(r, facets[i].name, value))
      return xy_within(r->error, "'%s' ", facets[i].name);
  }
  const json_t *pattern = json_object_get(description, "pattern");
  const json_t *values = json_object_get(description, "values");
  return (!pattern || set_pattern(r, pattern)) && (!values || set_values(r, values));
}

static bool has_facets(const json_t *description) {
  for (size_t i = 0; i < XY_COUNT(facets); i++)
    if (json_object_get(description, facets[i].name))
      return true;
  return json_object_get(description, "pattern") || json_object_get(description, "values");
}

const xy_datatype *xy_datatype_restrict(xy_pool *pool, const xy_datatype *base,
                                        const json_t *description, xy_escapes *escapes,
                                        xy_error *error) {
  if (!has_facets(description))
    return base;
  restriction r = {pool, base, xy_datatype_copy(pool, base), escapes, .error = error};
  r.number.pool = r.normalized.pool = pool;
  r.type->is_restricted = true;
  bool ok = set_facets(&r, description);
  xy_release(r.number.at);
  xy_release(r.normalized.at);
  if (!ok)
    error->fault = XY_FAILED;
  return ok ? r.type : NULL;
}
