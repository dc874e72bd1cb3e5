/* macbeth's result tables. */
#include "value/macbeth.h"

static void fill_scale(const void *result, struct sheet *sheet)
{
    const struct macbeth_solution *solution = result;
    const struct macbeth_problem *problem = solution->problem;

    for (int j = 0; j < problem->names.count; j++)
        for (int i = 0; i < problem->criteria[j].levels.count; i++) {
            const struct macbeth_scale *scale = &solution->scales[j];
            const struct macbeth_level *level = &scale->levels[scale->order[i]];

            sheet_text(sheet, problem->names.at[j]);
            sheet_text(sheet, problem->criteria[j].levels.at[scale->order[i]]);
            sheet_number(sheet, macbeth_anchored(scale, level->basic));
            sheet_number(sheet, level->basic);
            sheet_number(sheet, macbeth_anchored(scale, level->low));
            sheet_number(sheet, macbeth_anchored(scale, level->high));
            sheet_number(sheet, level->basic_min);
            sheet_number(sheet, level->basic_max);
        }
}

static void put_change(const struct macbeth_criterion *criterion,
                       const struct macbeth_change *change, struct sheet *sheet)
{
    const struct macbeth_judgement *judgement = &criterion->judgements[change->judgement];
    struct buffer text = {0};

    sheet_text(sheet, criterion->levels.at[judgement->better]);
    sheet_text(sheet, criterion->levels.at[judgement->worse]);
    buffer_printf(&text, "%d-%d", judgement->low, judgement->high);
    if (judgement->low == judgement->high)
        sheet_integer(sheet, judgement->low);
    else
        sheet_text(sheet, text.data);
    sheet_integer(sheet, change->category);
    sheet_integer(sheet, change->repair);
    buffer_clear(&text);
    macbeth_describe(judgement->low, judgement->high, &text);
    buffer_printf(&text, " becomes %s%s",
                  macbeth_categories[change->category < 0 ? -change->category : change->category],
                  change->category < 0 ? " the other way" : "");
    sheet_text(sheet, text.data);
    buffer_free(&text);
}

static void fill_conflicts(const void *result, struct sheet *sheet)
{
    const struct macbeth_solution *solution = result;

    for (int j = 0; j < solution->problem->names.count; j++)
        for (int i = 0; i < solution->scales[j].change_count; i++) {
            sheet_text(sheet, solution->problem->names.at[j]);
            put_change(&solution->problem->criteria[j], &solution->scales[j].changes[i], sheet);
        }
}

static void fill_summary(const void *result, struct sheet *sheet)
{
    const struct macbeth_solution *solution = result;

    for (int j = 0; j < solution->problem->names.count; j++) {
        const struct macbeth_scale *scale = &solution->scales[j];

        sheet_text(sheet, solution->problem->names.at[j]);
        sheet_text(sheet, scale->levels ? "optimal" : "inconsistent");
        sheet_integer(sheet, solution->problem->criteria[j].levels.count);
        sheet_integer(sheet, solution->problem->criteria[j].judgement_count);
        sheet_text(sheet, !scale->levels ? NULL : scale->is_unique ? "yes" : "no");
        sheet_integer(sheet, scale->repair_size);
    }
}

const struct result_table macbeth_tables[] = {
    {"scale", "criterion level value basic low high basic_min basic_max", fill_scale},
    {"conflicts", "criterion better worse from to repair change", fill_conflicts,
     RESULT_DIAGNOSTIC},
    {"summary", "criterion status levels judgements unique changes", fill_summary,
     RESULT_DIAGNOSTIC},
    {0},
};
