/* Writes the typer's error messages for an element that is not allowed where it stands, with what
 * the schema expects there. */
#include "trace/typing.h"

static bool has_wildcard_origin(const xy_schema *schema, const xy_transition *transition) {
  return transition->kind == XY_ELEMENT &&
         xy_origin_of(schema, &schema->types.at[transition->child])->wildcard;
}

static void put_wildcard(xy_buffer *out, const xy_schema *schema, const xy_wildcard *wildcard) {
  const xy_indices *spaces = &wildcard->spaces;
  xy_put_string(out, wildcard->processing == XY_STRICT ? "a global element" : "an element");
  bool is_other = wildcard->is_negated && xy_indices_contain(spaces, XY_NO_SPACE);
  xy_put_string(out, is_other ? " in a namespace" : "");
  const char *joint = is_other ? " other than " : wildcard->is_negated ? " outside " : " in ";
  XY_EACH (space, *spaces) {
    if (*space == XY_NO_SPACE && is_other)
      continue;
    xy_put_format(out, "%s%s", joint,
                  *space == XY_NO_SPACE ? "no namespace" : xy_space_name(&schema->names, *space));
    joint = " or ";
  }
}

/* One for each name: a wildcard speaks for its guests. */
static xy_indices list_enabled(const xy_typer *typer) {
  xy_options_here options = xy_typer_options(typer);
  xy_indices enabled = {0};
  XY_EACH (option, options) {
    bool is_guest = has_wildcard_origin(typer->schema, option) &&
                    !typer->schema->types.at[option->child].wildcard;
    if (xy_typer_enables(typer, option) && !is_guest &&
        (enabled.count == 0 || options.at[XY_LAST(enabled)].label != option->label))
      XY_PUSH(typer->pool, enabled, (uint32_t)(option - options.at));
  }
  return enabled;
}

bool xy_typer_expected(xy_typer *typer, xy_error *error) {
  enum { MOST_LISTED = 8 };
  xy_indices enabled = list_enabled(typer);
  xy_buffer *list = &typer->scratch;
  list->length = 0;
  for (uint32_t i = 0; i < enabled.count && i <= MOST_LISTED; i++) {
    const xy_transition *option = &xy_typer_options(typer).at[enabled.at[i]];
    xy_put_separator(list, i, XY_MIN(enabled.count, MOST_LISTED + 1), "or");
    if (i == MOST_LISTED && enabled.count > MOST_LISTED + 1)
      xy_put_format(list, "one of %u more", enabled.count - MOST_LISTED);
    else if (option->kind == XY_END)
      xy_put_format(list, "</%s>", xy_typer_name(typer));
    else if (has_wildcard_origin(typer->schema, option))
      put_wildcard(list, typer->schema, typer->schema->types.at[option->child].wildcard);
    else
      xy_put_format(list, "<%s>", xy_label_name(typer->schema, option->label));
  }
  xy_release(enabled.at);
  xy_error found = *error;
  return xy_misfit(error, "%s; expected %s%s", found.message,
                   enabled.count ? xy_buffer_string(list)
                                 : "nothing, as the schema allows no document",
                   typer->top->automaton->is_greedy
                       ? " (counting nested repeats innermost first: limit automaton-size)"
                       : "");
}

static bool refuse_namespace(const xy_typer *typer, const xy_item *element, uint32_t label,
                             xy_error *error) {
  const xy_names *names = &typer->schema->names;
  const char *wanted = xy_space_name(names, names->labels.at[label].space);
  return xy_misfit(error, "found <%s%s%s> in %s%s; expected it in %s%s", XY_WRITTEN(element),
                   element->uri ? "the namespace " : "no namespace",
                   element->uri ? element->uri : "", *wanted ? "the namespace " : "no namespace",
                   wanted);
}

bool xy_typer_refuse(xy_typer *typer, const xy_item *element, xy_error *error) {
  const xy_schema *schema = typer->schema;
  xy_options_here options = xy_typer_options(typer);
  XY_EACH (option, options)
    if (schema->names.has_spaces && option->kind == XY_ELEMENT && option->label != element->label &&
        xy_typer_enables(typer, option) && !has_wildcard_origin(schema, option) &&
        strcmp(schema->names.labels.at[option->label].local, element->local) == 0)
      return refuse_namespace(typer, element, option->label, error);
  uint32_t global = element->label == XY_NONE ? XY_NONE : schema->globals.at[element->label];
  const char *remark =
      element->label == XY_NONE ? ", which the schema does not declare,"
      : global != XY_NONE && schema->names.has_spaces && schema->types.at[global].is_abstract
          ? ", which is abstract,"
          : "";
  if (typer->open.count == 1)
    xy_error_set(error, XY_INVALID, "found <%s%s%s>%s as the root", XY_WRITTEN(element), remark);
  else
    xy_error_set(error, XY_INVALID, "found <%s%s%s>%s in <%s>", XY_WRITTEN(element), remark,
                 xy_typer_name(typer));
  return xy_typer_expected(typer, error);
}
