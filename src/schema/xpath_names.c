#include "schema/xpath_names.h"

#include "base/suggest.h"

static const char *resolve(void *self, const char *prefix) {
  const xy_names *names = self;
  return xy_json_string(names->bindings, prefix, NULL);
}

static bool check_name(void *self, const char *name, xy_error *error) {
  const xy_names *names = self;
  for (uint32_t label = 0; label < names->labels.count; label++)
    if (xy_names_match(names, label, name))
      return true;
  xy_suggestion nearest = {.wanted = name};
  XY_EACH (label, names->labels) {
    xy_suggest(&nearest, label->local);
    xy_suggest(&nearest, label->shown);
  }
  if (nearest.best)
    return xy_fail(error, "the schema has no element or attribute '%s'; did you mean '%s'?", name,
                   nearest.best);
  return xy_fail(error, "the schema has no element or attribute '%s'", name);
}

xy_xpath_scope xy_schema_scope(xy_dom_names *names, const xy_schema *schema) {
  return (xy_xpath_scope){names,   XY_XPATH_1_EXACT, schema->names.has_spaces,      true,
                          resolve, check_name,       .self = (void *)&schema->names};
}

uint32_t xy_label_dom_name(xy_dom_names *names, const xy_schema *schema, uint32_t label) {
  const xy_label *own = &schema->names.labels.at[label];
  if (!schema->names.has_spaces)
    return xy_dom_name_of(names, NULL, NULL, own->shown);
  xy_text rest = xy_text_of(own->shown);
  char *prefix =
      xy_text_copy(names->pool, own->shown[0] == '{' ? XY_TEXT("") : xy_take_prefix(&rest));
  uint32_t name =
      xy_dom_name_of(names, xy_space_name(&schema->names, own->space), prefix, own->local);
  xy_release(prefix);
  return name;
}
