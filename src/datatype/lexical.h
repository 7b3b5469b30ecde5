/* Syntax checks for QName, language, hexBinary, base64Binary and anyURI. */
#pragma once

#include "base/text.h"

bool xy_is_qname(xy_text text);
bool xy_is_language(xy_text text);
bool xy_is_hex(xy_text text);
bool xy_is_base64(xy_text text);
/* Would it be a URI reference, once spaces and the like were escaped as XLink says? */
bool xy_is_uri(xy_text text);
/* Is it a URI by both RFC 2396, which Xerces follows, and RFC 3986, which libxml2 follows? */
bool xy_is_undisputed_uri(xy_text text);
