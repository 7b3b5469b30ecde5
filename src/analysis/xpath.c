#include "analysis/xpath.h"

#include <libxml/xpath.h>
#include <limits.h>

#include "xml/parser.h"

typedef struct {
  xmlDoc *document;
  xmlXPathContext *context;
} tree;

static void free_tree(void *memory) {
  xmlXPathFreeContext(((tree *)memory)->context);
  xmlFreeDoc(((tree *)memory)->document);
}

#if LIBXML_VERSION >= 21200
static void ignore(void *context, const xmlError *cause) {
#else
static void ignore(void *context, xmlError *cause) {
#endif
  (void)context, (void)cause;
}

static xmlXPathContext *open_context(xy_pool *pool, tree *t) {
  t->context = xmlXPathNewContext(t->document);
  if (!t->context)
    xy_pool_exhausted(pool);
  t->context->error = ignore;
  return t->context;
}

bool xy_xpath_check(xy_pool *pool, const char *expression, xy_error *error) {
  xy_libxml_start();
  xmlXPathContext *context = open_context(pool, xy_alloc_owner(pool, sizeof(tree), free_tree));
  xmlXPathCompExpr *compiled = xmlXPathCtxtCompile(context, BAD_CAST expression);
  if (!compiled)
    return xy_fail(error, "\"%.300s\" is not XPath 1.0: the fault is near character %d", expression,
                   context->lastError.int1 + 1);
  xmlXPathFreeCompExpr(compiled);
  return true;
}

static bool evaluate(xmlXPathContext *context, const char *expression, bool needs_nodes,
                     double *matches, xy_error *error) {
  context->node = (xmlNode *)context->doc;
  xmlXPathObject *result = xmlXPathEval(BAD_CAST expression, context);
  if (!result && context->lastError.code == XML_XPATH_INVALID_ARITY)
    return xy_fail(error, "gives a function the wrong number of arguments");
  if (!result && context->lastError.code == XML_XPATH_INVALID_TYPE)
    return xy_fail(error, "has a number, a string or a test where nodes are needed");
  if (!result)
    return xy_fail(error, "cannot be evaluated (error %d of libxml2)", context->lastError.code);
  xmlXPathObjectType type = result->type;
  *matches = type == XPATH_NODESET ? xmlXPathNodeSetGetLength(result->nodesetval) : result->boolval;
  xmlXPathFreeObject(result);
  if (needs_nodes && type != XPATH_NODESET)
    return xy_fail(error, "has a predicate on something that selects no nodes");
  return type == XPATH_NODESET || type == XPATH_BOOLEAN ||
         xy_fail(error, "gives a %s; a query selects nodes, or is true or false",
                 type == XPATH_NUMBER ? "number" : "string");
}

bool xy_xpath_count(xy_pool *pool, xy_text document, const char *const *expressions, uint32_t count,
                    double *matches, xy_error *error) {
  if (document.length > INT_MAX)
    return xy_fail(error, "meets a document that is too large to search; give --max-nodes");
  xy_libxml_start();
  tree *t = xy_alloc_owner(pool, sizeof *t, free_tree);
  t->document =
      xmlReadMemory(document.at, (int)document.length, NULL, NULL,
                    XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  if (!t->document)
    xy_pool_exhausted(pool);
  xmlXPathContext *context = open_context(pool, t);
  xmlXPathOrderDocElems(t->document);
  bool ok = true;
  for (uint32_t i = 0; ok && i < count; i++)
    ok = evaluate(context, expressions[i], count > 1, &matches[i], error);
  xy_release(t);
  return ok;
}
