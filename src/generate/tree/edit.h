/* What a script's `edit` and `accept` can do with the nodes that they are shown. Each function that
 * changes the tree may renumber the nodes, and takes `place`, the script's "file:line: ". */
#pragma once

#include "generate/tree/holder.h"

const xy_dom *xy_holder_dom(const xy_holder *holder);
xy_evaluator *xy_holder_evaluator(const xy_holder *holder);
xy_rng *xy_holder_rng(xy_holder *holder);

/* Compiles an expression, once, for evaluating at a node. Refuses one that would read outside the
 * element being held. */
const xy_expression *xy_edit_expression(xy_holder *holder, uint32_t node, xy_text text,
                                        xy_error *error);
/* Gives a value to the leaves that a path selects. If there are none and the path is just names, as
 * in "price/@currency", it adds what is missing. */
bool xy_edit_set(xy_holder *holder, uint32_t node, xy_text path, xy_atom value, const char *place,
                 xy_error *error);
/* Draws a child, or with "@name" an attribute, and puts it where the schema has a place for it. */
bool xy_edit_add(xy_holder *holder, uint32_t element, const char *name, const char *place,
                 uint32_t *added, xy_error *error);
bool xy_edit_remove(xy_holder *holder, uint32_t node, const char *place, xy_error *error);
