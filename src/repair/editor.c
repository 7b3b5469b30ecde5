#include "base/limits.h"
#include "repair/editing.h"
#include "schema/cost.h"

enum { BLOCK = 1 << 16 };

xy_editor *xy_editor_new(xy_pool *pool, xy_typer *typer, xy_stopgaps *stopgaps, xy_output *output,
                         xy_reporter reporter) {
  xy_editor *e = XY_NEW(pool, xy_editor, 1);
  *e = (xy_editor){pool, typer->schema, typer, stopgaps, output, .reporter = reporter};
  e->out.pool = e->margin.pool = e->name.pool = e->scratch.pool = pool;
  XY_PUSH(pool, e->frames, (xy_result_element){.content = XY_ELEMENTS});
  XY_PUSH(pool, e->origins, (xy_source_element){.fate = XY_KEPT});
  return e;
}

static bool flush(xy_editor *e, xy_error *error) {
  xy_text bytes = xy_buffer_text(&e->out);
  e->out.length = e->scratch.length = e->gap_start = 0;
  if (e->tag->codec && !xy_encode(e->tag->codec, bytes, &e->scratch, error))
    return false;
  return !e->output ||
         xy_output_write(e->output, e->tag->codec ? xy_buffer_text(&e->scratch) : bytes, error);
}

/* It holds what may yet be rewritten: the prolog, an empty-element tag, simple content. */
static bool make_room(xy_editor *e, xy_error *error) {
  const xy_result_element *frame = &XY_LAST(e->frames);
  return e->out.length < BLOCK || e->frames.count == 1 || frame->is_bare ||
         frame->content == XY_SIMPLE || flush(e, error);
}

bool xy_editor_show(xy_editor *e, const xy_tag *tag, xy_error *error) {
  e->tag = tag;
  e->tag_offset = tag->spelling.length > 0 ? e->bytes_read + tag->gap.length : e->tag_offset;
  e->bytes_read += tag->gap.length + tag->spelling.length;
  e->former = NULL;
  e->is_lifted = false;
  e->newcomers = 0;
  if (!make_room(e, error))
    return false;
  e->gap_start = e->out.length;
  if (e->origins.count > 1)
    return tag->gap.length == 0 || xy_place_gap(e, error);
  if (tag->element)
    xy_put(&e->out, tag->gap);
  return true;
}

/* Takes back the indentation of the tag in hand, so that inserted tags can have lines of their own
 * and a deleted one leaves no blank line. */
static void lift_margin(xy_editor *e) {
  if (e->is_lifted)
    return;
  e->is_lifted = true;
  e->margin.length = 0;
  if (XY_LAST(e->frames).content == XY_ELEMENTS && e->origins.count > 1)
    xy_put(&e->margin,
           xy_margin_of((xy_text){e->out.at + e->gap_start, e->out.length - e->gap_start}));
  e->out.length -= e->margin.length;
}

/* Starts a line so many levels below the tag in hand, if that has a line of its own. */
static void put_margin(xy_editor *e, uint32_t levels) {
  if (!e->is_lifted || e->margin.length == 0 || XY_LAST(e->frames).content != XY_ELEMENTS)
    return;
  xy_open_up(e);
  xy_put(&e->out, xy_buffer_text(&e->margin));
  size_t indentation = e->margin.length - (e->margin.at[0] == '\r' ? 2 : 1);
  size_t step = e->tag->depth > 1 ? indentation / (e->tag->depth - 1) : 2;
  for (size_t i = 0; i < levels * step; i++)
    xy_put_byte(&e->out, e->margin.at[e->margin.length - 1] == '\t' ? '\t' : ' ');
}

static uint32_t inserted_level(const xy_editor *e) {
  return e->newcomers + !e->tag->element;
}

static void write_start(xy_editor *e) {
  const xy_draft_tag *draft = &e->draft;
  if (XY_UNLIKELY(e->frames.count == 1) && (draft->is_renamed || !draft->tag || e->tag->depth > 1))
    xy_rename_doctype(e);
  if (XY_UNLIKELY(XY_LAST(e->frames).is_bare))
    xy_open_up(e);
  if (draft->tag && !draft->is_changed)
    xy_put_padded(&e->out, e->tag->spelling.at, e->tag->spelling.length);
  else
    xy_put_draft(e);
  xy_content content = e->typer->top->is_nilled ? XY_EMPTY : xy_typer_type(e->typer)->content;
  XY_PUSH(e->pool, e->frames,
          (xy_result_element){draft->element.prefix, draft->element.local, content, e->out.length,
                              e->tag->last_line, !draft->tag, draft->is_renamed,
                              e->out.at[e->out.length - 2] == '/', draft->is_skewed, false});
}

static bool write_end(xy_editor *e, xy_error *error) {
  const xy_result_element *frame = &XY_LAST(e->frames);
  if ((frame->content == XY_SIMPLE && !xy_mend_text(e, error)) || !xy_typer_close(e->typer, error))
    return false;
  if (!frame->is_inserted && !frame->is_renamed && e->tag->spelling.length > 0) {
    xy_put_padded(&e->out, e->tag->spelling.at, e->tag->spelling.length);
  } else if (!frame->is_bare) {
    xy_put_string(&e->out, "</");
    xy_put_name(&e->out, frame->prefix, frame->local);
    xy_put_byte(&e->out, '>');
  }
  e->frames.count--;
  return true;
}

