#include "domain/settle.h"

#include "datatype/derive.h"
#include "datatype/role.h"
#include "domain/domain.h"

static const xy_datatype *prefixed(xy_pool *pool, const xy_datatype *type, const char *prefix) {
  xy_datatype *copy = xy_datatype_copy(pool, type);
  copy->prefix = xy_string_copy(pool, prefix);
  return copy;
}

/* The prefix of the type's first value when any prefix is allowed, or NULL if it has no values. */
static const char *invent_prefix(xy_pool *pool, const xy_datatype *type, xy_escapes *escapes) {
  const xy_datatype *open = prefixed(pool, type, XY_ANY_PREFIX);
  xy_error unused;
  xy_domain *domain = xy_domain_of(pool, open, escapes, &unused);
  if (!domain || xy_domain_size(domain) == 0)
    return NULL;
  xy_buffer name = {.pool = pool};
  xy_domain_put_nth(domain, 0, &name);
  name.length = strcspn(xy_buffer_string(&name), ":");
  return xy_buffer_string(&name);
}

const xy_datatype *xy_datatype_settle_prefix(xy_pool *pool, const xy_datatype *type,
                                             json_t *namespaces, xy_escapes *escapes) {
  if (type->kind != XY_QNAME || !type->patterns || type->values ||
      xy_datatype_has_values(type, escapes))
    return type;
  const char *prefix;
  json_t *uri;
  json_object_foreach (namespaces, prefix, uri) {
    const xy_datatype *copy = *prefix ? prefixed(pool, type, prefix) : NULL;
    if (copy && xy_datatype_has_values(copy, escapes))
      return copy;
  }
  prefix = invent_prefix(pool, type, escapes);
  if (prefix)
    xy_json_set(pool, namespaces, prefix,
                json_sprintf("urn:example:names:%zu", json_object_size(namespaces)));
  return prefixed(pool, type, prefix ? prefix : "xml");
}

static const xy_datatype *cast(xy_pool *pool, const xy_datatype *type, xy_base role) {
  if (!xy_mixes_roles(type))
    return type;
  xy_datatype *copy = xy_datatype_copy(pool, type);
  copy->base = role;
  copy->is_restricted = true;
  copy->members = (xy_datatypes){0};
  XY_EACH (member, type->members)
    XY_PUSH(pool, copy->members, cast(pool, *member, role));
  return copy;
}

const xy_datatype *xy_datatype_settle_role(xy_pool *pool, const xy_datatype *type,
                                           xy_escapes *escapes) {
  static const xy_base roles[] = {XY_OTHER_BASE, XY_ID, XY_ENTITY, XY_IDREF};
  for (size_t i = 0; i < XY_COUNT(roles); i++) {
    const xy_datatype *copy = xy_may_have_role(type, roles[i]) ? cast(pool, type, roles[i]) : NULL;
    if (copy && xy_datatype_has_values(copy, escapes))
      return copy;
  }
  return type;
}
