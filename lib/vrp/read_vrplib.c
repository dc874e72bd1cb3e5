/* VRPLIB and TSPLIB: the keywords, and what the file amounts to. */
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "vrp/vrplib.h"

#include <ctype.h>
#include <strings.h>

/* TSPLIB defines GEO with this value. */
#define TSPLIB_PI 3.141592

#define LINES_SAMPLED 12

static const struct {
    const char *name;
    struct vrp_metric metric;
} weight_types[] = {
    {"EUC_2D", {VRP_EUCLIDEAN, VRP_ROUND_NEAREST}}, {"EUC_3D", {VRP_EUCLIDEAN, VRP_ROUND_NEAREST}},
    {"EXACT_2D", {VRP_EUCLIDEAN, VRP_ROUND_NONE}},  {"CEIL_2D", {VRP_EUCLIDEAN, VRP_ROUND_UP}},
    {"FLOOR_2D", {VRP_EUCLIDEAN, VRP_ROUND_DOWN}},  {"MAN_2D", {VRP_MANHATTAN, VRP_ROUND_NEAREST}},
    {"MAN_3D", {VRP_MANHATTAN, VRP_ROUND_NEAREST}}, {"MAX_2D", {VRP_MAXIMUM, VRP_ROUND_NEAREST}},
    {"MAX_3D", {VRP_MAXIMUM, VRP_ROUND_NEAREST}},   {"ATT", {VRP_ATT, VRP_ROUND_UP}},
    {"GEO", {VRP_TSPLIB_GEO, VRP_ROUND_GEO}},       {"EXPLICIT", {VRP_EUCLIDEAN, VRP_ROUND_NONE}},
};