bool xy_editor_insert_start(xy_editor *e, uint32_t type, xy_error *error) {
  lift_margin(e);
  put_margin(e, inserted_level(e));
  if (!make_room(e, error) || !xy_draft_inserted(e, type, error))
    return false;
  write_start(e);
  e->newcomers++;
  return xy_adopt_stray(e, error);
}

/* The type of the next child on the cheapest way to the end, or XY_NONE. */
static uint32_t next_lacking(xy_editor *e, uint64_t *cost) {
  const xy_open_element *top = e->typer->top;
  const xy_state *state =
      &top->automaton->states.at[xy_past_leaves(top->automaton, top->options->source)];
  uint32_t type = XY_NONE;
  *cost = top->is_nilled ? 0 : XY_INFINITE;
  for (uint32_t i = state->count; i-- > 0 && *cost > 0;) {
    const xy_transition *option = &top->automaton->transitions.at[state->first + i];
    if (!xy_typer_enables(e->typer, option))
      continue;
    uint64_t own = xy_rest_cost_via(e->schema, top->automaton, option, xy_typer_counters(e->typer),
                                    XY_ANY_DEPTH);
    type = own <= *cost ? option->child : type;
    *cost = XY_MIN(*cost, own);
  }
  return type;
}

/* Where the typer must guess at nested counts it may get no nearer, and then says so at the end. */
static bool complete(xy_editor *e, xy_error *error) {
  for (uint64_t cost, last = XY_INFINITE; e->typer->open.count > 0; last = cost) {
    uint32_t type = next_lacking(e, &cost);
    if (cost > XY_MAX_INSERTED)
      return xy_invalid(error, "<%s> lacks over %d elements (limit repair-size)",
                        xy_typer_name(e->typer), XY_MAX_INSERTED);
    if (type == XY_NONE || cost >= last)
      break;
    if (!xy_editor_insert_start(e, type, error) || !xy_editor_insert_end(e, error))
      return false;
  }
  return true;
}

bool xy_editor_insert_end(xy_editor *e, xy_error *error) {
  lift_margin(e);
  if (!complete(e, error))
    return false;
  e->newcomers -= e->newcomers > 0;
  if (!XY_LAST(e->frames).is_bare)
    put_margin(e, inserted_level(e));
  return write_end(e, error);
}

static void push_origin(xy_editor *e, xy_fate fate) {
  XY_PUSH(e->pool, e->origins,
          (xy_source_element){e->tag->element->prefix, e->tag->element->local, fate});
}

void xy_editor_recall(xy_editor *e, const xy_schema *schema, const xy_type *type) {
  e->former_schema = schema;
  e->former = type;
}

bool xy_editor_keep(xy_editor *e, uint32_t type, xy_error *error) {
  if (e->has_stray && !xy_drop_stray(e, error))
    return false;
  put_margin(e, 0);
  if (!xy_draft_kept(e, type, error))
    return false;
  write_start(e);
  push_origin(e, XY_KEPT);
  return true;
}

bool xy_editor_delete(xy_editor *e, bool is_whole, xy_error *error) {
  const xy_tag *tag = e->tag;
  if (e->has_stray && !xy_drop_stray(e, error))
    return false;
  lift_margin(e);
  push_origin(e, is_whole ? XY_REMOVED : XY_UNWRAPPED);
  XY_LAST(e->frames).has_lost_child = true;
  XY_EACH (frame, e->frames)
    frame->is_skewed |=
        !is_whole && tag->scope.count > 0 && XY_LAST(tag->scope).depth == tag->depth;
  xy_text name = xy_written(e, tag->element->prefix, tag->element->local);
  bool ok = xy_report(e, (xy_repair_change){XY_DELETE, .element = name}, error);
  for (uint32_t i = 0; ok && i < tag->attribute_count; i++)
    ok = xy_report_attribute(e, XY_DROP, tag->element, &tag->attributes[i], (xy_text){0}, error);
  return ok;
}

static bool end_kept(xy_editor *e, bool may_insert, xy_error *error) {
  while (XY_LAST(e->frames).is_inserted)
    if (!xy_editor_insert_end(e, error))
      return false;
  if ((may_insert && !complete(e, error)) || (e->has_stray && !xy_drop_stray(e, error)))
    return false;
  if (e->tag->depth == 0) {
    xy_put(&e->out, e->tag->gap);
    return flush(e, error);
  }
  put_margin(e, 0);
  return write_end(e, error);
}

bool xy_editor_end(xy_editor *e, bool may_insert, xy_error *error) {
  bool is_kept = XY_LAST(e->origins).fate == XY_KEPT;
  if (!is_kept)
    lift_margin(e);
  bool ok = is_kept ? end_kept(e, may_insert, error) : !e->has_stray || xy_drop_stray(e, error);
  e->origins.count--;
  return ok;
}
