/* The methods, and the steps that they share. All routes here are in the model's numbers. */
#ifndef VRP_METHODS_H
#define VRP_METHODS_H

#include "vrp/piece.h"
#include "vrp/record.h"

/* Sets the reason of each stop that no vehicle can serve. Without --allow-unserved that is
 * STATUS_NO_ANSWER, and so is a fleet that is provably too small. */
bool vrp_find_obstacles(const struct vrp_problem *problem, enum vrp_reason *reasons,
                        struct error *error);

/* These make routes without regard to the size of the fleet: pass them to vrp_fit_fleet.
 * `shape` weighs the leg that joins two routes: 1 is Clarke and Wright's rule. */
void vrp_savings(const struct vrp_model *model, double shape, const struct budget *budget,
                 struct vrp_routes *routes);
void vrp_sweep(const struct vrp_model *model, const struct budget *budget,
               struct vrp_routes *routes);

/* Gives each route a vehicle, of its own type if `keeps_types`, and trims it to fit. Stops that are
 * then in no route are put where they fit, or left loose. */
void vrp_fit_fleet(const struct vrp_model *model, bool keeps_types, struct vrp_routes *routes);

/* The cheapest type that the piece fits, among those at `depot` (-1 for any) with a count above 0
 * in `spare` (NULL for the whole fleet); or VRP_LOOSE. */
int vrp_cheapest_type(const struct vrp_model *model, const struct vrp_piece *piece, int depot,
                      const int *spare);

/* The type that serves this stop alone the cheapest, or else the nearest to doing so. */
int vrp_home_type(const struct vrp_model *model, int stop);

/* Shortens each route of at least so many stops on its own, by 2-opt and Or-opt moves. */
void vrp_polish(const struct vrp_model *model, int least_stops, const struct budget *budget,
                struct vrp_routes *routes);

/* Tries every plan, if there are few enough stops. */
bool vrp_exhaust(struct vrp_record *record);

/* Both improve on the record, which may be empty. */
void vrp_search_auto(const struct vrp_routes *start, const struct budget *budget,
                     struct vrp_record *record);
void vrp_search_tvc(const struct budget *budget, struct vrp_record *record);

#endif
