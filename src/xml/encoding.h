/* Between UTF-8 and a file's own encoding, where libxml2's parser does not do the reading. */
#pragma once

#include "base/buffer.h"

/* The encoding that the first bytes of an XML file give, by a byte-order mark or a declaration.
 * NULL for UTF-8. */
const char *xy_encoding_of(xy_pool *pool, xy_text head);
/* Appends as much of a whole text as fits its encoding, in UTF-8, and says in `is_whole` whether
 * that is all. False when the encoding is unknown. */
bool xy_transcode(xy_text bytes, const char *encoding, xy_buffer *out, bool *is_whole);

/* Converts both ways, a piece at a time. */
typedef struct xy_codec xy_codec;

xy_codec *xy_codec_new(xy_pool *pool, const char *encoding, xy_error *error);
/* Can libxml2 parse a document that this codec writes and names? Ask before encoding anything. */
bool xy_codec_is_readable(xy_codec *codec);

/* Each appends to `out`. The bytes to decode may end within a character. Those that mean nothing
 * end the decoding, and are left for the parser to refuse. */
void xy_decode(xy_codec *codec, xy_text bytes, xy_buffer *out);
bool xy_encode(xy_codec *codec, xy_text text, xy_buffer *out, xy_error *error);
/* Readies it for another document. */
void xy_codec_restart(xy_codec *codec);
bool xy_can_encode(xy_codec *codec, xy_text text);
/* Writes each character that the encoding lacks as a reference, so those must be in values. */
void xy_encode_with_references(xy_codec *codec, xy_text text, xy_buffer *out);
