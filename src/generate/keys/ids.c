#include "generate/keys/ids.h"

#include "base/digits.h"
#include "generate/keys/pick.h"
#include "generate/value/imitate.h"

/* How some kinds spell their IDs. No stem ends in a digit or belongs to two spellings, so different
 * indices or spellings give different IDs. */
typedef struct {
  xy_indices stems;
  bool is_numbered; /* "person0", "person1"; else "intro", "usage", and only then "intro2" */
  uint64_t first;
  unsigned width;
  uint64_t used; /* in this document */
} spelling;

typedef struct {
  xy_dist dist;
  xy_ids *ids;
  uint32_t spelling;
  uint64_t offset, count, written; /* in this document: its range of the spelling's indices */
  xy_text stem;                    /* if all its IDs are that and a number, */
  uint64_t first;                  /* from this on */
  unsigned width;
} kind;

typedef struct {
  xy_dist dist;
  xy_ids *ids;
  xy_leaf_id leaf;
  xy_key_picker picker;
  const kind **kinds;        /* for each habit; NULL for one that is not a kind of ID */
  uint64_t document;         /* that the picker was last started for */
  XY_VECTOR(double) lengths; /* of a list: the weight of 1 item, of 2, and so on */
} reference;

struct xy_ids {
  xy_dist any; /* its size is the number of IDs in this document */
  xy_pool *pool;
  const xy_chain *chain;
  xy_table stems, leaves; /* `leaves` numbers the kinds */
  xy_indices owners;      /* the spelling of each stem */
  XY_VECTOR(spelling) spellings;
  XY_VECTOR(kind *) kinds;
  XY_VECTOR(reference *) references;
  xy_indices present; /* the kinds that this document has */
  uint64_t seed, document;
  size_t widest;
};

static char *write_any_id(const kind *k, uint64_t n, char *at) {
  const xy_ids *ids = k->ids;
  const spelling *s = &ids->spellings.at[k->spelling];
  uint64_t round = k->offset + n, stem = 0;
  if (s->stems.count > 1) {
    stem = xy_permute(round % s->stems.count, s->stems.count, ids->seed);
    round /= s->stems.count;
  }
  xy_text text = xy_table_key(&ids->stems, s->stems.at[stem]);
  at = xy_write_block(at, text.at, text.length, XY_PADDING);
  if (s->is_numbered)
    return xy_write_number(at, s->first + round, s->width);
  return round > 0 ? xy_write_number(at, round + 1, 0) : at;
}

static inline char *write_id(const kind *k, uint64_t n, char *at) {
  if (XY_UNLIKELY(!k->stem.at))
    return write_any_id(k, n, at);
  at = xy_write_block(at, k->stem.at, k->stem.length, XY_PADDING / 2);
  return xy_write_number(at, k->first + n, k->width);
}

static char *write_next_id(xy_dist *self, xy_draw *draw, char *at) {
  (void)draw;
  kind *k = (kind *)self;
  return write_id(k, k->written++, at);
}

static char *write_nth(const xy_ids *ids, uint64_t n, char *at) {
  const uint32_t *number = ids->present.at;
  for (; n >= ids->kinds.at[*number]->count; number++)
    n -= ids->kinds.at[*number]->count;
  return write_id(ids->kinds.at[*number], n, at);
}

static void put_nth(xy_dist *self, uint64_t n, xy_buffer *out) {
  const xy_ids *ids = (const xy_ids *)self;
  xy_buffer_end_at(out, write_nth(ids, n, xy_buffer_room(out, ids->widest)));
}

static bool draw_any(xy_dist *self, xy_draw *draw) {
  put_nth(self, xy_random_below(&draw->rng, self->odds.size), draw->out);
  return true;
}

xy_dist *xy_ids_any(xy_ids *ids) {
  return &ids->any;
}

XY_RARE static void start_picker(reference *r) {
  uint32_t any = xy_any_kind(r->picker.habits);
  for (uint32_t i = 0; i < any; i++)
    r->picker.groups[i].count = r->kinds[i] ? r->kinds[i]->count : 0;
  r->picker.groups[any].count = r->ids->any.odds.size;
  xy_key_picker_start(&r->picker, r->ids->pool, r->ids->seed);
  r->document = r->ids->document;
}

static char *write_reference(xy_dist *self, xy_draw *draw, char *at) {
  reference *r = (reference *)self;
  if (XY_UNLIKELY(r->document != r->ids->document))
    start_picker(r);
  xy_picked_key key = xy_pick_key(&r->picker, &draw->rng);
  const kind *k = r->kinds[key.habit];
  return k ? write_id(k, key.rank, at) : write_nth(r->ids, key.rank, at);
}

static char *write_references(xy_dist *self, xy_draw *draw, char *at) {
  const reference *r = (const reference *)self;
  uint32_t more = xy_random_weighted(&draw->rng, r->lengths.at, r->lengths.count);
  for (at = write_reference(self, draw, at); more > 0; more--) {
    *at = ' ';
    at = write_reference(self, draw, at + 1);
  }
  return at;
}

