/* Tries the engines in turn until one gives an answer that can be proved. */
#include "dea/engine.h"

#include "core/memory.h"
#include "dea/check.h"

/* The fast engine runs from the start that it is given, and then from none; GLPK's attempts follow,
 * from 0. Last, the fast engine gets the programme eased by less than the checks can see, which
 * parts the corners that figures equal to nine digits put all but on top of each other. */
enum {
    TRY_WARM = -2,
    TRY_COLD = -1,
    TRY_EASED = GLPK_ATTEMPTS,
    TRIES = TRY_EASED + 4
};

/* As a share of a row's size. Each try adds that much again. */
#define EASE 1e-10

/* A programme whose rows cannot be met more closely than this is infeasible. */
#define LEAST_SHORTFALL 1e-12

static enum outcome run(struct solver *solver, const struct programme *programme, int attempt,
                        const struct start *start, struct answer *answer)
{
    if (attempt < 0 || attempt >= TRY_EASED)
        return dea_run_fast(solver, programme, attempt == TRY_WARM ? start : NULL, answer);
    solver->work.handed_over++;
    return dea_run_glpk(programme, attempt, answer);
}

/* The same rows and columns, without costs. */
static struct programme *begin_proof(struct solver *solver)
{
    const struct programme *programme = &solver->programme;
    struct programme *proof = &solver->proof;

    memcpy(proof, programme,
           offsetof(struct programme, columns) +
               (size_t)programme->column_count * sizeof *programme->columns);
    proof->levels = 1;
    for (int c = 0; c < proof->column_count; c++)
        proof->columns[c].costs[0] = 0;
    return proof;
}

/* Lets every row be missed, at a cost, and proves that the least cost is not 0. */
static bool prove_infeasible(struct solver *solver, int attempt)
{
    struct programme *proof = begin_proof(solver);

    for (int k = 0; k < 2 * proof->rows; k++) {
        struct own_column *miss = programme_add(proof);

        miss->entries[k / 2] = k % 2 ? -proof->sizes[k / 2] : proof->sizes[k / 2];
        miss->costs[0] = 1;
    }
    return run(solver, proof, attempt, NULL, &solver->proof_answer) == OUTCOME_OPTIMAL &&
           dea_is_optimal(proof, &solver->proof_answer) &&
           programme_objective(proof, &solver->proof_answer) > LEAST_SHORTFALL;
}

/* Finds a ray that changes no row and lowers the cost, which proves that no weights exist. */
static bool prove_unbounded(struct solver *solver, int attempt)
{
    struct programme *proof = begin_proof(solver);
    int cost_row = proof->rows++;

    for (int row = 0; row < cost_row; row++)
        proof->rhs[row] = 0;
    proof->rhs[cost_row] = -1;
    proof->sizes[cost_row] = 1;
    for (int c = 0; c < proof->column_count; c++)
        proof->columns[c].entries[cost_row] = solver->programme.columns[c].costs[0];
    return run(solver, proof, attempt, NULL, &solver->proof_answer) == OUTCOME_OPTIMAL &&
           dea_is_feasible(proof, &solver->proof_answer);
}

static bool is_proved(struct solver *solver, enum outcome outcome, int attempt)
{
    switch (outcome) {
    case OUTCOME_OPTIMAL:
        return dea_is_optimal(&solver->programme, &solver->answer);
    case OUTCOME_INFEASIBLE:
        return prove_infeasible(solver, attempt);
    case OUTCOME_UNBOUNDED:
        return solver->answer.level == 0 && prove_unbounded(solver, attempt);
    default:
        return false;
    }
}

enum outcome dea_solve_programme(struct solver *solver, const struct start *start)
{
    struct programme *programme = &solver->programme;
    const struct dea_problem *problem = programme->hull->problem;
    int attempt = problem->options->engine == DEA_GLPK ? 0 : start ? TRY_WARM : TRY_COLD;

    for (; attempt < TRIES; attempt++) {
        for (int row = 0; attempt >= TRY_EASED && row < programme->hull->factors; row++)
            programme->rhs[row] += EASE * programme->sizes[row];
        enum outcome outcome = run(solver, programme, attempt, start, &solver->answer);

        /* Restrictions that force a weight to 0 make its slack free. */
        if (outcome == OUTCOME_UNBOUNDED && solver->answer.level > 0 &&
            problem->restriction_count > 0) {
            programme->levels = 1;
            outcome = run(solver, programme, attempt, start, &solver->answer);
        }
        if (is_proved(solver, outcome, attempt))
            return outcome;
    }
    return OUTCOME_FAILED;
}
