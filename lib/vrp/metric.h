/* Distances that follow from coordinates. */
#ifndef VRP_METRIC_H
#define VRP_METRIC_H

#include <math.h>
#include <stdint.h>

#define VRP_EARTH_KM 6371.0088

enum vrp_geometry {
    VRP_EUCLIDEAN,
    VRP_MANHATTAN,
    VRP_MAXIMUM,
    VRP_ATT,        /* TSPLIB's: Euclidean over the root of 10 */
    VRP_SPHERE,     /* points lie on the unit sphere */
    VRP_TSPLIB_GEO, /* the same, with TSPLIB's radius */
};

/* The first four stand in the order of --round. */
enum vrp_rounding {
    VRP_ROUND_NONE,
    VRP_ROUND_NEAREST,
    VRP_ROUND_DIMACS,
    VRP_ROUND_MILLI,
    VRP_ROUND_UP,
    VRP_ROUND_DOWN,
    VRP_ROUND_GEO
};

struct vrp_metric {
    enum vrp_geometry geometry;
    enum vrp_rounding rounding;
};

struct vrp_point {
    double at[3];
};

struct vrp_point vrp_point_on_sphere(double latitude_radians, double longitude_radians);

double vrp_any_gap(struct vrp_metric metric, const struct vrp_point *a, const struct vrp_point *b);

static inline double vrp_squared_gap(const struct vrp_point *a, const struct vrp_point *b)
{
    double x = a->at[0] - b->at[0], y = a->at[1] - b->at[1], z = a->at[2] - b->at[2];

    return x * x + y * y + z * z;
}

/* The same as vrp_any_gap, with the usual cases in line. */
static inline double vrp_gap(struct vrp_metric metric, const struct vrp_point *a,
                             const struct vrp_point *b)
{
    if (metric.geometry != VRP_EUCLIDEAN || metric.rounding > VRP_ROUND_NEAREST)
        return vrp_any_gap(metric, a, b);
    double gap = sqrt(vrp_squared_gap(a, b));
    return metric.rounding == VRP_ROUND_NONE ? gap : (double)(int64_t)(gap + 0.5);
}

#endif
