/* The steps from a problem to its solution. */
#ifndef VALUE_MODEL_H
#define VALUE_MODEL_H

#include "lp/polytope.h"
#include "value/uta.h"

/* One stakeholder's share of the work. */
struct uta_case {
    const struct uta_problem *problem;
    const struct uta_stakeholder *who;
    struct uta_model *model;
    const struct budget *budget;
};

/* features.c */

/* Fills in `features` and `unit`. */
void uta_make_features(struct uta_problem *problem);

/* What the criterion adds to the value of an alternative at this position. */
double uta_contribution(const struct uta_problem *problem, int criterion, const double *parts,
                        double position);

/* The criterion's value function as users see it: under --method weights, without its weight. */
double uta_shown_value(const struct uta_problem *problem, int criterion, const double *parts,
                       double position);

double uta_weight(const struct uta_criterion *criterion, const double *parts);
double uta_value(const struct uta_problem *problem, const double *parts, int alternative);

/* 1 is best, and equal values share the better rank. */
void uta_rank_values(const double *values, int count, int *ranks);

/* programme.c. The variables are the parts, the limits of classes, and then any others. */

enum uta_slack {
    UTA_NO_SLACK,
    UTA_MARGIN_SLACK,  /* one variable: the least difference of a preference, plus UTA_SPAN */
    UTA_LARGEST_ERROR, /* one variable: the most by which any statement is missed */
    UTA_ERROR_UP,      /* one for each alternative: it is worth more than the model says */
    UTA_ERROR_BOTH,    /* two for each alternative: more, and less */
    UTA_ERROR_EACH     /* one for each statement */
};

/* No value lies below minus this, and no two differ by more. Limits are variables less this. */
#define UTA_SPAN 2.0

int uta_limit_count(const struct uta_stakeholder *who);

/* The models that meet the statements. If `owners` is not NULL it gets a new array with each
 * row's statement, or -1. */
struct polytope *uta_programme(const struct uta_case *job, double delta, enum uta_slack slack,
                               int **owners);

/* scores.c: maps the scores by the straight line that fits best. False if they are all equal. */
bool uta_rescale_scores(const struct uta_problem *problem, struct uta_stakeholder *who);

/* Each of these is false on numerical trouble. */

/* Chooses the model. The caller frees *compatible, the set of all that would do. */
bool uta_fit(const struct uta_case *job, struct polytope **compatible);

bool uta_find_ranges(const struct uta_case *job, const struct polytope *compatible);
bool uta_find_relations(const struct uta_case *job, const struct polytope *compatible);
bool uta_find_acceptability(const struct uta_case *job, const struct polytope *compatible);
bool uta_find_conflicts(const struct uta_case *job);

/* improve.c */

/* The least by which a stakeholder values the alternative above the neutral profile. */
double uta_surplus(const struct uta_solution *solution, int alternative);
void uta_find_targets(struct uta_solution *solution);

/* kendall.c */

double uta_kendall_tau(const struct uta_case *job);

/* explain.c */

/* As in "A > B" or "A is good". */
void uta_describe(const struct uta_problem *problem, const struct uta_stakeholder *who,
                  const struct uta_statement *statement, struct buffer *text);

/* The cycle or the dominance that tells against a statement, as a new text. */
char *uta_explain(const struct uta_case *job, int statement);

#endif
