#include "constraint/breach.h"

bool xy_tolerate(xy_breaches *breaches, int line, const xy_error *error) {
  if (!breaches)
    return false;
  XY_PUSH(breaches->pool, breaches->earliest, (xy_breach){0});
  xy_breach *slot = &XY_LAST(breaches->earliest);
  for (; slot > breaches->earliest.at && slot[-1].line > line; slot--)
    *slot = slot[-1];
  *slot = (xy_breach){line, *error};
  breaches->earliest.count = XY_MIN(breaches->earliest.count, breaches->most);
  breaches->count++;
  return true;
}
