/* A schema's names, as XPath and its trees have them. In an expression a name without a prefix
 * matches in any namespace, as it does in every option, and one that the schema lacks is refused.
 */
#pragma once

#include "schema/schema.h"
#include "xpath/xpath.h"

xy_xpath_scope xy_schema_scope(xy_dom_names *names, const xy_schema *schema);
/* The name of a label, with the prefix that the schema's messages give it. */
uint32_t xy_label_dom_name(xy_dom_names *names, const xy_schema *schema, uint32_t label);
