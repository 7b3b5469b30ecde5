#include "generate/record/functions.h"

#include "base/limits.h"
#include "generate/value/context.h"

/* What a call saw is a hash of the values, or one of these. */
enum { SAW_NOTHING, MUST_CALL };
/* Keys and references that are made from each other never settle. From this round on a function is
 * shown no references, which breaks the circle. */
enum { HIDING_ROUND = XY_MAX_FUNCTION_ROUNDS - 2 };

/* An earlier leaf that a function can read, and the name that it has there. */
typedef struct {
  uint32_t leaf, label;
  bool is_attribute;
} visible_leaf;

/* A leaf that a function fills. */
typedef struct {
  struct caller *caller;
  uint32_t leaf;
  uint32_t element, attribute; /* a number in `elements`, and a label or XY_NONE */
  uint32_t first_visible, visible_count;
  uint32_t round;   /* of the last call, */
  uint64_t ordinal; /* its leaf.ordinal, or 0 if there has been none, */
  uint64_t saw;     /* and what it saw */
} call;

typedef struct {
  uint32_t parent, label, depth;
  uint64_t position;
} element;

typedef struct xy_function_calls function_calls;

/* Stands in for a rule's distribution, and calls that with a context. */
typedef struct caller {
  xy_dist dist;
  function_calls *calls;
  xy_held_source *source;
  xy_rule *rule;
  uint64_t saw, failed_on; /* what its last call saw, and its last that was postponed */
  bool is_out_of_date;     /* some call of the last round was */
  bool is_postponed;
  xy_held_source saved; /* while it is */
} caller;

struct xy_function_calls {
  xy_pass prepare, first_values, revise;
  xy_record *record;
  XY_VECTOR(caller *) callers;

  XY_VECTOR(call) all;
  xy_indices by_leaf; /* a number in `all`, or XY_NONE */
  XY_VECTOR(visible_leaf) visible;
  XY_VECTOR(element) elements; /* in document order, after the document itself */
  xy_leaf_context context;

  uint32_t round, revisions;
  uint32_t next_first; /* the leaves before this one have had their first values */
  xy_draw first_draw;  /* a stream and a buffer for those, since a call may be waiting for them */
  caller *suspect;     /* the last that was called, if it read values */
};

static call *call_at(const function_calls *calls, uint32_t leaf) {
  uint32_t number = leaf < calls->by_leaf.count ? calls->by_leaf.at[leaf] : XY_NONE;
  return number == XY_NONE ? NULL : &calls->all.at[number];
}

/* XY_NONE when there is nothing to show. */
static uint32_t text_to_show(const function_calls *calls, uint32_t number) {
  const xy_record *record = calls->record;
  const xy_record_leaf *leaf = &record->leaves.at[number];
  if (calls->revisions >= HIDING_ROUND && xy_record_source(record, number)->is_reference)
    return XY_NONE;
  return leaf->text == XY_NONE && record->is_revising ? leaf->former : leaf->text;
}

static uint64_t hash_visible(const function_calls *calls, const call *own) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < own->visible_count; i++)
    hash = xy_mix(hash, text_to_show(calls, calls->visible.at[own->first_visible + i].leaf));
  return XY_MAX(hash, MUST_CALL + 1);
}

static bool is_out_of_date(const function_calls *calls, const call *own) {
  return own->saw != SAW_NOTHING && own->saw != hash_visible(calls, own);
}

static bool draw_first_values(function_calls *calls, uint32_t end) {
  xy_record *record = calls->record;
  while (calls->next_first < end) {
    uint32_t leaf = calls->next_first++, *text = &record->leaves.at[leaf].text;
    xy_dist *first = xy_record_source(record, leaf)->first;
    if (first && *text == XY_NONE && !xy_record_former(record, leaf, text))
      return false;
    if (!first || *text != XY_NONE)
      continue;
    record->in_hand = leaf;
    calls->first_draw.out->length = 0;
    if (!first->draw(first, &calls->first_draw))
      return false;
    *text = xy_table_add(&record->texts, xy_buffer_text(calls->first_draw.out), NULL);
  }
  return true;
}

/* After a splice, IDs are numbered anew, a pass chooses anew, and a function's leaf may have moved.
 */
static bool outlasts_splice(const xy_held_source *source) {
  return source->first && source->first == source->checked &&
         !(source->values.rule && source->values.rule->is_function);
}

/* A marked leaf may hold a copy of what the function gave for another, so those all start afresh.
 */
static bool keeps_call(const function_calls *calls, call *own) {
  bool is_marked = calls->record->leaves.at[own->leaf].mark != XY_ANY_VALUE;
  if (!is_out_of_date(calls, own) && !(is_marked && own->caller->is_out_of_date))
    return true;
  own->saw = SAW_NOTHING;
  return false;
}

