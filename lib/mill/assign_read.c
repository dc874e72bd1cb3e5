/* Reads the stream, and books its rolls to the accounts and to stock. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/assign_private.h"

#include <inttypes.h>

static bool read_periods(struct assign_problem *problem, const struct assign_options *options,
                         struct error *error)
{
    const struct cuts *cuts = &problem->cuts;
    int column = table_role(cuts->table, STREAM_PERIOD);
    bool limited = options->through != INTEGER_NOT_GIVEN;

    problem->through = limited ? (int)options->through : INT_MAX;
    problem->periods = allocate((size_t)cuts->pattern_count, sizeof *problem->periods);
    if (limited && column < 0)
        return table_fail(cuts->table, -1, -1, error, "there is no column period for --through");
    for (int i = 0; i < cuts->pattern_count; i++) {
        const struct listed_pattern *pattern = &cuts->patterns[i];

        problem->periods[i] = -1;
        /* Where periods are not cut apart, a pattern runs when its earliest row needs it. */
        for (int k = 0; k < pattern->count; k++) {
            int period = -1;

            if (!mill_stream_period(cuts->table, cuts->rows[pattern->first + k], column, &period,
                                    error))
                return false;
            problem->periods[i] = k == 0 ? period : (int)smaller(problem->periods[i], period);
        }
    }
    return true;
}

static int by_pattern(const void *context, int a, int b)
{
    const struct share *shares = context;

    return COMPARE(shares[a].pattern, shares[b].pattern);
}

static void keep_booked_shares(struct assign_problem *problem)
{
    int *order = sorted_indices((size_t)problem->share_count, by_pattern, problem->shares);
    struct share *kept = allocate((size_t)problem->share_count, sizeof *kept);
    int count = 0;

    for (int i = 0; i < problem->share_count; i++)
        if (is_booked(problem, problem->shares[order[i]].pattern))
            kept[count++] = problem->shares[order[i]];
    free(problem->shares);
    free(order);
    problem->shares = kept;
    problem->share_capacity = (size_t)problem->share_count;
    problem->share_count = count;
}

static void book_to_accounts(struct assign_problem *problem)
{
    for (int i = 0; i < problem->account_count; i++)
        problem->accounts[i].last_period = problem->accounts[i].from_stock > 0 ? 0 : -1;
    for (int i = 0; i < problem->share_count; i++) {
        const struct share *share = &problem->shares[i];

        if (share->account >= 0) {
            struct account *account = &problem->accounts[share->account];

            account->cut += share->rolls;
            account->last_period =
                (int)larger(account->last_period, problem->periods[share->pattern]);
        }
    }
}

static bool leaves_remnant(const struct assign_problem *problem, int pattern)
{
    return is_booked(problem, pattern) && fraction_given(problem->cuts.patterns[pattern].remnant);
}

static bool book_to_stock(struct assign_problem *problem, const struct table *inventory,
                          struct error *error)
{
    const struct listed_pattern *patterns = problem->cuts.patterns;

    /* The catalogue must be whole before the array over it is made. */
    for (int i = 0; i < problem->cuts.pattern_count; i++)
        if (leaves_remnant(problem, i))
            mill_product_of_pattern(problem, i, patterns[i].remnant);
    if (!mill_inventory_read(inventory, &problem->catalogue, &problem->stock, error))
        return false;
    for (int i = 0; inventory && i < problem->account_count; i++) {
        const struct account *account = &problem->accounts[i];

        if ((problem->stock[account->line.product] -= account->from_stock) < 0)
            return table_fail(problem->lines_from, account->row, -1, error,
                              "order %.60s takes %" PRId64 " rolls from stock, more than "
                              "--inventory has left; give the inventory that was planned with",
                              account->name, account->from_stock);
    }
    for (int i = 0; i < problem->cuts.pattern_count; i++)
        if (leaves_remnant(problem, i))
            problem->stock[mill_product_of_pattern(problem, i, patterns[i].remnant)] +=
                patterns[i].runs;
    for (int i = 0; i < problem->share_count; i++)
        if (problem->shares[i].account == FOR_STOCK)
            problem->stock[problem->shares[i].product] += problem->shares[i].rolls;
    return true;
}

bool mill_assign_read(const struct table *table, const struct assign_options *options,
                      struct assign_problem *problem, struct error *error)
{
    *problem = (struct assign_problem){0};
    if (!mill_cuts_read(table, &problem->cuts, error) ||
        (!options->orders &&
         !mill_stream_require(table, STREAM_CUT,
                              "the cuts table of cutstock, unless --orders is given", error)) ||
        !read_periods(problem, options, error) || !mill_accounts_from_stream(problem, error) ||
        (options->orders && !mill_accounts_from_book(problem, options, error)))
        return false;
    keep_booked_shares(problem);
    book_to_accounts(problem);
    return book_to_stock(problem, options->book.inventory, error) &&
           mill_classify_codes(problem, options, error);
}

void mill_assign_problem_free(struct assign_problem *problem)
{
    mill_cuts_free(&problem->cuts);
    mill_catalogue_free(&problem->catalogue);
    cut_code_rules_free(&problem->rules);
    names_free(&problem->classes_met);
    free(problem->accounts);
    free(problem->shares);
    free(problem->periods);
    free(problem->stock);
    *problem = (struct assign_problem){0};
}
