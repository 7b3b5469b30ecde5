#include "schema/lender.h"

#include "schema/dtd.h"

/* A DTD that cannot be read just lends none. */
static void borrow_entities(xy_entity_lender *lender) {
  const char *origin;
  xy_error unused;
  xy_pool *pool = xy_pool_new(lender->pool);
  json_t *dtd = xy_doctype_describe(pool, lender->path, NULL, lender->catalog, &origin, &unused);
  if (dtd && json_object_update_missing(lender->entities, json_object_get(dtd, "entities")) != 0)
    xy_pool_exhausted(pool);
  xy_pool_free(pool);
  lender->path = NULL;
}

json_t *xy_lend_entity(xy_entity_lender *lender, const char *name, xy_error *error) {
  if (lender->path && !json_object_get(lender->entities, name))
    borrow_entities(lender);
  json_t *found = json_object_get(lender->entities, name);
  if (!found)
    xy_error_set(error, XY_INVALID,
                 "&%.80s; is not defined; put its DTD beside the document or in a --catalog, "
                 "or expand it first with xmllint --noent",
                 name);
  return found;
}
