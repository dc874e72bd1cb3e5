#include "cut/tree.h"

#include "core/memory.h"
#include "core/sort.h"
#include "cut/heuristics.h"

#define WHOLE 1e-6
#define WORTH_ROUNDING_UP 0.3
#define MAX_DEPTH 5000

/* At each dead end, so that recent ones count most. */
#define BLAME_DECAY 0.97

struct decision {
    struct master_column *column;
    int64_t runs; /* fixed; or, for a cap, the cap before it */
};

struct tree {
    struct master *master;
    const struct job *job;
    const struct expedition *expedition;
    struct random *random;
    struct outcome *outcome;
    struct decision *fixed;
    int fixed_count;
    size_t fixed_capacity;
    int128 fixed_charge;
    int64_t nodes;
    int depth;
    bool exhaustive;
    bool owes_bulk; /* the whole parts are still to be fixed */
};

/* What the rest of a plan may charge at this node. */
static int128 target_left(const struct tree *tree)
{
    int128 better = tree->outcome->charge - 1, target = tree->expedition->target;

    return (better < target ? better : target) - tree->fixed_charge;
}

static void run_column(struct tree *tree, struct master_column *column, int64_t runs)
{
    cut_job_take(&tree->master->job, column->pattern, runs);
    tree->fixed_charge += (int128)runs * tree->job->stocks[column->pattern->stock].charge;
    if (column->cap != UNLIMITED)
        column->cap -= runs;
    column->pins += runs > 0 ? 1 : -1;
}

static void fix(struct tree *tree, struct master_column *column, int64_t runs)
{
    run_column(tree, column, runs);
    PUSH(tree->fixed, tree->fixed_count, tree->fixed_capacity) = (struct decision){column, runs};
}

static void unfix_to(struct tree *tree, int count)
{
    while (tree->fixed_count > count) {
        struct decision last = tree->fixed[--tree->fixed_count];

        run_column(tree, last.column, -last.runs);
    }
}

static int64_t whole_part(double value)
{
    return (int64_t)floor(value + WHOLE + 1e-13 * value);
}

static double fractional_part(double value)
{
    double part = value - (double)whole_part(value);

    return part > WHOLE + 1e-13 * value ? part : 0;
}

/* The whole parts; then, largest fraction first, one more run where it fits; then best fit. */
static void round_plan(struct tree *tree)
{
    const struct master *master = tree->master;
    struct job rest = cut_job_copy(&master->job);
    double *parts = allocate((size_t)master->column_count, sizeof *parts);
    int *order = allocate((size_t)master->column_count, sizeof *order), count = 0;
    struct job_plan plan = {0};

    for (int i = 0; i < tree->fixed_count; i++)
        cut_job_plan_add(&plan, tree->fixed[i].column->pattern, tree->fixed[i].runs);
    for (int j = 0; j < master->column_count; j++) {
        const struct master_column *column = master->columns[j];
        int64_t runs = whole_part(column->value);

        if (runs > 0 && (runs = smaller(runs, cut_job_most_runs(&rest, column->pattern))) > 0) {
            cut_job_plan_add(&plan, column->pattern, runs);
            cut_job_take(&rest, column->pattern, runs);
        }
        if ((parts[j] = column->value - (double)larger(0, runs)) > WORTH_ROUNDING_UP)
            order[count++] = j;
    }
    sort_indices(order, (size_t)count, by_falling_key, parts);
    for (int i = 0; i < count; i++) {
        const struct pattern *pattern = master->columns[order[i]]->pattern;

        if (cut_job_most_runs(&rest, pattern) > 0) {
            cut_job_plan_add(&plan, pattern, 1);
            cut_job_take(&rest, pattern, 1);
        }
    }
    if (cut_best_fit(&rest, &plan, master->effort))
        cut_outcome_offer(tree->outcome, tree->job, &plan);
    master->effort->spent += 10 * master->column_count + 300 * plan.count;
    cut_job_plan_free(&plan);
    cut_job_free(&rest);
    free(order);
    free(parts);
}

/* A plan in whole runs, with whatever surplus the covering rows allowed. */
static void take_whole_plan(struct tree *tree)
{
    struct job_plan plan = {0};

    for (int i = 0; i < tree->fixed_count; i++)
        cut_job_plan_add(&plan, tree->fixed[i].column->pattern, tree->fixed[i].runs);
    for (int j = 0; j < tree->master->column_count; j++) {
        const struct master_column *column = tree->master->columns[j];

        if (whole_part(column->value) > 0)
            cut_job_plan_add(&plan, column->pattern, whole_part(column->value));
    }
    cut_outcome_offer(tree->outcome, tree->job, &plan);
}

static struct master_column *choose_column(struct tree *tree)
{
    struct master_column *best = NULL;
    double best_score = 0;

    for (int j = 0; j < tree->master->column_count; j++) {
        struct master_column *column = tree->master->columns[j];
        double score = fractional_part(column->value);

        if (score == 0)
            continue;
        score += tree->expedition->noise * random_unit(tree->random);
        if (score > best_score) {
            best_score = score;
            best = column;
        }
    }
    return best;
}

/* The dearest stock with a fractional number of runs, which *runs then holds; or -1. */
static int choose_stock(const struct tree *tree, double *runs)
{
    const struct master *master = tree->master;
    const struct stock *stocks = master->job.stocks;
    bool matters = master->job.stock_count > 1 || !rules_allow_less(&master->job.rules);
    int best = -1;

    for (int k = 0; matters && k < master->stock_rows; k++) {
        double total = lp_row_value(master->lp, master->job.item_count + k);

        if (fractional_part(total) > 100 * WHOLE && fractional_part(total) < 1 - 100 * WHOLE &&
            (best < 0 || stocks[k].cost > stocks[best].cost)) {
            best = k;
            *runs = total;
        }
    }
    return best;
}

