#include "domain/canonical.h"

#include <float.h>
#include <stdlib.h>

#include "domain/language.h"
#include "domain/range.h"

#define COUNT "[1-9][0-9]*"
#define TRIMMED "(\\.[0-9]*[1-9])?"
#define SIXTY "([1-9]|[1-5][0-9])"
#define ZONE "(Z|[+\\-]..:..)?"

/* The mantissas that a float or double keeps apart: no more significant digits than its precision,
 * and with the exponent `suffix` far from overflow and underflow. */
static xy_term precise(xy_domain_builder *s, xy_kind kind, xy_text suffix) {
  bool is_single = kind == XY_FLOAT;
  if (abs(xy_suffix_exponent(suffix)) > (is_single ? 17 : 280))
    return XY_NOTHING;
  return xy_term_and(s->terms, xy_builtin_term(s, "[+\\-]?[0-9]{0,15}(\\.[0-9]{0,20})?"),
                     xy_builtin_term(s, "[+\\-]?[0.]*([1-9](\\.?[0-9]){0,%d}[0.]*)?",
                                     (is_single ? FLT_DIG : DBL_DIG) - 1));
}

static xy_term number(xy_domain_builder *s, xy_kind kind, bool has_plus, xy_term whole,
                      xy_term fraction, xy_text suffix) {
  xy_terms *t = s->terms;
  xy_term magnitude = xy_term_then(t, whole, fraction);
  xy_term nonzero = xy_term_and(t, magnitude, xy_builtin_term(s, "[0.]*[1-9][0-9.]*"));
  xy_term all =
      xy_term_or(t, xy_term_then(t, xy_builtin_term(s, "%s", has_plus ? "\\+" : ""), magnitude),
                 xy_term_then(t, xy_builtin_term(s, "-"), nonzero));
  if (xy_kind_is_real(kind))
    all = xy_term_and(t, all, precise(s, kind, suffix));
  return xy_term_then(t, all, xy_term_text(t, suffix));
}

static xy_term instant(xy_domain_builder *s, xy_term fraction, xy_text zone) {
  xy_term fields = xy_builtin_term(s, "[0-9\\-]+|([0-9\\-]+T)?[0-9]{2}:[0-9]{2}:[0-9]{2}");
  return xy_term_then(s->terms, fields,
                      xy_term_then(s->terms, fraction, xy_term_text(s->terms, zone)));
}

/* The time zone of the first bound that has one. A validator compares a value in that zone without
 * converting it. */
static xy_text zone_of(const xy_datatype *type) {
  xy_text zone = XY_TEXT("");
  for (const xy_endpoint *b = type->bounds; b && zone.length == 0; b = b->next)
    zone = xy_suffix_of(type->kind, xy_text_of(b->text));
  return zone;
}

xy_term xy_canonical_form(xy_domain_builder *s, const xy_datatype *type) {
  switch (type->kind) {
  case XY_HEX:
    return xy_builtin_term(s, "[0-9A-F]*");
  case XY_BOOLEAN:
    return xy_builtin_term(s, "true|false");
  case XY_DECIMAL:
  case XY_FLOAT:
  case XY_DOUBLE:
    return number(s, type->kind, false, xy_builtin_term(s, "0|" COUNT), xy_builtin_term(s, TRIMMED),
                  XY_TEXT(""));
  case XY_DURATION:
    return xy_builtin_term(s, "-?P(" COUNT "Y)?(([1-9]|1[01])M)?(" COUNT
                              "D)?(T(([1-9]|1[0-9]|2[0-3])H)?"
                              "(" SIXTY "M)?((" SIXTY TRIMMED "|0\\.[0-9]*[1-9])S)?)?");
  case XY_LIST_OF:
    return xy_language_list(s, xy_canonical_form(s, type->members.at[0]), 0, XY_INFINITE);
  case XY_UNION_OF:
    return XY_NOTHING;
  default:
    return xy_kind_layout(type->kind) ? instant(s, xy_builtin_term(s, TRIMMED), zone_of(type))
                                      : XY_ANYTHING;
  }
}

