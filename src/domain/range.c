#include "domain/range.h"

#include <float.h>
#include <math.h>

enum { MOST_SUFFIXES = 12, LARGEST_EXPONENT = 9999 };

/* The strings that are `text` followed by `rest`, or that have a greater digit where they first
 * differ from `text`. */
static xy_term from(xy_domain_builder *s, xy_text text, xy_term rest) {
  xy_terms *t = s->terms;
  for (size_t i = text.length; i-- > 0;) {
    uint32_t c = (unsigned char)text.at[i];
    xy_term greater = xy_is_digit(text.at[i]) ? xy_term_between(t, c + 1, '9') : XY_NOTHING;
    rest = xy_term_or(t, xy_term_then(t, greater, XY_ANYTHING),
                      xy_term_then(t, xy_term_between(t, c, c), rest));
  }
  return rest;
}

static xy_term fraction_above(xy_domain_builder *s, xy_text fraction, bool is_inclusive) {
  if (is_inclusive && fraction.length == 0)
    return XY_ANYTHING;
  xy_term more = xy_term_then(s->terms, xy_builtin_term(s, "0*[1-9]"), XY_ANYTHING);
  return from(s, XY_TEXT("."), from(s, fraction, is_inclusive ? XY_ANYTHING : more));
}

static xy_term magnitude_above(xy_domain_builder *s, const xy_decimal *bound, bool is_inclusive) {
  xy_terms *t = s->terms;
  size_t width = bound->whole.length;
  xy_term longer = xy_term_then(t, xy_builtin_term(s, "[1-9][0-9]{%zu}", width), XY_ANYTHING);
  xy_term same =
      xy_term_and(t, xy_builtin_term(s, "[0-9]{%zu}(\\.[0-9]*)?", width),
                  from(s, bound->whole, fraction_above(s, bound->fraction, is_inclusive)));
  return xy_term_then(t, xy_builtin_term(s, "0*"), xy_term_or(t, longer, same));
}

static xy_term decimal_above(xy_domain_builder *s, const xy_decimal *bound, bool is_inclusive) {
  xy_terms *t = s->terms;
  xy_term plus = xy_builtin_term(s, "\\+?"), minus = xy_builtin_term(s, "-");
  bool is_zero = bound->whole.length + bound->fraction.length == 0;
  if (!bound->is_negative && !(is_zero && is_inclusive))
    return xy_term_then(t, plus, magnitude_above(s, bound, is_inclusive));
  return xy_term_not(t, xy_term_then(t, minus, magnitude_above(s, bound, !is_inclusive)));
}

/* The decimals on the allowed side of a bound. An upper bound is the complement of a lower one. */
static xy_term decimal_beside(xy_domain_builder *s, const xy_decimal *bound, int side,
                              bool is_inclusive) {
  return side > 0 ? decimal_above(s, bound, is_inclusive)
                  : xy_term_not(s->terms, decimal_above(s, bound, !is_inclusive));
}

xy_term xy_range_of_decimals(xy_domain_builder *s, const xy_datatype *type) {
  xy_term all = XY_ANYTHING;
  for (const xy_endpoint *b = type->bounds; b; b = b->next) {
    bool is_tightest = true;
    for (const xy_endpoint *other = type->bounds; other; other = other->next)
      is_tightest &= other->side != b->side ||
                     xy_decimal_compare(&other->value.decimal, &b->value.decimal) != b->side;
    if (is_tightest)
      all = xy_term_and(s->terms, all,
                        decimal_beside(s, &b->value.decimal, b->side, b->is_inclusive));
  }
  return all;
}

xy_text xy_suffix_of(xy_kind kind, xy_text spelling) {
  size_t length = 0;
  xy_value value;
  if (!xy_kind_is_ordered(kind) || !xy_value_parse(kind, spelling, &value))
    return XY_TEXT("");
  const char *end = spelling.at + spelling.length;
  if (xy_kind_layout(kind) && value.instant.has_zone)
    length = end[-1] == 'Z' ? 1 : strlen("+00:00");
  for (size_t i = 0; xy_kind_is_real(kind) && i < spelling.length; i++)
    if ((spelling.at[i] | 0x20) == 'e')
      length = spelling.length - i;
  return (xy_text){end - length, length};
}

