/* Reads one of the corpora that are compared, with no schema and by local names. It keeps a sample,
 * counts each element's parts, and takes each value and record either to the originals or, if the
 * corpus is not the real one, to be looked up among them. */
#pragma once

#include "compare/leaks.h"
#include "relation/column.h"
#include "relation/excerpts.h"
#include "schema/lender.h"

/* What the corpora share. */
typedef struct {
  xy_columns columns;
  xy_originals originals;
  xy_entity_lender lender;
  uint32_t subject; /* the word for the elements that are subjects, or XY_NONE */
} xy_comparison;

/* So many of an element's children, or attributes, of one name: 1, 2, 3 to 4, 5 to 8 and so on. The
 * names are words, and that of its text is the empty one. */
typedef struct {
  uint32_t element, name;
  uint16_t is_attribute, band;
} xy_counted_part;

typedef struct xy_corpus_reader xy_corpus_reader;

typedef struct {
  xy_comparison *comparison;
  xy_leak_finder *finder; /* NULL for the real one */
  uint64_t documents, values;
  uint32_t subjects;
  xy_excerpts sample;
  xy_bag elements; /* by name, as a word */
  xy_bag parts;    /* of xy_counted_part */
  /* The largest records that are rare originals, by name; and the values in them. */
  xy_bag copies;
  uint64_t copied_values;
  xy_corpus_reader *reader;
} xy_compared_corpus;

xy_compared_corpus *xy_compared_corpus_new(xy_pool *pool, xy_comparison *comparison,
                                           xy_leak_finder *finder);
/* For `copy` see xy_parser. After a failure the counts have part of a document. */
bool xy_compared_corpus_read(xy_compared_corpus *corpus, const char *path, const char *copy,
                             bool is_stream, xy_error *error);
