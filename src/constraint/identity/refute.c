#include "constraint/identity/refute.h"

#include <inttypes.h>

#include "domain/domain.h"

/* Stands for the ".//" before a route's first step. */
#define DEEP XY_NONE

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  const xy_identity *identity;
  uint64_t rows, room; /* fewest rows and most tuples, of the last scope found impossible */
} proof;

/* Computes a lower bound on the sum of `weigh` over the elements that a route picks. */
typedef struct route_sum {
  proof *proof;
  const xy_route *route;
  uint64_t (*weigh)(const struct route_sum *route_sum, uint32_t type);
  xy_table seen; /* a type and a step */
  xy_counts answers;
} route_sum;

static uint64_t fewest_in(route_sum *c, uint32_t type, uint32_t step);

static uint64_t fewest_among(route_sum *c, uint32_t number, uint32_t step) {
  const xy_schema *schema = c->proof->schema;
  const xy_particle *particle = &schema->particles.at[number];
  if (particle->min == 0 || particle->kind == XY_GRAPH)
    return 0;
  uint64_t lap = particle->kind == XY_CHOICE && particle->count > 0 ? XY_INFINITE : 0;
  for (uint32_t i = 0; i < particle->count; i++) {
    uint64_t own = fewest_among(c, schema->members.at[particle->first + i], step);
    lap = particle->kind == XY_CHOICE ? XY_MIN(lap, own) : xy_sum(lap, own);
  }
  const xy_type *child = particle->kind == XY_REFERENCE ? &schema->types.at[particle->type] : NULL;
  if (child && !xy_origin_of(schema, child)->wildcard &&
      (step == DEEP || xy_test_matches(&schema->names, c->route->steps.at[step], child->label)))
    lap = fewest_in(c, particle->type, step == DEEP ? DEEP : step + 1);
  return xy_product(particle->min, lap);
}

/* A type that contains itself counts as nothing the second time. */
static uint64_t fewest_in(route_sum *c, uint32_t type, uint32_t step) {
  uint32_t key[] = {type, step}, number = xy_table_add(&c->seen, XY_KEY(key), NULL);
  if (number < c->answers.count)
    return c->answers.at[number];
  XY_PUSH(c->proof->pool, c->answers, 0);
  uint64_t own = step == c->route->steps.count
                     ? c->weigh(c, type)
                     : fewest_among(c, c->proof->schema->types.at[type].particle, step);
  own = xy_sum(own, step == DEEP ? fewest_in(c, type, 0) : 0);
  return c->answers.at[number] = own;
}

static uint64_t fewest(proof *t, uint32_t type, xy_routes routes,
                       uint64_t (*weigh)(const route_sum *, uint32_t)) {
  uint64_t most = 0;
  XY_EACH (route, routes) {
    route_sum c = {t, route, weigh, .seen = xy_table_in(t->pool)};
    uint64_t own = fewest_in(&c, type, route->is_deep ? DEEP : 0);
    most = XY_MAX(most, own);
  }
  return most;
}

static uint64_t has_value(const route_sum *c, uint32_t number) {
  const xy_schema *schema = c->proof->schema;
  const xy_type *type = &schema->types.at[number];
  XY_EACH (attribute, type->attributes)
    if (c->route->has_attribute && attribute->is_required &&
        xy_test_matches(&schema->names, c->route->attribute, attribute->label))
      return 1;
  return !c->route->has_attribute && !xy_origin_of(schema, type)->is_nillable;
}

/* 1 if an element of the type is sure to count as a row. xs:unique and xs:keyref ignore one that
 * lacks a field. */
static uint64_t is_row(const route_sum *c, uint32_t type) {
  const xy_identity *identity = c->proof->identity;
  XY_EACH (field, identity->fields)
    if (identity->kind != XY_KEY && fewest(c->proof, type, *field, has_value) == 0)
      return 0;
  return 1;
}

/* The types that a route can pick from any of `types`. A wildcard stays among them. */
static xy_indices reach(const proof *t, xy_indices types, const xy_route *route) {
  const xy_schema *schema = t->schema;
  if (route->is_deep)
    types = xy_schema_descendants(schema, &types, t->pool);
  XY_EACH (step, route->steps) {
    xy_indices children = {0}, kept = {0};
    XY_EACH (type, types) {
      xy_schema_children(schema, *type, t->pool, &children);
      if (schema->types.at[*type].wildcard)
        XY_PUSH(t->pool, children, *type);
    }
    xy_indices_normalize(&children);
    XY_EACH (child, children)
      if (schema->types.at[*child].wildcard ||
          xy_test_matches(&schema->names, *step, schema->types.at[*child].label))
        XY_PUSH(t->pool, kept, *child);
    types = kept;
  }
  return types;
}

