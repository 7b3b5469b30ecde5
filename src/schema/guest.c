#include "schema/guest.h"

#include "base/limits.h"

static json_t *open_to(const char *process) {
  return json_pack("{ss s[]}", "process", process, "except");
}

/* Any text, children and attributes. The children have a wildcard of their own, which takes their
 * descendants too. */
static void describe_open(xy_pool *pool, json_t *types, const char *name, json_t *type,
                          const char *process) {
  xy_buffer inner = {.pool = pool};
  xy_put_format(&inner, "%s/any", name);
  json_t *open = xy_json_set(pool, type, "any_attribute", open_to(process));
  json_t *content = xy_json_set(pool, type, "content", json_sprintf("#PCDATA, %s*", inner.at));
  xy_json_set(pool, types, inner.at,
              json_pack("{ss sO sO sO}", "label", "{" XY_FILLER_SPACE "}" XY_FILLER_NAME,
                        "wildcard", open, "any_attribute", open, "content", content));
  xy_release(inner.at);
}

void xy_describe_wildcard(xy_pool *pool, json_t *types, const char *name, const char *label,
                          json_t *wildcard) {
  json_t *type =
      xy_json_set(pool, types, name, json_pack("{ss sO}", "label", label, "wildcard", wildcard));
  const char *process = xy_json_string(wildcard, "process", "");
  if (strcmp(process, "strict") != 0)
    describe_open(pool, types, name, type, process);
}

static uint32_t number_of_key(xy_guests *g, xy_seat seat) {
  uint32_t number = g->guests.count < XY_MAX_GUESTS
                        ? xy_table_add(&g->keys, xy_buffer_text(&g->key), NULL)
                        : xy_table_find(&g->keys, xy_buffer_text(&g->key));
  g->has_overflowed |= number == XY_NONE;
  if (number == g->guests.count)
    XY_PUSH(g->pool, g->guests, (xy_guest){.seat = seat});
  return number;
}

uint32_t xy_guests_add(xy_guests *g, xy_guest guest, const char *label, const uint32_t *numbers) {
  if (guest.seat.parent != XY_NONE) {
    guest.seat.parent = numbers[guest.seat.parent];
    if (guest.seat.parent == XY_NONE)
      return XY_NONE;
  }
  g->key.length = 0;
  xy_put(&g->key, XY_KEY(guest.seat));
  xy_put_string(&g->key, label);
  uint32_t number = number_of_key(g, guest.seat);
  if (number != XY_NONE) {
    g->guests.at[number].count += guest.count;
    g->guests.at[number].subjects += guest.subjects;
  }
  return number;
}

uint32_t xy_guests_note(xy_guests *g, xy_seat seat, const char *space, const char *local) {
  g->key.length = 0;
  xy_put(&g->key, XY_KEY(seat));
  xy_put_format(&g->key, "{%s}%s", space, local);
  uint32_t number = number_of_key(g, seat);
  if (number == XY_NONE)
    return number;
  xy_guest *guest = &g->guests.at[number];
  if (guest->pending++ == 0)
    XY_PUSH(g->pool, g->touched, number);
  guest->pending_subjects += g->subject > guest->last_subject;
  guest->last_subject = XY_MAX(guest->last_subject, g->subject);
  return number;
}

void xy_guests_end_document(xy_guests *g, bool is_valid) {
  XY_EACH (number, g->touched) {
    xy_guest *guest = &g->guests.at[*number];
    guest->count += is_valid ? guest->pending : 0;
    guest->subjects += is_valid ? guest->pending_subjects : 0;
    guest->pending = guest->pending_subjects = guest->last_subject = 0;
  }
  g->touched.count = 0;
}

typedef struct {
  xy_pool *pool;
  const xy_schema *schema;
  json_t *types;
  const char **names; /* of each guest's type; NULL for one that is not admitted */
} admission;

/* A type that this admission may change, though the schema's own description shares the rest. */
static json_t *own_copy(admission *a, json_t *object, const char *key) {
  json_t *old = json_object_get(object, key);
  return xy_json_set(a->pool, object, key, json_is_object(old) ? json_copy(old) : json_object());
}

/* Attributes are states, so their order must not depend on which came first. */
static void sort_attributes(xy_pool *pool, json_t *type) {
  xy_buffer text = {.pool = pool};
  xy_put_json(&text, json_object_get(type, "attributes"), JSON_SORT_KEYS);
  xy_json_set(pool, type, "attributes", json_loadb(text.at, text.length, 0, NULL));
  xy_release(text.at);
}

static void admit_attribute(admission *a, const char *owner, const char *label, bool is_checked) {
  const xy_schema *schema = a->schema;
  const char *name;
  json_t *globals = json_object_get(schema->description, "attributes"), *global, *found = NULL;
  const xy_attribute *declared = schema->attributes.at;
  json_object_foreach (globals, name, global) {
    if (is_checked && !json_is_false(global) &&
        xy_names_match(&schema->names, declared->label, label))
      found = json_is_object(global) ? json_copy(global) : json_pack("{sO}", "type", global);
    declared += !json_is_false(global);
  }
  json_t *attributes = own_copy(a, own_copy(a, a->types, owner), "attributes");
  json_t *attribute = xy_json_set(a->pool, attributes, label, found ? found : json_object());
  xy_json_set(a->pool, attribute, "optional", json_true());
  json_object_del(attribute, "default");
  sort_attributes(a->pool, json_object_get(a->types, owner));
}

