#include "generate/skeleton/xerces.h"

enum { LARGEST_TESTED = 5000 };

typedef struct {
  xy_indices types; /* of the children that it counts */
  uint32_t min, max, count;
} counter;

typedef struct {
  bool is_term;                   /* it is one element or wildcard of the XSD */
  bool repeats_group, has_bounds; /* itself, or within */
  bool is_surveyed;
  XY_VECTOR(counter) counters; /* when it is a whole content model */
} trait;

typedef struct {
  const xy_type *type;
  uint64_t serial;
} open_element;

typedef struct xy_xerces_faults {
  xy_pool *pool;
  const xy_schema *schema;
  trait *traits;    /* for each particle */
  uint64_t *latest; /* for each origin, the serial of its last element so far */
  uint64_t serial;
  XY_VECTOR(open_element) open;
  const xy_chain *chain;
  bool is_met;
} xy_xerces_faults;

static xy_indices members_of(const xy_schema *schema, const xy_particle *particle) {
  uint32_t count = particle->kind == XY_GRAPH ? 0 : particle->count;
  return (xy_indices){count ? schema->members.at + particle->first : NULL, count, count};
}

static bool is_once(const xy_particle *particle) {
  return particle->min == 1 && particle->max == 1;
}

static const xy_type *named_by(const xy_schema *schema, uint32_t particle) {
  uint32_t type = schema->particles.at[particle].type;
  return type == XY_NONE ? NULL : xy_origin_of(schema, &schema->types.at[type]);
}

/* What a choice stands for, if it only spells out the stand-ins of one element or wildcard. */
static const xy_type *origin_of_choice(const xy_schema *schema, const xy_particle *particle) {
  xy_indices members = members_of(schema, particle);
  if (particle->kind != XY_CHOICE || members.count == 0)
    return NULL;
  const xy_type *origin = named_by(schema, members.at[0]);
  XY_EACH (member, members)
    origin = named_by(schema, *member) == origin ? origin : NULL;
  return origin;
}

static void find_traits(xy_xerces_faults *q, uint32_t number) {
  const xy_particle *particle = &q->schema->particles.at[number];
  xy_indices members = members_of(q->schema, particle);
  trait *own = &q->traits[number];
  own->is_term = particle->kind == XY_REFERENCE || origin_of_choice(q->schema, particle) ||
                 (members.count == 1 && q->traits[members.at[0]].is_term &&
                  is_once(&q->schema->particles.at[members.at[0]]));
  own->repeats_group = !own->is_term && !is_once(particle);
  own->has_bounds = own->is_term && xy_is_bounded(particle);
  XY_EACH (member, members) {
    own->repeats_group |= q->traits[*member].repeats_group;
    own->has_bounds |= q->traits[*member].has_bounds;
  }
}

/* An element's counter goes wrong only in a type that occurs within itself. */
static void add_counters(xy_xerces_faults *q, trait *model, uint32_t number, bool counts_elements) {
  const xy_particle *particle = &q->schema->particles.at[number];
  xy_indices members = members_of(q->schema, particle);
  const xy_type *origin = origin_of_choice(q->schema, particle);
  if (!q->traits[number].has_bounds)
    return;
  if (!q->traits[number].is_term) {
    counts_elements &= is_once(particle) && (particle->kind == XY_SEQUENCE || members.count == 1);
    XY_EACH (member, members)
      add_counters(q, model, *member, counts_elements);
  } else if (counts_elements || (origin && origin->wildcard)) {
    XY_PUSH(q->pool, model->counters, (counter){.min = particle->min, .max = particle->max});
    xy_particle_children(q->schema, number, q->pool, &XY_LAST(model->counters).types);
  }
}

static bool is_recursive(const xy_xerces_faults *q, uint32_t particle) {
  xy_pool *scratch = xy_pool_new(q->pool);
  xy_indices children = {0};
  xy_particle_children(q->schema, particle, scratch, &children);
  xy_indices within = xy_schema_descendants(q->schema, &children, scratch);
  bool is_found = false;
  XY_EACH (type, within)
    is_found |= q->schema->types.at[*type].particle == particle;
  xy_pool_free(scratch);
  return is_found;
}

