/* XML to trace: a streaming pass that type-checks a document and hands its steps to sinks. */
#pragma once

#include "trace/typer.h"

typedef struct xy_reader xy_reader;

/* `root` is the label that roots must have, or XY_NONE. */
xy_reader *xy_reader_new(xy_pool *pool, xy_schema *schema, uint32_t root,
                         const xy_catalog *catalog);
/* Sinks see each step in the order they were added. */
void xy_reader_add_sink(xy_reader *reader, xy_sink sink);
void xy_reader_note_guests(xy_reader *reader, xy_guests *guests);
/* Call it before the first document, to compare the result with that of the fast path. */
void xy_reader_avoid_fast_path(xy_reader *reader);
/* Has the next document read from this file or text, whatever its path. NULL undoes that. */
void xy_reader_use_copy(xy_reader *reader, const char *copy);
/* After a failure the sinks have seen part of a trace. */
bool xy_reader_read(xy_reader *reader, const char *path, xy_error *error);

/* What follows the root's name in the last document's DOCTYPE, on one line, or NULL. */
const char *xy_reader_doctype(const xy_reader *reader);
/* How it wrote its names, as in "xmlns:p=URI", and where its root said that the schema is, as in
 * "schemaLocation=URI FILE". */
const xy_table *xy_reader_habits(const xy_reader *reader);

/* Sends a document's events, with the schema's names, to someone else, who may drive the typer with
 * others. `entities` serve in place of the schema's. */
bool xy_reader_divert(xy_reader *reader, const xy_events *events, const json_t *entities,
                      const char *path, xy_error *error);
xy_typer *xy_reader_typer(xy_reader *reader);
const xy_sax *xy_reader_sax(const xy_reader *reader);
