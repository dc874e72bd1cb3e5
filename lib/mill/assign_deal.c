/* Deals each width's rolls, in the order they are cut, to the claims in order of urgency. A knife
 * position is a lane of stretches of runs; a job ends wherever some lane changes hands. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/assign_private.h"

/* Claims looked at for one that just fills what is left of a block. */
#define LOOK_AHEAD 32

struct stretch {
    int taker;
    int64_t length;
};

struct stretches {
    struct stretch *at;
    int count;
    size_t capacity;
};

struct dealer {
    const struct assign_problem *problem;
    struct roll_claim *queue; /* by zone, width and urgency */
    int claim_count;
    int *served;            /* at the start of a zone and width: its claims that are done */
    bool *begun;            /* by claim */
    struct stretches drawn; /* rolls of the width in hand */
    struct stretches lanes; /* runs, lane after lane */
    int *lane_at;           /* by position */
};

static int compare_urgency(const struct assign_problem *problem, int a, int b)
{
    if (a < 0 || b < 0)
        return (a < 0) - (b < 0);
    return mill_line_compare_urgency(&problem->accounts[a].line, &problem->accounts[b].line);
}

static int compare_pools(const struct roll_claim *a, const struct roll_claim *b)
{
    return a->zone != b->zone ? COMPARE(a->zone, b->zone) : fraction_compare(a->width, b->width);
}

static int by_pool_and_urgency(const void *context, int a, int b)
{
    const struct dealer *dealer = context;
    const struct account *accounts = dealer->problem->accounts;
    int x = dealer->queue[a].account, y = dealer->queue[b].account;
    int order = compare_pools(&dealer->queue[a], &dealer->queue[b]);

    if (order == 0)
        order = compare_urgency(dealer->problem, x, y);
    if (order != 0 || x < 0 || y < 0)
        return order;
    return accounts[x].number != accounts[y].number
               ? COMPARE(accounts[x].number, accounts[y].number)
               : COMPARE(x, y);
}

static void form_queue(struct dealer *dealer, const struct deal *deal)
{
    dealer->queue = deal->claims;
    int *order = sorted_indices((size_t)deal->claim_count, by_pool_and_urgency, dealer);
    struct roll_claim *queue = dealer->queue = allocate((size_t)deal->claim_count, sizeof *queue);

    for (int i = 0; i < deal->claim_count; i++) {
        const struct roll_claim *claim = &deal->claims[order[i]];
        int last = dealer->claim_count - 1;

        if (last >= 0 && queue[last].account == claim->account &&
            compare_pools(&queue[last], claim) == 0)
            queue[last].rolls += claim->rolls;
        else
            queue[dealer->claim_count++] = *claim;
    }
    free(order);
}

