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
} particle_facts;

typedef struct {
  const xy_type *type;
  uint64_t serial;
} open_element;

typedef struct xy_xerces_faults {
  xy_pool *pool;
  const xy_schema *schema;
  particle_facts *facts; /* for each particle */
  uint64_t *latest; /* for each declared type (xy_origin_of): the serial of its latest element */
  uint64_t serial;
  XY_VECTOR(open_element) open;
  const xy_chain *chain;
  bool is_refused;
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

/* The element or wildcard of the XSD that a choice stands for, if the choice only lists the
 * types that may appear in its place. Else NULL. */
static const xy_type *origin_of_choice(const xy_schema *schema, const xy_particle *particle) {
  xy_indices members = members_of(schema, particle);
  if (particle->kind != XY_CHOICE || members.count == 0)
    return NULL;
  const xy_type *origin = named_by(schema, members.at[0]);
  XY_EACH (member, members)
    origin = named_by(schema, *member) == origin ? origin : NULL;
  return origin;
}

static void find_facts(xy_xerces_faults *faults, uint32_t number) {
  const xy_particle *particle = &faults->schema->particles.at[number];
  xy_indices members = members_of(faults->schema, particle);
  particle_facts *own = &faults->facts[number];
  own->is_term = particle->kind == XY_REFERENCE || origin_of_choice(faults->schema, particle) ||
                 (members.count == 1 && faults->facts[members.at[0]].is_term &&
                  is_once(&faults->schema->particles.at[members.at[0]]));
  own->repeats_group = !own->is_term && !is_once(particle);
  own->has_bounds = own->is_term && xy_is_bounded(particle);
  XY_EACH (member, members) {
    own->repeats_group |= faults->facts[*member].repeats_group;
    own->has_bounds |= faults->facts[*member].has_bounds;
  }
}

/* An element's counter goes wrong only in a type that occurs within itself. */
static void add_counters(xy_xerces_faults *faults, particle_facts *model, uint32_t number,
                         bool counts_elements) {
  const xy_particle *particle = &faults->schema->particles.at[number];
  xy_indices members = members_of(faults->schema, particle);
  const xy_type *origin = origin_of_choice(faults->schema, particle);
  if (!faults->facts[number].has_bounds)
    return;
  if (!faults->facts[number].is_term) {
    counts_elements &= is_once(particle) && (particle->kind == XY_SEQUENCE || members.count == 1);
    XY_EACH (member, members)
      add_counters(faults, model, *member, counts_elements);
  } else if (counts_elements || (origin && origin->wildcard)) {
    XY_PUSH(faults->pool, model->counters, (counter){.min = particle->min, .max = particle->max});
    xy_particle_children(faults->schema, number, faults->pool, &XY_LAST(model->counters).types);
  }
}

static bool is_recursive(const xy_xerces_faults *faults, uint32_t particle) {
  xy_pool *scratch = xy_pool_new(faults->pool);
  xy_indices children = {0};
  xy_particle_children(faults->schema, particle, scratch, &children);
  xy_indices within = xy_schema_descendants(faults->schema, &children, scratch);
  bool is_found = false;
  XY_EACH (type, within)
    is_found |= faults->schema->types.at[*type].particle == particle;
  xy_pool_free(scratch);
  return is_found;
}

/* The scope of a keyref's key, if that is another than its own; else XY_NONE. */
static uint32_t key_scope_of(const xy_schema *schema, const xy_identity *identity) {
  uint32_t scope =
      identity->kind == XY_KEYREF ? schema->identities.at[identity->refer].scope : XY_NONE;
  return scope == identity->scope ? XY_NONE : scope;
}

/* NULL when Xerces would refuse no skeleton of the schema. */
static xy_xerces_faults *find_faults(xy_pool *pool, const xy_schema *schema) {
  pool = xy_pool_new(pool);
  xy_xerces_faults *faults = XY_NEW(pool, xy_xerces_faults, 1);
  *faults = (xy_xerces_faults){pool, schema, XY_NEW(pool, particle_facts, schema->particles.count),
                               .latest = XY_NEW(pool, uint64_t, schema->types.count)};
  for (uint32_t number = 0; number < schema->particles.count; number++)
    find_facts(faults, number);
  bool has_any = false;
  XY_EACH (type, schema->types) {
    particle_facts *model = &faults->facts[type->particle];
    if (model->repeats_group && model->has_bounds && !model->is_surveyed)
      add_counters(faults, model, type->particle, is_recursive(faults, type->particle));
    model->is_surveyed = true;
    has_any |= model->counters.count > 0;
  }
  XY_EACH (identity, schema->identities)
    has_any |= key_scope_of(schema, identity) != XY_NONE;
  if (!has_any)
    xy_pool_free(pool);
  return has_any ? faults : NULL;
}

static void start(xy_xerces_faults *faults, uint32_t number) {
  const xy_type *type = &faults->schema->types.at[number];
  XY_EACH (each, faults->facts[XY_LAST(faults->open).type->particle].counters)
    each->count += xy_indices_contain(&each->types, number);
  XY_EACH (each, faults->facts[type->particle].counters)
    each->count = 0;
  faults->latest[type->origin] = ++faults->serial;
  XY_PUSH(faults->pool, faults->open, (open_element){type, faults->serial});
}

static void end(xy_xerces_faults *faults) {
  open_element closed = faults->open.at[--faults->open.count];
  XY_EACH (each, faults->facts[closed.type->particle].counters)
    faults->is_refused |= each->count < each->min || each->count > each->max;
  XY_EACH (identity, xy_origin_of(faults->schema, closed.type)->identities) {
    uint32_t key_scope = key_scope_of(faults->schema, &faults->schema->identities.at[*identity]);
    faults->is_refused |= key_scope != XY_NONE && faults->latest[key_scope] < closed.serial;
  }
}

static bool visit(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  xy_xerces_faults *faults = self;
  for (uint32_t i = 0; i < count; i++) {
    const xy_transition *transition = faults->chain->origins.at[edges[i]].transition;
    if (transition->kind == XY_ELEMENT)
      start(faults, transition->child);
    else if (transition->kind == XY_END)
      end(faults);
  }
  return true;
}

bool xy_xerces_would_refuse(xy_skeleton *skeleton, bool *is_refused, xy_error *error) {
  xy_skeleton_factory *factory = xy_skeleton_factory_of(skeleton);
  const xy_model *model = factory->chain.model;
  if (!factory->knows_xerces && model->documents == 0 && model->schema->names.has_spaces)
    factory->xerces = find_faults(factory->pool, model->schema);
  factory->knows_xerces = true;
  xy_xerces_faults *faults = factory->xerces;
  *is_refused = false;
  if (!faults || xy_skeleton_elements(skeleton) > LARGEST_TESTED)
    return true;
  faults->chain = &factory->chain;
  faults->is_refused = false;
  faults->open.count = 0;
  XY_PUSH(faults->pool, faults->open,
          (open_element){&faults->schema->types.at[faults->schema->document], 0});
  bool ok = xy_skeleton_visit(skeleton, visit, faults, error);
  *is_refused = faults->is_refused;
  return ok;
}
