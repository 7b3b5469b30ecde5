/* Follows an expression with a level in place of each node: 0 for the context node, -1 for its
 * parent, 1 for its children or anything below. The least level that it meets is its reach. */
#include "xpath/functions.h"

enum { NO_NODES = INT32_MAX / 2, DOCUMENT = -NO_NODES, ANCHOR = NO_NODES / 2 };

/* Levels below a named ancestor count from ANCHOR, since how far up that is depends on the tree. */
typedef struct {
  xy_pool *pool;
  int least;
  xy_indices anchors;
  XY_VECTOR(int) variables;
} finder;

static int go_up(finder *f, int level) {
  level = level == ANCHOR || level == DOCUMENT ? DOCUMENT : level - 1;
  f->least = XY_MIN(f->least, level);
  return level;
}

static int level_after(finder *f, const xy_expression *step, int level) {
  switch (step->variant) {
  case XY_SELF:
  case XY_DESCENDANT_OR_SELF:
    return level;
  case XY_PARENT:
    return go_up(f, level);
  case XY_FOLLOWING_SIBLING:
  case XY_PRECEDING_SIBLING:
    return go_up(f, level) + 1;
  case XY_ANCESTOR:
  case XY_ANCESTOR_OR_SELF:
    if (step->test.local == XY_NONE)
      return go_up(f, DOCUMENT);
    XY_PUSH(f->pool, f->anchors, step->test.local);
    return ANCHOR;
  case XY_FOLLOWING:
  case XY_PRECEDING:
    return go_up(f, DOCUMENT);
  default:
    return level + 1;
  }
}

/* The higher of two nodes. If only one is below an anchor, nothing can be said. */
static int higher(int a, int b) {
  bool is_mixed = a < NO_NODES && b < NO_NODES && (a >= ANCHOR) != (b >= ANCHOR);
  return is_mixed ? ANCHOR : XY_MIN(a, b);
}

static int follow(finder *f, const xy_expression *x, int level) {
  int result = NO_NODES;
  switch (x->kind) {
  case XY_CONTEXT:
    return level;
  case XY_ROOT:
    return go_up(f, DOCUMENT);
  case XY_VARIABLE:
    return x->variant < f->variables.count ? f->variables.at[x->variant] : NO_NODES;
  case XY_STEP:
    result = level_after(f, x, level);
    XY_EACH (predicate, x->operands)
      follow(f, *predicate, result);
    return result;
  case XY_PATH:
  case XY_FILTER:
    level = follow(f, x->operands.at[0], level);
    result = follow(f, x->operands.at[1], level);
    return x->kind == XY_PATH ? result : level;
  case XY_FOR:
  case XY_LET:
  case XY_SOME:
  case XY_EVERY:
    result = follow(f, x->operands.at[0], level);
    XY_PUSH(f->pool, f->variables, result);
    result = follow(f, x->operands.at[1], level);
    f->variables.count--;
    return result;
  default:
    XY_EACH (operand, x->operands)
      result = higher(result, follow(f, *operand, level));
    unsigned traits = x->function ? x->function->traits : 0;
    return traits & XY_READS_ANYWHERE ? go_up(f, DOCUMENT) : traits & XY_GIVES_CURRENT ? 0 : result;
  }
}

xy_xpath_reach xy_reach_of(xy_pool *pool, const xy_expression *expression) {
  finder f = {.pool = pool};
  follow(&f, expression, 0);
  return (xy_xpath_reach){f.least < DOCUMENT / 2 ? XY_NONE : (uint32_t)-f.least, f.anchors};
}