static int start_of_pool(const struct dealer *dealer, const struct roll_claim *pool)
{
    int low = 0, high = dealer->claim_count;

    while (low < high) {
        int middle = (low + high) / 2;

        if (compare_pools(&dealer->queue[middle], pool) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Among equally urgent claims, one that ends with the block saves a job. */
static void prefer_exact_fit(struct dealer *dealer, int head, int64_t rolls)
{
    struct roll_claim *queue = dealer->queue;

    for (int i = head; i < dealer->claim_count && i < head + LOOK_AHEAD; i++) {
        struct roll_claim candidate = queue[i];

        if (compare_pools(&queue[head], &candidate) != 0 ||
            compare_urgency(dealer->problem, queue[head].account, candidate.account) != 0)
            return;
        if (candidate.rolls == rolls) {
            queue[i] = queue[head];
            queue[head] = candidate;
            return;
        }
    }
}

static void draw(struct dealer *dealer, const struct roll_claim *wanted)
{
    int start = start_of_pool(dealer, wanted);

    dealer->drawn.count = 0;
    for (int64_t left = wanted->rolls; left > 0;) {
        int head = start + dealer->served[start];

        if (!dealer->begun[head])
            prefer_exact_fit(dealer, head, left);
        struct roll_claim *claim = &dealer->queue[head];
        int64_t rolls = smaller(left, claim->rolls);
        PUSH(dealer->drawn.at, dealer->drawn.count, dealer->drawn.capacity) =
            (struct stretch){claim->account, rolls};
        dealer->begun[head] = true;
        dealer->served[start] += (claim->rolls -= rolls) == 0;
        left -= rolls;
    }
}

static void extend_lanes(struct dealer *dealer, int taker, int64_t runs)
{
    if (runs > 0)
        PUSH(dealer->lanes.at, dealer->lanes.count, dealer->lanes.capacity) =
            (struct stretch){taker, runs};
}

/* Where nobody is more urgent, a whole lane each makes the fewest jobs. Returns the lanes given. */
static int give_whole_lanes(struct dealer *dealer, const int *positions, int64_t runs)
{
    struct stretches *drawn = &dealer->drawn;
    int given = 0;

    if (compare_urgency(dealer->problem, drawn->at[0].taker, drawn->at[drawn->count - 1].taker))
        return 0;
    for (int i = 0; i < drawn->count; i++) {
        for (; drawn->at[i].length >= runs; drawn->at[i].length -= runs) {
            dealer->lane_at[positions[given++]] = dealer->lanes.count;
            extend_lanes(dealer, drawn->at[i].taker, runs);
        }
    }
    return given;
}

/* The rolls go across the lanes, run after run: roll r lies in lane r modulo their count. */
static void give_across_lanes(struct dealer *dealer, const int *positions, int count)
{
    for (int lane = 0; lane < count; lane++) {
        int64_t rolls = 0, runs = 0;

        dealer->lane_at[positions[lane]] = dealer->lanes.count;
        for (int i = 0; i < dealer->drawn.count; i++) {
            rolls += dealer->drawn.at[i].length;
            int64_t reached = (rolls + count - 1 - lane) / count;
            extend_lanes(dealer, dealer->drawn.at[i].taker, reached - runs);
            runs = reached;
        }
    }
}

static int by_width_defect_last(const void *context, int a, int b)
{
    const struct cut_layout *layout = context;

    if (a == layout->defect || b == layout->defect)
        return (a == layout->defect) - (b == layout->defect);
    return fraction_compare(layout->widths[a], layout->widths[b]);
}

static void fill_lanes(struct dealer *dealer, const struct block *block,
                       const struct cut_layout *layout)
{
    int *positions = sorted_indices((size_t)layout->count, by_width_defect_last, layout);

    dealer->lanes.count = 0;
    for (int first = 0, end = 0; first < layout->count - (layout->defect >= 0); first = end) {
        while (end < layout->count &&
               by_width_defect_last(layout, positions[first], positions[end]) == 0)
            end++;
        draw(dealer, &(struct roll_claim){.zone = block->zone,
                                          .width = layout->widths[positions[first]],
                                          .rolls = (end - first) * block->runs});
        int whole = give_whole_lanes(dealer, positions + first, block->runs);
        give_across_lanes(dealer, positions + first + whole, end - first - whole);
    }
    if (layout->defect >= 0) {
        dealer->lane_at[layout->defect] = dealer->lanes.count;
        extend_lanes(dealer, FOR_DEFECT, block->runs);
    }
    free(positions);
}

static void cut_into_jobs(struct dealer *dealer, const struct block *block, int positions,
                          struct assignment *out)
{
    for (int64_t left = block->runs; left > 0;) {
        struct winder_job job = {block->pattern, left, out->taker_count};

        for (int i = 0; i < positions; i++)
            job.runs = smaller(job.runs, dealer->lanes.at[dealer->lane_at[i]].length);
        for (int i = 0; i < positions; i++) {
            struct stretch *stretch = &dealer->lanes.at[dealer->lane_at[i]];

            PUSH(out->takers, out->taker_count, out->taker_capacity) = stretch->taker;
            dealer->lane_at[i] += (stretch->length -= job.runs) == 0;
        }
        PUSH(out->jobs, out->job_count, out->job_capacity) = job;
        left -= job.runs;
    }
}

void mill_deal_jobs(const struct assign_problem *problem, const struct deal *deal,
                    struct assignment *assignment)
{
    struct dealer dealer = {problem, .served = allocate((size_t)deal->claim_count, sizeof(int)),
                            .begun = allocate((size_t)deal->claim_count, sizeof(bool))};

    form_queue(&dealer, deal);
    for (int i = 0; i < deal->block_count; i++) {
        const struct cut_layout *layout = &problem->cuts.patterns[deal->blocks[i].pattern].layout;

        dealer.lane_at = reallocate(dealer.lane_at, (size_t)layout->count, sizeof(int));
        fill_lanes(&dealer, &deal->blocks[i], layout);
        cut_into_jobs(&dealer, &deal->blocks[i], layout->count, assignment);
    }
    free(dealer.queue);
    free(dealer.served);
    free(dealer.begun);
    free(dealer.drawn.at);
    free(dealer.lanes.at);
    free(dealer.lane_at);
}
