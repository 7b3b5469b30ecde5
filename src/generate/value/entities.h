/* The unparsed entities that ENTITY and ENTITIES leaves may name. */
#pragma once

#include "model/model.h"

/* The value of an ENTITY or ENTITIES leaf when neither schema nor corpus offers one. The prolog
 * declares its names. */
xy_text xy_invent_entities(xy_pool *pool, xy_schema *schema, const xy_datatype *datatype);
/* The lists of the unparsed entities that every generated document has, by its schema or its
 * prolog. */
const xy_datatype *xy_declared_entities(xy_pool *pool, const xy_model *model, xy_error *error);
/* The names among those that the schema lacks, and so the prolog must declare. */
xy_table xy_prolog_entities(xy_pool *pool, const xy_model *model);
