#include "xpath/dom.h"

xy_dom_names *xy_dom_names_new(xy_pool *pool) {
  xy_dom_names *names = XY_NEW(pool, xy_dom_names, 1);
  *names = (xy_dom_names){pool, xy_table_in(pool), .keys = xy_table_in(pool)};
  xy_dom_name_of(names, NULL, NULL, "");
  return names;
}

static uint32_t word_of(xy_dom_names *names, const char *word) {
  return xy_table_add(&names->words, xy_text_of(word ? word : ""), NULL);
}

uint32_t xy_dom_name_of(xy_dom_names *names, const char *space, const char *prefix,
                        const char *local) {
  uint32_t key[3];
  key[0] = word_of(names, local);
  key[1] = word_of(names, space);
  key[2] = word_of(names, prefix);
  bool is_new;
  uint32_t number = xy_table_add(&names->keys, XY_KEY(key), &is_new);
  if (is_new) {
    xy_buffer shown = {.pool = names->pool};
    xy_put_format(&shown, "%s%s%s", prefix ? prefix : "", prefix && *prefix ? ":" : "", local);
    XY_PUSH(names->pool, names->all, (xy_dom_name){key[0], key[1], xy_buffer_string(&shown)});
  }
  return number;
}

xy_dom *xy_dom_new(xy_pool *pool, xy_dom_names *names) {
  xy_dom *dom = XY_NEW(pool, xy_dom, 1);
  *dom = (xy_dom){names, .texts = {.pool = pool}};
  xy_dom_clear(dom);
  return dom;
}

void xy_dom_clear(xy_dom *dom) {
  dom->nodes.count = dom->next_id = 0;
  dom->texts.end = (xy_arena_mark){0};
  dom->stamp = 1;
  dom->open = XY_NONE;
  dom->open = xy_dom_add(dom, XY_DOCUMENT_NODE, 0, XY_NONE);
}

void xy_dom_end_open_nodes(xy_dom *dom) {
  for (uint32_t node = dom->open; node != XY_NONE; node = dom->nodes.at[node].parent)
    dom->nodes.at[node].end = dom->nodes.count;
}

/* Renumbers for `change` more nodes at `place`, within `parent`. The nodes have moved already, and
 * those that follow now start at `rest`. */
static void renumber(xy_dom *dom, uint32_t parent, uint32_t place, uint32_t rest, uint32_t change) {
  for (uint32_t node = parent; node != XY_NONE; node = dom->nodes.at[node].parent)
    dom->nodes.at[node].end += change;
  for (xy_dom_node *node = dom->nodes.at + rest; node < dom->nodes.at + dom->nodes.count; node++) {
    node->end += change;
    node->parent += node->parent >= place ? change : 0;
  }
}

void xy_dom_remove(xy_dom *dom, uint32_t node) {
  xy_dom_node *own = &dom->nodes.at[node];
  uint32_t parent = own->parent, count = own->end - node;
  memmove(own, own + count, (dom->nodes.count - own->end) * sizeof *own);
  dom->nodes.count -= count;
  renumber(dom, parent, node, node, -count);
}

void xy_dom_move(xy_dom *dom, uint32_t first, uint32_t parent, uint32_t place) {
  xy_dom_node *nodes = dom->nodes.at;
  uint32_t count = dom->nodes.count - first;
  xy_dom_node *moved = xy_copy(dom->texts.pool, nodes + first, count, sizeof *nodes);
  memmove(nodes + place + count, nodes + place, (first - place) * sizeof *nodes);
  for (uint32_t i = 0; i < count; i++) {
    nodes[place + i] = moved[i];
    nodes[place + i].end += place - first;
    nodes[place + i].parent = i == 0 ? parent : moved[i].parent + place - first;
  }
  xy_release(moved);
  renumber(dom, parent, place, place + count, count);
}

uint32_t xy_dom_find(const xy_dom *dom, uint32_t id, uint32_t guess) {
  guess = XY_MIN(guess, dom->nodes.count - 1);
  for (uint32_t away = 0; away <= guess || guess + away < dom->nodes.count; away++) {
    if (away <= guess && dom->nodes.at[guess - away].id == id)
      return guess - away;
    if (guess + away < dom->nodes.count && dom->nodes.at[guess + away].id == id)
      return guess + away;
  }
  return XY_NONE;
}

uint32_t xy_dom_previous_sibling(const xy_dom *dom, uint32_t node) {
  const xy_dom_node *nodes = dom->nodes.at;
  uint32_t parent = nodes[node].parent, before = node - 1;
  if (parent == XY_NONE || before == parent)
    return XY_NONE;
  while (nodes[before].parent != parent)
    before = nodes[before].parent;
  return xy_is_in_tag(&nodes[before]) ? XY_NONE : before;
}

static void put_step(xy_buffer *out, const xy_dom *dom, uint32_t node) {
  const xy_dom_node *nodes = dom->nodes.at, *own = &nodes[node];
  xy_put_format(out, "/%s%s", xy_is_in_tag(own) ? "@" : "", xy_dom_shown(dom, node));
  uint32_t position = 0, count = 0;
  for (uint32_t other = own->parent + 1; other < nodes[own->parent].end; other = nodes[other].end) {
    count += nodes[other].kind == own->kind && nodes[other].name == own->name;
    position = other == node ? count : position;
  }
  if (count > 1)
    xy_put_format(out, "[%u]", position);
}

void xy_put_node_path(xy_buffer *out, const xy_dom *dom, uint32_t node) {
  xy_indices line = {0};
  for (; node != 0; node = dom->nodes.at[node].parent)
    if (dom->nodes.at[node].kind == XY_ELEMENT_NODE || xy_is_in_tag(&dom->nodes.at[node]))
      XY_PUSH(out->pool, line, node);
  if (line.count == 0)
    xy_put_byte(out, '/');
  while (line.count > 0)
    put_step(out, dom, line.at[--line.count]);
  xy_release(line.at);
}
