#include "domain/written_chars.h"

enum { MOST_EXOTIC = 128, FIRST_FEW = 24 };

static const xy_range printable[] = {{' ', '~'}};
static const xy_range alphanumeric[] = {{'0', '9'}, {'A', 'Z'}, {'a', 'z'}};
static const xy_range visible[] = {{0xA1, XY_LAST_CHAR}};

static xy_charset kept(xy_pool *pool, xy_charset set) {
  set.at = xy_copy(pool, set.at, set.count, sizeof *set.at);
  return set;
}

const xy_written_chars *xy_written_chars_new(xy_pool *pool, xy_charset chars) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_charset all = xy_charset_intersection(scratch, chars, xy_charset_xml());
  xy_charset plain = xy_charset_intersection(scratch, all, XY_CHARSET(printable));
  xy_charset best = xy_charset_intersection(scratch, plain, XY_CHARSET(alphanumeric));
  xy_charset exotic = xy_charset_intersection(scratch, all, XY_CHARSET(visible));
  bool is_vast = xy_charset_size(all) - xy_charset_size(plain) > MOST_EXOTIC;
  xy_written_chars *p = all.count ? XY_NEW(pool, xy_written_chars, 1) : NULL;
  if (p) {
    p->chars = kept(pool, is_vast && plain.count ? plain : all);
    p->plainest = kept(pool, best.count ? best : plain.count ? plain : exotic.count ? exotic : all);
    p->size = xy_charset_size(p->chars);
    p->is_printable = plain.count > 0;
    p->plainest_size = XY_MIN(xy_charset_size(p->plainest), plain.count ? XY_NONE : FIRST_FEW);
    p->appeal = best.count ? p->plainest_size : plain.count ? 1 : 0.01;
  }
  xy_pool_free(scratch);
  return p;
}
