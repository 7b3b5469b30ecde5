#include "domain/language.h"

#include "base/limits.h"
#include "datatype/role.h"
#include "domain/range.h"

#define WORD "[^ \\t\\n\\r]+"
#define NCNAME "[\\i-[:]][\\c-[:]]*"
#define UNSIGNED "([0-9]+(\\.[0-9]*)?|\\.[0-9]+)"
#define ZONE "(Z|[+\\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
#define CLOCK "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?"
#define MONTH "(0[1-9]|1[0-2])"
#define COMMON_DAY "(" MONTH "-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
#define FOURTH "(0[48]|[2468][048]|[13579][26])"
#define SCHEME "[A-Za-z][A-Za-z0-9+.\\-]*:"
#define AUTHORITY "//([A-Za-z0-9._~\\-]+@)?[A-Za-z0-9._~\\-]+(:[0-9]{1,5})?"
#define PATH_CHAR "([^%#?\\[\\]/]|%[0-9A-Fa-f]{2})"
#define SEGMENTS "(/" PATH_CHAR "*)*"
#define QUERY "([^%#\\[\\]]|%[0-9A-Fa-f]{2})*"

static xy_term collapsed(xy_domain_builder *s) {
  return xy_builtin_term(s, "(" WORD "( " WORD ")*)?");
}

static xy_term uri(xy_domain_builder *s) {
  xy_term reference =
      xy_builtin_term(s, "%s",
                      "((" SCHEME ")?((" AUTHORITY "|///|/?" PATH_CHAR "+)" SEGMENTS "|/))?"
                      "(\\?" QUERY ")?(#" QUERY ")?");
  /* A colon in the first segment ends a scheme, and something must follow it. */
  xy_term sound_start =
      xy_builtin_term(s, "[^:]*|[^:/?#]*[/?#].*|" SCHEME "([^/?#].*|/|/[^/].*|//[^?#].*)");
  xy_term sound_authority =
      xy_term_or(s->terms, xy_builtin_term(s, "(" SCHEME ")?(" AUTHORITY "([/?#].*)?|///.*)"),
                 xy_term_not(s->terms, xy_builtin_term(s, "(" SCHEME ")?//.*")));
  return xy_term_and(s->terms, reference, xy_term_and(s->terms, sound_start, sound_authority));
}

static xy_term base64(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  const char *gap = rigour == XY_LOOSELY ? " ?" : "";
  xy_term digit = xy_builtin_term(s, "[A-Za-z0-9+/]%s", gap), all = XY_NOTHING;
  xy_term tails[] = {XY_EPSILON,
                     xy_term_then(s->terms, digit, xy_builtin_term(s, "[AQgw]%s=%s=", gap, gap)),
                     xy_term_then(s->terms, xy_term_repeat(s->terms, digit, 2, 2),
                                  xy_builtin_term(s, "[AEIMQUYcgkosw048]%s=", gap))};
  for (uint64_t odd = 0; odd < 3 && odd <= type->max_length; odd++) {
    xy_term groups =
        xy_term_repeat(s->terms, xy_term_repeat(s->terms, digit, 4, 4),
                       xy_sum(type->min_length, 2 - odd) / 3, (type->max_length - odd) / 3);
    all = xy_term_or(s->terms, all, xy_term_then(s->terms, groups, tails[odd]));
  }
  return all;
}

/* Is a bound itself too large for validators to read (over 24 digits, or a billion years)? Then
 * values need not stay within what they read either. */
static bool has_vast_bound(const xy_datatype *type) {
  const xy_long billion_years = (xy_long)1000000000 * 365 * XY_DAY_SECONDS;
  for (const xy_endpoint *bound = type->bounds; bound; bound = bound->next) {
    const xy_value *v = &bound->value;
    if (type->kind == XY_DECIMAL ? v->decimal.whole.length + v->decimal.fraction.length > 24
                                 : v->instant.seconds / billion_years != 0)
      return true;
  }
  return false;
}

