/* Dynamic programming over the periods: all that a period hands on is its last grade. Within a
 * period the best route to each last grade comes from Held and Karp's recursion over subsets. */
#include "core/log.h"
#include "core/memory.h"
#include "mill/grades.h"

/* The recursion takes 2^n n^2 steps for n grades. */
#define MAX_EXACT_GRADES 16

/* Added to every changeover, as a share of the dearest, so that ties go to fewer of them. */
#define TIE_BREAK 1e-12

#define MAX_MOVED_TOGETHER 3

/* A move must save this share of the cost so far, or rounding error could undo and redo it. */
#define LEAST_SAVING 1e-9

enum first_route {
    RISING,
    FALLING,
    NEAREST_FIRST,
    FIRST_ROUTES
};

/* The best known way through one period to each last campaign. Numbers count within the period. */
struct stage {
    const struct grade_problem *problem;
    const struct campaign *campaigns;
    int count;
    double tie_break;
    double *entry;   /* the least cost of all that goes before each first campaign */
    int *entry_from; /* the last campaign of the period before, for that */
    double *cost;
    int **routes; /* NULL where none is known */
};

static double step_cost(const struct stage *stage, int from_grade, int to)
{
    int grade = stage->campaigns[to].grade;

    return changeover_cost(stage->problem, from_grade, grade) +
           (from_grade != grade ? stage->tie_break : 0);
}

/* From -1 is the entry into the period; to -1 is its end, which is free. */
static double link_cost(const struct stage *stage, int from, int to)
{
    if (to < 0)
        return 0;
    return from < 0 ? stage->entry[to] : step_cost(stage, stage->campaigns[from].grade, to);
}

static void offer_route(struct stage *stage, const int *route)
{
    int last = route[stage->count - 1];
    double cost = 0;

    for (int i = 0; i < stage->count; i++)
        cost += link_cost(stage, i > 0 ? route[i - 1] : -1, route[i]);
    if (cost < stage->cost[last]) {
        stage->cost[last] = cost;
        free(stage->routes[last]);
        stage->routes[last] = duplicate(route, (size_t)stage->count, sizeof *route);
    }
}

static void route_exactly(struct stage *stage)
{
    int count = stage->count, all = (1 << count) - 1, route[MAX_EXACT_GRADES] = {0};
    double *best = allocate((size_t)(all + 1) * count, sizeof *best);
    unsigned char *before = allocate((size_t)(all + 1) * count, 1);

    for (int set = 1; set <= all; set++) {
        for (int members = set; members; members &= members - 1) {
            int last = __builtin_ctz(members), rest = set ^ 1 << last, state = set * count + last;

            best[state] = rest ? INFINITY : stage->entry[last];
            for (int others = rest; others; others &= others - 1) {
                int from = __builtin_ctz(others);
                double cost = best[rest * count + from] + link_cost(stage, from, last);

                if (cost <= best[state]) {
                    best[state] = cost;
                    before[state] = (unsigned char)from;
                }
            }
        }
    }
    for (int last = 0; last < count; last++) {
        for (int i = count - 1, set = all, at = last; i >= 0; i--) {
            route[i] = at;
            at = before[set * count + at];
            set ^= 1 << route[i];
        }
        offer_route(stage, route);
    }
    free(best);
    free(before);
}

static int stop_at(const struct stage *stage, const int *route, int place)
{
    return place >= 0 && place < stage->count ? route[place] : -1;
}

/* Or's move: a few campaigns in a row go to the first place where they cost less. */
static bool move_stretch(const struct stage *stage, int *route, int first, int length)
{
    int end = first + length, moved[MAX_MOVED_TOGETHER];
    int before = stop_at(stage, route, first - 1), after = stop_at(stage, route, end);
    double saving = link_cost(stage, before, route[first]) +
                    link_cost(stage, route[end - 1], after) - link_cost(stage, before, after);

    for (int gap = 0; gap <= stage->count; gap++) {
        int left = stop_at(stage, route, gap - 1), right = stop_at(stage, route, gap);
        double price = link_cost(stage, left, route[first]) +
                       link_cost(stage, route[end - 1], right) - link_cost(stage, left, right);

        if ((gap >= first && gap <= end) ||
            price >= saving - LEAST_SAVING * stage->entry[route[0]] - LEAST_SAVING)
            continue;
        memcpy(moved, route + first, (size_t)length * sizeof *route);
        if (gap < first)
            memmove(route + gap + length, route + gap, (size_t)(first - gap) * sizeof *route);
        else
            memmove(route + first, route + end, (size_t)(gap - end) * sizeof *route);
        memcpy(route + (gap < first ? gap : gap - length), moved, (size_t)length * sizeof *route);
        return true;
    }
    return false;
}

static void improve_route(const struct stage *stage, int *route)
{
    bool improved = true;

    for (int sweep = 0; improved && sweep < stage->count; sweep++) {
        improved = false;
        for (int length = 1; length <= MAX_MOVED_TOGETHER; length++)
            for (int first = 0; first + length <= stage->count; first++)
                improved |= move_stretch(stage, route, first, length);
    }
}

