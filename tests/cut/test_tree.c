/* The trees on their own, without the heuristics that usually spare them the work. */
#include "../unit.h"
#include "core/memory.h"
#include "cut/tree.h"

#include <limits.h>

#define PIECES 15
#define ROOM 100
#define NEVER 99

struct pieces {
    int widths[PIECES]; /* falling */
    int min_used, max_pieces;
};

/* Over all subsets of the pieces. */
static int fewest_runs(const struct pieces *pieces)
{
    static unsigned char fewest[1 << PIECES];
    static int patterns[1 << PIECES];
    int count = 0;

    for (int set = 1; set < 1 << PIECES; set++) {
        int used = 0;

        for (int i = 0; i < PIECES; i++)
            used += set >> i & 1 ? pieces->widths[i] : 0;
        if (used <= ROOM && used >= pieces->min_used &&
            __builtin_popcount((unsigned)set) <= pieces->max_pieces)
            patterns[count++] = set;
    }
    memset(fewest, NEVER, sizeof fewest);
    fewest[0] = 0;
    for (int set = 0; set < 1 << PIECES; set++)
        for (int p = 0; fewest[set] < NEVER && p < count; p++)
            if (!(set & patterns[p]) && patterns[p] & ~set & (set + 1) &&
                fewest[set] + 1 < fewest[set | patterns[p]])
                fewest[set | patterns[p]] = fewest[set] + 1;
    return fewest[(1 << PIECES) - 1];
}

static struct pieces draw_pieces(struct random *random)
{
    struct pieces pieces = {.max_pieces = (int)random_between(random, 4, 6)};
    int total = 0;

    /* Pieces that all but fill a whole number of runs make the bound fail often. */
    do {
        total = 0;
        for (int i = 0, width = (int)random_between(random, 40, 58); i < PIECES; i++) {
            total += pieces.widths[i] = width;
            width = (int)larger(9, width - random_below(random, 6));
        }
    } while (total % ROOM < ROOM - 5 && total % ROOM != 0);
    pieces.min_used = random_below(random, 2) ? 0 : ROOM - (int)random_between(random, 1, 3);
    return pieces;
}

static struct job job_of(const struct pieces *pieces)
{
    static const bool no_clash = false;
    struct job job = {allocate(PIECES, sizeof *job.items),
                      allocate(1, sizeof *job.stocks),
                      .stock_count = 1,
                      .class_count = 1,
                      .clashes = &no_clash,
                      .rules = {.min_used = pieces->min_used,
                                .min_pieces = 1,
                                .max_pieces = pieces->max_pieces,
                                .max_widths = PIECES},
                      .cost_limit = UNLIMITED};

    *job.stocks = (struct stock){ROOM, {0, ROOM}, .cost = 1, .charge = 1, .available = UNLIMITED};
    for (int i = 0; i < PIECES; i++) {
        if (i == 0 || pieces->widths[i] != pieces->widths[i - 1]) {
            job.items[job.item_count] =
                (struct item){pieces->widths[i], pieces->widths[i], .width_id = job.item_count};
            job.item_count++;
        }
        struct item *item = &job.items[job.item_count - 1];
        item->min = item->quantity = ++item->max;
    }
    return job;
}

static int search_exhaustively(const struct job *job, int variant, struct random *random,
                               int64_t *solves)
{
    struct effort effort = {.limit = UNLIMITED};
    struct pricer *pricer = cut_pricer_new(job, &effort);
    struct master *master = cut_master_new(job, pricer, &effort);
    struct outcome outcome = {.charge = NO_PLAN};
    struct expedition all = {.target = PIECES,
                             .discrepancies = INT_MAX,
                             .nodes = UNLIMITED,
                             .reserve = -1,
                             .ties_pairs = variant & 1,
                             .triple_rounds = variant & 2};

    CHECK(cut_explore_tree(master, job, &all, random, &outcome));
    *solves += master->solves;
    cut_job_plan_free(&outcome.plan);
    cut_master_free(master);
    cut_pricer_free(pricer);
    return outcome.charge == NO_PLAN ? NEVER : (int)outcome.charge;
}

static void every_kind_of_tree_finds_the_optimum(void)
{
    struct random random = random_start(1, 0);
    int64_t solves[4] = {0};

    for (int trial = 0; trial < case_count(600); trial++) {
        struct pieces pieces = draw_pieces(&random);
        struct job job = job_of(&pieces);
        int best = fewest_runs(&pieces);

        for (int variant = 0; variant < 4; variant++)
            CHECK(search_exhaustively(&job, variant, &random, &solves[variant]) == best);
        cut_job_free(&job);
    }
    /* Bonds and cuts were really used. */
    CHECK(solves[1] != solves[0] && solves[2] != solves[0]);
}

int main(void)
{
    RUN(every_kind_of_tree_finds_the_optimum);
    return finish();
}