static xy_term decimal(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_terms *t = s->terms;
  xy_term body = xy_builtin_term(s, "%s", type->syntax ? "[0-9]+" : UNSIGNED);
  xy_term digit = xy_term_between(t, '0', '9'), zeros = xy_builtin_term(s, "0*");
  if (type->fraction_digits != XY_INFINITE) {
    xy_term places = xy_term_then(t, xy_term_repeat(t, digit, 0, type->fraction_digits), zeros);
    body = xy_term_and(t, body,
                       xy_term_or(t, xy_builtin_term(s, "[0-9]+"),
                                  xy_term_then(t, xy_builtin_term(s, "[0-9]*\\."), places)));
  }
  if (type->total_digits != XY_INFINITE) {
    xy_term few = xy_term_repeat(t, xy_builtin_term(s, "\\.?[0-9]"), 0, type->total_digits);
    xy_term significant = xy_term_and(t, few, xy_builtin_term(s, "|[1-9.].*"));
    xy_term pointed = xy_term_and(t, significant, xy_builtin_term(s, ".*\\..*"));
    xy_term core = xy_term_or(t, xy_term_then(t, significant, xy_builtin_term(s, "(\\.0*)?")),
                              xy_term_then(t, pointed, zeros));
    body = xy_term_and(t, body, xy_term_then(t, zeros, core));
  }
  /* xmllint reads 24 digits at most, and no sign on an unsigned type. */
  if (rigour == XY_STRICTLY && !has_vast_bound(type))
    body = xy_term_and(t, body, xy_builtin_term(s, "0*([1-9.][0-9.]{0,23})?"));
  bool is_bare = rigour == XY_STRICTLY && xy_starts_with(type->name, "unsigned");
  body = is_bare ? body : xy_term_then(t, xy_builtin_term(s, "[+\\-]?"), body);
  return xy_term_and(t, body, xy_range_of_decimals(s, type));
}

/* With XY_STRICTLY, exponents stay well clear of overflow, on which validators differ. */
static xy_term real(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_term mantissa = xy_builtin_term(s, "[+\\-]?" UNSIGNED);
  if (rigour == XY_STRICTLY && type->bounds)
    return xy_range_of_reals(s, type, mantissa);
  const char *exponent = rigour == XY_LOOSELY     ? "[0-9]+"
                         : type->kind == XY_FLOAT ? "0*[12]?[0-9]"
                                                  : "0*[12]?[0-9]?[0-9]";
  return xy_term_or(
      s->terms, xy_builtin_term(s, "-?INF|NaN"),
      xy_term_then(s->terms, mantissa, xy_builtin_term(s, "([Ee][+\\-]?%s)?", exponent)));
}

/* Xerces keeps each field in an int. */
static xy_term duration(xy_domain_builder *s, xy_rigour rigour) {
  const char *n = rigour == XY_LOOSELY ? "[0-9]+" : "0*[0-9]{1,8}";
  return xy_term_and(s->terms, xy_builtin_term(s, ".*[YMDHS]"),
                     xy_builtin_term(s, "-?P(%sY)?(%sM)?(%sD)?(T(%sH)?(%sM)?(%s(\\.[0-9]+)?S)?)?",
                                     n, n, n, n, n, n));
}

static xy_term date(xy_domain_builder *s, xy_term year) {
  xy_terms *t = s->terms;
  xy_term leap = xy_term_and(t, year, xy_builtin_term(s, "-?[0-9]*(" FOURTH "|(00|" FOURTH ")00)"));
  return xy_term_or(t, xy_term_then(t, year, xy_builtin_term(s, "-" COMMON_DAY)),
                    xy_term_then(t, leap, xy_builtin_term(s, "-02-29")));
}

