/* The sections of a VRPLIB file. */
#include "core/memory.h"
#include "vrp/vrplib.h"

static const char *const trait_names[VRPLIB_TRAITS] = {"CAPACITY", "VEHICLES_FIXED_COST",
                                                       "VEHICLES_UNIT_DISTANCE_COST",
                                                       "VEHICLES_MAX_DURATION", "VEHICLES_DEPOT"};

/* A section with a line for each node or vehicle, which begins with its number. */
struct listing {
    const char *keyword, *subject, *counter;
    int count, trait;
    bool (*read_line)(struct vrplib *file, const struct listing *listing, int index);
};

int vrplib_trait_named(const char *keyword, const char *suffix)
{
    for (int trait = 0; trait < VRPLIB_TRAITS; trait++) {
        size_t length = strlen(trait_names[trait]);

        if (strncmp(keyword, trait_names[trait], length) == 0 && !strcmp(keyword + length, suffix))
            return trait;
    }
    return -1;
}

static bool read_amount(struct vrplib *file, const char *what, double *value)
{
    return scan_number(&file->scan, what, 0, VRP_MAX_VALUE, value);
}

static bool read_place(struct vrplib *file, const struct listing *listing, int index)
{
    struct vrp_node *node = &file->problem->nodes[index];
    bool only_shown = strcmp(listing->keyword, "DISPLAY_DATA_SECTION") == 0;
    struct vrp_point point = {0};

    for (int axis = 0; axis < 2 + (file->has_depth && !only_shown); axis++)
        if (!scan_number(&file->scan, "the coordinate", -VRP_MAX_VALUE, VRP_MAX_VALUE,
                         &point.at[axis]))
            return false;
    if (only_shown && file->has_coordinates)
        return true;
    file->has_coordinates = !only_shown;
    file->problem->has_places = true;
    node->x = point.at[0];
    node->y = point.at[1];
    node->point = point;
    return true;
}

static bool read_demand(struct vrplib *file, const struct listing *listing, int index)
{
    (void)listing;
    return read_amount(file, "the demand", &file->problem->demands[index]);
}

static bool read_service(struct vrplib *file, const struct listing *listing, int index)
{
    (void)listing;
    return read_amount(file, "the service time", &file->problem->nodes[index].service);
}

static bool read_window(struct vrplib *file, const struct listing *listing, int index)
{
    struct vrp_node *node = &file->problem->nodes[index];

    (void)listing;
    if (!read_amount(file, "the opening time", &node->open) ||
        !scan_number(&file->scan, "the closing time", 0, INFINITY, &node->close))
        return false;
    return node->close >= node->open ||
           scan_fail(&file->scan, "the window closes at %.12g, before it opens at %.12g",
                     node->close, node->open);
}

static bool read_trait(struct vrplib *file, const struct listing *listing, int index)
{
    return read_amount(file, "the value", &file->each[listing->trait][index]);
}

static bool read_numbered_line(struct vrplib *file, const struct listing *listing, bool *listed)
{
    struct scan *scan = &file->scan;
    int number;

    if (!scan_integer(scan, listing->subject, 1, INT_MAX, &number))
        return false;
    if (number > listing->count)
        return scan_fail(scan, "%s lists %s %d, but %s is %d", listing->keyword, listing->subject,
                         number, listing->counter, listing->count);
    if (listed[number - 1])
        return scan_fail(scan, "%s lists %s %d twice", listing->keyword, listing->subject, number);
    listed[number - 1] = true;
    return listing->read_line(file, listing, number - 1) && scan_end_line(scan);
}

static bool read_listing(struct vrplib *file, const struct listing *listing)
{
    struct scan heading = file->scan;
    bool *listed = allocate((size_t)listing->count, sizeof *listed), ok = true;
    int lines = 0;

    for (; ok && vrp_scan_at_data(&file->scan); lines++)
        ok = read_numbered_line(file, listing, listed);
    for (int i = 0; ok && i < listing->count; i++)
        if (!listed[i])
            ok = scan_fail(&heading, "%s has %d lines, but %s is %d: %s %d is missing",
                           listing->keyword, lines, listing->counter, listing->count,
                           listing->subject, i + 1);
    free(listed);
    return ok;
}

