/* Statements in words, and what tells against one. */
#include "core/memory.h"
#include "value/graph.h"

void uta_describe(const struct uta_problem *problem, const struct uta_stakeholder *who,
                  const struct uta_statement *statement, struct buffer *text)
{
    static const char *const signs[] = {">", ">=", "="};
    char *const *names = problem->names.at;
    int count = problem->alternative_count, a = statement->a, b = statement->b;

    if (statement->relation == UTA_SCORED)
        buffer_printf(text, "%s is worth %g", names[a], statement->score * problem->unit);
    else if (a >= count)
        buffer_printf(text, "%s is no better than %s", names[b], who->classes.at[a - count + 1]);
    else if (b >= count)
        buffer_printf(text, "%s is at least %s", names[a], who->classes.at[b - count]);
    else
        buffer_printf(text, "%s %s %s", names[a], signs[statement->relation], names[b]);
}

static void add_dominance(const struct uta_problem *problem, struct graph *graph)
{
    for (int i = 0; i < graph->named_count; i++)
        for (int j = 0; j < graph->named_count; j++) {
            const double *own = uta_features(problem, graph->named[i]);
            const double *other = uta_features(problem, graph->named[j]);
            int k = 0;

            while (k < problem->part_count && own[k] >= other[k])
                k++;
            if (i != j && k == problem->part_count)
                uta_graph_add_arc(graph, graph->named[i], graph->named[j], DOMINANCE, false);
        }
}

/* Describes a way back from the statement's one end to its other that makes a strict cycle. */
static bool describe_cycle(const struct uta_case *job, struct graph *graph,
                           const struct uta_statement *statement, bool reversed,
                           struct buffer *text)
{
    int from = reversed ? statement->a : statement->b, to = reversed ? statement->b : statement->a;
    int start = 2 * from + (statement->relation == UTA_PREFERRED), length = 0;

    uta_graph_search(graph, start);
    if (graph->came_by[2 * to + 1] < 0)
        return false;
    int *way = allocate((size_t)graph->reached, sizeof *way);
    for (int state = 2 * to + 1; state != start; state = graph->came_from[state])
        way[length++] = graph->came_by[state];
    while (length-- > 0) {
        const struct arc *arc = &graph->arcs[way[length]];

        if (arc->statement == DOMINANCE)
            buffer_printf(text, "%s dominates %s", job->problem->names.at[arc->from],
                          job->problem->names.at[arc->to]);
        else
            uta_describe(job->problem, job->who, &job->who->statements[arc->statement], text);
        buffer_add_text(text, length > 0 ? "; " : "");
    }
    free(way);
    return true;
}

char *uta_explain(const struct uta_case *job, int statement)
{
    const struct uta_statement *own = &job->who->statements[statement];
    struct graph graph = uta_graph_of(job);
    struct buffer text = {0};
    bool found = false;

    for (int pass = 0; pass < 2 && !found && own->relation != UTA_SCORED; pass++) {
        if (pass == 1)
            add_dominance(job->problem, &graph);
        buffer_add_text(&text, pass == 0 ? "cycle: " : "dominance: ");
        found = describe_cycle(job, &graph, own, false, &text) ||
                (own->relation == UTA_TIED && describe_cycle(job, &graph, own, true, &text));
        if (!found)
            buffer_clear(&text);
    }
    if (!found)
        buffer_add_text(&text, "no model fits it with the rest");
    uta_graph_free(&graph);
    return buffer_release(&text);
}
