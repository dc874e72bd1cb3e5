/* Tells the input's form, and builds the problem. */
#include "blcp/read.h"

#include "core/log.h"
#include "core/memory.h"

#include <limits.h>

static const struct role roles[] = {
    [INPUT_I] = {"i", "row"},
    [INPUT_J] = {"j", "column col"},
    [INPUT_VALUE] = {"value", "val", ROLE_NUMBER},
    [INPUT_VECTORS + VECTOR_Q] = {"q", NULL, ROLE_NUMBER},
    [INPUT_VECTORS + VECTOR_LOWER] = {"lower", "lb lower_bound", ROLE_NUMBER},
    [INPUT_VECTORS + VECTOR_UPPER] = {"upper", "ub upper_bound", ROLE_NUMBER},
};

const struct table_form blcp_form = {roles, COUNT_OF(roles), .positional = 3, .numbered = true};

static bool read_draft(struct source *source, const struct table_settings *settings,
                       int64_t threads, struct blcp_draft *draft, struct blcp_problem *problem,
                       struct error *error)
{
    struct table *table = &problem->input;

    if (blcp_is_market(source))
        return blcp_read_market(source, draft, error);
    if (blcp_scan_triplets(source, settings, threads, draft))
        return true;
    if (!table_parse(source, &blcp_form, settings, table, error))
        return false;
    return blcp_is_dense(table) ? blcp_read_dense(table, draft, &problem->labels, error)
                                : blcp_read_triplets(table, draft, error);
}

/* A matrix that is given whole and mirrored all the same would be doubled in silence. */
static void warn_of_both_triangles(const struct blcp_draft *draft, const char *file)
{
    bool above = false, below = false;

    for (size_t k = 0; k < draft->count; k++) {
        above |= draft->entries[k].row < draft->entries[k].column;
        below |= draft->entries[k].row > draft->entries[k].column;
    }
    if (!above || !below)
        return;
    struct sparse given = sparse_from_triplets(draft->n, draft->entries, draft->count);
    for (size_t k = 0; k < draft->count; k++) {
        int i = draft->entries[k].row, j = draft->entries[k].column;

        if (i != j && sparse_find(&given, j, i) >= 0) {
            log_warning("%s: entries (%d, %d) and (%d, %d) are both given and both mirrored, so "
                        "they add up",
                        file, i + 1, j + 1, j + 1, i + 1);
            break;
        }
    }
    sparse_free(&given);
}

static void mirror_entries(struct blcp_draft *draft)
{
    for (size_t k = 0, given = draft->count; k < given; k++) {
        struct sparse_triplet entry = draft->entries[k];

        if (entry.row != entry.column)
            blcp_draft_add(draft, (struct sparse_triplet){entry.column, entry.row,
                                                          draft->mirror * entry.value});
    }
}

static double *take_vector(struct blcp_draft *draft, int vector)
{
    double *values = allocate((size_t)draft->n, sizeof *values);

    for (int i = 0; i < draft->n; i++)
        values[i] = blcp_draft_figure(draft, vector, i);
    free(draft->vectors[vector]);
    draft->vectors[vector] = NULL;
    draft->lengths[vector] = 0;
    return values;
}

static bool build(struct blcp_draft *draft, const char *file, struct blcp_problem *problem,
                  struct error *error)
{
    struct sparse *matrix = &problem->matrix;

    if (draft->mirror == 0)
        draft->mirror = draft->options->symmetric;
    if (draft->count > (INT_MAX - MAX_VARIABLES) / 2)
        return fail(error, STATUS_BAD_INPUT, "%s: more entries than the limit of a billion", file);
    if (draft->mirror) {
        warn_of_both_triangles(draft, file);
        mirror_entries(draft);
    }
    problem->n = draft->n;
    problem->q = take_vector(draft, VECTOR_Q);
    problem->lower = take_vector(draft, VECTOR_LOWER);
    problem->upper = take_vector(draft, VECTOR_UPPER);
    *matrix = sparse_from_triplets(draft->n, draft->entries, draft->count);
    sparse_drop_zeros(matrix);
    for (int at = 0; draft->options->negate && at < sparse_count(matrix); at++)
        matrix->value[at] = -matrix->value[at];
    log_verbose("built M: %d variables, %d nonzeros", problem->n, sparse_count(matrix));
    return true;
}

bool blcp_read(struct source *source, const struct table_settings *settings,
               const struct blcp_options *options, int64_t threads, struct blcp_problem *problem,
               struct error *error)
{
    struct blcp_draft draft = {.options = options};

    *problem = (struct blcp_problem){0};
    bool ok = read_draft(source, settings, threads, &draft, problem, error);
    log_verbose("read %zu entries", draft.count);
    source_free(source);
    if (!problem->labels.table)
        table_free(&problem->input);
    ok = ok && (!options->vectors || blcp_read_vectors(&draft, &problem->labels, error)) &&
         build(&draft, source->name, problem, error);
    blcp_draft_free(&draft);
    return ok && (!options->start || blcp_read_start(options->start, problem, error));
}

void blcp_problem_free(struct blcp_problem *problem)
{
    sparse_free(&problem->matrix);
    free(problem->q);
    free(problem->lower);
    free(problem->upper);
    free(problem->start);
    free(problem->labels.used);
    free(problem->labels.rows);
    table_free(&problem->input);
}
