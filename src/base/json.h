/* Jansson, with pools for ownership and messages for bad input. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"

/* Hands a new reference to the pool, and returns it. */
json_t *xy_json_own(xy_pool *pool, json_t *value);

/* Each takes over `value` and returns it. Jansson's failures to allocate become the pool's. */
json_t *xy_json_set(xy_pool *pool, json_t *object, const char *key, json_t *value);
json_t *xy_json_append(xy_pool *pool, json_t *array, json_t *value);

static inline json_t *xy_json_of_text(xy_text text) {
  return json_stringn(text.at, text.length);
}

static inline xy_text xy_json_text(const json_t *string) {
  return (xy_text){json_string_value(string), json_string_length(string)};
}

/* `flags` are those of json_dumps. */
void xy_put_json(xy_buffer *out, const json_t *value, size_t flags);

/* Is it a whole number, 0 or more? */
bool xy_json_count(const json_t *value, uint64_t *count);
/* Is it an array of strings? */
bool xy_json_is_strings(const json_t *value);

/* Checks an object against a list like "label:s states:n content:so": each key that it may have,
 * and the kinds (string, number, boolean, array, object) that the key may hold. An empty array
 * passes for an empty object, because Lua cannot tell them apart. */
bool xy_json_check(json_t *object, const char *keys, xy_error *error);

/* The value under `key`, or NULL, or `fallback`. */
static inline const char *xy_json_string(const json_t *object, const char *key,
                                         const char *fallback) {
  const char *string = json_string_value(json_object_get(object, key));
  return string ? string : fallback;
}

/* 0 if there is none. */
static inline double xy_json_number(const json_t *object, const char *key) {
  return json_number_value(json_object_get(object, key));
}

static inline bool xy_json_flag(const json_t *object, const char *key) {
  return json_is_true(json_object_get(object, key));
}
