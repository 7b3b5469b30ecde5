/* The items that XPath's values are sequences of: nodes, and atoms of a few types. This file
 * converts and compares atoms. */
#pragma once

#include "xpath/dom.h"
#include "xpath/number.h"

typedef enum {
  XY_A_NODE,
  XY_AN_UNTYPED, /* a node's text, which takes the type that its use calls for */
  XY_A_STRING,
  XY_A_BOOLEAN,
  XY_AN_INTEGER,
  XY_A_DECIMAL,
  XY_A_DOUBLE,
  XY_A_DATE,
  XY_A_TIME,
  XY_A_DATE_TIME,
  XY_A_DAY_TIME_DURATION,
  XY_A_YEAR_MONTH_DURATION,
} xy_atom_type;

/* XSD's name for each, without its prefix. */
extern const char *const xy_atom_type_names[];

enum { XY_NO_ZONE = INT16_MIN };

typedef struct {
  unsigned char type;
  unsigned char scale; /* of `units` */
  int16_t zone;        /* of a date or time: minutes ahead of UTC */
  uint32_t node;
  union {
    const xy_dom *dom;
    xy_text text;
    bool truth;
    double real;
    xy_units units; /* of a number; or months; or seconds, for a date since the year 0 in UTC */
  };
} xy_atom;

static inline xy_atom xy_node_atom(const xy_dom *dom, uint32_t node) {
  return (xy_atom){XY_A_NODE, .node = node, .dom = dom};
}

static inline xy_atom xy_string_atom(xy_text text) {
  return (xy_atom){XY_A_STRING, .text = text};
}

static inline xy_atom xy_boolean_atom(bool truth) {
  return (xy_atom){XY_A_BOOLEAN, .truth = truth};
}

static inline xy_atom xy_double_atom(double real) {
  return (xy_atom){XY_A_DOUBLE, .real = real};
}

static inline xy_atom xy_exact_atom(xy_atom_type type, xy_exact number) {
  return (xy_atom){(unsigned char)type, (unsigned char)number.scale, .units = number.units};
}

static inline xy_atom xy_integer_atom(int64_t integer) {
  return (xy_atom){XY_AN_INTEGER, .units = integer};
}

static inline xy_exact xy_exact_of(xy_atom atom) {
  return (xy_exact){atom.units, atom.scale};
}

static inline bool xy_is_textual(xy_atom atom) {
  return atom.type == XY_AN_UNTYPED || atom.type == XY_A_STRING;
}

static inline bool xy_is_exact(xy_atom atom) {
  return atom.type == XY_AN_INTEGER || atom.type == XY_A_DECIMAL;
}

static inline bool xy_is_numeric(xy_atom atom) {
  return xy_is_exact(atom) || atom.type == XY_A_DOUBLE;
}

static inline bool xy_is_instant(xy_atom atom) {
  return atom.type >= XY_A_DATE && atom.type <= XY_A_DATE_TIME;
}

/* Of a number. */
static inline double xy_real_of(xy_atom atom) {
  return atom.type == XY_A_DOUBLE ? atom.real : xy_exact_real(xy_exact_of(atom));
}

/* The rest take atoms that are not nodes. */

/* XPath 1.0 spells doubles with no exponent, and has "Infinity" for "INF". */
void xy_put_atom(xy_buffer *out, xy_atom atom, bool is_version_1);
/* XPath's cast, to any type but the textual ones. False if there is no such value. */
bool xy_atom_cast(xy_atom *atom, xy_atom_type type);
/* As XPath's number(): NaN if it has none. A text gives a decimal if `is_exact`. */
xy_atom xy_atom_number(xy_atom atom, bool is_exact);

enum { XY_INCOMPARABLE = XY_UNORDERED + 1 };

/* -1, 0 or 1; XY_UNORDERED for a NaN; or XY_INCOMPARABLE if their types do not go together. */
int xy_atom_compare(xy_atom a, xy_atom b);

/* The year, month, day, hour, minute and second of a date or time, in its own zone. */
void xy_instant_fields(xy_atom instant, int64_t fields[6]);
/* Moves a date by whole months. The 31st may become the 30th. */
xy_atom xy_add_months(xy_atom instant, int64_t months);
