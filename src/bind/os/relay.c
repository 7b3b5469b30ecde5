/* Lets several jobs (processes) write one stream in order, a block of documents at a time. A
 * block has the turn when all documents before it are written. Jobs take blocks and pass the
 * turn through shared memory, so no message goes through the parent, and a block can be small
 * enough for the CPU cache.
 *
 * A job whose block has the turn writes straight out. Any other fills pages of its own, posts
 * them (marks them ready) when the block is done, and goes on. Whoever passes the turn to a
 * posted block writes that too, so the stream never waits for a job that has moved on to later
 * documents.
 *
 * A place in the stream is the number of the document before it. There is no lock: a job that
 * fails or dies holds up only the turn, and its parent ends the rest. */
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/mman.h>

#include "base/file.h"
#include "base/limits.h"
#include "bind/bind.h"

enum { PAGES = 64, PAGE_BYTES = XY_MAX_HELD_BYTES / PAGES };

typedef struct {
  _Atomic uint64_t from, to; /* in a block's first page. Setting `from` posts it */
  uint32_t length, next;     /* the block's next page, or XY_NONE */
} page;

/* A job's share of the memory. */
typedef struct {
  sem_t wake_up;
  atomic_bool is_waiting;
  _Atomic uint64_t used; /* a bit for each page */
  page pages[PAGES];
  char bytes[PAGES][PAGE_BYTES];
} seat;

typedef struct {
  _Atomic uint64_t taken;   /* by jobs, to generate */
  _Atomic uint64_t claimed; /* by jobs, to write */
  _Atomic uint64_t written;
  seat seats[];
} common;

typedef struct {
  common *shared;
  uint32_t seat_count;

  /* A job's own. */
  seat *seat;
  xy_output *output;
  uint64_t from, to;    /* of the block in hand */
  uint32_t first, last; /* of its pages; XY_NONE when there is no block */
  bool has_failed;      /* to write, so no later byte may be */
} relay;

static size_t common_size(const relay *r) {
  return sizeof(common) + r->seat_count * sizeof(seat);
}

static void close_relay(void *memory) {
  relay *r = memory;
  if (r->shared)
    munmap(r->shared, common_size(r));
}

static bool has_turn(const relay *r) {
  return r->shared->written == r->from;
}

static bool can_go_on(const relay *r) {
  return ~r->seat->used != 0 || (r->first != XY_NONE && has_turn(r));
}

/* Sleeps until `is_met`. `is_waiting` is set before each test, so a job that passes the turn
 * just after the test still wakes this one. */
static void await(const relay *r, bool (*is_met)(const relay *r)) {
  for (r->seat->is_waiting = true; !is_met(r); r->seat->is_waiting = true)
    sem_wait(&r->seat->wake_up);
  r->seat->is_waiting = false;
}

/* The lowest that is free, which is the likeliest to be in the cache. There must be one. */
static uint32_t take_page(seat *own) {
  uint32_t number = (uint32_t)__builtin_ctzll(~own->used);
  own->used |= (uint64_t)1 << number;
  own->pages[number].length = 0;
  own->pages[number].next = XY_NONE;
  return number;
}

/* Writes a block's pages, and frees all but the first. */
static bool emit_pages(relay *r, seat *owner, uint32_t first, xy_error *error) {
  uint64_t spent = 0;
  for (uint32_t i = first; i != XY_NONE; i = owner->pages[i].next) {
    if (!xy_output_emit(r->output, (xy_text){owner->bytes[i], owner->pages[i].length}, error))
      return false;
    spent |= (uint64_t)(i != first) << i;
  }
  owner->pages[first].length = 0;
  owner->pages[first].next = XY_NONE;
  owner->used &= ~spent;
  return true;
}

/* Claims the posted block whose turn it is, if there is one and no other job is quicker. */
static bool claim(const relay *r, seat **owner, uint32_t *first) {
  uint64_t place = r->shared->written;
  for (*owner = r->shared->seats; *owner < r->shared->seats + r->seat_count; ++*owner) {
    for (uint64_t left = (*owner)->used; left != 0; left &= left - 1) {
      *first = (uint32_t)__builtin_ctzll(left);
      const page *posted = &(*owner)->pages[*first];
      if (posted->from == place)
        return atomic_compare_exchange_strong(&r->shared->claimed, &place, posted->to);
    }
  }
  return false;
}

static bool write_posted(relay *r, xy_error *error) {
  seat *owner;
  for (uint32_t first; claim(r, &owner, &first);) {
    if (!emit_pages(r, owner, first, error) || !xy_output_flush(r->output, error))
      return false;
    uint64_t to = owner->pages[first].to;
    owner->used &= ~((uint64_t)1 << first);
    r->shared->written = to;
    for (seat *other = r->shared->seats; other < r->shared->seats + r->seat_count; other++)
      if (other->is_waiting && atomic_exchange(&other->is_waiting, false))
        sem_post(&other->wake_up);
  }
  return true;
}

