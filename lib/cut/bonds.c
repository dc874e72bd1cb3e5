#include "cut/bonds.h"

#include "core/memory.h"

bool cut_job_allows_bonds(const struct job *job)
{
    for (int k = 0; k < job->stock_count; k++)
        if (job->stocks[k].has_defect)
            return false;
    return job->rules.min_pieces <= 1;
}

void cut_bonds_start(struct bonds *bonds, int item_count)
{
    size_t items = (size_t)item_count;

    *bonds = (struct bonds){.item_count = item_count,
                            .bundles = allocate(items, sizeof *bonds->bundles),
                            .leader = allocate(items, sizeof *bonds->leader),
                            .loose = allocate(items, sizeof *bonds->loose),
                            .scratch = allocate(2 * items, sizeof *bonds->scratch)};
}

void cut_bonds_free(struct bonds *bonds)
{
    for (int i = 0; i < bonds->item_count; i++)
        free(bonds->bundles[i]);
    free(bonds->list);
    free(bonds->bundles);
    free(bonds->leader);
    free(bonds->loose);
    free(bonds->apart);
    free(bonds->scratch);
}

/* Makes a bundle of one where the anchor has none, and returns its leader. */
static int bundle_of(struct bonds *bonds, int anchor)
{
    if (bonds->leader[anchor] < 0) {
        bonds->leader[anchor] = anchor;
        bonds->bundles[anchor] = cut_pattern_new(0, &(struct piece){anchor, 1, 0}, 1);
        bonds->loose[anchor]--;
    }
    return bonds->leader[anchor];
}

static void add_to_bundle(struct bonds *bonds, int leader, const struct piece *pieces, int length)
{
    struct pattern *old = bonds->bundles[leader];

    bonds->bundles[leader] = cut_pattern_extended(old, pieces, length);
    free(old);
}

static void tie(struct bonds *bonds, const struct bond *bond)
{
    int leader = bundle_of(bonds, bond->anchor);

    if (!bond->item_is_anchor) {
        add_to_bundle(bonds, leader, &(struct piece){bond->item, 1, 0}, 1);
        bonds->loose[bond->item]--;
        return;
    }
    int other = bundle_of(bonds, bond->item);
    struct pattern *merged = bonds->bundles[other];
    add_to_bundle(bonds, leader, merged->pieces, merged->length);
    for (int i = 0; i < merged->length; i++)
        if (bonds->leader[merged->pieces[i].item] == other)
            bonds->leader[merged->pieces[i].item] = leader;
    free(merged);
    bonds->bundles[other] = NULL;
}

static int part_holding(const struct bonds *bonds, int anchor)
{
    return bonds->leader[anchor] < 0 ? anchor : bonds->item_count + bonds->leader[anchor];
}

void cut_bonds_refresh(struct bonds *bonds, const struct job *job)
{
    for (int i = 0; i < job->item_count; i++) {
        free(bonds->bundles[i]);
        bonds->bundles[i] = NULL;
        bonds->leader[i] = -1;
        bonds->loose[i] = job->items[i].max;
    }
    /* A bundle whose anchor has been cut has gone with it. */
    for (const struct bond *bond = bonds->list; bond < bonds->list + bonds->count; bond++)
        if (bond->together && job->items[bond->anchor].max > 0)
            tie(bonds, bond);
    bonds->apart = reallocate(bonds->apart, (size_t)bonds->count, sizeof *bonds->apart);
    bonds->apart_count = 0;
    for (const struct bond *bond = bonds->list; bond < bonds->list + bonds->count; bond++) {
        if (bond->together)
            continue;
        bonds->apart[bonds->apart_count][0] = part_holding(bonds, bond->anchor);
        bonds->apart[bonds->apart_count++][1] =
            bond->item_is_anchor ? part_holding(bonds, bond->item) : bond->item;
    }
}

static int pieces_in_bundles(const struct bonds *bonds, const int *parts, int count, int item)
{
    int pieces = 0;

    for (int p = 0; p < count; p++)
        pieces += cut_pattern_count_of(bonds->bundles[parts[p] - bonds->item_count], item);
    return pieces;
}

static bool keeps_parts_apart(const struct bonds *bonds, const int *parts, int count)
{
    int *present = bonds->scratch;
    bool kept = true;

    for (int p = 0; p < count; p++)
        present[parts[p]] = 1;
    for (int a = 0; a < bonds->apart_count && kept; a++)
        kept = !present[bonds->apart[a][0]] || !present[bonds->apart[a][1]];
    for (int p = 0; p < count; p++)
        present[parts[p]] = 0;
    return kept;
}

int cut_bonds_split(const struct bonds *bonds, const struct pattern *pattern, int *parts)
{
    int count = 0, missing = 0;

    for (int i = 0; i < pattern->length; i++) {
        const struct pattern *bundle = bonds->bundles[pattern->pieces[i].item];

        if (bundle) {
            parts[count++] = bonds->item_count + pattern->pieces[i].item;
            for (int k = 0; k < bundle->length; k++)
                missing += bundle->pieces[k].count;
        }
    }
    for (int i = 0, bundles = count; i < pattern->length; i++) {
        int item = pattern->pieces[i].item, tied = pieces_in_bundles(bonds, parts, bundles, item);
        int loose = pattern->pieces[i].count - tied;

        if (loose < 0 || loose > bonds->loose[item])
            return -1;
        missing -= tied;
        if (loose > 0)
            parts[count++] = item;
    }
    return missing == 0 && keeps_parts_apart(bonds, parts, count) ? count : -1;
}

bool cut_part_is_anchor(const struct bonds *bonds, const struct job *job, int part)
{
    return part >= bonds->item_count || (job->items[part].min == 1 && job->items[part].max == 1);
}

int64_t cut_part_size(const struct bonds *bonds, const struct job *job, int part)
{
    return part < bonds->item_count
               ? job->items[part].size
               : cut_pattern_size(job, bonds->bundles[part - bonds->item_count]);
}
