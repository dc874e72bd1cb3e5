/* Patterns, and the one place that says which the rules allow. A new rule goes into
 * cut_pattern_breach; the searches may also use it to prune, but need not. */
#include "core/memory.h"
#include "core/random.h"
#include "cut/job.h"

/* Giving up on a split round the defect loses a pattern for a heuristic, never a proof. */
#define SPLIT_STEPS 20000

static size_t pattern_bytes(int length)
{
    return sizeof(struct pattern) + (size_t)length * sizeof(struct piece);
}

static void insert_piece(struct pattern *pattern, struct piece piece)
{
    int at = pattern->length;

    while (at > 0 && pattern->pieces[at - 1].item > piece.item)
        at--;
    if (at > 0 && pattern->pieces[at - 1].item == piece.item) {
        pattern->pieces[at - 1].count += piece.count;
        pattern->pieces[at - 1].before += piece.before;
        return;
    }
    memmove(&pattern->pieces[at + 1], &pattern->pieces[at],
            (size_t)(pattern->length++ - at) * sizeof piece);
    pattern->pieces[at] = piece;
}

struct pattern *cut_pattern_extended(const struct pattern *pattern, const struct piece *pieces,
                                     int length)
{
    struct pattern *longer = reallocate(NULL, 1, pattern_bytes(pattern->length + length));

    memcpy(longer, pattern, pattern_bytes(pattern->length));
    for (int i = 0; i < length; i++) {
        if (pieces[i].count > 0)
            insert_piece(longer, pieces[i]);
        longer->hash += scramble((uint64_t)pieces[i].item + 1) * (uint64_t)pieces[i].count;
    }
    return longer;
}

struct pattern *cut_pattern_new(int stock, const struct piece *pieces, int length)
{
    return cut_pattern_extended(&(struct pattern){.hash = (uint64_t)stock, .stock = stock}, pieces,
                                length);
}

struct pattern *cut_pattern_copy(const struct pattern *pattern)
{
    return duplicate(pattern, 1, pattern_bytes(pattern->length));
}

bool cut_pattern_equals(const struct pattern *a, const struct pattern *b)
{
    if (a->hash != b->hash || a->stock != b->stock || a->length != b->length)
        return false;
    for (int i = 0; i < a->length; i++)
        if (a->pieces[i].item != b->pieces[i].item || a->pieces[i].count != b->pieces[i].count)
            return false;
    return true;
}

int cut_pattern_count_of(const struct pattern *pattern, int item)
{
    for (int i = 0; i < pattern->length && pattern->pieces[i].item <= item; i++)
        if (pattern->pieces[i].item == item)
            return pattern->pieces[i].count;
    return 0;
}

int64_t cut_pattern_size(const struct job *job, const struct pattern *pattern)
{
    int64_t size = 0;

    for (int i = 0; i < pattern->length; i++)
        size += pattern->pieces[i].count * job->items[pattern->pieces[i].item].size;
    return size;
}

struct tally {
    int64_t used, left[2];
    int rolls, widths;
};

static struct tally tally_of(const struct job *job, const struct pattern *pattern)
{
    const struct stock *stock = &job->stocks[pattern->stock];
    struct tally tally = {.left = {stock->room[0], stock->room[1]}, .rolls = stock->has_defect};

    for (int i = 0, last_width = -1; i < pattern->length; i++) {
        const struct piece *piece = &pattern->pieces[i];
        const struct item *item = &job->items[piece->item];

        tally.used += piece->count * item->width;
        tally.left[0] -= piece->before * item->size;
        tally.left[1] -= (piece->count - piece->before) * item->size;
        tally.rolls += piece->count;
        tally.widths += item->width_id != last_width;
        last_width = item->width_id;
    }
    return tally;
}

/* The paper's (13): a remnant is wide enough, and has a knife of its own. */
static bool may_leave_remnant(const struct rules *rules, const struct tally *tally)
{
    return rules->min_remnant > 0 && tally->left[1] - rules->kerf >= rules->min_remnant &&
           tally->rolls < rules->max_pieces && tally->rolls + 1 >= rules->min_pieces;
}

static bool mixes_codes(const struct job *job, const struct pattern *pattern)
{
    for (int i = 0; job->class_count > 1 && i < pattern->length; i++)
        for (int j = 0; j <= i; j++)
            if (items_clash(job, pattern->pieces[i].item, pattern->pieces[j].item))
                return true;
    return false;
}

enum breach cut_pattern_breach(const struct job *job, const struct pattern *pattern)
{
    const struct rules *rules = &job->rules;
    struct tally tally = tally_of(job, pattern);

    if (tally.left[0] < 0 || tally.left[1] < 0)
        return job->stocks[pattern->stock].has_defect ? BREACH_DEFECT : BREACH_WIDTH;
    if (tally.rolls > rules->max_pieces)
        return BREACH_MAX_PIECES;
    if (tally.widths > rules->max_widths)
        return BREACH_MAX_WIDTHS;
    if (mixes_codes(job, pattern))
        return BREACH_CODES;
    if (pattern->length > 0 && may_leave_remnant(rules, &tally))
        return BREACH_NONE;
    if (tally.used < rules->min_used)
        return BREACH_MIN_USED;
    return tally.rolls < rules->min_pieces || pattern->length == 0 ? BREACH_MIN_PIECES
                                                                   : BREACH_NONE;
}

int64_t cut_pattern_remnant(const struct job *job, const struct pattern *pattern)
{
    const struct rules *rules = &job->rules;
    struct tally tally = tally_of(job, pattern);
    bool is_trim =
        rules->min_used > 0 && tally.used >= rules->min_used && tally.rolls >= rules->min_pieces;

    return !is_trim && may_leave_remnant(rules, &tally) ? tally.left[1] - rules->kerf : 0;
}

/* A subset sum: the most that fits before the defect leaves the most room after it. */
struct split {
    const struct job *job;
    struct pattern *pattern;
    int *trial;
    int64_t least_left, steps;
};

static void fill_before(struct split *split, int at, int64_t left, int64_t unplaced)
{
    struct pattern *pattern = split->pattern;

    if (left - unplaced >= split->least_left || split->least_left == 0 || split->steps-- < 0)
        return;
    if (at == pattern->length) {
        split->least_left = left;
        for (int i = 0; i < pattern->length; i++)
            pattern->pieces[i].before = split->trial[i];
        return;
    }
    int64_t size = split->job->items[pattern->pieces[at].item].size;
    int count = pattern->pieces[at].count;
    for (split->trial[at] = (int)smaller(count, left / size); split->trial[at] >= 0;
         split->trial[at]--)
        fill_before(split, at + 1, left - split->trial[at] * size, unplaced - count * size);
}

enum breach cut_pattern_arrange(const struct job *job, struct pattern *pattern)
{
    const struct stock *stock = &job->stocks[pattern->stock];

    if (!stock->has_defect) {
        for (int i = 0; i < pattern->length; i++)
            pattern->pieces[i].before = 0;
        return cut_pattern_breach(job, pattern);
    }
    struct tally tally = tally_of(job, pattern);
    struct split split = {job, pattern, allocate((size_t)pattern->length, sizeof(int)),
                          tally.left[0] < 0 ? UNLIMITED : tally.left[0], SPLIT_STEPS};
    if (tally.left[0] + tally.left[1] >= 0)
        fill_before(&split, 0, stock->room[0], cut_pattern_size(job, pattern));
    free(split.trial);
    return cut_pattern_breach(job, pattern);
}
