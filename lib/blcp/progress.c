/* Counting iterations, and knowing when to stop. */
#include "blcp/run.h"
#include "core/log.h"
#include "core/memory.h"

#include <inttypes.h>

void blcp_set_failure(struct blcp_run *run, enum blcp_status status, const char *format, ...)
{
    struct buffer reason = {0};
    va_list arguments;

    if (run->stopped)
        return;
    va_start(arguments, format);
    buffer_vprintf(&reason, format, arguments);
    va_end(arguments);
    run->solution->status = status;
    error_set(run->error, STATUS_NO_ANSWER, "%s", reason.data);
    log_verbose("%s", reason.data);
    buffer_free(&reason);
}

bool blcp_count(struct blcp_run *run, int infeasible, int pivots, double objective)
{
    struct blcp_solution *solution = run->solution;
    bool spent = run->budget->iterations > 0 && solution->iterations >= run->budget->iterations;

    if (run->stopped)
        return false;
    /* The iteration that finds nothing to change is always allowed. */
    if (infeasible + pivots > 0 && (spent || budget_expired(run->budget))) {
        blcp_set_failure(run, BLCP_UNSOLVED,
                         "stopped by %s after %" PRId64 " iterations, with no solution yet",
                         spent             ? "--iterations"
                         : budget_signal() ? "a signal"
                                           : "--time-limit",
                         solution->iterations);
        run->stopped = true;
        return false;
    }
    solution->iterations++;
    solution->pivots += pivots;
    if (run->traced)
        PUSH(solution->trace, solution->trace_count, solution->trace_capacity) =
            (struct blcp_iteration){solution->method, infeasible, pivots, objective};
    log_progress("%s: iteration %" PRId64 ", %d infeasible", blcp_method_name(solution->method),
                 solution->iterations, infeasible);
    return true;
}

bool blcp_cycle_closed(struct blcp_cycle *cycle)
{
    if (cycle->hash == cycle->remembered)
        return true;
    cycle->steps++;
    if ((cycle->steps & (cycle->steps - 1)) == 0)
        cycle->remembered = cycle->hash;
    return false;
}
