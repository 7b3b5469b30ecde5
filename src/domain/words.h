/* A fixed list of English words, as readable filler for leaves about which nothing is known. */
#pragma once

#include "base/buffer.h"
#include "base/random.h"

/* A word of lower-case ASCII letters. */
void xy_put_word(xy_buffer *out, xy_rng *rng);
/* Different numbers give different words: "amber" to "zephyr", and then "amber2" and so on. */
void xy_put_nth_word(xy_buffer *out, uint64_t number);
