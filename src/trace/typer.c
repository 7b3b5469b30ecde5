/* Most transitions are "plain": the label alone decides that they are taken. Those go by a fast
 * path. The rest go through the functions named *_carefully, which also handle counters, wildcards
 * and the xsi: attributes. Both paths give the same steps. */
#include "trace/typing.h"
#include "xml/bounds.h"

static bool tell_sinks(xy_typer *typer, const xy_transition *transition, xy_text value,
                       uint32_t child, xy_error *error) {
  xy_open_element *top = typer->top;
  uint32_t depth = typer->open.count - 1;
  xy_step step = {
      top->type,   top->automaton, transition,  xy_typer_counters(typer),     depth, value,
      typer->line, child,          typer->name, .is_astray = typer->is_astray};
  unsigned bit = depth > 0 ? 1U << transition->kind : 0, wanted = 0;
  for (xy_sink *sink = typer->sinks.at, *end = sink + typer->sinks.count; sink < end; sink++) {
    step.unwanted = &sink->unwanted;
    if (!(sink->unwanted & bit) && !sink->take(sink->self, &step, error)) {
      typer->line = step.line;
      return false;
    }
    wanted |= ~sink->unwanted;
  }
  typer->wanted = typer->is_astray ? ~0U : wanted;
  /* A stranger with xsi:nil leaps to its end, from a state that has none. */
  if (XY_UNLIKELY(typer->is_astray) && typer->board)
    top->peg.row = typer->board->leap(typer->board, top->peg.row, transition->source);
  return true;
}

/* `kind` is the transition's. Most callers know it, so their copies need no test for it. */
XY_INLINED bool take(xy_typer *typer, xy_transition_kind kind, const xy_transition *transition,
                     xy_text value, uint32_t child, xy_error *error) {
  if ((typer->wanted & 1U << kind) && !tell_sinks(typer, transition, value, child, error))
    return false;
  xy_open_element *top = typer->top;
  if (kind != XY_END)
    top->options = transition->next;
  if (kind == XY_ELEMENT)
    top->has_child = true;
  if (!typer->board)
    return true;
  uint32_t cell = xy_board_step(typer->board, &top->peg, kind, transition);
  if (kind == XY_ELEMENT)
    typer->cell = cell;
  if (kind == XY_ATTRIBUTE || kind == XY_TEXT)
    typer->take_value(typer->taker,
                      (xy_leaf_site){top->number, transition->leaf, top[-1].label, top->has_child,
                                     kind == XY_TEXT && typer->is_opening},
                      value);
  return true;
}

/* Only a child or an end can change a counter. */
static bool take_counting(xy_typer *typer, const xy_transition *transition, uint32_t child,
                          xy_error *error) {
  if (!take(typer, transition->kind, transition, XY_TEXT(""), child, error))
    return false;
  xy_counters_update(typer->top->automaton, transition, xy_typer_counters(typer));
  return true;
}

static const xy_type *declared_type(const xy_typer *typer) {
  return &typer->schema->types.at[typer->top->declared];
}

/* The schema spells a default as it spells any name, so one needs no reading. */
static bool take_value(xy_typer *typer, xy_text value, bool is_default, xy_error *error) {
  const xy_transition *transition = typer->top->options;
  const xy_datatype *datatype = xy_leaf_datatype(xy_typer_type(typer), transition->leaf);
  const xy_datatype *fixed = transition->kind == XY_TEXT ? declared_type(typer)->fixed : NULL;
  if (!fixed && (transition->is_free || xy_datatype_takes_name(datatype, value)))
    return take(typer, transition->kind, transition, value, XY_NONE, error);
  xy_text stated = value;
  if (is_default)
    value = xy_datatype_normalize(datatype, value, &typer->scratch);
  if ((!fixed || fixed == datatype || is_default ||
       xy_typer_check_value(typer, fixed, &stated, error)) &&
      (is_default ? xy_datatype_accepts(datatype, value, error)
                  : xy_typer_check_value(typer, datatype, &value, error)))
    return take(typer, transition->kind, transition, value, XY_NONE, error);
  if (transition->kind == XY_TEXT)
    return xy_within(error, "the text \"%.*s\" of <%s> ", XY_SHOWN(value), xy_typer_name(typer));
  return xy_within(error, "%s=\"%.*s\" on <%s> ", xy_label_name(typer->schema, transition->label),
                   XY_SHOWN(value), xy_typer_name(typer));
}

static inline bool skip_value(xy_typer *typer, xy_error *error) {
  return take(typer, XY_SKIP, typer->top->options + 1, XY_TEXT(""), XY_NONE, error);
}

