/* Branch exchange: close a tie, open another line of its loop, and shift what that carried. */
#include "grid/network.h"

/* Most good exchanges move an open point by a line or two. */
#define NEAR_SHARE 0.7
#define TRIES 4

/* From one end of the tie up to where the two ways meet, or to a root. */
struct side {
    int *nodes, count, top;
};

static void trace_loop(const struct grid_junction *junctions, struct side *a, struct side *b)
{
    while (a->top != b->top) {
        struct side *deeper = junctions[a->top].depth >= junctions[b->top].depth ? a : b;

        if (junctions[deeper->top].parent < 0)
            return;
        deeper->nodes[deeper->count++] = deeper->top;
        deeper->top = junctions[deeper->top].parent;
    }
}

static int find_line(const struct grid_junction *junctions, const struct side *side, int line)
{
    for (int i = 0; i < side->count; i++)
        if (junctions[side->nodes[i]].line == line)
            return i;
    return -1;
}

static int choose_line(const struct grid_junction *junctions, const struct side *sides,
                       const bool *allowed, struct random *random)
{
    for (int try = 0; try < TRIES; try++) {
        const struct side *side = &sides[random_below(random, 2)];
        int position = (int)random_below(random, side->count);

        if (random_unit(random) < NEAR_SHARE)
            position = __builtin_ctzll(random_bits(random) | 1u << 8);
        if (position < side->count && allowed[junctions[side->nodes[position]].line])
            return junctions[side->nodes[position]].line;
    }
    return -1;
}

/* The line then carries `own` times what it did, and `sign` times what is moved. */
static void shift(struct grid_network *network, int state, int line, int own, int sign,
                  const struct grid_carried *moved)
{
    struct grid_carried *carried = &network->carried[grid_line_at(network->model, state, line)];

    grid_touch_line(network, line);
    GRID_NOTE(network, *carried);
    carried->p = own * carried->p + sign * moved->p;
    carried->q = own * carried->q + sign * moved->q;
    carried->demand = own * carried->demand + sign * moved->demand;
    carried->users = own * carried->users + sign * moved->users;
}

static void shift_supply(struct grid_network *network, int state, int root, int sign,
                         const struct grid_carried *moved)
{
    const struct grid_supply *supply =
        &network->supplies[grid_node_at(network->model, state, root)];

    network->estimate[state].overload +=
        grid_supply_overload(supply, supply->p + sign * moved->p, supply->q + sign * moved->q) -
        supply->overload;
}

static void set_in_forest(struct grid_network *network, int state, int line, bool value)
{
    uint8_t *gene = &network->genes.in_forest[grid_line_at(network->model, state, line)];

    GRID_NOTE(network, *gene);
    *gene = value;
}

static void move_flows(struct grid_network *network, int state, int tie, const struct side *from,
                       int cut, const struct side *to)
{
    const struct grid_junction *junctions =
        network->junctions + grid_node_at(network->model, state, 0);
    struct grid_carried *carried = network->carried + grid_line_at(network->model, state, 0);
    struct grid_carried moved = carried[junctions[from->nodes[cut]].line];

    /* Between the tie and the cut the flow turns round. */
    for (int i = 0; i < (moved.users > 0 ? from->count : cut + 1); i++)
        shift(network, state, junctions[from->nodes[i]].line, i < cut ? -1 : 1, i < cut ? 1 : -1,
              &moved);
    for (int i = 0; moved.users > 0 && i < to->count; i++)
        shift(network, state, junctions[to->nodes[i]].line, 1, 1, &moved);
    shift(network, state, tie, 0, 1, &moved);
    carried[tie].inverse = moved.inverse;
    if (from->top != to->top) {
        shift_supply(network, state, from->top, -1, &moved);
        shift_supply(network, state, to->top, 1, &moved);
    }
}

int grid_exchange(struct grid_network *network, int state, int tie, int line, const bool *allowed,
                  struct random *random)
{
    const struct grid_line *ends = &network->model->problem->lines[tie];
    const struct grid_junction *junctions =
        network->junctions + grid_node_at(network->model, state, 0);
    struct side sides[2] = {{network->path, 0, ends->from}, {network->other_path, 0, ends->to}};

    trace_loop(junctions, &sides[0], &sides[1]);
    network->work += (sides[0].count + sides[1].count) / 2;
    line = line >= 0 ? line : choose_line(junctions, sides, allowed, random);
    for (int side = 0; line >= 0 && side < 2; side++) {
        int cut = find_line(junctions, &sides[side], line);

        if (cut < 0)
            continue;
        move_flows(network, state, tie, &sides[side], cut, &sides[!side]);
        set_in_forest(network, state, tie, true);
        set_in_forest(network, state, line, false);
        grid_mark_feeder(network, state,
                         junctions[ends->from].parent < 0 ? tie : junctions[ends->from].feeder);
        grid_mark_feeder(network, state,
                         junctions[ends->to].parent < 0 ? tie : junctions[ends->to].feeder);
        return line;
    }
    return -1;
}
