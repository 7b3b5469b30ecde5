/* A script's `types`: which xsi:type an element has, or which member of a substitution group stands
 * for its head. The types that a rule is about keep their share of a choice, and divide it anew. */
#pragma once

#include "schema/automaton.h"
#include "schema/path.h"

enum { XY_UNAFFECTED, XY_UNWISHED, XY_FIRST_WISH };

typedef struct {
  const char *path, *origin; /* for messages; the second names the script */
  const char *parents;       /* the path of the elements that it applies in, or NULL for all */
  uint32_t *wish_of;         /* for each type: one of the three above, or a later wish */
  XY_VECTOR(double) weights; /* of the wishes */
  uint32_t number;           /* of `parents`, or XY_NONE */
} xy_subtype_rule;

typedef struct {
  const xy_subtype_rule *at;
  uint32_t count;
} xy_subtype_rules;

/* Refuses a rule if the schema lets none of its wishes stand at one of the places. */
bool xy_check_subtypes(xy_subtype_rules rules, const xy_schema *schema, const xy_paths *paths,
                       const xy_path_places *places, xy_error *error);
/* Changes the weights of a state's transitions. `broken` gets, for each, the rule that taking it
 * would break, if any. Of two rules about one type, the later has the last word. */
void xy_weigh_subtypes(xy_subtype_rules rules, const xy_schema *schema, const xy_paths *paths,
                       uint32_t path_state, const xy_transition *transitions, uint32_t count,
                       double *weights, const xy_subtype_rule **broken);
