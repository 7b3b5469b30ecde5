/* Guests are what documents hold that a schema allows but does not list: the elements and
 * attributes in wildcards, and elements with an xsi:type. A reader records those that it meets.
 * "Admitting" them gives a new description (the schema as JSON) that accepts the same documents,
 * but in which each guest has a type of its own, and so can be learned.
 *
 * A guest's type depends only on its name and its "seat": where it stands, and its xsi:type and
 * xsi:nil. So models that were learned apart can be merged. */
#pragma once

#include "schema/schema.h"

/* What a bare schema generates in a wildcard that takes any name. */
#define XY_FILLER_SPACE "urn:example:extension"
#define XY_FILLER_NAME "extra"

/* Adds to `types` one for the elements of a wildcard, with another for their children. */
void xy_describe_wildcard(xy_pool *pool, json_t *types, const char *name, const char *label,
                          json_t *wildcard);

typedef struct {
  uint32_t parent; /* the guest that it is in or on, or XY_NONE */
  uint32_t host;   /* else the type that it stands in for, or is an attribute of */
  uint32_t like;   /* the template that its xsi:type names, or XY_NONE */
  uint32_t is_nilled, is_attribute;
} xy_seat;

typedef struct {
  xy_seat seat;
  uint32_t last_subject;   /* in the document being read */
  uint64_t count, pending; /* in valid documents, and in that one */
  uint64_t subjects, pending_subjects;
} xy_guest;

typedef struct {
  xy_pool *pool;
  xy_table keys; /* a seat, and then an expanded name */
  XY_VECTOR(xy_guest) guests;
  xy_indices touched;
  xy_buffer key;
  uint32_t subject;    /* in hand, counting from 1 in each document; 0 if none are counted */
  bool has_overflowed; /* some name went unnoted */
} xy_guests;

static inline xy_guests xy_guests_in(xy_pool *pool) {
  return (xy_guests){pool, xy_table_in(pool), .key = {.pool = pool}};
}

/* Returns the guest's number, or XY_NONE once there are too many. */
uint32_t xy_guests_note(xy_guests *guests, xy_seat seat, const char *space, const char *local);
void xy_guests_end_document(xy_guests *guests, bool is_valid);
/* Adds a guest that another reader noted. `numbers` has what this returned for that reader's
 * earlier ones. */
uint32_t xy_guests_add(xy_guests *guests, xy_guest guest, const char *label,
                       const uint32_t *numbers);

/* The schema's description, with the guests that were seen at least `support` times, and in
 * so many `subjects`. NULL when there are none. It belongs to `pool`. */
json_t *xy_guests_admit(xy_pool *pool, const xy_guests *guests, const xy_schema *schema,
                        uint64_t support, uint32_t subjects);
/* A description with the guests of both, or NULL if they differ in more than their guests. */
json_t *xy_guests_unite(xy_pool *pool, json_t *description, json_t *other);
