#include "core/log.h"
#include "core/memory.h"
#include "dea/engine.h"

struct team dea_team_new(int64_t threads)
{
    struct team team = {.size = threads > 1 ? (int)threads : 1};

    team.solvers = allocate((size_t)team.size, sizeof *team.solvers);
    for (int k = 0; k < team.size; k++)
        team.solvers[k] = allocate_aligned(sizeof **team.solvers);
    return team;
}

void dea_team_free(struct team *team)
{
    for (int k = 0; k < team->size; k++) {
        free(team->solvers[k]->patches);
        free(team->solvers[k]->finds);
        free(team->solvers[k]->ties);
        free(team->solvers[k]);
    }
    free(team->solvers);
}

void dea_show_progress(const struct team *team, int worker, const char *stage, int done, int total)
{
    if (worker == 0 && team->group_count > 1)
        log_progress("group %d of %d: %s %d of %d", team->group + 1, team->group_count, stage, done,
                     total);
    else if (worker == 0 && team->group_count == 1)
        log_progress("%s %d of %d", stage, done, total);
}
