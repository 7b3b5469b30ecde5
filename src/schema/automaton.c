/* Assembles a type's automaton from its attributes, its text and the DFA of its children. */
#include "schema/automaton.h"

#include "schema/nfa.h"

const char *const xy_transition_kinds[] = {[XY_ATTRIBUTE] = "attribute",
                                           [XY_TEXT] = "text",
                                           [XY_SKIP] = "skip",
                                           [XY_ELEMENT] = "element",
                                           [XY_END] = "end"};

typedef struct {
  xy_schema *schema;
  xy_automaton *automaton;
  xy_nfa nfa;
  xy_dfa dfa;
  xy_table labels; /* of the state being built */
  xy_table children;
} assembler;

/* Counters serve unless they make the reading ambiguous, as in "(a{1,2}){2}". Then ever larger
 * repeats are unfolded, for as long as the result fits. */
static bool compile_children(assembler *a, xy_pool *scratch, uint32_t particle, xy_error *error) {
  static const uint32_t unfolded[] = {1, 16, 256, 4096};
  for (size_t i = 0; i < XY_COUNT(unfolded) && (i == 0 || a->dfa.is_ambiguous); i++) {
    xy_nfa nfa;
    xy_dfa dfa;
    if (!xy_nfa_build(scratch, a->schema, particle, unfolded[i], &nfa, error) ||
        !xy_dfa_determinize(scratch, &nfa, &dfa, error)) {
      if (i == 0)
        return false;
      break;
    }
    a->nfa = nfa;
    a->dfa = dfa;
  }
  /* Whoever wrote out an automaton chose which states share their probabilities. */
  if (a->schema->particles.at[particle].kind != XY_GRAPH)
    a->dfa = xy_dfa_minimize(scratch, &a->dfa);
  return true;
}

static void add_state(assembler *a) {
  XY_PUSH(a->schema->pool, a->automaton->states,
          (xy_state){.first = a->automaton->transitions.count});
}

static void add_transition(assembler *a, xy_transition transition) {
  transition.source = a->automaton->states.count - 1;
  XY_PUSH(a->schema->pool, a->automaton->transitions, transition);
  XY_LAST(a->automaton->states).count++;
}

static void add_leaf_state(assembler *a, uint32_t leaf, bool is_required, double probability) {
  const xy_type *type = &a->schema->types.at[a->automaton->type];
  uint32_t label = xy_leaf_label(type, leaf);
  add_state(a);
  xy_transition transition = {.kind = label == XY_NONE ? XY_TEXT : XY_ATTRIBUTE,
                              .label = label,
                              .child = XY_NONE,
                              .leaf = leaf,
                              .target = a->automaton->states.count,
                              .probability = probability,
                              .is_free = xy_datatype_is_free(xy_leaf_datatype(type, leaf))};
  add_transition(a, transition);
  transition.kind = XY_SKIP;
  transition.probability = probability < 0 ? -1 : 1 - probability;
  if (!is_required)
    add_transition(a, transition);
}

static void add_actions(assembler *a, uint32_t key, xy_transition *transition) {
  xy_text actions = xy_table_key(&a->nfa.actions, key);
  transition->first_action = a->automaton->actions.count;
  transition->action_count = (uint32_t)(actions.length / sizeof(xy_action));
  for (uint32_t i = 0; i < transition->action_count; i++) {
    xy_action action;
    memcpy(&action, actions.at + i * sizeof action, sizeof action);
    XY_PUSH(a->schema->pool, a->automaton->actions, action);
    XY_LAST(a->automaton->states).is_counted = true;
  }
}

/* Guests come and go as models merge, and must leave the others' ordinals alone. */
static uint32_t ordinal_of(assembler *a, const xy_type *child) {
  if (xy_origin_of(a->schema, child)->wildcard)
    return (uint32_t)xy_hash(xy_table_key(&a->schema->names.keys, child->label));
  return xy_table_add(&a->children, XY_KEY(child->label), NULL);
}

/* DFA state q becomes state `base + stride * q`. */
static void add_choice_state(assembler *a, uint32_t q, uint32_t base, uint32_t stride) {
  add_state(a);
  xy_table_clear(&a->labels);
  for (uint32_t i = a->dfa.starts.at[q]; i < a->dfa.starts.at[q + 1]; i++) {
    const xy_dfa_edge *edge = &a->dfa.edges.at[i];
    xy_transition transition = {XY_END,  XY_NONE,           edge->type,
                                XY_NONE, .target = XY_NONE, .probability = edge->probability};
    if (edge->type != XY_NONE) {
      const xy_type *types = a->schema->types.at;
      transition.kind = XY_ELEMENT;
      transition.label = types[edge->type].label;
      transition.ordinal = ordinal_of(a, &types[edge->type]);
      transition.target = base + stride * edge->to;
      bool is_new;
      xy_table_add(&a->labels, XY_KEY(transition.label), &is_new);
      XY_LAST(a->automaton->states).is_competing |=
          !is_new && types[edge[-1].type].origin != types[edge->type].origin;
    }
    add_actions(a, edge->actions, &transition);
    add_transition(a, transition);
  }
}

