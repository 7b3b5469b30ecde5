/* The typer validates a document: it runs the schema's automata over the tags and text, hands each
 * step to the sinks, and may count it on a board (board.h). It is the half of reading that knows
 * the schema and nothing of XML syntax. In an xy_item, an element or attribute that it is given,
 * `label` and `space` are the schema's numbers for the name and namespace, or XY_NONE if the schema
 * lacks them. */
#pragma once

#include "schema/guest.h"
#include "trace/board.h"
#include "trace/trace.h"
#include "xml/sax.h"

/* The transitions of an open element's state. */
typedef struct {
  const xy_transition *at;
  uint32_t count;
} xy_options_here;

typedef struct {
  const xy_transition *options; /* the first of its state's */
  xy_automaton *automaton;
  const xy_type *type;
  const char *local;      /* its name if it has no type of its own, and else NULL */
  uint32_t number, label; /* its type's; the document's label is XY_NONE */
  uint32_t first_counter;
  uint32_t declared; /* the type that its parent's content model names */
  uint32_t guest;    /* its number, if it is one that has been noted */
  xy_peg peg;
  bool is_nilled, has_child;
  bool takes_any_text;                           /* one that is not empty needs no test */
  bool takes_text, has_attributes, has_counters; /* its type's, kept within reach */
} xy_open_element;

/* Where a value stands. It has no padding. */
typedef struct {
  uint32_t type, leaf;
  uint32_t parent;         /* the label of the element around the leaf's, or XY_NONE */
  uint16_t follows_child;  /* its element has had one */
  uint16_t precedes_child; /* if it is a text: a start tag ends it */
} xy_leaf_site;

/* Set the fields above `line`, and call xy_typer_start before each document. */
typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  uint32_t root;          /* the label that the root must have, or XY_NONE */
  bool is_always_careful; /* it never takes its fast path: see typer.c */
  xy_guests *guests;      /* or NULL */
  XY_VECTOR(xy_sink) sinks;
  xy_board *board; /* or NULL. With one, `take_value` is given each leaf's value */
  void (*take_value)(void *taker, xy_leaf_site site, xy_text value);
  void *taker;

  int line;        /* the caller keeps it current; after a failure, it is the line to blame */
  bool is_astray;  /* the document has had a stranger */
  unsigned wanted; /* a bit for each kind of step that some sink may want */
  XY_VECTOR(xy_open_element) open;
  xy_open_element *top;    /* the last of those */
  xy_open_element *blanks; /* for each type that has been met, an element that has just opened */
  xy_indices counters;
  XY_VECTOR(xy_binding) bindings;
  XY_VECTOR(const xy_item *) given; /* for each attribute of the type being opened */
  xy_buffer text, scratch, respelt;
  xy_name name;    /* of the element being opened */
  uint32_t cell;   /* of the last step to open an element */
  bool is_opening; /* the text in hand ends at a start tag */
} xy_typer;

bool xy_typer_start(xy_typer *typer, xy_error *error);
/* A namespace declaration of the next element. The strings must last until that closes. */
void xy_typer_bind(xy_typer *typer, const char *prefix, const char *uri);
/* A start tag is taken in two halves. Where the first fails by the element's fault, another may be
 * tried. */
bool xy_typer_enter(xy_typer *typer, const xy_item *element, const xy_item *attributes,
                    uint32_t attribute_count, xy_error *error);
bool xy_typer_take_attributes(xy_typer *typer, const xy_item *attributes, uint32_t count,
                              xy_error *error);
bool xy_typer_text(xy_typer *typer, xy_text text, xy_error *error);
/* Closes the innermost element, and after the root, the document. */
bool xy_typer_close(xy_typer *typer, xy_error *error);
/* Events that drive the typer with the functions above. */
xy_events xy_typer_events(xy_typer *typer);

static inline const xy_type *xy_typer_type(const xy_typer *typer) {
  return typer->top->type;
}
