/* Hands each change that the editor makes to the caller's reporter, and puts a change into words,
 * as in "renamed <titel> to <title>". */
#include "repair/editing.h"

/* On one line, and cut short. */
static void put_quoted(xy_buffer *out, xy_text value) {
  xy_text head = xy_text_head(value, 60);
  xy_put_byte(out, '"');
  for (size_t i = 0; i < head.length; i++)
    xy_put_byte(out, (char)(xy_is_space(head.at[i]) ? ' ' : head.at[i]));
  xy_put_string(out, head.length < value.length ? "...\"" : "\"");
}

static void put_leaf(xy_buffer *out, xy_text leaf, xy_text value) {
  if (leaf.at[0] == '#')
    xy_put_format(out, "the %.*s ", (int)leaf.length - 1, leaf.at + 1);
  else
    xy_put_format(out, "%.*s=", (int)leaf.length, leaf.at);
  put_quoted(out, value);
}

void xy_put_change(xy_buffer *out, const xy_repair_change *change) {
  static const char *const verbs[] = {
      [XY_INSERT] = "inserted ", [XY_DELETE] = "deleted ", [XY_RENAME] = "renamed ",
      [XY_DROP] = "dropped ",    [XY_FILL] = "filled in ", [XY_REPLACE_VALUE] = "replaced "};
  xy_put_string(out, verbs[change->kind]);
  if (change->leaf.at) {
    put_leaf(out, change->leaf, change->kind == XY_FILL ? change->after : change->before);
    if (change->kind == XY_REPLACE_VALUE) {
      xy_put_string(out, " with ");
      put_quoted(out, change->after);
    }
    xy_put_string(out, change->kind == XY_DROP     ? " from "
                       : change->leaf.at[0] == '#' ? " in "
                                                   : " on ");
  }
  xy_put_format(out, "<%.*s>", (int)change->element.length, change->element.at);
  if (change->kind == XY_RENAME)
    xy_put_format(out, " to <%.*s>", (int)change->after.length, change->after.at);
}

static bool is_within_edit(const xy_editor *e, const xy_repair_change *change) {
  const xy_source_element *origin = &XY_LAST(e->origins) - (change->kind == XY_DELETE);
  bool is_attribute = change->leaf.at && change->leaf.at[0] != '#';
  return origin->fate == XY_REMOVED || XY_LAST(e->frames).is_inserted ||
         (is_attribute && change->kind == XY_FILL && !e->draft.tag);
}

bool xy_report(xy_editor *e, xy_repair_change change, xy_error *error) {
  change.is_within_edit = is_within_edit(e, &change);
  change.line = change.line ? change.line : xy_tag_line(e->tag, e->tag->spelling.at);
  change.offset = e->tag_offset;
  change.reason = e->refusal.message[0] ? e->refusal.message : NULL;
  bool ok = !e->reporter.report || e->reporter.report(e->reporter.self, &change, error);
  e->refusal.message[0] = '\0';
  return ok;
}

xy_text xy_written(xy_editor *e, const char *prefix, const char *local) {
  e->name.length = 0;
  xy_put_name(&e->name, prefix, local);
  return xy_buffer_text(&e->name);
}

bool xy_report_attribute(xy_editor *e, xy_change_kind kind, const xy_item *element,
                         const xy_item *attribute, xy_text after, xy_error *error) {
  e->scratch.length = 0;
  xy_put_name(&e->scratch, attribute->prefix, attribute->local);
  xy_repair_change change = {kind,
                             0,
                             xy_written(e, element->prefix, element->local),
                             xy_buffer_text(&e->scratch),
                             kind == XY_FILL ? (xy_text){0} : attribute->value,
                             .after = after};
  return xy_report(e, change, error);
}