static bool take_text_carefully(xy_typer *typer, xy_text text, xy_error *error) {
  bool is_optional = typer->top->options->rest > 0;
  /* In a wildcard, white space alone is taken for indentation. */
  bool is_loose = is_optional && declared_type(typer)->wildcard;
  if ((is_loose ? xy_text_trim(text) : text).length > 0)
    return take_value(typer, text, false, error);
  const char *fallback = declared_type(typer)->default_text;
  return is_optional ? skip_value(typer, error)
                     : take_value(typer, fallback ? xy_text_of(fallback) : text, fallback, error);
}

/* Ends the text that has been gathered. */
XY_INLINED bool flush_text(xy_typer *typer, bool is_opening, xy_error *error) {
  const xy_open_element *top = typer->top;
  if (!top->takes_text)
    return true;
  xy_text text = xy_buffer_text(&typer->text);
  typer->text.length = 0;
  typer->is_opening = is_opening;
  if (top->options->kind != XY_TEXT)
    return true;
  if (top->takes_any_text && text.length > 0)
    return take(typer, XY_TEXT, top->options, text, XY_NONE, error);
  return take_text_carefully(typer, text, error);
}

/* The first transition on an element's label, if that is a plain one. */
static inline const xy_transition *find_plain(const xy_typer *typer, uint32_t label) {
  const xy_transition *option = typer->top->options;
  for (; option->label != label; option++)
    if (option->rest == 0)
      return NULL;
  return option->is_plain ? option : NULL;
}

/* The transition on an element's label, or on XY_NONE the end. */
static const xy_transition *find(const xy_typer *typer, uint32_t label) {
  xy_options_here options = xy_typer_options(typer);
  XY_EACH (option, options)
    if (option->label == label && xy_typer_enables(typer, option))
      return option;
  return NULL;
}

static bool is_determined(const xy_typer *typer, const xy_transition *chosen, xy_error *error) {
  if (!typer->top->automaton->states.at[chosen->source].is_competing)
    return true;
  const xy_schema *schema = typer->schema;
  const xy_type *own = xy_origin_of(schema, &schema->types.at[chosen->child]);
  xy_options_here options = xy_typer_options(typer);
  XY_EACH (option, options) {
    const xy_type *other = option->label == chosen->label
                               ? xy_origin_of(schema, &schema->types.at[option->child])
                               : own;
    if (other != own && !own->wildcard && !other->wildcard && xy_typer_enables(typer, option))
      return xy_fail(error,
                     "<%s> could have the type '%s' or '%s' here; reading needs a schema in which "
                     "what comes before an element settles its type",
                     xy_label_name(schema, chosen->label), own->name, other->name);
  }
  return true;
}

XY_RARE static bool make_blank(xy_typer *typer, uint32_t number, xy_error *error) {
  xy_automaton *automaton = xy_automaton_of(typer->schema, number, error);
  if (!automaton)
    return false;
  /* Where the schema allows no document, the document's own state has no transition. */
  static const xy_transition dead_end = {XY_SKIP, .label = XY_NONE};
  const xy_type *type = &typer->schema->types.at[number];
  typer->blanks[number] = (xy_open_element){
      automaton->transitions.count ? automaton->transitions.at : &dead_end,
      automaton,
      type,
      .label = number == typer->schema->document ? XY_NONE : type->label,
      .number = number,
      .declared = number,
      .peg = {.last = XY_NONE},
      .takes_text = type->text,
      .takes_any_text = type->text && xy_datatype_is_free(type->text) && !type->wildcard &&
                        !type->fixed && !typer->is_always_careful,
      .has_attributes = type->attributes.count > 0,
      .has_counters = automaton->counters.count > 0};
  return true;
}

static void add_counters(xy_typer *typer) {
  typer->top->first_counter = typer->counters.count;
  for (uint32_t i = 0; i < typer->top->automaton->counters.count; i++)
    XY_PUSH(typer->pool, typer->counters, 0);
}

/* A stranger's first row is not its cell's. */
static inline void place_peg(xy_typer *typer) {
  xy_board *board = typer->board;
  xy_open_element *top = typer->top;
  top->peg.row = board->cells[typer->cell].links[XY_CHILD_LINK];
  if (XY_UNLIKELY(!top->peg.row || typer->is_astray))
    top->peg.row =
        board->start(board, typer->is_astray ? XY_NONE : typer->cell, top->number, top[-1].label);
  board->deepest = XY_MAX(board->deepest, typer->open.count - 1);
}

XY_INLINED bool push(xy_typer *typer, uint32_t type, xy_error *error) {
  const xy_open_element *blank = &typer->blanks[type];
  if ((!blank->automaton && !make_blank(typer, type, error)) ||
      !xy_check_depth(typer->open.count, error))
    return false;
  XY_RESERVE(typer->pool, typer->open, (size_t)typer->open.count + 1);
  typer->top = &typer->open.at[typer->open.count++];
  *typer->top = *blank;
  if (XY_UNLIKELY(blank->has_counters))
    add_counters(typer);
  if (typer->board && typer->open.count > 1)
    place_peg(typer);
  return true;
}

