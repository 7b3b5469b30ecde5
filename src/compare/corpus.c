#include "compare/corpus.h"

#include "base/random.h"
#include "relation/recorder.h"
#include "xml/sax.h"

enum { FEWEST_IN_RECORD = 8 };

typedef struct {
  uint32_t name, is_attribute, count;
} part_count;

typedef struct {
  uint32_t name;
  uint32_t first_part, first_copy; /* its own, among the reader's */
  uint64_t hash, values;           /* of all within it so far */
} open_element;

typedef struct {
  uint32_t name;
  uint64_t values;
} copied_record;

struct xy_corpus_reader {
  xy_pool *pool;
  xy_compared_corpus *corpus;
  xy_sax *sax;
  xy_recorder *recorder;
  XY_VECTOR(open_element) open;
  XY_VECTOR(part_count) parts;
  XY_VECTOR(copied_record) copies; /* that a larger one may yet take in */
  xy_buffer text;
  uint32_t first_subject, subject, subject_depth;
  int line;
};

static void number_name(void *self, xy_item *name) {
  const xy_corpus_reader *r = self;
  name->label = xy_word_of(&r->corpus->comparison->columns, xy_text_of(name->local));
}

static bool supply_entity(void *self, const char *name, const char **text, xy_error *error) {
  const xy_corpus_reader *r = self;
  const json_t *found = xy_lend_entity(&r->corpus->comparison->lender, name, error);
  *text = json_string_value(found);
  return found != NULL;
}

/* Equal documents must count as several, so each goes by its number. */
static void take_excerpt(void *self, xy_excerpt excerpt) {
  xy_corpus_reader *r = self;
  excerpt.priority = xy_mix(excerpt.priority, r->corpus->documents) >> 1;
  excerpt.document = r->corpus->documents;
  xy_excerpts_add(&r->corpus->sample, excerpt);
}

static void count_part(xy_corpus_reader *r, uint32_t name, bool is_attribute) {
  for (uint32_t i = r->parts.count; i-- > XY_LAST(r->open).first_part;) {
    if (r->parts.at[i].name == name && r->parts.at[i].is_attribute == is_attribute) {
      r->parts.at[i].count++;
      return;
    }
  }
  XY_PUSH(r->pool, r->parts, (part_count){name, is_attribute, 1});
}

static bool look_at(xy_corpus_reader *r, uint32_t attribute, xy_text value, xy_error *error) {
  xy_comparison *comparison = r->corpus->comparison;
  const open_element *top = &XY_LAST(r->open);
  if (value.length == 0)
    return true;
  if (r->corpus->finder) {
    xy_leak_finder_take(r->corpus->finder, value);
    return true;
  }
  xy_column column = {top[-1].name, top->name, attribute,
                      .is_attribute = attribute != XY_EMPTY_WORD};
  return xy_originals_add_value(&comparison->originals, value,
                                xy_columns_add(&comparison->columns, column), r->subject, error);
}

/* The order of attributes means nothing. */
static bool take_value(xy_corpus_reader *r, uint32_t attribute, xy_text value, xy_error *error) {
  open_element *top = &XY_LAST(r->open);
  uint64_t hash = xy_mix(attribute, xy_hash(value));
  top->hash = attribute == XY_EMPTY_WORD ? xy_mix(top->hash, hash) : top->hash + hash;
  top->values++;
  r->corpus->values++;
  count_part(r, attribute, attribute != XY_EMPTY_WORD);
  return look_at(r, attribute, value, error);
}

static bool end_text(xy_corpus_reader *r, xy_error *error) {
  xy_text value = xy_text_trim(xy_buffer_text(&r->text));
  r->text.length = 0;
  if (value.length > 0)
    xy_recorder_text(r->recorder, value);
  return value.length == 0 || take_value(r, XY_EMPTY_WORD, value, error);
}

static bool is_for_parsers(const xy_item *attribute) {
  return strcmp(attribute->prefix ? attribute->prefix : attribute->local, "xmlns") == 0 ||
         (attribute->prefix && strstr(attribute->local, "chemaLocation"));
}

/* What lies outside any subject belongs to its document's first. */
static void follow_subjects(xy_corpus_reader *r, uint32_t name) {
  if (r->subject_depth > 0 || name != r->corpus->comparison->subject)
    return;
  r->subject_depth = r->open.count;
  r->subject = ++r->corpus->subjects;
}

static bool on_open(void *self, const xy_item *element, const xy_item *attributes, uint32_t stated,
                    uint32_t count, xy_error *error) {
  (void)count;
  xy_corpus_reader *r = self;
  if (!end_text(r, error))
    return false;
  count_part(r, element->label, false);
  XY_PUSH(r->pool, r->open,
          (open_element){element->label, r->parts.count, r->copies.count, .hash = element->label});
  follow_subjects(r, element->label);
  xy_recorder_open(r->recorder, xy_text_of(element->local), r->line);
  for (const xy_item *own = attributes; own < attributes + stated; own++) {
    if (is_for_parsers(own))
      continue;
    xy_text value = xy_text_trim(own->value);
    xy_recorder_attribute(r->recorder, xy_text_of(own->local), value);
    if (!take_value(r, own->label, value, error))
      return false;
  }
  return true;
}

