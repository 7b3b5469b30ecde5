/* Prose from a word model: a length, a first word, middle words and a last word, each drawn by its
 * own frequencies. Keeping the ends apart keeps capitals and full stops where they belong. */
#pragma once

#include "generate/value/dist.h"

typedef struct xy_prose xy_prose;

/* With `is_wide` each word is drawn by itself, which is slower but gives the most distinct
 * values. */
xy_prose *xy_prose_new(xy_pool *pool, xy_escaping escaping, bool is_wide);
/* Takes a trait (model/values/traits.h), split after its first field. It ignores those that are
 * not about prose. */
void xy_prose_add(xy_prose *prose, xy_text tag, xy_text detail, double weight);
/* Call it when all traits are in. A second call gives the same distribution. */
xy_dist *xy_prose_finish(xy_prose *prose);

/* Adds a trait's WORD: the word itself, or for a mask some words that fit it. They are English
 * where they can be, unless `is_wide` asks for as many different ones as possible. */
void xy_entries_add_word(xy_entries *entries, xy_text word, double weight, xy_escaping escaping,
                         bool is_wide);