static bool take_attribute(xy_typer *typer, const xy_attribute *attribute, const xy_item *given,
                           xy_error *error) {
  if (given)
    return take_value(typer, given->value, false, error);
  if (attribute->is_supplied)
    return take_value(typer, xy_text_of(attribute->default_value), true, error);
  return attribute->is_required
             ? xy_invalid(error, "<%s> lacks the required attribute '%s'", xy_typer_name(typer),
                          xy_label_name(typer->schema, attribute->label))
             : skip_value(typer, error);
}

bool xy_typer_take_attributes(xy_typer *typer, const xy_item *attributes, uint32_t count,
                              xy_error *error) {
  const xy_type *type = xy_typer_type(typer);
  typer->given.count = 0;
  while (typer->given.count < type->attributes.count)
    XY_PUSH(typer->pool, typer->given, NULL);
  for (const xy_item *item = attributes; count > 0; count--, item++) {
    uint32_t leaf = xy_attribute_find(type, item->label);
    if (leaf < type->attributes.count)
      typer->given.at[leaf] = item;
    else if (!xy_typer_admit_attribute(typer, item, error))
      return false;
  }
  for (uint32_t leaf = 0; leaf < type->attributes.count; leaf++)
    if (!take_attribute(typer, &type->attributes.at[leaf], typer->given.at[leaf], error))
      return false;
  return true;
}

bool xy_typer_start(xy_typer *typer, xy_error *error) {
  typer->open.count = typer->counters.count = typer->bindings.count = 0;
  typer->text.length = 0;
  typer->is_astray = false;
  typer->text.pool = typer->scratch.pool = typer->respelt.pool = typer->pool;
  XY_RESERVE(typer->pool, typer->counters, 1);
  XY_RESERVE(typer->pool, typer->sinks, 1);
  XY_EACH (sink, typer->sinks)
    sink->unwanted = 0;
  typer->wanted = ~0U;
  if (!typer->blanks)
    typer->blanks = XY_NEW(typer->pool, xy_open_element, typer->schema->types.count);
  if (!push(typer, typer->schema->document, error))
    return false;
  if (typer->board)
    typer->top->peg.row =
        typer->board->start(typer->board, XY_NONE, typer->schema->document, XY_NONE);
  return true;
}

static bool refuse_in_nil(const xy_typer *typer, xy_error *error) {
  return xy_invalid(error, "<%s> has xsi:nil, so it must be empty", xy_typer_name(typer));
}

static bool enter_carefully(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                            uint32_t attribute_count, xy_error *error) {
  xy_arrival arrival = {.transition =
                            element->label == XY_NONE ? NULL : find(typer, element->label)};
  if (arrival.transition)
    arrival.type = arrival.declared = arrival.transition->child;
  if (typer->schema->names.has_spaces &&
      !xy_typer_receive(typer, element, attributes, attribute_count, &arrival, error))
    return false;
  if (!arrival.transition)
    return xy_typer_refuse(typer, element, error);
  /* No identity constraint sees what a wildcard skips. */
  const xy_type *declared = &typer->schema->types.at[arrival.transition->child];
  if (declared->wildcard && declared->wildcard->processing == XY_UNCHECKED)
    typer->name = xy_name_of(&typer->schema->names, declared->label);
  if (!is_determined(typer, arrival.transition, error) ||
      !take_counting(typer, arrival.transition, arrival.type, error) ||
      !push(typer, arrival.type, error))
    return false;
  xy_open_element *top = typer->top;
  top->local = arrival.local;
  top->declared = arrival.declared;
  top->guest = arrival.guest;
  top->is_nilled = arrival.is_nilled;
  top->takes_any_text &= arrival.declared == arrival.type;
  return true;
}

XY_INLINED bool enter(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                      uint32_t attribute_count, xy_error *error) {
  if (XY_UNLIKELY(typer->top->is_nilled))
    return refuse_in_nil(typer, error);
  if (!flush_text(typer, true, error))
    return false;
  typer->name = (xy_name){element->label, element->space};
  bool may_have_xsi = attribute_count > 0 && typer->schema->names.has_spaces;
  const xy_transition *plain = may_have_xsi || element->label == XY_NONE || typer->is_always_careful
                                   ? NULL
                                   : find_plain(typer, element->label);
  if (!plain)
    return enter_carefully(typer, element, attributes, attribute_count, error);
  return take(typer, XY_ELEMENT, plain, XY_TEXT(""), plain->child, error) &&
         push(typer, plain->child, error);
}

