/* Evaluating a compiled function. Inner sums are found from the bottom up; derivatives go from the
 * top down, each term weighted by the derivative of the objective by the sum that owns it. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "expr/chain.h"

#include <sched.h>
#include <stdatomic.h>

/* The outputs of one task stay in the second-level cache. */
#define TASK_NUMBERS 32768
#define MAX_TASK_TERMS 4096

/* Operations that are worth starting threads for. */
#define THREAD_WORK 400000

struct sweep {
    struct expr_function *function;
    const double *inputs;
    double *adjoints;
    enum expr_order order;
    bool marks_varying;
    long double value, magnitude;

    const struct expr_group *group;
    int span;
    atomic_size_t turn;
};

static inline double total(const double *values, int count)
{
    lanes sums = {0};
    int i = 0;

    for (; i + LANES <= count; i += LANES)
        sums += LANES_AT(values + i);
    double sum = LANES_SUM(sums);
    for (; i < count; i++)
        sum += values[i];
    return sum;
}

VECTORISED static double total_size(const double *values, int count)
{
    lanes sums = {0};
    int i = 0;

    for (; i + LANES <= count; i += LANES)
        sums += LANES_SIZE(LANES_AT(values + i));
    double sum = LANES_SUM(sums);
    for (; i < count; i++)
        sum += fabs(values[i]);
    return sum;
}

VECTORISED static void scatter(double *restrict target, const struct expr_indices *indices,
                               const struct expr_block *block, const double *restrict values)
{
    int count = block->count;

    if (!indices_are_regular(indices, block->first + count)) {
        for (int i = 0; i < count; i++)
            target[index_at(indices, block->first + i)] += values[i];
        return;
    }
    target += index_at(indices, block->first);
    if (indices->step == 0)
        *target += total(values, count);
    else if (indices->step == 1)
        for (int i = 0; i < count; i++)
            target[i] += values[i];
    else
#pragma GCC unroll 4
        for (ptrdiff_t i = 0, step = indices->step; i < count; i++)
            target[i * step] += values[i];
}

static double *output(const struct expr_block *block, int k)
{
    return block->out + (size_t)k * block->stride;
}

static void weigh(const struct sweep *sweep, const struct expr_block *block, int outputs)
{
    double *weights = block->out; /* the values are not needed again */

    for (int i = 0; i < block->count; i++)
        weights[i] = sweep->adjoints[index_at(&sweep->group->owners, block->first + i)];
    for (int k = 1; k < outputs; k++)
        for (int i = 0; i < block->count; i++)
            output(block, k)[i] = op_multiply(weights[i], output(block, k)[i]);
}

static void commit(const struct sweep *sweep, const struct expr_block *block)
{
    const struct expr_group *group = sweep->group;
    struct expr_function *function = sweep->function;
    int inputs = group->input_count;

    if (sweep->order == ORDER_VALUE || !sweep->adjoints) {
        if (group->is_inner)
            scatter(function->inputs, &group->owners, block, block->out);
        return;
    }
    for (int k = 0; sweep->order == ORDER_HESSIAN && group->slopes && k < inputs; k++)
        scatter(function->jacobian.value, &group->slopes[k], block, output(block, 1 + k));
    if (group->is_inner)
        weigh(sweep, block, group->programs[sweep->order].outputs);
    for (int k = 0; k < inputs; k++)
        scatter(sweep->adjoints, &group->inputs[k], block, output(block, 1 + k));
    for (int k = 0; sweep->order == ORDER_HESSIAN && k < group->pair_count; k++)
        scatter(function->second.value, &group->places[k], block, output(block, 1 + inputs + k));
}

