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

/* With `words`, some of every length up to twelve. */
static const char *const other_words[] = {
    "a",           "at",           "by",           "in",           "of",
    "on",          "to",           "and",          "ash",          "bay",
    "elm",         "for",          "new",          "old",          "the",
    "daylight",    "driftway",     "hawthorn",     "lavender",     "mountain",
    "primrose",    "sycamore",     "woodland",     "blackbird",    "evergreen",
    "limestone",   "moonlight",    "riverside",    "sandstone",    "sunflower",
    "waterfall",   "blackberry",   "cornflower",   "kingfisher",   "lighthouse",
    "rainforest",  "sandalwood",   "woodpecker",   "candlelight",  "countryside",
    "grasshopper", "honeysuckle",  "hummingbird",  "nightingale",  "wintergreen",
    "huckleberry", "mountainside", "rhododendron", "thunderstorm", "wheelbarrows"};

static const char *any_word(uint64_t number) {
  return number < XY_COUNT(words) ? words[number] : other_words[number - XY_COUNT(words)];
}

bool xy_put_word_of_length(xy_buffer *out, size_t length, xy_rng *rng) {
  enum { LONGEST = 12 };
  for (const char *word; length > 0 && length <= LONGEST;) {
    if (strlen(word = any_word(xy_random_below(rng, XY_COUNT(words) + XY_COUNT(other_words)))) ==
        length) {
      xy_put_string(out, word);
      return true;
    }
  }
  return false;
}

bool xy_is_filler_word(xy_text word) {
  for (size_t i = 0; i < XY_COUNT(words) + XY_COUNT(other_words); i++)
    if (xy_text_equal(word, xy_text_of(any_word(i))))
      return true;
  return false;
}

void xy_put_nth_word(xy_buffer *out, uint64_t number) {
  xy_put_string(out, words[number % XY_COUNT(words)]);
  if (number >= XY_COUNT(words))
    xy_put_number(out, number / XY_COUNT(words) + 1, 0);
}
