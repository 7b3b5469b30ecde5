#include "domain/words.h"

#include "base/digits.h"

static const char *const words[] = {
    "amber",   "anchor",  "aspen",  "autumn", "badger",  "basin",  "beacon",  "birch",  "bramble",
    "breeze",  "brook",   "canyon", "cedar",  "cinder",  "clover", "cobalt",  "copper", "coral",
    "cricket", "dawn",    "delta",  "dune",   "ember",   "falcon", "fern",    "fjord",  "flint",
    "garnet",  "glacier", "grove",  "harbor", "hazel",   "heron",  "island",  "ivory",  "jasper",
    "juniper", "kestrel", "lagoon", "larch",  "lichen",  "linen",  "maple",   "marble", "meadow",
    "moss",    "nectar",  "north",  "oak",    "ochre",   "olive",  "orchard", "otter",  "pebble",
    "pine",    "plover",  "quartz", "raven",  "reed",    "ridge",  "river",   "rowan",  "saffron",
    "sage",    "slate",   "spruce", "summit", "thistle", "timber", "tundra",  "umber",  "valley",
    "violet",  "walnut",  "willow", "winter", "wren",    "yarrow", "yew",     "zephyr"};

void xy_put_word(xy_buffer *out, xy_rng *rng) {
  xy_put_nth_word(out, xy_random_below(rng, XY_COUNT(words)));
}

bool xy_put_word_of_length(xy_buffer *out, size_t length, xy_rng *rng) {
  enum { SHORTEST = 4, LONGEST = 7 };
  if (length < SHORTEST || length > (size_t)2 * LONGEST)
    return false;
  if (length > LONGEST)
    return xy_put_word_of_length(out, length / 2, rng) &&
           xy_put_word_of_length(out, length - length / 2, rng);
  const char *word;
  do
    word = words[xy_random_below(rng, XY_COUNT(words))];
  while (strlen(word) != length);
  xy_put_string(out, word);
  return true;
}

bool xy_is_filler_word(xy_text word) {
  for (size_t i = 0; i < XY_COUNT(words); i++)
    if (xy_text_equal(word, xy_text_of(words[i])))
      return true;
  return false;
}

void xy_put_nth_word(xy_buffer *out, uint64_t number) {
  xy_put_string(out, words[number % XY_COUNT(words)]);
  if (number >= XY_COUNT(words))
    xy_put_number(out, number / XY_COUNT(words) + 1, 0);
}
