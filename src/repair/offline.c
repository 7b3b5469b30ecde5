/* Repairs a document with the fewest edits. A valid one is copied as it is. Otherwise its elements
 * are loaded (outline.h), the edits are chosen (align.h), and the file is read again to apply them
 * (editor.h). If the schema has IDs, a run without output first finds which are taken. */
#include "repair/align.h"
#include "repair/repair.h"
#include "schema/cost.h"
#include "schema/root.h"

typedef struct {
  xy_editor *editor;
  xy_breaches *breaches;
  const xy_edit_script *script;
  uint32_t node, count;
  uint32_t deleted_depth; /* of the outermost open element that is deleted, or 0 */
} replay;

static bool start(replay *r, const xy_tag *tag, xy_error *error) {
  if (++r->node == r->count)
    return xy_fail(error, "the file changed while it was being repaired");
  const xy_directive *directive = &r->script->directives[r->node];
  for (uint32_t i = directive->first; i < directive->first + directive->count; i++)
    if (!xy_editor_insert_start(r->editor, r->script->insertions.at[i], error) ||
        !xy_editor_insert_end(r->editor, error))
      return false;
  if (directive->is_deleted)
    r->deleted_depth = tag->depth;
  return r->deleted_depth ? xy_editor_delete(r->editor, true, error)
                          : xy_editor_keep(r->editor, directive->type, error);
}

static bool take(void *self, const xy_tag *tag, xy_error *error) {
  replay *r = self;
  if (!tag->element && tag->depth == r->deleted_depth)
    r->deleted_depth = 0;
  return xy_heed_breaches(r->breaches, tag, error) && xy_editor_show(r->editor, tag, error) &&
         (tag->element ? start(r, tag, error) : xy_editor_end(r->editor, true, error));
}

static bool copy_file(xy_pool *pool, const xy_repair *repair, xy_error *error) {
  enum { BLOCK = 1 << 16 };
  xy_input *input = xy_input_open(pool, repair->copy ? repair->copy : repair->path, error);
  char *block = XY_NEW(pool, char, BLOCK);
  bool ok = input != NULL;
  for (size_t length = 1; ok && length > 0;)
    ok = xy_input_read(input, block, BLOCK, &length, error) &&
         xy_output_write(repair->output, (xy_text){block, length}, error);
  return ok;
}

/* In a DTD every element is global, and the root had better not become whichever is cheapest. */
static xy_indices choose_roots(xy_pool *pool, xy_schema *schema, const xy_outline *outline,
                               uint32_t root) {
  xy_indices roots = {0};
  uint32_t own = outline->nodes.at[1].label;
  xy_error unused;
  if (root == XY_NONE && own != XY_NONE && schema->globals.at[own] != XY_NONE &&
      xy_root_find(schema, xy_label_key(schema, own), &own, &unused))
    XY_PUSH(pool, roots, own);
  if (root != XY_NONE || xy_root_find(schema, NULL, &root, &unused))
    XY_PUSH(pool, roots, root);
  return roots;
}

static void avoid_values(xy_stopgaps *stopgaps, const xy_outline *outline) {
  XY_EACH (attribute, outline->attributes)
    xy_stopgaps_avoid(stopgaps, xy_outline_value(outline, attribute->start, attribute->length));
  XY_EACH (node, outline->nodes)
    xy_stopgaps_avoid(stopgaps, xy_outline_value(outline, node->text_start, node->text_length));
}

static bool carry_out(xy_pool *parent, const xy_repair *repair, replay r, xy_stopgaps *stopgaps,
                      bool is_real, xy_error *error) {
  xy_pool *pool = xy_pool_new(parent);
  xy_reader *reader =
      xy_repair_reader(pool, repair, XY_NONE, is_real ? XY_LIST_BREACHES : XY_IGNORE_KEYS);
  r.editor = xy_editor_new(pool, xy_reader_typer(reader), stopgaps, is_real ? repair->output : NULL,
                           is_real ? repair->reporter : (xy_reporter){0});
  bool ok = xy_source_read(pool, reader, NULL, repair->path, take, &r, error);
  xy_pool_free(pool);
  return ok;
}

bool xy_repair_offline(xy_pool *pool, const xy_repair *repair, uint32_t root, xy_error *error) {
  xy_schema *schema = repair->constraints->schema;
  xy_pool *first = xy_pool_new(pool);
  xy_reader *reader = xy_repair_reader(first, repair, root, XY_INSIST_ON_KEYS);
  if (xy_reader_read(reader, repair->path, error))
    return copy_file(pool, repair, error);
  xy_outline outline;
  bool is_hopeless = xy_type_cost(schema, schema->document, XY_ANY_DEPTH) == XY_INFINITE;
  if (error->fault != XY_INVALID || is_hopeless ||
      !xy_outline_read(&outline, first, reader, repair->path, error))
    return false;
  xy_edit_script script;
  xy_indices roots = choose_roots(first, schema, &outline, root);
  if (!xy_align(pool, schema, &outline, &roots, &script, error))
    return xy_within(error, "%s: ", xy_input_name(repair->path));
  replay r = {.breaches = repair->breaches, .script = &script, .count = outline.nodes.count};
  xy_stopgaps stopgaps = xy_repair_stopgaps(pool, repair);
  if (stopgaps.has_keys)
    avoid_values(&stopgaps, &outline);
  xy_pool_free(first);

  /* A rehearsal shows which IDs are taken, and finds one for references to name. */
  xy_stopgaps rehearsed = xy_repair_stopgaps(pool, repair);
  if (repair->constraints->ids != XY_NONE && !carry_out(pool, repair, r, &rehearsed, false, error))
    return false;
  xy_stopgaps_foresee(&stopgaps, &rehearsed);
  return carry_out(pool, repair, r, &stopgaps, true, error);
}
