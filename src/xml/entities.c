#include "xml/entities.h"

#include <libxml/SAX2.h>
#include <libxml/entities.h>
#include <libxml/parserInternals.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/limits.h"
#include "xml/reach.h"

/* So that an empty entity, or an empty file, is not free. */
enum { LEAST_CHARGE = 4, FILE_CHARGE = 1000 };

static uint64_t allowance(const xy_parser *parser) {
  uint64_t most = XY_FREE_EXPANSION + XY_MAX_EXPANSION_RATIO * parser->bytes_read;
  return most - XY_MIN(most, parser->bytes_expanded);
}

bool xy_parser_charge(xy_parser *parser, uint64_t bytes) {
  bool is_allowed = bytes <= allowance(parser);
  parser->bytes_expanded = xy_sum(parser->bytes_expanded, bytes);
  return is_allowed ||
         xy_invalid(parser->error,
                    "entities refer to themselves, or expand to over %d times the file's size "
                    "(limit entity-expansion)",
                    XY_MAX_EXPANSION_RATIO);
}

static uint64_t length_of(const xmlEntity *entity) {
  return (uint64_t)XY_MAX(entity->length, LEAST_CHARGE);
}

/* A file of the DTD counts as input the first time, and as an expansion every time. */
static bool charge_file(xy_parser *parser, const char *path) {
  struct stat status;
  if (stat(path, &status) != 0)
    return true; /* libxml2 will fail to open it */
  uint64_t identity[] = {status.st_dev, status.st_ino};
  bool is_new;
  parser->files.keys.pool = parser->pool;
  xy_table_add(&parser->files, XY_KEY(identity), &is_new);
  parser->bytes_read += is_new ? (uint64_t)status.st_size : 0;
  return xy_parser_charge(parser, (uint64_t)status.st_size + FILE_CHARGE);
}

static xmlEntity *empty_parameter_entity(xmlDoc *document) {
  const xmlChar *name = BAD_CAST "#empty";
  xmlEntity *entity = xmlGetParameterEntity(document, name);
  return entity ? entity
                : xmlAddDocEntity(document, name, XML_INTERNAL_PARAMETER_ENTITY, NULL, NULL,
                                  BAD_CAST "");
}

/* Points the entity at the file that it stands for. False if it is to read as empty. */
static bool locate_entity(xy_parser *parser, xmlEntity *entity) {
  xy_error error;
  const char *path =
      xy_parser_locate(parser, (const char *)entity->ExternalID, (const char *)entity->SystemID,
                       (const char *)entity->URI, &error);
  if (!path && parser->reach == XY_OPEN_CATALOG)
    return false;
  if (!path)
    *parser->error = error;
  if (!path || !charge_file(parser, path)) {
    xy_parser_fail_here(parser);
    return false;
  }
  xmlChar *uri = xmlStrdup(BAD_CAST xy_path_to_uri(parser->pool, path));
  xmlFree((void *)entity->URI);
  entity->URI = uri;
  return true;
}

static xmlEntity *get_parameter_entity(void *context, const xmlChar *name) {
  xy_parser *parser = xy_parser_of(context);
  xmlEntity *entity = xmlSAX2GetParameterEntity(context, name);
  if (!entity)
    return NULL;
  bool is_external = entity->etype == XML_EXTERNAL_PARAMETER_ENTITY;
  if (!parser->is_stopped && !is_external && !xy_parser_charge(parser, length_of(entity)))
    xy_parser_fail_here(parser);
  return parser->is_stopped || (is_external && !locate_entity(parser, entity))
             ? empty_parameter_entity(parser->context->myDoc)
             : entity;
}

static xmlParserInput *open_external_subset(void *context, const xmlChar *public_id,
                                            const xmlChar *system_id) {
  xy_parser *parser = xy_parser_of(context);
  if (parser->is_stopped)
    return NULL;
  const char *id = (const char *)system_id;
  const char *uri = xy_uri_beside(parser->pool, parser->path, id);
  const char *path = xy_parser_locate(parser, (const char *)public_id, id, uri, parser->error);
  if (path && charge_file(parser, path))
    return xmlNewInputFromFile(context, xy_path_to_uri(parser->pool, path));
  xy_parser_fail(parser, xy_parser_line(parser));
  return NULL;
}

static void free_document(void *memory) {
  xmlFreeDoc(*(xmlDoc **)memory);
}

static xmlEntity *keep_supplied(xy_parser *parser, const xmlChar *name, const char *text) {
  if (!parser->supplied) {
    parser->supplied = xy_alloc_owner(parser->pool, sizeof(xmlDoc *), free_document);
    *parser->supplied = xmlNewDoc(NULL);
    xmlCreateIntSubset(*parser->supplied, BAD_CAST "entities", NULL, NULL);
  }
  return xmlAddDocEntity(*parser->supplied, name, XML_INTERNAL_GENERAL_ENTITY, NULL, NULL,
                         BAD_CAST text);
}

