/* Reads a model file, which may have been cut short or edited, and trusts none of it. */
#include "base/file.h"
#include "base/limits.h"
#include "model/file/format.h"
#include "model/model.h"
#include "relation/relations.h"
#include "schema/cost.h"
#include "xml/doctype.h"

typedef struct {
  xy_model *model;
  xy_buffer name;
  xy_error *error;
  xy_indices key;
} loader;

static bool read_count(loader *l, const json_t *object, const char *key, uint64_t *count) {
  return xy_json_count(json_object_get(object, key), count) ||
         xy_fail(l->error, "'%s' is not a count", key);
}

static bool read_type(loader *l, const char *name, uint32_t *type) {
  const xy_schema *schema = l->model->schema;
  *type = strcmp(name, schema->types.at[schema->document].name) == 0
              ? schema->document
              : xy_table_find(&schema->type_names, xy_text_of(name));
  return (*type != XY_NONE && xy_type_cost(schema, *type, XY_ANY_DEPTH) != XY_INFINITE) ||
         xy_fail(l->error, "its schema has no usable type '%s'", name);
}

static bool read_row(loader *l, const xy_automaton *automaton, const json_t *row) {
  uint64_t state, index, count;
  const char *name = json_string_value(json_array_get(row, 2));
  if (!xy_json_count(json_array_get(row, 0), &state) || state >= automaton->states.count ||
      !xy_json_count(json_array_get(row, 1), &index) ||
      index >= automaton->states.at[state].count || !name ||
      !xy_json_count(json_array_get(row, 3), &count))
    return false;
  index += automaton->states.at[state].first;
  xy_model_taken(l->model, automaton)[index] = count;
  l->name.length = 0;
  xy_put_transition(&l->name, l->model->schema, &automaton->transitions.at[index]);
  return strcmp(xy_buffer_string(&l->name), name) == 0;
}

static const xy_automaton *read_automaton(loader *l, const char *name, uint32_t *type) {
  return read_type(l, name, type) ? xy_automaton_of(l->model->schema, *type, l->error) : NULL;
}

static bool read_counts(loader *l, json_t *counts) {
  const char *name;
  json_t *rows;
  json_object_foreach (counts, name, rows) {
    uint32_t type;
    const xy_automaton *automaton = read_automaton(l, name, &type);
    if (!automaton)
      return false;
    for (size_t i = 0; i < json_array_size(rows); i++)
      if (!read_row(l, automaton, json_array_get(rows, i)))
        return xy_fail(l->error, "count %zu of type '%s' fits no transition", i + 1, name);
  }
  return true;
}

static bool read_set_probabilities(loader *l, json_t *types) {
  const char *name;
  json_t *rows;
  json_object_foreach (types, name, rows) {
    uint32_t type;
    const xy_automaton *automaton = read_automaton(l, name, &type);
    if (!automaton)
      return false;
    for (size_t i = 0; i < json_array_size(rows); i++) {
      const json_t *row = json_array_get(rows, i), *p = json_array_get(row, 1);
      uint64_t transition;
      if (!xy_json_count(json_array_get(row, 0), &transition) ||
          transition >= automaton->transitions.count || !json_is_number(p) ||
          json_number_value(p) < 0 || json_number_value(p) > 1)
        return xy_fail(l->error, "probability %zu of type '%s' fits no transition", i + 1, name);
      xy_model_set_probability(l->model, automaton, (uint32_t)transition, json_number_value(p));
    }
  }
  return true;
}

static bool read_index(loader *l, const json_t *value, uint32_t bound) {
  uint64_t index;
  bool ok = xy_json_count(value, &index) && index < bound;
  XY_PUSH(l->name.pool, l->key, (uint32_t)index);
  return ok;
}

static bool read_choice(loader *l, const json_t *row) {
  const char *name = json_string_value(json_array_get(row, XY_CHOICE_TYPE));
  const json_t *feasible = json_array_get(row, XY_CHOICE_FEASIBLE);
  uint32_t type;
  uint64_t count;
  if (!name || !read_type(l, name, &type) || !l->model->taken[type] ||
      !xy_json_count(json_array_get(row, XY_CHOICE_FEASIBLE + 1), &count))
    return false;
  const xy_automaton *automaton = l->model->schema->types.at[type].automaton;
  l->key.count = 0;
  XY_PUSH(l->name.pool, l->key, type);
  if (!read_index(l, json_array_get(row, XY_CHOICE_STATE), automaton->states.count))
    return false;
  uint32_t bound = automaton->states.at[l->key.at[XY_CHOICE_STATE]].count;
  bool ok = read_index(l, json_array_get(row, XY_CHOICE_TAKEN), bound), is_feasible = false;
  for (size_t i = 0; ok && i < json_array_size(feasible); i++) {
    ok = read_index(l, json_array_get(feasible, i), bound);
    is_feasible |= XY_LAST(l->key) == l->key.at[XY_CHOICE_TAKEN];
  }
  xy_bag_add(&l->model->choices, XY_KEY_OF(l->key), count);
  return ok && is_feasible;
}

