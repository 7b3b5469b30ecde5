/* The operating system calls that xylem needs and Lua's own libraries lack. */
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <malloc.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "bind/bind.h"
#include "xml/encoding.h"

/* file_kind(path): "folder", "file" or "stream", an identity that links to one file share, and
 * the size. */
static int file_kind(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct stat status;
  if (stat(path, &status) != 0)
    return luaL_fileresult(L, 0, path);
  lua_pushstring(L, S_ISDIR(status.st_mode)   ? "folder"
                    : S_ISREG(status.st_mode) ? "file"
                                              : "stream");
  lua_pushfstring(L, "%I:%I", (lua_Integer)status.st_dev, (lua_Integer)status.st_ino);
  lua_pushinteger(L, (lua_Integer)status.st_size);
  return 3;
}

static void close_folder(void *memory) {
  if (*(DIR **)memory)
    closedir(*(DIR **)memory);
}

static int list_folder(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  DIR **folder = xy_alloc_owner(xy_push_scratch(L), sizeof(DIR *), close_folder);
  *folder = opendir(path);
  if (!*folder)
    return luaL_fileresult(L, 0, path);
  lua_newtable(L);
  for (const struct dirent *entry; (entry = readdir(*folder));) {
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
      lua_pushstring(L, entry->d_name);
      xy_append(L);
    }
  }
  return 1;
}

/* glob_matches(glob, path): as the shell would have it, but that "*" also matches a "/". */
static int glob_matches(lua_State *L) {
  lua_pushboolean(L, fnmatch(luaL_checkstring(L, 1), luaL_checkstring(L, 2), 0) == 0);
  return 1;
}

/* to_utf8(bytes): as much of a file's text as fits its encoding, whether that is all, and the
 * encoding's name. The text is nil for an encoding that is unknown. */
static int to_utf8(lua_State *L) {
  xy_text bytes;
  bytes.at = luaL_checklstring(L, 1, &bytes.length);
  xy_buffer text = {.pool = xy_push_scratch(L)};
  const char *encoding = xy_encoding_of(text.pool, bytes);
  encoding = encoding ? encoding : "UTF-8";
  bool is_whole;
  if (xy_transcode(bytes, encoding, &text, &is_whole))
    lua_pushlstring(L, xy_buffer_string(&text), text.length);
  else
    lua_pushnil(L);
  lua_pushboolean(L, is_whole);
  lua_pushstring(L, encoding);
  return 3;
}

/* read_input([seconds]): the bytes that come next on standard input. It is "" if none come within
 * the time, and nothing at the end. */
static int read_input(lua_State *L) {
  char bytes[1 << 16];
  struct pollfd input = {STDIN_FILENO, .events = POLLIN};
  int ready = poll(&input, 1, lua_isnoneornil(L, 1) ? -1 : (int)(1000 * luaL_checknumber(L, 1)));
  ssize_t count = ready > 0 ? read(STDIN_FILENO, bytes, sizeof bytes) : 0;
  if (ready > 0 && (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)))
    return 0;
  lua_pushlstring(L, bytes, (size_t)XY_MAX(count, 0));
  return 1;
}

static int make_folder(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  return luaL_fileresult(L, mkdir(path, 0777) == 0 || errno == EEXIST, path);
}

double xy_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Seconds of real time, from an arbitrary start. */
static int now(lua_State *L) {
  lua_pushnumber(L, xy_seconds());
  return 1;
}

static int is_terminal(lua_State *L) {
  const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  lua_pushboolean(L, stream->closef && isatty(fileno(stream->f)));
  return 1;
}

static void remove_file(void *memory) {
  if (*(char **)memory)
    unlink(*(char **)memory);
}

/* temporary(): an object whose closing removes a new, empty file, and that file's path. */
static int make_temporary(lua_State *L) {
  const char *folder = getenv("TMPDIR");
  folder = folder && *folder ? folder : "/tmp";
  xy_object *object = xy_push_object(L, XY_TEMPORARY, 0);
  xy_buffer path = {.pool = object->pool};
  xy_put_format(&path, "%s/xylem-XXXXXX", folder);
  xy_guard_file(object->pool, path.at);
  char **made = xy_alloc_owner(object->pool, sizeof *made, remove_file);
  int file = mkstemp(path.at);
  if (file < 0)
    return luaL_fileresult(L, 0, folder);
  close(file);
  object->self = *made = path.at;
  lua_pushstring(L, path.at);
  return 2;
}

/* keep_freed_memory(): for a process that frees and takes megabytes by turns. glibc would hand them
 * back each time, and the kernel would have to clear them anew. */
static int keep_freed_memory(lua_State *L) {
  (void)L;
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  return 0;
}

void xy_open_system(lua_State *L) {
  static const luaL_Reg functions[] = {{"file_kind", file_kind},
                                       {"list_folder", list_folder},
                                       {"make_folder", make_folder},
                                       {"read_input", read_input},
                                       {"now", now},
                                       {"is_terminal", is_terminal},
                                       {"temporary", make_temporary},
                                       {"glob_matches", glob_matches},
                                       {"to_utf8", to_utf8},
                                       {"keep_freed_memory", keep_freed_memory},
                                       {NULL, NULL}};
  xy_define_class(L, XY_TEMPORARY, NULL);
  luaL_setfuncs(L, functions, 0);
}
