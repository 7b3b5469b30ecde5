/* Entities, and the limit on what they expand to.
 *
 * libxml2 asks for an entity each time it is about to expand one. That is the moment to see whether
 * its file may be read, and to count its bytes. */
#pragma once

#include "xml/parser.h"

/* Handlers that build the DTD, ignore the content, and keep the parser's reach and that limit. */
xmlSAXHandler xy_parser_handlers(void);
/* Counts bytes that the file does not hold itself. False, with the error set, past the limit. */
bool xy_parser_charge(xy_parser *parser, uint64_t bytes);