/* The document's own general entity, or else a supplied one. */
static xmlEntity *find_entity(xy_parser *parser, const xmlChar *name) {
  xmlEntity *entity = xmlGetDocEntity(parser->context->myDoc, name);
  if (!entity && parser->supplied)
    entity = xmlGetDocEntity(*parser->supplied, name);
  if (entity || !parser->supply || parser->is_stopped)
    return entity;
  const char *text = NULL;
  if (!parser->supply(parser->owner, (const char *)name, &text, parser->error) &&
      !parser->context->inSubset)
    xy_parser_fail(parser, xy_parser_line(parser));
  return text ? keep_supplied(parser, name, text) : NULL;
}

/* The next "&" in an entity's text, outside comments, CDATA sections and instructions; or NULL. */
static const char *next_reference(const char *at) {
  static const char *const literals[][2] = {{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}};
  for (; (at = strpbrk(at, "&<")) && *at == '<'; at++)
    for (size_t i = 0; i < XY_COUNT(literals); i++)
      if (xy_starts_with(at, literals[i][0]) && !(at = strstr(at, literals[i][1])))
        return NULL;
  return at;
}

/* What an entity comes to with those within it. It stops counting once that is over `most`, and
 * takes a very deep nest for a loop. */
static uint64_t full_length(xy_parser *parser, const xmlEntity *entity, uint64_t most,
                            unsigned depth) {
  uint64_t length = depth > XY_MAX_CONTENT_NESTING ? XY_INFINITE : length_of(entity);
  for (const char *at = (const char *)entity->content;
       at && length <= most && (at = next_reference(at));) {
    size_t size = strcspn(++at, ";&");
    if (*at == '#' || at[size] != ';')
      continue;
    xmlChar *name = xmlStrndup(BAD_CAST at, (int)size);
    const xmlEntity *inner = name ? find_entity(parser, name) : NULL;
    xmlFree(name);
    length = xy_sum(length, inner ? full_length(parser, inner, most - length, depth + 1) : 0);
  }
  return length;
}

/* Each inner entity is charged when libxml2 asks for it, so the full length only serves to refuse a
 * bomb before any work is spent on it. But an entity that has been built as nodes is copied without
 * asking. In a DTD, libxml2 also asks for each entity as it is declared, which is no use of it. */
static bool charge_entity(xy_parser *parser, const xmlEntity *entity) {
  uint64_t most = allowance(parser);
  uint64_t full = parser->context->inSubset ? 0 : full_length(parser, entity, most, 0);
  return parser->is_stopped ||
         xy_parser_charge(parser, full > most || entity->children ? full : length_of(entity));
}

static xmlEntity *harmless_entity(xy_parser *parser) {
  const xmlChar *name = BAD_CAST "#empty";
  xmlEntity *entity = parser->supplied ? xmlGetDocEntity(*parser->supplied, name) : NULL;
  return entity ? entity : keep_supplied(parser, name, "");
}

/* Given NULL, libxml2 would look in the DTD itself, and load an external entity. So one that is
 * refused is answered by one that is harmless. */
static xmlEntity *get_entity(void *context, const xmlChar *name) {
  xy_parser *parser = xy_parser_of(context);
  xmlEntity *entity = find_entity(parser, name);
  bool is_file = entity && entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY;
  if (is_file && !parser->is_stopped && !parser->context->inSubset) {
    xy_error_set(parser->error, XY_INVALID,
                 "&%s; stands for the file \"%s\", and a document may not make xylem read files; "
                 "expand it first, as with xmllint --noent",
                 name, entity->SystemID);
    xy_parser_fail(parser, xy_parser_line(parser));
  }
  if (entity && !parser->is_stopped && !charge_entity(parser, entity))
    xy_parser_fail_here(parser);
  return parser->is_stopped ? harmless_entity(parser) : entity;
}

xmlSAXHandler xy_parser_handlers(void) {
  return (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                         .startDocument = xmlSAX2StartDocument,
                         .internalSubset = xmlSAX2InternalSubset,
                         .entityDecl = xmlSAX2EntityDecl,
                         .unparsedEntityDecl = xmlSAX2UnparsedEntityDecl,
                         .notationDecl = xmlSAX2NotationDecl,
                         .elementDecl = xmlSAX2ElementDecl,
                         .attributeDecl = xmlSAX2AttributeDecl,
                         .getEntity = get_entity,
                         .getParameterEntity = get_parameter_entity,
                         .resolveEntity = open_external_subset};
}
