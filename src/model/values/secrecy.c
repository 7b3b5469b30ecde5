#include "model/values/secrecy.h"

#include "model/values/form.h"

enum { SHORTEST_NUMBER = 6, LONGEST_CODE = 4 };

static bool is_short_number(xy_text text) {
  for (size_t i = 0; i < text.length; i++)
    if (xy_is_word_byte(text.at[i]))
      return false;
  return text.length < SHORTEST_NUMBER;
}

static void add(xy_table *secrets, xy_text text) {
  uint64_t hash = xy_caseless_hash(text);
  if (text.length >= XY_SHORTEST_WORD && !is_short_number(text))
    xy_table_add(secrets, XY_KEY(hash), NULL);
}

/* The words of prose are mostly everybody's. */
void xy_secrets_add(xy_table *secrets, xy_text value) {
  xy_buffer room = {.pool = secrets->keys.pool};
  value = xy_with_plain_marks(value, &room);
  add(secrets, xy_without_outer_marks(value));
  for (xy_text rest = xy_is_prose(value) ? XY_TEXT("") : value, word;
       xy_next_long_word(&rest, &word);)
    add(secrets, word);
  xy_release(room.at);
}

static bool has(const xy_table *secrets, xy_text text) {
  uint64_t hash = xy_caseless_hash(text);
  return text.length > 0 && xy_table_find(secrets, XY_KEY(hash)) != XY_NONE;
}

static bool has_any(const xy_table *secrets, xy_text text) {
  for (xy_text rest = text, word; xy_text_next_word(&rest, &word);)
    if (has(secrets, xy_without_outer_marks(word)))
      return true;
  for (xy_text rest = text, word; xy_next_long_word(&rest, &word);)
    if (has(secrets, word))
      return true;
  for (xy_text rest = text; rest.length > 0; xy_text_next_char(&rest))
    for (unsigned count = 2; rest.at[0] & 0x80 && count <= XY_LONGEST_IDEOGRAPHIC_NAME; count++)
      if (has(secrets, xy_ideographs_at(rest, count)))
        return true;
  return has(secrets, xy_without_outer_marks(text));
}

bool xy_is_secret(const xy_secrecy *secrecy, xy_text text) {
  if (secrecy->is_redacted || !secrecy->secrets)
    return secrecy->is_redacted && xy_text_trim(text).length > 0;
  xy_buffer room = {.pool = secrecy->secrets->keys.pool};
  bool is_secret = has_any(secrecy->secrets, xy_with_plain_marks(text, &room));
  xy_release(room.at);
  return is_secret;
}

bool xy_is_rare_category(const xy_secrecy *secrecy, const xy_held_bag *values, uint32_t number) {
  xy_text value = xy_text_trim(xy_bag_key(&values->bag, number));
  size_t sign = value.length > 0 && value.at[0] == '-';
  bool is_padded = value.length > 1 && value.at[0] == '0' && xy_is_digit(value.at[1]);
  bool is_number = value.length > sign && xy_is_digit(value.at[sign]) &&
                   !(is_padded && value.length <= LONGEST_CODE);
  return !xy_is_common(secrecy, values, number) && !is_number && !xy_is_prose(value);
}

static bool is_short_code(xy_text value) {
  for (size_t i = 0; i < value.length; i++)
    if (!xy_is_digit(value.at[i]) && (value.at[i] < 'A' || value.at[i] > 'Z'))
      return false;
  return value.length <= LONGEST_CODE;
}

bool xy_drops_rare(const xy_secrecy *secrecy, const xy_held_bag *values) {
  uint64_t common = 0, rare = 0;
  bool are_codes = true;
  for (uint32_t i = 0; secrecy->subjects > 1 && i < xy_bag_size(&values->bag); i++) {
    xy_text value = xy_bag_key(&values->bag, i);
    if (xy_is_rare_category(secrecy, values, i))
      rare += values->bag.counts.at[i];
    else if (xy_may_keep(secrecy, values, i) && xy_text_trim(value).length > 0)
      common += values->bag.counts.at[i];
    are_codes &= is_short_code(value);
  }
  return common > 0 && (common >= rare || are_codes);
}
