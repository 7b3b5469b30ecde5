#include "generate/write/prolog.h"

#include "generate/value/entities.h"

/* The corpus's commonest DOCTYPE for this root, from after the root's name; or NULL. */
static const char *usual_doctype(const xy_model *model, const char *root) {
  const char *usual = NULL;
  uint64_t most = 0;
  for (uint32_t i = 0; i < xy_bag_size(&model->doctypes); i++) {
    const char *doctype = xy_bag_key(&model->doctypes, i).at;
    if (xy_starts_with(doctype, root) && strcspn(doctype, " ") == strlen(root) &&
        model->doctypes.counts.at[i] > most) {
      most = model->doctypes.counts.at[i];
      usual = doctype + strlen(root);
    }
  }
  return usual;
}

static const char *past_external_id(const char *doctype) {
  const char *at = doctype;
  while (*(at += strcspn(at, "\"'[")) && *at != '[' && strchr(at + 1, *at))
    at = strchr(at + 1, *at) + 1;
  return *at == '[' ? at - (at > doctype && at[-1] == ' ') : "";
}

static void put_declarations(xy_buffer *out, const xy_model *model) {
  xy_table names = xy_prolog_entities(out->pool, model);
  if (xy_table_count(&names) > 0)
    xy_put_string(out, "<!NOTATION xylem-data SYSTEM \"application/octet-stream\">");
  for (uint32_t i = 0; i < xy_table_count(&names); i++)
    xy_put_format(out, "<!ENTITY %s SYSTEM \"entity%u\" NDATA xylem-data>",
                  xy_table_key(&names, i).at, i + 1);
  xy_table_free(&names);
}

void xy_put_prolog(xy_buffer *out, const xy_model *model, xy_style style, uint32_t root) {
  const char *name = xy_label_name(model->schema, root), *doctype = usual_doctype(model, name);
  xy_buffer declarations = {.pool = out->pool};
  put_declarations(&declarations, model);
  xy_put_format(out, "<?xml version=\"1.0\" encoding=\"%s\"?>", style.encoding);
  const char *location = model->schema->names.has_spaces ? NULL : style.location;
  if (!doctype && !location && declarations.length == 0)
    return;
  xy_put_format(out, "%s<!DOCTYPE ", style.is_compact ? "" : "\n");
  xy_put_element_name(out, style.prefixes, root);
  if (location)
    xy_put_format(out, strchr(location, '"') ? " SYSTEM '%s'" : " SYSTEM \"%s\"", location);
  xy_put_string(out, !doctype ? "" : location ? past_external_id(doctype) : doctype);
  if (declarations.length > 0) {
    bool has_subset = out->at[out->length - 1] == ']';
    out->length -= has_subset;
    xy_put_format(out, "%s%s]", has_subset ? "" : " [", declarations.at);
  }
  xy_put_byte(out, '>');
  xy_release(declarations.at);
}
