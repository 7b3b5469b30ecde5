#include "relation/history.h"

uint32_t xy_levels_open(xy_levels *levels, xy_pool *pool, uint32_t parent, uint32_t name,
                        uint64_t serial) {
  xy_level level = {serial, parent, .name = name, .node = XY_NONE};
  if (parent != XY_NONE) {
    xy_level *above = &levels->at[parent];
    above->last_run = above->last_name == name ? above->last_run + (above->last_run < XY_NONE) : 1;
    above->last_name = name;
    level.depth = above->depth + 1;
    level.position = above->last_run;
  }
  XY_PUSH(pool, *levels, level);
  return levels->count - 1;
}

static void keep_latest(xy_column_history *own, uint32_t count) {
  XY_SHRINK(own->bytes.pool, own->values, own->values.count);
  uint32_t dropped = own->values.count - count, start = own->values.at[dropped].start;
  memmove(own->values.at, own->values.at + dropped, count * sizeof *own->values.at);
  memmove(own->hashes.at, own->hashes.at + dropped, count * sizeof *own->hashes.at);
  own->values.count = own->hashes.count = count;
  xy_splice(&own->bytes, 0, start, XY_TEXT(""));
  XY_EACH (value, own->values)
    value->start -= start;
}

void xy_history_add(xy_history *history, uint32_t column, uint32_t kept, xy_earlier value,
                    xy_text text) {
  XY_COVER(history->pool, history->columns, column);
  xy_column_history *own = &history->columns.at[column];
  if (own->values.count >= kept + (uint64_t)kept / 4)
    keep_latest(own, kept);
  if (!own->last_asked)
    own->last_asked = XY_NEW(history->pool, uint32_t, 1);
  own->bytes.pool = history->pool;
  value.start = (uint32_t)own->bytes.length;
  text = xy_text_head(text, UINT16_MAX);
  value.length = (uint16_t)text.length;
  xy_put(&own->bytes, text);
  XY_PUSH(history->pool, own->values, value);
  XY_PUSH(history->pool, own->hashes, (uint16_t)xy_table_hash(text));
}

/* It searches back from the end, near which the answer usually is. */
uint32_t xy_count_before(const xy_column_history *own, uint32_t end, uint64_t serial) {
  uint32_t low = end;
  for (uint32_t stride = 1; low > 0 && own->values.at[low - 1].serial >= serial; stride *= 4) {
    end = low - 1;
    low = end - XY_MIN(end, stride - 1);
  }
  while (low < end) {
    uint32_t middle = low + (end - low) / 2;
    if (own->values.at[middle].serial < serial)
      low = middle + 1;
    else
      end = middle;
  }
  return low;
}

void xy_history_rewind(xy_history *history, uint64_t serial) {
  XY_EACH (own, history->columns) {
    uint32_t kept = xy_count_before(own, own->values.count, serial);
    if (kept < own->values.count)
      own->bytes.length = own->values.at[kept].start;
    own->values.count = own->hashes.count = kept;
  }
}

static uint32_t count_all_before(const xy_column_history *own, uint64_t serial) {
  uint32_t count = own->values.count;
  if (count == 0 || own->values.at[count - 1].serial < serial)
    return count;
  uint32_t end = XY_MIN(*own->last_asked, count - 1);
  for (uint32_t stride = 1; own->values.at[end].serial < serial; stride *= 4)
    end += XY_MIN(stride, count - 1 - end);
  return *own->last_asked = xy_count_before(own, end, serial);
}

/* A window that may still start too early. `start` is set to the serial number of its scope. */
static xy_window wide_window(const xy_viewpoint *view, xy_neighbour neighbour, uint64_t *start) {
  bool is_anywhere = neighbour.up == XY_NONE;
  const xy_level *scope = xy_level_above(view, neighbour.up);
  *start = scope->serial;
  if (neighbour.column >= view->history->columns.count || (!is_anywhere && scope->depth == 0))
    return (xy_window){0};
  const xy_column_history *own = &view->history->columns.at[neighbour.column];
  uint32_t end = count_all_before(own, view->serial);
  return (xy_window){own, end - XY_MIN(end, XY_MAX_LOOK_BACK), end,
                     is_anywhere ? XY_NONE : scope->depth + neighbour.down};
}

xy_window xy_whole_window_of(const xy_viewpoint *view, xy_neighbour neighbour) {
  uint64_t start;
  xy_window window = wide_window(view, neighbour, &start);
  window.first = window.column ? xy_count_before(window.column, window.end, start) : 0;
  return window;
}

xy_window xy_window_of(const xy_viewpoint *view, xy_neighbour neighbour) {
  uint64_t start;
  xy_window window = wide_window(view, neighbour, &start);
  if (window.first < window.end && window.column->values.at[window.first].serial < start)
    window.first = xy_count_before(window.column, window.end, start);
  return window;
}

/* A loop of fixed length and with no exit, which the compiler does several at a time. */
enum { BLOCK = 64 };

static bool has_hash(const uint16_t *hashes, uint16_t hash) {
  uint16_t found = 0;
  for (unsigned i = 0; i < BLOCK; i++)
    found |= hashes[i] == hash ? UINT16_MAX : 0;
  return found;
}

uint32_t xy_window_find(const xy_window *window, xy_text text) {
  uint16_t hash = (uint16_t)xy_table_hash(text);
  for (uint32_t i = window->end; i > window->first;) {
    if (i - window->first >= BLOCK && !has_hash(window->column->hashes.at + i - BLOCK, hash)) {
      i -= BLOCK;
      continue;
    }
    for (uint32_t end = i - XY_MIN(i - window->first, BLOCK); i > end;)
      if (window->column->hashes.at[--i] == hash && xy_is_among(window, i) &&
          !window->column->values.at[i].is_unknown &&
          xy_text_equal(xy_earlier_text(window->column, i), text))
        return i;
  }
  return XY_NONE;
}

uint32_t xy_latest(const xy_viewpoint *view, xy_neighbour neighbour) {
  uint64_t start;
  xy_window window = wide_window(view, neighbour, &start);
  for (uint32_t i = window.end; i-- > window.first && window.column->values.at[i].serial >= start;)
    if (xy_is_among(&window, i))
      return i;
  return XY_NONE;
}
