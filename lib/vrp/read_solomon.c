/* Solomon's format: a name, the fleet under VEHICLE, and under CUSTOMER a line for each node. */
#include "vrp/read.h"

#include <stdio.h>
#include <strings.h>

#define LINES_BEFORE_FLEET 3

/* Moves past the line that holds this word alone, if it comes within so many lines. */
static bool pass_heading(struct scan *scan, const char *heading, int lines)
{
    for (; lines > 0 && scan_more(scan); lines--) {
        bool found = strcasecmp(scan_word(scan), heading) == 0 && !scan_more_in_line(scan);

        scan_skip_line(scan);
        if (found)
            return true;
    }
    return false;
}

static void pass_titles(struct scan *scan)
{
    while (!vrp_scan_at_data(scan) && *scan->at)
        scan_skip_line(scan);
}

bool vrp_is_solomon(const struct source *source)
{
    struct scan scan = scan_start(source, VRP_PARTING, NULL);

    return pass_heading(&scan, "VEHICLE", LINES_BEFORE_FLEET) && scan_more(&scan) &&
           strcasecmp(scan_word(&scan), "NUMBER") == 0;
}

static bool read_node(struct scan *scan, struct vrp_problem *problem, int index)
{
    struct vrp_node *node = &problem->nodes[index];

    int number;

    if (!scan_integer(scan, "the customer", 0, INT_MAX, &number))
        return false;
    if (vrp_add_numbered_id(problem, number) != index)
        return scan_fail(scan, "customer %d is listed twice", number);
    if (!scan_number(scan, "x", -VRP_MAX_VALUE, VRP_MAX_VALUE, &node->x) ||
        !scan_number(scan, "y", -VRP_MAX_VALUE, VRP_MAX_VALUE, &node->y) ||
        !scan_number(scan, "the demand", 0, VRP_MAX_VALUE, &problem->demands[index]) ||
        !scan_number(scan, "the ready time", 0, VRP_MAX_VALUE, &node->open) ||
        !scan_number(scan, "the due date", 0, INFINITY, &node->close))
        return false;
    if (node->close < node->open)
        return scan_fail(scan, "the window closes at %.12g, before it opens at %.12g", node->close,
                         node->open);
    node->point = (struct vrp_point){{node->x, node->y}};
    node->is_depot = index == 0;
    return scan_number(scan, "the service time", 0, VRP_MAX_VALUE, &node->service) &&
           scan_end_line(scan);
}

static int lines_left(struct scan scan)
{
    int count = 0;

    for (; count <= VRP_MAX_NODES && scan_more(&scan); count++)
        scan_skip_line(&scan);
    return count;
}

bool vrp_read_solomon(const struct source *source, struct vrp_problem *problem, struct error *error)
{
    struct scan scan = scan_start(source, VRP_PARTING, error);
    struct vrp_type *type = vrp_add_type(problem, "1");

    pass_heading(&scan, "VEHICLE", LINES_BEFORE_FLEET);
    pass_titles(&scan);
    if (!scan_integer(&scan, "the number of vehicles", 1, VRP_MAX_NODES, &problem->max_vehicles) ||
        !scan_number(&scan, "the capacity", 0, INFINITY, &type->capacity[0]) ||
        !scan_end_line(&scan))
        return false;
    if (!pass_heading(&scan, "CUSTOMER", 1))
        return scan_fail(&scan, "the CUSTOMER section is missing");
    pass_titles(&scan);
    int count = lines_left(scan);
    if (count == 0 || count > VRP_MAX_NODES)
        return scan_fail(&scan, "CUSTOMER must list from 1 to %d nodes", VRP_MAX_NODES);
    vrp_add_nodes(problem, count);
    problem->has_places = true;
    for (int index = 0; scan_more(&scan); index++)
        if (!read_node(&scan, problem, index))
            return false;
    return true;
}
