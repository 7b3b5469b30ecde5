/* libxml2 prints the errors that belong to no parser. The core prints nothing, and leaves a host
 * program's own printer as it found it. */
#pragma once

#include <errno.h>
#include <libxml/parser.h>

#include "base/shortage.h"

/* A decompressor that runs out of memory is heard of only here, and its file then reads as empty.
 */
static inline void xy_print_nothing(void *context, const char *format, ...) {
  (void)context;
  (void)format;
  if (errno == ENOMEM)
    xy_shortage_note();
}

/* Returns the printer, for xy_unhush. */
static inline xmlGenericErrorFunc xy_hush(void) {
  errno = 0;
  xmlGenericErrorFunc printer = xmlGenericError;
  xmlSetGenericErrorFunc(xmlGenericErrorContext, xy_print_nothing);
  return printer;
}

static inline void xy_unhush(xmlGenericErrorFunc printer) {
  xmlSetGenericErrorFunc(xmlGenericErrorContext, printer);
}
