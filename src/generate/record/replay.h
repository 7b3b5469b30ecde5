/* Hands a record to a sink as the steps that reading its XML would give, without writing or parsing
 * any. So whatever can judge a file can judge a record. */
#pragma once

#include "generate/record/record.h"
#include "trace/trace.h"

/* The record must hold every leaf, with its value. A step's `line` counts the elements so far. */
bool xy_record_replay(xy_record *record, xy_sink sink, xy_error *error);
