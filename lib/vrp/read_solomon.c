/* Solomon's format: a name, the fleet under VEHICLE, and under CUSTOMER a line for each node. */
#include "vrp/read.h"

#include <stdio.h>
#include <strings.h>

#define LINES_BEFORE_FLEET 3

/* Moves past the line that holds this word alone, if it comes within so many lines. */
static bool pass_heading(struct vrp_scan *scan, const char *heading, int lines)
{
    for (; lines > 0 && vrp_scan_more(scan); lines--) {
        bool found = strcasecmp(vrp_scan_word(scan), heading) == 0 && !vrp_scan_more_in_line(scan);

        vrp_scan_skip_line(scan);
        if (found)
            return true;
    }
    return false;
}

static void pass_titles(struct vrp_scan *scan)
{
    while (!vrp_scan_at_data(scan) && *scan->at)
        vrp_scan_skip_line(scan);
}

bool vrp_is_solomon(const struct source *source)
{
    struct vrp_scan scan = vrp_scan_start(source, NULL);

    return pass_heading(&scan, "VEHICLE", LINES_BEFORE_FLEET) && vrp_scan_more(&scan) &&
           strcasecmp(vrp_scan_word(&scan), "NUMBER") == 0;
}

static bool read_node(struct vrp_scan *scan, struct vrp_problem *problem, int index)
{
    struct vrp_node *node = &problem->nodes[index];
    char id[NUMBER_TEXT_SIZE];
    int number;

    if (!vrp_scan_integer(scan, "the customer", 0, INT_MAX, &number))
        return false;
    snprintf(id, sizeof id, "%d", number);
    if (names_add(&problem->ids, id) != index)
        return vrp_scan_fail(scan, "customer %d is listed twice", number);
    if (!vrp_scan_number(scan, "x", -VRP_MAX_VALUE, VRP_MAX_VALUE, &node->x) ||
        !vrp_scan_number(scan, "y", -VRP_MAX_VALUE, VRP_MAX_VALUE, &node->y) ||
        !vrp_scan_number(scan, "the demand", 0, VRP_MAX_VALUE, &problem->demands[index]) ||
        !vrp_scan_number(scan, "the ready time", 0, VRP_MAX_VALUE, &node->open) ||
        !vrp_scan_number(scan, "the due date", 0, INFINITY, &node->close))
        return false;
    if (node->close < node->open)
        return vrp_scan_fail(scan, "the window closes at %.12g, before it opens at %.12g",
                             node->close, node->open);
    node->point = (struct vrp_point){{node->x, node->y}};
    node->is_depot = index == 0;
    return vrp_scan_number(scan, "the service time", 0, VRP_MAX_VALUE, &node->service) &&
           vrp_scan_end_line(scan);
}

static int lines_left(struct vrp_scan scan)
{
    int count = 0;

    for (; count <= VRP_MAX_NODES && vrp_scan_more(&scan); count++)
        vrp_scan_skip_line(&scan);
    return count;
}

bool vrp_read_solomon(const struct source *source, struct vrp_problem *problem, struct error *error)
{
    struct vrp_scan scan = vrp_scan_start(source, error);
    struct vrp_type *type = vrp_add_type(problem, "1");

    pass_heading(&scan, "VEHICLE", LINES_BEFORE_FLEET);
    pass_titles(&scan);
    if (!vrp_scan_integer(&scan, "the number of vehicles", 1, VRP_MAX_NODES,
                          &problem->max_vehicles) ||
        !vrp_scan_number(&scan, "the capacity", 0, INFINITY, &type->capacity[0]) ||
        !vrp_scan_end_line(&scan))
        return false;
    if (!pass_heading(&scan, "CUSTOMER", 1))
        return vrp_scan_fail(&scan, "the CUSTOMER section is missing");
    pass_titles(&scan);
    int count = lines_left(scan);
    if (count == 0 || count > VRP_MAX_NODES)
        return vrp_scan_fail(&scan, "CUSTOMER must list from 1 to %d nodes", VRP_MAX_NODES);
    vrp_add_nodes(problem, count);
    problem->has_places = true;
    for (int index = 0; vrp_scan_more(&scan); index++)
        if (!read_node(&scan, problem, index))
            return false;
    return true;
}
