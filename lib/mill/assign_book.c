/* --orders: the stream's rolls go to the lines of a book, by book_line or else by product. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/assign_private.h"

#include <inttypes.h>

/* The lines that may take the same rolls, as a stretch of the lines sorted by pool and urgency. */
struct pool {
    int next, end;
    int64_t supply;
};

struct matcher {
    struct assign_problem *problem;
    struct account *lines;
    int line_count;
    bool by_name, by_grade, by_diameter;
    struct names keys;
    struct buffer key;
    struct pool *pools;
    int *pool_of, *order;
    int64_t *due_rolls; /* by line: what it has still to get of its pool */
};

static const char *pool_key(struct matcher *matcher, int number, const char *name)
{
    const struct product *product = &matcher->problem->catalogue.at[number];

    buffer_clear(&matcher->key);
    buffer_printf(&matcher->key, "%d %d %" PRId64 "/%" PRId64 " %s",
                  matcher->by_grade ? product->grade : 0,
                  matcher->by_diameter ? product->diameter : 0, product->width.numerator,
                  product->width.denominator, matcher->by_name ? name : "");
    return buffer_text(&matcher->key);
}

static int by_pool_then_urgency(const void *context, int a, int b)
{
    const struct matcher *matcher = context;

    if (matcher->pool_of[a] != matcher->pool_of[b])
        return COMPARE(matcher->pool_of[a], matcher->pool_of[b]);
    return mill_line_compare_urgency(&matcher->lines[a].line, &matcher->lines[b].line);
}

static bool form_pools(struct matcher *matcher, const struct table *book, struct error *error)
{
    const struct account *lines = matcher->lines;

    for (int i = 0; i < matcher->line_count; i++)
        matcher->pool_of[i] =
            names_add(&matcher->keys, pool_key(matcher, lines[i].line.product, lines[i].name));
    matcher->order = sorted_indices((size_t)matcher->line_count, by_pool_then_urgency, matcher);
    for (int i = 0; i < matcher->line_count; i++) {
        int line = matcher->order[i];
        struct pool *pool = &matcher->pools[matcher->pool_of[line]];

        if (pool->end == 0)
            pool->next = i;
        pool->end = i + 1;
        if (lines[line].line.product != lines[matcher->order[pool->next]].line.product)
            return table_fail(book, line, -1, error,
                              "line %u has this width in another grade or diameter, and the cuts "
                              "have no column to tell them apart",
                              book->lines[matcher->order[pool->next]]);
    }
    return true;
}

/* NULL where no line of the book wants these rolls. */
static struct pool *pool_for(struct matcher *matcher, int account, int product)
{
    const struct account *known = account < 0 ? NULL : &matcher->problem->accounts[account];

    if (!known && matcher->by_name)
        return NULL;
    int pool =
        names_find(&matcher->keys, known ? pool_key(matcher, known->line.product, known->name)
                                         : pool_key(matcher, product, ""));
    return pool < 0 ? NULL : &matcher->pools[pool];
}

static bool gather_supply(struct matcher *matcher, struct error *error)
{
    const struct assign_problem *problem = matcher->problem;

    for (int i = 0; i < problem->account_count; i++) {
        struct pool *pool = pool_for(matcher, i, 0);

        if (pool)
            pool->supply += problem->accounts[i].from_stock;
        else if (matcher->by_name)
            return table_fail(problem->cuts.table, problem->accounts[i].row, -1, error,
                              "--orders has no line of this product for order %.60s",
                              problem->accounts[i].name);
    }
    for (int i = 0; i < problem->share_count; i++) {
        const struct share *share = &problem->shares[i];
        struct pool *pool = pool_for(matcher, share->account, share->product);

        if (pool)
            pool->supply += share->rolls;
    }
    return true;
}

/* By urgency, every line gets its least; then what it ordered; then what its tolerance allows. */
static void divide_supply(struct matcher *matcher)
{
    for (int level = 0; level < LINE_LEVELS; level++) {
        for (int i = 0; i < matcher->line_count; i++) {
            int number = matcher->order[i];
            const struct order_line *line = &matcher->lines[number].line;

            int64_t *supply = &matcher->pools[matcher->pool_of[number]].supply;
            int64_t more =
                smaller(*supply, line_lacks_at(line, level) - matcher->due_rolls[number]);

            matcher->due_rolls[number] += more;
            *supply -= more;
        }
    }
}

/* Takes up to *rolls for the pool's next line. Returns the line, or FOR_STOCK with all of them. */
static int draw(struct matcher *matcher, struct pool *pool, int64_t *rolls)
{
    for (; pool && pool->next < pool->end; pool->next++) {
        int line = matcher->order[pool->next];

        if (matcher->due_rolls[line] > 0) {
            *rolls = smaller(*rolls, matcher->due_rolls[line]);
            matcher->due_rolls[line] -= *rolls;
            return line;
        }
    }
    return FOR_STOCK;
}

