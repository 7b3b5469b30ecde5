/* What a document's own DOCTYPE says. Each function takes NULL for a document that has none. */
#pragma once

#include "base/buffer.h"
#include "xml/sax.h"

/* Writes, on one line and ending in NUL, what stands between the root's name and the '>'. It leaves
 * out comments and parsed general entities, which generated documents never use. */
void xy_put_doctype(xy_buffer *out, const xmlDtd *doctype);

bool xy_doctype_has_entities(const xmlDtd *doctype);
/* The text of a general entity that it declares, or NULL. */
const char *xy_doctype_entity(const xmlDtd *doctype, const char *name);
/* Does it declare the general entity? If so, `is_unparsed` is set. */
bool xy_doctype_declares(const xmlDtd *doctype, const char *name, bool *is_unparsed);
/* One of the namespace declarations that it gives an element by default, counted from 0. Past the
 * last, `uri` is NULL. */
xy_binding xy_doctype_default_binding(xmlDtd *doctype, const xy_item *element, uint32_t index);

/* Could this stand between "<!DOCTYPE " and ">"? */
bool xy_is_doctype(xy_pool *pool, const char *text);
