/* assign-orders: from patterns to jobs, each with one order at every knife position. */
#ifndef MILL_ASSIGN_H
#define MILL_ASSIGN_H

#include "cli/cli.h"
#include "cut/codes.h"
#include "mill/stream.h"

struct assign_options {
    const struct table *orders, *incompatible;
    int64_t through;
    struct book_options book;
};

/* What takes a roll, other than an account. */
enum {
    FOR_STOCK = -1,
    FOR_DEFECT = -2
};

/* A line of the book, and what the stream does for it. A due period of 0 is unknown. */
struct account {
    struct order_line line;
    int row;        /* of the problem's `lines_from` */
    int64_t number; /* its book_line, or else cutstock's row */
    const char *name, *codes;
    int code_class;
    int64_t from_stock, cut;
    int last_period; /* -1 for none */
};

/* Rolls of one pattern for one account, as the stream has them. Their total in a group is kept. */
struct share {
    int pattern, account;
    int product; /* as it is cut */
    int64_t rolls;
};

struct assign_problem {
    struct cuts cuts;
    struct catalogue catalogue;
    const struct table *lines_from; /* the stream, or the book of --orders */
    struct account *accounts;
    int account_count;
    struct share *shares; /* by pattern, and only of patterns that are booked */
    int share_count;
    size_t share_capacity;
    int *periods;   /* by pattern; -1 where the stream has none */
    int through;    /* the last period that is booked */
    int64_t *stock; /* by product, once all is booked */

    /* With rules, a class is theirs. Without, it is a set of codes, and two may share a job only
     * if the stream has them in one pattern. */
    bool has_rules;
    struct code_rules rules;
    struct names classes_met;
};

struct winder_job {
    int pattern;
    int64_t runs;
    size_t first; /* in `takers`, which has one for each width of the layout */
};

struct assignment {
    struct winder_job *jobs;
    int *takers;
    size_t job_count, job_capacity, taker_count, taker_capacity;
};

struct assign_result {
    struct assign_problem problem;
    struct assignment assignment;
};

static inline bool is_booked(const struct assign_problem *problem, int pattern)
{
    return problem->periods[pattern] <= problem->through;
}

bool mill_assign_read(const struct table *table, const struct assign_options *options,
                      struct assign_problem *problem, struct error *error);

/* No answer where incompatible codes cannot be kept apart. */
bool mill_assign_solve(const struct assign_problem *problem, struct assignment *assignment,
                       struct error *error);
bool mill_assign_check(const struct assign_problem *problem, const struct assignment *assignment,
                       struct error *error);

void mill_assign_problem_free(struct assign_problem *problem);
void mill_assignment_free(struct assignment *assignment);

/* These take an assign_result. */
extern const struct result_table mill_assign_tables[];

#endif
