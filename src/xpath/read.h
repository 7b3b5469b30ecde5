/* Reads an XML file into a tree. A node's `tag` is its line. */
#pragma once

#include "xml/sax.h"
#include "xpath/dom.h"

typedef struct xy_dom_reader xy_dom_reader;

/* Without `has_spaces` a prefix is a part of a name, as it is to a DTD. `catalog` may be NULL. */
xy_dom_reader *xy_dom_reader_new(xy_pool *pool, xy_dom_names *names, const xy_catalog *catalog,
                                 bool has_spaces);

/* Gives the text of an entity that a document uses and does not declare, or NULL. */
typedef struct {
  const char *(*find)(void *self, const char *name);
  void *self;
} xy_entity_source;

/* For the documents that follow. At first there is none. */
void xy_dom_reader_supply(xy_dom_reader *reader, xy_entity_source source);
/* Replaces what the tree has. For `copy` see xy_parser. */
bool xy_dom_read(xy_dom_reader *reader, xy_dom *dom, const char *path, const char *copy,
                 xy_error *error);