static void assemble(assembler *a, const xy_type *type) {
  uint32_t text = type->attributes.count;
  for (uint32_t leaf = 0; leaf < text; leaf++)
    add_leaf_state(a, leaf, type->attributes.at[leaf].is_required,
                   type->attributes.at[leaf].probability);
  if (type->content == XY_SIMPLE)
    add_leaf_state(a, text, true, -1);
  uint32_t base = a->automaton->states.count;
  for (uint32_t q = 0; q + 1 < a->dfa.starts.count; q++) {
    if (type->content == XY_MIXED)
      add_leaf_state(a, text, false, -1);
    add_choice_state(a, q, base, type->content == XY_MIXED ? 2 : 1);
  }
  XY_EACH (counter, a->nfa.counters)
    XY_PUSH(a->schema->pool, a->automaton->counters, *counter);
  a->automaton->is_greedy = a->dfa.is_ambiguous;
}

/* No counter, rival, stand-in or choice of root has a say in a plain transition. */
static void mark_for_reading(const xy_schema *schema, xy_automaton *automaton) {
  XY_EACH (transition, automaton->transitions) {
    const xy_state *source = &automaton->states.at[transition->source];
    transition->option = xy_transition_number(automaton, transition) - source->first;
    transition->rest = source->count - 1 - transition->option;
    transition->is_plain =
        !source->is_counted && !source->is_competing && automaton->type != schema->document;
    if (transition->kind == XY_ELEMENT) {
      const xy_type *declared = xy_origin_of(schema, &schema->types.at[transition->child]);
      transition->is_plain &= !declared->wildcard && declared->stand_ins.count == 0;
    }
    if (transition->kind != XY_END)
      transition->next = automaton->transitions.at + automaton->states.at[transition->target].first;
  }
}

xy_automaton *xy_automaton_compile(xy_schema *schema, uint32_t number, xy_error *error) {
  xy_type *type = &schema->types.at[number];
  xy_pool *scratch = xy_pool_new(schema->pool);
  assembler a = {
      .schema = schema, .labels = xy_table_in(scratch), .children = xy_table_in(scratch)};
  if (compile_children(&a, scratch, type->particle, error)) {
    a.automaton = XY_NEW(schema->pool, xy_automaton, 1);
    a.automaton->type = number;
    assemble(&a, type);
    XY_SHRINK(schema->pool, a.automaton->transitions, a.automaton->transitions.count);
    mark_for_reading(schema, a.automaton);
  } else {
    xy_blame_type(schema, number, error);
  }
  xy_pool_free(scratch);
  return type->automaton = a.automaton;
}

/* Tests can all look at the old values, since only XY_ENTER follows another action on a counter. */
bool xy_counters_allow(const xy_automaton *automaton, const xy_transition *transition,
                       const uint32_t *counters) {
  for (uint32_t i = 0; i < transition->action_count; i++) {
    xy_action action = automaton->actions.at[transition->first_action + i];
    const xy_counter *bounds = &automaton->counters.at[action.counter];
    if ((action.verb == XY_REPEAT && counters[action.counter] >= bounds->max) ||
        (action.verb == XY_LEAVE && counters[action.counter] < bounds->min))
      return false;
  }
  return true;
}

void xy_counters_update(const xy_automaton *automaton, const xy_transition *transition,
                        uint32_t *counters) {
  for (uint32_t i = 0; i < transition->action_count; i++) {
    xy_action action = automaton->actions.at[transition->first_action + i];
    const xy_counter *bounds = &automaton->counters.at[action.counter];
    uint32_t *value = &counters[action.counter];
    if (action.verb != XY_REPEAT)
      *value = action.verb == XY_ENTER;
    else if (bounds->max != XY_UNBOUNDED || *value < bounds->min)
      ++*value; /* with no maximum, laps beyond the minimum change nothing */
  }
}

void xy_put_transition(xy_buffer *out, const xy_schema *schema, const xy_transition *transition) {
  static const char *const marks[] = {[XY_ATTRIBUTE] = "@",
                                      [XY_TEXT] = "#text",
                                      [XY_SKIP] = "-",
                                      [XY_ELEMENT] = "",
                                      [XY_END] = "$"};
  xy_put_string(out, marks[transition->kind]);
  if (transition->kind == XY_ATTRIBUTE || transition->kind == XY_ELEMENT)
    xy_put_string(out, xy_label_name(schema, transition->label));
}
