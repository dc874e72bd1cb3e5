/* What follows from a stakeholder's statements by transitivity alone. */
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "value/model.h"

#define DOMINANCE (-1)

struct arc {
    int from, to, next;
    int statement; /* or DOMINANCE */
    bool is_strict;
};

/* An arc leads to what is no better. State 2 n + 1 is node n, reached past a strict preference. */
struct graph {
    int node_count, arc_count;
    size_t capacity;
    int *first, *named, named_count;
    struct arc *arcs;
    int *came_by, *came_from, *queue, reached; /* of the last search; came_by is -1 if unreached */
};

static void add_arc(struct graph *graph, int from, int to, int statement, bool is_strict)
{
    PUSH(graph->arcs, graph->arc_count, graph->capacity) =
        (struct arc){from, to, graph->first[from], statement, is_strict};
    graph->first[from] = graph->arc_count - 1;
}

static struct graph graph_of(const struct uta_case *job)
{
    size_t nodes = (size_t)job->problem->alternative_count + (size_t)job->who->classes.count;
    bool *is_named = allocate(nodes, sizeof *is_named);
    struct graph graph = {.node_count = (int)nodes,
                          .first = memset(allocate(nodes, sizeof(int)), -1, nodes * sizeof(int)),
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
        add_arc(&graph, statement->a, statement->b, s, statement->relation == UTA_PREFERRED);
        if (statement->relation == UTA_TIED)
            add_arc(&graph, statement->b, statement->a, s, false);
    }
    for (int i = 0; i < job->problem->alternative_count; i++)
        if (is_named[job->problem->by_name[i]])
            graph.named[graph.named_count++] = job->problem->by_name[i];
    free(is_named);
    return graph;
}

static void graph_free(struct graph *graph)
{
    free(graph->first);
    free(graph->named);
    free(graph->arcs);
    free(graph->came_by);
    free(graph->came_from);
    free(graph->queue);
}

/* Breadth first, so that the ways found are the shortest. */
static void search_from(struct graph *graph, int start)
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
            search_from(graph, start_for(graph, a));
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

/* Kendall's tau-b, over the pairs that the statements compare. */
double uta_kendall_tau(const struct uta_case *job)
{
    const struct uta_statement *statements = job->who->statements;
    const double *values = job->model->values;
    struct graph graph = graph_of(job);
    struct tally tally = {0};

    for (int s = 0; job->who->evidence == UTA_SCORES && s < job->who->statement_count; s++)
        for (int t = 0; t < s; t++)
            count_pair(&tally, statements[s].score - statements[t].score,
                       values[statements[s].a] - values[statements[t].a]);
    count_ordered_pairs(&graph, values, &tally);
    graph_free(&graph);
    double pairs = sqrt(tally.ordered * tally.separated);
    return pairs > 0 ? tally.balance / pairs : NAN;
}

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
                add_arc(graph, graph->named[i], graph->named[j], DOMINANCE, false);
        }
}

/* Describes a way back from the statement's one end to its other that makes a strict cycle. */
static bool describe_cycle(const struct uta_case *job, struct graph *graph,
                           const struct uta_statement *statement, bool reversed,
                           struct buffer *text)
{
    int from = reversed ? statement->a : statement->b, to = reversed ? statement->b : statement->a;
    int start = 2 * from + (statement->relation == UTA_PREFERRED), length = 0;

    search_from(graph, start);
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
    struct graph graph = graph_of(job);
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
    graph_free(&graph);
    return buffer_release(&text);
}
