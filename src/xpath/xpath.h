/* XPath: compiles an expression once, and evaluates it on trees (dom.h).
 *
 * One grammar serves both versions, since 2.0's takes in 1.0's. They differ in their values. 1.0
 * converts freely, and takes the first node where it wants one value; 2.0 has types, and errors.
 *
 *   parse.c      text to syntax.h          evaluate.c    the interpreter
 *   axes.c       steps                     operators.c   arithmetic and comparisons
 *   functions.c  the library, by name      reach.c       how far up an expression can read
 *   defined.c    definitions               mend/         what would make an expression true */
#pragma once

#include "regex/unicode.h"
#include "xpath/atom.h"

typedef enum {
  XY_XPATH_1_EXACT, /* 1.0, but a number is an exact decimal as long as it can be */
  XY_XPATH_1,
  XY_XPATH_2,
} xy_dialect;

typedef struct xy_expression xy_expression;

/* A function or a variable that is defined outside the expressions that use it. A variable is
 * worked out when it is first read: a global one at the document in focus, and a local one at
 * current(). */
typedef struct {
  enum { XY_DEFINED_FUNCTION, XY_GLOBAL_VARIABLE, XY_LOCAL_VARIABLE } kind;
  const char *name;
  const xy_expression *body; /* it may be filled in later, so that definitions can use each other */
  struct xy_kept_value *kept;
} xy_definition;

/* What the names in an expression mean. */
typedef struct {
  xy_dom_names *names;
  xy_dialect dialect;
  bool has_spaces; /* else a prefix is a part of a name */
  bool is_loose;   /* a name without a prefix matches in any namespace, and not only in none */
  /* The namespace of a prefix, or NULL. The callback may be NULL too. */
  const char *(*resolve)(void *self, const char *prefix);
  /* May refuse the name of an element or attribute, as it is written. Or NULL. */
  bool (*check_name)(void *self, const char *name, xy_error *error);
  void *self;

  /* The rest may be NULL. This finds "$name", or "{namespace}name#2" with two parameters. */
  xy_definition *(*find)(void *self, const char *key);
  const char *const *parameters; /* if the expression is a function's body; ends in NULL */
  const char *file;              /* that it stands in; without one it cannot call doc() */
  xy_escapes *escapes;           /* with these, regular expressions are checked at once */
} xy_xpath_scope;

/* The message says where in the text it went wrong, but does not quote that whole. */
const xy_expression *xy_xpath_compile(xy_pool *pool, const xy_xpath_scope *scope, xy_text text,
                                      xy_error *error);

/* The same for one of XSLT's patterns, such as "a/b | /c". From a document it selects all the nodes
 * that match. One whose predicate fails with an error does not. */
const xy_expression *xy_xpath_compile_pattern(xy_pool *pool, const xy_xpath_scope *scope,
                                              xy_text text, xy_error *error);

/* The part of a tree that an expression can read: all within an ancestor of its context node. */
typedef struct {
  uint32_t levels;    /* up to that ancestor: 0 for the node itself, XY_NONE for the document */
  xy_indices anchors; /* it also reads within any ancestor that has one of these local names */
} xy_xpath_reach;

xy_xpath_reach xy_reach_of(xy_pool *pool, const xy_expression *expression);

typedef struct xy_evaluator xy_evaluator;

typedef struct {
  const xy_atom *at;
  uint32_t count;
} xy_sequence;

xy_evaluator *xy_evaluator_new(xy_pool *pool, xy_dialect dialect);
void xy_evaluator_set_dialect(xy_evaluator *evaluator, xy_dialect dialect);
/* For expressions that use definitions. Call it again whenever the tree has changed. */
void xy_evaluator_focus_on(xy_evaluator *evaluator, const xy_dom *document);

/* Gives doc() a tree that lasts. `file` is the scope's. */
typedef struct {
  const xy_dom *(*load)(void *self, const char *file, xy_text uri, xy_error *error);
  void *self;
} xy_document_loader;

void xy_evaluator_set_loader(xy_evaluator *evaluator, xy_document_loader loader);
/* A result holds until the next evaluation. A tree's `settle` may start one within another. An
 * XY_INVALID error is one of XPath's own, which other values might not cause. */
bool xy_evaluate(xy_evaluator *evaluator, const xy_expression *expression, xy_atom context,
                 xy_sequence *result, xy_error *error);
/* The same, as XPath's boolean() and string() would convert it. */
bool xy_evaluate_test(xy_evaluator *evaluator, const xy_expression *expression, xy_atom context,
                      bool *result, xy_error *error);
bool xy_evaluate_text(xy_evaluator *evaluator, const xy_expression *expression, xy_atom context,
                      xy_text *result, xy_error *error);
/* The same, as its first item with a node's text in place of the node. An empty text if it has
 * none. */
bool xy_evaluate_atom(xy_evaluator *evaluator, const xy_expression *expression, xy_atom context,
                      xy_atom *result, xy_error *error);
