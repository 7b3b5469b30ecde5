/* What a corpus says about its schema, as integer counts. Probabilities are derived from them, so
 * models merge, and can be fitted anew without the corpus. */
#pragma once

#include "constraint/check/checker.h"
#include "constraint/continuation/annotation.h"
#include "model/context.h"
#include "model/values/sample.h"
#include "relation/mine/mine.h"

/* Where a text of mixed content lies among its element's children. One that opens a paragraph is
 * unlike one that follows a link. */
typedef enum { XY_ONLY_PIECE, XY_FIRST_PIECE, XY_LAST_PIECE, XY_MIDDLE_PIECE, XY_PIECES } xy_piece;

/* Ends in NULL. */
extern const char *const xy_piece_names[];

static inline xy_piece xy_piece_of(bool follows_child, bool precedes_child) {
  return (xy_piece)(2 * follows_child + precedes_child);
}

static inline bool xy_is_mixed_text(const xy_type *type, uint32_t leaf) {
  return type->content == XY_MIXED && leaf >= type->attributes.count;
}

/* Whose values a summary holds. Text depends much on the parent, as a person's <name> is unlike an
 * item's; for attributes and IDs `parent` is XY_NONE. */
typedef struct {
  uint32_t parent; /* a label */
  uint32_t type;
  uint32_t leaf; /* for mixed text, plus its xy_piece */
} xy_summary_key;

static inline xy_leaf_id xy_summary_leaf(xy_summary_key key) {
  return (xy_leaf_id){key.type, key.leaf};
}

typedef struct {
  xy_summary_key key;
  xy_sample sample;
} xy_summary;

/* A step at which some transitions were not feasible, as an array of indices: a type, a state, and
 * within that state the transition taken and then each that was feasible. */
enum { XY_CHOICE_TYPE, XY_CHOICE_STATE, XY_CHOICE_TAKEN, XY_CHOICE_FEASIBLE };

/* Whether a leaf was old or new (annotation.h), when it could have been either. It counts for
 * the leaf's own transition or, for simple content, the one that opens its element. */
typedef struct {
  xy_step_id step;
  uint32_t mark;
} xy_counted_mark;

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  json_t *constraints; /* as described to `learn`, or NULL */
  uint64_t documents, elements;
  uint64_t largest, deepest; /* the most elements in one document, and the most levels */
  uint64_t **taken;          /* for each type NULL, or how often each transition was */
  /* NULL, or for each type NULL or for each transition a probability that was set by hand. Those of
   * the other states are negative. */
  double **set_probabilities;
  bool is_refined;
  xy_bag steps;     /* of xy_counted_step, when it is refined */
  unsigned *levels; /* for each type: how far its contexts are coarsened */
  xy_order order;   /* in which the choices were tested */
  xy_bag choices;
  xy_annotating annotating;
  xy_bag marks; /* of xy_counted_mark */
  xy_table link_keys;
  XY_VECTOR(xy_link) links;
  uint64_t min_support;
  uint32_t min_subjects;
  const char *subject; /* while learning: the name of the elements that are subjects, or NULL */
  uint64_t subjects;   /* and how many it has had */
  json_t *redacted;    /* NULL, or a list of paths */
  xy_table summary_keys;
  XY_VECTOR(xy_summary) summaries;
  xy_bag doctypes;     /* each a root's name and what follows it */
  xy_bag habits;       /* see xy_reader_habits */
  json_t *relations;   /* NULL, or a list of rule sets: see relation/relations.h */
  xy_excerpts *sample; /* NULL, or what is yet to be mined for another, */
  uint64_t sampled;    /* and the documents that it was taken from */
} xy_model;

/* The name that an ENTITY attribute takes when neither schema nor corpus offers one. */
#define XY_INVENTED_ENTITY "attachment"

/* A model of no documents. The schema must outlive it. */
xy_model *xy_model_new(xy_pool *pool, xy_schema *schema);

/* Was it learned with anything kept out of it? */
static inline bool xy_withholds(const xy_model *model) {
  return model->min_support > 1 || model->min_subjects > 1 || model->redacted;
}

/* The counts of a type's transitions, made on demand. */
uint64_t *xy_model_taken(xy_model *model, const xy_automaton *automaton);

/* The other transitions of its state get 0, unless they have been set too. */
void xy_model_set_probability(xy_model *model, const xy_automaton *automaton, uint32_t transition,
                              double probability);

/* Those of a state's transitions, if they were set by hand; else NULL. */
static inline const double *xy_set_probabilities_of(const xy_model *model,
                                                    const xy_automaton *automaton, uint32_t state) {
  const double *all = model->set_probabilities ? model->set_probabilities[automaton->type] : NULL;
  uint32_t first = automaton->states.at[state].first;
  return all && all[first] >= 0 ? all + first : NULL;
}

static inline xy_counted_step xy_counted_step_at(const xy_model *model, uint32_t number) {
  xy_counted_step counted;
  memcpy(&counted, xy_bag_key(&model->steps, number).at, sizeof counted);
  return counted;
}

/* Gives each type the finest level at which its contexts are few enough. That depends only on the
 * documents, not on their order or on how they were shared out among models. */
void xy_model_bound_contexts(xy_model *model);
/* Call it once all are counted, so that equal counts make equal models. */
void xy_model_sort_contexts(xy_model *model);

/* Is white space between the type's children mere indentation? True for element content, and for
 * an element in a wildcard that never had text in the corpus. */
bool xy_model_may_indent(const xy_model *model, uint32_t type);
/* How many elements of a type the corpus has. */
uint64_t xy_model_occurrences(const xy_model *model, uint32_t type);
/* For each type, about how many elements one has, itself included: as in the corpus, or if that had
 * none, the fewest possible. */
double *xy_model_mean_sizes(xy_pool *pool, const xy_model *model);

/* Adds to the link between the same two leaves. */
void xy_model_add_link(xy_model *model, const xy_link *link);
double xy_model_chance_of_new(const xy_model *model, xy_step_id step, double smoothing);

/* Has a model of no documents take a sample as it learns. */
void xy_model_start_sample(xy_model *model);
/* Turns the sample, if there is one, into relations. */
void xy_model_mine(xy_model *model, const xy_mining *mining);
/* Adds another model's sample and relations. Call it before adding its documents. */
void xy_model_add_relations(xy_model *into, const xy_model *from);

xy_summary_key xy_summary_key_of(const xy_schema *schema, uint32_t parent, uint32_t type,
                                 uint32_t leaf);
/* Finds or adds a summary. Adding one invalidates pointers to the others. */
xy_summary *xy_model_summary(xy_model *model, xy_summary_key key);
/* The summary of that leaf, or failing that under another parent, or NULL. */
const xy_summary *xy_model_find_summary(const xy_model *model, xy_summary_key key);

/* Past the first few distinct DOCTYPEs or habits, new ones are ignored. */
void xy_model_count_habit(xy_model *model, xy_text habit, uint64_t count);
void xy_model_count_doctype(xy_model *model, xy_text doctype, uint64_t count);

/* The model file: see docs/model-file.md. */
bool xy_model_save(xy_model *model, const char *path, xy_error *error);
/* Both the model and its schema go in `pool`. */
xy_model *xy_model_load(xy_pool *pool, const char *path, xy_error *error);
