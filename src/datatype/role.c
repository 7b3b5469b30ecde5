#include "datatype/role.h"

/* The type that decides the text's role: in a union of mixed roles, the member that accepts it. */
static const xy_datatype *deciding_type(const xy_datatype *type, xy_text text) {
  bool is_open = type->kind == XY_UNION_OF && xy_mixes_roles(type);
  const xy_datatype *member = is_open ? xy_datatype_member(type, &text) : NULL;
  return member ? deciding_type(member, text) : type;
}

bool xy_next_role(xy_role_reader *reader, xy_text *word, xy_base *role) {
  if (xy_datatype_is_of_names(reader->type)) {
    *word = reader->rest;
    *role = xy_role_written(reader->type);
    reader->rest.length = 0;
    return word->length > 0;
  }
  reader->type = deciding_type(reader->type, reader->rest);
  if (!xy_text_next_word(&reader->rest, word))
    return false;
  *role = xy_role_written(reader->type->is_list ? deciding_type(reader->type->members.at[0], *word)
                                                : reader->type);
  return true;
}

bool xy_keeps_role(const xy_datatype *type, xy_text value, xy_error *error) {
  static const char *const nouns[] = {
      [XY_ID] = "an ID", [XY_IDREF] = "an IDREF", [XY_ENTITY] = "an ENTITY", "a plain value"};
  xy_role_reader reader = {type, value};
  xy_base role, written = xy_role_written(type);
  for (xy_text word; xy_mixes_roles(type) && xy_next_role(&reader, &word, &role);)
    if (role != written)
      return error &&
             xy_invalid(error, "would be read as %s, and of this union xylem writes only %s",
                        nouns[role], nouns[written]);
  return true;
}
