/* Reads XML files that have no schema, through xml/sax.h, and feeds their elements, attributes and
 * text to a survey (survey.h). */
#pragma once

#include "infer/survey.h"
#include "xml/catalog.h"

typedef struct xy_scanner xy_scanner;

/* With `has_spaces` a name is "{namespace}local". Without, it is as written, and a namespace
 * declaration is an attribute. `entities` is an object, to which it adds those that a document
 * needs from the DTD that it names, if that is within reach. */
xy_scanner *xy_scanner_new(xy_survey *survey, const xy_catalog *catalog, bool has_spaces,
                           json_t *entities);
/* `copy` is a file to read in place of `path`, or NULL. */
bool xy_scanner_read(xy_scanner *scanner, const char *path, const char *copy, bool is_stream,
                     xy_error *error);

/* Objects: from each namespace to its first prefix, and those of the `entities` that were used. */
json_t *xy_scanner_prefixes(const xy_scanner *scanner);
json_t *xy_scanner_entities(const xy_scanner *scanner);
