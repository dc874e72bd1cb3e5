/* What the form of an equation says about its parameters. */
#include "core/integer.h"
#include "expr/batch.h"

enum degree {
    CONSTANT,
    LINEAR,
    CURVED
};

static enum degree degree_of(const struct expr_node *node, const bool *chosen)
{
    enum degree whole = CONSTANT;

    if (node->kind == NODE_VARIABLE)
        return chosen[node->symbol->first] ? LINEAR : CONSTANT;
    for (int i = 0; node->varies && i < node->count; i++) {
        enum degree own = degree_of(node->at[i], chosen);
        enum expr_op op = node->kind == NODE_CHAIN && i > 0 ? node->at[i]->joint : node->op;
        bool is_arithmetic = node->kind == NODE_CHAIN || node->kind == NODE_APPLY;

        if (is_arithmetic && (op == OP_ADD || op == OP_SUBTRACT || op == OP_NEGATE))
            whole = (enum degree)larger(whole, own);
        else if (is_arithmetic && (op == OP_MULTIPLY || (op == OP_DIVIDE && own == CONSTANT)))
            whole = (enum degree)smaller(whole + own, CURVED);
        else if (own != CONSTANT || whole != CONSTANT)
            return CURVED;
    }
    return whole;
}

bool expr_is_linear(const struct expr_model *model, const bool *chosen)
{
    return degree_of(model->parts[EXPR_OBJECTIVE], chosen) != CURVED;
}

static bool has_parameter(const struct expr_node *node, const struct expr_points *points)
{
    for (int i = 0; node->varies && i < node->count; i++)
        if (has_parameter(node->at[i], points))
            return true;
    return node->kind == NODE_VARIABLE && !points->columns[node->symbol->first];
}

static bool changes_sign(const struct expr_model *model, const struct expr_node *node,
                         const struct expr_points *points)
{
    struct expr_batch batch = {model, points->first, .columns = points->columns};
    int64_t end = (int64_t)points->first + points->count;
    double values[EXPR_BATCH];
    bool has_negative = false, has_positive = false;

    if (!has_parameter(node, points) || !expr_suits_batches(node))
        return false;
    for (; batch.first < end; batch.first += batch.count) {
        batch.count = (int)smaller(end - batch.first, EXPR_BATCH);
        if (!expr_evaluate_batch(&batch, node, values))
            return false;
        for (int i = 0; i < batch.count; i++) {
            has_negative |= values[i] < 0;
            has_positive |= values[i] > 0;
        }
    }
    return has_negative && has_positive;
}

/* The sign of a power's exponent, where that is written as a number; otherwise 0. */
static int exponent_sign(const struct expr_node *node)
{
    if (node->kind != NODE_APPLY || node->op != OP_POWER)
        return 0;
    const struct expr_node *exponent = node->at[1];
    bool is_negated = exponent->kind == NODE_APPLY && exponent->op == OP_NEGATE;
    exponent = is_negated ? exponent->at[0] : exponent;
    return exponent->kind == NODE_NUMBER ? COMPARE(exponent->number, 0) * (is_negated ? -1 : 1) : 0;
}

/* Goes down through products and powers to the factors of each divisor. */
static bool has_pole(const struct expr_model *model, const struct expr_node *node, bool divides,
                     const struct expr_points *points)
{
    bool is_product = node->kind == NODE_CHAIN && node->op == OP_MULTIPLY;
    int sign = exponent_sign(node);

    if (sign != 0)
        return has_pole(model, node->at[0], divides != (sign < 0), points);
    for (int i = 0; (node->kind == NODE_CHAIN || node->kind == NODE_APPLY) && i < node->count; i++)
        if (has_pole(model, node->at[i],
                     is_product && divides != (i > 0 && node->at[i]->joint == OP_DIVIDE), points))
            return true;
    return divides && !is_product && changes_sign(model, node, points);
}

bool expr_has_pole(struct expr_model *model, const struct expr_points *points)
{
    model->x = points->x;
    return has_pole(model, model->parts[EXPR_OBJECTIVE], false, points);
}
