/* A stream that several jobs write, a block of documents at a time. They take blocks and pass the
 * turn through shared memory, so no message goes by the parent, and a block can be small enough for
 * the cache. A job holds what it makes out of turn, and goes on.
 *
 * A place in the stream is the number of the document before it. No job holds a lock, so one that
 * dies blocks nothing but the turn, and its parent ends the rest. */
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/mman.h>

#include "base/file.h"
#include "base/limits.h"
#include "bind/bind.h"

typedef struct {
  sem_t bell;
  atomic_bool is_waiting;
} seat;

typedef struct {
  _Atomic uint64_t taken, written; /* places */
  seat seats[];
} common;

typedef struct {
  uint64_t from, to;
  size_t end; /* of its bytes among those held, once it is done */
  bool is_done;
} block;

typedef struct {
  xy_pool *pool;
  common *shared;
  uint32_t seat_count;

  /* A job's own. */
  seat *seat;
  xy_output *output;
  XY_VECTOR(block) blocks; /* not yet wholly written */
  xy_buffer held;
  size_t start; /* of what is left to write in that */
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
  return r->blocks.count > 0 && r->shared->written == r->blocks.at[0].from;
}

/* The flag goes up before the last look, so the job that passes the turn cannot miss it. */
static void await_turn(const relay *r) {
  for (r->seat->is_waiting = true; !has_turn(r); r->seat->is_waiting = true)
    sem_wait(&r->seat->bell);
  r->seat->is_waiting = false;
}

static void pass_turn(relay *r) {
  r->shared->written = r->blocks.at[0].to;
  memmove(r->blocks.at, r->blocks.at + 1, --r->blocks.count * sizeof(block));
  for (seat *other = r->shared->seats; other < r->shared->seats + r->seat_count; other++)
    if (other->is_waiting && atomic_exchange(&other->is_waiting, false))
      sem_post(&other->bell);
}

/* Moves the held bytes to the front, when they are fewer than those that have gone. */
static void compact(relay *r) {
  size_t left = r->held.length - r->start;
  if (r->start == 0 || left > r->start)
    return;
  memmove(r->held.at, r->held.at + r->start, left);
  XY_EACH (own, r->blocks)
    own->end -= own->is_done ? r->start : 0;
  r->held.length = left;
  r->start = 0;
}

/* Writes whatever has its turn. */
static bool catch_up(relay *r, xy_error *error) {
  for (bool is_done = true; is_done && has_turn(r);) {
    is_done = r->blocks.at[0].is_done;
    size_t end = is_done ? r->blocks.at[0].end : r->held.length;
    xy_text bytes = {xy_buffer_text(&r->held).at + r->start, end - r->start};
    r->start = end;
    if (!xy_output_emit(r->output, bytes, error) || (is_done && !xy_output_flush(r->output, error)))
      return false;
    if (is_done)
      pass_turn(r);
  }
  compact(r);
  return true;
}

static bool deliver(void *self, xy_text bytes, xy_error *error) {
  relay *r = self;
  for (;; await_turn(r)) {
    if (!catch_up(r, error))
      return false;
    if (r->blocks.count == 1 && r->held.length == 0 && has_turn(r))
      return xy_output_emit(r->output, bytes, error);
    if (r->held.length + bytes.length <= XY_MAX_HELD_BYTES) {
      xy_put(&r->held, bytes);
      return true;
    }
  }
}

/* relay(before, jobs): for the documents after the number `before`. Make it before the jobs. */
static int new_relay(lua_State *L) {
  uint64_t before = (uint64_t)luaL_checkinteger(L, 1);
  lua_Integer jobs = luaL_checkinteger(L, 2);
  luaL_argcheck(L, jobs > 0 && jobs < XY_NONE, 2, "it is out of range");
  xy_object *object = xy_push_object(L, XY_RELAY, 0);
  relay *r = object->self = xy_alloc_owner(object->pool, sizeof *r, close_relay);
  *r = (relay){object->pool, .seat_count = (uint32_t)jobs, .held = {.pool = object->pool}};
  common *shared =
      mmap(NULL, common_size(r), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED)
    return luaL_fileresult(L, 0, NULL);
  r->shared = shared;
  shared->taken = shared->written = before;
  for (uint32_t i = 0; i < r->seat_count; i++)
    if (sem_init(&shared->seats[i].bell, true, 0) != 0)
      return luaL_fileresult(L, 0, NULL);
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

/* relay:join(seat, output): in a job, whose seat counts from 1. All that it writes to the output
 * from now on must be within blocks. */
static int join(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  lua_Integer number = luaL_checkinteger(L, 2);
  luaL_argcheck(L, number >= 1 && number <= r->seat_count, 2, "there is no such seat");
  r->seat = &r->shared->seats[number - 1];
  r->output = xy_check_self(L, 3, XY_OUTPUT);
  xy_output_divert(r->output, deliver, r);
  return 0;
}

static relay *check_joined(lua_State *L) {
  relay *r = xy_check_self(L, 1, XY_RELAY);
  luaL_argcheck(L, r->seat, 1, "it has not been joined");
  return r;
}

/* relay:start(first, last): begins a block that this job has taken. */
static int start_block(lua_State *L) {
  relay *r = check_joined(L);
  uint64_t from = (uint64_t)luaL_checkinteger(L, 2) - 1, to = (uint64_t)luaL_checkinteger(L, 3);
  XY_PUSH(r->pool, r->blocks, (block){from, .to = to});
  return 0;
}

/* relay:finish(): ends the block, after which the turn can pass on. */
static int finish_block(lua_State *L) {
  relay *r = check_joined(L);
  luaL_argcheck(L, r->blocks.count > 0, 1, "it has no block");
  XY_LAST(r->blocks).end = r->held.length;
  XY_LAST(r->blocks).is_done = true;
  xy_error error;
  return xy_push_status(L, catch_up(r, &error), &error);
}

/* relay:drain(): waits to write all that is held. A block that is not finished keeps the turn. */
static int drain(lua_State *L) {
  relay *r = check_joined(L);
  xy_error error;
  bool ok = true;
  for (bool is_stuck = false; ok && !is_stuck && r->blocks.count > 0;) {
    is_stuck = !r->blocks.at[0].is_done;
    await_turn(r);
    ok = catch_up(r, &error);
  }
  return xy_push_status(L, ok && xy_output_flush(r->output, &error), &error);
}

void xy_open_relay(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"taken", get_taken},     {"take", take},   {"join", join}, {"start", start_block},
      {"finish", finish_block}, {"drain", drain}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"relay", new_relay}, {NULL, NULL}};
  xy_define_class(L, XY_RELAY, methods);
  luaL_setfuncs(L, functions, 0);
}
