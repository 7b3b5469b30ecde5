#include "generate/stock.h"

#include "generate/natural.h"
#include "generate/prolog.h"
#include "schema/qname.h"

static bool check_prefixes(const xy_stock *stock, xy_text value, xy_error *error) {
  return xy_check_prefixes(&stock->model->schema->names, stock->datatype, value, error);
}

/* A script's `domain` may list qualified names too. */
static bool check_listed(const xy_stock *stock, xy_error *error) {
  xy_buffer value = {.pool = stock->pool};
  for (uint64_t i = 0; i < xy_domain_size(stock->domain); i++, value.length = 0) {
    xy_domain_put_nth(stock->domain, i, &value);
    if (!check_prefixes(stock, xy_buffer_text(&value), error))
      return xy_within(error, "%s: the value \"%.*s\" ", stock->name,
                       XY_SHOWN(xy_buffer_text(&value)));
  }
  return true;
}

static xy_domain *domain_of(const xy_chain *chain, xy_class *class, xy_error *error) {
  xy_domain *domain = xy_class_domain(chain->constraints, class, error);
  if (!domain || class->datatype->base != XY_ENTITY)
    return domain;
  const xy_datatype *declared = xy_declared_entities(chain->pool, chain->model, error);
  return declared ? xy_domain_narrow(domain, declared, &chain->schema->escapes, error) : NULL;
}

bool xy_stock_open(xy_stock *stock, xy_generator *generator, uint32_t number, xy_escaping escaping,
                   xy_error *error) {
  const xy_chain *chain = &generator->chain;
  const xy_source *source = &chain->sources.at[number];
  xy_buffer name = {.pool = chain->pool};
  xy_put_leaf_name(&name, chain->schema, source->summary.type, source->summary.leaf);
  *stock = (xy_stock){.name = xy_buffer_string(&name),
                      .model = chain->model,
                      .summary = source->summary,
                      .pool = chain->pool};
  xy_class *class = &chain->constraints->classes.at[source->class];
  stock->datatype = class->datatype;
  stock->domain = domain_of(chain, class, error);
  if (!stock->domain)
    return xy_within(error, "%s: ", stock->name);
  if (xy_domain_size(stock->domain) == 0)
    return xy_invalid(error, "no %s fits %s",
                      stock->datatype->base == XY_ENTITY ? "declared entity" : "value",
                      stock->name);
  if (xy_datatype_has_qnames(stock->datatype) && xy_domain_is_listed(stock->domain) &&
      !check_listed(stock, error))
    return false;
  stock->rule = source->rule == XY_NONE ? NULL : &generator->options.rules[source->rule];
  stock->dist =
      stock->rule && stock->rule->dist
          ? stock->rule->dist
          : xy_dist_natural(generator->naturals, source->summary, stock->domain, escaping);
  return true;
}

bool xy_stock_check(const xy_stock *stock, xy_text value, xy_error *error) {
  if (!xy_is_xml_text(value))
    return xy_fail(error, "a value is not UTF-8, or has a character that XML forbids") ||
           xy_stock_blame(stock, error);
  if (xy_domain_contains(stock->domain, value, error) && check_prefixes(stock, value, error))
    return true;
  if (stock->datatype->base == XY_ENTITY)
    xy_error_prefix(error, "must name unparsed entities of the schema or the corpus, but it ");
  error->fault = XY_FAILED;
  xy_error_prefix(error, "the value \"%.*s\" ", XY_SHOWN(value));
  return xy_stock_blame(stock, error);
}

bool xy_stock_has_own(const xy_stock *stock, xy_error *error) {
  return !stock->rule || stock->rule->dist ||
         xy_fail(error, "xylem.dist.keys suits only a leaf that refers to others") ||
         xy_stock_blame(stock, error);
}

typedef struct {
  xy_dist dist;
  xy_stock stock;
  xy_escaping escaping;
  bool is_free; /* its domain */
} checked;

/* Is it ASCII that any text or attribute can hold as it is? */
static bool is_plain(xy_text value) {
  const uint64_t special = 0xFFFFFFFF | 1ULL << '"' | 1ULL << '&' | 1ULL << '<' | 1ULL << '>';
  uint64_t found = 0;
  for (size_t i = 0; i < value.length; i++) {
    unsigned char c = (unsigned char)value.at[i];
    found |= c >> 7 | ((c < 64) & special >> (c & 63));
  }
  return !found;
}

static bool draw_checked(xy_dist *self, xy_draw *draw) {
  const checked *c = (const checked *)self;
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  if (!c->stock.dist->draw(c->stock.dist, draw))
    return false;
  xy_text value = {out->at + start, out->length - start};
  if (c->is_free && is_plain(value))
    return true;
  if (!xy_stock_check(&c->stock, value, draw->error))
    return false;
  xy_escape_tail(out, start, c->escaping);
  return true;
}

/* A table is tested and escaped once, ahead of all draws. */
static xy_dist *checked_table(const xy_stock *stock, xy_escaping escaping, xy_error *error) {
  xy_dist *table = stock->dist;
  xy_entries entries = {.bytes = {.pool = stock->pool}};
  xy_buffer value = {.pool = stock->pool};
  for (uint64_t i = 0; i < table->odds.size; i++, value.length = 0) {
    table->put_nth(table, i, &value);
    if (!xy_stock_check(stock, xy_buffer_text(&value), error))
      return NULL;
    xy_entries_add(&entries, xy_buffer_text(&value), table->odds.weights[i], escaping);
  }
  return xy_dist_table(&entries);
}

xy_dist *xy_stock_scripted(const xy_stock *stock, xy_escaping escaping, xy_error *error) {
  if (!xy_stock_has_own(stock, error))
    return NULL;
  if (stock->dist->odds.weights)
    return checked_table(stock, escaping, error);
  bool is_free = xy_domain_is_free(stock->domain);
  if (is_free && stock->dist->draw_number) /* a range, whose numbers need no test */
    return stock->dist;
  checked *c = XY_NEW(stock->pool, checked, 1);
  *c = (checked){{.draw = draw_checked}, *stock, escaping, is_free};
  return &c->dist;
}

xy_dist *xy_stock_variants(xy_stock *stock) {
  if (!stock->knows_variants)
    stock->variants = xy_dist_variants(stock->pool, stock->model, stock->summary);
  stock->knows_variants = true;
  return stock->variants;
}
