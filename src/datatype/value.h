/* Parses, compares and measures the values of XSD's primitive types. A kind is a primitive type, or
 * a list or a union. */
#pragma once

#include "datatype/datetime.h"

typedef enum {
  XY_TEXTUAL,
  XY_URI,
  XY_QNAME,
  XY_NOTATION,
  XY_HEX,
  XY_BASE64,
  XY_BOOLEAN,
  XY_DECIMAL,
  XY_FLOAT,
  XY_DOUBLE,
  XY_DURATION,
  XY_DATE_TIME,
  XY_TIME,
  XY_DATE,
  XY_YEAR_MONTH,
  XY_YEAR,
  XY_MONTH_DAY,
  XY_DAY,
  XY_MONTH,
  XY_LIST_OF, /* these two have no values of their own */
  XY_UNION_OF,
} xy_kind;

/* It points into the text that it was read from. */
typedef union {
  xy_text text;
  bool truth;
  xy_decimal decimal;
  double real;
  xy_duration duration;
  xy_instant instant;
} xy_value;

/* Are two values equal only when they are spelled alike? */
static inline bool xy_kind_is_literal(xy_kind kind) {
  return kind <= XY_NOTATION;
}

static inline bool xy_kind_is_real(xy_kind kind) {
  return kind == XY_FLOAT || kind == XY_DOUBLE;
}

static inline bool xy_kind_is_ordered(xy_kind kind) {
  return kind >= XY_DECIMAL && kind <= XY_MONTH;
}

/* The layout of a kind of date or time, such as "YYYY-MM-DD" (see datetime.h), or else NULL. */
const char *xy_kind_layout(xy_kind kind);

bool xy_value_parse(xy_kind kind, xy_text text, xy_value *value);
/* -1, 0, 1 or XY_UNORDERED, for a kind that is ordered. */
int xy_value_compare(xy_kind kind, const xy_value *a, const xy_value *b);
/* In characters or octets. */
uint64_t xy_value_length(xy_kind kind, const xy_value *value);
/* Appends a key that two values share exactly when they are equal. It has no NUL. */
void xy_value_put_key(xy_kind kind, const xy_value *value, xy_buffer *out);

/* The text must be a normalized xs:boolean. */
static inline bool xy_is_true(xy_text text) {
  return xy_text_equal(text, XY_TEXT("true")) || xy_text_equal(text, XY_TEXT("1"));
}