bool xy_record_former(xy_record *record, uint32_t leaf, uint32_t *text) {
  call *own = call_at(record->calls, leaf);
  if (own && !draw_first_values(record->calls, leaf))
    return false;
  bool is_kept = record->is_revising ? !own || keeps_call(record->calls, own)
                                     : !own && outlasts_splice(xy_record_source(record, leaf));
  *text = is_kept ? record->leaves.at[leaf].former : XY_NONE;
  if (!is_kept && own)
    record->leaves.at[leaf].former = XY_NONE;
  return true;
}

static void build_context(function_calls *calls, const call *own) {
  xy_leaf_context *context = &calls->context;
  xy_leaf_context_start(context);
  const element *elements = calls->elements.at;
  while (context->levels.count <= elements[own->element].depth)
    xy_leaf_context_open(context, XY_NONE, 1);
  for (uint32_t at = own->element; at != 0; at = elements[at].parent) {
    xy_open_level *level = &context->levels.at[elements[at].depth];
    level->label = elements[at].label;
    level->position = elements[at].position;
    level->number = at;
  }
  context->attribute = own->attribute;
  context->is_simple = false;
  for (uint32_t i = 0; i < own->visible_count; i++) {
    const visible_leaf *seen = &calls->visible.at[own->first_visible + i];
    uint32_t text = text_to_show(calls, seen->leaf);
    if (text != XY_NONE)
      xy_named_value_set(
          xy_leaf_context_name(context, &XY_LAST(context->levels), seen->label, seen->is_attribute),
          xy_record_text(calls->record, text));
  }
}

/* A leaf's first call of a round repeats its last one, with the same ordinal and random numbers. So
 * a function gives the same value again unless what it reads has changed. */
static bool call_with_context(xy_dist *self, xy_draw *draw) {
  caller *c = (caller *)self;
  function_calls *calls = c->calls;
  call *own = call_at(calls, calls->record->in_hand);
  if (!draw_first_values(calls, own->leaf))
    return false;
  build_context(calls, own);
  uint64_t so_far = c->rule->calls;
  if (own->ordinal == 0 || own->round == calls->round)
    own->ordinal = ++so_far;
  own->round = calls->round;
  c->rule->calls = own->ordinal - 1;
  uint64_t seed = xy_mix(xy_mix(calls->record->seed, own->leaf), own->ordinal);
  xy_draw inner = {{seed}, draw->out, draw->error, .context = &calls->context};
  bool ok = c->rule->dist->draw(c->rule->dist, &inner);
  c->rule->calls = so_far;
  own->saw = c->saw = c->rule->has_read_values ? hash_visible(calls, own) : SAW_NOTHING;
  calls->suspect = c->rule->has_read_values ? c : NULL;
  return ok;
}

void xy_record_take_back_call(xy_record *record, uint32_t leaf) {
  call_at(record->calls, leaf)->round = 0;
  record->calls->suspect = NULL;
}

typedef struct {
  function_calls *calls;
  uint32_t open; /* an element */
} call_finder;

static void add_call(call_finder *finder, caller *c, uint32_t leaf) {
  function_calls *calls = finder->calls;
  const xy_leaf_context *context = &calls->context;
  xy_pool *pool = calls->record->pool;
  call own = {c, leaf, finder->open, context->attribute, .first_visible = calls->visible.count};
  for (const xy_open_level *level = xy_first_visible_level(context);
       level <= &XY_LAST(context->levels); level++)
    XY_EACH (named, level->values)
      if (named->has_value)
        XY_PUSH(pool, calls->visible,
                (visible_leaf){named->leaf, named->label, named->is_attribute});
  own.visible_count = calls->visible.count - own.first_visible;
  XY_LAST(calls->by_leaf) = calls->all.count;
  XY_PUSH(pool, calls->all, own);
}

static bool find_calls(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  call_finder *finder = self;
  function_calls *calls = finder->calls;
  xy_record *record = calls->record;
  for (uint32_t i = 0; i < count; i++) {
    const xy_transition *transition = record->chain->origins.at[edges[i]].transition;
    xy_leaf_context_follow(&calls->context, edges[i]);
    if (transition->kind == XY_ELEMENT) {
      element own = {finder->open, transition->label, calls->context.levels.count - 1,
                     XY_LAST(calls->context.levels).position};
      finder->open = calls->elements.count;
      XY_PUSH(record->pool, calls->elements, own);
    } else if (transition->kind == XY_END) {
      finder->open = calls->elements.at[finder->open].parent;
    }
    const xy_held_source *source = xy_record_source_at(record, edges[i]);
    if (!source)
      continue;
    uint32_t leaf = calls->by_leaf.count;
    XY_PUSH(record->pool, calls->by_leaf, XY_NONE);
    XY_EACH (c, calls->callers)
      if ((*c)->source == source)
        add_call(finder, *c, leaf);
    xy_named_value *named = xy_leaf_context_own(&calls->context);
    if (named) {
      named->has_value = true;
      named->leaf = leaf;
    }
  }
  return true;
}

