/* Gives the rules a generated tree as a parser would have read it. */
#include "rules/schematron.h"

static bool declares(const char *name, xy_text prefix) {
  return xy_starts_with(name, "xmlns") &&
         (prefix.length == 0 ? !name[5]
                             : name[5] == ':' && xy_text_equal(xy_text_of(name + 6), prefix));
}

/* A DTD fixes its namespaces, so any declaration of the prefix will do. */
static const char *space_of(const xy_dom *tree, xy_text prefix, xy_arena *texts) {
  if (xy_text_equal(prefix, XY_TEXT("xml")))
    return (const char *)XML_XML_NAMESPACE;
  for (uint32_t node = 1; node < tree->nodes.count; node++)
    if (xy_is_in_tag(&tree->nodes.at[node]) && declares(xy_dom_shown(tree, node), prefix))
      return xy_arena_copy(texts, tree->nodes.at[node].value).at;
  return NULL;
}

static uint32_t name_of(xy_schematron *s, const xy_dom *tree, const xy_dom_node *node,
                        bool has_spaces) {
  const xy_dom_name *name = &tree->names->all.at[node->name];
  const char *colon = strchr(name->shown, ':');
  xy_text prefix = xy_arena_copy(&s->dom->texts,
                                 (xy_text){name->shown, colon ? (size_t)(colon - name->shown) : 0});
  const char *space = has_spaces ? xy_table_key(&tree->names->words, name->space).at
                      : colon || !xy_is_in_tag(node) ? space_of(tree, prefix, &s->dom->texts)
                                                     : NULL;
  return xy_dom_name_of(s->dom->names, space, prefix.at, colon ? colon + 1 : name->shown);
}

void xy_schematron_copy(xy_schematron *s, const xy_dom *tree, bool has_spaces, bool is_new) {
  xy_dom *dom = s->dom;
  xy_dom_clear(dom);
  XY_COVER(s->pool, s->own_names, 2 * tree->names->all.count);
  if (is_new)
    memset(s->own_names.at, 0, s->own_names.count * sizeof *s->own_names.at);
  dom->nodes.count = 0;
  XY_EACH (node, tree->nodes) {
    xy_dom_node own = *node;
    uint32_t *name = &s->own_names.at[2 * own.name + xy_is_in_tag(node)];
    if (*name == 0 && own.name != 0)
      *name = name_of(s, tree, node, has_spaces);
    own.name = *name;
    own.local = dom->names->all.at[*name].local;
    own.stamp = UINT32_MAX;
    if (!has_spaces && xy_is_in_tag(node) &&
        xy_starts_with(dom->names->all.at[*name].shown, "xmlns"))
      own.kind = XY_NAMESPACE_NODE;
    XY_PUSH(s->pool, dom->nodes, own);
  }
}