static bool read_name(loader *l, const json_t *value, const char *const *names, unsigned *index) {
  for (*index = 0; json_is_string(value) && names[*index]; ++*index)
    if (strcmp(names[*index], json_string_value(value)) == 0)
      return true;
  return xy_fail(l->error, "expected a word such as '%s'", names[0]);
}

static bool read_mark(loader *l, const json_t *row) {
  const char *name = json_string_value(json_array_get(row, 0));
  xy_counted_mark counted;
  uint64_t transition, count;
  if (!name || !read_type(l, name, &counted.step.type) ||
      !xy_json_count(json_array_get(row, 1), &transition) ||
      !read_name(l, json_array_get(row, 2), xy_mark_names, &counted.mark) ||
      !xy_json_count(json_array_get(row, 3), &count))
    return false;
  counted.step.transition = (uint32_t)transition;
  xy_bag_add(&l->model->marks, XY_KEY(counted), count);
  return true;
}

static bool read_choices(loader *l, const json_t *file) {
  unsigned order, annotating;
  if (!read_name(l, json_object_get(file, "order"), xy_order_names, &order) ||
      !read_name(l, json_object_get(file, "annotations"), xy_annotating_names, &annotating))
    return false;
  l->model->order = order;
  l->model->annotating = annotating;
  const json_t *rows = json_object_get(file, "choices"), *marks = json_object_get(file, "marks");
  for (size_t i = 0; i < json_array_size(rows); i++)
    if (!read_choice(l, json_array_get(rows, i)))
      return xy_fail(l->error, "choice %zu fits no state", i + 1);
  for (size_t i = 0; i < json_array_size(marks); i++)
    if (!read_mark(l, json_array_get(marks, i)))
      return xy_fail(l->error, "mark %zu fits no transition", i + 1);
  return true;
}

static bool read_label(loader *l, const json_t *entry, const char *key, uint32_t *label) {
  const char *name = xy_json_string(entry, key, NULL);
  *label = name ? xy_table_find(&l->model->schema->names.keys, xy_text_of(name)) : XY_NONE;
  return !name || *label != XY_NONE || xy_fail(l->error, "its schema has no name '%s'", name);
}

static bool read_step(loader *l, uint32_t type, const json_t *labels, const json_t *steps,
                      size_t at) {
  enum { PARENT, LAST, PREVIOUS, RUN, POSITION, CHILDREN, LEAVES, TRANSITION, COUNT };
  const xy_schema *schema = l->model->schema;
  uint64_t fields[COUNT + 1];
  for (size_t i = 0; i <= COUNT; i++) {
    const json_t *field = json_array_get(steps, at + i);
    if (!xy_json_count(field, &fields[i]) &&
        !(json_is_integer(field) && (i == CHILDREN || i == LEAVES)))
      return false;
    if (i <= PREVIOUS && fields[i] > 0)
      fields[i] = 1 + (uint64_t)xy_table_find(&schema->names.keys,
                                              xy_json_text(json_array_get(labels, fields[i] - 1)));
    if (i <= PREVIOUS && fields[i] > XY_NONE)
      return false;
  }
  xy_counted_step counted = {{fields[CHILDREN], fields[LEAVES], (uint32_t)fields[PARENT] - 1,
                              (uint32_t)fields[LAST] - 1, (uint32_t)fields[PREVIOUS] - 1,
                              (uint16_t)fields[RUN], (uint16_t)fields[POSITION]},
                             {type, (uint32_t)fields[TRANSITION]}};
  if (fields[RUN] > XY_LONGEST_RUN || fields[POSITION] > XY_LAST_POSITION || fields[COUNT] == 0 ||
      fields[TRANSITION] >= schema->types.at[type].automaton->transitions.count ||
      l->model->taken[type][fields[TRANSITION]] < fields[COUNT])
    return false;
  xy_bag_add(&l->model->steps, XY_KEY(counted), fields[COUNT]);
  return true;
}

