#include "base/limits.h"
#include "constraint/check/checker.h"
#include "generate/keys/identity/field.h"
#include "generate/tree/state.h"
#include "schema/xpath_names.h"

enum { BATCH = 1024, REDRAWS = 20 };

static unsigned char role_of_site(const xy_holder *h, const xy_site *site) {
  uint32_t key[] = {site->type, site->rule_state}, place = xy_table_find(&h->places, XY_KEY(key));
  xy_element_role role = place == XY_NONE ? XY_PLAIN : h->roles.at[place];
  /* The checker and a function's context must see every step. */
  return role == XY_PLAIN && (h->must_check || h->values->needs_context) ? XY_ON_THE_WAY
                                                                         : (unsigned char)role;
}

XY_RARE static void decide_roles(xy_holder *h, uint32_t edge) {
  const xy_chain *chain = h->tree.chain;
  while (h->edge_roles.count <= edge) {
    const xy_edge *own = &chain->edges.at[h->edge_roles.count];
    uint32_t from = chain->origins.at[h->edge_roles.count].node;
    xy_edge_roles roles = {
        role_of_site(h, xy_site_of(chain, from)),
        role_of_site(h, xy_site_of(chain, own->descent > 0 ? own->child : from))};
    XY_PUSH(h->pool, h->edge_roles, roles);
  }
}

static inline xy_edge_roles roles_of(xy_holder *h, uint32_t edge) {
  if (XY_UNLIKELY(edge >= h->edge_roles.count))
    decide_roles(h, edge);
  return h->edge_roles.at[edge];
}

static bool check_steps(xy_holder *h, xy_error *error) {
  for (size_t i = 0; i < XY_COUNT(h->replayers); i++) {
    if (!h->replayers[i] ||
        xy_replay(h->replayers[i], h->steps.at, h->steps.count, h->texts.at, error))
      continue;
    error->fault = h->is_mended ? XY_INVALID : XY_FAILED;
    if (h->is_mended)
      return xy_within(error,
                       "mending it for the rules broke a key (each element counts as a line): ");
    if (*xy_last_change(h, false))
      return xy_within(
          error, "%safter this edit, the document is not valid (each element counts as a line): ",
          xy_last_change(h, false));
    return xy_within(error,
                     "%s%sa generated document is not valid (each element counts as a line): ",
                     h->options->formulas.count ? h->options->formulas.at->origin : "",
                     h->options->formulas.count ? ": compute: " : "");
  }
  return true;
}

/* Leaves the tree with just the open elements and their attributes. */
static void prune(xy_holder *h) {
  xy_dom *dom = h->tree.dom;
  xy_buffer *values = h->draw.out;
  xy_dom_end_open_nodes(dom);
  uint32_t kept = 1, end = dom->nodes.count, innermost = dom->open, open = 0;
  values->length = 0;
  for (uint32_t node = 1; node < end; node++) {
    xy_dom_node own = dom->nodes.at[node];
    bool is_open = own.kind == XY_ELEMENT_NODE && node <= innermost && own.end > innermost;
    if (!is_open && !xy_is_in_tag(&own)) {
      node = own.end - 1;
      continue;
    }
    xy_put(values, own.value);
    own.parent = open;
    own.end = kept + 1;
    open = is_open ? kept : open;
    dom->nodes.at[kept++] = own;
  }
  dom->nodes.count = kept;
  dom->open = open;
  dom->texts.end = (xy_arena_mark){0};
  xy_text rest = xy_buffer_text(values);
  XY_EACH (node, dom->nodes) {
    node->value = xy_arena_copy(&dom->texts, (xy_text){rest.at, node->value.length});
    rest = xy_text_after(rest, node->value.length);
  }
}

static bool write_tree(xy_holder *h, xy_error *error) {
  h->texts.count = 0;
  XY_EACH (leaf, h->leaves)
    XY_PUSH(h->pool, h->texts, h->tree.dom->nodes.at[*leaf].value);
  if (!check_steps(h, error) ||
      !xy_writer_put_filled(h->writer, h->steps.at, h->steps.count, h->texts.at))
    return false;
  h->steps.count = h->leaves.count = 0;
  if (h->tree.dom->nodes.count > BATCH) {
    prune(h);
    xy_relate_pruned(h);
  }
  return true;
}

/* Each batch of leaves has a random stream of its own. That of a held element goes by its name, so
 * that the n-th <line> is the same in a sample for a size as in the document itself. */
static bool fill(xy_holder *h, bool is_again, xy_error *error) {
  uint32_t name = h->held == XY_NONE ? XY_EMPTY_WORD : h->tree.dom->nodes.at[h->held].local;
  XY_COVER(h->scratch, h->batches, name);
  uint64_t *last = &h->batches.at[name];
  *last = *last ? *last + 1 : xy_mix(h->seed, xy_hash(xy_table_key(&h->scope.names->words, name)));
  h->draw.rng = (xy_rng){xy_mix(*last, 0)};
  xy_dom_end_open_nodes(h->tree.dom);
  return xy_fill_leaves(h, is_again, error);
}

