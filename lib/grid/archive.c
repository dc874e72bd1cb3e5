#include "grid/archive.h"
#include "core/real.h"

/* Values this near are equal: the sweeps are no more exact. */
#define SAME 1e-7

bool grid_covers(const double *a, const double *b)
{
    for (int measure = 0; measure < GRID_MEASURES; measure++)
        if (a[measure] > b[measure] + SAME * fabs(b[measure]) + 1e-12)
            return false;
    return true;
}

/* False if a point is as good in every criterion; otherwise it drops those that are beaten. */
static bool make_room(struct grid_archive *archive, const double *values)
{
    int kept = 0;

    for (int i = archive->count - 1; i >= 0; i--)
        if (grid_covers(archive->points[i].values, values))
            return false;
    for (int i = 0; i < archive->count; i++) {
        if (grid_covers(values, archive->points[i].values))
            grid_genes_free(&archive->points[i].genes);
        else
            archive->points[kept++] = archive->points[i];
    }
    archive->count = kept;
    return true;
}

static void add(struct grid_archive *archive, struct grid_point point)
{
    PUSH(archive->points, archive->count, archive->capacity) = point;
    if (archive->count > 2 * archive->limit)
        grid_archive_thin(archive, archive->limit);
}

void grid_archive_offer(struct grid_archive *archive, const struct grid_network *network)
{
    struct grid_point point;

    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        point.values[criterion] = grid_term_value(archive->criteria, criterion, network->measures);
    if (!make_room(archive, point.values))
        return;
    point.genes = grid_genes_clone(&network->genes);
    add(archive, point);
}

void grid_archive_merge(struct grid_archive *archive, struct grid_archive *from)
{
    for (struct grid_point *point = from->points; point < from->points + from->count; point++) {
        if (make_room(archive, point->values))
            add(archive, *point);
        else
            grid_genes_free(&point->genes);
    }
    from->count = 0;
}

/* The criteria, then the user's own objective. */
static double key_of(const struct grid_archive *archive, int point, int criterion)
{
    const double *values = archive->points[point].values,
                 *weights = archive->criteria->model->problem->weights;
    double sum = 0;

    for (int i = 0; i < GRID_OBJECTIVE; i++)
        sum += weights[i] * values[i];
    return criterion == GRID_OBJECTIVE ? sum : values[criterion];
}

static void keep_point(const struct grid_archive *archive, int kept, const double *scales,
                       double *distances)
{
    for (int i = 0; i < archive->count; i++) {
        double sum = 0;

        for (int measure = 0; measure < GRID_MEASURES; measure++) {
            double gap =
                (archive->points[i].values[measure] - archive->points[kept].values[measure]) *
                scales[measure];

            sum += gap * gap;
        }
        distances[i] = lesser(sum, distances[i]);
    }
    distances[kept] = -1;
}

void grid_archive_thin(struct grid_archive *archive, int count)
{
    if (archive->count <= count)
        return;
    double *distances = allocate((size_t)archive->count, sizeof *distances), scales[GRID_CRITERIA];
    int least[GRID_CRITERIA] = {0}, kept = 0;

    for (int criterion = 0; criterion < GRID_CRITERIA; criterion++) {
        double most = -INFINITY;

        for (int i = 0; i < archive->count; i++) {
            distances[i] = INFINITY;
            most = fmax(most, key_of(archive, i, criterion));
            if (key_of(archive, i, criterion) < key_of(archive, least[criterion], criterion))
                least[criterion] = i;
        }
        double range = most - key_of(archive, least[criterion], criterion);
        scales[criterion] = range > 0 ? 1 / range : 0;
    }
    for (int criterion = 0; criterion < GRID_CRITERIA; criterion++) {
        kept += distances[least[criterion]] >= 0;
        keep_point(archive, least[criterion], scales, distances);
    }
    for (; kept < count; kept++) {
        int furthest = 0;

        for (int i = 0; i < archive->count; i++)
            furthest = distances[i] > distances[furthest] ? i : furthest;
        keep_point(archive, furthest, scales, distances);
    }
    kept = 0;
    for (int i = 0; i < archive->count; i++) {
        if (distances[i] < 0)
            archive->points[kept++] = archive->points[i];
        else
            grid_genes_free(&archive->points[i].genes);
    }
    archive->count = kept;
    free(distances);
}

void grid_archive_free(struct grid_archive *archive)
{
    for (int i = 0; i < archive->count; i++)
        grid_genes_free(&archive->points[i].genes);
    free(archive->points);
}
