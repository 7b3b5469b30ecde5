/* Gathers the xs:documentation of each type and global element: see schema/documentation.h. */
#include "schema/documentation.h"
#include "base/limits.h"
#include "schema/xsd/translator.h"

static void add_part(xy_translator *t, xy_clause clause, const char *owner) {
  bool is_attribute = xy_node_is(clause.node, "attribute"),
       is_reference = xy_node_value(clause.node, "ref");
  xy_text name = xy_node_token(clause.node, is_reference ? "ref" : "name");
  xy_text text = xy_node_documentation(clause.node);
  const xy_component *global = is_attribute && is_reference
                                   ? xy_clause_find(&t->sources, clause, XY_AN_ATTRIBUTE, name)
                                   : NULL;
  text = text.length == 0 && global ? xy_node_documentation(global->node) : text;
  const char *colon = memchr(name.at, ':', name.length);
  name = xy_text_after(name, colon ? (size_t)(colon + 1 - name.at) : 0);
  if (text.length > 0)
    xy_document(t->pool, t->documentation, owner,
                xy_xsd_format(t, "%s%.*s", is_attribute ? "@" : "", (int)name.length, name.at),
                text);
}

/* Groups can double at each level, so it follows only so many. */
static void add_parts(xy_translator *t, xy_clause holder, const char *owner, unsigned *groups) {
  XY_EACH_CHILD (child, holder.node) {
    xy_clause clause = xy_clause_at(holder, child);
    if (xy_node_is(child, "element attribute")) {
      add_part(t, clause, owner);
    } else if (!xy_node_is(child, "group attributeGroup")) {
      add_parts(t, clause, owner, groups);
    } else if (++*groups <= XY_MAX_CONTENT_NESTING) {
      xy_component *group = xy_clause_find(
          &t->sources, clause, xy_node_is(child, "group") ? XY_A_GROUP : XY_AN_ATTRIBUTE_GROUP,
          xy_node_token(child, "ref"));
      if (group)
        add_parts(t, xy_clause_of(group), owner, groups);
    }
  }
}

void xy_xsd_document(xy_translator *t, xy_clause clause, const char *name) {
  unsigned groups = 0;
  xy_document(t->pool, t->documentation, name, "", xy_node_documentation(clause.node));
  if (xy_node_is(clause.node, "complexType"))
    add_parts(t, clause, name, &groups);
}
