/* Each document is counted into a draft model, which is moved into the real one once the document
 * has proved valid. Lists of what was touched keep that move as cheap as the document. */
#include "model/learner.h"

#include "model/census.h"
#include "model/subjects.h"
#include "relation/recorder.h"

enum { RECENT_BITS = 11 };

/* The summary that a site used lately, which saves looking it up. */
typedef struct {
  xy_leaf_site site;
  uint32_t summary; /* its number plus 1, or 0 for none */
} recent;

/* A summary of the draft that the document being read has values of. */
typedef struct {
  uint32_t number;
  xy_rng rng; /* the sample's before this document, restored if it is invalid */
} touched;

struct xy_learner {
  xy_pool *pool;
  xy_model *model, *draft;
  xy_reader *reader;
  xy_census *census;
  XY_VECTOR(touched) summaries;
  xy_indices choice;
  recent *recents;
  bool has_veto;
  XY_VECTOR(double) odds;
  int line_beyond_limits;
  uint64_t document; /* a hash of it so far */
  xy_subject_finder subjects;
};

XY_RARE static uint32_t find_summary(xy_model *draft, xy_leaf_site site) {
  bool is_mixed = xy_is_mixed_text(&draft->schema->types.at[site.type], site.leaf);
  uint32_t leaf = site.leaf + (is_mixed ? xy_piece_of(site.follows_child, site.precedes_child) : 0);
  const xy_summary *found =
      xy_model_summary(draft, xy_summary_key_of(draft->schema, site.parent, site.type, leaf));
  return (uint32_t)(found - draft->summaries.at);
}

/* A document's first value of a summary. The draft keeps no more of them than the model would. */
XY_RARE static void start_sample(xy_learner *learner, xy_summary *summary) {
  XY_PUSH(learner->pool, learner->summaries,
          (touched){(uint32_t)(summary - learner->draft->summaries.at), summary->sample.rng});
  uint32_t kept = xy_table_find(&learner->model->summary_keys, XY_KEY(summary->key));
  summary->sample.level = kept == XY_NONE ? 0 : learner->model->summaries.at[kept].sample.level;
}

static void take_value(void *self, xy_leaf_site site, xy_text value) {
  xy_learner *learner = self;
  uint64_t words[2];
  memcpy(words, &site, sizeof words);
  recent *last =
      &learner->recents[(words[0] + 5 * words[1]) * 0x9E3779B97F4A7C15U >> (64 - RECENT_BITS)];
  if (XY_UNLIKELY(memcmp(&last->site, words, sizeof words) != 0 || !last->summary))
    *last = (recent){site, find_summary(learner->draft, site) + 1};
  xy_summary *summary = &learner->draft->summaries.at[last->summary - 1];
  if (XY_UNLIKELY(summary->sample.total == 0))
    start_sample(learner, summary);
  xy_sample_offer(&summary->sample, value, learner->subjects.current);
}

/* A veto is shown equal probabilities, since the real ones are yet to be learned. What it refuses
 * counts as not feasible, unless the document takes it. */
static bool count_choice(void *self, const xy_choice *choice, xy_error *error) {
  xy_learner *learner = self;
  if (choice->is_beyond_limits)
    learner->line_beyond_limits = choice->line;
  if (!choice->is_feasible && !learner->has_veto)
    return true;
  const xy_state *state = &choice->automaton->states.at[choice->transition->source];
  uint32_t taken = xy_transition_number(choice->automaton, choice->transition) - state->first;
  bool is_root = choice->automaton->type == learner->model->schema->document;
  XY_RESERVE(learner->pool, learner->odds, state->count);
  double *odds = learner->odds.at;
  for (uint32_t i = 0; i < state->count; i++)
    odds[i] = (is_root ? i == taken : !choice->is_feasible || choice->is_feasible[i]) /
              (double)state->count;
  if (!xy_choice_ask_veto(choice, odds, error))
    return false;
  xy_indices *key = &learner->choice;
  key->count = 0;
  XY_PUSH(learner->pool, *key, choice->automaton->type);
  XY_PUSH(learner->pool, *key, choice->transition->source);
  XY_PUSH(learner->pool, *key, taken);
  for (uint32_t i = 0; i < state->count; i++)
    if (odds[i] > 0 || i == taken)
      XY_PUSH(learner->pool, *key, i);
  if (!is_root && key->count < XY_CHOICE_FEASIBLE + state->count)
    xy_bag_add(&learner->draft->choices, XY_KEY_OF(*key), 1);
  return true;
}

static void count_marks(void *self, const xy_read_marks *marks) {
  XY_EACH (own, marks->leaves) {
    xy_counted_mark counted = {own->leaf.step, own->mark};
    if (xy_can_be_either(&own->leaf))
      xy_bag_add(&((xy_learner *)self)->draft->marks, XY_KEY(counted), 1);
  }
}

static void count_link(void *self, const xy_link *link) {
  xy_model_add_link(((xy_learner *)self)->draft, link);
}

