/* What the offline and the streaming repair (repair.h) both need for a pass over a document: a
 * reader that checks keys and references, the maker of placeholder values, and the message that
 * lists the "breaches", the keys and references that do not hold in the result. */
#include <inttypes.h>

#include "constraint/check/checker.h"
#include "repair/repair.h"

xy_reader *xy_repair_reader(xy_pool *pool, const xy_repair *repair, uint32_t root,
                            xy_key_policy keys) {
  xy_reader *reader = xy_reader_new(pool, repair->constraints->schema, root, repair->catalog);
  xy_reader_use_copy(reader, repair->copy);
  xy_checker *checker = keys != XY_IGNORE_KEYS ? xy_checker_new(pool, repair->constraints) : NULL;
  if (checker && keys == XY_LIST_BREACHES)
    xy_checker_tolerate(checker, repair->breaches);
  if (checker)
    xy_reader_add_sink(reader, xy_checker_sink(checker));
  return reader;
}

xy_stopgaps xy_repair_stopgaps(xy_pool *pool, const xy_repair *repair) {
  xy_constraints *constraints = repair->constraints;
  bool has_keys = constraints->schema->identities.count > 0;
  XY_EACH (set, constraints->sets)
    has_keys |= set->is_key && set->path != XY_NONE;
  return xy_stopgaps_in(pool, constraints->schema, has_keys);
}

bool xy_heed_breaches(xy_breaches *breaches, const xy_tag *tag, xy_error *error) {
  breaches->are_all = tag->depth == 0 && breaches->count > 0 && !breaches->are_allowed;
  return !breaches->are_all || xy_invalid(error, "keys or references do not hold");
}

void xy_put_breaches(xy_buffer *out, const xy_repair *repair) {
  const xy_breaches *breaches = repair->breaches;
  const char *name = xy_input_name(repair->path);
  uint32_t listed = breaches->earliest.count;
  for (uint32_t i = 0; i < listed; i++)
    xy_put_format(out, "%s%s:%d: after the repair, %s", i > 0 ? "\n" : "", name,
                  breaches->earliest.at[i].line, breaches->earliest.at[i].error.message);
  if (breaches->count > listed)
    xy_put_format(out, "\n%s: and %" PRIu64 " more (limit listed-breaches)", name,
                  breaches->count - listed);
  xy_put_string(out, "; repair does not mend keys and references");
}
