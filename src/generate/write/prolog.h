/* Writes what stands before the root element: the XML declaration and the DOCTYPE. */
#pragma once

#include "generate/write/markup.h"

/* The XML declaration, and the DOCTYPE that the corpus most often had with this root. A DOCTYPE is
 * also where a document declares the unparsed entities that it names and its schema lacks. */
void xy_put_prolog(xy_buffer *out, const xy_model *model, xy_style style, uint32_t root);