static bool on_text(void *self, xy_text text, xy_error *error) {
  (void)error;
  xy_put(&((xy_corpus_reader *)self)->text, text);
  return true;
}

/* A comment is no value, but may give one away. */
static bool on_remark(void *self, const char *target, xy_text text, xy_error *error) {
  (void)target, (void)error;
  xy_corpus_reader *r = self;
  if (r->corpus->finder && xy_text_trim(text).length > 0)
    xy_leak_finder_take(r->corpus->finder, xy_text_trim(text));
  return true;
}

static void count_shape(xy_corpus_reader *r, const open_element *own) {
  xy_bag_add(&r->corpus->elements, XY_KEY(own->name), 1);
  for (uint32_t i = own->first_part; i < r->parts.count; i++) {
    const part_count *part = &r->parts.at[i];
    unsigned band = part->count == 1 ? 1 : 33 - (unsigned)__builtin_clz(part->count - 1);
    xy_counted_part counted = {own->name, part->name, (uint16_t)part->is_attribute, (uint16_t)band};
    xy_bag_add(&r->corpus->parts, XY_KEY(counted), 1);
  }
  r->parts.count = own->first_part;
}

static void count_copies(xy_corpus_reader *r, uint32_t first) {
  for (uint32_t i = first; i < r->copies.count; i++) {
    xy_bag_add(&r->corpus->copies, XY_KEY(r->copies.at[i].name), 1);
    r->corpus->copied_values += r->copies.at[i].values;
  }
  r->copies.count = first;
}

static bool take_record(xy_corpus_reader *r, const open_element *own, xy_error *error) {
  xy_originals *originals = &r->corpus->comparison->originals;
  if (own->values < FEWEST_IN_RECORD)
    return true;
  if (!r->corpus->finder)
    return xy_originals_add_record(originals, own->hash, r->subject, error);
  if (xy_find_rare(originals, own->hash) == XY_NONE) {
    count_copies(r, own->first_copy);
    return true;
  }
  r->copies.count = own->first_copy;
  XY_PUSH(r->pool, r->copies, (copied_record){own->name, own->values});
  return true;
}

static bool on_close(void *self, xy_error *error) {
  xy_corpus_reader *r = self;
  if (!end_text(r, error) || !take_record(r, &XY_LAST(r->open), error))
    return false;
  xy_recorder_close(r->recorder);
  if (r->subject_depth == r->open.count) {
    r->subject_depth = 0;
    r->subject = r->first_subject;
  }
  const open_element *own = &r->open.at[--r->open.count];
  count_shape(r, own);
  XY_LAST(r->open).hash = xy_mix(XY_LAST(r->open).hash, own->hash);
  XY_LAST(r->open).values += own->values;
  return true;
}

xy_compared_corpus *xy_compared_corpus_new(xy_pool *pool, xy_comparison *comparison,
                                           xy_leak_finder *finder) {
  xy_compared_corpus *corpus = XY_NEW(pool, xy_compared_corpus, 1);
  xy_corpus_reader *r = XY_NEW(pool, xy_corpus_reader, 1);
  *corpus = (xy_compared_corpus){comparison, finder, .sample = xy_excerpts_in(pool), .reader = r};
  corpus->elements = corpus->parts = corpus->copies = xy_bag_in(pool);
  xy_vocabulary vocabulary = {.number = number_name, supply_entity, .self = r};
  xy_recording recording = {XY_FIRST_EXCERPT_BYTES, XY_LATER_EXCERPT_BYTES, false, take_excerpt, r};
  *r = (xy_corpus_reader){pool, corpus, xy_sax_new(pool, comparison->lender.catalog, vocabulary),
                          xy_recorder_new(pool, recording), .text.pool = pool};
  return corpus;
}

bool xy_compared_corpus_read(xy_compared_corpus *corpus, const char *path, const char *copy,
                             bool is_stream, xy_error *error) {
  xy_corpus_reader *r = corpus->reader;
  r->open.count = r->parts.count = r->copies.count = r->subject_depth = 0;
  r->text.length = 0;
  XY_PUSH(r->pool, r->open, (open_element){.name = XY_EMPTY_WORD});
  r->subject = r->first_subject = corpus->subjects + 1;
  corpus->subjects += corpus->comparison->subject == XY_NONE;
  corpus->comparison->lender.path = is_stream ? NULL : path;
  xy_recorder_start(r->recorder);
  xy_events events = {.open = on_open, on_text, .close = on_close, .self = r, &r->line, on_remark};
  if (!xy_sax_read(r->sax, path, copy, &events, error))
    return false;
  count_copies(r, 0);
  xy_recorder_end(r->recorder);
  corpus->documents++;
  return true;
}
