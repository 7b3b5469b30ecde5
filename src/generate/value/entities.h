/* The unparsed entities that ENTITY and ENTITIES leaves may name. */
#pragma once

#include "model/model.h"

/* The value of an ENTITY or ENTITIES leaf when neither schema nor corpus offers one. The prolog
 * declares its names. */
xy_text xy_invent_entities(xy_pool *pool, xy_schema *schema, const xy_datatype *datatype);
/* A datatype whose values are lists of the unparsed entities that every generated document
 * declares, in its schema or its prolog. */
const xy_datatype *xy_declared_entities(xy_pool *pool, const xy_model *model, xy_error *error);
/* The names of the entities that leaves may use and the schema lacks, so that the prolog must
 * declare them. */
xy_table xy_prolog_entities(xy_pool *pool, const xy_model *model);