bool xy_typer_enter(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                    uint32_t attribute_count, xy_error *error) {
  return enter(typer, element, attributes, attribute_count, error);
}

XY_INLINED bool take_some_attributes(xy_typer *typer, const xy_item *attributes, uint32_t count,
                                     xy_error *error) {
  return count + typer->top->has_attributes == 0 ||
         xy_typer_take_attributes(typer, attributes, count, error);
}

bool xy_typer_text(xy_typer *typer, xy_text text, xy_error *error) {
  const xy_open_element *top = typer->top;
  if (XY_UNLIKELY(top->is_nilled))
    return text.length == 0 || refuse_in_nil(typer, error);
  if (top->takes_text)
    return xy_gather_text(&typer->text, text, error);
  if (top->type->content == XY_EMPTY && text.length > 0)
    return xy_misfit(error, "found text in <%s>, which must be empty", xy_typer_name(typer));
  text = xy_text_trim(text);
  if (text.length == 0)
    return true;
  xy_error_set(error, XY_INVALID, "found the text \"%.*s\" in <%s>", XY_SHOWN(text),
               xy_typer_name(typer));
  return xy_typer_expected(typer, error);
}

/* A stranger with xsi:nil ends where its template could not. */
static const xy_transition *any_end(const xy_automaton *automaton) {
  const xy_transition *end = &XY_LAST(automaton->transitions);
  while (end->kind != XY_END)
    end--;
  return end;
}

static bool end_carefully(xy_typer *typer, xy_error *error) {
  const xy_open_element *top = typer->top;
  const xy_transition *end = top->is_nilled ? any_end(top->automaton) : find(typer, XY_NONE);
  if (end)
    return take_counting(typer, end, XY_NONE, error);
  xy_error_set(error, XY_INVALID, "found the end of <%s>", xy_typer_name(typer));
  return xy_typer_expected(typer, error);
}

XY_RARE static bool end_document(xy_typer *typer, xy_error *error) {
  typer->wanted = ~0U;
  if (!end_carefully(typer, error))
    return false;
  typer->open.count = 0;
  return true;
}

bool xy_typer_close(xy_typer *typer, xy_error *error) {
  const xy_open_element *top = typer->top;
  if (!top->is_nilled && !flush_text(typer, false, error))
    return false;
  const xy_transition *last = top->options + top->options->rest;
  bool is_plain =
      last->kind == XY_END && last->is_plain && !top->is_nilled && !typer->is_always_careful;
  if (!(is_plain ? take(typer, XY_END, last, XY_TEXT(""), XY_NONE, error)
                 : end_carefully(typer, error)))
    return false;
  if (XY_UNLIKELY(top->has_counters))
    typer->counters.count = top->first_counter;
  typer->top--;
  typer->open.count--;
  while (typer->bindings.count > 0 && XY_LAST(typer->bindings).depth >= typer->open.count)
    typer->bindings.count--;
  return typer->open.count > 1 || end_document(typer, error);
}

static void on_bind(void *self, const char *prefix, const char *uri) {
  xy_typer_bind(self, prefix, uri);
}

static bool on_open(void *self, const xy_item *element, const xy_item *attributes, uint32_t stated,
                    uint32_t count, xy_error *error) {
  (void)count;
  return enter(self, element, attributes, stated, error) &&
         take_some_attributes(self, attributes, stated, error);
}

static bool on_text(void *self, xy_text text, xy_error *error) {
  return xy_typer_text(self, text, error);
}

/* Markup is no step, but a DTD restricts where it may stand. */
static bool on_markup(void *self, xy_markup markup, xy_error *error) {
  static const char *const names[] = {[XY_COMMENT] = "a comment",
                                      [XY_INSTRUCTION] = "a processing instruction",
                                      [XY_CDATA_SECTION] = "a CDATA section"};
  xy_typer *typer = self;
  xy_content content = xy_typer_type(typer)->content;
  if (typer->schema->names.has_spaces)
    return true;
  if (content == XY_EMPTY)
    return xy_misfit(error, "found %s in <%s>, which must be empty", names[markup],
                     xy_typer_name(typer));
  if (content != XY_ELEMENTS || markup != XY_CDATA_SECTION)
    return true;
  xy_error_set(error, XY_INVALID, "found %s in <%s>", names[markup], xy_typer_name(typer));
  return xy_typer_expected(typer, error);
}

static bool on_close(void *self, xy_error *error) {
  return xy_typer_close(self, error);
}

xy_events xy_typer_events(xy_typer *typer) {
  return (xy_events){on_bind, on_open, on_text, on_markup, on_close, .self = typer, &typer->line};
}
