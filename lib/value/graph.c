#include "value/graph.h"

#include "core/memory.h"

void uta_graph_add_arc(struct graph *graph, int from, int to, int statement, bool is_strict)
{
    PUSH(graph->arcs, graph->arc_count, graph->capacity) =
        (struct arc){from, to, graph->first[from], statement, is_strict};
    graph->first[from] = graph->arc_count - 1;
}

struct graph uta_graph_of(const struct uta_case *job)
{
    size_t nodes = (size_t)job->problem->alternative_count + (size_t)job->who->classes.count;
    bool *is_named = allocate(nodes, sizeof *is_named);
    struct graph graph = {.first = memset(allocate(nodes, sizeof(int)), -1, nodes * sizeof(int)),
                          .named = allocate(nodes, sizeof(int)),
                          .arcs = allocate(1, sizeof(struct arc)),
                          .capacity = 1,
                          .came_by = allocate(2 * nodes, sizeof(int)),
                          .came_from = allocate(2 * nodes, sizeof(int)),
                          .queue = allocate(2 * nodes, sizeof(int))};

    memset(graph.came_by, -1, 2 * nodes * sizeof(int));
    for (int s = 0; s < job->who->statement_count; s++) {
        const struct uta_statement *statement = &job->who->statements[s];

        is_named[statement->a] = true;
        if (statement->relation == UTA_SCORED)
            continue;
        is_named[statement->b] = true;
        uta_graph_add_arc(&graph, statement->a, statement->b, s,
                          statement->relation == UTA_PREFERRED);
        if (statement->relation == UTA_TIED)
            uta_graph_add_arc(&graph, statement->b, statement->a, s, false);
    }
    for (int i = 0; i < job->problem->alternative_count; i++)
        if (is_named[job->problem->by_name[i]])
            graph.named[graph.named_count++] = job->problem->by_name[i];
    free(is_named);
    return graph;
}

void uta_graph_free(struct graph *graph)
{
    free(graph->first);
    free(graph->named);
    free(graph->arcs);
    free(graph->came_by);
    free(graph->came_from);
    free(graph->queue);
}

void uta_graph_search(struct graph *graph, int start)
{
    while (graph->reached > 0)
        graph->came_by[graph->queue[--graph->reached]] = -1;
    graph->queue[graph->reached++] = start;
    graph->came_by[start] = graph->arc_count;
    for (int head = 0; head < graph->reached; head++) {
        int state = graph->queue[head];

        for (int at = graph->first[state / 2]; at >= 0; at = graph->arcs[at].next) {
            int next = 2 * graph->arcs[at].to + (state % 2 || graph->arcs[at].is_strict);

            if (graph->came_by[next] >= 0)
                continue;
            graph->came_by[next] = at;
            graph->came_from[next] = state;
            graph->queue[graph->reached++] = next;
        }
    }
}