/* Returns the spelling that owns the stem: `s`, unless an earlier one does. */
static uint32_t claim(xy_ids *ids, spelling *s, xy_text stem) {
  bool is_new;
  uint32_t number = xy_table_add(&ids->stems, stem, &is_new);
  if (is_new) {
    XY_PUSH(ids->pool, ids->owners, ids->spellings.count);
    XY_PUSH(ids->pool, s->stems, number);
  }
  return ids->owners.at[number];
}

/* Numbering starts at 0 or 1, or at the first number as wide as the narrowest in the corpus. */
static void note_number(spelling *s, xy_text digits) {
  enum { WIDEST = 15 };
  unsigned width = (unsigned)XY_MIN(digits.length, WIDEST);
  uint64_t first = digits.at[0] != '0' || strspn(digits.at, "0") < digits.length;
  for (unsigned i = 1; digits.at[0] != '0' && i < width; i++)
    first *= 10;
  if (s->width == 0 || width < s->width || (width == s->width && first < s->first)) {
    s->width = width;
    s->first = first;
  }
}

/* IDs like the corpus's: its own, and for those that it was too rare to keep, imitations. */
static xy_bag examples_of(xy_pool *pool, const xy_model *model, xy_summary_key key) {
  enum { MOST_IMITATED = 512 };
  xy_bag examples = xy_bag_in(pool);
  const xy_summary *summary = xy_model_find_summary(model, key);
  if (!summary)
    return examples;
  xy_bag_merge(&examples, &summary->sample.values);
  double count;
  xy_dist *imitation = xy_dist_imitation(pool, &summary->sample.traits, false, XY_RAW, &count);
  xy_draw draw = {.out = &(xy_buffer){.pool = pool}};
  for (unsigned i = 0; imitation && i < XY_MIN(count, MOST_IMITATED); i++, draw.out->length = 0) {
    imitation->draw(imitation, &draw);
    xy_bag_add(&examples, xy_buffer_text(draw.out), 1);
  }
  return examples;
}

static uint32_t spelling_for(xy_ids *ids, xy_summary_key key) {
  xy_pool *scratch = xy_pool_new(ids->pool);
  xy_bag examples = examples_of(scratch, ids->chain->model, key);
  spelling s = {.first = 1};
  uint32_t owner = XY_NONE, numbered = 0, count = xy_bag_size(&examples);
  for (uint32_t i = 0; i < count; i++) {
    xy_text id = xy_bag_key(&examples, i), stem = xy_without_last_digits(id);
    if (!xy_is_name(id))
      continue;
    owner = claim(ids, &s, stem);
    numbered += stem.length < id.length;
    if (stem.length < id.length)
      note_number(&s, xy_text_after(id, stem.length));
  }
  xy_pool_free(scratch);
  s.is_numbered = owner == XY_NONE || 2 * numbered > count;
  if (owner == XY_NONE) {
    const char *label = xy_type_label(ids->chain->schema, key.type);
    for (const char *mark; (mark = strpbrk(label, ":}"));)
      label = mark + 1;
    owner = claim(ids, &s,
                  xy_is_name(xy_text_of(label)) ? xy_without_last_digits(xy_text_of(label))
                                                : XY_TEXT("id"));
  }
  if (s.stems.count == 0)
    return owner;
  XY_PUSH(ids->pool, ids->spellings, s);
  return ids->spellings.count - 1;
}

static bool is_rule_on_ids(const xy_chain *chain, uint32_t rule) {
  uint32_t count;
  const xy_leaf_id *leaves = xy_paths_leaves(chain->rules, rule, &count);
  for (uint32_t i = 0; i < count; i++)
    if (xy_is_id_or_idref(
            xy_leaf_datatype(&chain->schema->types.at[leaves[i].type], leaves[i].leaf)))
      return true;
  return false;
}

static bool are_plain(const xy_values *values) {
  const xy_constraints *c = values->chain->constraints;
  XY_EACH (class, c->classes) {
    if (!xy_is_id_or_idref(class->datatype))
      continue;
    if (xy_datatype_is_restricted(class->datatype))
      return false;
    XY_EACH (set, class->sets)
      if (*set != c->ids && *set != c->idrefs && !c->sets.at[*set].is_identity)
        return false;
  }
  for (uint32_t rule = 0; rule < values->rule_count; rule++)
    if (is_rule_on_ids(values->chain, rule))
      return false;
  return c->ids != XY_NONE;
}

