/* Memory. Every allocation belongs to a pool, pools nest, and freeing a pool frees all that is in
 * it. No allocation returns NULL: when memory runs out, a callback that the outermost pool was
 * given (xy_host) raises a Lua error, and that pool is freed. So no caller checks, and nothing
 * leaks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The index that names nothing. */
#define XY_NONE UINT32_MAX

#define XY_COUNT(array) (sizeof(array) / sizeof *(array))
#define XY_MIN(a, b) ((a) < (b) ? (a) : (b))
#define XY_MAX(a, b) ((a) > (b) ? (a) : (b))
#define XY_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* Keeps a rare path out of the hot function that calls it. */
#define XY_RARE __attribute__((cold, noinline))
/* Likewise a path that is not rare, but needs more set-up than its caller does. */
#define XY_APART __attribute__((noinline))
/* Gives each caller its own copy of a hot function. */
#define XY_INLINED __attribute__((always_inline)) static inline

typedef struct xy_pool xy_pool;

/* What the core asks of the program that it runs in. */
typedef struct {
  void (*unwind)(void *self); /* must not return */
  void (*advance)(void *self, uint64_t bytes, double share);
  void (*guard)(xy_pool *pool, const char *path);
  void *self;
} xy_host;

/* `host` must outlive the pool. */
xy_pool *xy_pool_root(const xy_host *host);
xy_pool *xy_pool_new(xy_pool *parent);
/* Frees youngest first. Accepts NULL. */
void xy_pool_free(xy_pool *pool);
_Noreturn void xy_pool_exhausted(const xy_pool *pool);
/* Tells the host that so many more bytes were read or written, and what share of the document in
 * hand is done, or 0 if that is not known. Call it for each buffer, not for each node. */
void xy_pool_advance(const xy_pool *pool, uint64_t bytes, double share);
/* Asks the host to remove a file, should the process be ended while the pool lives. */
void xy_pool_guard(xy_pool *pool, const char *path);

/* Zeroed memory. */
__attribute__((returns_nonnull)) void *xy_alloc(xy_pool *pool, size_t count, size_t size);
/* As realloc. */
__attribute__((returns_nonnull)) void *xy_resize(xy_pool *pool, void *memory, size_t count,
                                                 size_t size);
__attribute__((returns_nonnull)) void *xy_copy(xy_pool *pool, const void *memory, size_t count,
                                               size_t size);
/* Zeroed memory that `finalize` sees just before it is freed: the home of a foreign resource. */
__attribute__((returns_nonnull)) void *xy_alloc_owner(xy_pool *pool, size_t size,
                                                      void (*finalize)(void *memory));
/* Frees one allocation ahead of its pool. Accepts NULL. */
void xy_release(void *memory);

#define XY_NEW(pool, type, count) ((type *)xy_alloc(pool, count, sizeof(type)))

/* A growable array, empty when zeroed. Growth moves the items. */
#define XY_VECTOR(type)                                                                            \
  struct {                                                                                         \
    type *at;                                                                                      \
    uint32_t count, capacity;                                                                      \
  }

typedef XY_VECTOR(uint32_t) xy_indices;
typedef XY_VECTOR(uint64_t) xy_counts;

/* Returns `items` with room for `wanted`. The new room is zeroed. */
__attribute__((returns_nonnull)) void *xy_grow(xy_pool *pool, void *items, uint32_t *capacity,
                                               size_t wanted, size_t size);

#define XY_RESERVE(pool, vector, wanted)                                                           \
  (XY_UNLIKELY((size_t)(wanted) > (vector).capacity)                                               \
       ? (void)((vector).at =                                                                      \
                    xy_grow(pool, (vector).at, &(vector).capacity, wanted, sizeof *(vector).at))   \
       : (void)0)

/* Gives a vector room for just so many items, which must be no fewer than it has
 * and no more than it has room for. */
#define XY_SHRINK(pool, vector, room)                                                              \
  ((vector).capacity = (room),                                                                     \
   (void)((vector).at = xy_resize(pool, (vector).at, (vector).capacity, sizeof *(vector).at)))

/* The item's expression must not change the vector. */
#define XY_PUSH(pool, vector, ...)                                                                 \
  (XY_RESERVE(pool, vector, (size_t)(vector).count + 1),                                           \
   (vector).at[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

/* Lengthens a vector that has never shrunk, with zeroed items, until `index` is in it. */
#define XY_COVER(pool, vector, index)                                                              \
  (XY_UNLIKELY((index) >= (vector).count)                                                          \
       ? (XY_RESERVE(pool, vector, (size_t)(index) + 1), (void)((vector).count = (index) + 1))     \
       : (void)0)

#define XY_LAST(vector) ((vector).at[(vector).count - 1])

/* The vector's expression is evaluated many times. */
#define XY_EACH(item, vector)                                                                      \
  for (__typeof__((vector).at + 0) item = (vector).at;                                             \
       item && item < (vector).at + (vector).count; item++)

/* Sizes and counts that stick at infinity. */
#define XY_INFINITE UINT64_MAX

static inline uint64_t xy_sum(uint64_t a, uint64_t b) {
  return a > XY_INFINITE - b ? XY_INFINITE : a + b;
}

static inline uint64_t xy_product(uint64_t a, uint64_t b) {
  uint64_t product;
  return __builtin_mul_overflow(a, b, &product) ? XY_INFINITE : product;
}
