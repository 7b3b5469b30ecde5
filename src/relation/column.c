#include "relation/column.h"

#include "datatype/decimal.h"

void xy_put_column(xy_buffer *out, const xy_columns *columns, uint32_t number) {
  xy_column column = xy_column_at(columns, number);
  xy_put_format(out, "%s/%s", xy_word(columns, column.parent), xy_word(columns, column.element));
  if (column.name != XY_EMPTY_WORD)
    xy_put_format(out, "/%s%s%s", column.is_attribute ? "@" : "", xy_word(columns, column.name),
                  column.is_presence ? "?" : "");
}

static uint32_t take_word(xy_columns *columns, xy_text *rest) {
  xy_text word = {rest->at, strcspn(rest->at, "/?")};
  *rest = xy_text_after(*rest, word.length);
  xy_take(rest, '/');
  return xy_word_of(columns, word);
}

uint32_t xy_columns_parse(xy_columns *columns, const char *name) {
  xy_text rest = xy_text_of(name);
  xy_column column = {.parent = take_word(columns, &rest)};
  column.element = take_word(columns, &rest);
  column.is_attribute = xy_take(&rest, '@');
  column.name = take_word(columns, &rest);
  column.is_presence = xy_take(&rest, '?');
  bool is_sound = rest.length == 0 && column.element != XY_EMPTY_WORD &&
                  (column.name != XY_EMPTY_WORD) == (column.is_attribute || column.is_presence);
  return is_sound ? xy_columns_add(columns, column) : XY_NONE;
}

uint32_t xy_find_named(const xy_dom *dom, uint32_t element, uint32_t name, bool is_attribute) {
  const xy_dom_node *nodes = dom->nodes.at;
  for (uint32_t node = element + 1; node < nodes[element].end; node = nodes[node].end)
    if (nodes[node].local == name && xy_is_in_tag(&nodes[node]) == is_attribute)
      return node;
  return XY_NONE;
}
