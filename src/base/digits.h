/* Numbers in decimal, written without a loop over their digits. */
#pragma once

#include <endian.h>

#include "base/buffer.h"

enum { XY_MOST_DIGITS = 20 };

/* "00", "01", and so on to "99". */
extern const char xy_digit_pairs[201] __attribute__((visibility("hidden")));

static inline void xy_write_two_digits(char *at, uint32_t number) {
  memcpy(at, xy_digit_pairs + 2 * (size_t)number, 2);
}

char *xy_write_long_number(char *at, uint64_t number, unsigned width);

/* With leading zeros up to `width`. Returns the end. It may spoil three bytes after that. */
static inline char *xy_write_number(char *at, uint64_t number, unsigned width) {
  if (XY_UNLIKELY(number >= 10000 || width > 4))
    return xy_write_long_number(at, number, width);
  uint16_t high, low;
  xy_write_two_digits((char *)&high, (uint32_t)number / 100);
  xy_write_two_digits((char *)&low, (uint32_t)number % 100);
  uint32_t digits = le16toh(high) | (uint32_t)le16toh(low) << 16;
  uint64_t kept = (digits & 0x0F0F0F0F) | 1U << 24 | (uint64_t)1 << 8 * (4 - width);
  unsigned dropped = (unsigned)__builtin_ctzll(kept) / 8;
  digits = htole32(digits >> 8 * dropped);
  memcpy(at, &digits, sizeof digits);
  return at + 4 - dropped;
}

static inline xy_text xy_without_last_digits(xy_text text) {
  while (text.length > 0 && xy_is_digit(text.at[text.length - 1]))
    text.length--;
  return text;
}

/* With a point before the last `decimals` digits, and at least `whole` before that. */
char *xy_write_decimal(char *at, uint64_t number, unsigned whole, unsigned decimals);

static inline void xy_put_number(xy_buffer *buffer, uint64_t number, unsigned width) {
  xy_buffer_end_at(buffer, xy_write_number(xy_buffer_room(buffer, width), number, width));
}
