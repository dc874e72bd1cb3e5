/* Changes to whole tours, and the keeping or undoing of a step. */
#include "core/memory.h"
#include "vrp/search.h"

#include <assert.h>

void vrp_retime_around(struct vrp_search *search, struct vrp_tour *tour, int first, int last)
{
    const struct vrp_model *model = search->model;
    const struct vrp_link *links = search->links;
    int depots = model->depots, before = links[first].before, after = links[last].after;
    struct vrp_span home = vrp_return_span(model, tour->depot);
    struct vrp_span head = before < depots ? model->spans[before] : search->heads[before];
    struct vrp_span tail = after < depots ? home : search->tails[after];

    for (int stop = first; stop >= depots; before = stop, stop = links[stop].after)
        search->heads[stop] = head = vrp_join(
            head, vrp_drive_of(model, before, stop, links[stop].inward), model->spans[stop]);
    for (int stop = last; stop >= depots; after = stop, stop = links[stop].before)
        search->tails[stop] = tail = vrp_join(
            model->spans[stop], vrp_drive_of(model, stop, after, links[stop].outward), tail);
    head = vrp_join(head, vrp_drive_of(model, before, tour->depot, links[before].outward), home);
    tour->lateness = vrp_lateness(head, model->types[tour->type].max_duration);
}

void vrp_retime(struct vrp_search *search, struct vrp_tour *tour)
{
    tour->is_stale = false;
    if (tour->count > 0)
        vrp_retime_around(search, tour, tour->first, tour->last);
}

int vrp_open_tour(struct vrp_search *search, int type)
{
    const struct vrp_type *about = &search->model->types[type];
    int index = -1;

    for (int i = 0; i < search->touched_count && index < 0; i++)
        if (search->tours[search->touched[i]].count == 0)
            index = search->touched[i];
    /* No tour is idle while all are in use, which spares the pass when a part is loaded. */
    for (int i = VRP_FIRST_TOUR; index < 0 && search->used < search->tour_count - VRP_FIRST_TOUR;
         i++)
        if (search->tours[i].count == 0)
            index = i;
    if (index < 0) {
        index = search->tour_count++;
        search->tours[index] = (struct vrp_tour){0};
    }
    struct vrp_tour *tour = vrp_edit_tour(search, index);
    struct vrp_prices prices = search->usual_prices;
    /* No route escapes its prices by starting anew. */
    for (int i = 0; i < search->touched_count; i++) {
        if (search->old_tours[i].count > 0) {
            prices.load = vrp_max(prices.load, search->old_tours[i].prices.load);
            prices.time = vrp_max(prices.time, search->old_tours[i].prices.time);
        }
    }
    *tour = (struct vrp_tour){.rate = about->distance_cost,
                              .prices = prices,
                              .duration = search->model->spans[about->depot].duration,
                              .first = about->depot,
                              .last = about->depot,
                              .type = type,
                              .depot = about->depot,
                              .stamp = search->stamp};
    memcpy(tour->room, about->capacity, sizeof tour->room);
    return index;
}

void vrp_relink(struct vrp_search *search, int index, const int *stops, int count)
{
    const struct vrp_model *model = search->model;
    struct vrp_tour *tour = &search->tours[index];
    const struct vrp_type *type = &model->types[tour->type];
    int before = tour->depot;
    double inward = count ? vrp_leg(model, before, stops[0]) : 0,
           minutes = model->spans[before].duration;

    vrp_use_vehicle(search, tour->type, (count > 0) - (tour->count > 0));
    memcpy(tour->room, type->capacity, sizeof tour->room);
    tour->count = count;
    tour->first = count ? stops[0] : before;
    tour->distance = inward;
    minutes += count ? vrp_drive_of(model, before, stops[0], inward) : 0;
    for (int k = 0; k < count; k++) {
        int stop = stops[k], after = k + 1 < count ? stops[k + 1] : tour->depot;
        double outward = vrp_leg(model, stop, after);

        search->links[stop] = (struct vrp_link){before, after, index, 0, inward, outward};
        for (int load = 0; load < model->loads; load++)
            tour->room[load] -= vrp_load_of(model, stop)[load];
        if (model->timing == VRP_DURATIONS)
            minutes += model->spans[stop].duration + vrp_drive_of(model, stop, after, outward);
        tour->distance += outward;
        inward = outward;
        before = stop;
    }
    tour->last = before;
    tour->duration = 0;
    tour->is_stale = model->timing == VRP_WINDOWS;
    if (model->timing == VRP_DURATIONS)
        vrp_add_duration(model, tour, minutes);
}

