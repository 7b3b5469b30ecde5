/* Follows which subject (values/holders.h) the values of a document belong to as it is read. */
#pragma once

#include "trace/typer.h"

typedef struct {
  const xy_schema *schema;
  const char *name;  /* of the elements that are subjects; NULL if documents are */
  xy_guests *guests; /* or NULL. It is told the `ordinal` */
  uint64_t document; /* a hash of its path */
  uint32_t count;    /* of the document's subjects so far */
  uint32_t depth;    /* of the open one, or 0 */
  uint32_t current;  /* its number */
} xy_subject_finder;

/* Call it before each document. */
void xy_subject_finder_start(xy_subject_finder *finder, const char *path);
/* It is needed only if there is a `name`. The outermost element of that name is a subject, and what
 * lies outside any belongs to the first. */
xy_sink xy_subject_finder_sink(xy_subject_finder *finder);
