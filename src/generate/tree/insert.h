/* Adds parts to a held tree, and takes them away. Nothing here sees to it that the result is valid:
 * xy_tree_thread tells that afterwards. */
#pragma once

#include "generate/tree/holder.h"

bool xy_may_have_child(const xy_holder *holder, uint32_t element, const char *name);
/* Draws a child from the model, with its values. It goes in the last place at which the element's
 * children fit the content model, or else come nearest to that. */
bool xy_insert_child(xy_holder *holder, uint32_t element, const char *name, uint32_t *added,
                     xy_error *error);
bool xy_insert_attribute(xy_holder *holder, uint32_t element, const char *name, uint32_t *added,
                         xy_error *error);
/* Leaves an element with one text and no children, if its type allows a text. */
bool xy_only_text(xy_holder *holder, uint32_t element, uint32_t *text, xy_error *error);
/* By the element of some steps, with its values. */
bool xy_replace_element(xy_holder *holder, uint32_t element, xy_indices steps, xy_error *error);
/* Texts that then meet are joined. */
void xy_remove_part(xy_holder *holder, uint32_t node);
