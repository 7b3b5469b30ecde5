#include "model/withhold.h"

#include "relation/recorder.h"

typedef struct {
  xy_pool *pool;
  xy_model *model;
  xy_paths *paths;
  xy_indices numbers; /* of each redacted path, among those */
  xy_table leaves;    /* of xy_leaf_id: those that are redacted somewhere, */
  xy_table linked;    /* and the keys and references that share values with them */
  xy_table summaries; /* of xy_summary_key: the redacted ones, */
  xy_indices causes;  /* and for each the path that names it, or XY_NONE if none does */
  xy_table columns;   /* see xy_mining */
  xy_buffer text;
} redactor;

static bool start(redactor *r, const xy_model *model, xy_error *error) {
  xy_pool *pool = xy_pool_new(model->pool);
  *r = (redactor){pool, (xy_model *)model, xy_paths_new(pool, model->schema), .text.pool = pool};
  r->leaves = r->linked = r->summaries = r->columns = xy_table_in(pool);
  for (size_t i = 0; i < json_array_size(model->redacted); i++) {
    XY_PUSH(pool, r->numbers, 0);
    if (!xy_paths_add(r->paths, json_string_value(json_array_get(model->redacted, i)),
                      &XY_LAST(r->numbers), error))
      return xy_within(error, "redact: ");
  }
  return true;
}

static bool check_stand_ins_for(const xy_schema *schema, xy_leaf_id leaf, json_t *values,
                                xy_error *error) {
  const xy_datatype *datatype = xy_leaf_datatype(&schema->types.at[leaf.type], leaf.leaf);
  const char *value;
  const json_t *unused;
  json_object_foreach (values, value, unused) {
    if (datatype->base == XY_ID || datatype->base == XY_IDREF)
      return xy_fail(error,
                     "IDs are numbered anew, and take no stand-ins; give 'values' to generate");
    if (!xy_is_xml_text(xy_text_of(value)))
      return xy_fail(error, "a value is not UTF-8, or has a character that XML forbids");
    if (!xy_datatype_accepts(datatype, xy_text_of(value), error))
      return xy_within(error, "the value \"%.80s\" ", value);
  }
  return true;
}

static bool check_stand_ins(const redactor *r, const json_t *stand_ins, xy_error *error) {
  for (uint32_t i = 0, count; i < r->numbers.count; i++) {
    const char *path = json_string_value(json_array_get(r->model->redacted, i));
    const xy_leaf_id *leaves = xy_paths_leaves(r->paths, r->numbers.at[i], &count);
    while (count-- > 0)
      if (!check_stand_ins_for(r->model->schema, leaves[count], json_object_get(stand_ins, path),
                               error))
        return xy_within(error, "redact: %s: ", path);
  }
  return true;
}

bool xy_check_redacted(const xy_model *model, xy_error *error) {
  redactor r;
  bool ok = start(&r, model, error);
  xy_pool_free(r.pool);
  return ok;
}

static void redact_leaf(redactor *r, uint32_t parent, xy_leaf_id id, uint32_t cause) {
  const xy_schema *schema = r->model->schema;
  const xy_type *type = &schema->types.at[id.type];
  xy_table_add(&r->leaves, XY_KEY(id), NULL);
  for (uint32_t piece = 0; piece < (xy_is_mixed_text(type, id.leaf) ? XY_PIECES : 1); piece++) {
    xy_summary_key key = xy_summary_key_of(schema, parent, id.type, id.leaf + piece);
    if (xy_table_add(&r->summaries, XY_KEY(key), NULL) == r->causes.count)
      XY_PUSH(r->pool, r->causes, cause);
  }
  r->text.length = 0;
  xy_put_format(&r->text, "%s/%s", parent == XY_NONE ? "" : xy_column_word(schema, parent),
                xy_column_word(schema, type->label));
  if (xy_leaf_label(type, id.leaf) != XY_NONE)
    xy_put_format(&r->text, "/@%s", xy_column_word(schema, xy_leaf_label(type, id.leaf)));
  xy_table_add(&r->columns, xy_buffer_text(&r->text), NULL);
}

/* The elements in a mixed text are part of it, so they are redacted with it. `is_within` tells for
 * each place whether it is. Returns whether it found more of those. */
static bool find_redacted(redactor *r, xy_path_places places, bool *is_within) {
  const xy_schema *schema = r->model->schema;
  bool has_more = false;
  XY_EACH (parent, places) {
    uint32_t label = parent == places.at ? XY_NONE : schema->types.at[parent->type].label;
    XY_EACH (child, parent->children) {
      const xy_path_place *place = &places.at[*child];
      const xy_type *type = &schema->types.at[place->type];
      bool is_part = is_within[parent - places.at];
      bool is_whole =
          is_part || (type->content == XY_MIXED &&
                      xy_paths_best(r->paths, place->state, XY_NONE, r->numbers) != XY_NONE);
      has_more |= is_whole && !is_within[*child];
      is_within[*child] |= is_whole;
      for (xy_leaf_id id = {place->type, 0}; id.leaf < xy_leaf_count(type); id.leaf++) {
        uint32_t cause =
            xy_paths_best(r->paths, place->state, xy_leaf_label(type, id.leaf), r->numbers);
        if (cause != XY_NONE || is_part || xy_table_find(&r->linked, XY_KEY(id)) != XY_NONE)
          redact_leaf(r, label, id, cause);
      }
    }
  }
  return has_more;
}

