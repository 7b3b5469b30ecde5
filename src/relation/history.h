/* The values that a document has had so far, by column, and how a leaf finds one of them.
 *
 * Learning and scoring load a whole sample and look back from any place in it. Generating adds to
 * the end, and keeps only as much as can be looked back on. Both go through the same functions, so
 * a relation means the same to each. */
#pragma once

#include "base/limits.h"
#include "relation/column.h"

/* An element, or the document at depth 0. Elements and values have serial numbers, which rise in
 * document order. */
typedef struct {
  uint64_t serial;
  uint32_t parent; /* among the levels */
  uint32_t depth, name;
  uint32_t position;            /* in its run of siblings of that name, from 1 */
  uint32_t last_name, last_run; /* of its children so far */
  uint32_t node;                /* in the tree, if that has all of it; else XY_NONE */
} xy_level;

typedef XY_VECTOR(xy_level) xy_levels;

/* Appends a level. `parent` is XY_NONE for a document. */
uint32_t xy_levels_open(xy_levels *levels, xy_pool *pool, uint32_t parent, uint32_t name,
                        uint64_t serial);

typedef struct {
  uint64_t serial;
  uint32_t level, depth; /* of its element */
  uint32_t start;        /* in its column's bytes */
  uint16_t length;
  bool is_unknown : 1; /* it is there, but has no value yet */
  bool is_id : 1;      /* it is an ID, or names one */
  bool is_forced : 1;  /* it breaks a condition, since no value was found that meets them all */
} xy_earlier;

typedef struct {
  XY_VECTOR(xy_earlier) values;
  XY_VECTOR(uint16_t) hashes;
  xy_buffer bytes;
  uint32_t *last_asked; /* about where the last viewpoint was, and so the next will be */
} xy_column_history;

typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_column_history) columns;
} xy_history;

/* `value` need not have its `start` and `length`. The column keeps at least its latest `kept`
 * values, or with XY_NONE all. */
void xy_history_add(xy_history *history, uint32_t column, uint32_t kept, xy_earlier value,
                    xy_text text);
/* Forgets all from a serial number on. */
void xy_history_rewind(xy_history *history, uint64_t serial);

/* How many of a column's first `end` values come before a serial number. */
uint32_t xy_count_before(const xy_column_history *own, uint32_t end, uint64_t serial);

static inline xy_text xy_earlier_text(const xy_column_history *column, uint32_t index) {
  const xy_earlier *own = &column->values.at[index];
  return (xy_text){column->bytes.at + own->start, own->length};
}

/* Where a leaf stands. */
typedef struct {
  const xy_history *history;
  const xy_level *levels, *own; /* the second is its element's */
  uint64_t serial;
  const xy_dom *dom; /* or NULL */
  bool is_day_first; /* see xy_form_of */
} xy_viewpoint;

/* So many levels above the leaf's element, or the document if that comes first. */
static inline const xy_level *xy_level_above(const xy_viewpoint *view, uint32_t up) {
  const xy_level *level = view->own;
  for (; up > 0 && level->depth > 0; up--)
    level = &view->levels[level->parent];
  return level;
}

/* The earlier values of a column whose elements lie `down` levels below the ancestor that is `up`
 * levels above the leaf's. From a <line>'s <net>, {line/price, 1, 1} is the price of that line, and
 * {line/price, 2, 2} those of the order so far. With XY_NONE for `up`, they lie anywhere. */
typedef struct {
  uint32_t column, up, down;
} xy_neighbour;

/* A neighbour's values are those from `first` to before `end` that xy_is_among. */
typedef struct {
  const xy_column_history *column;
  uint32_t first, end;
  uint32_t depth; /* or XY_NONE for any */
} xy_window;

/* It spans at most XY_MAX_LOOK_BACK values. The second spans all that the history has. */
xy_window xy_window_of(const xy_viewpoint *view, xy_neighbour neighbour);
xy_window xy_whole_window_of(const xy_viewpoint *view, xy_neighbour neighbour);

static inline bool xy_is_among(const xy_window *window, uint32_t index) {
  return window->depth == XY_NONE || window->column->values.at[index].depth == window->depth;
}

/* The index of the latest value that equals the text, or XY_NONE. */
uint32_t xy_window_find(const xy_window *window, xy_text text);
/* The index of a neighbour's latest value, or XY_NONE. */
uint32_t xy_latest(const xy_viewpoint *view, xy_neighbour neighbour);
