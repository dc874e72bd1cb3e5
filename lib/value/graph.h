/* What follows from a stakeholder's statements by transitivity alone. */
#ifndef VALUE_GRAPH_H
#define VALUE_GRAPH_H

#include "value/model.h"

#define DOMINANCE (-1)

struct arc {
    int from, to, next;
    int statement; /* or DOMINANCE */
    bool is_strict;
};

/* An arc leads to what is no better. State 2 n + 1 is node n, reached past a strict preference. */
struct graph {
    int arc_count;
    size_t capacity;
    int *first;              /* by node: its latest arc, or -1 */
    int *named, named_count; /* the alternatives that the statements name */
    struct arc *arcs;
    int *came_by, *came_from, *queue, reached; /* of the last search; came_by is -1 if unreached */
};

struct graph uta_graph_of(const struct uta_case *job);
void uta_graph_add_arc(struct graph *graph, int from, int to, int statement, bool is_strict);
void uta_graph_free(struct graph *graph);

/* From a state, breadth first, so that the ways found are the shortest. */
void uta_graph_search(struct graph *graph, int start);

#endif
