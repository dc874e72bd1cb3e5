/* Rating many units against one hull, in parallel. A unit's rating depends on the hull and on the
 * list of units, and not on which of them are rated or by which thread. */
#ifndef DEA_SURVEY_H
#define DEA_SURVEY_H

#include "dea/goal.h"

/* Called from any thread, once for each unit that is rated; `place` is in the survey's list. */
typedef void rating_keeper(void *context, int place, int unit, const struct rating *rating);

struct survey {
    const struct hull *hull;
    struct dea_units units;
    enum purpose purpose;
    const int *owners;     /* by place: the unit whose shard it goes with, if not its own */
    bool whole;            /* also the units outside the shard */
    int before, after;     /* for progress: the units of the same stage in other surveys */
    const double *netputs; /* if not the problem's */
    rating_keeper *keep;
    void *context;
};

bool dea_survey(const struct team *team, const struct survey *survey, struct error *error);

/* Work on one unit, which says whether it succeeded. The start may be NULL. */
typedef bool unit_task(void *context, struct solver *solver, int place, struct goal *goal,
                       const struct start *start);

/* Runs the task for each of the survey's units. Returns the first place where it failed, or -1. */
int dea_visit(const struct team *team, const struct survey *survey, unit_task *task, void *context);

static inline const double *survey_point(const struct survey *survey, int unit)
{
    const double *netputs = survey->netputs ? survey->netputs : survey->hull->problem->netputs;

    return netputs + (size_t)unit * (size_t)survey->hull->factors;
}

/* The goal that the survey sets this unit. */
void dea_survey_goal(const struct survey *survey, int unit, struct goal *goal);

/* The efficiency of each unit, by its place in the list. */
bool dea_survey_efficiency(const struct team *team, struct survey survey, double *efficiencies,
                           struct error *error);

/* neighbours.c: the optimal bases of a few of the units, for the rest to start from. */
struct neighbours;

/* NULL where they would not pay. */
struct neighbours *dea_neighbours_new(const struct team *team, const struct survey *survey);
void dea_neighbours_free(struct neighbours *neighbours);
struct start dea_neighbours_start(const struct neighbours *neighbours, int place);

/* The survey's places with neighbours together, so that they find the same members in the cache. */
const int *dea_neighbours_route(const struct neighbours *neighbours);

#endif