static bool prepare(xy_pass *self, xy_record *record, xy_error *error) {
  (void)self;
  function_calls *calls = record->calls;
  calls->round++;
  calls->next_first = 0;
  calls->suspect = NULL;
  calls->first_draw = (xy_draw){{xy_mix(record->seed, 2)}, calls->first_draw.out, .error = error};
  if (record->is_revising || calls->callers.count == 0)
    return true;
  calls->all.count = calls->by_leaf.count = calls->visible.count = 0;
  XY_EACH (c, calls->callers)
    (*c)->rule->calls = 0;
  call_finder finder = {.calls = calls};
  calls->elements.count = 0;
  XY_PUSH(record->pool, calls->elements, (element){0});
  xy_leaf_context_start(&calls->context);
  return xy_skeleton_visit(record->skeleton, find_calls, &finder, error);
}

static bool draw_all_first_values(xy_pass *self, xy_record *record, xy_error *error) {
  (void)self, (void)error; /* the draw has it */
  return draw_first_values(record->calls, record->leaves.count);
}

/* Has each leaf of the source call its function in the next round, as if for the first time. */
static void forget_calls(caller *c) {
  c->rule->calls = 0;
  XY_EACH (own, c->calls->all) {
    if (own->caller == c) {
      own->saw = MUST_CALL;
      own->ordinal = 0;
    }
  }
}

static void resume(caller *c) {
  *c->source = c->saved;
  c->is_postponed = false;
}

/* A function that fails twice on the same values is itself at fault. */
bool xy_record_postpone(xy_record *record, const xy_error *error) {
  function_calls *calls = record->calls;
  caller *c = calls->suspect;
  if (!c || error->fault != XY_FAILED || c->saw == c->failed_on ||
      calls->revisions++ >= XY_MAX_FUNCTION_ROUNDS)
    return false;
  xy_held_source *source = c->source;
  c->failed_on = c->saw;
  c->saved = *source;
  c->is_postponed = true;
  xy_leaf_values_drop_rule(&source->values);
  source->checked = source->values.dist;
  source->first = source->first ? source->values.dist : NULL;
  XY_EACH (leaf, record->leaves)
    leaf->text = leaf->former;
  return record->needs_round = true;
}

static bool revise(xy_pass *self, xy_record *record, xy_error *error) {
  (void)self;
  function_calls *calls = record->calls;
  calls->suspect = NULL;
  XY_EACH (c, calls->callers) {
    (*c)->is_out_of_date = false;
    if ((*c)->is_postponed) {
      resume(*c);
      forget_calls(*c);
    }
  }
  const caller *unsettled = NULL;
  XY_EACH (own, calls->all) {
    if (is_out_of_date(calls, own)) {
      own->caller->is_out_of_date = record->needs_round = record->is_revising = true;
      unsettled = own->caller;
    }
  }
  return !unsettled || calls->revisions++ <= XY_MAX_FUNCTION_ROUNDS ||
         xy_invalid(error,
                    "the values that its function reads keep changing (limit function-rounds)") ||
         xy_leaf_values_blame(&unsettled->source->values, error);
}

static void start(xy_pass *self) {
  function_calls *calls = (function_calls *)self;
  calls->revisions = 0;
  XY_EACH (c, calls->callers) {
    (*c)->failed_on = SAW_NOTHING;
    if ((*c)->is_postponed)
      resume(*c);
  }
}

static function_calls *calls_of(xy_record *record) {
  if (record->calls)
    return record->calls;
  xy_pool *pool = record->pool;
  function_calls *calls = record->calls = XY_NEW(pool, function_calls, 1);
  *calls = (function_calls){{prepare, .start = start},
                            {.run = draw_all_first_values},
                            {.run = revise},
                            record,
                            .context = {pool, .chain = record->chain},
                            .first_draw = {.out = XY_NEW(pool, xy_buffer, 1)}};
  calls->first_draw.out->pool = pool;
  return calls;
}

void xy_record_give_context(xy_record *record, xy_held_source *source) {
  caller *c = XY_NEW(record->pool, caller, 1);
  *c = (caller){{.draw = call_with_context}, calls_of(record), source, .rule = source->values.rule};
  source->values.dist = &c->dist;
  XY_PUSH(record->pool, c->calls->callers, c);
}

xy_pass *xy_prepare_calls_pass(xy_record *record) {
  return &calls_of(record)->prepare;
}

xy_pass *xy_first_values_pass(xy_record *record) {
  return &calls_of(record)->first_values;
}

xy_pass *xy_revise_calls_pass(xy_record *record) {
  return &calls_of(record)->revise;
}