void vrp_take_loose(struct vrp_search *search, int stop)
{
    *vrp_edit_link(search, stop) = VRP_OFF_ROUTE;
    search->removed[search->removed_count++] = stop;
    search->loose_change--;
    search->loose_cost -= vrp_drop_cost(search, stop);
}

void vrp_begin_step(struct vrp_search *search)
{
    search->stamp++;
    search->removed_count = search->gap_count = search->touched_count = search->journal_count = 0;
    search->loose_change = 0;
    search->loose_cost = 0;
    search->used_before = search->used;
}

double vrp_step_cost(struct vrp_search *search)
{
    const struct vrp_model *model = search->model;
    double cost = 0;

    for (int i = 0; i < search->touched_count; i++) {
        struct vrp_tour *now = &search->tours[search->touched[i]];
        const struct vrp_tour *old = &search->old_tours[i];

        if (now->is_stale)
            vrp_retime(search, now);
        cost += vrp_tour_cost(model, now) - vrp_tour_cost(model, old) +
                (vrp_tour_penalty(model, now) - vrp_tour_penalty(model, old));
    }
    return cost + search->loose_cost;
}

static void list_loose(struct vrp_search *search)
{
    int kept = 0;

    /* A stamp tells those that were taken off the list for this step. */
    for (int i = 0; i < search->removed_count; i++)
        search->links[search->removed[i]].stamp = search->stamp;
    for (int i = 0; i < search->loose_count; i++)
        if (search->links[search->loose[i]].stamp != search->stamp)
            search->loose[kept++] = search->loose[i];
    for (int i = 0; i < search->removed_count; i++)
        if (search->links[search->removed[i]].tour == VRP_LEFT_OUT)
            search->loose[kept++] = search->removed[i];
    assert(kept == search->loose_count + search->loose_change);
    search->loose_count = kept;
}

void vrp_count_step(struct vrp_search *search)
{
    const struct vrp_model *model = search->model;

    for (int i = 0; i < search->touched_count; i++) {
        const struct vrp_tour *now = &search->tours[search->touched[i]],
                              *old = &search->old_tours[i];

        search->cost += vrp_tour_cost(model, now) - vrp_tour_cost(model, old);
        search->broken += vrp_is_broken(model, now) - vrp_is_broken(model, old);
    }
    for (int i = 0; i < search->journal_count; i++) {
        int node = search->journal_nodes[i];

        search->changed[search->changed_count] = node;
        search->changed_count += !search->best[node].is_changed;
        search->best[node].is_changed = true;
    }
}

void vrp_keep_step(struct vrp_search *search)
{
    vrp_count_step(search);
    if (search->loose_count > 0 || search->loose_change != 0)
        list_loose(search);
    vrp_note_best(search);
}

void vrp_undo_step(struct vrp_search *search)
{
    for (int i = search->journal_count - 1; i >= 0; i--)
        search->links[search->journal_nodes[i]] = search->journal[i];
    for (int i = 0; i < search->touched_count; i++) {
        struct vrp_tour *tour = &search->tours[search->touched[i]];

        vrp_use_vehicle(search, tour->type, -(tour->count > 0));
        *tour = search->old_tours[i];
        vrp_use_vehicle(search, tour->type, tour->count > 0);
        tour->is_stale = search->model->timing == VRP_WINDOWS;
    }
}
