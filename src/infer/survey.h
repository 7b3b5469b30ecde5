/* A "survey": the statistics from which a schema is inferred, gathered in one pass over a corpus.
 *
 * The caller sorts elements into "contexts", groups that are counted together, such as all <name>s
 * within a <book>. The names of an element's children form a "word", and a context keeps its words
 * in a prefix tree with counts. When the tree may grow no more, a word goes on among "tail states",
 * one for each name, which remember only which name followed which. A long run of one name likewise
 * ends in a loop. So the automaton stays small, and still accepts every word seen. */
#pragma once

#include "infer/dpfa.h"
#include "infer/overlap.h"
#include "infer/profile.h"

/* The context whose children are the roots. */
enum { XY_DOCUMENT_CONTEXT };

/* Each question is asked once. Names are numbers in the survey's `names`. */
typedef struct {
  /* The context of a child. `cast` is its xsi:type, or XY_NONE. */
  bool (*place)(void *self, uint32_t parent, uint32_t name, uint32_t cast, uint32_t *context,
                xy_error *error);
  /* The datatypes to try on an attribute, or with XY_NONE on the text: an array of descriptions. */
  const json_t *(*tests)(void *self, uint32_t context, uint32_t name, xy_error *error);
  void *self;
  uint32_t longest_run; /* that the trees count exactly */
  bool wants_overlaps, wants_sightings;
  bool wants_only_lists; /* see xy_profile */
} xy_survey_plan;

typedef struct {
  uint32_t entry; /* the move that made it */
  uint32_t run;   /* how often its name has just occurred; 0 for the start and for tail states */
  uint32_t depth; /* the runs before it */
  uint32_t sightings;            /* of the one word that spells the branch to it */
  uint32_t last_name, last_step; /* taken from here; the step counts from 1 */
} xy_prefix_branch;

typedef struct {
  xy_dpfa tree;
  XY_VECTOR(xy_prefix_branch) branches; /* for each state */
  uint32_t text;                        /* its leaf, or XY_NONE */
  uint64_t count, nilled, with_text;
  bool has_filler; /* white space, comments or instructions */
} xy_survey_context;

/* A name among the children of a context. */
typedef struct {
  uint32_t context, name;
  uint32_t own; /* its context when it has no xsi:type, or XY_NONE */
  uint32_t tail;
  uint32_t holder; /* the depth of the innermost open element that has one */
  uint64_t count, holders;
  bool is_nillable;
} xy_member;

typedef struct {
  uint32_t context, name; /* XY_NONE for the text */
  uint64_t stated;        /* not supplied by a DTD */
  xy_profile profile;
} xy_leaf;

/* Where a rare word occurred. */
typedef struct {
  uint32_t context, state, document;
  int line;
} xy_sighting;

typedef enum { XY_NO_NIL, XY_NOT_NILLED, XY_NILLED } xy_nil;

typedef struct {
  uint32_t context, state;
  uint32_t first_claim;
  int line;
  bool has_text, is_nilled, is_exact;
} xy_survey_frame;

typedef struct {
  uint32_t member, holder; /* the one before */
} xy_claim;

typedef struct {
  uint32_t move, member;
} xy_survey_step;

typedef struct {
  xy_pool *pool;
  xy_survey_plan plan;
  xy_table names;
  XY_VECTOR(xy_survey_context) contexts;
  XY_VECTOR(xy_member) members;
  XY_VECTOR(xy_leaf) leaves;
  XY_VECTOR(xy_sighting) sightings;
  xy_overlaps overlaps;
  uint32_t documents;

  xy_table step_keys, member_keys, cast_keys, leaf_keys, test_keys;
  XY_VECTOR(xy_survey_step) steps;
  xy_indices casts;
  xy_datatypes tests;
  xy_escapes escapes;
  XY_VECTOR(xy_survey_frame) open;
  XY_VECTOR(xy_claim) claims;
  xy_buffer text, scratch;
  bool is_childless, keeps_text; /* of the innermost element */
} xy_survey;

xy_survey *xy_survey_new(xy_pool *pool, xy_survey_plan plan);

/* A document is told by these calls. After a failure the survey holds part of one: it can go on to
 * find the faults of other documents, but its counts are of no use. */
void xy_survey_start(xy_survey *survey);
bool xy_survey_open(xy_survey *survey, uint32_t name, uint32_t cast, xy_nil nil, int line,
                    xy_error *error);
bool xy_survey_attribute(xy_survey *survey, uint32_t name, xy_text value, bool is_stated,
                         xy_error *error);
/* A CDATA section is text even if it is blank. */
bool xy_survey_text(xy_survey *survey, xy_text text, bool is_cdata, xy_error *error);
/* A comment or an instruction, which a DTD does not allow in an empty element. */
void xy_survey_markup(xy_survey *survey);
void xy_survey_close(xy_survey *survey);
