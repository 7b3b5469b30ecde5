/* Repairs a document in one pass: looks up each tag's reply in the strategy (strategy.h), and has
 * the editor carry it out. To choose replies it remembers only the current position and, for each
 * open element that is kept, the position to go on from after its end tag. */
#include "repair/defaults.h"
#include "repair/repair.h"
#include "trace/typing.h"

typedef struct {
  xy_pool *pool;
  const xy_graph *source;
  const xy_strategy *strategy;
  xy_editor *editor;
  xy_breaches *breaches;
  uint32_t position;
  xy_indices later;
  xy_buffer name;
  const xy_type **formers; /* see xy_changed_defaults */
} transducer;

static bool is_wild_match(const transducer *t, const xy_graph_edge *edge, const xy_item *element,
                          uint32_t space, bool is_named) {
  return xy_wildcard_allows(t->source->schema->types.at[edge->type].wildcard, space) &&
         edge->letter.space == element->space &&
         edge->letter.label == (is_named ? element->label : XY_NONE);
}

static const xy_graph_edge *find_edge(transducer *t, const xy_tag *tag, uint32_t node) {
  xy_schema *schema = t->source->schema;
  const xy_item *element = tag->element;
  const char *uri = schema->names.has_spaces ? element->uri : NULL;
  t->name.length = 0;
  xy_put_format(&t->name, "%s%s%s", XY_WRITTEN(element));
  uint32_t label = xy_names_find(&schema->names, uri,
                                 uri ? xy_text_of(element->local) : xy_buffer_text(&t->name));
  xy_instance said = xy_tag_instance(tag, schema);
  const xy_graph_edge *found = NULL;
  xy_edges named = xy_edges_labelled(t->source, node, label);
  XY_EACH (edge, named) {
    const xy_type *type = &schema->types.at[edge->type];
    if (!type->wildcard && type->like == said.like && type->is_nilled == said.is_nilled)
      return edge;
    if (!type->wildcard && !xy_names_its_template(schema, type) &&
        type->is_nilled == said.is_nilled)
      found = edge;
  }
  uint32_t space = uri ? xy_table_find(&schema->names.spaces, xy_text_of(uri)) : XY_NO_SPACE;
  xy_edges wild = xy_edges_labelled(t->source, node, XY_NONE);
  for (int is_named = 1; is_named >= 0; is_named--)
    XY_EACH (edge, wild)
      found = !found && is_wild_match(t, edge, element, space, is_named) ? edge : found;
  return found ? found : named.count == 1 && label != XY_NONE ? named.at : NULL;
}

static bool refuse(xy_error *error) {
  xy_error cause = *error;
  return xy_invalid(error,
                    "%s. The document does not keep to the old schema; repair it without --from",
                    cause.message);
}

static bool insert(transducer *t, const xy_reply *reply, xy_error *error) {
  for (uint32_t i = 0; i < reply->count; i++) {
    xy_insertion own = xy_strategy_insertions(t->strategy, reply)[i];
    if ((own.kind != XY_INSERT_END && !xy_editor_insert_start(t->editor, own.type, error)) ||
        (own.kind != XY_INSERT_START && !xy_editor_insert_end(t->editor, error)))
      return false;
  }
  return true;
}

static bool start(transducer *t, const xy_tag *tag, xy_error *error) {
  const xy_graph_edge *edge = find_edge(t, tag, xy_strategy_source(t->strategy, t->position).top);
  if (!edge)
    return xy_misfit(error, "found <%s%s%s> out of place", XY_WRITTEN(tag->element));
  const xy_reply *reply =
      xy_strategy_reply(t->strategy, t->position, (uint32_t)(edge - t->source->edges.at));
  t->position = reply->is_deleted ? reply->next : reply->inner;
  if (reply->is_deleted)
    return xy_editor_delete(t->editor, false, error);
  XY_PUSH(t->pool, t->later, reply->next);
  xy_editor_recall(t->editor, t->source->schema, &t->source->schema->types.at[edge->type]);
  return insert(t, reply, error) && xy_editor_keep(t->editor, reply->type, error);
}

static void leave(transducer *t) {
  if (t->later.count > 0)
    t->position = t->later.at[--t->later.count];
}

static bool end(transducer *t, xy_error *error) {
  xy_stack stack = xy_strategy_source(t->strategy, t->position);
  if (!t->source->nodes.at[stack.top].is_final)
    return xy_misfit(error, "found an end tag too early");
  if (stack.below != XY_NONE)
    t->position = xy_strategy_resume(t->strategy, t->position);
  else
    leave(t);
  return xy_editor_end(t->editor, true, error);
}

static bool copy(transducer *t, const xy_tag *tag, xy_error *error) {
  if (tag->element && tag->element->label != XY_NONE && t->formers[tag->element->label])
    xy_editor_recall(t->editor, t->source->schema, t->formers[tag->element->label]);
  if (tag->element)
    XY_PUSH(t->pool, t->later, XY_NONE);
  else
    leave(t);
  return tag->element ? xy_editor_keep(t->editor, XY_NONE, error)
                      : xy_editor_end(t->editor, false, error);
}

static bool take(void *self, const xy_tag *tag, xy_error *error) {
  transducer *t = self;
  if (!xy_heed_breaches(t->breaches, tag, error))
    return false;
  if (xy_editor_show(t->editor, tag, error) && (t->position == XY_NONE ? copy(t, tag, error)
                                                : tag->element         ? start(t, tag, error)
                                                                       : end(t, error)))
    return true;
  return error->is_misfit && refuse(error);
}

bool xy_repair_stream(xy_pool *pool, const xy_repair *repair, const xy_verdict *verdict,
                      uint32_t root, xy_error *error) {
  xy_reader *reader = xy_repair_reader(pool, repair, root, XY_LIST_BREACHES);
  xy_stopgaps stopgaps = xy_repair_stopgaps(pool, repair);
  transducer t = {
      pool,
      &verdict->arena.source,
      verdict->strategy,
      xy_editor_new(pool, xy_reader_typer(reader), &stopgaps, repair->output, repair->reporter),
      repair->breaches,
      xy_strategy_start(verdict->strategy),
      .name = {.pool = pool},
      .formers =
          xy_changed_defaults(pool, verdict->arena.source.schema, verdict->arena.target.schema)};
  return xy_source_read(pool, reader, t.source->schema, repair->path, take, &t, error);
}
