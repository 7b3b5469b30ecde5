/* Decides what a repair does with the text between two tags. It stays if the element around it
 * allows text. If not, comments and processing instructions still stay, and the text moves into an
 * element that is inserted there and accepts it, or else is dropped. Also corrects an element's
 * text that its datatype refuses. */
#include "repair/editing.h"

static bool drop(xy_editor *e, xy_text leaf, xy_text value, const char *at, xy_error *error) {
  xy_repair_change change = {XY_DROP, xy_tag_line(e->tag, at), .leaf = leaf, .before = value};
  const xy_source_element *origin = &XY_LAST(e->origins);
  change.element = xy_written(e, origin->prefix, origin->local);
  return xy_report(e, change, error);
}

bool xy_drop_stray(xy_editor *e, xy_error *error) {
  e->has_stray = false;
  return drop(e, XY_TEXT("#text"), xy_text_trim(e->tag->text), xy_text_trim(e->tag->gap).at, error);
}

/* With `has_margins`, also the indentation of each and of the next tag. */
static void put_asides(xy_editor *e, xy_text gap, bool has_margins) {
  xy_text margin = XY_TEXT(""), piece;
  while (gap.length > 0) {
    xy_piece_kind kind = xy_take_piece(&gap, &piece);
    if (kind == XY_ASIDE) {
      xy_put(&e->out, margin);
      xy_put(&e->out, piece);
    }
    margin = kind == XY_CHARACTERS && has_margins ? xy_margin_of(piece) : XY_TEXT("");
  }
  xy_put(&e->out, margin);
}

static bool drop_asides(xy_editor *e, xy_error *error) {
  for (xy_text gap = e->tag->gap, piece; gap.length > 0;)
    if (xy_take_piece(&gap, &piece) == XY_ASIDE &&
        !drop(e, XY_TEXT("#comment"), piece, piece.at, error))
      return false;
  return true;
}

/* In a DTD an empty element cannot even hold a comment. White space that is its only fault is
 * reported, and that around deleted children is not. */
static bool place_in_empty(xy_editor *e, xy_error *error) {
  const xy_tag *tag = e->tag;
  if (!e->schema->names.has_spaces && !drop_asides(e, error))
    return false;
  if (e->schema->names.has_spaces && xy_has_piece(tag->gap, XY_ASIDE)) {
    xy_open_up(e);
    put_asides(e, tag->gap, false);
  }
  bool is_alone = !tag->element && !XY_LAST(e->frames).has_lost_child;
  bool has_text = tag->text.length > 0 || xy_has_piece(tag->gap, XY_CDATA);
  return e->has_stray || !is_alone || !has_text ||
         drop(e, XY_TEXT("#text"), tag->text, tag->gap.at, error);
}

bool xy_place_gap(xy_editor *e, xy_error *error) {
  const xy_tag *tag = e->tag;
  xy_content content = XY_LAST(e->frames).content;
  bool is_removed = XY_LAST(e->origins).fate == XY_REMOVED;
  if ((content == XY_MIXED || content == XY_SIMPLE) && !is_removed) {
    xy_open_up(e);
    xy_put(&e->out, tag->gap);
    return xy_typer_text(e->typer, tag->text, error);
  }
  e->has_stray = xy_text_trim(tag->text).length > 0;
  if (is_removed)
    return drop_asides(e, error);
  if (content == XY_EMPTY)
    return place_in_empty(e, error);
  xy_open_up(e);
  bool has_cdata = tag->has_markup && xy_has_piece(tag->gap, XY_CDATA);
  if (!e->has_stray && !has_cdata) {
    xy_put(&e->out, tag->gap);
    return true;
  }
  put_asides(e, tag->gap, true);
  return e->has_stray || drop(e, XY_TEXT("#text"), tag->text, tag->gap.at, error);
}

static bool put_text(xy_editor *e, xy_text text, xy_error *error) {
  if (text.length > 0)
    xy_open_up(e);
  xy_put_value(e, text, false);
  return xy_typer_text(e->typer, text, error);
}

bool xy_adopt_stray(xy_editor *e, xy_error *error) {
  const xy_type *type = xy_typer_type(e->typer);
  xy_text text = type->content == XY_MIXED ? e->tag->text : xy_text_trim(e->tag->text);
  if (!e->has_stray || !type->text || XY_LAST(e->origins).fate == XY_REMOVED ||
      !xy_fits(type->text, text, &e->scratch))
    return true;
  e->has_stray = false;
  return put_text(e, text, error);
}

static bool accepts(xy_editor *e, const xy_datatype *datatype, xy_text text, xy_error *error) {
  if (!datatype || xy_datatype_is_free(datatype))
    return true;
  bool is_valid = xy_typer_check_value(e->typer, datatype, &text, error);
  if (is_valid && datatype->base == XY_ID)
    xy_stopgaps_note(e->stopgaps, text);
  return is_valid;
}

static bool replace_text(xy_editor *e, xy_repair_change change, xy_error *error) {
  const xy_result_element *frame = &XY_LAST(e->frames);
  xy_pool *pool = xy_pool_new(e->pool);
  change.after.at = xy_text_copy(pool, change.after);
  size_t length = frame->is_bare ? 0 : e->out.length - frame->content_start;
  e->out.length -= length;
  put_asides(e, (xy_text){xy_text_copy(pool, (xy_text){e->out.at + e->out.length, length}), length},
             false);
  change.element = xy_written(e, frame->prefix, frame->local);
  change.leaf = XY_TEXT("#text");
  bool ok = xy_report(e, change, error);
  e->typer->text.length = 0;
  ok = ok && put_text(e, change.after, error);
  xy_pool_free(pool);
  return ok;
}

bool xy_mend_text(xy_editor *e, xy_error *error) {
  const xy_datatype *datatype = xy_typer_type(e->typer)->text;
  const xy_type *declared = &e->schema->types.at[e->typer->top->declared];
  xy_text text = xy_buffer_text(&e->typer->text), value;
  if (text.length == 0 && declared->default_text
          ? xy_fits(datatype, xy_text_of(declared->default_text), &e->scratch)
          : accepts(e, datatype, text, error) && accepts(e, declared->fixed, text, error))
    return true;
  if (text.length > 0)
    e->refusal = *error;
  bool is_near =
      !declared->fixed && xy_near_value(e->stopgaps, datatype, text, &value) && value.length > 0;
  if (!is_near && !xy_stopgap(e->stopgaps, datatype, declared->default_text, &value, error))
    return xy_within(error, "cannot fill in the text of <%s>: ", xy_typer_name(e->typer));
  return replace_text(
      e,
      (xy_repair_change){text.length ? XY_REPLACE_VALUE : XY_FILL, XY_LAST(e->frames).line,
                         .before = text.length ? text : (xy_text){0}, .after = value},
      error);
}
