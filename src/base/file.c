#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/buffer.h"
#include "base/shortage.h"

enum { BLOCK = 1 << 16 };

static bool is_standard(const char *path) {
  return strcmp(path, "-") == 0;
}

static bool fail_on(const char *path, const char *action, xy_error *error) {
  return xy_fail(error, "%s: cannot %s: %s", path, action, strerror(errno));
}

struct xy_input {
  gzFile file;
  const char *name;
  off_t size;   /* 0 for a stream */
  xy_text rest; /* what is still to be read, when there is no file */
};

static void close_input(void *memory) {
  xy_input *input = memory;
  if (input->file)
    gzclose(input->file);
}

const char *xy_input_name(const char *path) {
  return is_standard(path) ? "(standard input)" : path;
}

xy_input *xy_input_open(xy_pool *pool, const char *path, xy_error *error) {
  xy_input *input = xy_alloc_owner(pool, sizeof *input, close_input);
  input->name = xy_string_copy(pool, xy_input_name(path));
  input->file = is_standard(path) ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path, "rbe");
  if (!input->file) {
    fail_on(input->name, "read", error);
    return NULL;
  }
  /* zlib reads plain bytes straight into a room of over three times its buffer. */
  gzbuffer(input->file, 4096);
  struct stat status;
  if (!is_standard(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode))
    input->size = status.st_size;
  return input;
}

xy_input *xy_input_of_text(xy_pool *pool, xy_text text) {
  return xy_copy(pool, &(xy_input){.rest = text}, 1, sizeof(xy_input));
}

double xy_input_share(const xy_input *input) {
  if (input->size <= BLOCK)
    return 0;
  /* gzoffset asks the system. */
  off_t done = gzdirect(input->file) ? gztell(input->file) : gzoffset(input->file);
  return (double)done / (double)input->size;
}

bool xy_input_read(xy_input *input, char *bytes, size_t room, size_t *length, xy_error *error) {
  if (!input->file) {
    *length = XY_MIN(room, input->rest.length);
    memcpy(bytes, input->rest.at, *length);
    input->rest = xy_text_after(input->rest, *length);
    return true;
  }
  int count = gzread(input->file, bytes, (unsigned)XY_MIN(room, INT_MAX)), status = Z_OK;
  *length = count > 0 ? (size_t)count : 0;
  gzerror(input->file, &status); /* a read that meets a cut trailer may still give bytes */
  if (status == Z_ERRNO || status == Z_MEM_ERROR)
    return fail_on(input->name, "read", error);
  return status == Z_OK || xy_invalid(error, "%s: the gzip data is %s", input->name,
                                      status == Z_BUF_ERROR ? "cut short" : "damaged");
}

bool xy_read_file(xy_pool *pool, const char *path, xy_text *contents, xy_error *error) {
  xy_input *input = xy_input_open(pool, path, error);
  xy_buffer buffer = {.pool = pool};
  bool ok = input != NULL;
  for (size_t length = 1; ok && length; buffer.length += length)
    ok = xy_input_read(input, xy_buffer_room(&buffer, BLOCK), BLOCK, &length, error);
  xy_release(input);
  *contents = (xy_text){xy_buffer_string(&buffer), buffer.length};
  return ok;
}

struct xy_output {
  FILE *file;
  const char *name;   /* for messages */
  const char *target; /* what the draft replaces */
  const char *draft;  /* NULL for a stream, and after the commit */
  uint64_t bytes;
  z_stream *packer; /* NULL unless it compresses */
  bool is_in_member;
  xy_deliverer deliver; /* or NULL */
  void *deliverer;
  xy_pool *pool;
};

static void close_output(void *memory) {
  xy_output *output = memory;
  if (output->file && output->file != stdout)
    fclose(output->file);
  if (output->draft)
    unlink(output->draft);
  if (output->packer)
    deflateEnd(output->packer);
}

static void open_draft(xy_pool *pool, xy_output *output, xy_buffer *draft, const struct stat *old) {
  xy_put_format(draft, "%s.%ld.part", output->target, (long)getpid());
  const char *path = xy_text_copy(pool, xy_buffer_text(draft));
  xy_pool_guard(pool, path);
  output->file = fopen(path, "wbxe");
  if (!output->file)
    return;
  output->draft = path;
  if (old)
    fchmod(fileno(output->file), old->st_mode & 0777);
}

xy_output *xy_output_open(xy_pool *pool, const char *path, xy_error *error) {
  /* The names go in an older pool, since they must outlive the finalizer. */
  xy_pool *names = xy_pool_new(pool);
  xy_output *output = xy_alloc_owner(pool, sizeof *output, close_output);
  output->name = is_standard(path) ? "(standard output)" : xy_string_copy(names, path);
  output->pool = names;
  const char *ending = strrchr(path, '.');
  if (ending && strcasecmp(ending, ".gz") == 0)
    xy_output_compress(output);
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (is_standard(path)) {
    output->file = stdout;
  } else if (exists && !S_ISREG(old.st_mode)) {
    output->file = fopen(path, "wbe");
  } else {
    const char *real = xy_real_path(names, path);
    output->target = real ? real : output->name;
    open_draft(names, output, &(xy_buffer){.pool = names}, exists ? &old : NULL);
  }
  return output->file || fail_on(output->name, "write", error) ? output : NULL;
}

