/* Keeps the documents of a DTD well formed as to namespaces.
 *
 * To a DTD, "xlink:href" is a name like any other, and "xmlns:xlink" an attribute that may be left
 * out. To every other reader the prefix must be declared, on the element or around it. So an
 * element that can declare a prefix that is needed always does, and a name is avoided where no
 * element around it can declare its prefix.
 *
 * A scope says which prefixes the ancestors of an element have declared. Above the root it is 0. */
#pragma once

#include "model/model.h"

typedef struct xy_dtd_prefixes xy_dtd_prefixes;

/* NULL when the schema has namespaces of its own, or no prefixes. With `is_smoothed`, what the
 * corpus never had can be generated too. */
xy_dtd_prefixes *xy_dtd_prefixes_new(xy_pool *pool, const xy_model *model, bool is_smoothed);
/* The scope of the children of an element. */
uint32_t xy_dtd_scope_within(const xy_dtd_prefixes *prefixes, uint32_t scope, uint32_t type);
/* The namespace that an element must declare although it skips this attribute, or NULL. */
const char *xy_dtd_missing_declaration(const xy_dtd_prefixes *prefixes, uint32_t scope,
                                       xy_leaf_id attribute);
/* A prefix that some name would need and lack, if an element of the type took the transition; or
 * NULL. That name may be the transition's own, or one that cannot be avoided after it. */
const char *xy_dtd_unbound_prefix(xy_dtd_prefixes *prefixes, uint32_t scope, uint32_t type,
                                  const xy_transition *transition);

/* What a declaration such as "xmlns:xlink" binds when neither DTD nor corpus says. */
const char *xy_usual_namespace(xy_pool *pool, const char *declaration);
