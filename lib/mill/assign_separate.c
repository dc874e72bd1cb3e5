/* Keeps codes apart where the patterns were made without regard to them. A zone is a largest set
 * of compatible classes; an integer programme shares the runs and the claims among the zones. */
#include "core/memory.h"
#include "lp/lp.h"
#include "mill/assign_private.h"

#define MAX_CLASSES 64
#define MAX_ZONES 256
#define NODES_TIMES_COLUMNS 20000000

struct separator {
    const struct assign_problem *problem;
    const struct deal *deal;
    struct class_set classes;
    uint64_t friends[MAX_CLASSES]; /* a bit for each other class that it may meet */
    uint64_t zones[MAX_ZONES];
    int zone_count;
    bool incomplete;
    struct names widths;
};

/* Bron and Kerbosch's enumeration of maximal cliques, with a pivot. */
static void find_zones(struct separator *separator, uint64_t chosen, uint64_t open, uint64_t done)
{
    if (!(open | done)) {
        separator->incomplete = separator->zone_count == MAX_ZONES;
        if (!separator->incomplete)
            separator->zones[separator->zone_count++] = chosen;
        return;
    }
    uint64_t branches = open & ~separator->friends[__builtin_ctzll(open | done)];
    for (; branches && !separator->incomplete; branches &= branches - 1) {
        uint64_t bit = branches & -branches, friends = separator->friends[__builtin_ctzll(bit)];

        find_zones(separator, chosen | bit, open & friends, done & friends);
        open &= ~bit;
        done |= bit;
    }
}

static int place_of_claim(struct separator *separator, const struct roll_claim *claim)
{
    return mill_class_set_add(&separator->classes,
                              mill_class_of_taker(separator->problem, claim->account));
}

static void list_zones(struct separator *separator)
{
    const struct class_set *classes = &separator->classes;
    uint64_t all = 0;

    for (int i = 0; i < separator->deal->claim_count; i++)
        place_of_claim(separator, &separator->deal->claims[i]);
    separator->incomplete = classes->count > MAX_CLASSES;
    for (int a = 0; a < classes->count && !separator->incomplete; a++) {
        all |= (uint64_t)1 << a;
        for (int b = 0; b < classes->count; b++)
            if (a != b && !mill_classes_clash(separator->problem, classes->at[a], classes->at[b]))
                separator->friends[a] |= (uint64_t)1 << b;
    }
    if (!separator->incomplete)
        find_zones(separator, 0, all, 0);
}

/* The rows begin with a balance for each width and zone: what is yielded is claimed. */
static int balance_row(struct separator *separator, struct fraction width, int zone)
{
    char text[FRACTION_TEXT_SIZE];

    return names_add(&separator->widths, fraction_text(width, text)) * separator->zone_count + zone;
}

static void add_block(struct separator *separator, struct lp *lp, const struct block *block)
{
    const struct cut_layout *layout = &separator->problem->cuts.patterns[block->pattern].layout;
    struct lp_entry *entries = allocate((size_t)layout->count + 1, sizeof *entries);

    entries[0] =
        (struct lp_entry){lp_add_row(lp, (double)block->runs, (double)block->runs, NULL, 0), 1};
    for (int zone = 0; zone < separator->zone_count; zone++) {
        int count = 1;

        for (int i = 0; i < layout->count; i++)
            if (i != layout->defect)
                entries[count++] =
                    (struct lp_entry){balance_row(separator, layout->widths[i], zone), 1};
        lp_set_integer(lp, lp_add_column(lp, 0, 0, (double)block->runs, entries, count));
    }
    free(entries);
}

static void add_claim(struct separator *separator, struct lp *lp, const struct roll_claim *claim)
{
    int row = lp_add_row(lp, (double)claim->rolls, (double)claim->rolls, NULL, 0);
    int place = place_of_claim(separator, claim);

    for (int zone = 0; zone < separator->zone_count; zone++) {
        struct lp_entry entries[] = {{row, 1}, {balance_row(separator, claim->width, zone), -1}};
        bool welcome = place < 0 || separator->zones[zone] >> place & 1;

        lp_set_integer(lp, lp_add_column(lp, 0, 0, welcome ? (double)claim->rolls : 0, entries, 2));
    }
}

static struct lp *build_programme(struct separator *separator)
{
    const struct deal *deal = separator->deal;
    struct lp *lp = lp_new(LP_MINIMISE);

