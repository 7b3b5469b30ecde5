#include "infer/survey.h"

#include "base/limits.h"
#include "xml/bounds.h"

static void cover_context(xy_survey *s, uint32_t number) {
  while (s->contexts.count <= number) {
    xy_survey_context context = {.text = XY_NONE};
    XY_PUSH(s->pool, context.tree.finals, 0);
    XY_PUSH(s->pool, context.branches, (xy_prefix_branch){.entry = XY_NONE});
    XY_PUSH(s->pool, s->contexts, context);
  }
}

xy_survey *xy_survey_new(xy_pool *pool, xy_survey_plan plan) {
  xy_survey *s = XY_NEW(pool, xy_survey, 1);
  *s = (xy_survey){pool, plan, .overlaps = xy_overlaps_in(pool)};
  s->names = s->step_keys = s->member_keys = s->cast_keys = s->leaf_keys = s->test_keys =
      s->escapes.names = xy_table_in(pool);
  s->text.pool = s->scratch.pool = pool;
  cover_context(s, XY_DOCUMENT_CONTEXT);
  return s;
}

void xy_survey_start(xy_survey *s) {
  s->documents++;
  s->open.count = 0;
  XY_PUSH(s->pool, s->open, (xy_survey_frame){.context = XY_DOCUMENT_CONTEXT});
}

static bool has_room(const xy_survey *s, xy_error *error) {
  return (s->members.count + s->casts.count + s->leaves.count < XY_MAX_SURVEYED_NAMES &&
          s->steps.count < XY_MAX_SURVEYED_STEPS) ||
         xy_fail(error, "the documents have too many different names for a schema (limit "
                        "survey-size); if names hold data, move it to attributes");
}

/* Words */

static uint32_t add_state(xy_survey *s, xy_survey_context *context, xy_prefix_branch branch) {
  XY_PUSH(s->pool, context->tree.finals, 0);
  XY_PUSH(s->pool, context->branches, branch);
  return context->branches.count - 1;
}

static uint32_t choose_target(xy_survey *s, xy_survey_context *context, uint32_t from,
                              xy_member *member) {
  xy_prefix_branch branch = context->branches.at[from];
  bool is_run = branch.run > 0 && context->tree.moves.at[branch.entry].symbol == member->name;
  if (is_run && branch.run >= s->plan.longest_run)
    return from;
  xy_prefix_branch next = {context->tree.moves.count, is_run ? branch.run + 1 : 1,
                           .depth = branch.depth + !is_run};
  bool may_grow = (from == 0 || branch.run > 0) && next.depth <= XY_MAX_TREE_DEPTH &&
                  context->branches.count < XY_MAX_TREE_STATES &&
                  s->steps.count < XY_MAX_FOREST_STATES;
  if (may_grow)
    return add_state(s, context, next);
  if (member->tail == XY_NONE)
    member->tail = add_state(s, context, (xy_prefix_branch){.entry = XY_NONE});
  return member->tail;
}

static void add_step(xy_survey *s, const xy_survey_frame *parent, uint32_t name) {
  uint32_t key[] = {parent->context, name};
  uint32_t member = xy_table_add(&s->member_keys, XY_KEY(key), NULL);
  if (member == s->members.count)
    XY_PUSH(s->pool, s->members, (xy_member){parent->context, name, XY_NONE, .tail = XY_NONE});
  xy_survey_context *context = &s->contexts.at[parent->context];
  uint32_t target = choose_target(s, context, parent->state, &s->members.at[member]);
  XY_PUSH(s->pool, s->steps, (xy_survey_step){context->tree.moves.count, member});
  XY_PUSH(s->pool, context->tree.moves, (xy_counted_move){parent->state, name, target, 0});
}

