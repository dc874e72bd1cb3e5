/* The search's laws of gas flow, in potentials. */
#include "grid/model.h"

#define TURBULENT_FROM 2300
#define MOST_STEPS 50

double grid_gas_potential(double nominal, double gauge)
{
    return nominal <= GRID_LOW_PRESSURE ? gauge
                                        : (gauge + GRID_ATMOSPHERE) * (gauge + GRID_ATMOSPHERE);
}

double grid_gas_gauge(double nominal, double potential)
{
    return nominal <= GRID_LOW_PRESSURE ? potential : sqrt(fmax(0, potential)) - GRID_ATMOSPHERE;
}

/* Newton's method on t = ln(a y + b), where y = 1 / sqrt(f) = -c t: e^t + a c t = b is convex. */
static double colebrook(double reynolds, double relative_roughness)
{
    double c = 2 / M_LN10, slope = 2.51 / reynolds * c, b = relative_roughness / 3.71;
    double t = fmin(0, log(b + 8 * slope)), step = 1;

    for (int i = 0; i < MOST_STEPS && fabs(step) > 1e-7 * fabs(t); i++) {
        double power = exp(t);

        step = (power + slope * t - b) / (power + slope);
        t -= step;
    }
    return 1 / (c * c * t * t);
}

/* The fall in the square of the pressure, in bar, for an ideal gas. */
static double darcy_fall(const struct grid_problem *problem, const struct grid_conductor *pipe,
                         double km, double flow)
{
    const struct grid_options *options = problem->options;
    double bore = pipe->diameter * 1e-3,
           speed = flow / (900 * M_PI * bore * bore); /* at standard density */
    double reynolds = problem->gas_density * fabs(speed) * bore / options->viscosity;
    double factor = options->friction == GRID_DARCY && reynolds < TURBULENT_FROM
                        ? 64 / reynolds
                        : colebrook(reynolds, pipe->roughness / pipe->diameter);

    return factor * 1e-2 * km * options->length_factor / bore * problem->gas_density * speed *
           fabs(speed) * GRID_ATMOSPHERE * (1 + options->temperature / 273.15);
}

double grid_gas_outlet(const struct grid_model *model, int line, int wire, double flow,
                       double inlet)
{
    const struct grid_problem *problem = model->problem;
    const struct grid_line *given = &problem->lines[line];
    double nominal = problem->nodes[given->from].nominal;

    if (flow == 0 || (wire == AS_TODAY && !given->exists))
        return inlet;
    if (problem->options->friction == GRID_RENOUARD)
        return inlet - model->levels[given->from].gas_scale * grid_wire_of(model, line, wire).r *
                           grid_gas_drive(flow);

    double fall =
        darcy_fall(problem, wire == AS_TODAY ? &given->today : &problem->types[model->types[wire]],
                   given->length, flow);
    double before = grid_gas_gauge(nominal, fmax(0, inlet)) + GRID_ATMOSPHERE;
    /* With Z linear in the mean pressure, the outlet's pressure solves a quadratic. */
    double half = fall * problem->options->z_slope / 4;
    double square = half * half + before * before - fall - 2 * half * before;
    if (square <= 0 || inlet <= 0)
        return fmin(0, inlet - fall);
    return grid_gas_potential(nominal, sqrt(square) - half - GRID_ATMOSPHERE);
}
