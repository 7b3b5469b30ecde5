/* Lua bindings to fork a process and exchange messages with it over a socket.
 * lua/xylem/parallel/workers.lua decides what the processes do. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "bind/bind.h"
#include "bind/os/signals.h"

/* The process at the other end. A message is a length and then bytes. */
typedef struct {
  int socket;
  pid_t parent, child; /* `child` is 0 in the child itself, and once it has been waited for */
  void *guard;
} peer;

static int reap(peer *p) {
  int status = 0;
  while (waitpid(p->child, &status, 0) < 0 && errno == EINTR)
    continue;
  p->child = 0;
  return status;
}

static void close_peer(void *memory) {
  peer *p = memory;
  if (p->child > 0 && p->parent == getpid()) {
    kill(p->child, SIGTERM);
    kill(p->child, SIGCONT);
    reap(p);
  }
  if (p->socket >= 0)
    close(p->socket);
}

static void start_child(pid_t parent) {
  xy_signals_start_child();
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
  if (getppid() != parent)
    _exit(1);
}

/* fork(): a peer, and the child's process id, which in the child is 0. Closing the peer ends the
 * child. */
static int fork_process(lua_State *L) {
  xy_object *object = xy_push_object(L, XY_PEER, 0);
  /* The guard goes in an older pool, so that it lasts until the child has gone. */
  xy_pool *older = xy_pool_new(object->pool);
  peer *p = object->self = xy_alloc_owner(object->pool, sizeof *p, close_peer);
  *p = (peer){.socket = -1, .parent = getpid()};
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return luaL_fileresult(L, 0, NULL);
  fflush(NULL);
  sigset_t all, before;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &before);
  p->child = fork();
  int failure = errno;
  p->socket = ends[p->child == 0];
  close(ends[p->child != 0]);
  if (p->child == 0)
    start_child(p->parent);
  else if (p->child > 0)
    p->guard = xy_guard_child(older, p->child);
  sigprocmask(SIG_SETMASK, &before, NULL);
  errno = failure;
  lua_pushinteger(L, p->child);
  return p->child < 0 ? luaL_fileresult(L, 0, NULL) : 2;
}

static bool send_all(const peer *p, const void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = send(p->socket, (const char *)bytes + done, length - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR)
      return false;
    done += (size_t)XY_MAX(count, 0);
  }
  return true;
}

static bool receive_all(const peer *p, void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = read(p->socket, (char *)bytes + done, length - done);
    if (count == 0 || (count < 0 && errno != EINTR))
      return false;
    done += (size_t)XY_MAX(count, 0);
  }
  return true;
}

/* peer:send(message): false if the other has gone. */
static int send_message(lua_State *L) {
  const peer *p = xy_check_self(L, 1, XY_PEER);
  size_t length;
  const char *bytes = luaL_checklstring(L, 2, &length);
  lua_pushboolean(L, send_all(p, &length, sizeof length) && send_all(p, bytes, length));
  return 1;
}

/* peer:receive(): waits for a message. Nothing if the other has gone. */
static int receive_message(lua_State *L) {
  const peer *p = xy_check_self(L, 1, XY_PEER);
  luaL_Buffer message;
  size_t length;
  if (!receive_all(p, &length, sizeof length) ||
      !receive_all(p, luaL_buffinitsize(L, &message, length), length))
    return 0;
  luaL_pushresultsize(&message, length);
  return 1;
}

/* peer:wait(): waits for the child, and says how it ended. If SIGPIPE ended it, the parent
 * raises that too. */
static int wait_for_child(lua_State *L) {
  peer *p = xy_check_self(L, 1, XY_PEER);
  luaL_argcheck(L, p->child > 0, 1, "it has no child");
  int status = reap(p);
  xy_release(p->guard);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE)
    raise(SIGPIPE);
  if (WIFSIGNALED(status))
    lua_pushfstring(L, "signal %d, %s", WTERMSIG(status), strsignal(WTERMSIG(status)));
  else
    lua_pushfstring(L, "exit status %d", WEXITSTATUS(status));
  return 1;
}

/* ready(peers): waits, and lists those that have sent a message or gone. */
static int list_ready(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  uint32_t count = (uint32_t)lua_rawlen(L, 1);
  struct pollfd *lines = XY_NEW(xy_push_scratch(L), struct pollfd, count);
  for (uint32_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, i + 1);
    const peer *p = xy_check_self(L, -1, XY_PEER);
    lines[i] = (struct pollfd){.fd = p->socket, .events = POLLIN};
  }
  if (poll(lines, count, -1) < 0 && errno != EINTR)
    return luaL_error(L, "cannot wait for the jobs: %s", strerror(errno));
  lua_newtable(L);
  for (uint32_t i = 0; i < count; i++) {
    if (lines[i].revents) {
      lua_rawgeti(L, 1, i + 1);
      xy_append(L);
    }
  }
  return 1;
}

/* exit(status): ends a child without finalizing what belongs to its parent. */
static int exit_child(lua_State *L) {
  _exit(lua_isboolean(L, 1) ? !lua_toboolean(L, 1) : (int)luaL_optinteger(L, 1, 0));
}

/* flush(): flushes every output stream. It also fails if an earlier `print` failed silently. */
static int flush_streams(lua_State *L) {
  return luaL_fileresult(L, fflush(NULL) == 0 && !ferror(stdout), NULL);
}

/* cores(): those that this process may use, which under Slurm or taskset are not all. */
static int count_cores(lua_State *L) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    count = CPU_COUNT(&allowed);
#endif
  lua_pushinteger(L, XY_MAX(count, 1));
  return 1;
}

void xy_open_process(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"send", send_message}, {"receive", receive_message}, {"wait", wait_for_child}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"fork", fork_process}, {"ready", list_ready},
                                       {"exit", exit_child},   {"flush", flush_streams},
                                       {"cores", count_cores}, {NULL, NULL}};
  xy_define_class(L, XY_PEER, methods);
  luaL_setfuncs(L, functions, 0);
}
