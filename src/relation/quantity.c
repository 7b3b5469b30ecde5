#include "relation/quantity.h"

#include <math.h>

#include "base/digits.h"
#include "datatype/calendar.h"
#include "model/values/form.h"

enum { LONGEST_VALUE = 80, MOST_DIGITS = 18, RATIO_DIGITS = 4 };

static bool read_moment(xy_text value, bool is_day_first, xy_quantity *q) {
  uint64_t moment;
  bool may_be = value.length >= 5 && xy_is_digit(value.at[0]) && xy_is_digit(value.at[1]);
  if (!may_be || !(q->layout = xy_layout_of(value, is_day_first, &moment)))
    return false;
  q->after = xy_text_after(value, strlen(q->layout));
  q->number = (xy_exact){(xy_units)moment, 0};
  q->size = (double)moment * (strchr(q->layout, 'h') ? 1 : XY_DAY_SECONDS);
  return true;
}

static xy_text last_digits(xy_text value) {
  size_t end = value.length;
  while (end > 0 && !xy_is_digit(value.at[end - 1]))
    end--;
  size_t start = end;
  while (start > 0 && xy_is_digit(value.at[start - 1]))
    start--;
  return (xy_text){value.at + start, end - start};
}

bool xy_quantity_of(xy_text value, bool is_day_first, xy_quantity *q) {
  value = xy_text_trim(value);
  *q = (xy_quantity){{value.at, 0}, .after = {value.at, 0}};
  if (value.length > LONGEST_VALUE)
    return false;
  xy_text digits = value;
  if (!xy_exact_parse(value, &q->number)) {
    if (read_moment(value, is_day_first, q))
      return true;
    digits = last_digits(value);
    if (digits.length > MOST_DIGITS || !xy_exact_parse(digits, &q->number))
      return false;
    q->before.length = (size_t)(digits.at - value.at);
    q->after = xy_text_after(value, q->before.length + digits.length);
  }
  if (digits.at[0] == '0' && q->number.scale == 0 && digits.length <= MOST_DIGITS)
    q->width = (unsigned)digits.length;
  q->size = xy_exact_real(q->number);
  return true;
}

static bool has_field(const xy_quantity *q, char field) {
  return strchr(q->layout, field) != NULL;
}

bool xy_can_compare(const xy_quantity *a, const xy_quantity *b) {
  if (a->layout || b->layout)
    return a->layout && b->layout && has_field(a, 'Y') == has_field(b, 'Y');
  return xy_text_equal(a->before, b->before) && xy_text_equal(a->after, b->after);
}

bool xy_put_step(xy_buffer *out, const xy_quantity *from, const xy_quantity *to) {
  xy_exact step;
  if (from->layout != to->layout || !xy_can_compare(from, to) ||
      !xy_exact_add(to->number, xy_exact_negate(from->number), &step))
    return false;
  xy_put_exact(out, xy_exact_round(step, to->number.scale, XY_HALF_AWAY), to->number.scale);
  return true;
}

static bool put_moment(xy_buffer *out, const xy_quantity *like, xy_exact moment) {
  xy_units days = has_field(like, 'Y') ? xy_day_number(10000, 1, 1) : 1;
  if (moment.scale > 0 || moment.units >= days * (has_field(like, 'h') ? XY_DAY_SECONDS : 1))
    return false;
  xy_stencil stencil = xy_stencil_of(like->layout);
  xy_buffer_end_at(out, xy_write_moment(xy_buffer_room(out, 0), &stencil, (uint64_t)moment.units));
  return true;
}

static bool put_like(xy_buffer *out, const xy_quantity *like, xy_exact number, int decimals) {
  number = xy_exact_round(number, decimals, XY_HALF_AWAY);
  if (number.units < 0 && (like->layout || !xy_stands_alone(like)))
    return false;
  xy_put(out, like->before);
  if (like->layout && !put_moment(out, like, number))
    return false;
  if (like->width > 1 && decimals == 0 && number.units >= 0 && number.units <= INT64_MAX)
    xy_put_number(out, (uint64_t)number.units, like->width);
  else if (!like->layout)
    xy_put_exact(out, number, decimals);
  xy_put(out, like->after);
  return true;
}

bool xy_put_stepped(xy_buffer *out, const xy_quantity *from, xy_text text, bool keeps_decimals) {
  xy_exact step, sum;
  return xy_exact_parse(text, &step) && xy_exact_add(from->number, step, &sum) &&
         put_like(out, from, sum, keeps_decimals ? from->number.scale : step.scale);
}

static bool is_plain(const xy_quantity *q) {
  return !q->layout && xy_stands_alone(q) && q->number.units != 0;
}

bool xy_put_ratio(xy_buffer *out, const xy_quantity *from, const xy_quantity *to) {
  xy_exact ratio;
  if (!is_plain(from) || !is_plain(to) || !xy_exact_divide(to->number, from->number, &ratio))
    return false;
  int decimals = RATIO_DIGITS - 1 - (int)floor(log10(fabs(to->size / from->size)));
  xy_put_exact(out, xy_exact_round(ratio, decimals, XY_HALF_AWAY), 0);
  return true;
}

bool xy_put_multiplied(xy_buffer *out, const xy_quantity *from, xy_text text, int decimals) {
  xy_exact ratio, product;
  return is_plain(from) && xy_exact_parse(text, &ratio) &&
         xy_exact_multiply(from->number, ratio, &product) && put_like(out, from, product, decimals);
}
