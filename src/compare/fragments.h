/* The fragments of a value that could give something away by themselves:
 *
 *   Ring Zbigniew on 555-0199-34       the whole value
 *   Ring, Zbigniew                     each word of four letters or more, and each code
 *   555-0199-34                        each number of six digits or more, also in several groups
 */
#pragma once

#include "base/text.h"

enum { XY_LARGEST_SIZE = 16 };

typedef struct {
  xy_text text;
  uint32_t end;    /* those before this, from its own place on, are within it */
  unsigned size;   /* someone who knew its form might hit on it in 10^(size - 1) tries */
  bool is_telling; /* it is a word, a code or a very long number: nobody makes it up by chance */
  bool is_phrase;  /* it is several words and no number, as a name is */
} xy_fragment;

typedef XY_VECTOR(xy_fragment) xy_fragments;

/* The first is the whole value. */
void xy_fragments_of(xy_text value, xy_pool *pool, xy_fragments *fragments);