/* Most states go on as they did last time, which needs no hashing. */
static uint32_t find_step(xy_survey *s, const xy_survey_frame *parent, uint32_t name) {
  xy_prefix_branch *branch = &s->contexts.at[parent->context].branches.at[parent->state];
  if (branch->last_step && branch->last_name == name)
    return branch->last_step - 1;
  uint32_t key[] = {parent->context, parent->state, name};
  uint32_t number = xy_table_add(&s->step_keys, XY_KEY(key), NULL);
  branch->last_name = name;
  branch->last_step = number + 1;
  if (XY_UNLIKELY(number == s->steps.count))
    add_step(s, parent, name);
  return number;
}

/* Adds a child to the innermost element's word, and returns its member. */
static uint32_t step(xy_survey *s, uint32_t name) {
  xy_survey_frame *parent = &XY_LAST(s->open);
  uint32_t number = find_step(s, parent, name);
  xy_survey_step known = s->steps.at[number];
  const xy_survey_context *context = &s->contexts.at[parent->context];
  xy_counted_move *move = &context->tree.moves.at[known.move];
  move->count++;
  parent->state = move->to;
  if (parent->is_exact)
    parent->is_exact = context->branches.at[move->to].entry == known.move;

  xy_member *member = &s->members.at[known.member];
  member->count++;
  if (member->holder != s->open.count) {
    XY_PUSH(s->pool, s->claims, (xy_claim){known.member, member->holder});
    member->holder = s->open.count;
    member->holders++;
  }
  return known.member;
}

static void end_word(xy_survey *s, const xy_survey_frame *frame) {
  xy_survey_context *context = &s->contexts.at[frame->context];
  context->tree.finals.at[frame->state]++;
  for (; s->claims.count > frame->first_claim; s->claims.count--)
    s->members.at[XY_LAST(s->claims).member].holder = XY_LAST(s->claims).holder;
  uint32_t *sightings = &context->branches.at[frame->state].sightings;
  if (frame->is_exact && *sightings <= XY_MAX_SIGHTINGS && ++*sightings <= XY_MAX_SIGHTINGS)
    XY_PUSH(s->pool, s->sightings,
            (xy_sighting){frame->context, frame->state, s->documents, frame->line});
}

/* Leaves */

/* Leaves share their datatypes, and so the automata of their patterns. */
static const xy_datatype *test_of(xy_survey *s, json_t *description, xy_error *error) {
  s->scratch.length = 0;
  xy_put_json(&s->scratch, description, JSON_ENCODE_ANY);
  uint32_t number = xy_table_add(&s->test_keys, xy_buffer_text(&s->scratch), NULL);
  XY_COVER(s->pool, s->tests, number);
  if (!s->tests.at[number])
    s->tests.at[number] = xy_datatype_parse(s->pool, xy_json_own(s->pool, json_incref(description)),
                                            &s->escapes, error);
  return s->tests.at[number];
}

static bool find_leaf(xy_survey *s, uint32_t context, uint32_t name, uint32_t *number,
                      xy_error *error) {
  uint32_t key[] = {context, name};
  *number = xy_table_find(&s->leaf_keys, XY_KEY(key));
  if (*number != XY_NONE)
    return true;
  const json_t *tests = s->plan.tests(s->plan.self, context, name, error);
  if (!tests || !has_room(s, error))
    return false;
  xy_leaf leaf = {
      context, name,
      .profile = {.values = xy_bag_in(s->pool), .wants_only_list = s->plan.wants_only_lists}};
  for (size_t i = 0; i < json_array_size(tests) && i < XY_PROFILE_TESTS; i++) {
    const xy_datatype *test = test_of(s, json_array_get(tests, i), error);
    if (!test)
      return false;
    XY_PUSH(s->pool, leaf.profile.tests, test);
  }
  *number = xy_table_add(&s->leaf_keys, XY_KEY(key), NULL);
  XY_PUSH(s->pool, s->leaves, leaf);
  return true;
}

static void add_value(xy_survey *s, uint32_t number, xy_text value) {
  xy_leaf *leaf = &s->leaves.at[number];
  xy_profile_add(&leaf->profile, value, s->documents, &s->scratch);
  if (s->plan.wants_overlaps)
    xy_overlaps_add(&s->overlaps, number, value, leaf->name != XY_NONE);
}