static void take_excerpt(void *self, xy_excerpt excerpt) {
  xy_learner *learner = self;
  learner->document = excerpt.document;
  xy_excerpts_add(learner->draft->sample, excerpt);
}

static bool has_counters(const xy_schema *schema) {
  XY_EACH (particle, schema->particles)
    if (particle->kind == XY_ALL || xy_is_bounded(particle))
      return true;
  return false;
}

xy_learner *xy_learner_new(xy_pool *pool, xy_model *model, xy_reader *reader,
                           const xy_assumed_generator *generator, xy_checker *checker) {
  xy_learner *learner = XY_NEW(pool, xy_learner, 1);
  *learner = (xy_learner){pool,
                          model,
                          xy_model_new(pool, model->schema),
                          reader,
                          xy_census_new(pool, model),
                          .recents = XY_NEW(pool, recent, 1 << RECENT_BITS),
                          .has_veto = generator->veto.weigh != NULL};
  xy_typer *typer = xy_reader_typer(reader);
  typer->board = xy_census_board(learner->census);
  typer->take_value = take_value;
  typer->taker = learner;
  learner->draft->min_subjects = model->min_subjects;
  learner->subjects = (xy_subject_finder){model->schema, model->subject, .guests = typer->guests};
  if (model->subject)
    xy_reader_add_sink(reader, xy_subject_finder_sink(&learner->subjects));
  bool is_counted = has_counters(model->schema);
  bool is_tested = generator->is_tested && generator->constraints->bounds.count > 0;
  xy_choice_listener listener = {count_choice, count_marks, learner, !is_counted};
  if (is_tested || is_counted || generator->annotating || learner->has_veto ||
      xy_is_limited(generator->limits))
    xy_reader_add_sink(reader, xy_feasible_sink(pool, generator, listener));
  if (model->sample) {
    xy_recording recording = {XY_FIRST_EXCERPT_BYTES, XY_LATER_EXCERPT_BYTES, false, take_excerpt,
                              learner};
    xy_model_start_sample(learner->draft);
    xy_reader_add_sink(reader, xy_recorder_sink(pool, model->schema, recording));
  }
  if (checker)
    xy_checker_listen(checker, count_link, learner);
  return learner;
}

static void commit_doctype(xy_learner *learner) {
  const char *doctype = xy_reader_doctype(learner->reader);
  if (!doctype)
    return;
  xy_buffer text = {.pool = learner->pool};
  xy_put_format(&text, "%s%s",
                xy_label_name(learner->model->schema, xy_census_root(learner->census)), doctype);
  xy_model_count_doctype(learner->model, xy_buffer_text(&text), 1);
  xy_release(text.at);
}

static void commit(xy_learner *learner) {
  xy_model *model = learner->model;
  const xy_model *draft = learner->draft;
  XY_EACH (own, learner->summaries) {
    const xy_summary *summary = &draft->summaries.at[own->number];
    xy_sample_merge(&xy_model_summary(model, summary->key)->sample, &summary->sample);
  }
  xy_bag_merge(&model->choices, &draft->choices);
  xy_bag_merge(&model->marks, &draft->marks);
  XY_EACH (link, draft->links)
    xy_model_add_link(model, link);
  if (model->sample) {
    XY_EACH (excerpt, draft->sample->all)
      excerpt->document = learner->document;
    xy_excerpts_merge(model->sample, draft->sample);
    model->sampled++;
  }
  model->subjects += learner->subjects.count;
  commit_doctype(learner);
  const xy_table *habits = xy_reader_habits(learner->reader);
  for (uint32_t i = 0; i < xy_table_count(habits); i++)
    xy_model_count_habit(model, xy_table_key(habits, i), 1);
}

static void clear_draft(xy_learner *learner) {
  xy_model *draft = learner->draft;
  XY_EACH (own, learner->summaries)
    xy_sample_clear(&draft->summaries.at[own->number].sample);
  xy_bag_clear(&draft->choices);
  xy_bag_clear(&draft->marks);
  xy_table_clear(&draft->link_keys);
  if (learner->model->sample) {
    xy_excerpts_clear(draft->sample);
    draft->sample->cutoff = learner->model->sample->cutoff;
  }
  learner->summaries.count = draft->links.count = 0;
  learner->line_beyond_limits = 0;
}

bool xy_learner_add(xy_learner *learner, const char *path, xy_error *error) {
  clear_draft(learner);
  if (learner->model->min_subjects > 1)
    xy_subject_finder_start(&learner->subjects, path);
  bool ok = xy_reader_read(learner->reader, path, error);
  if (ok)
    commit(learner);
  else
    XY_EACH (own, learner->summaries)
      learner->draft->summaries.at[own->number].sample.rng = own->rng;
  xy_census_end_document(learner->census, ok);
  return ok;
}

int xy_learner_line_beyond_limits(const xy_learner *learner) {
  return learner->line_beyond_limits;
}

void xy_learner_finish(xy_learner *learner) {
  xy_census_report(learner->census);
  XY_EACH (summary, learner->model->summaries)
    xy_sample_settle(&summary->sample);
}