static xy_term without_zone(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_terms *t = s->terms;
  xy_term year =
      xy_builtin_term(s, "-?([1-9][0-9]{3,%d}|0(00[1-9]|0[1-9][0-9]|[1-9][0-9]{2}))",
                      rigour == XY_LOOSELY || has_vast_bound(type) ? XY_MAX_TIME_DIGITS - 1 : 8);
  xy_term clock = xy_builtin_term(s, CLOCK "%s", rigour == XY_LOOSELY ? "|24:00:00(\\.0+)?" : "");
  switch (type->kind) {
  case XY_DATE_TIME:
    return xy_term_then(t, date(s, year), xy_term_then(t, xy_builtin_term(s, "T"), clock));
  case XY_TIME:
    return clock;
  case XY_DATE:
    return date(s, year);
  case XY_YEAR_MONTH:
    return xy_term_then(t, year, xy_builtin_term(s, "-" MONTH));
  case XY_YEAR:
    return year;
  case XY_MONTH_DAY:
    return xy_builtin_term(s, "--(" COMMON_DAY "|02-29)");
  case XY_DAY:
    return xy_builtin_term(s, "---(0[1-9]|[12][0-9]|3[01])");
  default:
    return xy_builtin_term(s, "--" MONTH);
  }
}

static xy_term instant(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_term local = without_zone(s, type, rigour);
  if (rigour == XY_LOOSELY || !type->bounds)
    return xy_term_then(s->terms, local, xy_builtin_term(s, ZONE));
  /* Leaves out ---01, --01 and --01-01 in a zone ahead of UTC: Xerces wraps them round to the last
   * day or month. */
  return xy_term_and(s->terms, xy_range_of_instants(s, type, local),
                     xy_term_not(s->terms, xy_builtin_term(s, "--(-01|01|01-01)\\+.*")));
}

static xy_term text(xy_domain_builder *s, const xy_datatype *type) {
  static const char *const by_syntax[] = {[XY_TOKEN_SYNTAX] = "\\c+",
                                          [XY_NAME_SYNTAX] = "\\i\\c*",
                                          [XY_NCNAME_SYNTAX] = NCNAME,
                                          [XY_LANGUAGE_SYNTAX] =
                                              "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*"};
  if (type->syntax)
    return xy_builtin_term(s, "%s", by_syntax[type->syntax]);
  return type->white_space == XY_COLLAPSE  ? collapsed(s)
         : type->white_space == XY_REPLACE ? xy_builtin_term(s, "[^\\t\\n\\r]*")
                                           : XY_ANYTHING;
}

static xy_term qualified_name(xy_domain_builder *s, const xy_datatype *type) {
  xy_terms *t = s->terms;
  if (type->values || !type->prefix)
    return xy_builtin_term(s, NCNAME "%s", type->values ? "(:" NCNAME ")?" : "");
  xy_term prefix = *type->prefix ? xy_term_text(t, xy_text_of(type->prefix))
                                 : xy_term_and(t, xy_builtin_term(s, NCNAME),
                                               xy_term_not(t, xy_builtin_term(s, "xml.*")));
  return xy_term_then(t, prefix, xy_builtin_term(s, ":" NCNAME));
}

static xy_term language(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour);

xy_term xy_language_list(xy_domain_builder *s, xy_term item, uint64_t min, uint64_t max) {
  xy_terms *t = s->terms;
  if (max == 0)
    return min == 0 ? XY_EPSILON : XY_NOTHING;
  item = xy_term_and(t, item, xy_builtin_term(s, WORD));
  xy_term more = xy_term_then(t, xy_builtin_term(s, " "), item);
  xy_term some = xy_term_then(t, item, xy_term_repeat(t, more, min - (min > 0), max - 1));
  return min == 0 ? xy_term_or(t, XY_EPSILON, some) : some;
}

/* The first member that accepts a text gets it. So XY_STRICTLY leaves out the texts to which an
 * earlier member might give another role, and those whose white space it might collapse. */
