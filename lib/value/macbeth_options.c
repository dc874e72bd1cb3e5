/* macbeth's options, and the form of a list of judgements. */
#include "value/macbeth_read.h"

#define MACBETH(field, name, kind) OPTION(struct macbeth_options, field, name, kind)

static const struct role roles[LIST_ROLES] = {
    {"better"}, {"worse"}, {"judgement", "judgment category difference"},
    {"low"},    {"high"},  {"criterion"},
};

const struct table_form macbeth_form = {roles, LIST_ROLES};

const struct cli_option macbeth_option_table[] = {
    {MACBETH(neutral, "neutral", OPTION_TEXT), "LEVEL", "the level worth 0 (default: the worst)"},
    {MACBETH(best, "best", OPTION_TEXT), "LEVEL", "the level worth 100 (default: the best)"},
    {MACBETH(criteria, "criteria", OPTION_TABLE), "FILE", "these two for each criterion",
     .form = &value_criteria_form},
    {MACBETH(name, "name", OPTION_TEXT), "NAME", "of the criterion, where no column gives it"},
    {0},
};
