#include "cut/codes.h"
#include "cut/layout.h"
#include "cut/machine.h"
#include "cut/read.h"

#define MACHINE(field, name, kind) OPTION(struct cut_machine_options, field, name, kind)

const struct cli_option cut_machine_options[] = {
    {MACHINE(width, "width", OPTION_EXACT), "L", "width of the stock", 'w', .above_low = true,
     .excludes = "stock"},
    {MACHINE(stock, "stock", OPTION_TABLE), "FILE", "several stocks", .form = &cut_stock_form},
    {MACHINE(kerf, "kerf", OPTION_EXACT), "K", "lost between two pieces"},
    {MACHINE(edge, "edge", OPTION_EXACT), "E", "lost at each edge"},
    {MACHINE(min_pieces, "min-pieces", OPTION_INTEGER), "N", "fewest pieces in a pattern", .low = 1,
     .high = LAYOUT_MAX_PIECES},
    {MACHINE(max_pieces, "max-pieces", OPTION_INTEGER), "N", "most pieces in a pattern", .low = 1,
     .high = LAYOUT_MAX_PIECES},
    {MACHINE(max_widths, "max-widths", OPTION_INTEGER), "N", "most distinct widths in a pattern",
     .low = 1, .high = LAYOUT_MAX_PIECES},
    {MACHINE(min_used, "min-used", OPTION_EXACT), "L", "a pattern uses at least this width,"},
    {MACHINE(min_remnant, "min-remnant", OPTION_EXACT), "L",
     "or leaves a remnant of at least this width", .above_low = true},
    {MACHINE(defect, "defect", OPTION_TEXT), "FROM:TO", "a band that no ordered piece may touch"},
    {MACHINE(incompatible, "incompatible", OPTION_TABLE), "FILE", "pairs of codes kept apart",
     .form = &cut_incompatible_form},
    {0},
};