static const char *admit_element(admission *a, const xy_guest *guest, const char *host,
                                 const char *label) {
  const json_t *wildcard = json_object_get(json_object_get(a->types, host), "wildcard");
  const char *like =
      guest->seat.like == XY_NONE ? NULL : a->schema->types.at[guest->seat.like].name;
  xy_buffer name = {.pool = a->pool};
  xy_put_format(&name, "%s%s%s%s%s", host, wildcard ? "=" : "",
                wildcard ? strrchr(label, '}') + 1 : "", like ? like : "",
                guest->seat.is_nilled ? "#nil~" : "");
  xy_text space = {label + 1, (size_t)(strrchr(label, '}') - label - 1)};
  if (wildcard &&
      !xy_text_equal(space, xy_table_key(&a->schema->names.spaces, a->schema->names.default_space)))
    xy_put_format(&name, "~%06x", (unsigned)(xy_hash(space) & 0xFFFFFF));
  while (json_object_get(a->types, xy_buffer_string(&name)))
    xy_put_byte(&name, '~');
  json_t *type = xy_json_set(
      a->pool, a->types, name.at,
      json_pack("{ss ss* ss*}", "instead", host, "label", wildcard ? label : NULL, "like", like));
  if (guest->seat.is_nilled)
    xy_json_set(a->pool, type, "nilled", json_true());
  if (!wildcard || like)
    return name.at;
  describe_open(a->pool, a->types, name.at, type, xy_json_string(wildcard, "process", ""));
  return name.at;
}

static bool admit(admission *a, const xy_guests *g, uint32_t number) {
  const xy_guest *guest = &g->guests.at[number];
  const xy_type *host = &a->schema->types.at[guest->seat.host];
  const char *label = xy_table_key(&g->keys, number).at + sizeof(xy_seat);
  const char *owner = guest->seat.parent == XY_NONE ? host->name : a->names[guest->seat.parent];
  if (!owner)
    return false;
  if (guest->seat.is_attribute) {
    admit_attribute(a, owner, label, host->any_attribute->processing != XY_UNCHECKED);
    return true;
  }
  xy_buffer inner = {.pool = a->pool};
  xy_put_format(&inner, "%s%s", owner, guest->seat.parent == XY_NONE ? "" : "/any");
  a->names[number] = admit_element(a, guest, inner.at, label);
  return true;
}

json_t *xy_guests_admit(xy_pool *pool, const xy_guests *g, const xy_schema *schema,
                        uint64_t support, uint32_t subjects) {
  json_t *description = xy_json_own(pool, json_copy(schema->description));
  admission a = {pool, schema, .names = XY_NEW(pool, const char *, g->guests.count)};
  a.types = own_copy(&a, description, "types");
  bool has_any = false;
  for (uint32_t number = 0; number < g->guests.count; number++)
    if (g->guests.at[number].count >= support &&
        (subjects <= 1 || g->guests.at[number].subjects >= subjects))
      has_any |= admit(&a, g, number);
  return has_any ? description : NULL;
}

static bool are_equal_but_for(xy_pool *pool, json_t *a, json_t *b, const char *key) {
  json_t *copies[] = {xy_json_own(pool, json_copy(a)), xy_json_own(pool, json_copy(b))};
  json_object_del(copies[0], key);
  json_object_del(copies[1], key);
  return json_equal(copies[0], copies[1]);
}

static bool is_guest(const json_t *type) {
  return json_object_get(type, "instead") || json_object_get(type, "wildcard");
}

/* Only a guest's name is spelt with its namespace in full. */
static bool has_attributes_of(json_t *type, json_t *other) {
  const char *name;
  json_t *attributes = json_object_get(other, "attributes"), *attribute;
  json_object_foreach (attributes, name, attribute) {
    const json_t *own = json_object_get(json_object_get(type, "attributes"), name);
    if (own ? !json_equal(own, attribute) : name[0] != '{')
      return false;
  }
  return true;
}

static bool unite_type(admission *a, const char *name, json_t *type) {
  json_t *own = json_object_get(a->types, name);
  if (!own)
    return is_guest(type) && xy_json_set(a->pool, a->types, name, json_incref(type));
  if (json_equal(own, type))
    return true;
  if (!are_equal_but_for(a->pool, own, type, "attributes") || !has_attributes_of(own, type) ||
      !has_attributes_of(type, own))
    return false;
  own = own_copy(a, a->types, name);
  json_object_update(own_copy(a, own, "attributes"), json_object_get(type, "attributes"));
  sort_attributes(a->pool, own);
  return true;
}

json_t *xy_guests_unite(xy_pool *pool, json_t *description, json_t *other) {
  if (!are_equal_but_for(pool, description, other, "types"))
    return NULL;
  json_t *united = xy_json_own(pool, json_copy(description));
  admission a = {.pool = pool};
  a.types = own_copy(&a, united, "types");
  const char *name;
  json_t *others = json_object_get(other, "types"), *type;
  json_object_foreach (a.types, name, type)
    if (!json_object_get(others, name) && !is_guest(type))
      return NULL;
  json_object_foreach (others, name, type)
    if (!unite_type(&a, name, type))
      return NULL;
  return united;
}
