/* Translates xs:key, xs:unique and xs:keyref into the notation. Their XPaths are rewritten with the
 * translated schema's prefixes, and without axes such as "child::". */
#include "schema/name.h"
#include "schema/xsd/translator.h"

static bool put_step(xy_translator *t, xy_clause clause, xy_text step, xy_buffer *out) {
  static const char *const axes[] = {"child::", "attribute::", "@"};
  bool is_attribute = false;
  for (size_t i = 0; i < XY_COUNT(axes); i++) {
    if (xy_starts_with(step.at, axes[i])) {
      is_attribute = i > 0;
      step = (xy_text){step.at + strlen(axes[i]), step.length - strlen(axes[i])};
    }
  }
  xy_put_string(out, is_attribute ? "@" : "");
  if (step.length == 0 || xy_text_equal(step, XY_TEXT(".")) || xy_text_equal(step, XY_TEXT("*"))) {
    xy_put(out, step);
    return true;
  }
  const char *space =
      memchr(step.at, ':', step.length) ? xy_clause_space(&t->sources, clause, &step) : "";
  if (space && !xy_is_name(step) && !xy_text_equal(step, XY_TEXT("*")))
    return xy_clause_fail(&t->sources, clause, "XSD allows no step '%.*s' in a path",
                          XY_SHOWN(step));
  if (space)
    xy_put_string(out, xy_xsd_spell(t, space, step, is_attribute));
  return space != NULL;
}

static json_t *path_of(xy_translator *t, xy_clause clause) {
  xy_buffer packed = {.pool = t->pool}, out = {.pool = t->pool};
  for (xy_text rest = xy_node_token(clause.node, "xpath"), word; xy_text_next_word(&rest, &word);)
    xy_put(&packed, word);
  for (const char *at = xy_buffer_string(&packed); *at;) {
    xy_text step = {at, strcspn(at, "/|")};
    if (!put_step(t, clause, step, &out))
      return NULL;
    at += step.length;
    if (*at)
      xy_put_byte(&out, *at++);
  }
  return xy_json_of_text(xy_buffer_text(&out));
}

static bool add_identity(xy_translator *t, xy_clause clause, const char *scope) {
  const char *name =
      xy_xsd_spell(t, clause.owner->file->target, xy_node_token(clause.node, "name"), false);
  json_t *identity = xy_json_append(
      t->pool, t->identities, json_pack("{ss ss s[]}", "name", name, "scope", scope, "fields"));
  if (xy_node_is(clause.node, "key"))
    xy_json_set(t->pool, identity, "key", json_true());
  if (xy_node_is(clause.node, "keyref")) {
    xy_text key = xy_node_token(clause.node, "refer");
    const char *space = xy_clause_space(&t->sources, clause, &key);
    if (!space)
      return false;
    xy_xsd_set(t, identity, "refer", xy_xsd_spell(t, space, key, false));
  }
  XY_EACH_CHILD (child, clause.node) {
    json_t *path = path_of(t, xy_clause_at(clause, child));
    if (!path)
      return false;
    if (xy_node_is(child, "selector"))
      xy_json_set(t->pool, identity, "selector", path);
    else
      xy_json_append(t->pool, json_object_get(identity, "fields"), path);
  }
  return true;
}

bool xy_xsd_identities(xy_translator *t, xy_clause element, const char *scope) {
  XY_EACH_CHILD (child, element.node)
    if (xy_node_is(child, "unique key keyref") &&
        !add_identity(t, xy_clause_at(element, child), scope))
      return false;
  return true;
}
