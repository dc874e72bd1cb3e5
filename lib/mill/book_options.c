#include "mill/book.h"

#define BOOK(field, name, kind) OPTION(struct book_options, field, name, kind)

const struct cli_option mill_book_options[] = {
    {BOOK(tolerance, "tolerance", OPTION_SHARE), "5%", "an order is met within this share",
     .fallback = "0"},
    {BOOK(inventory, "inventory", OPTION_TABLE), "FILE", "rolls in stock",
     .form = &mill_inventory_form},
    {BOOK(start, "start", OPTION_DATE), "DATE", "first day of period 1"},
    {BOOK(period_length, "period-length", OPTION_TEXT), "LENGTH", "module, week, month or N days",
     .fallback = "module"},
    {BOOK(density, "density", OPTION_NUMBER), "KG/M3", "of a wound roll", .fallback = "700",
     .low = 25, .high = 25000},
    {BOOK(unit, "unit", OPTION_CHOICE), "mm|cm|m|in=inch", "of widths and diameters",
     .fallback = "cm"},
    {BOOK(core, "core", OPTION_NUMBER), "D", "diameter of a roll's core", .fallback = "0"},
    {0},
};
