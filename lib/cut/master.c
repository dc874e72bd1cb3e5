#include "cut/master.h"

#include "core/memory.h"
#include "core/sort.h"

#define TOLERANCE 1e-9

/* Dear enough to be shunned, and small enough to keep the early duals tame. */
#define FIRST_SHORTFALL_CHARGE 2

/* Columns beyond so many for each row slow every pivot more than finding them again costs. */
#define COLUMNS_PER_ROW 6
#define FEWEST_COLUMNS_KEPT 200
#define TRIPLE_IDLE_SOLVES 30

static void choose_units(struct master *master)
{
    const struct job *job = &master->job;

    master->unit_charge = master->unit_cost = 1;
    for (int k = 0; k < job->stock_count; k++) {
        master->unit_charge = larger(master->unit_charge, job->stocks[k].charge);
        master->unit_cost = larger(master->unit_cost, job->stocks[k].cost);
    }
    for (int i = 0; i < job->item_count; i++) {
        int64_t charge = larger(job->items[i].short_charge, job->items[i].over_charge);

        master->unit_charge = larger(master->unit_charge, charge);
        master->charges_pieces |= charge > 0;
    }
}

static void add_unit_column(struct master *master, int row, double sign, int64_t charge)
{
    lp_add_column(master->lp, (double)charge / (double)master->unit_charge, 0, INFINITY,
                  &(struct lp_entry){row, sign}, 1);
}

/* The first columns make up a shortfall in each item and stock row, so that the programme always
 * has a solution; where pieces are charged, two more for each item are its pieces short and over.
 */
static void lay_out(struct master *master)
{
    const struct job *job = &master->job;
    bool counts_runs = job->stock_count > 1 || job->stocks[0].available != UNLIMITED ||
                       !rules_allow_less(&job->rules);

    master->stock_rows = counts_runs ? job->stock_count : 0;
    int rows = job->item_count + master->stock_rows;
    master->limit_row = job->cost_limit != UNLIMITED ? rows : -1;
    master->first_triple_row = rows + (master->limit_row >= 0);
    for (int row = 0; row < master->first_triple_row; row++)
        lp_add_row(master->lp, -INFINITY, INFINITY, NULL, 0);
    for (int row = 0; row < rows; row++)
        add_unit_column(master, row, 1, 0);
    for (int i = 0; master->charges_pieces && i < job->item_count; i++) {
        add_unit_column(master, i, 1, job->items[i].short_charge);
        add_unit_column(master, i, -1, job->items[i].over_charge);
    }
    master->first_pattern_column = lp_columns(master->lp);
}

/* Prices in proportion to size give the bound by volume, which is often close to the best. */
static void centre_on_volume(struct master *master)
{
    const struct job *job = &master->job;
    double cheapest = cut_job_cheapest_room(job) / (double)master->unit_charge;

    for (int i = 0; i < job->item_count; i++)
        master->centre[i] = cheapest * (double)job->items[i].size;
}

struct master *cut_master_new(const struct job *job, struct pricer *pricer, struct effort *effort)
{
    struct master *master = allocate(1, sizeof *master);

    *master = (struct master){
        .job = cut_job_copy(job), .effort = effort, .pricer = pricer, .lp = lp_new(LP_MINIMISE)};
    lp_prefer_dense(master->lp);
    lp_set_tolerance(master->lp, TOLERANCE);
    lp_set_budget(master->lp, &effort->budget);
    cut_bonds_start(&master->bonds, job->item_count);
    choose_units(master);
    lay_out(master);
    size_t most_rows = (size_t)master->first_triple_row + MASTER_MAX_TRIPLES;
    master->duals = allocate(most_rows, sizeof *master->duals);
    master->centre = allocate(most_rows, sizeof *master->centre);
    master->triples = allocate(MASTER_MAX_TRIPLES, sizeof *master->triples);
    master->triple_last_used = allocate(MASTER_MAX_TRIPLES, sizeof *master->triple_last_used);
    master->blame = allocate((size_t)job->item_count, sizeof *master->blame);
    centre_on_volume(master);
    cut_master_set_shortfall_charge(master, FIRST_SHORTFALL_CHARGE);
    cut_master_update(master, UNLIMITED);
    return master;
}

static void free_column(struct master_column *column)
{
    free(column->pattern);
    free(column);
}

void cut_master_free(struct master *master)
{
    if (!master)
        return;
    for (int j = 0; j < master->column_count; j++)
        free_column(master->columns[j]);
    lp_free(master->lp);
    cut_bonds_free(&master->bonds);
    cut_job_free(&master->job);
    free(master->columns);
    free(master->triples);
    free(master->triple_last_used);
    free(master->duals);
    free(master->centre);
    free(master->blame);
    free(master);
}

int cut_triple_coefficient(const struct triple *triple, const struct pattern *pattern)
{
    int pieces = 0;

    for (const struct piece *at = pattern->pieces; at < pattern->pieces + pattern->length; at++)
        if (at->item == triple->items[0] || at->item == triple->items[1] ||
            at->item == triple->items[2])
            pieces += at->count;
    return pieces / 2;
}