static xy_term any_member(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_terms *t = s->terms;
  xy_term all = XY_NOTHING, left = XY_ANYTHING;
  XY_EACH (member, type->members) {
    if (rigour == XY_LOOSELY || xy_role_written(*member) == xy_role_written(type))
      all = xy_term_or(t, all, xy_term_and(t, language(s, *member, rigour), left));
    if (rigour == XY_STRICTLY && xy_may_usurp(type, *member))
      left = xy_term_and(t, left, xy_term_not(t, language(s, *member, XY_LOOSELY)));
  }
  return rigour == XY_STRICTLY ? xy_term_and(t, all, collapsed(s)) : all;
}

static xy_term any_value(xy_domain_builder *s, const xy_datatype *type) {
  xy_indices values = {0};
  for (uint32_t i = 0; i < xy_table_count(&type->values->spellings); i++)
    XY_PUSH(s->scratch, values, xy_term_text(s->terms, xy_table_key(&type->values->spellings, i)));
  return xy_term_any_of(s->terms, &values);
}

static xy_term of_kind(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  switch (type->kind) {
  case XY_TEXTUAL:
    return text(s, type);
  case XY_URI:
    return xy_term_and(s->terms, collapsed(s), rigour == XY_STRICTLY ? uri(s) : XY_ANYTHING);
  case XY_QNAME:
  case XY_NOTATION:
    return qualified_name(s, type);
  case XY_HEX:
    return xy_term_repeat(s->terms, xy_builtin_term(s, "[0-9A-Fa-f]{2}"), type->min_length,
                          type->max_length);
  case XY_BASE64:
    return base64(s, type, rigour);
  case XY_BOOLEAN:
    return xy_builtin_term(s, "true|false|1|0");
  case XY_DECIMAL:
    return decimal(s, type, rigour);
  case XY_FLOAT:
  case XY_DOUBLE:
    return real(s, type, rigour);
  case XY_DURATION:
    return xy_term_and(s->terms, duration(s, rigour),
                       rigour == XY_STRICTLY ? xy_range_of_durations(s, type) : XY_ANYTHING);
  case XY_LIST_OF:
    return xy_language_list(s, language(s, type->members.at[0], rigour), type->min_length,
                            type->max_length);
  case XY_UNION_OF:
    return any_member(s, type, rigour);
  default:
    return instant(s, type, rigour);
  }
}

static xy_term of_any_length(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_term all = of_kind(s, type, rigour);
  for (const xy_patterns *step = type->patterns; step; step = step->next) {
    xy_term term = (rigour == XY_STRICTLY ? xy_regex_parse_undisputed : xy_regex_parse)(
        s->scratch, s->terms, step->source, s->escapes, &(xy_error){0});
    all = xy_term_and(s->terms, term, all);
    s->pattern = step->source;
  }
  if (type->values && (rigour == XY_STRICTLY || xy_kind_is_literal(type->kind)))
    all = xy_term_and(s->terms, any_value(s, type), all);
  return all;
}

static xy_term language(xy_domain_builder *s, const xy_datatype *type, xy_rigour rigour) {
  xy_term all = of_any_length(s, type, rigour), any = xy_term_between(s->terms, 0, XY_LAST_CHAR);
  if (!xy_kind_is_literal(type->kind))
    return all;
  return xy_term_and(s->terms, all,
                     xy_term_repeat(s->terms, any, type->min_length, type->max_length));
}

xy_term xy_language_of(xy_domain_builder *s, const xy_demand *demand, xy_rigour rigour) {
  xy_term all = demand->is_item ? xy_builtin_term(s, WORD) : XY_ANYTHING;
  XY_EACH (type, demand->types)
    all = xy_term_and(s->terms, of_any_length(s, *type, rigour), all);
  XY_EACH (rival, demand->rivals)
    if (rigour == XY_STRICTLY)
      all = xy_term_and(s->terms, all, xy_term_not(s->terms, language(s, *rival, XY_LOOSELY)));
  return all;
}

bool xy_language_is_unsound(const xy_datatype *type) {
  XY_EACH (member, type->members)
    if (xy_language_is_unsound(*member))
      return true;
  return type->kind == XY_DURATION && type->bounds;
}