static bool should_stop(struct tree *tree)
{
    if (tree->outcome->charge <= tree->outcome->bound)
        return true;
    bool spent = tree->nodes >= tree->expedition->nodes || tree->depth > MAX_DEPTH ||
                 effort_exhausted(tree->master->effort);
    tree->exhaustive &= !spent;
    return spent;
}

/* Solves the node with triples, and says whether it must be branched on. */
static bool stays_open(struct tree *tree)
{
    tree->nodes++;
    for (int round = 0;;) {
        struct node_bound bound;
        int128 target = target_left(tree);
        enum node_state state =
            cut_generate_columns(tree->master, target, tree->expedition->aim, &bound);

        tree->exhaustive &= state != NODE_UNDECIDED;
        if (state != NODE_OPEN)
            return false;
        if (choose_column(tree))
            round_plan(tree);
        else
            take_whole_plan(tree);
        if (tree->outcome->charge <= tree->outcome->bound)
            return false;
        if (target_left(tree) == target &&
            (round++ >= tree->expedition->triple_rounds || cut_separate_triples(tree->master) == 0))
            return true;
    }
}

static void explore(struct tree *tree, int discrepancies);

/* With several stocks the bound is weak until the number of each is whole. And under --min-used
 * the programme would save all trim for the last run, which may not have so much. */
static void branch_on_stock(struct tree *tree, int k, double runs, int discrepancies)
{
    struct stock *stock = &tree->master->job.stocks[k], before = *stock;
    bool up_first =
        tree->job->stock_count == 1 ||
        fractional_part(runs) + tree->expedition->noise * random_unit(tree->random) > 0.5;

    for (int turn = 0; turn < 2; turn++) {
        if (up_first == (turn == 0))
            stock->least = whole_part(runs) + 1;
        else
            stock->available = whole_part(runs);
        explore(tree, discrepancies);
        *stock = before;
    }
}

static void run_once_more(struct tree *tree, struct master_column *column, int64_t runs,
                          int discrepancies)
{
    if (runs > cut_job_most_runs(&tree->master->job, column->pattern))
        return;
    int mark = tree->fixed_count;
    fix(tree, column, runs);
    explore(tree, discrepancies);
    unfix_to(tree, mark);
}

static void fix_bulk(struct tree *tree, int discrepancies)
{
    struct master *master = tree->master;
    int mark = tree->fixed_count;

    for (int j = 0; j < master->column_count; j++) {
        struct master_column *column = master->columns[j];
        int64_t runs = smaller(whole_part(column->value) - tree->expedition->reserve,
                               cut_job_most_runs(&master->job, column->pattern));

        if (runs > 0) {
            fix(tree, column, runs);
            tree->exhaustive = false;
        }
    }
    tree->owes_bulk = false;
    explore(tree, discrepancies);
    tree->owes_bulk = true;
    unfix_to(tree, mark);
}

static void branch_on_bond(struct tree *tree, struct bond bond, int discrepancies)
{
    struct bonds *bonds = &tree->master->bonds;

    for (int turn = 0; turn < 2; turn++, bond.together = !bond.together) {
        int64_t nodes = tree->nodes;

        PUSH(bonds->list, bonds->count, bonds->capacity) = bond;
        explore(tree, discrepancies);
        bonds->count--;
        if (tree->nodes == nodes + 1) {
            for (int i = 0; i < tree->job->item_count; i++)
                tree->master->blame[i] *= BLAME_DECAY;
            tree->master->blame[bond.anchor]++;
            tree->master->blame[bond.item]++;
        } else if (turn == 0 && discrepancies-- == 0) {
            tree->exhaustive = false;
            break;
        }
    }
}

static void explore(struct tree *tree, int discrepancies)
{
    struct decision *caps = NULL;
    size_t cap_count = 0, cap_capacity = 0;

    tree->depth++;
    while (!should_stop(tree) && stays_open(tree)) {
        double runs = 0;
        int stock = choose_stock(tree, &runs);
        struct master_column *column = choose_column(tree);

        if (stock >= 0) {
            branch_on_stock(tree, stock, runs, discrepancies);
            break;
        }
        if (tree->owes_bulk) {
            fix_bulk(tree, discrepancies);
            break;
        }
        struct bond bond;
        if (tree->expedition->ties_pairs && cut_choose_bond(tree->master, tree->random, &bond)) {
            branch_on_bond(tree, bond, discrepancies);
            break;
        }
        /* Whole, no better and yet not refuted: rounding errors hide the truth here. */
        tree->exhaustive &= column != NULL;
        if (!column)
            break;
        int64_t whole = whole_part(column->value);
        int64_t nodes = tree->nodes;
        PUSH(caps, cap_count, cap_capacity) = (struct decision){column, column->cap};
        column->pins++;
        run_once_more(tree, column, whole + 1, discrepancies);
        /* A branch that failed at once was no real choice. */
        if (tree->nodes > nodes + 1 && discrepancies-- == 0) {
            tree->exhaustive = false;
            break;
        }
        column->cap = whole;
    }
    while (cap_count > 0) {
        struct decision last = caps[--cap_count];

        last.column->cap = last.runs;
        last.column->pins--;
    }
    free(caps);
    tree->depth--;
}

bool cut_explore_tree(struct master *master, const struct job *job,
                      const struct expedition *expedition, struct random *random,
                      struct outcome *outcome)
{
    struct tree tree = {master, job, expedition, random, outcome, .exhaustive = true};

    tree.owes_bulk = expedition->reserve >= 0;
    explore(&tree, expedition->discrepancies);
    free(tree.fixed);
    return tree.exhaustive;
}
