#include "compare/originals.h"

#include "base/limits.h"
#include "model/values/form.h"

static bool add(xy_originals *o, uint64_t hash, xy_original found, xy_error *error) {
  uint32_t number = xy_table_add(&o->hashes, XY_KEY(hash), NULL);
  if (number == o->all.count)
    XY_PUSH(o->hashes.keys.pool, o->all, (xy_original){found.column, .size = found.size});
  xy_original *own = &o->all.at[number];
  if (found.last_subject > own->last_subject && xy_is_rare(own))
    own->subjects++;
  own->last_subject = XY_MAX(own->last_subject, found.last_subject);
  own->column = found.is_value && !own->is_value ? found.column : own->column;
  own->is_value |= found.is_value;
  return o->all.count <= XY_MAX_COMPARED_VALUES ||
         xy_fail(error,
                 "the real documents have over %d different values and words (limit "
                 "compared-values); compare a part of them at a time",
                 XY_MAX_COMPARED_VALUES);
}

void xy_originals_split(xy_originals *o, xy_text value) {
  o->room.pool = o->hashes.keys.pool;
  xy_fragments_of(xy_with_plain_marks(value, &o->room), o->room.pool, &o->fragments);
}

bool xy_originals_add_value(xy_originals *o, xy_text value, uint32_t column, uint32_t subject,
                            xy_error *error) {
  xy_originals_split(o, value);
  XY_EACH (own, o->fragments)
    if (!add(o, xy_caseless_hash(own->text),
             (xy_original){column, subject, 0, (unsigned char)own->size, own == o->fragments.at},
             error))
      return false;
  return true;
}

bool xy_originals_add_record(xy_originals *o, uint64_t hash, uint32_t subject, xy_error *error) {
  return add(o, hash, (xy_original){XY_NONE, .last_subject = subject}, error);
}