/* Half the sum of three rows, rounded down; so it holds anew for whatever is left to cut. */
int64_t cut_triple_limit(const struct triple *triple, const struct job *job)
{
    const struct item *items = job->items;

    return (items[triple->items[0]].max + items[triple->items[1]].max +
            items[triple->items[2]].max) /
           2;
}

static void add_lp_column(struct master *master, const struct pattern *pattern)
{
    const struct stock *stock = &master->job.stocks[pattern->stock];
    struct lp_entry *entries =
        reallocate(NULL, (size_t)(pattern->length + master->triple_count) + 2, sizeof *entries);
    int count = 0;

    for (int i = 0; i < pattern->length; i++)
        entries[count++] = (struct lp_entry){pattern->pieces[i].item, pattern->pieces[i].count};
    if (master->stock_rows > 0)
        entries[count++] = (struct lp_entry){master->job.item_count + pattern->stock, 1};
    if (master->limit_row >= 0)
        entries[count++] =
            (struct lp_entry){master->limit_row, (double)stock->cost / (double)master->unit_cost};
    for (int c = 0; c < master->triple_count; c++) {
        int coefficient = cut_triple_coefficient(&master->triples[c], pattern);

        if (coefficient > 0)
            entries[count++] = (struct lp_entry){master->first_triple_row + c, coefficient};
    }
    lp_add_column(master->lp, (double)stock->charge / (double)master->unit_charge, 0, INFINITY,
                  entries, count);
    free(entries);
}

bool cut_master_add_pattern(struct master *master, const struct pattern *pattern)
{
    master->effort->spent += 300 + 2 * master->column_count + 10 * master->triple_count;
    for (int j = 0; j < master->column_count; j++)
        if (master->columns[j]->pattern->hash == pattern->hash &&
            cut_pattern_equals(master->columns[j]->pattern, pattern))
            return false;
    struct master_column *column = allocate(1, sizeof *column);
    *column = (struct master_column){.pattern = cut_pattern_copy(pattern),
                                     .cap = UNLIMITED,
                                     .last_used = master->solves,
                                     .lp_bound = UNLIMITED};
    PUSH(master->columns, master->column_count, master->column_capacity) = column;
    add_lp_column(master, pattern);
    return true;
}

void cut_master_add_triple(struct master *master, const int items[3])
{
    struct triple *triple = &master->triples[master->triple_count];
    struct lp_entry *entries = allocate((size_t)master->column_count, sizeof *entries);
    int count = 0;

    *triple = (struct triple){{items[0], items[1], items[2]}, 0};
    for (int j = 0; j < master->column_count; j++) {
        int coefficient = cut_triple_coefficient(triple, master->columns[j]->pattern);

        if (coefficient > 0)
            entries[count++] = (struct lp_entry){master->first_pattern_column + j, coefficient};
    }
    int row = lp_add_row(master->lp, -INFINITY, (double)cut_triple_limit(triple, &master->job),
                         entries, count);
    master->centre[row] = master->duals[row] = 0;
    master->triple_last_used[master->triple_count++] = master->solves;
    master->effort->spent += 20 * master->column_count;
    free(entries);
}

static double as_bound(int64_t limit)
{
    return limit == UNLIMITED ? INFINITY : (double)limit;
}

/* Where surplus can be shed, a row has no upper bound: duals of one sign settle sooner. */
static void update_item_row(struct master *master, int i)
{
    const struct item *item = &master->job.items[i];
    bool covers = rules_allow_less(&master->job.rules);
    double low = (double)item->min, high = (double)item->max;

    if (master->charges_pieces) {
        int short_column = master->job.item_count + master->stock_rows + 2 * i;

        low = high = (double)item->quantity;
        lp_set_column_bounds(master->lp, short_column, 0, (double)(item->quantity - item->min));
        lp_set_column_bounds(master->lp, short_column + 1, 0, (double)(item->max - item->quantity));
    }
    lp_set_row_bounds(master->lp, i, low, covers ? INFINITY : high);
}

