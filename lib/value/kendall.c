/* Kendall's tau-b, over the pairs that the statements compare. */
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "value/graph.h"

struct tally {
    double balance, ordered, separated;
};

static void count_pair(struct tally *tally, double stated, double difference)
{
    int said = (stated > 0) - (stated < 0),
        found = (difference > UTA_TIE) - (difference < -UTA_TIE);

    tally->balance += said * found;
    tally->ordered += said != 0;
    tally->separated += found != 0;
}

/* Counts the pairs of one value with many, all stated to be lower or else all to be no higher. */
VECTORISED static void count_pairs(struct tally *tally, double own, const double *others, int count,
                                   bool is_strict)
{
    int64_t lower = 0, higher = 0;

    for (int k = 0; k < count; k++) {
        lower += own - others[k] > UTA_TIE;
        higher += own - others[k] < -UTA_TIE;
    }
    tally->balance += is_strict ? (double)(lower - higher) : 0;
    tally->ordered += is_strict ? count : 0;
    tally->separated += (double)(lower + higher) / (is_strict ? 1 : 2); /* a tie has two ends */
}

/* A search can begin past a node's only arc, so that all of a class share one. */
static int start_for(const struct graph *graph, int node)
{
    int at = graph->first[node];

    return at >= 0 && graph->arcs[at].next < 0 ? 2 * graph->arcs[at].to + graph->arcs[at].is_strict
                                               : 2 * node;
}

static void count_ordered_pairs(struct graph *graph, const double *values, struct tally *tally)
{
    size_t count = (size_t)graph->named_count;
    double *starts = allocate(3 * count, sizeof *starts), *below = starts + count;
    double *level = below + count;
    int below_count = 0, level_count = 0;

    for (size_t i = 0; i < count; i++)
        starts[i] = start_for(graph, graph->named[i]);
    int *order = sorted_indices(count, by_rising_key, starts);
    for (size_t i = 0; i < count; i++) {
        int a = graph->named[order[i]];

        if (i == 0 || starts[order[i]] != starts[order[i - 1]]) {
            uta_graph_search(graph, start_for(graph, a));
            below_count = level_count = 0;
            for (const int *b = graph->named; b < graph->named + count; b++)
                if (graph->came_by[2 * *b + 1] >= 0)
                    below[below_count++] = values[*b];
                else if (graph->came_by[2 * (size_t)*b] >= 0)
                    level[level_count++] = values[*b];
        }
        count_pairs(tally, values[a], below, below_count, true);
        count_pairs(tally, values[a], level, level_count, false);
        tally->ordered -= graph->came_by[2 * a + 1] >= 0; /* in a cycle it has met itself */
    }
    free(order);
    free(starts);
}

double uta_kendall_tau(const struct uta_case *job)
{
    const struct uta_statement *statements = job->who->statements;
    const double *values = job->model->values;
    struct graph graph = uta_graph_of(job);
    struct tally tally = {0};

    for (int s = 0; job->who->evidence == UTA_SCORES && s < job->who->statement_count; s++)
        for (int t = 0; t < s; t++)
            count_pair(&tally, statements[s].score - statements[t].score,
                       values[statements[s].a] - values[statements[t].a]);
    count_ordered_pairs(&graph, values, &tally);
    uta_graph_free(&graph);
    double pairs = sqrt(tally.ordered * tally.separated);
    return pairs > 0 ? tally.balance / pairs : NAN;
}
