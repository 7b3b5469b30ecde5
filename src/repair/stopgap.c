#include "repair/stopgap.h"

#include <strings.h>

#include "base/digits.h"

#define ID_STEM "filled-"

typedef struct xy_stopgap {
  xy_domain *domain;
  uint64_t used;
  xy_buffer value;
} stopgap;

xy_stopgaps xy_stopgaps_in(xy_pool *pool, xy_schema *schema, bool has_keys) {
  return (xy_stopgaps){pool,
                       schema,
                       has_keys,
                       xy_table_in(pool),
                       xy_table_in(pool),
                       .anchor = {.pool = pool},
                       .scratch = {.pool = pool}};
}

bool xy_fits(const xy_datatype *datatype, xy_text value, xy_buffer *scratch) {
  return xy_datatype_is_free(datatype) ||
         xy_datatype_accepts(datatype, xy_datatype_normalize(datatype, value, scratch), NULL);
}

void xy_stopgaps_note(xy_stopgaps *s, xy_text id) {
  enum { STEM = sizeof ID_STEM - 1, MOST_DIGITS = 15 };
  if (s->anchor.length == 0)
    xy_put(&s->anchor, id);
  if (id.length <= STEM || id.length > STEM + MOST_DIGITS || memcmp(id.at, ID_STEM, STEM) != 0)
    return;
  uint64_t number = 0;
  for (size_t i = STEM; i < id.length && xy_is_digit(id.at[i]); i++)
    number = 10 * number + (uint64_t)(id.at[i] - '0');
  s->taken = XY_MAX(s->taken, number);
}

void xy_stopgaps_avoid(xy_stopgaps *s, xy_text value) {
  xy_table_add(&s->avoided, xy_text_trim(value), NULL);
}

void xy_stopgaps_foresee(xy_stopgaps *s, const xy_stopgaps *other) {
  xy_stopgaps_note(s, xy_buffer_text(&other->anchor));
  s->taken = other->taken;
}

bool xy_near_value(xy_stopgaps *s, const xy_datatype *datatype, xy_text refused, xy_text *value) {
  *value = refused = xy_text_trim(refused);
  const xy_table *listed = datatype->values ? &datatype->values->spellings : NULL;
  for (uint32_t i = 0; listed && i < xy_table_count(listed); i++) {
    xy_text spelling = xy_table_key(listed, i);
    if (spelling.length == refused.length &&
        strncasecmp(spelling.at, refused.at, refused.length) == 0)
      *value = spelling;
  }
  return !xy_datatype_has_qnames(datatype) && xy_fits(datatype, *value, &s->scratch);
}

static void put_name(xy_stopgaps *s, bool is_id, xy_buffer *out) {
  if (!is_id && s->anchor.length > 0) {
    xy_put(out, xy_buffer_text(&s->anchor));
    return;
  }
  uint64_t next = XY_MAX(s->made, s->taken) + 1;
  s->first_made = s->first_made ? s->first_made : next;
  s->made = is_id ? next : s->made;
  xy_put_string(out, ID_STEM);
  xy_put_number(out, is_id ? next : s->first_made, 1);
}

bool xy_stopgap(xy_stopgaps *s, const xy_datatype *datatype, const char *preferred, xy_text *value,
                xy_error *error) {
  *value = xy_text_of(preferred ? preferred : "");
  if (preferred && xy_fits(datatype, *value, &s->scratch))
    return true;
  if (!s->has_keys && xy_datatype_is_free(datatype))
    return true;
  uint32_t number = xy_table_add(&s->datatypes, XY_KEY(datatype), NULL);
  XY_COVER(s->pool, s->known, number);
  stopgap *own = &s->known.at[number];
  own->value.pool = s->pool;
  own->value.length = 0;
  if (datatype->base == XY_ID || datatype->base == XY_IDREF)
    put_name(s, datatype->base == XY_ID, &own->value);
  *value = xy_buffer_text(&own->value);
  if (value->length > 0 && xy_fits(datatype, *value, &s->scratch))
    return true;
  if (!own->domain)
    own->domain = xy_domain_of(s->pool, datatype, &s->schema->escapes, error);
  if (!own->domain)
    return false;
  uint64_t size = xy_domain_size(own->domain);
  if (size == 0)
    return xy_fail(error, "its datatype has no values");
  do {
    own->value.length = 0;
    xy_domain_put_nth(own->domain, own->used % size, &own->value);
    own->used += s->has_keys || datatype->base == XY_ID;
    *value = xy_buffer_text(&own->value);
  } while (own->used <= size && xy_table_find(&s->avoided, *value) != XY_NONE);
  return true;
}