    for (int i = 0; i < deal->claim_count; i++)
        balance_row(separator, deal->claims[i].width, 0);
    for (int row = 0; row < separator->widths.count * separator->zone_count; row++)
        lp_add_row(lp, 0, 0, NULL, 0);
    for (int i = 0; i < deal->block_count; i++)
        add_block(separator, lp, &deal->blocks[i]);
    for (int i = 0; i < deal->claim_count; i++)
        add_claim(separator, lp, &deal->claims[i]);
    return lp;
}

static struct deal split_deal(const struct separator *separator, const struct lp *lp)
{
    const struct deal *whole = separator->deal;
    struct deal split = {0};
    int column = 0;

    for (int i = 0; i < whole->block_count + whole->claim_count; i++) {
        for (int zone = 0; zone < separator->zone_count; zone++) {
            int64_t amount = llround(lp_value(lp, column++));

            if (amount > 0 && i < whole->block_count) {
                PUSH(split.blocks, split.block_count, split.block_capacity) =
                    (struct block){whole->blocks[i].pattern, zone, amount};
            } else if (amount > 0) {
                const struct roll_claim *claim = &whole->claims[i - whole->block_count];

                PUSH(split.claims, split.claim_count, split.claim_capacity) =
                    (struct roll_claim){claim->account, zone, claim->width, amount};
            }
        }
    }
    return split;
}

/* In integers, since GLPK's tolerances can hide a roll. */
static bool balances(struct separator *separator, const struct deal *split)
{
    int count = separator->widths.count * separator->zone_count;
    int64_t *left = allocate((size_t)count, sizeof *left);
    bool even = true;

    for (int i = 0; i < split->claim_count; i++)
        left[balance_row(separator, split->claims[i].width, split->claims[i].zone)] -=
            split->claims[i].rolls;
    for (int i = 0; i < split->block_count; i++) {
        const struct block *block = &split->blocks[i];
        const struct cut_layout *layout = &separator->problem->cuts.patterns[block->pattern].layout;

        for (int k = 0; k < layout->count; k++)
            if (k != layout->defect)
                left[balance_row(separator, layout->widths[k], block->zone)] += block->runs;
    }
    for (int i = 0; i < count; i++)
        even &= left[i] == 0;
    free(left);
    return even;
}

static enum lp_status search(struct separator *separator, struct deal *deal)
{
    struct lp *lp = build_programme(separator);
    struct lp_search limits = {.nodes = 1 + NODES_TIMES_COLUMNS / lp_columns(lp)};
    enum lp_status status = lp_solve_integer(lp, &limits);

    if (status == LP_OPTIMAL || status == LP_FEASIBLE) {
        struct deal split = split_deal(separator, lp);

        status = balances(separator, &split) ? LP_OPTIMAL : LP_UNSOLVED;
        free(deal->blocks);
        free(deal->claims);
        *deal = split;
    }
    lp_free(lp);
    return status;
}

static void name_a_clash(const struct separator *separator, struct error *error)
{
    const struct code_rules *rules = &separator->problem->rules;
    const struct class_set *classes = &separator->classes;

    for (int i = 0; i < classes->count * classes->count; i++) {
        const struct code_pair *pair =
            cut_code_clash(rules, classes->at[i / classes->count], classes->at[i % classes->count]);

        if (pair) {
            error_append(error, ", such as %.60s and %.60s", rules->codes.at[pair->first],
                         rules->codes.at[pair->second]);
            return;
        }
    }
}

bool mill_separate_codes(const struct assign_problem *problem, struct deal *deal,
                         struct error *error)
{
    struct separator separator = {problem, deal};
    int row = cuts_first_row(&problem->cuts, &problem->cuts.patterns[deal->blocks[0].pattern]);

    list_zones(&separator);
    enum lp_status status = separator.zone_count > 0 ? search(&separator, deal) : LP_UNSOLVED;
    if (status != LP_OPTIMAL) {
        table_error(problem->cuts.table, row, -1, error,
                    "no deal of this group's rolls %s incompatible codes apart",
                    status == LP_INFEASIBLE && !separator.incomplete ? "keeps"
                                                                     : "was found that keeps");
        name_a_clash(&separator, error);
        error_append(error, "; give --incompatible to cutstock too");
        error->status = STATUS_NO_ANSWER;
    }
    free(separator.classes.at);
    names_free(&separator.widths);
    return status == LP_OPTIMAL;
}
