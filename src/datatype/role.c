#include "datatype/role.h"

static const xy_datatype *taker_of(const xy_datatype *type, xy_text text) {
  bool is_open = type->kind == XY_UNION_OF && xy_mixes_roles(type);
  const xy_datatype *member = is_open ? xy_datatype_member(type, &text) : NULL;
  return member ? taker_of(member, text) : type;
}

bool xy_next_role(xy_role_reader *roll, xy_text *word, xy_base *role) {
  if (xy_datatype_is_of_names(roll->type)) {
    *word = roll->rest;
    *role = xy_role_written(roll->type);
    roll->rest.length = 0;
    return word->length > 0;
  }
  roll->type = taker_of(roll->type, roll->rest);
  if (!xy_text_next_word(&roll->rest, word))
    return false;
  *role = xy_role_written(roll->type->is_list ? taker_of(roll->type->members.at[0], *word)
                                              : roll->type);
  return true;
}

bool xy_keeps_role(const xy_datatype *type, xy_text value, xy_error *error) {
  static const char *const nouns[] = {
      [XY_ID] = "an ID", [XY_IDREF] = "an IDREF", [XY_ENTITY] = "an ENTITY", "a plain value"};
  xy_role_reader roll = {type, value};
  xy_base role, written = xy_role_written(type);
  for (xy_text word; xy_mixes_roles(type) && xy_next_role(&roll, &word, &role);)
    if (role != written)
      return error &&
             xy_invalid(error, "would be read as %s, and of this union xylem writes only %s",
                        nouns[role], nouns[written]);
  return true;
}