static bool read_depots(struct vrplib *file)
{
    for (int number = 0; number >= 0 && vrp_scan_at_data(&file->scan);) {
        if (!scan_integer(&file->scan, "the depot", -1, file->problem->node_count, &number))
            return false;
        if (number == 0)
            return scan_fail(&file->scan, "there is no node 0: they count from 1");
        if (number > 0)
            file->problem->nodes[number - 1].is_depot = true;
    }
    return true;
}

static bool fail_weight_count(const struct vrplib *file, const char *verdict)
{
    return scan_fail(&file->scan,
                     "EDGE_WEIGHT_SECTION has too %s numbers for a %s of DIMENSION %d (line %u)",
                     verdict, file->layout->name, file->problem->node_count, file->dimension_line);
}

static bool read_weight(struct vrplib *file, bool is_diagonal, double *weight)
{
    if (!vrp_scan_at_data(&file->scan))
        return fail_weight_count(file, "few");
    if (scan_number(&file->scan, "the weight", is_diagonal ? -INFINITY : 0,
                    is_diagonal ? INFINITY : VRP_MAX_VALUE, weight))
        return true;
    *weight = INFINITY;
    return vrp_means_no_way(scan_text(&file->scan));
}

static bool read_weights(struct vrplib *file)
{
    const struct vrplib_layout *layout = file->layout;
    size_t size = (size_t)file->problem->node_count;

    if (!layout || !file->is_explicit)
        return scan_fail(&file->scan, "EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT and "
                                      "an EDGE_WEIGHT_FORMAT above it");
    if (size > VRP_MAX_MATRIX_NODES)
        return scan_fail(&file->scan, "a matrix may have %d nodes", VRP_MAX_MATRIX_NODES);
    if (size * (size - 1) > file->text_length)
        return fail_weight_count(file, "few");
    double *weights = file->problem->distances = allocate(size * size, sizeof *weights);
    for (size_t row = 0; row < size; row++) {
        size_t end = layout->above ? size : row + layout->diagonal;

        for (size_t column = layout->below ? 0 : row + !layout->diagonal; column < end; column++) {
            if (!read_weight(file, row == column, &weights[row * size + column]))
                return false;
            if (!layout->below || !layout->above)
                weights[column * size + row] = weights[row * size + column];
        }
    }
    if (!vrp_scan_at_data(&file->scan))
        return true;
    scan_word(&file->scan);
    return fail_weight_count(file, "many");
}

static bool read_vehicles(struct vrplib *file, const char *keyword, int trait)
{
    struct listing listing = {keyword, "vehicle", "VEHICLES", file->vehicles, trait, read_trait};

    if (!file->vehicles)
        return scan_fail(&file->scan, "%s needs VEHICLES above it", keyword);
    if (trait == VRPLIB_DEPOT)
        file->depot_at = file->scan;
    file->each[trait] = allocate((size_t)file->vehicles, sizeof(double));
    return read_listing(file, &listing);
}

bool vrplib_read_section(struct vrplib *file, const char *keyword)
{
    static const struct listing node_sections[] = {
        {"NODE_COORD_SECTION", .read_line = read_place},
        {"DISPLAY_DATA_SECTION", .read_line = read_place},
        {"DEMAND_SECTION", .read_line = read_demand},
        {"SERVICE_TIME_SECTION", .read_line = read_service},
        {"TIME_WINDOW_SECTION", .read_line = read_window},
    };
    int trait = vrplib_trait_named(keyword, "_SECTION"), nodes = file->problem->node_count;

    if (!nodes)
        return scan_fail(&file->scan, "%s needs DIMENSION above it", keyword);
    if (trait >= 0)
        return read_vehicles(file, keyword, trait);
    if (strcmp(keyword, "DEPOT_SECTION") == 0)
        return read_depots(file);
    if (strcmp(keyword, "EDGE_WEIGHT_SECTION") == 0)
        return read_weights(file);
    for (size_t i = 0; i < COUNT_OF(node_sections); i++)
        if (strcmp(keyword, node_sections[i].keyword) == 0)
            return read_listing(file, &(struct listing){keyword, "node", "DIMENSION", nodes, -1,
                                                        node_sections[i].read_line});
    return scan_fail(&file->scan, "%s is not supported", keyword);
}
