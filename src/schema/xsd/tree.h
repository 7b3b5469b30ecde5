/* One schema document as a tree. Of its annotations only the text of the documentation is kept. */
#pragma once

#include <libxml/tree.h>

#include "xml/catalog.h"

#define XY_XSD_SPACE "http://www.w3.org/2001/XMLSchema"

/* The <schema> element, which lives as long as the pool. `text`, if given, stands in for the file.
 * Every element below it is one of XSD 1.0's, and it has nothing but elements. */
const xmlNode *xy_xsd_parse(xy_pool *pool, const char *path, const char *text,
                            const xy_catalog *catalog, xy_error *error);
/* The root of a file that may have any elements around its schemas, as a WSDL file has. */
const xmlNode *xy_xsd_parse_embedded(xy_pool *pool, const char *path, const xy_catalog *catalog,
                                     xy_error *error);

/* An attribute's value, as it stands, or NULL. */
const char *xy_node_value(const xmlNode *node, const char *attribute);

/* The same without white space around it; empty when there is none. */
static inline xy_text xy_node_token(const xmlNode *node, const char *attribute) {
  const char *value = xy_node_value(node, attribute);
  return xy_text_trim(xy_text_of(value ? value : ""));
}

static inline bool xy_node_says(const xmlNode *node, const char *attribute, const char *token) {
  return xy_text_equal(xy_node_token(node, attribute), xy_text_of(token));
}

static inline bool xy_node_flag(const xmlNode *node, const char *attribute) {
  return xy_node_says(node, attribute, "true") || xy_node_says(node, attribute, "1");
}

/* Empty when there is none. */
xy_text xy_node_documentation(const xmlNode *node);

/* `names` are set apart by spaces. */
bool xy_node_is(const xmlNode *node, const char *names);
/* The first child with one of those names, or NULL. */
const xmlNode *xy_node_child(const xmlNode *node, const char *names);

#define XY_EACH_CHILD(child, node)                                                                 \
  for (const xmlNode *child = (node)->children; child; child = child->next)