static void order_by_nearest(const struct stage *stage, int *route)
{
    for (int i = 0; i < stage->count; i++) {
        int from = stop_at(stage, route, i - 1);

        for (int k = i + 1; k < stage->count; k++) {
            int candidate = route[k];

            if (link_cost(stage, from, candidate) < link_cost(stage, from, route[i])) {
                route[k] = route[i];
                route[i] = candidate;
            }
        }
    }
}

/* Where the cost is the step in basis weight, a route must reach both extremes, and going on from
 * the second never pays: rising or falling is best. */
static void route_by_search(struct stage *stage)
{
    int *route = allocate((size_t)stage->count, sizeof *route);

    for (int start = 0; start < FIRST_ROUTES; start++) {
        for (int i = 0; i < stage->count; i++)
            route[i] = start == FALLING ? stage->count - 1 - i : i;
        if (start == NEAREST_FIRST)
            order_by_nearest(stage, route);
        offer_route(stage, route);
        improve_route(stage, route);
        offer_route(stage, route);
    }
    free(route);
}

static void enter_stage(struct stage *stage, const struct stage *before)
{
    size_t count = (size_t)stage->count;

    stage->entry = allocate(count, sizeof *stage->entry);
    stage->entry_from = allocate(count, sizeof *stage->entry_from);
    stage->cost = allocate(count, sizeof *stage->cost);
    stage->routes = allocate(count, sizeof *stage->routes);
    for (int to = 0; to < stage->count; to++) {
        /* Of two sequences that are otherwise as good, the one that starts lower wins. */
        double handicap = stage->tie_break * to / stage->count;

        stage->entry[to] =
            before ? INFINITY : step_cost(stage, stage->problem->first, to) + handicap;
        stage->cost[to] = INFINITY;
        for (int from = 0; before && from < before->count; from++) {
            double cost = before->cost[from] + step_cost(stage, before->campaigns[from].grade, to);

            if (cost <= stage->entry[to]) {
                stage->entry[to] = cost;
                stage->entry_from[to] = from;
            }
        }
    }
}

static void trace_back(const struct grade_problem *problem, const struct stage *stages, int *order)
{
    const struct stage *final = &stages[problem->period_count - 1];
    int last = 0;

    for (int i = 0; i < final->count; i++)
        if (final->cost[i] <= final->cost[last])
            last = i;
    for (int period = problem->period_count - 1; period >= 0; period--) {
        const int *route = stages[period].routes[last];
        int first = problem->periods[period].first;

        for (int i = 0; i < stages[period].count; i++)
            order[first + i] = first + route[i];
        last = stages[period].entry_from[route[0]];
    }
}

/* Every campaign of a period but one is entered from another of the same period. */
static double least_cost_within(const struct stage *stage)
{
    double sum = 0, dearest = 0;

    for (int to = 0; stage->count > 1 && to < stage->count; to++) {
        double least = INFINITY;

        for (int from = 0; from < stage->count; from++)
            if (from != to)
                least = fmin(least, changeover_cost(stage->problem, stage->campaigns[from].grade,
                                                    stage->campaigns[to].grade));
        sum += least;
        dearest = fmax(dearest, least);
    }
    return sum - dearest;
}

static void free_stage(struct stage *stage)
{
    for (int i = 0; i < stage->count; i++)
        free(stage->routes[i]);
    free(stage->routes);
    free(stage->entry);
    free(stage->entry_from);
    free(stage->cost);
}

static double dearest_changeover(const struct grade_problem *problem)
{
    double dearest = 0;

    for (int i = 0; i < problem->grades.names.count * problem->grades.names.count; i++)
        dearest = fmax(dearest, problem->costs[i]);
    return dearest;
}

void mill_grades_solve(const struct grade_problem *problem, struct grade_sequence *sequence)
{
    struct stage *stages = allocate((size_t)problem->period_count, sizeof *stages);
    double tie_break = TIE_BREAK * dearest_changeover(problem);

    *sequence = (struct grade_sequence){allocate((size_t)problem->campaign_count, sizeof(int)),
                                        .optimal = true};
    for (int i = 0; i < problem->period_count; i++) {
        const struct grade_period *period = &problem->periods[i];
        bool is_small = period->count <= MAX_EXACT_GRADES;
        struct stage stage = {problem, problem->campaigns + period->first, period->count,
                              tie_break};

        log_progress("period %d of %d", i + 1, problem->period_count);
        enter_stage(&stage, i > 0 ? &stages[i - 1] : NULL);
        (is_small ? route_exactly : route_by_search)(&stage);
        stages[i] = stage;
        sequence->optimal &= is_small || problem->kind == COST_OF_STEP;
        sequence->bound += least_cost_within(&stages[i]);
    }
    if (problem->period_count > 0)
        trace_back(problem, stages, sequence->order);
    for (int i = 0, grade = problem->first; i < problem->campaign_count; i++) {
        int next = problem->campaigns[sequence->order[i]].grade;

        sequence->cost += changeover_cost(problem, grade, next);
        grade = next;
    }
    sequence->optimal |= sequence->cost <= sequence->bound;
    if (sequence->optimal)
        sequence->bound = sequence->cost;
    for (int i = 0; i < problem->period_count; i++)
        free_stage(&stages[i]);
    free(stages);
}
