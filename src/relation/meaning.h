/* What a rule says of one leaf: the answers to its questions, and whether its relations hold. A
 * text that these functions give may lie in `room`. */
#pragma once

#include "base/random.h"
#include "relation/quantity.h"
#include "relation/relations.h"

typedef enum { XY_NO, XY_YES, XY_CANNOT_TELL } xy_yes_or_no;

/* Is it there? */
xy_yes_or_no xy_operand_text(const xy_viewpoint *view, const xy_operand *operand, xy_buffer *room,
                             xy_text *text);
bool xy_operand_quantity(const xy_viewpoint *view, const xy_operand *operand, xy_buffer *room,
                         xy_quantity *quantity);
/* For any but XY_ANY_OF_THEM. */
xy_yes_or_no xy_feature_text(const xy_viewpoint *view, const xy_feature *feature, xy_buffer *room,
                             xy_text *text);

/* The tip for a leaf. Where there is no answer it goes by chance, as often each way as the corpus
 * did; or without `rng`, the more usual way. */
const xy_decision *xy_tip_for(const xy_viewpoint *view, const xy_column_rule *rule, xy_rng *rng,
                              xy_buffer *room);

/* For XY_LOOKS_UP: the indices of the latest few values that it finds. Returns how many. */
enum { XY_MOST_LOOKED_UP = 8 };
uint32_t xy_look_up(const xy_viewpoint *view, const xy_relation *relation,
                    uint32_t found[XY_MOST_LOOKED_UP]);

/* Does it hold of a value? XY_CANNOT_TELL if it has nothing to say, for want of an operand. A step
 * or a ratio holds of any value that it could give. */
xy_yes_or_no xy_holds(const xy_viewpoint *view, const xy_relation *relation, xy_text value,
                      xy_buffer *room);

/* Appends what the bag of a way has for a value that a relation holds of: the step, the ratio, how
 * far back it recurs, or the value with a marker. `number` is the relation's among its rule's. */
void xy_put_residue(xy_buffer *out, const xy_viewpoint *view, const xy_relation *relation,
                    uint32_t number, xy_text value, xy_buffer *room);

/* The relations that a value goes by: each in turn that holds of what the earlier ones have left.
 * `residue` is set to what a way's bag would have for it. */
uint32_t xy_relations_used(const xy_viewpoint *view, const xy_column_rule *rule, xy_text value,
                           xy_buffer *residue, xy_buffer *room);

/* Texts of one style have one writing system, and start alike: with a letter, a digit or neither.
 */
uint32_t xy_style_of(xy_text text);

/* The two numbers of XY_SPANS. */
bool xy_span_of(xy_text value, xy_quantity *from, xy_quantity *to);
