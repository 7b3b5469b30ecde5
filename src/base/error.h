/* Errors are values: a function that can fail returns false or NULL and fills in an xy_error. */
#pragma once

#include <stdbool.h>

typedef enum {
  XY_FAILED,  /* a schema, model, file, script or limit is at fault */
  XY_INVALID, /* one document is at fault, and others may be sound */
  XY_UNFOUND, /* a document names no schema, or one that is out of reach */
} xy_fault;

typedef struct {
  xy_fault fault;
  bool is_misfit; /* the message begins with what was found where the schema has no place for it */
  const char *identity; /* the name of the identity constraint that is broken, or NULL */
  char message[1024];
} xy_error;

#define XY_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

/* Clears the other fields. */
XY_PRINTF(3) void xy_error_set(xy_error *error, xy_fault fault, const char *format, ...);
/* Puts context, such as "file:line: ", before the message, which is then no misfit's. */
XY_PRINTF(2) void xy_error_prefix(xy_error *error, const char *format, ...);

/* Puts "; " and the advice after the message. Does nothing for NULL. */
void xy_error_advise(xy_error *error, const char *advice);

/* Each is false, so that `return xy_fail(...)` reads as it acts. */
#define xy_fail(error, ...) (xy_error_set(error, XY_FAILED, __VA_ARGS__), false)
#define xy_invalid(error, ...) (xy_error_set(error, XY_INVALID, __VA_ARGS__), false)
#define xy_misfit(error, ...)                                                                      \
  (xy_error_set(error, XY_INVALID, __VA_ARGS__), (error)->is_misfit = true, false)
#define xy_within(error, ...) (xy_error_prefix(error, __VA_ARGS__), false)
