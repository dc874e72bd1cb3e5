#include "vrp/record.h"

#include "core/log.h"
#include "core/memory.h"

bool vrp_record_offer(struct vrp_record *record, const struct vrp_routes *routes, const char *phase)
{
    struct vrp_score score = vrp_score_of(record->model, routes);
    struct vrp_trace *trace = record->trace;

    if (!vrp_is_better(score, record->score))
        return false;
    record->score = score;
    vrp_routes_copy(&record->routes, routes);
    if (trace && (score.loose == 0 || record->model->problem->options->allow_unserved)) {
        PUSH(trace->at, trace->count, trace->capacity) =
            (struct vrp_step){record->iterations, phase, score.cost};
        log_progress("%.10g, after %lld iterations", score.cost, (long long)record->iterations);
    }
    return true;
}
