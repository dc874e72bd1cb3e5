/* Making and freeing a compiled function, and the rows of one that runs over data. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "expr/chain.h"
#include "expr/syntax.h"

static int by_turn(const void *groups, int a, int b)
{
    const struct expr_group *first = ((struct expr_group *const *)groups)[a];
    const struct expr_group *second = ((struct expr_group *const *)groups)[b];

    return first->is_inner != second->is_inner ? second->is_inner - first->is_inner
                                               : COMPARE(first->level, second->level);
}

static void order_groups(struct expr_function *function)
{
    size_t count = (size_t)function->group_count;
    int *order = sorted_indices(count, by_turn, function->groups);
    struct expr_group **groups = allocate(count, sizeof *groups);

    for (size_t i = 0; i < count; i++)
        groups[i] = function->groups[order[i]];
    free(function->groups);
    free(order);
    function->groups = groups;
}

bool expr_compile(struct expr_model *model, const struct expr_rows *rows, int64_t threads,
                  struct expr_function **result, struct error *error)
{
    struct expr_function *function = *result = allocate(1, sizeof *function);
    int64_t terms = 0;

    function->threads = larger(threads, 1);
    function->workers = allocate((size_t)function->threads, sizeof *function->workers);
    model->error = error;
    if (!expr_lower(model, rows, function))
        return false;
    model->request.budget = NULL;
    model->threads = rows ? 0 : function->threads;
    order_groups(function);
    for (int i = 0; i < function->group_count; i++) {
        expr_group_compile(function->groups[i], ORDER_GRADIENT);
        terms += function->groups[i]->count;
    }
    if (function->sum_count > 0) {
        size_t size = (size_t)function->n + (size_t)function->sum_count;

        function->inputs = allocate(size, sizeof *function->inputs);
        function->adjoints = allocate(size, sizeof *function->adjoints);
    }
    log_verbose("%d variables, %lld terms on %d tapes, %d inner sums", function->n,
                (long long)terms, function->group_count, function->sum_count);
    return true;
}

static bool curves_by_a_sum(const struct expr_function *function)
{
    for (int at = 0; function->sum_count > 0 && at < sparse_count(&function->second); at++)
        if (function->second.row[at] >= function->n)
            return true;
    return false;
}

bool expr_function_analyse(struct expr_function *function, struct expr_hessian **hessian,
                           struct error *error)
{
    *hessian = &function->hessian;
    if (function->second.start)
        return true;
    for (int i = 0; i < function->group_count; i++)
        expr_group_compile(function->groups[i], ORDER_HESSIAN);
    bool ok = expr_find_second(function);
    if (ok && curves_by_a_sum(function)) {
        ok = expr_find_jacobian(function) && expr_chain_analyse(function);
    } else {
        function->hessian.lower = function->second;
        function->hessian.lower.n = function->n;
    }
    if (!ok)
        return fail(error, STATUS_BAD_INPUT, "the Hessian passes the limit of %d entries",
                    EXPR_MAX_ENTRIES);
    log_verbose("the Hessian has %d entries in a triangle, and a dense part of rank %d",
                sparse_count(&function->hessian.lower), function->hessian.rank);
    return true;
}

void expr_function_free(struct expr_function *function)
{
    if (!function)
        return;
    for (int i = 0; i < function->group_count; i++)
        expr_group_free(function->groups[i]);
    for (int64_t i = 0; i < function->threads; i++) {
        free(function->workers[i].registers);
        free(function->workers[i].outputs);
        free(function->workers[i].contents);
    }
    if (function->chain) {
        expr_chain_free(function->chain);
        sparse_free(&function->hessian.lower);
    }
    sparse_free(&function->second);
    sparse_free(&function->jacobian);
    free(function->hessian.u);
    free(function->hessian.middle);
    free(function->groups);
    free(function->workers);
    free(function->offsets);
    free(function->levels);
    free(function->inputs);
    free(function->adjoints);
    free(function);
}

void expr_function_select(struct expr_function *function, int first, int count)
{
    function->groups[0]->first_row = first;
    function->groups[0]->count = count;
}

void expr_function_rows(struct expr_function *function, const double *x,
                        const struct expr_block *block)
{
    expr_group_run(function->groups[0], block->slopes ? ORDER_GRADIENT : ORDER_VALUE, x, block,
                   &function->workers[block->worker]);
}