static void hand_over_stock(struct matcher *matcher)
{
    for (int i = 0; i < matcher->problem->account_count; i++) {
        struct pool *pool = pool_for(matcher, i, 0);

        for (int64_t left = matcher->problem->accounts[i].from_stock, rolls; left > 0;
             left -= rolls) {
            rolls = left;
            int line = draw(matcher, pool, &rolls);
            if (line >= 0)
                matcher->lines[line].from_stock += rolls;
        }
    }
}

static int by_time(const void *context, int a, int b)
{
    const struct assign_problem *problem = context;
    int x = problem->shares[a].pattern, y = problem->shares[b].pattern;

    return problem->periods[x] != problem->periods[y]
               ? COMPARE(problem->periods[x], problem->periods[y])
               : COMPARE(x, y);
}

static void hand_over_shares(struct matcher *matcher)
{
    struct assign_problem *problem = matcher->problem;
    int *order = sorted_indices((size_t)problem->share_count, by_time, problem);
    struct share *old = problem->shares;
    int count = problem->share_count;

    problem->shares = NULL;
    problem->share_count = 0;
    problem->share_capacity = 0;
    for (int i = 0; i < count; i++) {
        struct share part = old[order[i]];
        struct pool *pool = pool_for(matcher, part.account, part.product);

        for (int64_t left = part.rolls; left > 0; left -= part.rolls) {
            part.rolls = left;
            part.account = draw(matcher, pool, &part.rolls);
            PUSH(problem->shares, problem->share_count, problem->share_capacity) = part;
        }
    }
    free(old);
    free(order);
}

static bool match_by_product(struct assign_problem *problem, const struct table *book,
                             struct account *lines, struct error *error)
{
    const struct table *stream = problem->cuts.table;
    size_t count = (size_t)book->row_count;
    struct matcher matcher = {
        problem,
        lines,
        book->row_count,
        .by_name = table_has(stream, STREAM_ORDER),
        .by_grade = table_has(stream, STREAM_GRADE) && table_has(book, BOOK_GRADE),
        .by_diameter = table_has(stream, STREAM_DIAMETER) && table_has(book, BOOK_DIAMETER),
        .pools = allocate(count, sizeof *matcher.pools),
        .pool_of = allocate(count, sizeof *matcher.pool_of),
        .due_rolls = allocate(count, sizeof *matcher.due_rolls)};
    bool ok = form_pools(&matcher, book, error) && gather_supply(&matcher, error);

    if (ok) {
        divide_supply(&matcher);
        hand_over_stock(&matcher);
        hand_over_shares(&matcher);
    }
    names_free(&matcher.keys);
    buffer_free(&matcher.key);
    free(matcher.pools);
    free(matcher.pool_of);
    free(matcher.order);
    free(matcher.due_rolls);
    return ok;
}

/* The stream knows the window and the due period that each of its lines was planned with. */
static bool match_by_number(struct assign_problem *problem, const struct table *book,
                            struct account *lines, struct error *error)
{
    for (int i = 0; i < problem->account_count; i++) {
        const struct account *known = &problem->accounts[i];
        bool exists = known->number >= 1 && known->number <= book->row_count;
        struct account *line = exists ? &lines[known->number - 1] : NULL;

        if (!line || line->line.product != known->line.product ||
            line->line.produced != known->line.produced || strcmp(line->name, known->name) != 0)
            return table_fail(problem->cuts.table, known->row,
                              table_role(problem->cuts.table, STREAM_BOOK_LINE), error,
                              "that line of --orders has another order, product or produced; give "
                              "the book that was planned");
        line->line = known->line;
        line->from_stock = known->from_stock;
    }
    for (int i = 0; i < problem->share_count; i++)
        if (problem->shares[i].account >= 0)
            problem->shares[i].account =
                (int)problem->accounts[problem->shares[i].account].number - 1;
    return true;
}

bool mill_accounts_from_book(struct assign_problem *problem, const struct assign_options *options,
                             struct error *error)
{
    const struct table *table = options->orders;
    struct account *lines = allocate((size_t)table->row_count, sizeof *lines);
    struct book book;
    bool ok = mill_book_read(table, &options->book, &problem->catalogue, &book, error);

    for (int row = 0; ok && row < table->row_count; row++)
        lines[row] = (struct account){book.lines[row], row, row + 1,
                                      table_text(table, row, table_role(table, BOOK_ORDER)),
                                      table_text(table, row, table_role(table, BOOK_CODES))};
    if (ok && table_has(problem->cuts.table, STREAM_BOOK_LINE))
        ok = match_by_number(problem, table, lines, error);
    else if (ok)
        ok = match_by_product(problem, table, lines, error);
    free(problem->accounts);
    problem->accounts = lines;
    problem->account_count = table->row_count;
    problem->lines_from = table;
    mill_book_free(&book);
    return ok;
}