/* The scope of a keyref's key, if that is another than its own; else XY_NONE. */
static uint32_t lender_of(const xy_schema *schema, const xy_identity *identity) {
  uint32_t scope =
      identity->kind == XY_KEYREF ? schema->identities.at[identity->refer].scope : XY_NONE;
  return scope == identity->scope ? XY_NONE : scope;
}

/* NULL when no skeleton of the schema can meet one. */
static xy_xerces_faults *find_faults(xy_pool *pool, const xy_schema *schema) {
  pool = xy_pool_new(pool);
  xy_xerces_faults *q = XY_NEW(pool, xy_xerces_faults, 1);
  *q = (xy_xerces_faults){pool, schema, XY_NEW(pool, trait, schema->particles.count),
                          .latest = XY_NEW(pool, uint64_t, schema->types.count)};
  for (uint32_t number = 0; number < schema->particles.count; number++)
    find_traits(q, number);
  bool has_any = false;
  XY_EACH (type, schema->types) {
    trait *model = &q->traits[type->particle];
    if (model->repeats_group && model->has_bounds && !model->is_surveyed)
      add_counters(q, model, type->particle, is_recursive(q, type->particle));
    model->is_surveyed = true;
    has_any |= model->counters.count > 0;
  }
  XY_EACH (identity, schema->identities)
    has_any |= lender_of(schema, identity) != XY_NONE;
  if (!has_any)
    xy_pool_free(pool);
  return has_any ? q : NULL;
}

static void start(xy_xerces_faults *q, uint32_t number) {
  const xy_type *type = &q->schema->types.at[number];
  XY_EACH (g, q->traits[XY_LAST(q->open).type->particle].counters)
    g->count += xy_indices_contain(&g->types, number);
  XY_EACH (g, q->traits[type->particle].counters)
    g->count = 0;
  q->latest[type->origin] = ++q->serial;
  XY_PUSH(q->pool, q->open, (open_element){type, q->serial});
}

static void end(xy_xerces_faults *q) {
  open_element closed = q->open.at[--q->open.count];
  XY_EACH (g, q->traits[closed.type->particle].counters)
    q->is_met |= g->count < g->min || g->count > g->max;
  XY_EACH (identity, xy_origin_of(q->schema, closed.type)->identities) {
    uint32_t lender = lender_of(q->schema, &q->schema->identities.at[*identity]);
    q->is_met |= lender != XY_NONE && q->latest[lender] < closed.serial;
  }
}

static bool visit(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  xy_xerces_faults *q = self;
  for (uint32_t i = 0; i < count; i++) {
    const xy_transition *transition = q->chain->origins.at[edges[i]].transition;
    if (transition->kind == XY_ELEMENT)
      start(q, transition->child);
    else if (transition->kind == XY_END)
      end(q);
  }
  return true;
}

bool xy_xerces_would_refuse(xy_skeleton *skeleton, bool *meets, xy_error *error) {
  xy_skeleton_factory *factory = xy_skeleton_factory_of(skeleton);
  const xy_model *model = factory->chain.model;
  if (!factory->knows_xerces && model->documents == 0 && model->schema->names.has_spaces)
    factory->xerces = find_faults(factory->pool, model->schema);
  factory->knows_xerces = true;
  xy_xerces_faults *q = factory->xerces;
  *meets = false;
  if (!q || xy_skeleton_elements(skeleton) > LARGEST_TESTED)
    return true;
  q->chain = &factory->chain;
  q->is_met = false;
  q->open.count = 0;
  XY_PUSH(q->pool, q->open, (open_element){&q->schema->types.at[q->schema->document], 0});
  bool ok = xy_skeleton_visit(skeleton, visit, q, error);
  *meets = q->is_met;
  return ok;
}
