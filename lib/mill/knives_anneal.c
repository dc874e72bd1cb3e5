/* Simulated annealing. A move brings a pattern next to one that shares a width with it, by taking
 * it there or by reversing the stretch between them, and then rearranges the rolls of both. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/knives_search.h"

/* In knives: at first a loss of one is taken about once in thirty, and at last never. */
#define FIRST_TEMPERATURE 0.3
#define LAST_TEMPERATURE 0.1

#define MOVES_BETWEEN_LOOKS 1024

/* A shorter search leaves the progress line to the count of groups. */
#define MOVES_BEFORE_PROGRESS 200000
/* Different widths can add up to the same place too, so one host in so many is drawn from all. */
#define ANY_HOST_ODDS 4

#define NONE (-1)

struct roll {
    int64_t width;
    int pattern;
    int first, end; /* the rolls of this width, once they are sorted */
};

struct annealer {
    struct knife_tour tour; /* the current one; the caller's holds the best */
    struct random *random;
    int *place;
    struct roll *rolls;
    int roll_count;
    int64_t *saved[2];
    double temperature;
};

/* `mover` comes to lie beside `host`, on the side of `step`. */
struct move {
    int mover, host, step;
    bool reverses;
};

static int by_width(const void *context, int a, int b)
{
    const struct roll *rolls = context;

    return COMPARE(rolls[a].width, rolls[b].width);
}

static void list_rolls(struct annealer *annealer)
{
    struct roll *rolls = NULL;
    size_t capacity = 0;
    int count = 0;

    for (int i = 0; i < annealer->tour.count; i++) {
        const struct knife_pattern *pattern = &annealer->tour.patterns[i];

        for (int k = 0; k < pattern->count; k++)
            PUSH(rolls, count, capacity) = (struct roll){pattern->widths[k], i};
    }
    int *order = sorted_indices((size_t)count, by_width, rolls);
    annealer->rolls = allocate((size_t)count, sizeof *rolls);
    annealer->roll_count = count;
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && by_width(rolls, order[first], order[end]) == 0)
            end++;
        for (int i = first; i < end; i++)
            annealer->rolls[i] =
                (struct roll){rolls[order[i]].width, rolls[order[i]].pattern, first, end};
    }
    free(order);
    free(rolls);
}

static int beside(const struct annealer *annealer, int pattern, int step)
{
    int place = annealer->place[pattern] + step;

    return place < 0 || place >= annealer->tour.count ? NONE : annealer->tour.order[place];
}

static struct knife_pattern *pattern_of(const struct annealer *annealer, int number)
{
    return number == NONE ? NULL : &annealer->tour.patterns[number];
}

static int kept(const struct annealer *annealer, int a, int b)
{
    return mill_knives_kept(pattern_of(annealer, a), pattern_of(annealer, b));
}

static struct move draw_move(const struct annealer *annealer)
{
    struct random *random = annealer->random;
    const struct roll *roll = &annealer->rolls[random_below(random, annealer->roll_count)];
    uint64_t dice = random_bits(random);
    bool any_host = (dice >> 2) % ANY_HOST_ODDS == 0;
    struct move move = {.mover = roll->pattern, .step = dice & 1 ? 1 : -1, .reverses = dice & 2};

    move.host = annealer->rolls[random_between(random, roll->first, roll->end - 1)].pattern;
    if (any_host || move.host == move.mover)
        move.host = (int)((move.mover + random_between(random, 1, annealer->tour.count - 1)) %
                          annealer->tour.count);
    int towards = annealer->place[move.mover] > annealer->place[move.host] ? 1 : -1;
    if (beside(annealer, move.host, towards) == move.mover)
        move.reverses = true;
    if (move.reverses)
        move.step = towards;
    return move;
}

static void put(struct annealer *annealer, int pattern, int place)
{
    annealer->tour.order[place] = pattern;
    annealer->place[pattern] = place;
}

static void apply_move(struct annealer *annealer, const struct move *move)
{
    const int *order = annealer->tour.order;
    int from = annealer->place[move->mover], to = annealer->place[move->host] + move->step;

    if (move->reverses) {
        for (; (from - to) * move->step > 0; from -= move->step, to += move->step) {
            int other = order[to];

            put(annealer, order[from], to);
            put(annealer, other, from);
        }
        return;
    }
    int direction = annealer->place[move->host] > from ? 1 : -1;
    if (direction == move->step)
        to -= move->step;
    for (; from != to; from += direction)
        put(annealer, order[from + direction], from);
    put(annealer, move->mover, to);
}

