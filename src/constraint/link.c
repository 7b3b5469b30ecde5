#include "constraint/link.h"

void xy_link_sums_add(xy_link_sums *sums, xy_key_use use, uint64_t count) {
  if (use.from.leaf == XY_NONE || use.to.leaf.leaf == XY_NONE)
    return;
  use.key = 0;
  uint32_t number = xy_table_add(&sums->numbers, XY_KEY(use), NULL);
  if (number >= sums->links.count)
    XY_PUSH(sums->numbers.keys.pool, sums->links,
            (xy_link){use.from, use.to.leaf, .keys = xy_bag_count(sums->kinds, XY_KEY(use.to))});
  sums->links.at[number].uses += count;
  sums->links.at[number].pairs += count * (count - 1);
}

void xy_link_sums_report(xy_link_sums *sums, const xy_link_listener *listener) {
  XY_EACH (link, sums->links) {
    link->even_pairs = (uint64_t)((double)link->uses * (double)(link->uses - 1) /
                                  (double)link->keys * XY_PAIR_PARTS);
    link->keys *= link->uses;
    listener->on_link(listener->self, link);
  }
  xy_table_free(&sums->numbers);
  xy_release(sums->links.at);
}
