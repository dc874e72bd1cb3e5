#include "vrp/vrp.h"

#define TSPLIB_EARTH_KM 6378.388

/* So that 0.3, which is stored a hair low, is not cut to 0.2. */
#define HAIR 1e-9

struct vrp_point vrp_point_on_sphere(double latitude_radians, double longitude_radians)
{
    double ring = cos(latitude_radians);

    return (struct vrp_point){
        {ring * cos(longitude_radians), ring * sin(longitude_radians), sin(latitude_radians)}};
}

static double rounded(enum vrp_rounding rounding, double distance)
{
    switch (rounding) {
    case VRP_ROUND_NEAREST:
        return floor(distance + 0.5);
    case VRP_ROUND_DIMACS:
        return floor(10 * distance + HAIR) / 10;
    case VRP_ROUND_MILLI:
        return floor(1000 * distance + 0.5) / 1000;
    case VRP_ROUND_UP:
        return ceil(distance);
    case VRP_ROUND_DOWN:
        return floor(distance);
    case VRP_ROUND_GEO:
        return floor(distance + 1);
    default:
        return distance;
    }
}

/* From the chord, which unlike the cosine keeps its digits between near points. */
static double arc(const struct vrp_point *a, const struct vrp_point *b)
{
    double half_chord = sqrt(vrp_squared_gap(a, b)) / 2;

    return 2 * asin(half_chord < 1 ? half_chord : 1);
}

static double exact_gap(enum vrp_geometry geometry, const struct vrp_point *a,
                        const struct vrp_point *b)
{
    double x = fabs(a->at[0] - b->at[0]), y = fabs(a->at[1] - b->at[1]);
    double z = fabs(a->at[2] - b->at[2]);

    switch (geometry) {
    case VRP_MANHATTAN:
        return x + y + z;
    case VRP_MAXIMUM:
        return fmax(x, fmax(y, z));
    case VRP_ATT:
        return sqrt(vrp_squared_gap(a, b) / 10);
    case VRP_SPHERE:
        return VRP_EARTH_KM * arc(a, b);
    case VRP_TSPLIB_GEO:
        return TSPLIB_EARTH_KM * arc(a, b);
    default:
        return sqrt(vrp_squared_gap(a, b));
    }
}

double vrp_any_gap(struct vrp_metric metric, const struct vrp_point *a, const struct vrp_point *b)
{
    return a == b ? 0 : rounded(metric.rounding, exact_gap(metric.geometry, a, b));
}

static size_t cell_of(const struct vrp_problem *problem, int from, int to)
{
    return (size_t)from * (size_t)problem->node_count + (size_t)to;
}

double vrp_distance(const struct vrp_problem *problem, int from, int to)
{
    if (from == to)
        return 0;
    if (problem->durations && isinf(problem->durations[cell_of(problem, from, to)]))
        return INFINITY;
    if (problem->distances)
        return rounded(problem->metric.rounding, problem->distances[cell_of(problem, from, to)]);
    return vrp_gap(problem->metric, &problem->nodes[from].point, &problem->nodes[to].point);
}

double vrp_driving_time(const struct vrp_problem *problem, int from, int to)
{
    double distance = vrp_distance(problem, from, to);

    if (from == to || isinf(distance) || !problem->durations)
        return distance * problem->pace;
    return problem->durations[cell_of(problem, from, to)];
}