static bool write_plain(xy_holder *h) {
  uint32_t count = h->plain.count;
  h->plain.count = 0;
  return xy_writer_put_moves(h->writer, h->plain.at, count);
}

/* Writes what is waiting, when no element is being held. */
static bool flush(xy_holder *h, xy_error *error) {
  return h->steps.count > 0 ? fill(h, false, error) && write_tree(h, error) : write_plain(h);
}

/* Finds the steps and leaves of the held element anew, if parts of it have come or gone. */
static bool follow_shape(xy_holder *h, xy_error *error) {
  if (!h->is_reshaped)
    return true;
  h->is_reshaped = false;
  h->steps.count = h->leaves.count = 0;
  if (xy_tree_thread(&h->tree, h->held, &h->steps, &h->leaves, error))
    return true;
  error->fault = XY_FAILED;
  return xy_within(error, "%safter this edit, ", xy_last_change(h, true));
}

/* A computed value may not fit its leaf, and other values may do better. */
static bool fill_and_compute(xy_holder *h, xy_error *error) {
  for (unsigned tries = 0;; tries++) {
    if (!fill(h, tries > 0, error) || !follow_shape(h, error))
      return false;
    if (xy_settle_from(h->tree.dom, h->held, error) && xy_relate_again(h, error) &&
        xy_settle_from(h->tree.dom, h->held, error))
      return true;
    if (error->fault != XY_INVALID || tries == REDRAWS || h->values->rules_need_context)
      return false;
  }
}

static bool edit(xy_holder *h, xy_error *error) {
  const xy_tree_options *options = h->options;
  bool is_kept = true;
  if (!xy_run_edits(h, error) || !follow_shape(h, error) ||
      !xy_settle_from(h->tree.dom, h->held, error) ||
      (options->has_accept &&
       !options->call(options->self, h, options->edits.count, h->held, &is_kept, error)))
    return false;
  h->rejections += !is_kept;
  return is_kept || xy_invalid(error, "accept refused it");
}

static bool finish_held(xy_holder *h, xy_error *error) {
  if (!fill_and_compute(h, error))
    return false;
  xy_fill_finish(h);
  if (h->options->call && !edit(h, error))
    return false;
  h->held = XY_NONE;
  return write_tree(h, error);
}

static inline void add_to_tree(xy_holder *h, uint32_t edge) {
  uint32_t leaf = xy_tree_follow(&h->tree, edge);
  XY_PUSH(h->pool, h->steps, edge);
  if (leaf != XY_NONE)
    XY_PUSH(h->pool, h->leaves, leaf);
}

static bool take_step(xy_holder *h, uint32_t edge, xy_error *error);

/* Takes the steps of the held element again, as those of one that is only on the way. */
static bool release(xy_holder *h, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  xy_indices steps = h->steps;
  dom->open = dom->nodes.at[h->held].parent;
  dom->nodes.count = h->held;
  h->steps = (xy_indices){0};
  h->leaves.count = 0;
  h->held = XY_NONE;
  h->releases++;
  add_to_tree(h, steps.at[0]);
  bool ok = true;
  for (uint32_t i = 1; ok && i < steps.count; i++)
    ok = take_step(h, steps.at[i], error);
  xy_release(steps.at);
  return ok;
}

static bool take_held_step(xy_holder *h, uint32_t edge, xy_error *error) {
  bool ends = h->tree.dom->open == h->held && h->tree.chain->edges.at[edge].descent < 0;
  add_to_tree(h, edge);
  if (h->tree.dom->nodes.count > XY_MAX_HELD_NODES)
    return xy_fail(error,
                   "one <%s> would have to be held whole, and has over %d nodes (limit held-size)",
                   xy_dom_shown(h->tree.dom, h->held), XY_MAX_HELD_NODES);
  if (ends)
    return finish_held(h, error);
  return !h->may_release || h->tree.dom->nodes.count <= h->most_related || release(h, error);
}

static bool take_step(xy_holder *h, uint32_t edge, xy_error *error) {
  if (h->held != XY_NONE)
    return take_held_step(h, edge, error);
  bool opens = h->tree.chain->edges.at[edge].descent > 0;
  xy_element_role role = h->holds_all ? XY_HELD : roles_of(h, edge).after;
  bool starts_holding = opens && role >= XY_HELD_IF_SMALL;
  bool must_flush = role == XY_PLAIN
                        ? h->steps.count > 0
                        : h->plain.count > 0 || starts_holding || (opens && h->steps.count > BATCH);
  if (must_flush && !flush(h, error))
    return false;
  if (role == XY_PLAIN)
    XY_PUSH(h->pool, h->plain, edge);
  else
    add_to_tree(h, edge);
  h->may_release = role == XY_HELD_IF_SMALL;
  h->held = starts_holding ? h->tree.dom->open : XY_NONE;
  return true;
}

