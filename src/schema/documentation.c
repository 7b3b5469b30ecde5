#include "schema/documentation.h"

void xy_document(xy_pool *pool, json_t *documentation, const char *owner, const char *part,
                 xy_text text) {
  json_t *parts = json_object_get(documentation, owner);
  text = xy_text_trim(text);
  if (text.length == 0 || json_object_get(parts, part))
    return;
  xy_buffer plain = {.pool = pool};
  for (xy_text rest = text, word; xy_text_next_word(&rest, &word);) {
    const char *end = text.at;
    if (plain.length > 0)
      xy_put_byte(&plain, memchr(end, '\n', (size_t)(word.at - end)) ? '\n' : ' ');
    xy_put(&plain, word);
    text = rest;
  }
  parts = parts ? parts : xy_json_set(pool, documentation, owner, json_object());
  xy_json_set(pool, parts, part,
              xy_json_of_text(xy_text_head(xy_buffer_text(&plain), XY_LONGEST_DOCUMENTATION)));
  xy_release(plain.at);
}

/* From an element with an xsi:type or an xsi:nil, this goes to its template. */
static uint32_t next_owner(const xy_schema *schema, uint32_t type) {
  const xy_type *own = &schema->types.at[type];
  return own->is_template ? own->base : own->like;
}

const char *xy_documentation_of(const xy_schema *schema, uint32_t type, const char *part) {
  for (uint32_t at = type; at != XY_NONE; at = next_owner(schema, at)) {
    const char *owner = xy_origin_of(schema, &schema->types.at[at])->name;
    const char *text = xy_json_string(json_object_get(schema->documentation, owner), part, NULL);
    if (text)
      return text;
  }
  return NULL;
}

void xy_keep_documentation(xy_pool *pool, const xy_schema *schema, uint32_t type, json_t *kept) {
  if (json_object_get(schema->documentation, XY_OF_COMMENTS))
    return;
  for (uint32_t at = type; at != XY_NONE; at = next_owner(schema, at)) {
    const char *owner = xy_origin_of(schema, &schema->types.at[at])->name;
    json_t *parts = json_object_get(schema->documentation, owner);
    if (parts)
      xy_json_set(pool, kept, owner, json_incref(parts));
  }
}
