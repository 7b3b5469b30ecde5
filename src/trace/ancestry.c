#include "trace/ancestry.h"

const char *const xy_order_names[] = {"document", "breadth-first", NULL};

void xy_ancestry_start(xy_ancestry *a) {
  if (a->elements.count == 0)
    a->sibling_keys = xy_table_in(a->pool);
  xy_table_clear(&a->sibling_keys);
  a->elements.count = a->sibling_counts.count = a->current = 0;
  XY_PUSH(a->pool, a->elements, (xy_placed_element){.label = XY_NONE, .position = 1});
}

static uint32_t count_sibling(xy_ancestry *a, uint32_t label) {
  uint32_t key[] = {a->current, label};
  bool is_new;
  uint32_t number = xy_table_add(&a->sibling_keys, XY_KEY(key), &is_new);
  if (is_new)
    XY_PUSH(a->pool, a->sibling_counts, 0);
  return ++a->sibling_counts.at[number];
}

void xy_ancestry_follow(xy_ancestry *a, const xy_automaton *automaton,
                        const xy_transition *transition) {
  if (transition->kind == XY_END)
    a->current = a->order == XY_BREADTH_FIRST ? a->current + 1 : a->elements.at[a->current].parent;
  if (transition->kind != XY_ELEMENT)
    return;
  xy_placed_element child = {a->current, transition->label, a->elements.at[a->current].depth + 1,
                             count_sibling(a, transition->label),
                             .opening = xy_step_id_of(automaton, transition)};
  XY_PUSH(a->pool, a->elements, child);
  if (a->order == XY_DOCUMENT_ORDER)
    a->current = a->elements.count - 1;
}

/* Parents come last in a walk up the tree, so the names are written from the end backwards. */
void xy_put_path(xy_buffer *out, const xy_schema *schema, const xy_ancestry *a, uint32_t element,
                 uint32_t attribute) {
  size_t length = 0;
  for (uint32_t at = element; at != 0; at = a->elements.at[at].parent)
    length += 1 + strlen(xy_label_name(schema, a->elements.at[at].label));
  char *end = xy_buffer_room(out, length) + length;
  out->length += length;
  for (uint32_t at = element; at != 0; at = a->elements.at[at].parent) {
    xy_text name = xy_text_of(xy_label_name(schema, a->elements.at[at].label));
    end = memcpy(end - name.length, name.at, name.length);
    *--end = '/';
  }
  if (attribute != XY_NONE)
    xy_put_format(out, "/@%s", xy_label_name(schema, attribute));
}
