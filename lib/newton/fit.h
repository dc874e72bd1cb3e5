/* The state of a least-squares fit. */
#ifndef NEWTON_FIT_H
#define NEWTON_FIT_H

#include "newton/method.h"

struct fitter {
    const struct newton_task *task;
    const struct newton_sample *sample;
    struct newton_run *run;
    int n;
    double response_size;
    double *triangle, *trial_triangle, *trial;
    double *effects, *scales; /* the lengths of J's columns, and the region's shape */
    double *u, *v, *values;   /* of J / scales, with 0 for a value that is rounding error */
    double *along;            /* the residuals along each left singular vector */
    double radius, damping;
};

/* The rounding error in the length of the residuals. */
double newton_blur(const struct fitter *fitter);
/* Once it has ended: sets the standard errors, and returns the rank of the Jacobian. */
int newton_find_errors(struct fitter *fitter);
/* Whether residuals remain that no parameter changes. */
bool newton_is_on_plateau(struct fitter *fitter);

#endif