xy_ids *xy_ids_new(const xy_values *values) {
  if (!are_plain(values))
    return NULL;
  const xy_chain *chain = values->chain;
  xy_pool *pool = chain->pool;
  xy_ids *ids = XY_NEW(pool, xy_ids, 1);
  *ids = (xy_ids){
      {draw_any, .put_nth = put_nth}, pool, chain, xy_table_in(pool), .leaves = xy_table_in(pool)};
  for (uint32_t type = 0; type < chain->schema->types.count; type++) {
    for (uint32_t leaf = 0; leaf < xy_leaf_count(&chain->schema->types.at[type]); leaf++) {
      if (xy_leaf_datatype(&chain->schema->types.at[type], leaf)->base != XY_ID)
        continue;
      xy_summary_key key = {XY_NONE, type, leaf};
      kind *k = XY_NEW(pool, kind, 1);
      *k = (kind){.ids = ids, .spelling = spelling_for(ids, key)};
      xy_table_add(&ids->leaves, XY_KEY(key), NULL);
      XY_PUSH(pool, ids->kinds, k);
    }
  }
  XY_EACH (stem, ids->stems.entries)
    ids->widest = XY_MAX(ids->widest, stem->length + (size_t)XY_MOST_DIGITS);
  XY_EACH (k, ids->kinds)
    (*k)->dist = (xy_dist){xy_draw_by_writing, write_next_id, .widest = ids->widest};
  return ids;
}

void xy_ids_begin(xy_ids *ids, const xy_skeleton *skeleton, uint64_t seed) {
  const xy_chain *chain = ids->chain;
  XY_EACH (number, ids->present) {
    kind *k = ids->kinds.at[*number];
    k->count = k->written = ids->spellings.at[k->spelling].used = 0;
  }
  ids->present.count = 0;
  ids->any.odds.size = 0;
  ids->seed = seed;
  ids->document++;
  for (uint32_t i = 0; ids->kinds.count && i < chain->sources.count; i++) {
    uint64_t count = xy_skeleton_leaves(skeleton, i);
    if (count == 0 ||
        chain->constraints->classes.at[chain->sources.at[i].class].datatype->base != XY_ID)
      continue;
    uint32_t number = xy_table_find(&ids->leaves, XY_KEY(chain->sources.at[i].summary));
    XY_PUSH(ids->pool, ids->present, number);
    ids->kinds.at[number]->count += count;
  }
  xy_indices_normalize(&ids->present);
  XY_EACH (number, ids->present) {
    kind *k = ids->kinds.at[*number];
    spelling *s = &ids->spellings.at[k->spelling];
    k->offset = s->used;
    k->first = s->first + s->used;
    k->width = s->width;
    if (s->is_numbered && s->stems.count == 1)
      k->stem = xy_table_key(&ids->stems, s->stems.at[0]);
    s->used += k->count;
    ids->any.odds.size += k->count;
  }
}

static void learn_lengths(reference *r, xy_summary_key key) {
  const xy_summary *summary = xy_model_find_summary(r->ids->chain->model, key);
  const xy_bag *lists = summary ? &summary->sample.values : NULL;
  for (uint32_t i = 0; lists && i < xy_bag_size(lists); i++) {
    uint32_t spaces = 0;
    for (const char *at = xy_bag_key(lists, i).at; *at; at++)
      spaces += *at == ' ';
    XY_COVER(r->ids->pool, r->lengths, spaces);
    r->lengths.at[spaces] += (double)lists->counts.at[i];
  }
  for (uint32_t i = r->lengths.count ? 3 : 0; i < 3; i++)
    XY_PUSH(r->ids->pool, r->lengths, 1);
}

xy_dist *xy_ids_dist(xy_ids *ids, const xy_source *source) {
  const xy_datatype *datatype = ids->chain->constraints->classes.at[source->class].datatype;
  if (datatype->base == XY_ID)
    return &ids->kinds.at[xy_table_find(&ids->leaves, XY_KEY(source->summary))]->dist;
  /* The sources of one leaf share a picker, so that sparing references avoid each other's keys. */
  xy_leaf_id leaf = xy_summary_leaf(source->summary);
  XY_EACH (known, ids->references)
    if ((*known)->leaf.type == leaf.type && (*known)->leaf.leaf == leaf.leaf)
      return &(*known)->dist;
  const xy_key_habits *habits = xy_key_habits_of(ids->pool, ids->chain->model, leaf, NULL, false);
  reference *r = XY_NEW(ids->pool, reference, 1);
  *r = (reference){{xy_draw_by_writing, write_reference, .widest = ids->widest},
                   ids,
                   leaf,
                   xy_key_picker_new(ids->pool, habits),
                   .kinds = XY_NEW(ids->pool, const kind *, habits->each.count)};
  for (uint32_t i = 0; i < xy_any_kind(habits); i++) {
    xy_summary_key key = {XY_NONE, habits->each.at[i].kind.type, habits->each.at[i].kind.leaf};
    uint32_t number = xy_table_find(&ids->leaves, XY_KEY(key));
    r->kinds[i] = number == XY_NONE ? NULL : ids->kinds.at[number];
  }
  if (datatype->is_list) {
    learn_lengths(r, source->summary);
    r->dist.write = write_references;
    r->dist.widest = r->lengths.count * (ids->widest + 1);
  }
  XY_PUSH(ids->pool, ids->references, r);
  return &r->dist;
}