/* Returns whether it found more. */
static bool follow_links(redactor *r) {
  uint32_t before = xy_table_count(&r->linked);
  XY_EACH (link, r->model->links) {
    if (xy_table_find(&r->leaves, XY_KEY(link->to)) != XY_NONE)
      xy_table_add(&r->linked, XY_KEY(link->from), NULL);
    if (xy_table_find(&r->leaves, XY_KEY(link->from)) != XY_NONE)
      xy_table_add(&r->linked, XY_KEY(link->to), NULL);
  }
  return xy_table_count(&r->linked) > before;
}

static void find_all_redacted(redactor *r) {
  xy_indices roots = {0};
  xy_schema_children(r->model->schema, r->model->schema->document, r->pool, &roots);
  xy_path_places places = xy_paths_places(r->paths, &roots, r->pool);
  bool *is_within = XY_NEW(r->pool, bool, places.count);
  while (find_redacted(r, places, is_within) || follow_links(r))
    continue;
}

static void add_stand_ins(redactor *r, xy_sample *sample, json_t *values) {
  const char *value;
  const json_t *count;
  json_object_foreach (values, value, count) {
    r->text.length = 0;
    xy_put_format(&r->text, "stand-in %s", value);
    xy_bag_add(&sample->traits, xy_buffer_text(&r->text), (uint64_t)json_integer_value(count));
  }
}

static void suppress_summary(redactor *r, xy_summary *summary, xy_secrecy secrecy,
                             const json_t *stand_ins) {
  uint32_t number = xy_table_find(&r->summaries, XY_KEY(summary->key));
  secrecy.is_redacted = number != XY_NONE;
  xy_sample_suppress(&summary->sample, &secrecy);
  if (secrecy.is_redacted && r->causes.at[number] != XY_NONE) {
    const json_t *path = json_array_get(r->model->redacted, r->causes.at[number]);
    add_stand_ins(r, &summary->sample, json_object_get(stand_ins, json_string_value(path)));
  }
  /* A document declares the entities that the model names, so one name must be left. */
  const xy_type *type = &r->model->schema->types.at[summary->key.type];
  if (xy_leaf_datatype(type, summary->key.leaf)->base == XY_ENTITY &&
      xy_bag_size(&summary->sample.values) == 0)
    xy_bag_add(&summary->sample.values, XY_TEXT(XY_INVENTED_ENTITY), 1);
}

/* Its counts are of documents, and each of those is at least one subject. A redacted attribute may
 * have been an entity's name, and a DOCTYPE declares those. */
static void suppress_bag(xy_bag *bag, const xy_secrecy *secrecy, bool may_have_secrets) {
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    if (bag->counts.at[i] < XY_MAX(secrecy->support, secrecy->subjects) ||
        (may_have_secrets && xy_is_secret(secrecy, xy_bag_key(bag, i))))
      bag->counts.at[i] = 0;
  xy_bag_drop_zeros(bag);
}

static void withhold(redactor *r, const json_t *stand_ins) {
  xy_model *model = r->model;
  xy_table secrets = xy_table_in(r->pool);
  xy_secrecy secrecy = {model->min_support, model->min_subjects,
                        .secrets = model->redacted ? &secrets : NULL};
  if (model->redacted)
    find_all_redacted(r);
  XY_EACH (summary, model->summaries) {
    bool is_redacted = xy_table_find(&r->summaries, XY_KEY(summary->key)) != XY_NONE;
    for (uint32_t i = 0; is_redacted && i < xy_bag_size(&summary->sample.values); i++)
      xy_secrets_add(&secrets, xy_bag_key(&summary->sample.values, i));
  }
  xy_model_mine(model, &(xy_mining){secrecy, model->subject, &r->columns, &secrets});
  XY_EACH (summary, model->summaries)
    suppress_summary(r, summary, secrecy, stand_ins);
  suppress_bag(&model->doctypes, &secrecy, true);
  suppress_bag(&model->habits, &secrecy, false);
}

bool xy_model_withhold(xy_model *model, const json_t *stand_ins, xy_error *error) {
  redactor r;
  bool ok = start(&r, model, error) && check_stand_ins(&r, stand_ins, error);
  if (ok)
    withhold(&r, stand_ins);
  xy_pool_free(r.pool);
  return ok;
}
