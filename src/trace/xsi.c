/* The part of the typer that handles namespaces, wildcards, xsi:type and xsi:nil. It finds the type
 * of an element whose label alone does not decide it, checks the attributes that a type does not
 * list, and gives values that are qualified names the schema's prefixes. */
#include "schema/cost.h"
#include "schema/qname.h"
#include "trace/typing.h"

void xy_typer_bind(xy_typer *typer, const char *prefix, const char *uri) {
  XY_PUSH(typer->pool, typer->bindings,
          (xy_binding){prefix ? prefix : "", uri ? uri : "", typer->open.count});
}

/* Leaves the local part in `name`. NULL when its prefix is not declared. */
static const char *take_space(const xy_typer *typer, xy_text *name) {
  return xy_resolve(typer->bindings.at, typer->bindings.count, xy_take_prefix(name));
}

/* A name in a namespace that the schema lacks could not be written again, and so loses it. */
static bool respell(xy_typer *typer, xy_text *value, bool *is_exact, xy_error *error) {
  const xy_names *names = &typer->schema->names;
  xy_buffer *out = &typer->respelt;
  out->length = 0;
  *is_exact = true;
  for (xy_text rest = *value, name; xy_text_next_word(&rest, &name);) {
    xy_text whole = name;
    const char *uri = xy_is_name(name) ? take_space(typer, &name) : "";
    if (!uri)
      return xy_invalid(error, "has a prefix that is not declared, in '%.*s'", XY_SHOWN(whole));
    uint32_t space = xy_table_find(&names->spaces, xy_text_of(uri));
    const char *prefix = space == XY_NONE ? NULL : xy_names_prefix(names, space);
    *is_exact &= prefix || !*uri;
    xy_put_format(out, "%s%s%s", out->length ? " " : "", prefix ? prefix : "", prefix ? ":" : "");
    xy_put(out, name);
  }
  *value = xy_buffer_text(out);
  return true;
}

bool xy_typer_check_value(xy_typer *typer, const xy_datatype *datatype, xy_text *value,
                          xy_error *error) {
  *value = xy_datatype_normalize(datatype, *value, &typer->scratch);
  if (!typer->schema->names.has_spaces || !xy_holds_qnames(datatype, *value))
    return xy_datatype_accepts(datatype, *value, error);
  xy_text own = *value;
  bool is_exact, is_listed = xy_datatype_is_listed(datatype);
  if (!respell(typer, &own, &is_exact, error) ||
      !xy_datatype_accepts(datatype, is_listed ? own : *value, error))
    return false;
  if (is_listed && !is_exact)
    return xy_invalid(error, "is in a namespace that the schema does not have");
  *value = own;
  return true;
}

/* What the xsi: attributes ask for. */
typedef struct {
  const xy_item *type, *nil;
} instance;

static instance instance_of(const xy_item *attributes, uint32_t count) {
  instance said = {0};
  for (const xy_item *item = attributes; count > 0; count--, item++) {
    said.type = item->space == XY_XSI && strcmp(item->local, "type") == 0 ? item : said.type;
    said.nil = item->space == XY_XSI && strcmp(item->local, "nil") == 0 ? item : said.nil;
  }
  return said;
}

static const xy_transition *find_wildcard(const xy_typer *typer, const xy_item *element) {
  const xy_schema *schema = typer->schema;
  xy_options_here options = xy_typer_options(typer);
  XY_EACH (option, options) {
    const xy_wildcard *wildcard =
        option->kind == XY_ELEMENT ? schema->types.at[option->child].wildcard : NULL;
    if (wildcard && xy_wildcard_takes(schema, wildcard, element->label, element->space) &&
        xy_typer_enables(typer, option))
      return option;
  }
  return NULL;
}

static bool read_type(xy_typer *typer, const xy_item *element, xy_text value, xy_seat *seat,
                      xy_error *error) {
  xy_schema *schema = typer->schema;
  xy_text local = value = xy_text_trim(value);
  const char *space = take_space(typer, &local);
  uint32_t label = space ? xy_names_find(&schema->names, space, local) : XY_NONE;
  seat->like = label == XY_NONE ? XY_NONE : schema->templates.at[label];
  const char *fault =
      !space                  ? "has a prefix that is not declared"
      : seat->like == XY_NONE ? "names no type of the schema"
      : !xy_may_be_like(schema, seat->host, seat->like)
          ? "does not derive from the declared type, or does so in a way that is blocked"
      : schema->types.at[seat->like].is_abstract ? "is abstract"
                                                 : NULL;
  return !fault || xy_invalid(error, "xsi:type=\"%.*s\" on <%s%s%s> %s", XY_SHOWN(value),
                              XY_WRITTEN(element), fault);
}

static bool read_nil(const xy_type *declared, const xy_item *element, xy_text value, xy_seat *seat,
                     xy_error *error) {
  value = xy_text_trim(value);
  seat->is_nilled = xy_is_true(value);
  if (!seat->is_nilled && !xy_text_equal(value, XY_TEXT("false")) &&
      !xy_text_equal(value, XY_TEXT("0")))
    return xy_invalid(error, "xsi:nil on <%s%s%s> must be true or false", XY_WRITTEN(element));
  return (declared->is_nillable && !(seat->is_nilled && declared->fixed)) ||
         xy_invalid(error, "<%s%s%s> has xsi:nil, but %s", XY_WRITTEN(element),
                    declared->is_nillable ? "its value is fixed" : "is not nillable");
}

