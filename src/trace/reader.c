/* Passes the events of xml/sax.h to the typer. The schema is used in place of the external DTD that
 * the document names, and supplies the entities. */
#include "trace/reader.h"

#include "base/limits.h"
#include "datatype/role.h"
#include "xml/doctype.h"

struct xy_reader {
  xy_typer typer;
  xy_sax *sax;
  const char *copy;
  const json_t *entities; /* by name, or NULL */
  xy_buffer name, doctype;
  bool has_doctype;
  xy_table habits;
  xy_table spellings; /* the pairs of a prefix and a URI that are among the habits, by pointer */
};

static void note_habit(xy_reader *reader, const char *name, const char *prefix, xy_text value) {
  reader->name.length = 0;
  xy_put_format(&reader->name, "%s%s%s=", name, prefix ? ":" : "", prefix ? prefix : "");
  for (xy_text word; xy_text_next_word(&value, &word); xy_put(&reader->name, word))
    if (reader->name.at[reader->name.length - 1] != '=')
      xy_put_byte(&reader->name, ' ');
  if (xy_table_count(&reader->habits) < XY_MAX_HABITS)
    xy_table_add(&reader->habits, xy_buffer_text(&reader->name), NULL);
}

static void number_name(void *self, xy_item *item) {
  xy_reader *reader = self;
  xy_names *names = &reader->typer.schema->names;
  reader->name.length = 0;
  if (item->prefix && !(names->has_spaces && item->uri))
    xy_put_format(&reader->name, "%s:", item->prefix);
  xy_put_string(&reader->name, item->local);
  const char *uri = names->has_spaces ? item->uri : NULL;
  item->label = xy_names_find(names, uri, xy_buffer_text(&reader->name));
  item->space = uri ? xy_table_find(&names->spaces, xy_text_of(uri)) : XY_NO_SPACE;
  const void *spelling[] = {item->prefix, uri};
  bool is_new = false;
  if (uri && item->space != XY_XML && xy_table_count(&reader->habits) < XY_MAX_HABITS)
    xy_table_add(&reader->spellings, XY_KEY(spelling), &is_new);
  if (is_new)
    note_habit(reader, "xmlns", item->prefix, xy_text_of(uri));
}

static void note_root(void *self, const xy_item *attributes, uint32_t count) {
  xy_reader *reader = self;
  for (const xy_item *item = attributes; count > 0; count--, item++)
    if (item->space == XY_XSI && strstr(item->local, "Location"))
      note_habit(reader, item->local, NULL, item->value);
  const xmlDtd *doctype = xy_sax_doctype(reader->sax);
  reader->has_doctype = doctype && !reader->typer.schema->names.has_spaces;
  reader->doctype.length = 0;
  if (reader->has_doctype)
    xy_put_doctype(&reader->doctype, doctype);
}

static bool supply_entity(void *self, const char *name, const char **text, xy_error *error) {
  (void)error;
  *text = xy_json_string(((const xy_reader *)self)->entities, name, NULL);
  return true;
}

static bool may_be_entity(const xy_datatype *datatype) {
  return xy_may_have_role(datatype, XY_ENTITY);
}

/* An ENTITY names unparsed entities, which the document itself may declare. */
static bool check_entity_names(xy_reader *reader, xy_role_reader roll, xy_error *error) {
  xy_base role;
  for (xy_text word; may_be_entity(roll.type) && xy_next_role(&roll, &word, &role);) {
    if (role != XY_ENTITY)
      continue;
    reader->name.length = 0;
    xy_put(&reader->name, word);
    const char *name = xy_buffer_string(&reader->name);
    bool is_unparsed;
    if (!xy_doctype_declares(xy_sax_doctype(reader->sax), name, &is_unparsed))
      is_unparsed = json_is_object(json_object_get(reader->entities, name));
    if (!is_unparsed)
      return xy_invalid(error, "'%s' is not declared as an unparsed entity", name);
  }
  return true;
}

static bool check_leaf(void *self, xy_step *step, xy_error *error) {
  return !xy_is_leaf(step->transition) ||
         check_entity_names(
             self,
             (xy_role_reader){xy_leaf_datatype(step->type, step->transition->leaf), step->value},
             error);
}

static bool check_stray(void *self, const xy_stray *stray, xy_error *error) {
  return check_entity_names(self, (xy_role_reader){stray->attribute->datatype, stray->value},
                            error);
}

xy_reader *xy_reader_new(xy_pool *pool, xy_schema *schema, uint32_t root,
                         const xy_catalog *catalog) {
  xy_reader *reader = XY_NEW(pool, xy_reader, 1);
  reader->typer = (xy_typer){pool, schema, .root = root};
  reader->sax = xy_sax_new(pool, catalog,
                           (xy_vocabulary){schema->names.has_spaces, .number = number_name,
                                           supply_entity, note_root, reader});
  reader->entities = json_object_get(schema->description, "entities");
  reader->habits = reader->spellings = xy_table_in(pool);
  reader->name.pool = reader->doctype.pool = pool;
  if (xy_schema_has_leaf(schema, may_be_entity))
    xy_reader_add_sink(reader, (xy_sink){check_leaf, .self = reader, .take_stray = check_stray});
  return reader;
}

void xy_reader_avoid_fast_path(xy_reader *reader) {
  reader->typer.is_always_careful = true;
}

void xy_reader_add_sink(xy_reader *reader, xy_sink sink) {
  XY_PUSH(reader->typer.pool, reader->typer.sinks, sink);
}

void xy_reader_note_guests(xy_reader *reader, xy_guests *guests) {
  reader->typer.guests = guests;
}

void xy_reader_use_copy(xy_reader *reader, const char *copy) {
  reader->copy = copy;
}

static bool read_with(xy_reader *reader, const xy_events *events, const char *path,
                      xy_error *error) {
  xy_table_clear(&reader->habits);
  xy_table_clear(&reader->spellings);
  reader->has_doctype = false;
  bool ok = xy_typer_start(&reader->typer, error) &&
            xy_sax_read(reader->sax, path, reader->copy, events, error);
  if (reader->typer.guests)
    xy_guests_end_document(reader->typer.guests, ok);
  return ok;
}

bool xy_reader_read(xy_reader *reader, const char *path, xy_error *error) {
  xy_events events = xy_typer_events(&reader->typer);
  return read_with(reader, &events, path, error);
}

bool xy_reader_divert(xy_reader *reader, const xy_events *events, const json_t *entities,
                      const char *path, xy_error *error) {
  const json_t *own = reader->entities;
  reader->entities = entities;
  bool ok = read_with(reader, events, path, error);
  reader->entities = own;
  return ok;
}

xy_typer *xy_reader_typer(xy_reader *reader) {
  return &reader->typer;
}

const xy_sax *xy_reader_sax(const xy_reader *reader) {
  return reader->sax;
}

const char *xy_reader_doctype(const xy_reader *reader) {
  return reader->has_doctype ? reader->doctype.at : NULL;
}

const xy_table *xy_reader_habits(const xy_reader *reader) {
  return &reader->habits;
}
