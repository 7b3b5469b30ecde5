#include "domain/demand.h"

#include <stdarg.h>
#include <stdio.h>

#include "datatype/role.h"
#include "domain/disputed.h"

static bool is_one_word(xy_text text) {
  xy_text rest = text, word;
  return xy_text_next_word(&rest, &word) && word.length == text.length;
}

bool xy_demand_allows(xy_demand *demand, xy_text text, xy_error *error) {
  XY_EACH (type, demand->types) {
    xy_text value = xy_datatype_normalize(*type, text, &demand->scratch);
    if (!xy_datatype_accepts(*type, value, error) || !xy_keeps_role(*type, value, error))
      return false;
    if (value.length != text.length || (value.at != text.at && !xy_text_equal(value, text)))
      return error && xy_invalid(error, "has white space that its type would drop");
    if (!xy_is_undisputed(*type, value, demand->is_wary))
      return error && xy_invalid(error, "is a URI that some validators refuse");
  }
  XY_EACH (type, demand->rivals)
    if (xy_datatype_accepts(*type, xy_datatype_normalize(*type, text, &demand->scratch), NULL))
      return false;
  return !demand->is_item || is_one_word(text);
}

/* The type of highest rank leads: numbers, dates and the like, then URIs and QNames, then names,
 * and last plain strings. */
static int rank_of(const xy_datatype *type) {
  return !xy_kind_is_literal(type->kind) ? 3 : type->kind != XY_TEXTUAL ? 2 : type->syntax != 0;
}

void xy_demand_add(xy_demand *demand, const xy_datatype *type) {
  XY_EACH (other, demand->types)
    if (*other == type || xy_datatype_is_free(type))
      return;
  if (demand->types.count == 1 && xy_datatype_is_free(xy_demand_lead(demand)))
    demand->types.count = 0;
  XY_PUSH(demand->pool, demand->types, type);
  if (rank_of(type) > rank_of(xy_demand_lead(demand))) {
    XY_LAST(demand->types) = xy_demand_lead(demand);
    demand->types.at[0] = type;
  }
}

xy_demand *xy_demand_without(const xy_demand *demand, const xy_datatype *left_out) {
  xy_demand *copy = XY_NEW(demand->pool, xy_demand, 1);
  *copy = (xy_demand){demand->pool, .is_item = demand->is_item, .is_wary = demand->is_wary,
                      .scratch = {.pool = demand->pool}};
  XY_EACH (type, demand->types)
    if (*type != left_out)
      xy_demand_add(copy, *type);
  XY_EACH (rival, demand->rivals)
    XY_PUSH(copy->pool, copy->rivals, *rival);
  return copy;
}

/* A string type that restricts only white space does not count as another kind. */
bool xy_demand_is_simple(const xy_demand *demand) {
  XY_EACH (at, demand->types) {
    const xy_datatype *type = *at;
    bool is_idle = type->kind == XY_TEXTUAL && !type->syntax && type->min_length == 0 &&
                   type->max_length == XY_INFINITE;
    if (type->patterns || (type->kind != xy_demand_lead(demand)->kind && !is_idle))
      return false;
  }
  return demand->rivals.count == 0;
}

void xy_demand_lengths(const xy_demand *demand, xy_kind kind, uint64_t *min, uint64_t *max) {
  *min = demand->is_item;
  *max = XY_INFINITE;
  XY_EACH (type, demand->types) {
    if ((*type)->kind == kind || (xy_kind_is_literal(kind) && xy_kind_is_literal((*type)->kind))) {
      *min = XY_MAX(*min, (*type)->min_length);
      *max = XY_MIN(*max, (*type)->max_length);
    }
  }
}

xy_term xy_builtin_term(xy_domain_builder *builder, const char *format, ...) {
  char pattern[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(pattern, sizeof pattern, format, arguments);
  va_end(arguments);
  return xy_regex_parse(builder->scratch, builder->terms, pattern, builder->escapes,
                        &(xy_error){0});
}
