/* The tree of futures: the links between states, checked and unfolded into paths. */
#include "core/memory.h"
#include "grid/read.h"

/* Three times 0.333 will do. */
#define PROBABILITY_SLACK 0.0015
#define MOST_YEARS 1000
#define ROOT_NAME "now"

enum {
    STATE,
    PARENT,
    YEARS,
    PROBABILITY,
    ROLES
};

static const struct role roles[ROLES] = {
    [STATE] = {"state", "name", ROLE_REQUIRED},
    [PARENT] = {"parent", "parents after", ROLE_REQUIRED},
    [YEARS] = {"years", "duration", ROLE_NUMBER},
    [PROBABILITY] = {"probability", "chance", ROLE_NUMBER},
};

const struct table_form grid_future_form = {roles, ROLES};

struct link {
    int state, parent, row; /* the root's parent is -1 */
    double years, probability;
};

struct tree {
    const struct table *table; /* or NULL */
    struct grid_problem *problem;
    struct grid_forecast *forecast;
    struct link *links;
    int count;
    size_t capacity;
};

static const char *name_of(const struct tree *tree, int state)
{
    return tree->forecast->names.at[state];
}

static bool add_link(struct tree *tree, struct link link, struct error *error)
{
    const struct table *table = tree->table;

    if (tree->count == GRID_MAX_STATES)
        return table_fail(table, link.row, -1, error, "there may be %d states", GRID_MAX_STATES);
    for (const struct link *other = tree->links; other < tree->links + tree->count; other++) {
        if (other->parent == link.parent && other->state == link.state)
            return table_fail(table, link.row, table_role(table, STATE), error,
                              "this is also on line %u", table->lines[other->row]);
        if (other->parent < 0 && link.parent < 0)
            return table_fail(table, link.row, table_role(table, PARENT), error,
                              "only the root, today, has no parent, and that is %.60s",
                              name_of(tree, other->state));
    }
    PUSH(tree->links, tree->count, tree->capacity) = link;
    return true;
}

/* The parent cell may be a list, as in C;D. */
static bool add_parents(struct tree *tree, struct link link, struct error *error)
{
    const struct table *table = tree->table;
    const struct names *names = &tree->forecast->names;
    const char *text = table_text(table, link.row, table_role(table, PARENT));
    struct names parents = {0};
    bool ok = true;

    if (!strchr(text, ';') || names_find(names, text) >= 0)
        return grid_cell_name(table, link.row, PARENT, names, "state", &link.parent, error) &&
               add_link(tree, link, error);
    names_add_list(&parents, text, ";");
    if (parents.count == 0)
        names_add(&parents, text);
    for (int i = 0; ok && i < parents.count; i++) {
        link.parent = names_find(names, parents.at[i]);
        ok = link.parent >= 0 ? add_link(tree, link, error)
                              : table_fail(table, link.row, table_role(table, PARENT), error,
                                           "unknown state \"%.60s\"", parents.at[i]);
    }
    names_free(&parents);
    return ok;
}

static bool read_link(struct tree *tree, int row, struct error *error)
{
    const struct table *table = tree->table;
    bool is_root = !grid_cell_given(table, row, PARENT);
    struct link link = {.parent = -1, .row = row, .years = !is_root, .probability = NAN};

    if (!grid_cell_name(table, row, STATE, &tree->forecast->names, "state", &link.state, error) ||
        (grid_cell_given(table, row, YEARS) &&
         !table_number(table, row, table_role(table, YEARS), 0, MOST_YEARS, &link.years, error)) ||
        (grid_cell_given(table, row, PROBABILITY) &&
         !table_number(table, row, table_role(table, PROBABILITY), 0, 1, &link.probability, error)))
        return false;
    return is_root ? add_link(tree, link, error) : add_parents(tree, link, error);
}

/* A link into this state from one that is not yet placed, or NULL. */
static const struct link *waiting_link(const struct tree *tree, const bool *placed, int state)
{
    for (const struct link *link = tree->links; link < tree->links + tree->count; link++)
        if (link->state == state && link->parent >= 0 && !placed[link->parent])
            return link;
    return NULL;
}

static bool check_no_cycle(const struct tree *tree, struct error *error)
{
    int count = tree->forecast->names.count, left = -1;
    bool placed[GRID_MAX_STATES] = {false};

    for (bool grew = true; grew;) {
        grew = false;
        left = -1;
        for (int state = 0; state < count; state++) {
            if (!placed[state] && !waiting_link(tree, placed, state))
                grew = placed[state] = true;
            left = placed[state] ? left : state;
        }
    }
    if (left < 0)
        return true;
    /* Going back as many steps as there are states must end within a cycle. */
    for (int step = 0; step < count; step++)
        left = waiting_link(tree, placed, left)->parent;
    table_error(tree->table, waiting_link(tree, placed, left)->row, table_role(tree->table, PARENT),
                error, "the futures have a cycle: %.60s", name_of(tree, left));
    int state = left;
    do {
        state = waiting_link(tree, placed, state)->parent;
        error_append(error, " follows %.60s", name_of(tree, state));
    } while (state != left);
    return false;
}

