/* A compiled expression: a tree of these. */
#pragma once

#include "xpath/xpath.h"

typedef enum {
  XY_LITERAL,
  XY_VARIABLE,
  XY_CONTEXT,
  XY_ROOT,
  XY_STEP,   /* its operands are its predicates */
  XY_PATH,   /* a/b */
  XY_FILTER, /* a[b] */
  XY_LIST,   /* a, b, ... */
  XY_CALL,
  XY_UNION,
  XY_INTERSECT,
  XY_EXCEPT,
  XY_RANGE,
  XY_ARITHMETIC,
  XY_NEGATION,
  XY_IF,
  XY_FOR,
  XY_LET,
  XY_DEFINED, /* a call of a definition, or its value */
  XY_MATCHES, /* all the nodes that match a pattern */
  XY_CAST,
  /* The rest give a boolean. */
  XY_OR,
  XY_AND,
  XY_GENERAL_COMPARISON, /* = */
  XY_VALUE_COMPARISON,   /* eq */
  XY_NODE_COMPARISON,    /* is */
  XY_SOME,
  XY_EVERY,
  XY_CASTABLE,
  XY_INSTANCE, /* its variant is a type, or XY_NONE for any item */
} xy_expression_kind;

/* A comparison is a set of these: those of its outcomes that make it true. */
enum { XY_IF_LESS = 1, XY_IF_EQUAL = 2, XY_IF_GREATER = 4, XY_IF_UNORDERED = 8 };

typedef enum { XY_PLUS, XY_MINUS, XY_TIMES, XY_DIV, XY_IDIV, XY_MOD } xy_operator;

typedef enum {
  XY_CHILD,
  XY_ATTRIBUTE_AXIS,
  XY_NAMESPACE_AXIS,
  XY_SELF,
  XY_DESCENDANT,
  XY_DESCENDANT_OR_SELF,
  XY_FOLLOWING_SIBLING,
  XY_FOLLOWING,
  /* The rest go backwards. */
  XY_PARENT,
  XY_ANCESTOR,
  XY_ANCESTOR_OR_SELF,
  XY_PRECEDING_SIBLING,
  XY_PRECEDING,
} xy_axis;

/* Any field may be XY_NONE, which lets all pass. */
typedef struct {
  uint32_t kind, local, space;
  uint32_t other_than; /* a namespace that it must not have */
  const char *prefix;  /* that its name must start with, where there are no namespaces; or NULL */
} xy_node_test;

struct xy_expression {
  xy_expression_kind kind;
  unsigned variant; /* an operator, comparison, axis or type; or the number of a variable */
  XY_VECTOR(xy_expression *) operands;
  xy_atom literal;
  xy_node_test test;
  const struct xy_function *function;
  xy_definition *definition;
  bool takes_empty, takes_many; /* a type, as in "xs:date?" and "xs:date+" */
  bool uses_position;           /* it may call position() or last() for its own context */
  bool is_only_steps;           /* a path of nothing else, which cannot leave its document */
  uint32_t height;
};
