#include "generate/write/markup.h"

#include "generate/write/prolog.h"
#include "xml/escape.h"

static void put_missing_declaration(xy_buffer *out, const xy_chain *chain, const xy_site *site,
                                    const xy_transition *skip) {
  const char *uri = chain->prefixes
                        ? xy_dtd_missing_declaration(chain->prefixes, site->scope,
                                                     (xy_leaf_id){site->type, skip->leaf})
                        : NULL;
  if (!uri)
    return;
  xy_put_format(out, " %s=\"", xy_label_name(chain->schema, skip->label));
  xy_put_escaped(out, xy_text_of(uri), XY_IN_ATTRIBUTE);
  xy_put_byte(out, '"');
}

static void put_attribute(xy_buffer *out, const xy_prefixes *prefixes, uint32_t label) {
  xy_put_byte(out, ' ');
  xy_put_attribute_name(out, prefixes, label);
  xy_put_string(out, "=\"");
}

static void put_start_tag(xy_buffer *out, const xy_prefixes *prefixes, uint32_t parent,
                          const xy_transition *transition) {
  xy_put_byte(out, '<');
  xy_put_element_name(out, prefixes, transition->label);
  xy_put_instance_attributes(out, prefixes, parent, transition->child);
}

static void put_end_tag(xy_buffer *out, const xy_prefixes *prefixes, uint32_t label) {
  xy_put_string(out, "</");
  xy_put_element_name(out, prefixes, label);
  xy_put_byte(out, '>');
}

uint32_t xy_put_markup(xy_buffer *out, const xy_chain *chain, xy_style style, uint32_t edge) {
  uint32_t node = chain->origins.at[edge].node;
  const xy_transition *transition = chain->origins.at[edge].transition;
  const xy_site *site = xy_site_of(chain, node);
  const xy_type *type = xy_type_at(chain, node);
  bool is_open = chain->spots.at[node].is_tag_open;
  bool is_document = site->type == chain->schema->document;
  size_t start = out->length;

  if (transition->kind == XY_ATTRIBUTE)
    put_attribute(out, style.prefixes, transition->label);
  else if (transition->kind == XY_SKIP && transition->label != XY_NONE)
    put_missing_declaration(out, chain, site, transition);
  else if (transition->kind != XY_SKIP && is_open)
    xy_put_string(out, transition->kind == XY_END ? "/>" : ">");
  else if (is_document && transition->kind == XY_ELEMENT)
    xy_put_prolog(out, chain->model, style, transition->label);
  else if (is_document)
    xy_put_byte(out, '\n');

  uint32_t tag = (uint32_t)(out->length - start);
  if (transition->kind == XY_ELEMENT)
    put_start_tag(out, style.prefixes, site->type, transition);
  else if (transition->kind == XY_END && !is_open && !is_document)
    put_end_tag(out, style.prefixes, type->label);
  else
    return XY_NONE;
  return !style.is_compact && !site->is_inline && xy_model_may_indent(chain->model, site->type)
             ? tag
             : XY_NONE;
}
