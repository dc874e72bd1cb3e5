/* The rules for a pattern, on one whole-number scale with all widths. */
#include "core/log.h"
#include "core/memory.h"
#include "cut/layout.h"
#include "cut/read.h"

/* A few of these still add up without overflow. */
#define MAX_SCALED 100000000000000000

struct scaling {
    int64_t scale;
    struct fraction widest;
};

static bool admit(struct scaling *scaling, struct fraction length)
{
    if (fraction_given(length) && fraction_compare(length, scaling->widest) > 0)
        scaling->widest = length;
    return fraction_widen_scale(length, &scaling->scale, MAX_SCALED) &&
           (int128)scaling->widest.numerator * (scaling->scale / scaling->widest.denominator) <=
               MAX_SCALED;
}

static bool choose_scale(struct cut_problem *problem, const struct fraction *lengths, size_t count,
                         struct error *error)
{
    static const char advice[] = "need more than 17 digits on one scale; round them";
    struct scaling scaling = {1, {1, 1}};
    bool ok = true;

    for (size_t i = 0; i < count; i++)
        ok = ok && admit(&scaling, lengths[i]);
    for (int k = 0; k < problem->stock_count; k++)
        ok = ok && admit(&scaling, problem->stocks[k].exact_width);
    if (!ok)
        return fail(error, STATUS_BAD_INPUT, "the widths of the stock and the rules %s", advice);
    for (const struct cut_row *row = problem->rows; row < problem->rows + problem->row_count; row++)
        if (!admit(&scaling, row->exact_width))
            return table_fail(problem->table, row->table_row, problem->width_column, error,
                              "with this one, the widths %s", advice);
    problem->scale = scaling.scale;
    for (int k = 0; k < problem->stock_count; k++)
        problem->stocks[k].width = fraction_scaled(problem->stocks[k].exact_width, scaling.scale);
    for (int row = 0; row < problem->row_count; row++)
        problem->rows[row].width = fraction_scaled(problem->rows[row].exact_width, scaling.scale);
    return true;
}

static bool read_defect(const char *text, struct fraction *from, struct fraction *to,
                        struct error *error)
{
    if (!text)
        return true;
    char *first = duplicate_text(text), *second = strchr(first, ':');
    if (second)
        *second++ = '\0';
    enum mark mark = number_typed_mark(text);
    bool ok = second && number_read_exact(first, mark, from) == NUMBER_OK &&
              number_read_exact(second, mark, to) == NUMBER_OK && from->numerator >= 0 &&
              fraction_compare(*from, *to) < 0;
    free(first);
    return ok ||
           fail(error, STATUS_BAD_INPUT,
                "--defect: \"%s\" is not FROM:TO, two distances from the edge, nearer first", text);
}

struct stock cut_job_stock(const struct cut_problem *problem, const struct cut_stock *stock)
{
    int64_t start = problem->edge, end = stock->width - problem->edge;
    struct stock own = {.width = stock->width,
                        .room = {0, end > start ? end - start + problem->rules.kerf : 0},
                        .has_defect = problem->defect_from < end && problem->defect_to > start,
                        .cost = stock->cost,
                        .available = stock->available};

    /* Each piece has one cut on its side towards the defect, so no kerf is given back. */
    if (own.has_defect) {
        own.room[0] = larger(0, problem->defect_from - start);
        own.room[1] = larger(0, end - problem->defect_to);
    }
    return own;
}

static bool check_rules(const struct cut_problem *problem, struct error *error)
{
    const struct rules *rules = &problem->rules;
    int64_t usable = 0, sound = 0, widest = 0;
    char text[FRACTION_TEXT_SIZE];

    if (rules->min_pieces > rules->max_pieces)
        return fail(error, STATUS_BAD_INPUT, "--min-pieces %d is above --max-pieces %d",
                    rules->min_pieces, rules->max_pieces);
    for (int k = 0; k < problem->stock_count; k++) {
        struct stock stock = cut_job_stock(problem, &problem->stocks[k]);

        widest = larger(widest, stock.width);
        usable = larger(usable, stock.width - 2 * problem->edge);
        sound = larger(sound, stock_room(&stock) - (stock.has_defect ? 0 : rules->kerf));
    }
    fraction_text(fraction_of(sound, problem->scale), text);
    if (problem->stock_count == 0)
        return true;
    if (usable == 0)
        return fail(error, STATUS_BAD_INPUT, "--edge leaves nothing of the stock");
    if (problem->defect_from >= widest)
        return fail(error, STATUS_BAD_INPUT, "--defect lies beyond the stock");
    if (sound == 0)
        return fail(error, STATUS_BAD_INPUT, "--defect covers all of the stock");
    if (rules->min_used > sound)
        return fail(error, STATUS_BAD_INPUT, "--min-used is more than the usable width of %s",
                    text);
    if (rules->min_remnant >= sound)
        return fail(error, STATUS_BAD_INPUT,
                    "--min-remnant leaves nothing of the usable width of %s", text);
    if (rules->min_remnant > 0 && rules->max_pieces == 1)
        return fail(error, STATUS_BAD_INPUT, "--max-pieces 1 leaves no knife for --min-remnant");
    return true;
}

