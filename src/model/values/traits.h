/* What rare values have in common, from which others like them can be made. Traits are a bag of
 * strings, so they are stored and merged as values are. Their fields are set apart by one space:
 *
 *   form FORM                      see form.h
 *   word SLOT WORD FORM            a word that fills a slot of that form
 *   range SLOT LOW HIGH STEP FORM  numbers or moments that do
 *   length N                       of prose, in words
 *   first WORD, middle WORD, last WORD
 *   stand-in VALUE                 what a script has a redacted leaf take instead
 *
 * A WORD that begins with '=' stands for the rest of itself, and one with '~' for any word that
 * fits the mask after it, as "~Xxx" does for "Ann".
 */
#pragma once

#include "model/values/secrecy.h"

/* Are these categories? A few odd values among many repeats are rare ones, and no sign that values
 * are new. */
bool xy_is_categorical(const xy_bag *values);
/* Of values that are not: is this one to be drawn as it is, rather than imitated? */
bool xy_is_kept_whole(const xy_bag *values, uint32_t number);

/* Adds the traits of the values. A word that the secrecy does not let them have is masked, and such
 * a number only counts towards a range (ranges.h). A redacted number leaves nothing but its form.
 */
void xy_traits_add(xy_bag *traits, const xy_held_bag *values, const xy_secrecy *secrecy);
