/* It starts from the terms and products that fit most rows, and adds one or two terms at a time
 * while that mends rows. So `gross - prepaid + rounding` grows from `gross`, which fits the rows
 * that have neither. A few terms that never fit by themselves are found by trying all. */
#include "relation/mine/search.h"

enum { SEEDS = 4, NEAREST = 24, PROBED_ROWS = 6, MOST_ROWS = 128, FEWEST_VALUES = 3 };
#define MISS_COST 1.5
#define LEAST_WORTH 5.0

typedef struct {
  const xy_term_table *table;
  XY_VECTOR(const xy_table_term *) singles, addable;
  const bool *may_be_alone;
  double least, unit, term_cost;
  xy_found_formula seeds[SEEDS], best;
} searcher;

static double value_at(const searcher *s, const xy_found_formula *f, uint32_t row) {
  double value = f->first->values[row] * f->constant * (f->factor ? f->factor->values[row] : 1);
  if (f->divisor && !f->divisor->is_missing[row])
    value /= f->divisor->values[row];
  if (f->rounding)
    value = f->rounding * ceil(f->rounding * value / s->unit - 1e-6) * s->unit;
  for (uint32_t i = 0; i < f->addend_count; i++)
    value += f->addends[i].sign * f->addends[i].term->values[row];
  return value;
}

static inline bool is_nought(const searcher *s, double error) {
  return fabs(error) <= 0.5001 * s->unit;
}

static bool lacks_first(const xy_found_formula *f, uint32_t row) {
  return f->first->is_missing[row] || (f->factor && f->factor->is_missing[row]);
}

static double cost_of(const searcher *s, const xy_found_formula *f) {
  double cost =
      s->term_cost + f->first->cost + 0.3 * f->first->is_ever_missing + 2 * (f->rounding != 0);
  cost += f->factor ? s->term_cost + f->factor->cost : f->constant != 1 ? 8 : 0;
  cost += f->divisor ? s->term_cost : 0;
  for (uint32_t i = 0; i < f->addend_count; i++)
    cost += s->term_cost + f->addends[i].term->cost + 0.1 * (f->addends[i].sign < 0);
  return cost;
}

static bool is_copy(const searcher *s, const xy_found_formula *f) {
  return f->first->use == XY_ONE && !f->factor && f->constant == 1 && f->addend_count == 0 &&
         (f->first->column == XY_NONE || !s->may_be_alone[f->first->column]);
}

static bool is_sound(const searcher *s, const xy_found_formula *f, uint32_t values) {
  return !is_copy(s, f) && values >= FEWEST_VALUES && f->held >= s->least * f->of &&
         2 * f->of >= s->table->row_count;
}

static void weigh(searcher *s, xy_found_formula *f) {
  const xy_term_table *t = s->table;
  double evidence[2] = {0}, values[FEWEST_VALUES];
  uint32_t held[2] = {0}, of[2] = {0}, value_count = 0;
  for (uint32_t row = 0; row < t->row_count; row++) {
    bool lacks = lacks_first(f, row), fits = is_nought(s, t->values[row] - value_at(s, f, row));
    of[lacks]++;
    held[lacks] += fits;
    evidence[lacks] += fits ? t->surprises[row] : -MISS_COST;
    for (uint32_t i = 0; i < value_count; i++)
      fits &= values[i] != t->values[row];
    if (fits && value_count < FEWEST_VALUES)
      values[value_count++] = t->values[row];
  }
  f->needs_first = 2 * held[1] <= of[1];
  f->held = held[0] + (f->needs_first ? 0 : held[1]);
  f->of = of[0] + (f->needs_first ? 0 : of[1]);
  f->worth = evidence[0] + (f->needs_first ? 0 : evidence[1]) - cost_of(s, f);
  if (f->worth > s->best.worth && is_sound(s, f, value_count))
    s->best = *f;
}

static bool is_better_seed(const xy_found_formula *a, const xy_found_formula *b) {
  return a->held != b->held ? a->held > b->held : a->worth > b->worth;
}

static void try_seed(searcher *s, xy_found_formula seed) {
  weigh(s, &seed);
  xy_found_formula *worst = s->seeds;
  for (xy_found_formula *own = s->seeds; own < s->seeds + SEEDS; own++)
    worst = !own->first || (worst->first && is_better_seed(worst, own)) ? own : worst;
  bool can_grow =
      (seed.first->use < XY_COUNT_OF || seed.factor) && 8 * seed.held >= s->table->row_count;
  if (can_grow && (!worst->first || is_better_seed(&seed, worst)))
    *worst = seed;
}