static bool read_classes(struct cut_problem *problem, int codes_column, struct error *error)
{
    struct code_rules *codes = &problem->codes;

    if (!cut_code_rules_read(problem->options->machine.incompatible, codes, error))
        return false;
    if (codes->pair_count > 0 && codes_column < 0 && problem->row_count > 0)
        log_warning("--incompatible has no effect: %s has no column codes",
                    problem->table->source.name);
    for (struct cut_row *row = problem->rows; row < problem->rows + problem->row_count; row++) {
        row->class =
            cut_code_class(codes, table_text(problem->table, row->table_row, codes_column));
        if (codes->classes.count > CUT_MAX_CLASSES)
            return table_fail(problem->table, row->table_row, codes_column, error,
                              "more sets of incompatible codes than the limit of %d",
                              CUT_MAX_CLASSES);
    }
    size_t count = (size_t)codes->classes.count;
    problem->clashes = allocate(count * count, sizeof *problem->clashes);
    for (size_t i = 0; i < count * count; i++)
        problem->clashes[i] = cut_code_clash(codes, (int)(i / count), (int)(i % count)) != NULL;
    return true;
}

/* Refuses a row that would put more pieces in a pattern than a layout may hold. */
static bool check_pattern_length(const struct cut_problem *problem, const struct cut_group *group,
                                 struct error *error)
{
    int64_t widest = 0;

    for (int k = 0; k < group->stock_count; k++)
        widest = larger(widest, problem->stocks[group->stocks[k]].width);
    int64_t tiny = 0;
    for (int i = 0; problem->options->machine.max_pieces < 0 && i < group->row_count; i++) {
        const struct cut_row *row = &problem->rows[group->rows[i]];

        if (widest / (row->width + problem->rules.kerf) > LAYOUT_MAX_PIECES &&
            (tiny += row->max) > LAYOUT_MAX_PIECES)
            return table_fail(problem->table, row->table_row, problem->width_column, error,
                              "a pattern could hold more than the limit of %d pieces; "
                              "are the units the same? If so, give --max-pieces",
                              LAYOUT_MAX_PIECES);
    }
    return true;
}

static int count_or(int64_t option, int otherwise)
{
    return option == INTEGER_NOT_GIVEN ? otherwise : (int)option;
}

bool cut_read_machine(struct cut_problem *problem, int codes_column, struct error *error)
{
    const struct cut_machine_options *options = &problem->options->machine;
    struct fraction from = {0}, to = {0};

    if (!read_defect(options->defect, &from, &to, error) || !cut_read_stocks(problem, error))
        return false;
    struct fraction lengths[] = {options->kerf,        options->edge, options->min_used,
                                 options->min_remnant, from,          to};
    if (!choose_scale(problem, lengths, COUNT_OF(lengths), error))
        return false;
    int64_t scale = problem->scale;
    problem->edge = fraction_scaled(options->edge, scale);
    problem->defect_from = fraction_scaled(from, scale);
    problem->defect_to = fraction_scaled(to, scale);
    problem->rules = (struct rules){
        .kerf = fraction_scaled(options->kerf, scale),
        .min_used = fraction_scaled(options->min_used, scale),
        .min_remnant = fraction_scaled(options->min_remnant, scale),
        .min_pieces = count_or(options->min_pieces, 1),
        .max_pieces = count_or(options->max_pieces, LAYOUT_MAX_PIECES),
        .max_widths = count_or(options->max_widths, LAYOUT_MAX_PIECES),
    };
    for (int g = 0; g < problem->group_count; g++)
        if (!check_pattern_length(problem, &problem->groups[g], error))
            return false;
    return check_rules(problem, error) && read_classes(problem, codes_column, error);
}
