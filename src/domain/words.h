/* A fixed list of English words, as readable filler for leaves about which nothing is known. */
#pragma once

#include "base/buffer.h"
#include "base/random.h"

/* A word of lower-case ASCII letters. */
void xy_put_word(xy_buffer *out, xy_rng *rng);
/* Appends a word of exactly that length. False if there is none. */
bool xy_put_word_of_length(xy_buffer *out, size_t length, xy_rng *rng);
bool xy_is_filler_word(xy_text word);
/* Different numbers give different words: "amber" to "zephyr", and then "amber2" and so on. */
void xy_put_nth_word(xy_buffer *out, uint64_t number);
