/* A "board": a table of counts that the typer updates itself at each step, as a faster alternative
 * to a sink. A step costs no function call, and no branch on its kind. But the board's owner, or
 * "keeper" (model/census.c), cannot reject a document as a sink can.
 *
 * A "row" stands for a state of a type's automaton in one context, or "situation", that the keeper
 * tells apart, such as "in a <book>, after two <author>s". It has a "cell" for each transition of
 * that state, with a count and links to the row that comes next. The keeper adds rows when the
 * typer first needs them. Each open element has a "peg", which holds its current row. */
#pragma once

#include "schema/automaton.h"

/* A cell's links: four to the next row, by whether the run and the position enter a new band, and
 * one to the row in which its element starts. */
enum { XY_CHILD_LINK = 4, XY_LINKS };

/* A row holds only so many cells. With one for each transition, an element with thousands of
 * different children would take their square in memory. Later cells are made as they are used. */
enum { XY_ROW_WIDTH = 128 };

/* A transition in a situation. A situation has a row of cells, one for each of its state's. */
typedef struct {
  uint64_t count;                     /* in the document being read */
  uint32_t links[XY_LINKS];           /* 0 until known */
  uint32_t situation : 31, opens : 1; /* for the keeper */
} xy_board_cell;

typedef struct {
  uint32_t cell, link;
} xy_board_link;

/* Where an open element stands on the board. The run and the position are ticks. */
typedef struct {
  uint32_t row;
  uint32_t last; /* the label of its last child */
  uint16_t run;  /* of children with that label */
  uint16_t position;
} xy_peg;

/* A tick is twice a count, plus 1 if the count is the first of its band. */
static inline uint16_t xy_count_of(uint16_t tick) {
  return tick / 2;
}

typedef struct xy_board {
  /* Fills in the link of a step, and returns its row. The peg has its new run and position. */
  uint32_t (*follow)(struct xy_board *board, xy_board_link link, const xy_transition *transition,
                     const xy_peg *peg);
  /* The row in which an element starts, to which `opener` is linked unless it is XY_NONE. `parent`
   * is a label, or XY_NONE. */
  uint32_t (*start)(struct xy_board *board, uint32_t opener, uint32_t type, uint32_t parent);
  /* The row that is like another, but of this state. */
  uint32_t (*leap)(struct xy_board *board, uint32_t row, uint32_t state);
  /* The cell of a transition that is past the row's width. */
  uint32_t (*far_cell)(struct xy_board *board, uint32_t row, const xy_transition *transition);

  xy_board_cell *cells;
  uint32_t *touched, touched_count; /* the cells whose count is not 0; there is room for one more */
  const uint16_t *runs, *positions; /* for each count, the tick after it */
  uint32_t deepest;                 /* in the document being read */
} xy_board;

/* Whether a cell is new to the document cannot be predicted, so no branch asks. */
static inline uint32_t xy_board_count(xy_board *board, const xy_peg *peg,
                                      const xy_transition *transition) {
  uint32_t cell = XY_UNLIKELY(transition->option >= XY_ROW_WIDTH)
                      ? board->far_cell(board, peg->row, transition)
                      : peg->row + transition->option;
  uint32_t touched = board->touched_count;
  board->touched[touched] = cell;
  board->touched_count = touched + (board->cells[cell].count++ == 0);
  return cell;
}

/* `kind` is the transition's. Returns its cell. */
XY_INLINED uint32_t xy_board_step(xy_board *board, xy_peg *peg, xy_transition_kind kind,
                                  const xy_transition *transition) {
  uint32_t cell = xy_board_count(board, peg, transition), way = 0;
  if (kind == XY_END)
    return cell;
  if (kind == XY_ELEMENT) {
    uint16_t run = xy_count_of(peg->run) & (uint16_t) - (transition->label == peg->last);
    peg->last = transition->label;
    peg->run = board->runs[run];
    peg->position = board->positions[xy_count_of(peg->position)];
    way = peg->run % 2U + 2 * (peg->position % 2U);
  }
  peg->row = board->cells[cell].links[way];
  if (XY_UNLIKELY(!peg->row))
    peg->row = board->follow(board, (xy_board_link){cell, way}, transition, peg);
  return cell;
}
