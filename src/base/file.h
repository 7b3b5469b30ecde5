/* Files in and out. The path "-" is the standard stream. */
#pragma once

#include "base/text.h"

#include "base/error.h"

/* A file being read, through gzip if it is compressed. Its pool closes it. */
typedef struct xy_input xy_input;

xy_input *xy_input_open(xy_pool *pool, const char *path, xy_error *error);
/* Reads from memory, which must outlast it. */
xy_input *xy_input_of_text(xy_pool *pool, xy_text text);
/* Sets `length` to 0 at the end. */
bool xy_input_read(xy_input *input, char *bytes, size_t room, size_t *length, xy_error *error);
/* How much of the file has been read, from 0 to 1. Always 0 for a stream or a short file. */
double xy_input_share(const xy_input *input);
bool xy_read_file(xy_pool *pool, const char *path, xy_text *contents, xy_error *error);
/* What messages call the path. */
const char *xy_input_name(const char *path);

/* A file being written. It takes its name at the commit; freeing its pool before then removes it
 * and leaves any older file of that name alone. */
typedef struct xy_output xy_output;

/* A name that ends in .gz is compressed. */
xy_output *xy_output_open(xy_pool *pool, const char *path, xy_error *error);
/* Compresses whatever the name. Call it before any write. */
void xy_output_compress(xy_output *output);
bool xy_output_write(xy_output *output, xy_text bytes, xy_error *error);
/* Before compression. */
uint64_t xy_output_bytes(const xy_output *output);
/* Ends a gzip member, so that what follows is compressed as if it were the start. */
bool xy_output_seal(xy_output *output, xy_error *error);
bool xy_output_commit(xy_output *output, xy_error *error);

/* Hands the system all that has reached the file. */
bool xy_output_flush(xy_output *output, xy_error *error);

/* For an output that several processes share. From now on its bytes, once compressed, go to
 * `deliver`, which passes them to xy_output_emit when their turn comes. */
typedef bool (*xy_deliverer)(void *self, xy_text bytes, xy_error *error);
void xy_output_divert(xy_output *output, xy_deliverer deliver, void *self);
bool xy_output_emit(xy_output *output, xy_text bytes, xy_error *error);

/* The absolute path without links, or NULL when there is no such file. */
char *xy_real_path(xy_pool *pool, const char *path);
/* `path` as seen from the folder of the file `base`. */
char *xy_path_beside(xy_pool *pool, const char *base, const char *path);
/* The real path of the folder that a file is in, or NULL. */
char *xy_real_folder_of(xy_pool *pool, const char *path);
/* In it or below it. Both are real paths. */
bool xy_is_in_folder(const char *path, const char *folder);
