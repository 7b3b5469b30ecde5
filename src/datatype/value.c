#include "datatype/value.h"

#include <math.h>

#include "base/digits.h"
#include "base/random.h"
#include "datatype/lexical.h"

const char *xy_kind_layout(xy_kind kind) {
  static const char *const layouts[XY_UNION_OF + 1] = {[XY_DATE_TIME] = "YYYY-MM-DDThh:mm:ss",
                                                       [XY_TIME] = "hh:mm:ss",
                                                       [XY_DATE] = "YYYY-MM-DD",
                                                       [XY_YEAR_MONTH] = "YYYY-MM",
                                                       [XY_YEAR] = "YYYY",
                                                       [XY_MONTH_DAY] = "--MM-DD",
                                                       [XY_DAY] = "---DD",
                                                       [XY_MONTH] = "--MM"};
  return layouts[kind];
}

bool xy_value_parse(xy_kind kind, xy_text text, xy_value *value) {
  value->text = text;
  switch (kind) {
  case XY_TEXTUAL:
    return true;
  case XY_URI:
    return xy_is_uri(text);
  case XY_QNAME:
  case XY_NOTATION:
    return xy_is_qname(text);
  case XY_HEX:
    return xy_is_hex(text);
  case XY_BASE64:
    return xy_is_base64(text);
  case XY_BOOLEAN:
    value->truth = xy_is_true(text);
    return value->truth || xy_text_equal(text, XY_TEXT("false")) ||
           xy_text_equal(text, XY_TEXT("0"));
  case XY_DECIMAL:
    return xy_decimal_parse(text, &value->decimal);
  case XY_FLOAT:
  case XY_DOUBLE:
    return xy_real_parse(text, kind == XY_FLOAT, &value->real);
  case XY_DURATION:
    return xy_duration_parse(text, &value->duration);
  default:
    return xy_instant_parse(xy_kind_layout(kind), text, &value->instant);
  }
}

int xy_value_compare(xy_kind kind, const xy_value *a, const xy_value *b) {
  switch (kind) {
  case XY_DECIMAL:
    return xy_decimal_compare(&a->decimal, &b->decimal);
  case XY_FLOAT:
  case XY_DOUBLE:
    return !isnan(a->real) != !isnan(b->real) ? XY_UNORDERED
                                              : (a->real > b->real) - (a->real < b->real);
  case XY_DURATION:
    return xy_duration_compare(&a->duration, &b->duration);
  default:
    return xy_instant_compare(&a->instant, &b->instant);
  }
}

uint64_t xy_value_length(xy_kind kind, const xy_value *value) {
  xy_text text = value->text;
  if (kind == XY_HEX)
    return text.length / 2;
  uint64_t count = 0;
  for (size_t i = 0; i < text.length; i++)
    count +=
        kind == XY_BASE64 ? text.at[i] != ' ' && text.at[i] != '=' : (text.at[i] & 0xC0) != 0x80;
  return kind == XY_BASE64 ? count * 3 / 4 : count;
}

/* Writes six bits to a byte, avoiding NUL, and ends with a '.'. */
static void put_bits(xy_buffer *out, xy_wide bits) {
  for (; bits; bits >>= 6)
    xy_put_byte(out, (char)('0' + (bits & 63)));
  xy_put_byte(out, '.');
}

static void put_real_key(xy_buffer *out, double real) {
  uint64_t bits = 0;
  if (real != 0)
    memcpy(&bits, &real, sizeof bits);
  put_bits(out, bits);
}

/* A time recurs every day, so its zone may carry it round midnight. */
static void put_instant_key(xy_buffer *out, xy_kind kind, const xy_instant *instant) {
  put_bits(out, (xy_wide)(kind == XY_TIME ? instant->seconds % XY_DAY_SECONDS : instant->seconds));
  xy_put(out, instant->fraction);
  if (instant->has_zone)
    xy_put_byte(out, 'Z');
}

void xy_value_put_key(xy_kind kind, const xy_value *value, xy_buffer *out) {
  xy_put_byte(out, (char)('a' + kind));
  switch (kind) {
  case XY_HEX:
  case XY_BASE64:
    for (size_t i = 0; i < value->text.length; i++)
      if (value->text.at[i] != ' ')
        xy_put_byte(out, (char)(value->text.at[i] | (kind == XY_HEX ? 0x20 : 0)));
    break;
  case XY_BOOLEAN:
    xy_put_number(out, value->truth, 0);
    break;
  case XY_DECIMAL:
    xy_decimal_put(out, &value->decimal, 0);
    break;
  case XY_FLOAT:
  case XY_DOUBLE:
    put_real_key(out, value->real);
    break;
  case XY_DURATION:
    xy_put_duration(out, &value->duration);
    break;
  default:
    if (xy_kind_is_literal(kind))
      xy_put(out, value->text);
    else
      put_instant_key(out, kind, &value->instant);
  }
}
