/* Decides which file an external identifier stands for, and whether a parse may open it. */
#pragma once

#include "xml/parser.h"

/* The file's path, or NULL if it is out of the parser's reach. `uri` is the system identifier, made
 * absolute. */
const char *xy_parser_locate(xy_parser *parser, const char *public_id, const char *system_id,
                             const char *uri, xy_error *error);
