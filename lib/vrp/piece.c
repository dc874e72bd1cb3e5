#include "vrp/piece.h"

/* A gain below this share of the cost is rounding. */
#define COST_DUST 1e-12

void vrp_piece_append(const struct vrp_model *model, struct vrp_piece *piece,
                      const struct vrp_piece *next)
{
    if (piece->count == 0 || next->count == 0) {
        *piece = piece->count ? *piece : *next;
        return;
    }
    double leg = vrp_leg(model, piece->last, next->first);
    if (model->timing != VRP_UNTIMED)
        piece->span =
            vrp_join(piece->span, vrp_drive_of(model, piece->last, next->first, leg), next->span);
    for (int load = 0; load < model->loads; load++)
        piece->load[load] += next->load[load];
    piece->distance += leg + next->distance;
    piece->last = next->last;
    piece->count += next->count;
}

void vrp_piece_visit(const struct vrp_model *model, struct vrp_piece *piece, int stop)
{
    if (piece->count == 0) {
        piece->first = stop;
        piece->span = model->spans[stop];
    } else {
        double leg = vrp_leg(model, piece->last, stop);

        piece->distance += leg;
        if (model->timing != VRP_UNTIMED)
            piece->span = vrp_join(piece->span, vrp_drive_of(model, piece->last, stop, leg),
                                   model->spans[stop]);
    }
    for (int load = 0; load < model->loads; load++)
        piece->load[load] += vrp_load_of(model, stop)[load];
    piece->last = stop;
    piece->count++;
}

struct vrp_piece vrp_piece_of(const struct vrp_model *model, const int *stops, int count)
{
    struct vrp_piece piece = {0};

    for (int k = 0; k < count; k++)
        vrp_piece_visit(model, &piece, stops[k]);
    return piece;
}

struct vrp_fit vrp_piece_fit(const struct vrp_model *model, const struct vrp_piece *piece, int type)
{
    const struct vrp_type *about = &model->types[type];
    struct vrp_fit fit = {0};
    int depot = about->depot;

    if (piece->count == 0)
        return fit;
    double out = vrp_leg(model, depot, piece->first), home = vrp_leg(model, piece->last, depot);
    fit.cost = about->fixed_cost + about->distance_cost * (out + piece->distance + home);
    for (int load = 0; load < model->loads; load++)
        fit.overload += vrp_max(piece->load[load] - about->capacity[load], 0);
    if (model->timing != VRP_UNTIMED) {
        struct vrp_span span = vrp_join(model->spans[depot],
                                        vrp_drive_of(model, depot, piece->first, out), piece->span);

        span = vrp_join(span, vrp_drive_of(model, piece->last, depot, home),
                        vrp_return_span(model, depot));
        fit.lateness = vrp_lateness(span, about->max_duration);
    }
    return fit;
}

struct vrp_fit vrp_route_fit(const struct vrp_model *model, const struct vrp_routes *routes,
                             int route)
{
    struct vrp_piece piece =
        vrp_piece_of(model, vrp_stops_of(routes, route), routes->at[route].count);

    return vrp_piece_fit(model, &piece, routes->at[route].type);
}

struct vrp_score vrp_score_of(const struct vrp_model *model, const struct vrp_routes *routes)
{
    struct vrp_score score = {0};
    int used = 0;

    for (int route = 0; route < routes->count; route++) {
        if (routes->at[route].type == VRP_LOOSE) {
            score.loose += routes->at[route].count;
            continue;
        }
        struct vrp_fit fit = vrp_route_fit(model, routes, route);
        if (!vrp_fits(fit))
            return VRP_NO_SCORE;
        score.cost += fit.cost;
        used++;
    }
    return used < model->min_vehicles || used > model->max_vehicles ? VRP_NO_SCORE : score;
}

bool vrp_is_better(struct vrp_score a, struct vrp_score b)
{
    return a.loose != b.loose ? a.loose < b.loose : a.cost < b.cost * (1 - COST_DUST);
}