static bool read_contexts(loader *l, const json_t *contexts) {
  enum { FIELDS = 9 };
  const char *name;
  json_t *types = json_object_get(contexts, "types"), *entry;
  l->model->is_refined = contexts != NULL;
  json_object_foreach (types, name, entry) {
    const json_t *steps = json_object_get(entry, "steps");
    uint32_t type;
    uint64_t level;
    if (!read_type(l, name, &type) || !read_count(l, entry, "level", &level))
      return false;
    l->model->levels[type] = (unsigned)XY_MIN(level, XY_COARSEST);
    for (size_t at = 0; at < json_array_size(steps); at += FIELDS)
      if (!l->model->taken[type] ||
          !read_step(l, type, json_object_get(contexts, "labels"), steps, at))
        return xy_fail(l->error, "context %zu of type '%s' fits no transition", at / FIELDS + 1,
                       name);
  }
  xy_model_bound_contexts(l->model);
  xy_model_sort_contexts(l->model);
  return true;
}

static bool read_bag(loader *l, json_t *counts, xy_bag *bag) {
  const char *key;
  json_t *unused;
  json_object_foreach (counts, key, unused) {
    uint64_t count;
    if (!read_count(l, counts, key, &count))
      return false;
    if (!xy_is_xml_text(xy_text_of(key)))
      return xy_fail(l->error, "a value has a character that XML forbids");
    if (count > 0)
      xy_bag_add(bag, xy_text_of(key), count);
  }
  return true;
}

static bool read_sample(loader *l, const json_t *entry, xy_sample *sample) {
  enum { HIGHEST_LEVEL = 48 };
  uint64_t level;
  if (!read_count(l, entry, "total", &sample->total) || !read_count(l, entry, "level", &level))
    return false;
  sample->level = (unsigned)XY_MIN(level, HIGHEST_LEVEL);
  return read_bag(l, json_object_get(entry, "values"), &sample->values) &&
         read_bag(l, json_object_get(entry, "traits"), &sample->traits);
}

static bool read_leaf(loader *l, const json_t *entry, xy_leaf_id *leaf) {
  uint32_t attribute;
  if (!read_type(l, xy_json_string(entry, "type", ""), &leaf->type) ||
      !read_label(l, entry, "attribute", &attribute))
    return false;
  leaf->leaf = xy_leaf_find(&l->model->schema->types.at[leaf->type], attribute);
  return leaf->leaf != XY_NONE ||
         xy_fail(l->error, "it has values for a leaf that its schema lacks");
}

static bool read_piece(loader *l, const json_t *name, xy_leaf_id *leaf) {
  unsigned piece = XY_ONLY_PIECE;
  if (name && !xy_is_mixed_text(&l->model->schema->types.at[leaf->type], leaf->leaf))
    return xy_fail(l->error, "only mixed text has a 'piece'");
  bool ok = !name || read_name(l, name, xy_piece_names, &piece);
  leaf->leaf += piece;
  return ok;
}

static bool read_summary(loader *l, json_t *entry) {
  xy_leaf_id leaf;
  uint32_t parent;
  return xy_json_check(entry,
                       "type:s attribute:s parent:s piece:s total:n level:n values:o traits:o",
                       l->error) &&
         read_leaf(l, entry, &leaf) && read_piece(l, json_object_get(entry, "piece"), &leaf) &&
         read_label(l, entry, "parent", &parent) &&
         read_sample(
             l, entry,
             &xy_model_summary(l->model, (xy_summary_key){parent, leaf.type, leaf.leaf})->sample);
}

static bool read_link(loader *l, const json_t *entry) {
  xy_link link;
  bool ok = read_leaf(l, json_object_get(entry, "from"), &link.from) &&
            read_leaf(l, json_object_get(entry, "to"), &link.to) &&
            read_count(l, entry, "uses", &link.uses) && read_count(l, entry, "keys", &link.keys) &&
            read_count(l, entry, "pairs", &link.pairs) &&
            read_count(l, entry, "even_pairs", &link.even_pairs);
  if (ok)
    xy_model_add_link(l->model, &link);
  return ok;
}

static bool read_doctypes(loader *l, json_t *doctypes) {
  const char *doctype;
  json_t *unused;
  json_object_foreach (doctypes, doctype, unused) {
    uint64_t count;
    if (!read_count(l, doctypes, doctype, &count))
      return false;
    if (!xy_is_doctype(l->name.pool, doctype))
      return xy_fail(l->error, "a DOCTYPE is not well-formed");
    xy_model_count_doctype(l->model, xy_text_of(doctype), count);
  }
  return true;
}

static bool read_relations(loader *l, json_t *file) {
  xy_model *model = l->model;
  json_t *relations = json_object_get(file, "relations"), *sample = json_object_get(file, "sample");
  if (json_array_size(relations) > 0)
    model->relations = xy_json_own(model->pool, json_incref(relations));
  if (sample)
    xy_model_start_sample(model);
  return xy_relations_read(l->name.pool, relations, xy_dom_names_new(l->name.pool), NULL,
                           l->error) &&
         (!sample || (read_count(l, sample, "documents", &model->sampled) &&
                      xy_excerpts_read(model->sample, sample, l->error)));
}

