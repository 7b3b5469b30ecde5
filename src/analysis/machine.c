#include "analysis/machine.h"

#include <math.h>

#include "base/equations.h"
#include "base/heap.h"
#include "base/limits.h"

/* A configuration is cut when no path within its element is this likely. */
static const double negligible = 1e-11;

typedef struct {
  xy_pool *pool;
  XY_VECTOR(double) reaches;
  xy_heap pending;
} frontier;

static void offer(frontier *f, uint32_t configuration, double reach) {
  if (configuration == XY_NONE || reach < negligible)
    return;
  XY_COVER(f->pool, f->reaches, configuration);
  if (reach <= f->reaches.at[configuration])
    return;
  f->reaches.at[configuration] = reach;
  xy_heap_push(f->pool, &f->pending, reach, configuration);
}

static bool is_cut(const xy_machine *m, uint32_t configuration) {
  return m->explorer.configurations.at[configuration].moves.count == 0;
}

static bool explore(xy_explorer *e, xy_error *error) {
  frontier f = {.pool = xy_pool_new(e->pool)};
  xy_explorer_start(e);
  offer(&f, 0, 1);
  bool ok = true;
  for (uint64_t moves = 0; ok && f.pending.count > 0 && moves < XY_MAX_ANALYSED_MOVES;) {
    xy_heap_entry next = xy_heap_pop(&f.pending);
    if (e->configurations.at[next.item].moves.count > 0)
      continue;
    ok = xy_explorer_expand(e, next.item, error);
    XY_EACH (move, e->configurations.at[next.item].moves) {
      offer(&f, move->next, next.priority * move->probability);
      offer(&f, move->child, 1);
      moves++;
    }
  }
  xy_pool_free(f.pool);
  return ok;
}

/* The leaves of a set, or with `habits` those of the kinds of key that a reference usually names.
 */
typedef struct {
  uint32_t set;
  const xy_key_habits *habits;
} leaf_filter;

static bool is_leaf_of(const xy_machine *m, const xy_explored_move *move, leaf_filter filter) {
  const xy_chain *chain = m->explorer.generator->chain;
  uint32_t bin = chain->edges.at[move->edge].bin;
  if (bin < XY_FIRST_SOURCE_BIN)
    return false;
  const xy_source *source = &chain->sources.at[bin - XY_FIRST_SOURCE_BIN];
  if (filter.habits)
    return xy_habit_for(filter.habits, xy_summary_leaf(source->summary)) !=
           xy_any_kind(filter.habits);
  return xy_indices_contain(&chain->constraints->classes.at[source->class].sets, filter.set);
}

/* Only the ways that have none of the `shunned` leaves count. */
static const double *find_endings(const xy_machine *m, xy_equations *system, leaf_filter shunned) {
  for (uint32_t number = 0; number < m->explorer.configurations.count; number++) {
    xy_equations_add(system, number, is_cut(m, number), XY_NONE, XY_NONE);
    XY_EACH (move, m->explorer.configurations.at[number].moves)
      if (!is_leaf_of(m, move, shunned))
        xy_equations_add(system, number, move->probability, move->next, move->child);
  }
  double *endings = xy_equations_solve(system, m->explorer.configurations.count);
  /* On the very edge of ending, half of the digits are lost. */
  for (uint32_t number = 0; number < m->explorer.configurations.count; number++)
    endings[number] = endings[number] > 1 - 1e-7 ? 1 : endings[number];
  return endings;
}

static const double *find_visits(const xy_machine *m, xy_equations *system, bool follows_children) {
  for (uint32_t number = 0; number < m->explorer.configurations.count; number++) {
    const xy_configuration *own = &m->explorer.configurations.at[number];
    xy_equations_add(system, number, follows_children ? number == 0 : own->is_start, XY_NONE,
                     XY_NONE);
    XY_EACH (move, own->moves) {
      if (move->next != XY_NONE)
        xy_equations_add(system, move->next, move->probability, number, XY_NONE);
      if (move->child != XY_NONE && follows_children)
        xy_equations_add(system, move->child, move->probability, number, XY_NONE);
    }
  }
  return xy_equations_solve(system, m->explorer.configurations.count);
}

xy_machine *xy_machine_new(xy_pool *pool, xy_generator *generator, xy_error *error) {
  xy_machine *m = XY_NEW(pool, xy_machine, 1);
  *m = (xy_machine){pool, .explorer = {pool, .generator = generator}};
  if (!explore(&m->explorer, error))
    return NULL;
  xy_equations system = {.pool = pool};
  m->endings = find_endings(m, &system, (leaf_filter){.set = XY_NONE});
  m->visits = find_visits(m, &system, true);
  for (uint32_t number = 1; number < m->explorer.configurations.count; number++)
    m->elements += m->explorer.configurations.at[number].is_start ? m->visits[number] : 0;
  if (m->endings[0] < 1 || isinf(m->elements)) {
    m->elements = INFINITY;
    m->visits = find_visits(m, &system, false);
  }
  for (uint32_t number = 0; number < m->explorer.configurations.count; number++)
    m->cut += is_cut(m, number) ? m->visits[number] : 0;
  xy_release(system.terms.at);
  return m;
}

static bool has_leaf_of(const xy_machine *m, uint32_t set) {
  XY_EACH (configuration, m->explorer.configurations)
    XY_EACH (move, configuration->moves)
      if (is_leaf_of(m, move, (leaf_filter){.set = set}))
        return true;
  return false;
}

static bool can_lack(const xy_machine *m, leaf_filter leaves) {
  xy_equations system = {.pool = xy_pool_new(m->pool)};
  bool can = find_endings(m, &system, leaves)[0] > 0;
  xy_pool_free(system.pool);
  return can;
}

/* References that may repeat need only one key, which many models never fail to have. */
static bool can_break(const xy_machine *m, const xy_bound *bound) {
  const xy_generator *generator = m->explorer.generator;
  const xy_set *sets = generator->chain->constraints->sets.at;
  return has_leaf_of(m, bound->lower) &&
         (sets[bound->lower].is_key || sets[bound->upper].capacity == 0 ||
          generator->factory->options.annotating != XY_UNANNOTATED ||
          can_lack(m, (leaf_filter){.set = bound->upper}));
}

bool xy_machine_is_shifted(const xy_machine *m) {
  const xy_chain *chain = m->explorer.generator->chain;
  XY_EACH (configuration, m->explorer.configurations)
    if (xy_origin_of(chain->schema, xy_type_at(chain, configuration->node))->identities.count > 0)
      return true;
  XY_EACH (bound, chain->constraints->bounds)
    if (can_break(m, bound))
      return true;
  for (uint32_t source = 0; source < chain->sources.count; source++) {
    const xy_key_habits *habits = xy_tested_habits(m->explorer.generator->kinds, source);
    if (habits && can_lack(m, (leaf_filter){XY_NONE, habits}))
      return true;
  }
  return isinf(m->elements);
}
