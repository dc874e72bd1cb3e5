/* uta's options, and the forms of its tables. */
#include "value/read.h"

#define UTA(field, name, kind) OPTION(struct uta_options, field, name, kind)

const struct table_form uta_form = {0};

static const struct role scales_roles[SCALES_ROLES] = {
    {"criterion", "criteria attribute", ROLE_REQUIRED},
    {"level", "impact", ROLE_REQUIRED | ROLE_NUMBER},
    {"value", "score", ROLE_REQUIRED | ROLE_NUMBER},
};

static const struct role weights_roles[WEIGHTS_ROLES] = {
    {"stakeholder"},
    {"criterion", "criteria attribute", ROLE_REQUIRED},
    {"weight", NULL, ROLE_REQUIRED | ROLE_NUMBER},
    {"shape"},
};

static const struct table_form scales_form = {scales_roles, SCALES_ROLES};
static const struct table_form weights_form = {weights_roles, WEIGHTS_ROLES};

const struct cli_option uta_option_table[] = {
    {UTA(rank, "rank", OPTION_COLUMNS), "COL", "a stakeholder's ranking, 1 best (default: rank)"},
    {UTA(prefer, "prefer", OPTION_LIST), "TEXT", "the same in words: 'NAME: A > B = C'"},
    {UTA(score, "score", OPTION_COLUMNS), "COL", "overall values to fit"},
    {UTA(class_columns, "class", OPTION_COLUMNS), "COL", "ordered classes to fit"},
    {UTA(method, "method", OPTION_CHOICE), "utastar|uta|weights",
     "infer value functions (default: utastar), or only weights"},
    {UTA(min, "min", OPTION_COLUMNS), "COLS", "criteria of which less is better"},
    {UTA(criteria, "criteria", OPTION_TABLE), "FILE", "the criteria", .form = &value_criteria_form},
    {UTA(scales, "scales", OPTION_TABLE), "FILE", "given value functions", .form = &scales_form},
    {UTA(weights, "weights", OPTION_TABLE), "FILE", "infer nothing, and use",
     .form = &weights_form},
    {UTA(select, "select", OPTION_CHOICE), "margin|average|centre=center",
     "which compatible model to show"},
    {0},
};

const struct cli_option uta_rare_option_table[] = {
    {UTA(id, "id", OPTION_COLUMNS), "COLS", "the alternatives' names (default: the first column)"},
    {UTA(max, "max", OPTION_COLUMNS), "COLS",
     "criteria of which more is better, whatever their name"},
    {UTA(ignore, "ignore", OPTION_COLUMNS), "COLS", "columns that are no criteria"},
    {UTA(segments, "segments", OPTION_INTEGER), "N", "pieces of each function", .fallback = "3",
     .low = 1, .high = UTA_MAX_SEGMENTS},
    {UTA(delta, "delta", OPTION_NUMBER), "D", "the least difference that counts as preference",
     .high = UTA_LARGEST_FIGURE},
    {UTA(min_weight, "min-weight", OPTION_NUMBER), "W", "a floor on the weights", .fallback = "0",
     .high = 1},
    {UTA(classes, "classes", OPTION_TEXT), "LIST", "the classes, best first"},
    {UTA(samples, "samples", OPTION_INTEGER), "N", "models drawn for the table acceptability",
     .fallback = "10000", .low = 1, .high = UTA_MAX_SAMPLES},
    {0},
};
