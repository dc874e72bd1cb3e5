#include "core/log.h"
#include "newton/newton.h"

#define OWN(field, name, kind) OPTION(struct newton_options, field, name, kind)

const struct cli_option newton_option_table[] = {
    {OWN(start, "start", OPTION_LIST), "NAME=VALUE,...", "start values, or a file of a solution"},
    {OWN(set, "set", OPTION_LIST), "NAME=VALUE,...", "give or override parameters"},
    {OWN(fit, "fit", OPTION_TEXT), "'Y = MODEL'", "fit a table by least squares",
     .excludes = "loss"},
    {OWN(loss, "loss", OPTION_TEXT), "EXPR", "minimise its sum over a table's rows"},
    {OWN(weights, "weights", OPTION_TEXT), "COLUMN", "the weight of each row"},
    {OWN(by, "by", OPTION_COLUMNS), "COLUMNS", "one fit for each group of rows"},
    {OWN(search, "search", OPTION_CHOICE), "nms|armijo|none", "the line search"},
    {OWN(factor, "factor", OPTION_CHOICE), "gill-murray|schnabel-eskow|shift",
     "how the Hessian is made positive definite"},
    {OWN(hessian, "hessian", OPTION_CHOICE), "exact|difference", "second derivatives"},
    {OWN(gradtol, "gradtol", OPTION_NUMBER), "X", "limit of the relative gradient",
     .fallback = "1e-6", .above_low = true},
    {OWN(steptol, "steptol", OPTION_NUMBER), "X", "limit of the relative step", .fallback = "5e-7",
     .above_low = true},
    {OWN(view, "view", OPTION_CHOICE), "convergence|contours|fit", "what --plot draws"},
    {0},
};

const struct table_form newton_form = {0};

bool newton_check_options(const struct newton_options *options, struct error *error)
{
    if (!newton_takes_data(options) && (options->weights || options->by))
        return fail(error, STATUS_BAD_INPUT, "--%s needs --fit or --loss",
                    options->weights ? "weights" : "by");
    if (options->view == VIEW_FIT && !options->fit)
        return fail(error, STATUS_BAD_INPUT, "--view fit needs --fit");
    if (options->fit && (options->search >= 0 || options->factor >= 0 || options->hessian >= 0))
        log_warning("--fit has a method of its own, without --search, --factor or --hessian; "
                    "they apply to a sum of squares given as --loss");
    return true;
}
