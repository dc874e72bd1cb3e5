/* Powell and Toint's symmetric colouring. Each round takes columns that share no row, fullest
 * first; by symmetry their rows are then known too, and leave the matrix. */
#include "core/memory.h"
#include "newton/difference.h"

#include <math.h>

#define UNCOLOURED (-1)

/* Both triangles of the entries that vary. */
static struct sparse graph_of(const struct sparse *lower)
{
    struct sparse graph = {lower->n, allocate((size_t)lower->n + 2, sizeof(int))};
    int *ends = graph.start + 1;

    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            ends[column + 1] += isnan(lower->value[at]) != 0;
            ends[lower->row[at] + 1] += isnan(lower->value[at]) && lower->row[at] != column;
        }
    }
    for (int column = 0; column < lower->n; column++)
        ends[column + 1] += ends[column];
    graph.row = allocate((size_t)ends[lower->n], sizeof *graph.row);
    for (int column = 0; column < lower->n; column++) {
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++) {
            if (isnan(lower->value[at]))
                graph.row[ends[column]++] = lower->row[at];
            if (isnan(lower->value[at]) && lower->row[at] != column)
                graph.row[ends[lower->row[at]]++] = column;
        }
    }
    return graph;
}

/* The columns that still have entries, by falling degree. Returns how many. */
static int order_by_degree(const int *degrees, int n, int *order)
{
    int *starts = allocate((size_t)n + 2, sizeof *starts);

    for (int column = 0; column < n; column++)
        starts[n - degrees[column] + 1]++;
    for (int rank = 0; rank <= n; rank++)
        starts[rank + 1] += starts[rank];
    int count = starts[n];
    for (int column = 0; column < n; column++)
        order[starts[n - degrees[column]]++] = column;
    free(starts);
    return count;
}

/* `taken` holds the last colour that had an entry in each row, from 1. */
static void try_colour(const struct sparse *graph, int column, int colour, int *colours, int *taken)
{
    for (int at = graph->start[column]; at < graph->start[column + 1]; at++) {
        int row = graph->row[at];

        if (taken[row] == colour + 1 && (colours[row] == UNCOLOURED || colours[row] == colour))
            return;
    }
    for (int at = graph->start[column]; at < graph->start[column + 1]; at++)
        taken[graph->row[at]] = colour + 1;
    colours[column] = colour;
}

int newton_colour(const struct sparse *lower, int *colours)
{
    struct sparse graph = graph_of(lower);
    size_t n = (size_t)lower->n;
    int *degrees = allocate(3 * n, sizeof *degrees), *order = degrees + n, *taken = order + n;
    int colour = 0;

    for (int column = 0; column < graph.n; column++) {
        degrees[column] = graph.start[column + 1] - graph.start[column];
        colours[column] = UNCOLOURED;
    }
    for (int count; (count = order_by_degree(degrees, graph.n, order)) > 0; colour++) {
        for (int k = 0; k < count; k++)
            try_colour(&graph, order[k], colour, colours, taken);
        for (int k = 0; k < count; k++) {
            int column = order[k];

            if (colours[column] != colour)
                continue;
            for (int at = graph.start[column]; at < graph.start[column + 1]; at++)
                degrees[graph.row[at]] -= colours[graph.row[at]] == UNCOLOURED;
            degrees[column] = 0;
        }
    }
    free(degrees);
    sparse_free(&graph);
    return colour;
}
