#include "core/memory.h"
#include "mill/book.h"

enum {
    INVENTORY_GRADE,
    INVENTORY_DIAMETER,
    INVENTORY_WIDTH,
    INVENTORY_QUANTITY
};

static const struct role inventory_roles[] = {
    [INVENTORY_GRADE] = {"grade", "basis_weight grammage gsm", ROLE_NUMBER},
    [INVENTORY_DIAMETER] = {"diameter", "diam", ROLE_NUMBER},
    [INVENTORY_WIDTH] = {"width", "length roll_width", ROLE_REQUIRED | ROLE_NUMBER},
    [INVENTORY_QUANTITY] = {"quantity", "qty rolls", ROLE_REQUIRED | ROLE_NUMBER},
};

const struct table_form mill_inventory_form = {inventory_roles, COUNT_OF(inventory_roles),
                                               .positional = 4, .fractions = true,
                                               .may_be_empty = true};

/* Without the column no roll would match an order, and the stock would lie unused in silence. */
static bool require_label(const struct table *table, int role, const struct labels *in_use,
                          struct error *error)
{
    if (table_has(table, role) || in_use->names.count <= 1 || table->row_count == 0)
        return true;
    return table_fail(table, -1, -1, error, "there is no column %s, though the orders have one",
                      inventory_roles[role].name);
}

bool mill_inventory_read(const struct table *table, struct catalogue *catalogue, int64_t **rolls,
                         struct error *error)
{
    *rolls = allocate((size_t)catalogue->count + (table ? table->row_count : 0), sizeof **rolls);
    if (!table)
        return true;
    if (!require_label(table, INVENTORY_GRADE, &catalogue->grades, error) ||
        !require_label(table, INVENTORY_DIAMETER, &catalogue->diameters, error))
        return false;
    struct product_columns columns = {table_role(table, INVENTORY_GRADE),
                                      table_role(table, INVENTORY_DIAMETER),
                                      table_role(table, INVENTORY_WIDTH)};
    int quantity_column = table_role(table, INVENTORY_QUANTITY);
    for (int row = 0; row < table->row_count; row++) {
        int64_t quantity;
        int product;

        if (!mill_product_read(catalogue, table, row, columns, &product, error) ||
            !table_integer(table, row, quantity_column, 0, MILL_MAX_ROLLS, &quantity, error))
            return false;
        if (((*rolls)[product] += quantity) > MILL_MAX_TOTAL_ROLLS)
            return table_fail(table, row, quantity_column, error, "more than %g rolls of a product",
                              (double)MILL_MAX_TOTAL_ROLLS);
    }
    return true;
}
