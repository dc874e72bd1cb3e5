/* The timing of a run of visits, in a form that concatenates (Vidal, Crainic, Gendreau and Prins,
 * 2013). A vehicle that comes late is set back to the closing time, and the step is `warp`. */
#ifndef VRP_SPAN_H
#define VRP_SPAN_H

#include "vrp/pick.h"

struct vrp_span {
    double duration, warp;
    double earliest, latest; /* starting in between gives that least duration and warp */
};

static inline struct vrp_span vrp_join(struct vrp_span a, double drive, struct vrp_span b)
{
    double lead = a.duration - a.warp + drive;
    double wait = vrp_max(b.earliest - lead - a.latest, 0);
    double warp = vrp_max(a.earliest + lead - b.latest, 0);

    return (struct vrp_span){a.duration + b.duration + drive + wait, a.warp + b.warp + warp,
                             vrp_max(b.earliest - lead, a.earliest) - wait,
                             vrp_min(b.latest - lead, a.latest) + warp};
}

/* The minutes by which a whole route misses its windows and its limit. */
static inline double vrp_lateness(struct vrp_span route, double max_duration)
{
    return route.warp + vrp_max(route.duration - max_duration, 0);
}

#endif
