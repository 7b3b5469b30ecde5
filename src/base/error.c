#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void xy_error_set(xy_error *error, xy_fault fault, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  error->fault = fault;
  error->is_misfit = false;
  error->identity = NULL;
}

void xy_error_prefix(xy_error *error, const char *format, ...) {
  xy_error inner = *error;
  char prefix[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(prefix, sizeof prefix, format, arguments);
  va_end(arguments);
  xy_error_set(error, inner.fault, "%s%s", prefix, inner.message);
  error->identity = inner.identity;
}

void xy_error_advise(xy_error *error, const char *advice) {
  size_t length = strlen(error->message);
  if (advice)
    snprintf(error->message + length, sizeof error->message - length, "; %s", advice);
}