static bool has_term(const xy_found_formula *f, const xy_table_term *term) {
  bool uses = term == f->first || term == f->factor || term == f->divisor;
  for (uint32_t i = 0; i < f->addend_count; i++)
    uses |= f->addends[i].term == term;
  return uses;
}

/* Does one of its terms do about as well alone? The others then only cancel out. */
static bool is_padded_copy(searcher *s, xy_found_formula f) {
  XY_EACH (term, s->table->terms) {
    xy_found_formula alone = {term, .constant = 1};
    if (!has_term(&f, term) || !is_copy(s, &alone))
      continue;
    weigh(s, &alone);
    if (f.held <= alone.held + s->table->row_count / 50)
      return true;
  }
  return false;
}

/* Some rows that a formula misses, by how much, and how many of them a change must mend to be worth
 * weighing. */
typedef struct {
  uint32_t rows[PROBED_ROWS], count, wanted;
  double errors[PROBED_ROWS];
} misses;

static misses misses_of(const searcher *s, const xy_found_formula *f) {
  uint32_t all[MOST_ROWS], count = 0;
  for (uint32_t row = 0; row < XY_MIN(s->table->row_count, MOST_ROWS); row++)
    if (!is_nought(s, s->table->values[row] - value_at(s, f, row)) && !f->first->is_missing[row])
      all[count++] = row;
  misses some = {.count = XY_MIN(count, PROBED_ROWS), .wanted = 1 + (count > PROBED_ROWS)};
  for (uint32_t i = 0; i < some.count; i++) {
    some.rows[i] = all[xy_spread(i, some.count, count)];
    some.errors[i] = s->table->values[some.rows[i]] - value_at(s, f, some.rows[i]);
  }
  return some;
}

static xy_addend addend_at(const searcher *s, uint32_t number) {
  return (xy_addend){s->addable.at[number / 2], number % 2 ? -1 : 1};
}

/* Tries each of the first `count` terms as the last of `longer`. */
static void try_last(searcher *s, xy_found_formula longer, const misses *some, uint32_t count,
                     xy_found_formula *best) {
  for (uint32_t number = 0; number < 2 * count; number++) {
    xy_addend own = addend_at(s, number);
    uint32_t mended = 0;
    for (uint32_t i = 0; i < some->count; i++)
      mended += is_nought(s, some->errors[i] - own.sign * own.term->values[some->rows[i]]);
    if (mended < some->wanted || has_term(&longer, own.term))
      continue;
    xy_found_formula tried = longer;
    tried.addends[tried.addend_count++] = own;
    weigh(s, &tried);
    *best = tried.worth > best->worth ? tried : *best;
  }
}

/* With one or two more of the first `count` terms, if that is better. */
static xy_found_formula extended(searcher *s, xy_found_formula f, uint32_t count) {
  xy_found_formula best = f;
  misses some = misses_of(s, &f);
  if (some.count == 0 || f.addend_count + 2 > XY_MOST_ADDENDS)
    return f;
  try_last(s, f, &some, count, &best);
  for (uint32_t number = 0; number < 2 * count; number++) {
    xy_addend own = addend_at(s, number);
    xy_found_formula longer = f;
    misses rest = some;
    bool has_effect = false;
    for (uint32_t i = 0; i < some.count; i++) {
      rest.errors[i] -= own.sign * own.term->values[some.rows[i]];
      has_effect |= rest.errors[i] != some.errors[i];
    }
    longer.addends[longer.addend_count++] = own;
    if (has_effect && !has_term(&f, own.term))
      try_last(s, longer, &rest, count, &best);
  }
  return best;
}

static void try_product(searcher *s, xy_found_formula product) {
  weigh(s, &product);
  if (8 * product.held < s->table->row_count)
    return;
  for (product.rounding = -1; product.rounding <= 1; product.rounding++)
    try_seed(s, product);
  product.rounding = 0;
  XY_EACH (divisor, s->singles) {
    product.divisor = NULL;
    if (!product.factor || !(*divisor)->is_ever_missing || has_term(&product, *divisor))
      continue;
    product.divisor = *divisor;
    try_seed(s, product);
  }
}

/* A fixed rate is the roundest that fits the largest row. Some rate fits any small numbers. */
static void try_rate(searcher *s, const xy_table_term *term) {
  const xy_term_table *t = s->table;
  uint32_t largest = 0;
  for (uint32_t row = 1; row < t->row_count; row++)
    largest = fabs(term->values[row]) > fabs(term->values[largest]) ? row : largest;
  bool is_large = term->values[largest] != 0 && fabs(t->values[largest]) >= 50 * s->unit;
  for (int digits = 0; digits <= 4 && is_large; digits++) {
    double scale = pow(10, digits),
           rate = round(t->values[largest] / term->values[largest] * scale) / scale;
    if (fabs(t->values[largest] - rate * term->values[largest]) >= s->unit || rate == 0)
      continue;
    if (rate != 1)
      try_product(s, (xy_found_formula){term, .constant = rate});
    return;
  }
}

