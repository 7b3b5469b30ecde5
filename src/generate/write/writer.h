/* Writes a skeleton as XML, and draws each value as its leaf comes. It holds only a batch of steps
 * and a buffer of output, however large the document. */
#pragma once

#include "base/file.h"
#include "generate/skeleton/skeleton.h"
#include "generate/value/leaf.h"
#include "generate/write/markup.h"

/* Tells the writer what the leaves of a source draw from: one distribution for each xy_piece.
 * The writer asks once, when it first meets the source, and draws in document order. */
typedef struct {
  bool (*open)(void *self, uint32_t source, xy_escaping escaping, xy_dist *dists[XY_PIECES],
               xy_error *error);
  void *self;
} xy_source_opener;

typedef struct xy_writer xy_writer;

xy_writer *xy_writer_new(xy_skeleton_factory *factory, const xy_values *values, xy_style style,
                         xy_source_opener opener);
/* Writes a finished skeleton, with values drawn from `seed`. With no output, `text` is set to the
 * document, which holds until the next call. */
bool xy_writer_write(xy_writer *writer, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error);
