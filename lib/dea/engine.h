/* The two ways to solve a programme, and the solver that trusts neither. */
#ifndef DEA_ENGINE_H
#define DEA_ENGINE_H

#include "dea/sieve.h"
#include "dea/simplex.h"

struct work_done {
    int64_t programmes, pivots, rounds, priced, handed_over;
};

/* One thread's room to work in. */
struct solver {
    struct simplex simplex;
    struct programme programme, proof;
    struct answer answer, proof_answer;
    struct find *patches, *finds;
    size_t patch_capacity, find_capacity;
    bool is_close; /* the pool lies round the optimum */
    int *ties;     /* the members that leave the levels so far at their optimum */
    int tie_count;
    size_t tie_capacity;
    struct work_done work;
};

/* Neither engine checks its answer. The start may be NULL. */
enum outcome dea_run_fast(struct solver *solver, const struct programme *programme,
                          const struct start *start, struct answer *answer);

/* Each attempt, from 0, has other settings. */
#define GLPK_ATTEMPTS 4
enum outcome dea_run_glpk(const struct programme *programme, int attempt, struct answer *answer);

/* Solves solver->programme into solver->answer. Every outcome but OUTCOME_FAILED has been proved,
 * and OUTCOME_UNBOUNDED is of the first level: later ones are dropped if they have no bound. */
enum outcome dea_solve_programme(struct solver *solver, const struct start *start);

/* A solver for each thread. */
struct team {
    struct solver **solvers;
    int size;
    int group, group_count; /* for the progress line; a count of 0 shows none */
};

struct team dea_team_new(int64_t threads);
void dea_team_free(struct team *team);

/* Only worker 0 is heard. */
void dea_show_progress(const struct team *team, int worker, const char *stage, int done, int total);

#endif
