/* Writes a skeleton as XML, and draws each value as its leaf comes. It holds only a batch of steps
 * and a buffer of output, however large the document. */
#pragma once

#include "base/file.h"
#include "generate/skeleton/skeleton.h"
#include "generate/value/leaf.h"
#include "generate/write/markup.h"

/* Are a source's values decided beforehand, so that each leaf must draw just once? The last is for
 * IDs and references that are under no other constraint: see keys/ids.h. */
typedef enum { XY_UNSETTLED, XY_BY_A_PASS, XY_AS_AN_ID } xy_settling;

/* Tells the writer what the leaves of a source draw from: one distribution for each xy_piece.
 * It is asked when a source is first met, and the leaves then draw in document order. */
typedef struct {
  bool (*open)(void *self, uint32_t source, xy_escaping escaping, xy_dist *dists[XY_PIECES],
               xy_error *error);
  xy_settling (*settling_of)(void *self, uint32_t source);
  void *self;
} xy_source_opener;

typedef struct xy_writer xy_writer;

/* Fails if the style's encoding is unknown, or cannot spell the schema's names. */
xy_writer *xy_writer_new(xy_skeleton_factory *factory, const xy_values *values, xy_style style,
                         xy_source_opener opener, xy_error *error);
/* Writes a finished skeleton, with values drawn from `seed`. With no output, `text` is set to the
 * document, which holds until the next call. */
bool xy_writer_write(xy_writer *writer, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error);

/* The same in parts, for a caller that has the values of some leaves itself: see tree/holder.h. The
 * last of each run of moves or steps must not be a simple text. */
void xy_writer_start(xy_writer *writer, uint64_t seed, xy_output *output, xy_error *error);
bool xy_writer_put_moves(xy_writer *writer, const uint32_t *moves, uint32_t count);
bool xy_writer_put_filled(xy_writer *writer, const uint32_t *steps, uint32_t count,
                          const xy_text *values);
bool xy_writer_finish(xy_writer *writer, xy_text *text);
/* Has any of the document reached the output? */
bool xy_writer_has_begun(const xy_writer *writer);
/* For xy_draw.document. */
uint64_t xy_writer_document(const xy_writer *writer);