static const xy_transition *find_seated(const xy_typer *typer, uint32_t label,
                                        const xy_seat *seat) {
  xy_options_here options = xy_typer_options(typer);
  XY_EACH (option, options) {
    const xy_type *type =
        option->label == label && label != XY_NONE ? &typer->schema->types.at[option->child] : NULL;
    if (type && !type->wildcard && type->origin == seat->host && type->like == seat->like &&
        type->is_nilled == seat->is_nilled && xy_typer_enables(typer, option))
      return option;
  }
  return NULL;
}

/* What is inside a guest is noted only as far as the guest itself was. */
static uint32_t note(xy_typer *typer, xy_seat seat, bool is_within, const xy_item *item) {
  const xy_open_element *top = typer->top;
  seat.parent = is_within && top->local ? top->guest : XY_NONE;
  if (!typer->guests || (is_within && top->local && top->guest == XY_NONE))
    return XY_NONE;
  return xy_guests_note(typer->guests, seat, item->uri ? item->uri : "", item->local);
}

static bool receive_unlisted(xy_typer *typer, const xy_item *element, xy_seat seat,
                             xy_arrival *arrival, xy_error *error) {
  const xy_type *declared = &typer->schema->types.at[seat.host];
  arrival->type = seat.like == declared->like ? seat.host : seat.like;
  if (xy_type_cost(typer->schema, arrival->type, XY_ANY_DEPTH) == XY_INFINITE)
    return xy_invalid(error,
                      typer->schema->types.at[arrival->type].is_abstract
                          ? "<%s%s%s> has an abstract type, so it needs an xsi:type"
                          : "<%s%s%s> has a type that no content can satisfy",
                      XY_WRITTEN(element));
  if (!declared->wildcard || seat.like != XY_NONE)
    xy_typer_go_astray(typer);
  else if (arrival->transition->child != seat.host)
    arrival->transition = find_wildcard(typer, element);
  /* A declared element's guest stands in for it everywhere, and not for a wildcard around it. */
  bool is_within = declared->wildcard && xy_typer_type(typer)->wildcard;
  arrival->guest = note(typer, seat, is_within, element);
  arrival->local = element->local;
  return arrival->transition || xy_typer_refuse(typer, element, error);
}

bool xy_typer_receive(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                      uint32_t attribute_count, xy_arrival *arrival, xy_error *error) {
  if (!arrival->transition && !(arrival->transition = find_wildcard(typer, element)))
    return xy_typer_refuse(typer, element, error);
  const xy_type *declared =
      xy_origin_of(typer->schema, &typer->schema->types.at[arrival->transition->child]);
  instance said = instance_of(attributes, attribute_count);
  if (declared->wildcard)
    said = (instance){.type = declared->wildcard->processing == XY_UNCHECKED ? NULL : said.type};
  xy_seat seat = {.host = declared->origin, .like = declared->like};
  if ((said.type && !read_type(typer, element, said.type->value, &seat, error)) ||
      (said.nil && !read_nil(declared, element, said.nil->value, &seat, error)))
    return false;
  arrival->declared = seat.host;
  arrival->is_nilled = seat.is_nilled;
  bool is_plain = !declared->wildcard && declared->stand_ins.count == 0 && !said.type && !said.nil;
  const xy_transition *seated =
      is_plain ? arrival->transition : find_seated(typer, element->label, &seat);
  if (!seated)
    return receive_unlisted(typer, element, seat, arrival, error);
  arrival->transition = seated;
  arrival->type = seated->child;
  return true;
}

static bool is_instance_attribute(const xy_item *item) {
  static const char *const known[] = {"type", "nil", "schemaLocation", "noNamespaceSchemaLocation"};
  for (size_t i = 0; item->space == XY_XSI && i < XY_COUNT(known); i++)
    if (strcmp(item->local, known[i]) == 0)
      return true;
  return false;
}

bool xy_typer_vet_attribute(xy_typer *typer, const xy_item *item, xy_stray *stray,
                            xy_error *error) {
  const xy_wildcard *wildcard = xy_typer_type(typer)->any_attribute;
  *stray = (xy_stray){typer->top->automaton->type, NULL, item->value, typer->line};
  if (is_instance_attribute(item))
    return true;
  XY_EACH (global, typer->schema->attributes)
    if (wildcard && wildcard->processing != XY_UNCHECKED && global->label == item->label)
      stray->attribute = global;
  if (!wildcard || !xy_wildcard_allows(wildcard, item->space) ||
      (wildcard->processing == XY_STRICT && !stray->attribute))
    return xy_misfit(error, "found the attribute '%s%s%s', which the schema does not allow on <%s>",
                     XY_WRITTEN(item), xy_typer_name(typer));
  if (stray->attribute &&
      !xy_typer_check_value(typer, stray->attribute->datatype, &stray->value, error))
    return xy_within(error, "%s%s%s=\"%.*s\" on <%s> ", XY_WRITTEN(item), XY_SHOWN(stray->value),
                     xy_typer_name(typer));
  return true;
}

bool xy_typer_admit_attribute(xy_typer *typer, const xy_item *item, xy_error *error) {
  xy_stray stray;
  if (!xy_typer_vet_attribute(typer, item, &stray, error))
    return false;
  xy_seat seat = {.host = stray.owner, .like = XY_NONE, .is_attribute = true};
  if (item->space != XY_XSI)
    note(typer, seat, true, item);
  XY_EACH (sink, typer->sinks)
    if (stray.attribute && sink->take_stray && !sink->take_stray(sink->self, &stray, error))
      return false;
  return true;
}