uint64_t xy_output_bytes(const xy_output *output) {
  return output->bytes;
}

/* zlib's own header has no name and no date, so the bytes are reproducible. */
void xy_output_compress(xy_output *output) {
  enum { GZIP_WINDOW = 16 + MAX_WBITS, MEMORY_LEVEL = 8 };
  if (output->packer)
    return;
  output->packer = XY_NEW(output->pool, z_stream, 1);
  if (deflateInit2(output->packer, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    xy_pool_exhausted(output->pool);
}

/* stdio would split a block into two calls, and copy the first part. */
static bool put_directly(FILE *file, xy_text bytes) {
  bool ok = fflush(file) == 0;
  while (ok && bytes.length > 0) {
    ssize_t count = write(fileno(file), bytes.at, bytes.length);
    ok = count >= 0 || errno == EINTR;
    bytes = xy_text_after(bytes, (size_t)XY_MAX(count, 0));
  }
  return ok;
}

bool xy_output_emit(xy_output *output, xy_text bytes, xy_error *error) {
  bool ok = bytes.length >= BUFSIZ ? put_directly(output->file, bytes)
                                   : bytes.length == 0 || fwrite(bytes.at, 1, bytes.length,
                                                                 output->file) == bytes.length;
  return ok || fail_on(output->name, "write", error);
}

static bool put(xy_output *output, xy_text bytes, xy_error *error) {
  return output->deliver ? output->deliver(output->deliverer, bytes, error)
                         : xy_output_emit(output, bytes, error);
}

static bool pack(xy_output *output, xy_text bytes, bool is_last, xy_error *error) {
  z_stream *packer = output->packer;
  Bytef packed[BLOCK];
  packer->next_in = (const Bytef *)bytes.at;
  do {
    uInt offered = packer->avail_in = (uInt)XY_MIN(bytes.length, INT_MAX);
    packer->next_out = packed;
    packer->avail_out = BLOCK;
    deflate(packer, is_last ? Z_FINISH : Z_NO_FLUSH);
    bytes.length -= offered - packer->avail_in;
    if (!put(output, (xy_text){(const char *)packed, BLOCK - packer->avail_out}, error))
      return false;
  } while (bytes.length > 0 || packer->avail_out == 0);
  output->is_in_member = !is_last;
  return !is_last || deflateReset(packer) == Z_OK;
}

bool xy_output_write(xy_output *output, xy_text bytes, xy_error *error) {
  output->bytes += bytes.length;
  xy_pool_advance(output->pool, bytes.length, 0);
  return output->packer ? pack(output, bytes, false, error) : put(output, bytes, error);
}

bool xy_output_seal(xy_output *output, xy_error *error) {
  return !output->is_in_member || pack(output, XY_TEXT(""), true, error);
}

void xy_output_divert(xy_output *output, xy_deliverer deliver, void *self) {
  output->deliver = deliver;
  output->deliverer = self;
}

bool xy_output_flush(xy_output *output, xy_error *error) {
  return fflush(output->file) == 0 || fail_on(output->name, "write", error);
}

bool xy_output_commit(xy_output *output, xy_error *error) {
  if (xy_shortage_take())
    xy_pool_exhausted(output->pool);
  if (!xy_output_seal(output, error))
    return false;
  FILE *file = output->file;
  output->file = NULL;
  if ((file == stdout ? fflush(file) : fclose(file)) != 0 ||
      (output->draft && rename(output->draft, output->target) != 0))
    return fail_on(output->name, "write", error);
  output->draft = NULL;
  return true;
}

char *xy_real_path(xy_pool *pool, const char *path) {
  char resolved[PATH_MAX];
  return realpath(path, resolved) ? xy_string_copy(pool, resolved) : NULL;
}

char *xy_path_beside(xy_pool *pool, const char *base, const char *path) {
  const char *slash = strrchr(base, '/');
  xy_buffer joined = {.pool = pool};
  xy_put_format(&joined, "%.*s%s", slash && path[0] != '/' ? (int)(slash + 1 - base) : 0, base,
                path);
  return joined.at;
}

char *xy_real_folder_of(xy_pool *pool, const char *path) {
  return xy_real_path(pool, xy_path_beside(pool, path, "."));
}

bool xy_is_in_folder(const char *path, const char *folder) {
  return xy_starts_with(path, folder) && (path[strlen(folder)] == '/' || folder[1] == '\0');
}
