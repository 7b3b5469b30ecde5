/* The typer's internals, shared by typer.c, messages.c and xsi.c, and used by repair/ as well. */
#pragma once

#include "trace/typer.h"

static inline xy_options_here xy_typer_options(const xy_typer *typer) {
  const xy_open_element *top = typer->top;
  return (xy_options_here){top->options, top->automaton->states.at[top->options->source].count};
}

static inline uint32_t *xy_typer_counters(const xy_typer *typer) {
  return typer->counters.at + typer->top->first_counter;
}

static inline bool xy_typer_enables(const xy_typer *typer, const xy_transition *transition) {
  if (typer->open.count == 1 && transition->kind == XY_ELEMENT)
    return typer->root == XY_NONE || transition->label == typer->root;
  return !transition->action_count ||
         xy_counters_allow(typer->top->automaton, transition, xy_typer_counters(typer));
}

static inline const char *xy_typer_name(const xy_typer *typer) {
  const char *local = typer->top->local;
  return local ? local : xy_label_name(typer->schema, xy_typer_type(typer)->label);
}

/* From now on every step takes the long way, by the sinks. */
static inline void xy_typer_go_astray(xy_typer *typer) {
  typer->is_astray = true;
  typer->wanted = ~0U;
}

/* The arguments of a "%s%s%s" that shows a name as the document has it. */
#define XY_WRITTEN(item)                                                                           \
  (item)->prefix ? (item)->prefix : "", (item)->prefix ? ":" : "", (item)->local

/* messages.c. Both are false. The first completes a message that says what was found. */
bool xy_typer_expected(xy_typer *typer, xy_error *error);
bool xy_typer_refuse(xy_typer *typer, const xy_item *element, xy_error *error);

/* xsi.c: what namespaces, wildcards and xsi: attributes add to reading. */
typedef struct {
  const xy_transition *transition;
  uint32_t type;
  uint32_t declared, guest; /* these and the rest are for its xy_open_element */
  bool is_nilled;
  const char *local;
} xy_arrival;

/* Completes an arrival that has only its transition: the first on the element's label, or NULL. */
bool xy_typer_receive(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                      uint32_t attribute_count, xy_arrival *arrival, xy_error *error);
/* Tests an attribute that the innermost element's type does not list. */
bool xy_typer_admit_attribute(xy_typer *typer, const xy_item *attribute, xy_error *error);
/* Its tests alone, which tell no sink. The stray has an `attribute` only if one is declared. */
bool xy_typer_vet_attribute(xy_typer *typer, const xy_item *item, xy_stray *stray, xy_error *error);
/* Normalizes and tests a value, and gives its qualified names the schema's prefixes. */
bool xy_typer_check_value(xy_typer *typer, const xy_datatype *datatype, xy_text *value,
                          xy_error *error);
