#include "domain/disputed.h"

#include "datatype/lexical.h"

/* xmllint drops the months that both have, and reckons the rest in whole days, with a leap year in
 * every four. So this leaves a margin. */
bool xy_surely_admits(xy_endpoint bound, xy_duration duration) {
  xy_duration *end = &bound.value.duration;
  xy_long shared = XY_MIN(end->months, duration.months);
  end->months -= shared;
  duration.months -= shared;
  xy_long apart = end->months + duration.months;
  if (apart > 0 && end->is_negative == duration.is_negative)
    duration.seconds -=
        (xy_long)bound.side * (end->is_negative ? -1 : 1) * (2 + apart / 1200) * XY_DAY_SECONDS;
  return xy_endpoint_admits(&bound, XY_DURATION, &(xy_value){.duration = duration});
}

/* Xerces keeps each field in an int. */
static bool has_vast_field(xy_text text) {
  enum { WIDEST = 9 };
  while (text.length > 0) {
    if (xy_take_digits(&text).length > WIDEST)
      return true;
    xy_take_fraction(&text, &(xy_text){0});
    if (text.length > 0)
      xy_text_next_char(&text);
  }
  return false;
}

static bool has_year(xy_kind kind) {
  return kind == XY_DATE_TIME || kind == XY_DATE || kind == XY_YEAR_MONTH || kind == XY_YEAR;
}

/* Below zero, Xerces-C orders fractions of one second backwards. */
static bool agree_on_duration(const xy_endpoint *bound, const xy_duration *duration) {
  const xy_duration *end = &bound->value.duration;
  return xy_surely_admits(*bound, *duration) &&
         !(end->is_negative && end->seconds == duration->seconds &&
           !xy_text_equal(end->fraction, duration->fraction));
}

/* xmllint puts a time in UTC on another day than one that it has to convert. */
static bool agree_on_time(const xy_endpoint *bound, const xy_instant *time) {
  return (bound->value.instant.zone == 0) == (time->zone == 0);
}

/* Xerces-C reads a float as a double. */
static bool agree_on_float(xy_endpoint bound, xy_value value, xy_text text) {
  if (value.real != bound.value.real)
    return true;
  return xy_value_parse(XY_DOUBLE, xy_text_of(bound.text), &bound.value) &&
         xy_value_parse(XY_DOUBLE, text, &value) && xy_endpoint_admits(&bound, XY_DOUBLE, &value);
}

static bool is_undisputed_atom(const xy_datatype *type, xy_text text) {
  if (type->kind == XY_URI)
    return xy_is_undisputed_uri(text);
  if (has_year(type->kind))
    return !has_vast_field(text);
  xy_value value;
  xy_value_parse(type->kind, text, &value);
  for (const xy_endpoint *bound = type->bounds; bound; bound = bound->next)
    if (!(type->kind == XY_TIME    ? agree_on_time(bound, &value.instant)
          : type->kind == XY_FLOAT ? agree_on_float(*bound, value, text)
                                   : agree_on_duration(bound, &value.duration)))
      return false;
  return type->kind != XY_DURATION || !has_vast_field(text);
}

static bool may_be_disputed(const xy_datatype *type, bool is_wary) {
  XY_EACH (member, type->members)
    if (may_be_disputed(*member, is_wary))
      return true;
  bool is_bounded = type->bounds && (type->kind == XY_TIME || type->kind == XY_FLOAT);
  bool may_be_vast = type->kind == XY_DURATION || (type->patterns && has_year(type->kind));
  return type->kind == XY_URI || (is_wary && (is_bounded || may_be_vast));
}

bool xy_is_undisputed(const xy_datatype *type, xy_text value, bool is_wary) {
  if (type->values || !may_be_disputed(type, is_wary))
    return true;
  if (type->members.count == 0)
    return is_undisputed_atom(type, value);
  if (!type->is_list) {
    XY_EACH (member, type->members)
      if (xy_datatype_accepts(*member, value, NULL) && xy_is_undisputed(*member, value, is_wary))
        return true;
    return false;
  }
  for (xy_text item; xy_text_next_word(&value, &item);)
    if (!xy_is_undisputed(type->members.at[0], item, is_wary))
      return false;
  return true;
}