void cut_master_update(struct master *master, int64_t max_waste)
{
    const struct job *job = &master->job;
    int *parts = allocate(2 * (size_t)job->item_count, sizeof *parts);

    cut_bonds_refresh(&master->bonds, job);
    for (int i = 0; i < job->item_count; i++)
        update_item_row(master, i);
    for (int k = 0; k < master->stock_rows; k++)
        lp_set_row_bounds(master->lp, job->item_count + k,
                          job->stocks[k].least > 0 ? (double)job->stocks[k].least : -INFINITY,
                          as_bound(job->stocks[k].available));
    if (master->limit_row >= 0)
        lp_set_row_bounds(master->lp, master->limit_row, -INFINITY,
                          (double)job->cost_limit / (double)master->unit_cost);
    for (int c = 0; c < master->triple_count; c++)
        lp_set_row_bounds(master->lp, master->first_triple_row + c, -INFINITY,
                          (double)cut_triple_limit(&master->triples[c], job));
    for (int j = 0; j < master->column_count; j++) {
        struct master_column *column = master->columns[j];
        const struct pattern *pattern = column->pattern;
        int64_t waste = stock_room(&job->stocks[pattern->stock]) - cut_pattern_size(job, pattern);
        int64_t bound = waste > max_waste || cut_job_most_runs(job, pattern) <= 0 ? 0 : column->cap;

        if (bound > 0 && master->bonds.count > 0 &&
            cut_bonds_split(&master->bonds, pattern, parts) < 0)
            bound = 0;
        if (bound != column->lp_bound)
            lp_set_column_bounds(master->lp, master->first_pattern_column + j, 0, as_bound(bound));
        column->lp_bound = bound;
    }
    master->effort->spent += 30 * (master->column_count + master_rows(master));
    free(parts);
}

void cut_master_set_shortfall_charge(struct master *master, double charge)
{
    master->shortfall_charge = charge;
    for (int row = 0; row < master->job.item_count + master->stock_rows; row++)
        lp_set_cost(master->lp, row, charge);
}

static void read_solution(struct master *master)
{
    master->objective = lp_objective(master->lp) * (double)master->unit_charge;
    master->shortfall = 0;
    for (int row = 0; row < master->job.item_count + master->stock_rows; row++)
        master->shortfall += lp_value(master->lp, row);
    for (int row = 0; row < master_rows(master); row++)
        master->duals[row] = lp_dual(master->lp, row);
    for (int j = 0; j < master->column_count; j++) {
        master->columns[j]->value = lp_value(master->lp, master->first_pattern_column + j);
        if (lp_column_is_basic(master->lp, master->first_pattern_column + j))
            master->columns[j]->last_used = master->solves;
    }
    for (int c = 0; c < master->triple_count; c++)
        if (!lp_row_is_basic(master->lp, master->first_triple_row + c))
            master->triple_last_used[c] = master->solves;
}

bool cut_solve_counting_work(struct lp *lp, enum lp_method method, struct effort *effort)
{
    int64_t rows = lp_rows(lp), pivots = lp_pivots(lp);
    /* A dense inverse costs its area; on more rows, sparse factors cost in proportion to them. */
    int64_t per_pivot =
        rows * smaller(rows, LP_DENSE_MAX_ROWS) * 2 / 5 + 20 * (rows + lp_columns(lp));
    bool solved = lp_solve(lp, method) == LP_OPTIMAL;

    effort->spent += per_pivot * (8 + lp_pivots(lp) - pivots);
    return solved;
}

bool cut_master_solve(struct master *master, enum lp_method method)
{
    master->solves++;
    if (!cut_solve_counting_work(master->lp, method, master->effort))
        return false;
    read_solution(master);
    return true;
}

static void purge_columns(struct master *master, int wanted)
{
    size_t count = (size_t)master->column_count;
    double *ages = allocate(count, sizeof *ages);
    bool *doomed = allocate((size_t)lp_columns(master->lp), sizeof *doomed);
    bool *doomed_pattern = doomed + master->first_pattern_column;
    int kept = 0;

    for (size_t j = 0; j < count; j++)
        ages[j] = (double)(master->solves - master->columns[j]->last_used);
    int *youngest = sorted_indices(count, by_rising_key, ages);
    for (size_t rank = (size_t)wanted; rank < count; rank++) {
        int j = youngest[rank];

        doomed_pattern[j] = master->columns[j]->pins == 0 && ages[j] > 0;
    }
    lp_remove_columns(master->lp, doomed);
    for (size_t j = 0; j < count; j++) {
        if (doomed_pattern[j])
            free_column(master->columns[j]);
        else
            master->columns[kept++] = master->columns[j];
    }
    master->column_count = kept;
    free(youngest);
    free(doomed);
    free(ages);
}

static void purge_triples(struct master *master)
{
    bool *doomed = allocate((size_t)master_rows(master), sizeof *doomed);
    int first = master->first_triple_row, kept = 0;

    for (int c = 0; c < master->triple_count; c++) {
        doomed[first + c] = master->solves - master->triple_last_used[c] > TRIPLE_IDLE_SOLVES;
        if (doomed[first + c])
            continue;
        master->triples[kept] = master->triples[c];
        master->triple_last_used[kept] = master->triple_last_used[c];
        master->centre[first + kept] = master->centre[first + c];
        master->duals[first + kept++] = master->duals[first + c];
    }
    master->triple_count = kept;
    lp_remove_rows(master->lp, doomed);
    free(doomed);
}

void cut_master_purge(struct master *master)
{
    int wanted = (int)larger(FEWEST_COLUMNS_KEPT, COLUMNS_PER_ROW * master->job.item_count);

    if (master->column_count > wanted + wanted / 2)
        purge_columns(master, wanted);
    if (master->triple_count > 0)
        purge_triples(master);
}