/* Takes as many bytes as the job has room for, and returns the rest. */
static xy_text hold(relay *r, xy_text bytes) {
  seat *own = r->seat;
  for (;;) {
    page *last = &own->pages[r->last];
    size_t fits = XY_MIN(bytes.length, PAGE_BYTES - (size_t)last->length);
    memcpy(own->bytes[r->last] + last->length, bytes.at, fits);
    last->length += (uint32_t)fits;
    bytes = xy_text_after(bytes, fits);
    if (bytes.length == 0 || ~own->used == 0)
      return bytes;
    r->last = last->next = take_page(own);
  }
}

static bool deliver(void *self, xy_text bytes, xy_error *error) {
  relay *r = self;
  if (r->first == XY_NONE || r->has_failed)
    return xy_fail(error, "a job cannot write outside a sound block");
  for (; !has_turn(r); await(r, can_go_on))
    if ((bytes = hold(r, bytes)).length == 0)
      return true;
  r->last = r->first;
  r->has_failed =
      !emit_pages(r, r->seat, r->first, error) || !xy_output_emit(r->output, bytes, error);
  return !r->has_failed;
}

/* relay(before, jobs): for the documents after the number `before`. Make it before the jobs. */
static int new_relay(lua_State *L) {
  uint64_t before = (uint64_t)luaL_checkinteger(L, 1);
  lua_Integer jobs = luaL_checkinteger(L, 2);
  luaL_argcheck(L, jobs > 0, 2, "it must be 1 or more");
  xy_object *object = xy_push_object(L, XY_RELAY, 0);
  relay *r = object->self = xy_alloc_owner(object->pool, sizeof *r, close_relay);
  *r = (relay){.seat_count = (uint32_t)XY_MIN(jobs, INT32_MAX), .first = XY_NONE};
  common *shared = mmap(NULL, common_size(r), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (shared == MAP_FAILED)
    return luaL_fileresult(L, 0, NULL);
  r->shared = shared;
  shared->taken = shared->claimed = shared->written = before;
  for (seat *own = shared->seats; own < shared->seats + r->seat_count; own++) {
    if (sem_init(&own->wake_up, true, 0) != 0)
      return luaL_fileresult(L, 0, NULL);
    for (size_t i = 0; i < PAGES; i++)
      own->pages[i].from = before - 1; /* a place that has passed, as after any use */
  }
  return 1;
}

/* relay:taken(): the last document that some job has taken. */
static int get_taken(lua_State *L) {
  const relay *r = xy_check_self(L, 1, XY_RELAY);
  lua_pushinteger(L, (lua_Integer)r->shared->taken);
  return 1;
}

/* relay:take(first, last): false if another job was quicker. */
static int take(lua_State *L) {
  const relay *r = xy_check_self(L, 1, XY_RELAY);
  uint64_t from = (uint64_t)luaL_checkinteger(L, 2) - 1, to = (uint64_t)luaL_checkinteger(L, 3);
  lua_pushboolean(L, atomic_compare_exchange_strong(&r->shared->taken, &from, to));
  return 1;
}

/* relay:join(seat, output): in a job, whose seat counts from 1. */
static int join(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  lua_Integer number = luaL_checkinteger(L, 2);
  luaL_argcheck(L, number >= 1 && number <= r->seat_count, 2, "there is no such seat");
  r->seat = &r->shared->seats[number - 1];
  r->output = xy_check_self(L, 3, XY_OUTPUT);
  xy_output_divert(r->output, deliver, r);
  return 0;
}

/* relay:start(first, last): begins a block that this job has taken. */
static int start_block(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  luaL_argcheck(L, r->seat && r->first == XY_NONE, 1, "it is not joined, or has a block");
  r->from = (uint64_t)luaL_checkinteger(L, 2) - 1;
  r->to = (uint64_t)luaL_checkinteger(L, 3);
  await(r, can_go_on);
  r->first = r->last = take_page(r->seat);
  return 0;
}

/* relay:finish(): posts the block. What went straight out must reach the system before that. */
static int finish_block(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  luaL_argcheck(L, r->first != XY_NONE && !r->has_failed, 1, "it has no sound block");
  xy_error error;
  page *posted = &r->seat->pages[r->first];
  r->first = XY_NONE;
  bool ok = xy_output_flush(r->output, &error);
  if (ok) {
    posted->to = r->to;
    posted->from = r->from;
  }
  return xy_push_status(L, ok && write_posted(r, &error), &error);
}

/* relay:give_up(): waits for the turn of a block that cannot be finished, writes what there is of
 * it, and keeps the turn. After a failure to write it returns at once. */
static int give_up(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  xy_error unused;
  if (r->first != XY_NONE && !r->has_failed) {
    await(r, has_turn);
    if (emit_pages(r, r->seat, r->first, &unused))
      xy_output_flush(r->output, &unused);
  }
  return 0;
}

void xy_open_relay(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"taken", get_taken},     {"take", take},       {"join", join}, {"start", start_block},
      {"finish", finish_block}, {"give_up", give_up}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"relay", new_relay}, {NULL, NULL}};
  xy_define_class(L, XY_RELAY, methods);
  luaL_setfuncs(L, functions, 0);
}