/* After a move the tour runs `behind`, host, mover, `ahead`, and joins two `loose` ends. */
struct surroundings {
    int behind, ahead, loose[2];
    int kept_before;
};

static struct surroundings survey(const struct annealer *annealer, const struct move *move)
{
    int behind = beside(annealer, move->host, -move->step);
    int parted = beside(annealer, move->host, move->step);
    int inner = beside(annealer, move->mover, -move->step);
    int outer = beside(annealer, move->mover, move->step);
    int before = kept(annealer, behind, move->host) + kept(annealer, move->host, parted) +
                 kept(annealer, move->mover, outer);

    if (parted == move->mover)
        return (struct surroundings){behind, outer, {NONE, NONE}, before};
    before += kept(annealer, inner, move->mover);
    if (move->reverses)
        return (struct surroundings){behind, inner, {parted, outer}, before};
    return (struct surroundings){behind, parted, {inner, outer}, before};
}

static void copy_widths(int64_t *to, const int64_t *from, int count)
{
    memcpy(to, from, (size_t)count * sizeof *to);
}

/* Returns the knives gained. */
static int try_move(struct annealer *annealer)
{
    struct move move = draw_move(annealer);
    struct surroundings around = survey(annealer, &move);
    struct knife_pattern *mover = &annealer->tour.patterns[move.mover];
    struct knife_pattern *host = &annealer->tour.patterns[move.host];
    struct random *random = annealer->random;

    copy_widths(annealer->saved[0], mover->widths, mover->count);
    copy_widths(annealer->saved[1], host->widths, host->count);
    if (random_below(random, 2)) {
        mill_arrange_like(mover, host);
        mill_arrange_between(host, pattern_of(annealer, around.behind), mover, random);
    }
    mill_arrange_between(mover, host, pattern_of(annealer, around.ahead), random);
    int gain = kept(annealer, around.behind, move.host) + mill_knives_kept(host, mover) +
               kept(annealer, move.mover, around.ahead) +
               kept(annealer, around.loose[0], around.loose[1]) - around.kept_before;
    if (gain >= 0 || random_unit(random) < exp(gain / annealer->temperature)) {
        apply_move(annealer, &move);
        return gain;
    }
    copy_widths(mover->widths, annealer->saved[0], mover->count);
    copy_widths(host->widths, annealer->saved[1], host->count);
    return 0;
}

static void copy_tour(struct knife_tour *to, const struct knife_tour *from)
{
    for (int i = 0; i < from->count; i++) {
        to->order[i] = from->order[i];
        copy_widths(to->patterns[i].widths, from->patterns[i].widths, from->patterns[i].count);
    }
}

static void start_annealer(struct annealer *annealer, const struct knife_tour *tour)
{
    annealer->tour = mill_tour_new(tour->patterns, tour->order, tour->count);
    annealer->place = allocate((size_t)tour->count, sizeof *annealer->place);
    for (int i = 0; i < tour->count; i++)
        annealer->place[tour->order[i]] = i;
    list_rolls(annealer);
    for (int i = 0; i < 2; i++)
        annealer->saved[i] = allocate((size_t)mill_tour_longest(tour), sizeof(int64_t));
}

static void free_annealer(struct annealer *annealer)
{
    mill_tour_free(&annealer->tour);
    free(annealer->place);
    free(annealer->rolls);
    free(annealer->saved[0]);
    free(annealer->saved[1]);
}

void mill_anneal_tour(struct knife_tour *tour, int64_t moves, const struct budget *budget,
                      struct random *random)
{
    struct annealer annealer = {.random = random};
    int64_t gain = 0, best_gain = 0;

    start_annealer(&annealer, tour);
    for (int64_t done = 0; done < moves; done++) {
        if (done % MOVES_BETWEEN_LOOKS == 0 && budget_expired(budget))
            break;
        if (done % MOVES_BETWEEN_LOOKS == 0 && done >= MOVES_BEFORE_PROGRESS)
            log_progress("%d patterns: %.0f%% of the search, %lld moves saved", tour->count,
                         100 * (double)done / (double)moves, (long long)best_gain);
        annealer.temperature = FIRST_TEMPERATURE + (LAST_TEMPERATURE - FIRST_TEMPERATURE) *
                                                       (double)done / (double)moves;
        gain += try_move(&annealer);
        /* Copying a long tour at every gain would cost more than the moves. */
        if (gain > best_gain && (done % tour->count == 0 || done == moves - 1)) {
            best_gain = gain;
            copy_tour(tour, &annealer.tour);
        }
    }
    free_annealer(&annealer);
}
