/* A strategy at work: its forests, flows and measures in every state, kept up to date move by move.
 *
 * A move begins, changes genes and shifts flows along a loop, and sizes the lines that it touched;
 * that gives an estimate. Only a move that looks good enough is settled, by a sweep over the
 * feeders that it changed. Then it is kept, or undone from a journal. */
#ifndef GRID_NETWORK_H
#define GRID_NETWORK_H

#include "core/memory.h"
#include "grid/genes.h"
#include "grid/goal.h"

/* A feeder is a line at a root with all that hangs from it, and goes by that line's number. */
struct grid_junction {
    double potential;
    int parent, line, feeder; /* -1 at a root */
    int depth;
};

/* What a line delivers at its far end. */
struct grid_carried {
    double p, q;
    double demand;  /* downstream, without generation */
    double inverse; /* of the potential there */
    int users;      /* nodes downstream with any load */
};

struct grid_feeder {
    struct grid_measures measures;
    double p, q;
    int worst; /* the node furthest beyond its limits */
};

/* An island that has no source yet hangs from a root without capacity. */
struct grid_supply {
    double p, q, capacity, overload;
};

struct grid_spot {
    int state, line;
};

/* As `lanes`, but a store to one cannot change anything else, which spares sizing many loads. */
typedef double grid_totals __attribute__((vector_size(sizeof(lanes)), aligned(sizeof(double))));

struct grid_network {
    const struct grid_model *model;
    struct grid_genes genes;
    struct grid_measures *measures, *saved, *estimate; /* by state */
    double *source_costs;                              /* by state: their part of the investment */

    /* By state, then node or line. */
    struct grid_junction *junctions;
    struct grid_supply *supplies;
    struct grid_carried *carried;
    struct grid_feeder *feeders;

    /* What sizing takes each measure, by state, and each share of overload to cost. */
    double (*prices)[GRID_MEASURES];
    double overload_price;

    int *touched, touched_count; /* lines */
    struct grid_spot *dirty;     /* feeders */
    int dirty_count;
    bool *is_touched, *is_dirty;
    struct {
        char *bytes;
        size_t size, capacity;
    } journal;

    struct grid_hop *hops;  /* for a sweep */
    int *path, *other_path; /* for an exchange or a relief */
    grid_totals *totals;    /* for sizing: by state, then wire from 1 */
    int64_t work;           /* in about the time that a sweep spends on one node */
};

struct grid_network grid_network_start(const struct grid_model *model);
void grid_network_free(struct grid_network *network);

/* Works out everything from `network->genes`, whose forests and schedule must be mended. */
void grid_network_load(struct grid_network *network);

void grid_begin_move(struct grid_network *network);
void grid_settle_move(struct grid_network *network);
void grid_undo_move(struct grid_network *network);

/* Call before changing a line's flows or genes; grid_recount_lines then updates the estimate. */
void grid_touch_line(struct grid_network *network, int line);
void grid_recount_lines(struct grid_network *network);
void grid_mark_feeder(struct grid_network *network, int state, int feeder);

double grid_supply_overload(const struct grid_supply *supply, double p, double q);
/* For loading: these add a line's asset, and all that hangs from a root, to the measures. */
void grid_count_asset(const struct grid_network *network, int number, double sign,
                      struct grid_measures *sums);
void grid_settle_tree(struct grid_network *network, int state, int root);

struct grid_journal_entry {
    void *place;
    size_t size;
};

/* Call before changing what grid_undo_move must restore. */
static inline void grid_note(struct grid_network *network, void *place, size_t size)
{
    struct grid_journal_entry entry = {place, size};
    size_t end = network->journal.size + size + sizeof entry;

    if (end > network->journal.capacity)
        network->journal.bytes =
            reserve(network->journal.bytes, &network->journal.capacity, end, 1);
    memcpy(network->journal.bytes + network->journal.size, place, size);
    memcpy(network->journal.bytes + end - sizeof entry, &entry, sizeof entry);
    network->journal.size = end;
}

#define GRID_NOTE(network, place) grid_note(network, &(place), sizeof(place))

static inline int grid_wire_in(const struct grid_network *network, int state, int line)
{
    const struct grid_model *model = network->model;

    return network->genes.wires[grid_line_at(model, model->problem->states[state].parent, line)];
}

static inline int grid_feeder_root(const struct grid_network *network, int state, int feeder)
{
    const struct grid_line *line = &network->model->problem->lines[feeder];

    return network->junctions[grid_node_at(network->model, state, line->from)].parent < 0
               ? line->from
               : line->to;
}

/* The fall of potential along a line is per_r * r + per_x * x, nearly. */
struct grid_slope {
    double squared; /* the loss is squared * r */
    double per_r, per_x;
};

static inline struct grid_slope grid_slope_of(const struct grid_model *model, int line,
                                              const struct grid_carried *carried)
{
    if (model->problem->is_gas)
        return (struct grid_slope){.per_r =
                                       model->levels[model->problem->lines[line].from].gas_scale *
                                       grid_gas_drive(carried->p)};
    return (struct grid_slope){(carried->p * carried->p + carried->q * carried->q) *
                                   carried->inverse,
                               2 * carried->p, 2 * carried->q};
}

static inline double grid_wire_overload(double squared, double max_squared)
{
    return squared > max_squared ? sqrt(squared / max_squared) - 1 : 0;
}

struct grid_hop *grid_hops_start(const struct grid_model *model);
/* The exact flows of one feeder, which is empty if its line is not in the forest. */
void grid_sweep(struct grid_network *network, int state, int number);

/* How one line's wires may be chosen. */
struct grid_sizing {
    int state;         /* the wire in service here is `wire`, or has a price on its fall */
    int wire;          /* or -1 */
    double fall_price; /* if not 0, no state gets a weaker wire than it has */
};
#define GRID_ANY_SIZE ((struct grid_sizing){.state = -1, .wire = -1})

/* Gives a touched line the cheapest wires over all stages for what it carries. False if none will
 * do. */
bool grid_size_line(struct grid_network *network, int line, struct grid_sizing sizing);

/* Whether a line is missing or overloaded where it is used, or built and used nowhere. */
bool grid_must_resize(const struct grid_network *network, int line);

/* Loads the genes with every line sized, or only those that must be. */
void grid_load_and_size(struct grid_network *network, bool all);

/* Strengthens the paths to nodes beyond their limits, at up to `allowance` in the prices' unit. */
void grid_relieve(struct grid_network *network, double allowance, int spared_line,
                  struct random *random);

/* Closes `tie` and opens `line`, or some other line of the loop if that is -1. Returns the line
 * that it opened, or -1. Once in a state for each move. */
int grid_exchange(struct grid_network *network, int state, int tie, int line, const bool *allowed,
                  struct random *random);

#endif
