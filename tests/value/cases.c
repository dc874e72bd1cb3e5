#include "cases.h"

#include "../tables.h"
#include "value/levels.h"

double filled(const struct story *story, double impact, int segment)
{
    return fmin(1, fmax(0, impact * story->segments / TOP - segment));
}

double hidden_value(const struct story *story, int alternative)
{
    double sum = 0, total = 0;

    for (int j = 0; j < story->criteria; j++)
        for (int k = 0; k < story->segments; k++) {
            sum += story->rises[j][k] * filled(story, story->impacts[alternative][j], k);
            total += story->rises[j][k];
        }
    return sum / total;
}

struct story draw_story(int seed)
{
    struct random random = random_start((uint64_t)seed, 0);
    struct story story = {.stretch = 1, .method = seed % 3};

    story.alternatives = (int)random_between(&random, 3, MOST_ALTERNATIVES);
    story.ranked = (int)random_between(&random, 2, story.alternatives);
    story.criteria = (int)random_between(&random, 1, MOST_CRITERIA);
    story.segments =
        story.method == UTA_WEIGHTS ? 1 : (int)random_between(&random, 1, MOST_SEGMENTS);
    for (int j = 0; j < story.criteria; j++) {
        for (int k = 0; k < story.segments; k++)
            story.rises[j][k] = (double)random_below(&random, 5) + (j + k == 0);
        for (int a = 0; a < story.alternatives; a++)
            story.impacts[a][j] = (double)random_between(&random, 0, TOP);
        if (story.impacts[0][j] == story.impacts[1][j])
            story.impacts[0][j] = fmod(story.impacts[1][j] + 1, TOP);
    }
    for (int a = 0; a < story.ranked; a++) {
        story.ranks[1][a] = (double)random_between(&random, 1, 2 * story.ranked);
        for (int b = 0; b < story.ranked; b++)
            story.ranks[0][a] +=
                a == b || hidden_value(&story, b) > hidden_value(&story, a) + 1e-12;
    }
    return story;
}

struct uta_options options_for(const struct story *story, const char *rank)
{
    return (struct uta_options){.rank = rank,
                                .method = story->method,
                                .select = -1,
                                .segments = story->segments,
                                .samples = 200,
                                .delta = NAN,
                                .wants = {.value_ranges = true, .weight_ranges = true}};
}

static void write_story(const struct story *story, struct buffer *rows, struct buffer *list)
{
    buffer_add_text(rows, "name,hidden,whim");
    buffer_add_text(list, "criterion,worst,best\n");
    for (int j = 0; j < story->criteria; j++) {
        buffer_printf(rows, ",g%d", j);
        buffer_printf(list, "g%d,0,%.17g\n", j, TOP * (j == 0 ? story->stretch : 1));
    }
    for (int i = 0; i < story->alternatives; i++) {
        int a = story->reversed ? story->alternatives - 1 - i : i;

        if (a < story->ranked)
            buffer_printf(rows, "\na%d,%g,%g", a, story->ranks[0][a], story->ranks[1][a]);
        else
            buffer_printf(rows, "\na%d,NA,NA", a);
        for (int j = 0; j < story->criteria; j++)
            buffer_printf(rows, ",%.17g", story->impacts[a][j] * (j == 0 ? story->stretch : 1));
    }
}

bool run_story(const struct story *story, struct uta_options options, struct run *run)
{
    struct buffer rows = {0}, list = {0};
    struct error error = {0};

    *run = (struct run){.options = options};
    run->options.criteria = &run->list;
    write_story(story, &rows, &list);
    run->table = table_of(&rows, &uta_form);
    run->list = table_of(&list, &value_criteria_form);
    bool ok = uta_read(&run->table, &run->options, &run->problem, &error) &&
              uta_solve(&run->problem, &(struct budget){0}, &run->solution, &error) &&
              uta_check(&run->solution, &error);
    if (!ok)
        printf("# %s\n", error.message);

    return ok;
}

void end_run(struct run *run)
{
    uta_solution_free(&run->solution);
    uta_problem_free(&run->problem);
    table_free(&run->table);
    table_free(&run->list);
}
