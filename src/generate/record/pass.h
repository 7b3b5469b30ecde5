/* A pass is one piece of work on a record, such as giving references their keys. To add one, write
 * a function that returns an xy_pass, and put it in the list in generate/passes.c. */
#pragma once

#include "generate/record/record.h"

/* The head of a larger struct. Only `run` is required. */
typedef struct xy_pass {
  /* Does its part of a round. An XY_INVALID error means that this skeleton can get no values, and
   * another might. */
  bool (*run)(struct xy_pass *self, xy_record *record, xy_error *error);
  /* Must the record hold the leaves of one of the chain's sources? It is asked once for each. */
  bool (*needs)(struct xy_pass *self, uint32_t source);
  /* Forgets the last document, before the first round of the next. */
  void (*start)(struct xy_pass *self);
} xy_pass;
