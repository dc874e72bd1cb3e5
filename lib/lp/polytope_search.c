/* Many costs over one polytope, each answer with its proof. */
#include "core/memory.h"
#include "lp/dictionary.h"

/* How far a proof may be off before the question goes to GLPK. */
#define PROOF_TOLERANCE 1e-9

struct polytope_search {
    const struct polytope *polytope;
    int costed;
    struct dictionary home, away;
    double *point;
    double *inside; /* the last that was held against the rows */
    double *prices; /* per quantity */
};

static struct polytope_search *search_from(const struct polytope *polytope, int costed,
                                           struct dictionary home)
{
    struct polytope_search search = {
        .polytope = polytope,
        .costed = costed,
        .home = home,
        .away = dictionary_copy(&home),
        .point = allocate((size_t)polytope->dimension, sizeof(double)),
        .inside = allocate((size_t)polytope->dimension, sizeof(double)),
        .prices = allocate((size_t)polytope_quantities(polytope), sizeof(double))};

    search.inside[0] = NAN;
    return duplicate(&search, 1, sizeof search);
}

struct polytope_search *polytope_search_new(const struct polytope *polytope, int costed)
{
    return search_from(polytope, costed, dictionary_at_vertex(polytope));
}

struct polytope_search *polytope_search_copy(const struct polytope_search *search)
{
    return search_from(search->polytope, search->costed, dictionary_copy(&search->home));
}

void polytope_search_free(struct polytope_search *search)
{
    if (!search)
        return;
    dictionary_free(&search->home);
    dictionary_free(&search->away);
    free(search->point);
    free(search->inside);
    free(search->prices);
    free(search);
}

static bool is_inside(struct polytope_search *search)
{
    size_t size = (size_t)search->polytope->dimension * sizeof(double);

    dictionary_read(&search->away, search->point, search->polytope->dimension);
    if (memcmp(search->point, search->inside, size) == 0)
        return true;
    if (!polytope_contains(search->polytope, search->point, PROOF_TOLERANCE))
        return false;
    memcpy(search->inside, search->point, size);
    return true;
}

/* Weak duality: the cost, less the priced slacks that are 0 here, must not vary about home. */
static bool is_proved(struct polytope_search *search, const double *cost)
{
    int quantities = polytope_quantities(search->polytope);

    memset(search->prices, 0, (size_t)quantities * sizeof(double));
    memcpy(search->prices, cost, (size_t)search->costed * sizeof(double));
    for (int c = 0; c < search->away.columns; c++)
        search->prices[search->away.nonbasic[c]] -= fmax(0, search->away.costs[c]);
    dictionary_price(&search->home, search->prices, quantities);
    for (int c = 0; c < search->home.columns; c++)
        if (!(fabs(search->home.costs[c]) <= PROOF_TOLERANCE * sqrt(search->home.norms[c])))
            return false;
    return true;
}

static bool reach_optimum(struct polytope_search *search, const double *cost)
{
    dictionary_assign(&search->away, &search->home);
    dictionary_price(&search->away, cost, search->costed);
    return dictionary_minimise(&search->away) && is_inside(search) && is_proved(search, cost);
}

static double cost_found(struct polytope_search *search, const double *cost, bool reached)
{
    double sum = 0;

    if (!reached &&
        polytope_solve(search->polytope, cost, search->costed, search->point) != LP_OPTIMAL)
        return NAN;
    for (int k = 0; k < search->costed; k++)
        sum += cost[k] * search->point[k];
    return sum;
}

void polytope_settle(struct polytope_search *search, const double *cost)
{
    if (reach_optimum(search, cost))
        dictionary_assign(&search->home, &search->away);
}

double polytope_least(struct polytope_search *search, const double *cost)
{
    return cost_found(search, cost, reach_optimum(search, cost));
}

/* Bars the columns that would leave the optimum, and says whether any others remain. */
static bool keep_optimum(struct dictionary *dictionary)
{
    bool has_choice = false;

    for (int c = 0; c < dictionary->columns; c++) {
        dictionary->frozen[c] |= dictionary->costs[c] > POLYTOPE_ZERO;
        has_choice |= !dictionary->frozen[c];
    }
    return has_choice;
}

double polytope_least_first(struct polytope_search *search, const double *cost, int ordered)
{
    bool ok = reach_optimum(search, cost);

    for (int k = 0; ok && k < ordered && keep_optimum(&search->away); k++) {
        memset(search->prices, 0, (size_t)k * sizeof(double));
        search->prices[k] = 1;
        dictionary_price(&search->away, search->prices, k + 1);
        ok = dictionary_minimise(&search->away);
    }
    return cost_found(search, cost, ok && is_inside(search));
}

const double *polytope_found(const struct polytope_search *search)
{
    return search->point;
}
