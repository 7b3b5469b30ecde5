/* A column is all the values that stand at one place. It goes by local names and not by types, so
 * it means the same in the models of all shards:
 *
 *   line/price         the text of a <price> in a <line>
 *   /order/@id         an attribute of the root
 *   order/line/note?   "1" for a <line> that has a <note>, and else "0"; likewise order/line/@n?
 */
#pragma once

#include "xpath/dom.h"

/* The names are numbers in the `words` of an xy_dom_names. */
typedef struct {
  uint32_t parent, element;
  uint32_t name; /* of the attribute or child; XY_EMPTY_WORD for the text */
  uint16_t is_attribute, is_presence;
} xy_column;

typedef struct {
  xy_dom_names *names;
  xy_table keys;
} xy_columns;

static inline uint32_t xy_columns_add(xy_columns *columns, xy_column column) {
  return xy_table_add(&columns->keys, XY_KEY(column), NULL);
}

/* XY_NONE if it has not been added. */
static inline uint32_t xy_columns_find(const xy_columns *columns, xy_column column) {
  return xy_table_find(&columns->keys, XY_KEY(column));
}

static inline xy_column xy_column_at(const xy_columns *columns, uint32_t number) {
  xy_column column;
  memcpy(&column, xy_table_key(&columns->keys, number).at, sizeof column);
  return column;
}

/* Of an attribute or a text. */
static inline xy_column xy_column_of_leaf(const xy_dom *dom, uint32_t node) {
  const xy_dom_node *nodes = dom->nodes.at, *element = &nodes[nodes[node].parent];
  return (xy_column){nodes[element->parent].local, element->local, nodes[node].local,
                     .is_attribute = nodes[node].kind == XY_ATTRIBUTE_NODE};
}

static inline const char *xy_word(const xy_columns *columns, uint32_t word) {
  return xy_table_key(&columns->names->words, word).at;
}

static inline uint32_t xy_word_of(xy_columns *columns, xy_text name) {
  return xy_table_add(&columns->names->words, name, NULL);
}

void xy_put_column(xy_buffer *out, const xy_columns *columns, uint32_t number);
/* Adds the column that xy_put_column names so. XY_NONE if it names none. */
uint32_t xy_columns_parse(xy_columns *columns, const char *name);

/* An element's first attribute or child of a name, or XY_NONE. */
uint32_t xy_find_named(const xy_dom *dom, uint32_t element, uint32_t name, bool is_attribute);
