/* Subset-row cuts of Jepsen, Petersen, Spoorendonk and Pisinger: if three items add up to an odd
 * number of pieces, one of those pieces cannot be paired off within a pattern. */
#include "core/memory.h"
#include "core/sort.h"
#include "cut/generate.h"

#define LEAST_VIOLATION 0.05
#define TRIPLES_PER_ROUND 30

/* In one round; more would be near copies of each other. */
#define TRIPLES_PER_ITEM 3

/* Items wanted more often than this are seldom in a violated cut. */
#define MOST_PIECES 9
#define MOST_CANDIDATES 1000

struct candidate {
    int items[3];
};

/* The items that may be in a cut, and the fractional patterns that hold them. */
struct support {
    int count, *items, *place_of;
    int column_count;
    double *values;
    unsigned char *pieces; /* count by column_count */
    double *together;      /* count by count: at least the runs with both */
};

static void gather_support(const struct master *master, struct support *support)
{
    const struct job *job = &master->job;

    support->items = allocate((size_t)job->item_count, sizeof *support->items);
    support->place_of = allocate((size_t)job->item_count, sizeof *support->place_of);
    for (int i = 0; i < job->item_count; i++) {
        bool suits = job->items[i].max > 0 && job->items[i].max <= MOST_PIECES &&
                     support->count < MOST_CANDIDATES;

        support->place_of[i] = suits ? support->count : -1;
        if (suits)
            support->items[support->count++] = i;
    }
    for (int j = 0; j < master->column_count; j++)
        support->column_count += master->columns[j]->value > 1e-6;
    size_t count = (size_t)support->count, columns = (size_t)support->column_count;
    support->values = allocate(columns, sizeof *support->values);
    support->pieces = allocate(count * columns, sizeof *support->pieces);
    support->together = allocate(count * count, sizeof *support->together);
}

static void note_column(struct support *support, const struct master_column *column, int at)
{
    const struct pattern *pattern = column->pattern;

    support->values[at] = column->value;
    for (int i = 0; i < pattern->length; i++) {
        int a = support->place_of[pattern->pieces[i].item], count = pattern->pieces[i].count;

        if (a < 0)
            continue;
        support->pieces[a * support->column_count + at] = (unsigned char)count;
        for (int j = 0; j < pattern->length; j++) {
            int b = support->place_of[pattern->pieces[j].item];
            int pairs = a == b ? count / 2 : count % 2 * (pattern->pieces[j].count % 2);

            if (b >= 0)
                support->together[a * support->count + b] += pairs * column->value;
        }
    }
}

static double pairs_made(const struct support *support, int a, int b, int c)
{
    const unsigned char *pieces = support->pieces;
    int n = support->column_count;
    double pairs = 0;

    for (int j = 0; j < n; j++)
        pairs +=
            support->values[j] * ((pieces[a * n + j] + pieces[b * n + j] + pieces[c * n + j]) >> 1);
    return pairs;
}

struct findings {
    struct candidate *at;
    double *violations;
    size_t count, capacity, violation_capacity;
};

static void try_pair(const struct master *master, const struct support *support, int a, int b,
                     struct findings *findings)
{
    const double *with_a = support->together + a * support->count;
    const double *with_b = support->together + b * support->count;

    for (int c = 0; c < support->count; c++) {
        /* Each triple once, from its first two items that share a pattern. */
        if (c == a || c == b || (c < b && with_a[c] > 0) || (c < a && with_b[c] > 0))
            continue;
        struct triple triple = {{support->items[a], support->items[b], support->items[c]}, 0};
        double limit = (double)cut_triple_limit(&triple, &master->job);
        double at_most = with_a[a] + with_b[b] + support->together[c * support->count + c] +
                         with_a[b] + with_a[c] + with_b[c];
        if (at_most < limit + LEAST_VIOLATION)
            continue;
        double violation = pairs_made(support, a, b, c) - limit;
        master->effort->spent += support->column_count;
        if (violation < LEAST_VIOLATION)
            continue;
        findings->violations = reserve(findings->violations, &findings->violation_capacity,
                                       findings->count + 1, sizeof *findings->violations);
        findings->violations[findings->count] = violation;
        PUSH(findings->at, findings->count, findings->capacity) =
            (struct candidate){{triple.items[0], triple.items[1], triple.items[2]}};
    }
    master->effort->spent += 4 * support->count;
}

static int add_most_violated(struct master *master, const struct findings *findings)
{
    int *order = sorted_indices(findings->count, by_falling_key, findings->violations);
    int *uses = allocate((size_t)master->job.item_count, sizeof *uses);
    int added = 0;

    for (size_t i = 0; i < findings->count && added < TRIPLES_PER_ROUND &&
                       master->triple_count < MASTER_MAX_TRIPLES;
         i++) {
        const int *items = findings->at[order[i]].items;

        if (larger(uses[items[0]], larger(uses[items[1]], uses[items[2]])) >= TRIPLES_PER_ITEM)
            continue;
        for (int k = 0; k < 3; k++)
            uses[items[k]]++;
        cut_master_add_triple(master, items);
        added++;
    }
    free(uses);
    free(order);
    return added;
}

int cut_separate_triples(struct master *master)
{
    struct support support = {0};
    struct findings findings = {0};

    gather_support(master, &support);
    for (int j = 0, at = 0; j < master->column_count; j++)
        if (master->columns[j]->value > 1e-6)
            note_column(&support, master->columns[j], at++);
    for (int a = 0; a < support.count; a++)
        for (int b = a + 1; b < support.count; b++)
            if (support.together[a * support.count + b] > 0)
                try_pair(master, &support, a, b, &findings);
    int added = add_most_violated(master, &findings);
    free(findings.at);
    free(findings.violations);
    free(support.items);
    free(support.place_of);
    free(support.values);
    free(support.pieces);
    free(support.together);
    return added;
}
