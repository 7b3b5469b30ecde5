/* A signal that ends the process is handled on the spot: the handler ends the workers, removes the
 * unfinished files, and dies of the same signal. So no loop has to poll, be it ours, a script's or
 * the solver's. */
#include "bind/os/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <threads.h>
#include <unistd.h>

#include "bind/bind.h"

/* A file to remove or a child to end. Each change to the list is one atomic store, so the
 * handler always finds it whole. */
typedef struct cleanup {
  struct cleanup *_Atomic next;
  const char *path;
  pid_t child;
} cleanup;

static cleanup *_Atomic cleanups;

static void remove_cleanup(void *memory) {
  for (cleanup *_Atomic *link = &cleanups; *link; link = &(*link)->next) {
    if (*link == memory) {
      *link = (*link)->next;
      return;
    }
  }
}

/* Children go first, since they may be writing the files. */
static void clear_up(void) {
  for (const cleanup *w = cleanups; w; w = w->next)
    if (w->child && kill(w->child, SIGTERM) == 0 && kill(w->child, SIGCONT) == 0)
      waitpid(w->child, NULL, 0);
  for (const cleanup *w = cleanups; w; w = w->next)
    if (w->path)
      unlink(w->path);
  cleanups = NULL;
}

/* A script's os.exit skips every finalizer. */
static void clear_up_at_exit(void) {
  (void)atexit(clear_up);
}

static cleanup *guard(xy_pool *pool, const char *path, pid_t child) {
  static once_flag is_registered = ONCE_FLAG_INIT;
  call_once(&is_registered, clear_up_at_exit);
  cleanup *self = xy_alloc_owner(pool, sizeof *self, remove_cleanup);
  self->path = path;
  self->child = child;
  self->next = cleanups;
  cleanups = self;
  return self;
}

void xy_guard_file(xy_pool *pool, const char *path) {
  guard(pool, path, 0);
}

void *xy_guard_child(xy_pool *pool, pid_t child) {
  return guard(pool, NULL, child);
}

static void end_process(int number) {
  clear_up();
  signal(number, SIG_DFL);
  raise(number);
}

/* Unlike SIG_IGN, this is not passed on to the programs that a script runs. */
static void carry_on(int number) {
  (void)number;
}

static void handle(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler};
  sigfillset(&action.sa_mask);
  sigaction(number, &action, NULL);
}

static void trap(void) {
  static const int endings[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
  for (size_t i = 0; i < XY_COUNT(endings); i++) {
    struct sigaction old;
    if (sigaction(endings[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
      handle(endings[i], end_process);
  }
  /* A write beyond the limit on a file's size then fails, as one to a full disk does. */
  handle(SIGXFSZ, carry_on);
}

void xy_signals_start_child(void) {
  cleanups = NULL;
  trap();
  handle(SIGTERM, end_process);
}

/* trap_signals(): for a program, not a library. Those that are ignored, as under nohup, stay so. */
static int trap_signals(lua_State *L) {
  (void)L;
  trap();
  return 0;
}

/* abandon(): cleans up and exits, for when memory runs out in a library that cannot be unwound.
 * `L` may be NULL. */
static int abandon(lua_State *L) {
  (void)L;
  clear_up();
  (void)fputs("xylem: out of memory\n", stderr);
  _exit(1);
}

void xy_open_signals(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"trap_signals", trap_signals}, {"abandon", abandon}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
