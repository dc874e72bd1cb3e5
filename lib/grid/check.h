/* The parts of the final check. None of it is used by the search. */
#ifndef GRID_CHECK_H
#define GRID_CHECK_H

#include "grid/grid.h"

/* The fed part of the network in one state, each node after the one that feeds it. */
struct grid_replay {
    const struct grid_problem *problem;
    const struct grid_state *state;
    struct grid_line_result *lines;
    struct grid_node_result *nodes;
    int *order, count;
    int *feed;        /* by node: its line, or -1 at a source */
    double *supplied; /* by node: kVA or m3/h, at a source */
};

static inline int grid_replay_upstream(const struct grid_replay *replay, int node)
{
    const struct grid_line *line = &replay->problem->lines[replay->feed[node]];

    return line->from + line->to - node;
}

/* For the line's whole length, as the plan has left it. */
struct grid_conductor grid_replay_conductor(const struct grid_replay *replay, int line);

/* They fill in flows, levels and drops. */
bool grid_replay_power(struct grid_replay *replay, struct error *error);
bool grid_replay_gas(struct grid_replay *replay, struct error *error);

/* Checks one state whose lines and sources are set, and measures all but its investment. */
bool grid_check_state(const struct grid_problem *problem, int state, struct grid_outcome *outcome,
                      double measures[GRID_MEASURES], struct error *error);

#endif
