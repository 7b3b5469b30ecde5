#include "domain/datatype_table.h"

#include "base/limits.h"
#include "datatype/derive.h"
#include "datatype/role.h"
#include "domain/settle.h"

typedef struct {
  const xy_datatype *type;
  bool is_open; /* being parsed */
} entry;

struct xy_datatype_table {
  xy_pool *pool;
  json_t *named;
  xy_escapes *escapes;
  xy_table descriptions;
  XY_VECTOR(entry) entries;
  xy_buffer key;
  json_t *namespaces; /* or NULL */
  unsigned nesting;
};

xy_datatype_table *xy_datatype_table_new(xy_pool *pool, json_t *named, xy_escapes *escapes) {
  xy_datatype_table *table = XY_NEW(pool, xy_datatype_table, 1);
  *table = (xy_datatype_table){pool, named ? xy_json_own(pool, json_incref(named)) : NULL, escapes,
                               xy_table_in(pool), .key = {.pool = pool}};
  return table;
}

void xy_datatype_table_use_prefixes(xy_datatype_table *table, json_t *namespaces) {
  table->namespaces = namespaces;
}

/* When named types refer to each other, an error names only the innermost. */
static const xy_datatype *parse_name(xy_datatype_table *table, const char *name, xy_error *error) {
  json_t *description = json_object_get(table->named, name);
  if (!description)
    return xy_datatype_builtin(table->pool, name, error);
  const xy_datatype *type = xy_datatype_table_parse(table, description, error);
  if (!type && !xy_starts_with(error->message, "datatype '"))
    xy_error_prefix(error, "datatype '%s': ", name);
  return type;
}

static const xy_datatype *parse_union(xy_datatype_table *table, const json_t *descriptions,
                                      xy_error *error) {
  xy_datatypes members = {0};
  for (size_t i = 0; i < json_array_size(descriptions); i++) {
    XY_PUSH(table->pool, members,
            xy_datatype_table_parse(table, json_array_get(descriptions, i), error));
    if (!XY_LAST(members))
      return NULL;
  }
  bool ok = members.count > 0 || xy_fail(error, "'union' must list one or more datatypes");
  return ok ? xy_datatype_union(table->pool, members) : NULL;
}

static const xy_datatype *parse_base(xy_datatype_table *table, const json_t *description,
                                     xy_error *error) {
  json_t *base = json_object_get(description, "type"), *item = json_object_get(description, "list");
  json_t *members = json_object_get(description, "union");
  if (!!base + !!item + !!members > 1) {
    xy_error_set(error, XY_FAILED, "give only one of 'type', 'list' and 'union'");
    return NULL;
  }
  if (members)
    return parse_union(table, members, error);
  if (!base && !item)
    return xy_datatype_builtin(table->pool, "string", error);
  const xy_datatype *type = xy_datatype_table_parse(table, base ? base : item, error);
  return type && item ? xy_datatype_list(table->pool, type, error) : type;
}

static const xy_datatype *parse_anew(xy_datatype_table *table, json_t *description,
                                     xy_error *error) {
  if (json_is_string(description))
    return parse_name(table, json_string_value(description), error);
  const xy_datatype *base = xy_json_check(description, XY_DATATYPE_KEYS, error)
                                ? parse_base(table, description, error)
                                : NULL;
  if (base && base->weight > XY_MAX_DATATYPE_PARTS) {
    xy_error_set(error, XY_FAILED, "it is made of more than %d types (limit datatype-size)",
                 XY_MAX_DATATYPE_PARTS);
    return NULL;
  }
  const xy_datatype *type =
      base ? xy_datatype_restrict(table->pool, base, description, table->escapes, error) : NULL;
  if (type && json_is_object(table->namespaces))
    type = xy_datatype_settle_prefix(table->pool, type, table->namespaces, table->escapes);
  return type && xy_mixes_roles(type) ? xy_datatype_settle_role(table->pool, type, table->escapes)
                                      : type;
}

static bool may_open(const xy_datatype_table *table, const entry *known, xy_error *error) {
  if (known->is_open)
    return xy_fail(error, "it is defined in terms of itself");
  return table->nesting < XY_MAX_DATATYPE_NESTING ||
         xy_fail(error, "its definition nests deeper than %d (limit datatype-size)",
                 XY_MAX_DATATYPE_NESTING);
}

const xy_datatype *xy_datatype_table_parse(xy_datatype_table *table, json_t *description,
                                           xy_error *error) {
  table->key.length = 0;
  xy_put_json(&table->key, description, JSON_COMPACT | JSON_SORT_KEYS);
  uint32_t number = xy_table_add(&table->descriptions, xy_buffer_text(&table->key), NULL);
  XY_COVER(table->pool, table->entries, number);
  if (table->entries.at[number].type || !may_open(table, &table->entries.at[number], error))
    return table->entries.at[number].type;
  table->entries.at[number].is_open = true;
  table->nesting++;
  const xy_datatype *type = parse_anew(table, description, error);
  table->nesting--;
  table->entries.at[number] = (entry){type, false};
  return type;
}

const xy_datatype *xy_datatype_parse(xy_pool *pool, json_t *description, xy_escapes *escapes,
                                     xy_error *error) {
  return xy_datatype_table_parse(xy_datatype_table_new(pool, NULL, escapes), description, error);
}
