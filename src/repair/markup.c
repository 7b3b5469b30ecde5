/* Writes the tags that a repair has changed, and keeps the spelling of the rest of each. */
#include "repair/editing.h"
#include "xml/escape.h"

void xy_put_name(xy_buffer *out, const char *prefix, const char *local) {
  if (prefix) {
    xy_put_string(out, prefix);
    xy_put_byte(out, ':');
  }
  xy_put_string(out, local);
}

void xy_put_value(xy_editor *e, xy_text value, bool is_attribute) {
  e->scratch.length = 0;
  xy_put_string(&e->scratch, is_attribute ? "\"" : "");
  xy_put_escaped(&e->scratch, value, is_attribute ? XY_IN_ATTRIBUTE : XY_IN_TEXT);
  xy_put_string(&e->scratch, is_attribute ? "\"" : "");
  (e->tag->codec ? xy_put_ascii : xy_put)(&e->out, xy_buffer_text(&e->scratch));
}

static bool is_named(const xy_item *item, xy_text name) {
  xy_text prefix = item->prefix ? xy_take_prefix(&name) : XY_TEXT("");
  return xy_text_equal(prefix, xy_text_of(item->prefix ? item->prefix : "")) &&
         xy_text_equal(name, xy_text_of(item->local));
}

static xy_item item_of(const xy_binding *binding) {
  return (xy_item){.prefix = *binding->prefix ? "xmlns" : NULL,
                   .local = *binding->prefix ? binding->prefix : "xmlns",
                   .value = xy_text_of(binding->uri)};
}

static bool is_as_read(const xy_tag *tag, const xy_item *item) {
  bool is_same = false;
  for (uint32_t i = 0; i < tag->attribute_count; i++)
    is_same |= tag->attributes[i].value.at == item->value.at;
  XY_EACH (binding, tag->scope)
    is_same |= binding->depth == tag->depth && binding->uri == item->value.at &&
               strcmp(item_of(binding).local, item->local) == 0;
  return is_same;
}

/* Writes the items that the source's tag has, and marks them done. Returns the tag's end. */
static xy_text put_spelt(xy_editor *e, const xy_tag *tag, xy_items *items) {
  xy_text rest = tag->spelling, whole, head, name;
  for (xy_take_tag_name(&rest); xy_take_attribute(&rest, &whole, &head, &name);) {
    XY_EACH (item, *items) {
      if (!item->local || !is_named(item, name))
        continue;
      xy_put(&e->out, is_as_read(tag, item) ? whole : head);
      if (!is_as_read(tag, item))
        xy_put_value(e, item->value, true);
      item->local = NULL;
    }
  }
  return rest;
}

void xy_put_draft(xy_editor *e) {
  xy_draft_tag *draft = &e->draft;
  for (uint32_t i = draft->first_binding; i < e->typer->bindings.count; i++)
    XY_PUSH(e->pool, draft->attributes, item_of(&e->typer->bindings.at[i]));
  xy_put_byte(&e->out, '<');
  xy_put_name(&e->out, draft->element.prefix, draft->element.local);
  xy_text end = draft->tag ? put_spelt(e, draft->tag, &draft->attributes) : XY_TEXT("/>");
  XY_EACH (item, draft->attributes) {
    if (!item->local)
      continue;
    xy_put_byte(&e->out, ' ');
    xy_put_name(&e->out, item->prefix, item->local);
    xy_put_byte(&e->out, '=');
    xy_put_value(e, item->value, true);
  }
  xy_put(&e->out, end);
}

void xy_rename_doctype(xy_editor *e) {
  for (xy_text rest = xy_buffer_text(&e->out), piece; rest.length > 0;) {
    if (xy_take_piece(&rest, &piece) != XY_DECLARATION)
      continue;
    /* libxml2 lets the name follow the keyword without a space. */
    size_t keyword_end = (size_t)(piece.at - e->out.at) + strlen("<!DOCTYPE"), start = keyword_end;
    while (xy_is_space(e->out.at[start]))
      start++;
    xy_splice(&e->out, start, start + strcspn(e->out.at + start, " \t\r\n>["),
              xy_written(e, e->draft.element.prefix, e->draft.element.local));
    xy_splice(&e->out, start, start, start == keyword_end ? XY_TEXT(" ") : XY_TEXT(""));
    return;
  }
}

void xy_open_up(xy_editor *e) {
  xy_result_element *frame = &XY_LAST(e->frames);
  if (!frame->is_bare)
    return;
  e->out.length -= 2;
  xy_put_byte(&e->out, '>');
  frame->is_bare = false;
  frame->content_start = e->gap_start = e->out.length;
}
