/* Decides whether a bounded number of edits in one pass is enough (verdict.h), by the two-player
 * game of "Which DTDs are streaming bounded repairable?" (Bourhis, Puppis and Riveros). Generator
 * reveals a document of the source schema part by part, where a part is a component of its graph
 * (graph.h). For each part that can repeat or nest without bound, Repairer must reach a part of the
 * target schema that accepts it unedited. Repairer can always do so, and wins, exactly when there
 * is a bound. */
#pragma once

#include "repair/arena.h"

typedef struct xy_game xy_game;

/* Components of the source. */
typedef struct {
  uint32_t homeless; /* one that finds no place; XY_NONE if Repairer wins */
  uint32_t after;    /* the last that found one before it, or XY_NONE */
} xy_game_outcome;

xy_game *xy_game_new(xy_game_arena *arena);
/* The first cyclic component of the source whose contexts no component of the target has, or
 * XY_NONE. Any such decides the game. */
uint32_t xy_game_uncovered(xy_game *game);
/* Can an opaque node's children all stay, with boundedly many edits below them? */
bool xy_game_wins_in_step(xy_game *game, uint32_t source, uint32_t target);
/* Plays from two stacks of nodes. */
xy_game_outcome xy_game_play(xy_game *game, uint32_t source, uint32_t target);