/* A move that starts within a plain element stays within it, so it need not be taken apart. */
static bool take_moves(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  xy_holder *h = self;
  xy_skeleton_factory *factory = xy_skeleton_factory_of(h->skeleton);
  for (const uint32_t *move = moves; move < moves + count; move++) {
    uint32_t steps[XY_STRIDE_STEPS], first = *move & ~XY_STRIDE_BIT;
    if (h->held == XY_NONE && h->steps.count == 0 && !h->holds_all &&
        roles_of(h, first).before == XY_PLAIN) {
      XY_PUSH(h->pool, h->plain, *move);
      continue;
    }
    uint32_t length = xy_steps_of_move(&factory->chain, factory->strides.at, *move, steps);
    for (uint32_t i = 0; i < length; i++)
      if (!take_step(h, steps[i], error))
        return false;
  }
  return h->plain.count < BATCH || write_plain(h);
}

/* In a file it is the typer that tests datatypes, before any sink sees a value. */
static bool check_datatype(void *self, xy_step *step, xy_error *error) {
  (void)self;
  return !xy_is_leaf(step->transition) ||
         xy_datatype_accepts(xy_leaf_datatype(step->type, step->transition->leaf), step->value,
                             error) ||
         xy_within(error, "the value \"%.*s\" ", XY_SHOWN(step->value));
}

static void start(xy_holder *h, xy_skeleton *skeleton, uint64_t seed, xy_error *error) {
  const xy_tree_options *options = h->options;
  xy_chain *chain = h->tree.chain;
  xy_pool_free(h->scratch);
  h->scratch = NULL;
  h->scratch = xy_pool_new(h->pool);
  h->skeleton = skeleton;
  h->seed = xy_mix(seed, 4);
  h->batches = (xy_counts){0};
  h->releases = 0;
  h->most_related = (uint32_t)(XY_MAX_RELATED_NODES * xy_skeleton_share(skeleton));
  h->steps.count = h->leaves.count = h->plain.count = 0;
  h->held = XY_NONE;
  h->holds_all = options->has_accept || options->has_mender ||
                 ((options->edits.count > 0 || options->verifies) &&
                  xy_skeleton_steps(skeleton) <= XY_MAX_EDITED_STEPS);
  h->draw = (xy_draw){.out = h->draw.out,
                      error,
                      h->values->needs_context ? &h->context : NULL,
                      xy_writer_document(h->writer)};
  xy_checker *checker = h->must_check ? xy_checker_new(h->scratch, chain->constraints) : NULL;
  h->replayers[0] = options->verifies
                        ? xy_replayer_new(h->scratch, chain, (xy_sink){.take = check_datatype})
                        : NULL;
  h->replayers[1] = checker ? xy_replayer_new(h->scratch, chain, xy_checker_sink(checker)) : NULL;
  xy_dom_clear(h->tree.dom);
  xy_leaf_context_start(&h->context);
  xy_forget_changes(h);
  xy_relate_start(h, seed);
  h->is_reshaped = h->is_mended = false;
}

bool xy_holder_write(xy_holder *h, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error) {
  xy_writer_start(h->writer, seed, output, error);
  start(h, skeleton, seed, error);
  if (xy_skeleton_visit_moves(skeleton, take_moves, h, error) && flush(h, error))
    return xy_writer_finish(h->writer, text);
  error->fault = xy_writer_has_begun(h->writer) ? XY_FAILED : error->fault;
  return false;
}

uint64_t xy_holder_rejections(const xy_holder *holder) {
  return holder->rejections;
}

uint64_t xy_holder_releases(const xy_holder *holder) {
  return holder->releases;
}

static bool computes_constrained_leaf(const xy_chain *chain) {
  XY_EACH (path, chain->uses.formulas) {
    uint32_t count;
    const xy_leaf_id *leaves = xy_paths_leaves(chain->rules, *path, &count);
    for (uint32_t i = 0; i < count; i++)
      if (xy_is_constrained(chain->constraints, leaves[i]))
        return true;
  }
  return false;
}

xy_holder *xy_holder_new(xy_skeleton_factory *factory, const xy_values *values, xy_writer *writer,
                         xy_source_opener opener, const xy_tree_options *options,
                         xy_indices edit_paths, xy_error *error) {
  xy_pool *pool = factory->pool;
  xy_chain *chain = &factory->chain;
  xy_dom_names *names = options->names;
  xy_holder *h = XY_NEW(pool, xy_holder, 1);
  *h = (xy_holder){pool,
                   {chain, .dom = xy_dom_new(pool, names)},
                   values,
                   writer,
                   opener,
                   options,
                   edit_paths,
                   xy_schema_scope(names, chain->schema),
                   xy_evaluator_new(pool, XY_XPATH_1_EXACT),
                   .draw = {.out = XY_NEW(pool, xy_buffer, 1)},
                   .context = {pool, .chain = chain}};
  h->draw.out->pool = pool;
  h->edits = xy_edits_new(h);
  h->relating = xy_relating_new(h);
  if (!(h->computer = xy_computer_new(h, error)))
    return NULL;
  xy_assign_roles(h);
  h->must_check = options->verifies || options->has_mender || options->edits.count > 0 ||
                  computes_constrained_leaf(chain);
  return h;
}