int xy_suffix_exponent(xy_text suffix) {
  int exponent = 0;
  for (size_t i = 0; i < suffix.length; i++)
    if (xy_is_digit(suffix.at[i]))
      exponent = XY_MIN(10 * exponent + suffix.at[i] - '0', LARGEST_EXPONENT);
  return suffix.length > 1 && suffix.at[1] == '-' ? -exponent : exponent;
}

static xy_table suffixes_for(xy_domain_builder *s, const xy_datatype *type) {
  xy_table suffixes = xy_table_in(s->scratch);
  xy_table_add(&suffixes, XY_TEXT(""), NULL);
  if (xy_kind_layout(type->kind))
    xy_table_add(&suffixes, XY_TEXT("Z"), NULL);
  for (const xy_endpoint *b = type->bounds; b; b = b->next)
    xy_table_add(&suffixes, xy_suffix_of(type->kind, xy_text_of(b->text)), NULL);
  for (uint32_t i = 0; i < xy_table_count(&s->exemplars); i++)
    if (xy_table_count(&suffixes) < MOST_SUFFIXES)
      xy_table_add(&suffixes, xy_suffix_of(type->kind, xy_table_key(&s->exemplars, i)), NULL);
  return suffixes;
}

bool xy_range_narrow(const xy_datatype *type, double *low, double *high) {
  for (const xy_endpoint *b = type->bounds; b; b = b->next) {
    double end = b->value.real, inward = b->side > 0 ? INFINITY : -INFINITY;
    if (isnan(end) || (end == inward && !b->is_inclusive))
      return false;
    if (!b->is_inclusive)
      end = type->kind == XY_FLOAT ? nextafterf((float)end, (float)inward) : nextafter(end, inward);
    *low = b->side > 0 ? fmax(*low, end) : *low;
    *high = b->side < 0 ? fmin(*high, end) : *high;
  }
  return *low <= *high;
}

/* Rounding preserves order, so a decimal between two floats rounds to a float between them. */
xy_term xy_range_of_reals(xy_domain_builder *s, const xy_datatype *type, xy_term mantissas) {
  bool is_single = type->kind == XY_FLOAT;
  double most = is_single ? FLT_MAX : DBL_MAX, ends[] = {-most, most};
  if (!xy_range_narrow(type, &ends[0], &ends[1]))
    return XY_NOTHING;
  xy_table suffixes = suffixes_for(s, type);
  xy_buffer scaled = {.pool = s->scratch};
  xy_term all = XY_NOTHING;
  for (uint32_t i = 0; i < xy_table_count(&suffixes); i++) {
    xy_text suffix = xy_table_key(&suffixes, i);
    xy_term within = mantissas;
    for (int end = 0; end < 2; end++, scaled.length = 0) {
      xy_decimal bound;
      xy_put_real_shifted(&scaled, ends[end], is_single, -xy_suffix_exponent(suffix));
      xy_decimal_parse(xy_buffer_text(&scaled), &bound);
      within = xy_term_and(s->terms, within, decimal_beside(s, &bound, end ? -1 : 1, true));
    }
    all = xy_term_or(s->terms, all, xy_term_then(s->terms, within, xy_term_text(s->terms, suffix)));
  }
  return all;
}

static xy_term year_above(xy_domain_builder *s, xy_text fields, xy_term rest) {
  xy_terms *t = s->terms;
  xy_text after = fields;
  xy_take(&after, '-');
  xy_take_digits(&after);
  xy_text digits = {fields.at, fields.length - after.length};
  xy_decimal year;
  xy_decimal_parse(digits, &year);
  xy_term later = xy_term_and(t, xy_builtin_term(s, "-?[0-9]+"), decimal_above(s, &year, false));
  xy_term same = xy_term_and(t, from(s, after, rest), xy_builtin_term(s, "(-.*)?"));
  return xy_term_or(t, xy_term_then(t, later, xy_builtin_term(s, "(-.*)?")),
                    xy_term_then(t, xy_term_text(t, digits), same));
}

/* The spellings without a zone that are later than a time. A date, month or year compares as its
 * first moment. */
static xy_term local_above(xy_domain_builder *s, const char *layout, xy_long seconds,
                           xy_text fraction, bool is_inclusive) {
  xy_buffer fields = {.pool = s->scratch}, before = {.pool = s->scratch};
  int side = xy_put_fields(&fields, layout, seconds);
  if (side != 0)
    return side < 0 ? XY_ANYTHING : XY_NOTHING;
  xy_put_fields(&before, layout, seconds - 1);
  is_inclusive &= !xy_text_equal(xy_buffer_text(&fields), xy_buffer_text(&before));
  xy_term rest = fraction_above(s, fraction, is_inclusive);
  return (layout[0] == 'Y' ? year_above : from)(s, xy_buffer_text(&fields), rest);
}