/* The children of a state share a probability of 1: equally, if none is given. */
static bool settle_probabilities(struct tree *tree, int parent, struct error *error)
{
    int children = 0, given = 0, row = 0;
    double sum = 0;

    for (const struct link *link = tree->links; link < tree->links + tree->count; link++) {
        if (link->parent != parent)
            continue;
        children++;
        row = link->row;
        given += !isnan(link->probability);
        sum += isnan(link->probability) ? 0 : link->probability;
    }
    if (given > 0 && given < children)
        return table_fail(tree->table, row, table_role(tree->table, PROBABILITY), error,
                          "give the probabilities of all the states after %.60s, or of none",
                          name_of(tree, parent));
    if (given > 0 && fabs(sum - 1) > PROBABILITY_SLACK)
        return table_fail(tree->table, row, table_role(tree->table, PROBABILITY), error,
                          "the probabilities of the states after %.60s add up to %g, not 1",
                          name_of(tree, parent), sum);
    for (struct link *link = tree->links; link < tree->links + tree->count; link++)
        if (link->parent == parent)
            link->probability = given > 0 ? link->probability / sum : 1.0 / children;
    return true;
}

static bool read_links(struct tree *tree, struct error *error)
{
    const struct table *table = tree->table;
    struct names *names = &tree->forecast->names;

    if (table->row_count > GRID_MAX_STATES)
        return table_fail(table, GRID_MAX_STATES, -1, error, "there may be %d states",
                          GRID_MAX_STATES);
    for (int row = 0; row < table->row_count; row++)
        if (grid_cell_given(table, row, STATE))
            names_add(names, table_text(table, row, table_role(table, STATE)));
    for (int row = 0; row < table->row_count; row++)
        if (!read_link(tree, row, error))
            return false;
    for (int state = 0; state < names->count; state++)
        if (!settle_probabilities(tree, state, error))
            return false;
    return check_no_cycle(tree, error) &&
           (tree->count > 1 ||
            table_fail(table, 0, -1, error, "the root is today, and no state follows it"));
}

static void append_to_chain(struct tree *tree, const char *name)
{
    int state = names_add(&tree->forecast->names, name);

    if (state == tree->count)
        PUSH(tree->links, tree->count, tree->capacity) =
            (struct link){state, state - 1, -1, state > 0, 1};
}

/* Without a table, the states of the loads follow one another as they first appear. */
static bool chain_states(struct tree *tree, struct error *error)
{
    const struct table *loads = tree->problem->load_table;
    int column = grid_state_column(loads);

    append_to_chain(tree, ROOT_NAME);
    for (int row = 0; column >= 0 && row < loads->row_count; row++) {
        if (!table_missing(loads, row, column))
            append_to_chain(tree, table_text(loads, row, column));
        if (tree->count > GRID_MAX_STATES)
            return table_fail(loads, row, column, error, "there may be %d states", GRID_MAX_STATES);
    }
    if (tree->count == 1)
        append_to_chain(tree, "1");
    return true;
}

static bool unfold(struct tree *tree, const struct link *link, int parent, struct error *error)
{
    struct grid_problem *problem = tree->problem;
    int number = problem->state_count;
    struct buffer path = {0};

    if (number == GRID_MAX_STATES)
        return table_fail(tree->table, link->row, -1, error,
                          "the futures unfold into more than %d states", GRID_MAX_STATES);
    struct grid_state *state = &problem->states[problem->state_count++];
    *state = (struct grid_state){.parent = parent, .years = link->years, .probability = 1};
    if (parent >= 0) {
        const struct grid_state *before = &problem->states[parent];

        state->depth = before->depth + 1;
        state->start = before->start + before->years;
        state->probability = before->probability * link->probability;
        buffer_printf(&path, "%s/", before->path);
    }
    buffer_add_text(&path, name_of(tree, link->state));
    bool is_new = names_add(&problem->paths, buffer_text(&path)) == number;
    buffer_free(&path);
    if (!is_new)
        return table_fail(tree->table, link->row, -1, error, "a / in a name makes two paths alike");
    state->path = problem->paths.at[number];
    tree->forecast->name_of[number] = link->state;
    for (const struct link *next = tree->links; next < tree->links + tree->count; next++)
        if (next->parent == link->state && !unfold(tree, next, number, error))
            return false;
    state->end = problem->state_count;
    if (state->end == number + 1)
        problem->futures[problem->future_count++] = number;
    return true;
}

bool grid_read_futures(struct grid_problem *problem, struct grid_forecast *forecast,
                       struct error *error)
{
    struct tree tree = {
        .table = problem->options->futures, .problem = problem, .forecast = forecast};
    bool ok = tree.table ? read_links(&tree, error) : chain_states(&tree, error);

    problem->states = allocate(GRID_MAX_STATES, sizeof *problem->states);
    problem->futures = allocate(GRID_MAX_STATES, sizeof *problem->futures);
    forecast->name_of = allocate(GRID_MAX_STATES, sizeof *forecast->name_of);
    for (int i = 0; ok && i < tree.count; i++)
        if (tree.links[i].parent < 0)
            ok = unfold(&tree, &tree.links[i], -1, error);
    free(tree.links);
    return ok && ((int64_t)problem->line_count * problem->state_count <= GRID_MAX_LINE_STATES ||
                  fail(error, STATUS_BAD_INPUT, "%d lines times %d states is more than %d",
                       problem->line_count, problem->state_count, GRID_MAX_LINE_STATES));
}
