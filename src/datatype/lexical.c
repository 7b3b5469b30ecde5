#include "datatype/lexical.h"

#include "datatype/decimal.h"

static bool is_letter(char c) {
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_hex_digit(char c) {
  return xy_is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f');
}

static bool is_among(char c, const char *set) {
  while (*set && *set != c)
    set++;
  return *set;
}

/* Takes the text before the first of the characters `stops`, none of which may be a letter. */
static inline xy_text take_until(xy_text *rest, const char *stops) {
  xy_text head = {rest->at, 0};
  while (head.length < rest->length &&
         (is_letter(rest->at[head.length]) || !is_among(rest->at[head.length], stops)))
    head.length++;
  *rest = xy_text_after(*rest, head.length);
  return head;
}

static bool has_any(xy_text text, const char *set) {
  take_until(&text, set);
  return text.length > 0;
}

bool xy_is_qname(xy_text text) {
  return xy_is_name(take_until(&text, ":")) && (!xy_take(&text, ':') || xy_is_ncname(text));
}

bool xy_is_language(xy_text text) {
  for (bool is_first = true; is_first || xy_take(&text, '-'); is_first = false) {
    xy_text part = take_until(&text, "-");
    if (part.length == 0 || part.length > 8)
      return false;
    for (size_t i = 0; i < part.length; i++)
      if (!is_letter(part.at[i]) && (is_first || !xy_is_digit(part.at[i])))
        return false;
  }
  return true;
}

bool xy_is_hex(xy_text text) {
  for (size_t i = 0; i < text.length; i++)
    if (!is_hex_digit(text.at[i]))
      return false;
  return text.length % 2 == 0;
}

bool xy_is_base64(xy_text text) {
  size_t digits = 0, pads = 0;
  char last = 0;
  for (size_t i = 0; i < text.length; i++) {
    char c = text.at[i];
    if (c == '=') {
      pads++;
    } else if (c != ' ') {
      if (pads || !(is_letter(c) || xy_is_digit(c) || c == '+' || c == '/'))
        return false;
      digits++;
      last = c;
    }
  }
  /* The bits that the last digit has to spare must be zero. */
  return (digits + pads) % 4 == 0 && pads <= 2 &&
         (pads == 0 || is_among(last, pads == 1 ? "AEIMQUYcgkosw048" : "AQgw"));
}

static bool has_sound_escapes(xy_text text) {
  while (take_until(&text, "%"), xy_take(&text, '%'))
    if (text.length < 2 || !xy_is_hex((xy_text){text.at, 2}))
      return false;
  return true;
}

static bool is_scheme(xy_text text) {
  for (size_t i = 1; i < text.length; i++)
    if (!is_letter(text.at[i]) && !xy_is_digit(text.at[i]) && !is_among(text.at[i], "+-."))
      return false;
  return text.length > 0 && is_letter(text.at[0]);
}

/* RFC 2396 lets an authority be any name, and RFC 3986 lets brackets hold any address. */
static bool is_authority(xy_text text, bool is_strict) {
  xy_text host = text, user = take_until(&host, "@");
  if (!xy_take(&host, '@'))
    host = text;
  else if (has_any(user, "[]"))
    return false;
  if (xy_take(&host, '[')) {
    xy_text address = take_until(&host, "]");
    if (!xy_take(&host, ']') || (is_strict && !has_any(address, ":")))
      return false;
  } else if (!is_strict) {
    return !has_any(host, "[]");
  } else {
    take_until(&host, ":@[]");
  }
  /* A port must have 1 to 9 digits, so that it fits an int. */
  if (xy_take(&host, ':') && xy_take_digits(&host).length - 1 >= 9)
    return false;
  return host.length == 0;
}

static bool is_reference(xy_text text, bool is_strict) {
  xy_text rest = text, scheme = take_until(&rest, ":/?#");
  if (!xy_take(&rest, ':'))
    rest = text;
  else if (!is_scheme(scheme) || (is_strict && (rest.length == 0 || rest.at[0] == '#')))
    return false;
  if (rest.length >= 2 && rest.at[0] == '/' && rest.at[1] == '/') {
    rest = xy_text_after(rest, 2);
    if ((is_strict && rest.length == 0) || !is_authority(take_until(&rest, "/?#"), is_strict))
      return false;
  }
  xy_text path = take_until(&rest, "?#"), query = take_until(&rest, "#");
  xy_take(&rest, '#');
  return !has_any(path, "[]") && !(is_strict && has_any(query, "[]")) && !has_any(rest, "#") &&
         has_sound_escapes(text);
}

bool xy_is_uri(xy_text text) {
  return is_reference(text, false);
}

bool xy_is_undisputed_uri(xy_text text) {
  return is_reference(text, true);
}
