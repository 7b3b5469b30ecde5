#include "schema/name.h"

bool xy_names_start(xy_names *names, xy_pool *pool, json_t *bindings, xy_error *error) {
  *names = (xy_names){pool,
                      bindings != NULL,
                      xy_table_in(pool),
                      xy_table_in(pool),
                      .bindings = bindings,
                      .key = {.pool = pool}};
  static const char *const known[] = {
      [XY_NO_SPACE] = "", [XY_XML] = XY_XML_SPACE, [XY_XSI] = XY_XSI_SPACE};
  for (size_t i = 0; i < XY_COUNT(known); i++)
    xy_table_add(&names->spaces, xy_text_of(known[i]), NULL);
  const char *prefix;
  json_t *uri;
  json_object_foreach (bindings, prefix, uri) {
    if (json_string_length(uri) == 0 || !xy_is_xml_text(xy_json_text(uri)) ||
        (*prefix && !xy_is_ncname(xy_text_of(prefix))) || xy_starts_with(prefix, "xml"))
      return xy_fail(error, "namespaces: '%s' must be a prefix, and stand for a namespace", prefix);
    uint32_t space = xy_table_add(&names->spaces, xy_json_text(uri), NULL);
    names->default_space = *prefix ? names->default_space : space;
  }
  return true;
}

void xy_names_add_bound(xy_names *names) {
  const char *prefix;
  json_t *uri;
  json_object_foreach (names->bindings, prefix, uri)
    xy_table_add(&names->spaces, xy_json_text(uri), NULL);
}

uint32_t xy_names_add(xy_names *names, uint32_t space, xy_text local, xy_text shown) {
  names->key.length = 0;
  xy_put_expanded(&names->key, xy_space_name(names, space), local);
  bool is_new;
  uint32_t label = xy_table_add(&names->keys, xy_buffer_text(&names->key), &is_new);
  if (is_new) {
    const char *copy = xy_text_copy(names->pool, shown);
    XY_PUSH(names->pool, names->labels,
            (xy_label){copy, copy + shown.length - local.length, space});
  }
  return label;
}

xy_text xy_take_prefix(xy_text *name) {
  const char *colon = memchr(name->at, ':', name->length);
  xy_text prefix = {name->at, colon ? (size_t)(colon - name->at) : 0};
  if (colon)
    *name = (xy_text){colon + 1, name->length - prefix.length - 1};
  return prefix;
}

/* Leaves the local name in `name`. XY_NONE when the prefix is not bound. */
static uint32_t take_space(xy_names *names, xy_text *name, bool is_attribute) {
  size_t end = name->length;
  while (end > 0 && name->at[end - 1] != '}')
    end--;
  if (end > 0 && name->at[0] == '{') {
    xy_text uri = {name->at + 1, end - 2};
    *name = xy_text_after(*name, end);
    return xy_is_xml_text(uri) ? xy_table_add(&names->spaces, uri, NULL) : XY_NONE;
  }
  xy_text prefix = xy_take_prefix(name);
  if (prefix.length == 0)
    return is_attribute ? XY_NO_SPACE : names->default_space;
  if (xy_text_equal(prefix, XY_TEXT("xml")))
    return XY_XML;
  const json_t *uri = json_object_getn(names->bindings, prefix.at, prefix.length);
  return uri ? xy_table_find(&names->spaces, xy_json_text(uri)) : XY_NONE;
}

bool xy_names_read(xy_names *names, xy_text spelling, bool is_attribute, uint32_t *label,
                   xy_error *error) {
  xy_text local = spelling;
  uint32_t space = names->has_spaces ? take_space(names, &local, is_attribute) : XY_NO_SPACE;
  if (space == XY_NONE)
    return xy_fail(error, "the prefix of '%.*s' is not in 'namespaces'", XY_SHOWN(spelling));
  bool is_plain = space == XY_NO_SPACE || (space == names->default_space && !is_attribute);
  *label = xy_names_add(names, space, local, is_plain ? local : spelling);
  return (names->has_spaces ? xy_is_ncname(local) : xy_is_name(local)) ||
         xy_fail(error, "'%.*s' is not an XML name", XY_SHOWN(spelling));
}

uint32_t xy_names_find(xy_names *names, const char *space, xy_text local) {
  names->key.length = 0;
  xy_put_expanded(&names->key, space, local);
  return xy_table_find(&names->keys, xy_buffer_text(&names->key));
}

const char *xy_names_prefix(const xy_names *names, uint32_t space) {
  const char *prefix;
  json_t *uri;
  json_object_foreach (names->bindings, prefix, uri)
    if (*prefix && strcmp(json_string_value(uri), xy_space_name(names, space)) == 0)
      return prefix;
  return space == XY_XML ? "xml" : NULL;
}

bool xy_names_match(const xy_names *names, uint32_t number, const char *name) {
  const xy_label *label = &names->labels.at[number];
  if (!names->has_spaces)
    return strcmp(label->shown, name) == 0;
  size_t length = strlen(name), local = strlen(label->local);
  if (length < local || strcmp(name + length - local, label->local) != 0)
    return false;
  xy_text head = {name, length - local};
  xy_text uri = xy_table_key(&names->spaces, label->space);
  if (head.length == 0 || strcmp(label->shown, name) == 0)
    return true;
  if (head.at[head.length - 1] == ':')
    return xy_text_equal(xy_json_text(json_object_getn(names->bindings, head.at, head.length - 1)),
                         uri) &&
           uri.length > 0;
  return head.length >= 2 && head.at[0] == '{' && head.at[head.length - 1] == '}' &&
         xy_text_equal((xy_text){head.at + 1, head.length - 2}, uri);
}

bool xy_is_declaration(const char *attribute) {
  return strcmp(attribute, "xmlns") == 0 || xy_starts_with(attribute, "xmlns:");
}