/* The term for a fraction with as many decimal places as the spelling has. */
static xy_term fraction_like(xy_domain_builder *s, xy_text spelling) {
  while (spelling.length > 0 && spelling.at[0] != '.')
    xy_text_next_char(&spelling);
  return xy_take(&spelling, '.')
             ? xy_builtin_term(s, "\\.[0-9]{%zu}", xy_take_digits(&spelling).length)
             : XY_EPSILON;
}

static void add(xy_domain_builder *s, xy_indices *forms, xy_term form) {
  if (!xy_indices_contain(forms, form))
    XY_PUSH(s->scratch, *forms, form);
}

static void add_numbers(xy_domain_builder *s, xy_kind kind, xy_text spelling, xy_term fraction,
                        xy_indices *forms) {
  xy_text suffix = xy_suffix_of(kind, spelling);
  bool has_plus = xy_take(&spelling, '+');
  xy_take(&spelling, '-');
  xy_term padded = xy_builtin_term(s, "[0-9]{%zu}", xy_take_digits(&spelling).length);
  add(s, forms, number(s, kind, has_plus, xy_builtin_term(s, "0|" COUNT), fraction, suffix));
  add(s, forms, number(s, kind, has_plus, padded, fraction, suffix));
}

void xy_forms_like(xy_domain_builder *s, const xy_datatype *type, xy_text spelling,
                   xy_indices *forms) {
  xy_term fractions[] = {xy_builtin_term(s, TRIMMED), fraction_like(s, spelling)};
  for (size_t i = 0; i < XY_COUNT(fractions); i++) {
    if (type->kind == XY_DECIMAL || xy_kind_is_real(type->kind))
      add_numbers(s, type->kind, spelling, fractions[i], forms);
    else if (xy_kind_layout(type->kind))
      add(s, forms, instant(s, fractions[i], xy_suffix_of(type->kind, spelling)));
  }
  if (type->kind == XY_HEX)
    add(s, forms, xy_builtin_term(s, "[0-9a-f]*"));
}

const char *const *xy_patterns_to_draw(xy_kind kind) {

  static const char *const numbers[] = {"[+\\-]?[0-9]{0,4}(\\.[0-9]{0,2})?",
                                        "[+\\-]?[0-9]{0,17}(\\.[0-9]{0,2})?", "[+\\-]?[0-9.]{1,18}",
                                        NULL};
  static const char *const dates[] = {"202[0-5]([^0-9][^.]*)?", "(19|20)[0-9]{2}([^0-9][^.]*)?",
                                      "[0-9]{4}([^0-9][^.]*)?", "-?[0-9]{4,6}([^0-9].*)?", NULL};
  static const char *const times[] = {"[^.]*", "[^.]*\\.[0-9]{1,3}" ZONE, NULL};
  static const char *const durations[] = {"P([0-9]{0,2}[A-Z])*", "P([0-9]{0,4}[A-Z.])*", NULL};
  static const char *const none[] = {NULL};
  if (kind == XY_DECIMAL || xy_kind_is_real(kind))
    return numbers;
  if (xy_kind_layout(kind) && xy_kind_layout(kind)[0] == 'Y')
    return dates;
  return kind == XY_TIME ? times : kind == XY_DURATION ? durations : none;
}

const char *xy_pattern_to_number_first(xy_kind kind) {
  if (kind == XY_DECIMAL || xy_kind_is_real(kind))
    return "[0-9]*";
  if (xy_kind_is_literal(kind))
    return "[A-Za-z0-9]+";
  return xy_kind_layout(kind) && xy_kind_layout(kind)[0] == 'Y' ? "[2-9][0-9]{3}([^0-9].*)?" : NULL;
}
