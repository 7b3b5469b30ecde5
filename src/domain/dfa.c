#include "domain/dfa.h"

#include "base/limits.h"

typedef struct xy_explorer {
  xy_pool *pool, *scratch;
  xy_terms *terms;
  xy_alphabet alphabet;
  xy_table visited;  /* the term of each place */
  uint32_t expanded; /* how many places have their roads */
  xy_table bundles;  /* the atoms of each palette */
  XY_VECTOR(const xy_written_chars *) palettes;
  xy_indices targets, bundle;
} explorer;

static uint32_t place_of(xy_term_dfa *atlas, xy_term term, uint32_t depth) {
  uint32_t number = xy_table_add(&atlas->explorer->visited, XY_KEY(term), NULL);
  if (number == atlas->places.count)
    XY_PUSH(atlas->explorer->scratch, atlas->places, (xy_dfa_state){.term = term, .depth = depth});
  return number;
}

xy_term_dfa *xy_term_dfa_new(xy_pool *pool, xy_pool *scratch, xy_terms *terms, xy_term start) {
  xy_term_dfa *atlas = XY_NEW(scratch, xy_term_dfa, 1);
  explorer *e = atlas->explorer = XY_NEW(scratch, explorer, 1);
  *e = (explorer){pool, scratch, terms, .alphabet = xy_terms_alphabet(scratch, terms)};
  e->visited = e->bundles = xy_table_in(scratch);
  place_of(atlas, start, 0);
  return atlas;
}

/* The palette of the atoms that lead where `first` does. */
static const xy_written_chars *palette_of(explorer *e, uint32_t first) {
  const xy_alphabet *alphabet = &e->alphabet;
  xy_term target = e->targets.at[first];
  e->bundle.count = 0;
  for (uint32_t atom = first; atom < e->targets.count; atom++)
    if (e->targets.at[atom] == target)
      XY_PUSH(e->scratch, e->bundle, atom);
  uint32_t number = xy_table_add(&e->bundles, XY_KEY_OF(e->bundle), NULL);
  if (number == e->palettes.count) {
    xy_charset chars = {0};
    for (uint32_t run = 0; run < alphabet->starts.count; run++) {
      uint32_t end =
          run + 1 < alphabet->starts.count ? alphabet->starts.at[run + 1] - 1 : XY_LAST_CHAR;
      if (e->targets.at[alphabet->atoms.at[run]] == target)
        xy_charset_extend(e->scratch, &chars, (xy_range){alphabet->starts.at[run], end});
    }
    XY_PUSH(e->scratch, e->palettes, xy_written_chars_new(e->pool, chars));
  }
  XY_EACH (atom, e->bundle)
    e->targets.at[*atom] = XY_NOTHING;
  return e->palettes.at[number];
}

static bool expand(xy_term_dfa *atlas) {
  explorer *e = atlas->explorer;
  xy_dfa_state place = atlas->places.at[e->expanded];
  e->targets.count = 0;
  XY_EACH (sample, e->alphabet.samples)
    XY_PUSH(e->scratch, e->targets, xy_term_after(e->terms, place.term, *sample));
  if (xy_terms_are_full(e->terms) || atlas->places.count > XY_MAX_PATTERN_STATES)
    return false;
  place.first_road = atlas->roads.count;
  for (uint32_t atom = 0; atom < e->targets.count; atom++) {
    xy_term target = e->targets.at[atom];
    const xy_written_chars *palette = target == XY_NOTHING ? NULL : palette_of(e, atom);
    if (palette)
      XY_PUSH(e->scratch, atlas->roads,
              (xy_road){place_of(atlas, target, place.depth + 1), palette});
  }
  place.road_count = atlas->roads.count - place.first_road;
  atlas->places.at[e->expanded++] = place;
  return true;
}

/* The roads into each place, as chains. */
typedef struct {
  uint32_t *last;            /* by place: a road's number plus 1, or 0 */
  uint32_t *before, *source; /* by road */
} inroads;

static inroads find_inroads(xy_pool *pool, const xy_term_dfa *atlas) {
  inroads in = {XY_NEW(pool, uint32_t, atlas->places.count),
                XY_NEW(pool, uint32_t, atlas->roads.count + 1),
                XY_NEW(pool, uint32_t, atlas->roads.count + 1)};
  for (uint32_t number = 0, road = 0; number < atlas->places.count; number++) {
    for (uint32_t i = 0; i < atlas->places.at[number].road_count; i++) {
      uint32_t *last = &in.last[atlas->roads.at[road++].target];
      in.before[road] = *last;
      in.source[road] = number;
      *last = road;
    }
  }
  return in;
}

/* Any place that is still unexplored might be an end. */
static void find_nearest(xy_term_dfa *atlas, const inroads *in, uint32_t *live_roads) {
  explorer *e = atlas->explorer;
  xy_dfa_state *places = atlas->places.at;
  atlas->by_nearest.count = 0;
  for (uint32_t number = 0; number < atlas->places.count; number++) {
    bool is_end = number >= e->expanded || xy_term_is_final(e->terms, places[number].term);
    places[number].nearest = is_end ? 0 : XY_NONE;
    places[number].farthest = XY_NONE;
    if (is_end)
      XY_PUSH(e->scratch, atlas->by_nearest, number);
  }
  for (uint32_t i = 0; i < atlas->by_nearest.count; i++) {
    uint32_t number = atlas->by_nearest.at[i];
    for (uint32_t road = in->last[number]; road; road = in->before[road]) {
      live_roads[in->source[road]]++;
      if (places[in->source[road]].nearest != XY_NONE)
        continue;
      places[in->source[road]].nearest = places[number].nearest + 1;
      XY_PUSH(e->scratch, atlas->by_nearest, in->source[road]);
    }
  }
}

/* Peels off places whose roads all lead to places already peeled. A cycle is never reached. */
static void find_farthest(xy_pool *pool, xy_term_dfa *atlas, const inroads *in,
                          uint32_t *live_roads) {
  xy_indices peeled = {0};
  XY_EACH (number, atlas->by_nearest) {
    if (*number < atlas->explorer->expanded && live_roads[*number] == 0) {
      atlas->places.at[*number].farthest = 0;
      XY_PUSH(pool, peeled, *number);
    }
  }
  for (uint32_t i = 0; i < peeled.count; i++) {
    for (uint32_t road = in->last[peeled.at[i]]; road; road = in->before[road]) {
      if (--live_roads[in->source[road]] > 0)
        continue;
      atlas->places.at[in->source[road]].farthest = atlas->places.at[peeled.at[i]].farthest + 1;
      XY_PUSH(pool, peeled, in->source[road]);
    }
  }
}

uint32_t xy_term_dfa_explore(xy_term_dfa *atlas, uint32_t horizon) {
  explorer *e = atlas->explorer;
  while (e->expanded < atlas->places.count && atlas->places.at[e->expanded].depth < horizon)
    if (!expand(atlas))
      horizon = atlas->places.at[e->expanded].depth;
  xy_pool *pool = xy_pool_new(e->scratch);
  inroads in = find_inroads(pool, atlas);
  uint32_t *live_roads = XY_NEW(pool, uint32_t, atlas->places.count);
  find_nearest(atlas, &in, live_roads);
  find_farthest(pool, atlas, &in, live_roads);
  xy_pool_free(pool);
  return horizon;
}