static uint64_t size_of(const proof *t, const xy_datatype *datatype) {
  xy_error unused;
  xy_domain *domain = xy_domain_of(t->pool, datatype, &t->schema->escapes, &unused);
  return domain ? xy_domain_size(domain) : XY_INFINITE;
}

/* An upper bound on the values that a field finds where its route ends. */
static uint64_t most_values(const proof *t, const xy_type *type, const xy_route *route,
                            bool is_key) {
  if (type->wildcard || (route->has_attribute && type->any_attribute))
    return XY_INFINITE;
  if (!route->has_attribute)
    return type->content == XY_SIMPLE && !(is_key && xy_origin_of(t->schema, type)->is_nillable)
               ? size_of(t, type->text)
               : 0;
  uint64_t room = 0;
  XY_EACH (attribute, type->attributes)
    if (xy_test_matches(&t->schema->names, route->attribute, attribute->label))
      room = xy_sum(room, size_of(t, attribute->datatype));
  return room;
}

/* An upper bound on the different tuples in any of the scopes. */
static uint64_t most_tuples(const proof *t, const xy_identity *identity, xy_indices scopes) {
  xy_indices rows = {0};
  XY_EACH (route, identity->selector) {
    xy_indices own = reach(t, scopes, route);
    XY_EACH (type, own)
      XY_PUSH(t->pool, rows, *type);
  }
  xy_indices_normalize(&rows);
  uint64_t tuples = 1;
  XY_EACH (field, identity->fields) {
    uint64_t values = 0;
    XY_EACH (route, *field) {
      xy_indices owners = reach(t, rows, route);
      XY_EACH (owner, owners)
        values = xy_sum(
            values, most_values(t, &t->schema->types.at[*owner], route, identity->kind == XY_KEY));
    }
    tuples = xy_product(tuples, values);
  }
  return tuples;
}

static bool has_keys(const proof *t, xy_indices scope) {
  const xy_identity *key = &t->schema->identities.at[t->identity->refer];
  xy_indices below = xy_schema_descendants(t->schema, &scope, t->pool), scopes = {0};
  XY_EACH (type, below)
    if (t->schema->types.at[*type].origin == key->scope || t->schema->types.at[*type].wildcard)
      XY_PUSH(t->pool, scopes, *type);
  return most_tuples(t, key, scopes) > 0;
}

static uint64_t is_hopeless(const route_sum *c, uint32_t type) {
  proof *t = c->proof;
  if (t->schema->types.at[type].origin != t->identity->scope)
    return 0;
  xy_indices scope = {&type, 1, 1};
  uint64_t rows = fewest(t, type, t->identity->selector, is_row);
  uint64_t room = rows > 0 ? most_tuples(t, t->identity, scope) : 0;
  if (room > 0 && t->identity->kind == XY_KEYREF ? has_keys(t, scope) : rows <= room)
    return 0;
  t->rows = rows;
  t->room = room;
  return 1;
}

static bool refuse(const proof *t, xy_error *error) {
  const xy_identity *identity = t->identity;
  if (t->room == 0)
    xy_error_set(error, XY_INVALID, "picks an element in which a field is %snot of a simple type",
                 identity->kind == XY_KEY ? "missing, nillable or " : "");
  else if (identity->kind == XY_KEYREF)
    xy_error_set(error, XY_INVALID, "must refer to a key of %s, and there can be none",
                 t->schema->identities.at[identity->refer].name);
  else
    xy_error_set(error, XY_INVALID,
                 "needs at least %" PRIu64 " different values, and its fields allow %" PRIu64,
                 t->rows, t->room);
  return xy_within(error, "in every <%s>, the identity constraint %s ",
                   xy_type_label(t->schema, identity->scope), identity->name);
}

bool xy_identities_may_hold(xy_schema *schema, const xy_indices *roots, xy_error *error) {
  xy_route anywhere = {.is_deep = true};
  XY_EACH (identity, schema->identities) {
    proof t = {xy_pool_new(schema->pool), schema, .identity = identity};
    bool is_refuted = roots->count > 0;
    XY_EACH (root, *roots)
      is_refuted = is_refuted && fewest(&t, *root, (xy_routes){&anywhere, 1, 1}, is_hopeless) > 0;
    xy_pool_free(t.pool);
    if (is_refuted)
      return refuse(&t, error);
  }
  return true;
}