static bool read_secrecy(loader *l, const json_t *file) {
  xy_model *model = l->model;
  json_t *redacted = json_object_get(file, "redacted");
  uint64_t subjects = 1;
  model->redacted = redacted ? xy_json_own(model->pool, json_incref(redacted)) : NULL;
  bool ok =
      read_count(l, file, "min_support", &model->min_support) &&
      (!json_object_get(file, "min_subjects") || read_count(l, file, "min_subjects", &subjects));
  model->min_subjects = (uint32_t)XY_MIN(subjects, XY_MAX_SUBJECTS);
  return ok && (!redacted || xy_json_is_strings(redacted) ||
                xy_fail(l->error, "'redacted' is not a list of paths"));
}

static bool read_parts(loader *l, json_t *file) {
  xy_model *model = l->model;
  const json_t *corpus = json_object_get(file, "corpus"), *leaves = json_object_get(file, "leaves");
  json_t *constraints = json_object_get(file, "constraints");
  model->constraints = constraints ? xy_json_own(model->pool, json_incref(constraints)) : NULL;
  bool ok = read_count(l, corpus, "documents", &model->documents) &&
            read_count(l, corpus, "elements", &model->elements) &&
            read_count(l, corpus, "largest", &model->largest) &&
            read_count(l, corpus, "deepest", &model->deepest) && read_secrecy(l, file) &&
            read_doctypes(l, json_object_get(file, "doctypes")) &&
            read_bag(l, json_object_get(file, "habits"), &model->habits) &&
            read_counts(l, json_object_get(file, "counts")) &&
            read_set_probabilities(l, json_object_get(file, "probabilities")) &&
            read_contexts(l, json_object_get(file, "contexts")) && read_choices(l, file) &&
            read_relations(l, file);
  for (size_t i = 0; ok && i < json_array_size(leaves); i++)
    ok = read_summary(l, json_array_get(leaves, i));
  const json_t *links = json_object_get(file, "links");
  for (size_t i = 0; ok && i < json_array_size(links); i++)
    ok = read_link(l, json_array_get(links, i));
  return ok && (model->documents == 0 || model->taken[model->schema->document] ||
                xy_fail(l->error, "it has no counts for the root"));
}

static json_t *parse(xy_pool *scratch, const char *path, xy_error *error) {
  xy_text text;
  if (!xy_read_file(scratch, path, &text, error))
    return NULL;
  json_error_t cause;
  json_t *file = json_loadb(text.at, text.length, 0, &cause);
  if (file)
    xy_json_own(scratch, file);
  json_int_t version = json_integer_value(json_object_get(file, "version"));
  if (!file && strstr(text.at, XY_MODEL_FORMAT))
    xy_error_set(error, XY_FAILED, "%s:%d: the model is cut short or damaged (%s); learn it again",
                 path, cause.line, cause.text);
  else if (strcmp(xy_json_string(file, "format", ""), XY_MODEL_FORMAT) != 0 || version < 1)
    xy_error_set(error, XY_FAILED,
                 "%s: this is not a model, nor named like a schema (.dtd, .xsd or .lua); make a "
                 "model with xylem learn",
                 path);
  else if (version > XY_MODEL_VERSION)
    xy_error_set(error, XY_FAILED,
                 "%s: the model has format %lld, and this xylem reads up to %d; upgrade xylem",
                 path, version, XY_MODEL_VERSION);
  else
    return file;
  return NULL;
}

static xy_model *read_model(xy_pool *pool, xy_pool *scratch, json_t *file, xy_error *error) {
  if (!xy_json_check(file,
                     "format:s version:n corpus:o schema:o constraints:o doctypes:o habits:o "
                     "counts:o probabilities:o contexts:o relations:a sample:o "
                     "order:s choices:a annotations:s marks:a links:a min_support:n "
                     "min_subjects:n redacted:a leaves:a documentation:o",
                     error))
    return NULL;
  json_t *description = json_object_get(file, "schema");
  xy_schema *schema = description || xy_fail(error, "it has no schema")
                          ? xy_schema_new(pool, description, error)
                          : NULL;
  xy_with_documentation(schema, json_object_get(file, "documentation"));
  loader l = {schema ? xy_model_new(pool, schema) : NULL, {.pool = scratch}, .error = error};
  return schema && read_parts(&l, file) ? l.model : NULL;
}

xy_model *xy_model_load(xy_pool *pool, const char *path, xy_error *error) {
  xy_pool *scratch = xy_pool_new(pool);
  json_t *file = parse(scratch, path, error);
  xy_model *model = file ? read_model(pool, scratch, file, error) : NULL;
  if (file && !model)
    xy_error_prefix(error, "%s: the model is damaged: ", path);
  xy_pool_free(scratch);
  return model;
}