/* A triangle by columns is the other triangle by rows. */
static const struct vrplib_layout layouts[] = {
    {"FULL_MATRIX", true, true, true},     {"LOWER_ROW", true, false, false},
    {"UPPER_COL", true, false, false},     {"LOWER_DIAG_ROW", true, true, false},
    {"UPPER_DIAG_COL", true, true, false}, {"UPPER_ROW", false, false, true},
    {"LOWER_COL", false, false, true},     {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_COL", false, true, true},
};

bool vrp_is_vrplib(const struct source *source)
{
    struct scan scan = scan_start(source, VRP_PARTING, NULL);
    int keywords = 0;

    for (int line = 0; line < LINES_SAMPLED && scan_more(&scan); line++) {
        scan_word(&scan);
        if (text_is_among(scan.text, "NODE_COORD_SECTION|EDGE_WEIGHT_SECTION|EDGE_WEIGHT_TYPE"))
            return true;
        keywords += text_is_among(scan.text, "NAME|TYPE|COMMENT|DIMENSION|CAPACITY") &&
                    scan.at[strspn(scan.at, " \t")] == ':';
        scan_skip_line(&scan);
    }
    return keywords >= 3;
}

static bool read_type(struct vrplib *file)
{
    const char *type = scan_word(&file->scan);

    file->is_tour = text_is_among(type, "TSP|ATSP|TSPTW");
    file->problem->open = text_is_among(type, "OVRP");
    if (text_is_among(type, "SOP|HCP|TOUR|PDPTW|PDTSP|VRPB|VRPBTW|VRPSPD|VRPSPDTW|VRPMPD|CCVRP"))
        return scan_fail(&file->scan, "problems of TYPE %s are not supported", type);
    return true;
}

static bool read_dimension(struct vrplib *file)
{
    int count;

    if (!scan_integer(&file->scan, "DIMENSION", 1, VRP_MAX_NODES, &count))
        return false;
    if ((size_t)count > file->text_length)
        return scan_fail(&file->scan, "DIMENSION is %d, but the file is too short for that", count);
    file->dimension_line = file->scan.line;
    vrp_add_nodes(file->problem, count);
    return scan_end_line(&file->scan);
}

static bool read_weight_type(struct vrplib *file)
{
    const char *name = scan_word(&file->scan);

    for (size_t i = 0; i < COUNT_OF(weight_types); i++) {
        if (strcasecmp(name, weight_types[i].name) != 0)
            continue;
        file->problem->metric = weight_types[i].metric;
        file->is_explicit = text_is_among(name, "EXPLICIT");
        file->has_depth |= strstr(weight_types[i].name, "3D") != NULL;
        return true;
    }
    return scan_fail(&file->scan, "EDGE_WEIGHT_TYPE \"%s\" is not supported", name);
}

static bool read_layout(struct vrplib *file)
{
    const char *name = scan_word(&file->scan);

    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        if (strcasecmp(name, layouts[i].name) == 0)
            file->layout = &layouts[i];
    return file->layout || text_is_among(name, "FUNCTION") ||
           scan_fail(&file->scan, "EDGE_WEIGHT_FORMAT \"%s\" is not supported", name);
}

static bool read_value(struct vrplib *file, const char *keyword, double *value)
{
    return scan_number(&file->scan, keyword, 0, INFINITY, value) && scan_end_line(&file->scan);
}

static bool read_specification(struct vrplib *file, const char *keyword)
{
    struct scan *scan = &file->scan;
    int trait =
        text_is_among(keyword, "DISTANCE") ? VRPLIB_MAX_DURATION : vrplib_trait_named(keyword, "");

    if (trait >= 0)
        return read_value(file, keyword, &file->common[trait]);
    if (text_is_among(keyword, "SERVICE_TIME"))
        return read_value(file, keyword, &file->service);
    if (text_is_among(keyword, "TYPE"))
        return read_type(file);
    if (text_is_among(keyword, "DIMENSION"))
        return read_dimension(file);
    if (text_is_among(keyword, "VEHICLES"))
        return scan_integer(scan, keyword, 1, VRP_MAX_NODES, &file->vehicles);
    if (text_is_among(keyword, "EDGE_WEIGHT_TYPE"))
        return read_weight_type(file);
    if (text_is_among(keyword, "EDGE_WEIGHT_FORMAT"))
        return read_layout(file);
    if (text_is_among(keyword, "NODE_COORD_TYPE"))
        file->has_depth |= text_is_among(scan_word(scan), "THREED_COORDS");
    else if (strncmp(keyword, "VEHICLES_", strlen("VEHICLES_")) == 0)
        return scan_fail(scan, "%s is not supported", keyword);
    else if (!text_is_among(keyword, "NAME|COMMENT|DISPLAY_DATA_TYPE|BEST_KNOWN"))
        log_warning("%s:%u: %s is not known, and is passed over", scan->file, scan->line, keyword);
    return true;
}

static bool read_keywords(struct vrplib *file)
{
    struct scan *scan = &file->scan;
    char keyword[SCAN_TEXT_SIZE];

    while (scan_more(scan) && !text_is_among(scan_word(scan), "EOF")) {
        for (size_t i = 0; i < SCAN_TEXT_SIZE; i++)
            keyword[i] = (char)toupper((unsigned char)scan->text[i]);
        if (!isalpha((unsigned char)*keyword))
            return scan_fail(scan, "\"%s\" stands outside any section", scan->text);
        if (names_find(&file->seen, keyword) >= 0 && !text_is_among(keyword, "COMMENT"))
            return scan_fail(scan, "%s stands twice in the file", keyword);
        names_add(&file->seen, keyword);
        if (strstr(keyword, "_SECTION")) {
            if (!vrplib_read_section(file, keyword))
                return false;
            continue;
        }
        if (!read_specification(file, keyword))
            return false;
        scan_skip_line(scan);
    }
    return true;
}

static bool has(const struct vrplib *file, const char *keyword)
{
    return names_find(&file->seen, keyword) >= 0;
}

static bool require(const struct vrplib *file, bool is_needed, const char *keyword)
{
    return !is_needed || has(file, keyword) ||
           fail(file->scan.error, STATUS_BAD_INPUT, "%s:%u: the file ends without its %s",
                file->scan.file, file->scan.word.line, keyword);
}

static bool has_all_parts(const struct vrplib *file)
{
    const struct vrp_options *options = file->problem->options;
    bool has_capacity = has(file, "CAPACITY") || has(file, "CAPACITY_SECTION");

    return require(file, true, "DIMENSION") &&
           require(file, file->is_explicit && !options->matrix, "EDGE_WEIGHT_SECTION") &&
           require(file, !file->is_explicit && !options->matrix, "NODE_COORD_SECTION") &&
           require(file, has_capacity && !file->is_tour, "DEMAND_SECTION") &&
           require(file,
                   has(file, "DEMAND_SECTION") && !has_capacity && !options->capacities.count &&
                       !options->fleet && !file->is_tour,
                   "CAPACITY");
}

/* DDD.MM: degrees, then minutes. */
static double geo_radians(double value)
{
    return TSPLIB_PI * (trunc(value) + 5 * (value - trunc(value)) / 3) / 180;
}

static void settle_nodes(struct vrplib *file)
{
    struct vrp_problem *problem = file->problem;
    bool has_depot = false;

    for (int i = 0; i < problem->node_count; i++)
        has_depot |= problem->nodes[i].is_depot;
    problem->nodes[0].is_depot |= !has_depot;
    for (int i = 0; i < problem->node_count; i++) {
        struct vrp_node *node = &problem->nodes[i];

        vrp_add_numbered_id(problem, i + 1);
        if (!node->is_depot && !has(file, "SERVICE_TIME_SECTION"))
            node->service = file->service;
        if (problem->metric.geometry == VRP_TSPLIB_GEO && file->has_coordinates) {
            double latitude = node->x;

            node->x = node->y;
            node->y = latitude;
            node->point = vrp_point_on_sphere(geo_radians(latitude), geo_radians(node->x));
        }
    }
}

static double trait_of(const struct vrplib *file, int trait, int vehicle)
{
    return file->each[trait] ? file->each[trait][vehicle] : file->common[trait];
}

static bool is_like_the_last(const struct vrplib *file, int vehicle)
{
    for (int trait = 0; vehicle > 0 && trait < VRPLIB_TRAITS; trait++)
        if (trait_of(file, trait, vehicle) != trait_of(file, trait, vehicle - 1))
            return false;
    return vehicle > 0;
}

static bool add_type(struct vrplib *file, int vehicle)
{
    struct vrp_problem *problem = file->problem;
    double depot = trait_of(file, VRPLIB_DEPOT, vehicle);
    char name[NUMBER_TEXT_SIZE];

    if (depot != 0 && (depot != floor(depot) || depot > problem->node_count ||
                       !problem->nodes[(int)depot - 1].is_depot))
        return scan_fail(&file->depot_at, "vehicle %d starts at node %g, which is no depot",
                         vehicle + 1, depot);
    if (problem->type_count == VRP_MAX_TYPES)
        return scan_fail(&file->scan, "there are more than %d kinds of vehicle", VRP_MAX_TYPES);
    snprintf(name, sizeof name, "%d", problem->type_count + 1);
    struct vrp_type *type = vrp_add_type(problem, name);
    type->depot = (int)depot - 1;
    type->capacity[0] = trait_of(file, VRPLIB_CAPACITY, vehicle);
    type->fixed_cost = trait_of(file, VRPLIB_FIXED_COST, vehicle);
    type->distance_cost = trait_of(file, VRPLIB_DISTANCE_COST, vehicle);
    type->max_duration = trait_of(file, VRPLIB_MAX_DURATION, vehicle);
    return true;
}

/* A run of equal vehicles is one type. */
static bool settle_fleet(struct vrplib *file)
{
    struct vrp_problem *problem = file->problem;
    bool is_listed = false;

    for (int trait = 0; trait < VRPLIB_TRAITS; trait++)
        is_listed |= file->each[trait] != NULL;
    problem->max_vehicles = file->vehicles ? file->vehicles : file->is_tour ? 1 : VRP_UNLIMITED;
    if (!is_listed)
        return add_type(file, 0);
    for (int vehicle = 0; vehicle < file->vehicles; vehicle++) {
        if (!is_like_the_last(file, vehicle)) {
            if (!add_type(file, vehicle))
                return false;
            problem->types[problem->type_count - 1].count = 0;
        }
        problem->types[problem->type_count - 1].count++;
    }
    return true;
}

bool vrp_read_vrplib(const struct source *source, struct vrp_problem *problem, struct error *error)
{
    struct vrplib file = {
        .scan = scan_start(source, VRP_PARTING, error),
        .depot_at = scan_start(source, VRP_PARTING, error),
        .problem = problem,
        .text_length = source->length,
        .common = {[VRPLIB_CAPACITY] = INFINITY,
                   [VRPLIB_DISTANCE_COST] = 1,
                   [VRPLIB_MAX_DURATION] = INFINITY},
    };
    bool ok = read_keywords(&file) && has_all_parts(&file);

    if (ok) {
        settle_nodes(&file);
        ok = settle_fleet(&file);
    }
    for (int trait = 0; trait < VRPLIB_TRAITS; trait++)
        free(file.each[trait]);
    names_free(&file.seen);
    return ok;
}
