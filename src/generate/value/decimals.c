#include "generate/value/decimals.h"

#include "xpath/number.h"

/* A few odd values, such as a price of 0.0035, should not make all totals that long. */
#define USUAL_SHARE 0.95

xy_decimals xy_decimals_of(const xy_model *model, xy_summary_key key, const xy_datatype *datatype) {
  const xy_summary *summary = xy_model_find_summary(model, key);
  uint64_t counts[XY_QUOTIENT_DECIMALS + 1] = {0}, total = 0, so_far = 0;
  for (uint32_t i = 0; summary && i < xy_bag_size(&summary->sample.values); i++) {
    xy_exact number;
    if (!xy_exact_parse(xy_text_trim(xy_bag_key(&summary->sample.values, i)), &number))
      continue;
    counts[XY_MIN(number.scale, XY_QUOTIENT_DECIMALS)] += summary->sample.values.counts.at[i];
    total += summary->sample.values.counts.at[i];
  }
  int allowed = datatype->syntax == XY_INTEGER_SYNTAX
                    ? 0
                    : (int)XY_MIN(datatype->fraction_digits, XY_QUOTIENT_DECIMALS);
  if (total == 0)
    return (xy_decimals){datatype->fraction_digits <= 4 ? allowed : 0, allowed};
  xy_decimals usual = {0, 0};
  for (; (double)(so_far += counts[usual.most]) < USUAL_SHARE * (double)total; usual.most++)
    usual.least = counts[usual.most + 1] >= counts[usual.least] ? usual.most + 1 : usual.least;
  return (xy_decimals){XY_MIN(usual.least, allowed), XY_MIN(usual.most, allowed)};
}
