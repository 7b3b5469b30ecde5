#include "generate/value/context.h"

/* Levels and values beyond the count keep their memory for the next element. */
void xy_leaf_context_open(xy_leaf_context *context, uint32_t label, uint64_t position) {
  XY_RESERVE(context->pool, context->levels, (size_t)context->levels.count + 1);
  xy_open_level *level = &context->levels.at[context->levels.count++];
  level->label = label;
  level->position = position;
  level->number = context->opened++;
  level->values.count = 0;
}

xy_named_value *xy_leaf_context_name(xy_leaf_context *context, xy_open_level *level, uint32_t label,
                                     bool is_attribute) {
  XY_EACH (named, level->values)
    if (named->label == label && named->is_attribute == is_attribute)
      return named;
  XY_RESERVE(context->pool, level->values, (size_t)level->values.count + 1);
  xy_named_value *named = &level->values.at[level->values.count++];
  *named = (xy_named_value){label, is_attribute, .value = named->value};
  named->value.pool = context->pool;
  return named;
}

void xy_leaf_context_start(xy_leaf_context *context) {
  context->levels.count = 0;
  context->opened = 0;
  xy_leaf_context_open(context, XY_NONE, 1);
}

void xy_leaf_context_follow(xy_leaf_context *context, uint32_t edge) {
  const xy_edge_origin *origin = &context->chain->origins.at[edge];
  const xy_transition *transition = origin->transition;
  if (transition->kind == XY_ELEMENT) {
    xy_named_value *siblings =
        xy_leaf_context_name(context, &XY_LAST(context->levels), transition->label, false);
    xy_leaf_context_open(context, transition->label, ++siblings->count);
  } else if (transition->kind == XY_END) {
    context->levels.count--;
  } else {
    context->attribute = transition->label;
    context->is_simple = transition->kind == XY_TEXT &&
                         xy_type_at(context->chain, origin->node)->content == XY_SIMPLE;
  }
}

xy_named_value *xy_leaf_context_own(xy_leaf_context *context) {
  xy_open_level *own = &XY_LAST(context->levels);
  if (context->is_simple)
    return xy_leaf_context_name(context, own - 1, own->label, false);
  return context->attribute == XY_NONE
             ? NULL
             : xy_leaf_context_name(context, own, context->attribute, true);
}