bool xy_survey_attribute(xy_survey *s, uint32_t name, xy_text value, bool is_stated,
                         xy_error *error) {
  uint32_t leaf;
  if (!find_leaf(s, XY_LAST(s->open).context, name, &leaf, error))
    return false;
  s->leaves.at[leaf].stated += is_stated;
  add_value(s, leaf, value);
  return true;
}

/* Elements */

static bool find_context(xy_survey *s, uint32_t number, uint32_t cast, uint32_t *context,
                         xy_error *error) {
  xy_member *member = &s->members.at[number];
  uint32_t *known = &member->own;
  if (XY_UNLIKELY(cast != XY_NONE)) {
    uint32_t key[] = {number, cast}, index = xy_table_add(&s->cast_keys, XY_KEY(key), NULL);
    if (index == s->casts.count)
      XY_PUSH(s->pool, s->casts, XY_NONE);
    known = &s->casts.at[index];
  }
  *context = *known;
  if (*context != XY_NONE)
    return true;
  if (!s->plan.place(s->plan.self, member->context, member->name, cast, context, error))
    return false;
  cover_context(s, *context);
  if (!find_leaf(s, *context, XY_NONE, &s->contexts.at[*context].text, error))
    return false;
  *known = *context;
  return true;
}

static bool refuse_in_nil(xy_error *error) {
  return xy_invalid(error, "an element with xsi:nil has content, which no XSD allows");
}

bool xy_survey_open(xy_survey *s, uint32_t name, uint32_t cast, xy_nil nil, int line,
                    xy_error *error) {
  if (XY_LAST(s->open).is_nilled)
    return refuse_in_nil(error);
  if (!xy_check_depth(s->open.count, error))
    return false;
  uint32_t member = step(s, name), context;
  if (!has_room(s, error) || !find_context(s, member, cast, &context, error))
    return false;
  s->members.at[member].is_nillable |= nil != XY_NO_NIL;
  XY_PUSH(s->pool, s->open,
          (xy_survey_frame){context, 0, s->claims.count, line, .is_nilled = nil == XY_NILLED,
                            .is_exact = s->plan.wants_sightings});
  uint32_t text = s->contexts.at[context].text;
  s->text.length = 0;
  s->is_childless = true;
  s->keeps_text = !xy_profile_is_settled(&s->leaves.at[text].profile) ||
                  (s->plan.wants_overlaps && xy_overlaps_follow(&s->overlaps, text));
  return true;
}

void xy_survey_markup(xy_survey *s) {
  s->contexts.at[XY_LAST(s->open).context].has_filler = true;
}

bool xy_survey_text(xy_survey *s, xy_text text, bool is_cdata, xy_error *error) {
  xy_survey_frame *frame = &XY_LAST(s->open);
  if (XY_UNLIKELY(frame->is_nilled))
    return text.length == 0 || refuse_in_nil(error);
  if (!frame->has_text) {
    size_t blank = 0;
    while (blank < text.length && xy_is_space(text.at[blank]))
      blank++;
    frame->has_text = is_cdata || blank < text.length;
    s->contexts.at[frame->context].has_filler |= !frame->has_text;
  }
  if (!s->is_childless || !s->keeps_text)
    return true;
  return xy_gather_text(&s->text, text, error);
}

void xy_survey_close(xy_survey *s) {
  const xy_survey_frame *frame = &s->open.at[--s->open.count];
  xy_survey_context *context = &s->contexts.at[frame->context];
  context->count++;
  context->nilled += frame->is_nilled;
  context->with_text += frame->has_text;
  if (!frame->is_nilled)
    end_word(s, frame);
  if (!frame->is_nilled && s->is_childless && s->keeps_text)
    add_value(s, context->text, xy_buffer_text(&s->text));
  s->is_childless = false;
  if (s->open.count == 1) {
    end_word(s, &s->open.at[0]);
    xy_overlaps_end_document(&s->overlaps);
  }
}