static void try_first_parts(searcher *s, const bool *is_allowed) {
  XY_EACH (term, s->table->terms)
    if (is_allowed[term - s->table->terms.at])
      try_seed(s, (xy_found_formula){term, .constant = 1});
  XY_EACH (first, s->singles) {
    try_rate(s, *first);
    for (const xy_table_term **factor = first + 1; factor <= &XY_LAST(s->singles); factor++)
      for (unsigned is_percentage = 0; is_percentage < 2; is_percentage++)
        try_product(s, (xy_found_formula){*first, *factor, .constant = is_percentage ? 0.01 : 1});
  }
}

static bool varies(const xy_term_table *t, const xy_table_term *term) {
  for (uint32_t row = 1; row < t->row_count; row++)
    if (term->values[row] != term->values[0])
      return true;
  return false;
}

xy_found_formula xy_search_formula(const xy_term_table *t, const bool *is_allowed,
                                   const bool *may_be_alone, double least) {
  searcher s = {t,
                .may_be_alone = may_be_alone,
                least,
                pow(10, -t->decimals),
                log(2.0 * t->terms.count + 1),
                .best.worth = LEAST_WORTH};
  XY_EACH (term, t->terms) {
    if (!is_allowed[term - t->terms.at] || term->use >= XY_LEAST_OF)
      continue;
    if (term->use != XY_COUNT_OF && varies(t, term))
      XY_PUSH(t->pool, s.addable, term);
    if (term->cost == 0 && s.singles.count < NEAREST)
      XY_PUSH(t->pool, s.singles, term);
  }
  try_first_parts(&s, is_allowed);
  uint32_t nearest = XY_MIN(s.addable.count, NEAREST);
  for (uint32_t i = 0; i < nearest; i++) {
    xy_found_formula alone = {s.addable.at[i], .constant = 1};
    weigh(&s, &alone);
    xy_found_formula pair = alone;
    misses some = misses_of(&s, &alone);
    try_last(&s, alone, &some, s.addable.count, &pair);
    try_seed(&s, pair);
    try_seed(&s, extended(&s, alone, nearest));
  }
  for (xy_found_formula *seed = s.seeds; seed < s.seeds + SEEDS && seed->first; seed++)
    for (uint32_t before = XY_NONE; before != seed->addend_count;) {
      before = seed->addend_count;
      *seed = extended(&s, *seed, s.addable.count);
    }
  xy_release((void *)s.singles.at);
  xy_release((void *)s.addable.at);
  return s.best.first && !is_padded_copy(&s, s.best) ? s.best : (xy_found_formula){0};
}

static void put_term(xy_buffer *out, const xy_table_term *term, bool may_be_missing) {
  static const char *const calls[] = {"sum", "sum", "sum", "count", "min", "max"};
  bool is_bare = (term->use == XY_ONE || term->use == XY_FIRST_OF) && !may_be_missing;
  xy_put_format(out, "%s%s", is_bare ? "" : calls[term->use], is_bare ? "" : "(");
  xy_put_format(out, term->use == XY_FIRST_OF ? "(%s)[1]%s" : "%s%s", term->path,
                is_bare ? "" : ")");
}

void xy_put_formula(xy_buffer *out, const xy_term_table *t, const xy_found_formula *f) {
  if (f->rounding)
    xy_put_string(out, f->rounding < 0 ? "floor(" : "ceiling(");
  put_term(out, f->first, f->first->is_ever_missing && !f->needs_first);
  if (f->factor) {
    xy_put_string(out, " * ");
    put_term(out, f->factor, f->factor->is_ever_missing && !f->needs_first);
  }
  xy_exact constant;
  if (f->constant != 1 && xy_exact_of_real(f->factor ? 100 : f->constant, &constant)) {
    xy_put_string(out, f->factor ? " div " : " * ");
    xy_put_exact(out, constant, 0);
  }
  if (f->divisor)
    xy_put_format(out, " div sum(%s, 1)", f->divisor->path);
  if (f->rounding && t->decimals > 0)
    xy_put_format(out, " * 1%0*d) div 1%0*d", t->decimals, 0, t->decimals, 0);
  else if (f->rounding)
    xy_put_byte(out, ')');
  for (const xy_addend *own = f->addends; own < f->addends + f->addend_count; own++) {
    xy_put_string(out, own->sign < 0 ? " - " : " + ");
    put_term(out, own->term, own->term->is_ever_missing || own->term->use == XY_FIRST_OF);
  }
}