/* Tasks compute at once, but add up in turn, so that threads change no bit. */
static void run_task(void *context, size_t index, int worker_number)
{
    struct sweep *sweep = context;
    const struct expr_group *group = sweep->group;
    struct expr_worker *worker = &sweep->function->workers[worker_number];
    int first = (int)index * sweep->span, outputs = group->programs[sweep->order].outputs;
    struct expr_block block = {first, (int)smaller(sweep->span, group->count - first)};
    struct expr_sum sum = {0};

    block.stride = (size_t)block.count + LANES; /* not a power of two, for the cache's sake */
    worker->outputs = reserve(worker->outputs, &worker->output_capacity,
                              block.stride * (size_t)outputs + LANES, sizeof(double));
    block.out = worker->outputs + -(uintptr_t)worker->outputs % sizeof(lanes) / sizeof(double);
    expr_group_run(group, sweep->order, sweep->inputs, &block, worker);
    for (int k = 0; sweep->marks_varying && sweep->order == ORDER_HESSIAN && k < outputs; k++)
        for (int i = 0; group->varies[k] && i < block.count; i++)
            output(&block, k)[i] = NAN;
    if (!group->is_inner)
        sum = (struct expr_sum){(double)expr_total(block.out, block.count),
                                total_size(block.out, block.count)};
    while (sweep->turn != index)
        sched_yield();
    sweep->value += sum.value;
    sweep->magnitude += sum.magnitude;
    commit(sweep, &block);
    sweep->turn = index + 1;
}

static void run_group(struct sweep *sweep, const struct expr_group *group, enum expr_order order)
{
    const struct expr_program *program = &group->programs[order];
    int64_t span = smaller(TASK_NUMBERS / program->outputs, MAX_TASK_TERMS);

    sweep->group = group;
    sweep->order = order;
    sweep->span = (int)larger(span / program->width, 1) * program->width;
    sweep->turn = 0;
    size_t tasks = (size_t)divide_up(group->count, sweep->span);
    if (sweep->function->threads > 1 && (int64_t)group->count * program->count >= THREAD_WORK)
        parallel_for(sweep->function->threads, tasks, run_task, sweep);
    else
        for (size_t task = 0; task < tasks; task++)
            run_task(sweep, task, 0);
}

static void clear(double *values, int count)
{
    memset(values, 0, (size_t)count * sizeof *values);
}

static struct expr_sum evaluate_all(struct sweep *sweep, enum expr_order order, double *gradient)
{
    struct expr_function *function = sweep->function;
    size_t n = (size_t)function->n;
    int inner = 0;

    sweep->adjoints = function->sum_count > 0 ? function->adjoints : gradient;
    if (function->sum_count > 0) {
        memcpy(function->inputs, sweep->inputs, n * sizeof(double));
        memcpy(function->inputs + n, function->offsets,
               (size_t)function->sum_count * sizeof(double));
        sweep->inputs = function->inputs;
    }
    for (; inner < function->group_count && function->groups[inner]->is_inner; inner++)
        run_group(sweep, function->groups[inner], ORDER_VALUE);
    if (gradient)
        clear(sweep->adjoints, function->n + function->sum_count);
    if (order == ORDER_HESSIAN)
        clear(function->second.value, sparse_count(&function->second));
    if (order == ORDER_HESSIAN && function->chain)
        clear(function->jacobian.value, sparse_count(&function->jacobian));
    for (int i = function->group_count - 1; i >= (gradient ? 0 : inner); i--)
        run_group(sweep, function->groups[i], order);
    if (gradient && function->sum_count > 0)
        memcpy(gradient, function->adjoints, n * sizeof *gradient);
    if (order == ORDER_HESSIAN && function->chain)
        expr_chain_apply(function);
    return (struct expr_sum){(double)(sweep->value + function->offset),
                             (double)sweep->magnitude + fabs(function->offset)};
}

struct expr_sum expr_function_value(struct expr_function *function, const double *x)
{
    return evaluate_all(&(struct sweep){function, x}, ORDER_VALUE, NULL);
}

struct expr_sum expr_function_gradient(struct expr_function *function, const double *x,
                                       double *gradient)
{
    return evaluate_all(&(struct sweep){function, x}, ORDER_GRADIENT, gradient);
}

struct expr_sum expr_function_hessian(struct expr_function *function, const double *x,
                                      double *gradient)
{
    return evaluate_all(&(struct sweep){function, x}, ORDER_HESSIAN, gradient);
}

/* Every output that varies is made NaN, which spreads to the entries that it touches. */
void expr_function_constant_entries(struct expr_function *function)
{
    double *work = allocate(2 * (size_t)function->n, sizeof *work);

    evaluate_all(&(struct sweep){function, work, .marks_varying = true}, ORDER_HESSIAN,
                 work + function->n);
    free(work);
}