static xy_term instant_beside(xy_domain_builder *s, xy_kind kind, const xy_endpoint *b,
                              const xy_instant *zoned) {
  const xy_instant *bound = &b->value.instant;
  int margin = bound->has_zone != zoned->has_zone ? XY_WIDEST_ZONE : 0;
  /* xmllint ignores the zone of a day, month or year, so a value in another zone than the bound's
   * stays 28 hours clear of it. */
  if (kind != XY_DATE_TIME && kind != XY_TIME && (margin || bound->zone != zoned->zone))
    margin = 2 * XY_WIDEST_ZONE;
  bool is_inclusive = b->is_inclusive && margin == 0;
  xy_long seconds = bound->seconds + zoned->zone + (xy_long)b->side * margin;
  xy_term above =
      local_above(s, xy_kind_layout(kind), seconds, bound->fraction, is_inclusive == (b->side > 0));
  return b->side > 0 ? above : xy_term_not(s->terms, above);
}

xy_term xy_range_of_instants(xy_domain_builder *s, const xy_datatype *type, xy_term locals) {
  xy_table suffixes = suffixes_for(s, type);
  xy_term all = XY_NOTHING;
  for (uint32_t i = 0; i < xy_table_count(&suffixes); i++) {
    xy_text suffix = xy_table_key(&suffixes, i);
    xy_instant zoned;
    xy_instant_parse("", suffix, &zoned);
    xy_term within = locals;
    for (const xy_endpoint *b = type->bounds; b; b = b->next)
      within = xy_term_and(s->terms, within, instant_beside(s, type->kind, b, &zoned));
    all = xy_term_or(s->terms, all, xy_term_then(s->terms, within, xy_term_text(s->terms, suffix)));
  }
  return all;
}

/* The ends of durations that are greater, field by field, than `fields`, the end of a canonical
 * duration. `letters` is what is left of "YMDTHMS". A field that is left out is zero. */
static xy_term fields_above(xy_domain_builder *s, const char *letters, xy_text fields,
                            bool is_inclusive) {
  xy_terms *t = s->terms;
  if (!*letters)
    return is_inclusive ? XY_EPSILON : XY_NOTHING;
  xy_term letter = xy_term_text(t, (xy_text){letters, 1});
  xy_text after = fields;
  xy_take_digits(&after);
  xy_take_fraction(&after, &(xy_text){0});
  xy_text digits = {fields.at, fields.length - after.length};
  bool is_there = xy_take(&after, *letters);
  xy_term rest = fields_above(s, letters + 1, is_there ? after : fields, is_inclusive);
  if (*letters == 'T')
    return xy_term_or(t, xy_term_then(t, letter, rest), xy_term_and(t, XY_EPSILON, rest));
  xy_decimal field;
  xy_decimal_parse(is_there ? digits : XY_TEXT("0"), &field);
  xy_term number = xy_builtin_term(s, "[0-9.]+");
  xy_term more = xy_term_then(t, xy_term_and(t, number, magnitude_above(s, &field, false)), letter);
  xy_term enough =
      xy_term_then(t, xy_term_and(t, number, magnitude_above(s, &field, true)), letter);
  return xy_term_or(t, xy_term_then(t, more, XY_ANYTHING),
                    xy_term_then(t, xy_term_repeat(t, enough, is_there, 1), rest));
}

xy_term xy_range_of_durations(xy_domain_builder *s, const xy_datatype *type) {
  xy_term all = XY_ANYTHING;
  for (const xy_endpoint *b = type->bounds; b; b = b->next) {
    xy_buffer canonical = {.pool = s->scratch};
    xy_put_duration(&canonical, &b->value.duration);
    xy_text fields = xy_buffer_text(&canonical);
    bool is_negative = xy_take(&fields, '-'), is_inner = (b->side > 0) != is_negative;
    xy_take(&fields, 'P');
    xy_term outside = xy_term_then(s->terms, xy_builtin_term(s, "%s", is_negative ? "-P" : "P"),
                                   fields_above(s, "YMDTHMS", fields, is_inner == b->is_inclusive));
    all = xy_term_and(s->terms, all, is_inner ? outside : xy_term_not(s->terms, outside));
  }
  return all;
}
