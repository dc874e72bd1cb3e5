/* Sparsity patterns from the groups, in time linear in their terms. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "expr/group.h"

/* Entries that are worth starting threads for. */
#define THREAD_ENTRIES 100000

#define SHORT_COLUMN 16

/* How many earlier streams are asked whether they cover one that has more terms than that. */
#define RIVALS 64

/* One output of a group: for each term, the entry that it adds to. */
struct stream {
    const struct expr_indices *a, *b;
    struct expr_indices *places;
    int count;
    int from, to; /* the terms whose entries no earlier stream is known to have */
};

struct streams {
    struct stream *at;
    size_t count, capacity;
    bool is_symmetric; /* the smaller of a and b is the column; otherwise b is */
    int diagonal;      /* so many columns have their diagonal entry in any case */
    struct sparse *matrix;
};

static bool is_regular(const struct stream *stream)
{
    return !stream->a->at && !stream->b->at;
}

/* The outputs of a band run along the same few diagonals, a term or two apart. */
static void skip_covered(struct stream *own, const struct stream *other)
{
    int step_a = own->a->step, step_b = own->b->step;
    int64_t gap_a = own->a->first - other->a->first, gap_b = own->b->first - other->b->first;

    if (!is_regular(other) || other->a->step != step_a || other->b->step != step_b)
        return;
    int64_t lead = step_a != 0 ? gap_a / step_a : step_b != 0 ? gap_b / step_b : 0;
    if (gap_a != lead * step_a || gap_b != lead * step_b)
        return;
    if (lead >= 0)
        own->from = (int)larger(own->from, other->count - lead);
    else if (other->count - lead >= own->count)
        own->to = (int)smaller(own->to, -lead);
}

static void add_stream(struct streams *streams, struct stream stream)
{
    if (indices_are_uniform(stream.a) && indices_are_uniform(stream.b))
        stream.count = 1;
    stream.to = stream.count;
    if (stream.count > RIVALS && is_regular(&stream)) {
        int64_t last = larger(stream.a->first, index_at(stream.a, stream.count - 1));

        for (size_t i = streams->count; i > 0 && i + RIVALS > streams->count; i--)
            skip_covered(&stream, &streams->at[i - 1]);
        if (stream.a == stream.b && last < streams->diagonal)
            stream.to = 0;
    }
    PUSH(streams->at, streams->count, streams->capacity) = stream;
}

/* A copy that the compiler can keep in registers while a loop writes integers. */
struct view {
    struct expr_indices a, b;
    bool is_symmetric;
    int count, from, to;
};

static struct view view_of(const struct streams *streams, size_t i)
{
    const struct stream *stream = &streams->at[i];

    return (struct view){*stream->a,    *stream->b,   streams->is_symmetric,
                         stream->count, stream->from, stream->to};
}

static inline struct expr_pair entry_of(struct view view, int term)
{
    int a = index_at(&view.a, term), b = index_at(&view.b, term);

    return view.is_symmetric && a < b ? (struct expr_pair){b, a} : (struct expr_pair){a, b};
}

static void drop_repeats(struct sparse *matrix)
{
    int *rows = matrix->row, *seen_in = NULL, kept = 0;

    for (int column = 0, at = 0; column < matrix->n; column++) {
        int first = matrix->start[column] = kept, end = matrix->start[column + 1];

        for (int last = -1; at < end && rows[at] > last; at++)
            last = rows[kept++] = rows[at];
        if (at == end)
            continue;
        seen_in = seen_in ? seen_in : allocate((size_t)matrix->n, sizeof *seen_in);
        for (int rising = first; rising < kept; rising++)
            seen_in[rows[rising]] = column + 1;
        for (; at < end; at++) {
            int row = rows[at];

            if (seen_in[row] != column + 1)
                rows[kept++] = row;
            seen_in[row] = column + 1;
        }
        sort_integers(&rows[first], (size_t)(kept - first));
    }
    matrix->start[matrix->n] = kept;
    matrix->row = reallocate(matrix->row, (size_t)kept + 1, sizeof *matrix->row);
    matrix->value = allocate_large((size_t)kept, sizeof *matrix->value);
    free(seen_in);
}

/* From this term on, the first whose entry is not where the regular places would have it. */
static int first_surprise(const struct sparse *matrix, struct view view, struct expr_indices places,
                          int term)
{
    if (view.is_symmetric && index_at(&view.a, term) < index_at(&view.b, term))
        view = (struct view){view.b, view.a, true, view.count};
    int64_t row = index_at(&view.a, term), column = index_at(&view.b, term);
    int64_t place = places.first + (int64_t)term * places.step;

    for (; term < view.count;
         term++, row += view.a.step, column += view.b.step, place += places.step)
        if (place < matrix->start[column] || place >= matrix->start[column + 1] ||
            matrix->row[place] != row)
            break;
    return term;
}

static void find_places(void *context, size_t index, int worker)
{
    const struct streams *streams = context;
    struct view view = view_of(streams, index);
    const struct sparse *matrix = streams->matrix;
    struct expr_indices places = {0};

    (void)worker;
    for (int term = 0; term < view.count; term++) {
        if (term == 2 && is_regular(&streams->at[index]) &&
            (term = first_surprise(matrix, view, places, term)) == view.count)
            break;
        struct expr_pair entry = entry_of(view, term);
        int place = matrix->start[entry.b];

        if (matrix->start[entry.b + 1] - place > SHORT_COLUMN)
            place = sparse_find(matrix, entry.a, entry.b);
        while (matrix->row[place] != entry.a)
            place++;
        indices_add(&places, term, place);
    }
    *streams->at[index].places = places;
}

static bool find_pattern(const struct expr_function *function, struct streams *streams)
{
    int size = function->n + function->sum_count, diagonal = streams->diagonal;
    struct sparse *matrix = streams->matrix;
    int64_t entries = diagonal, listed = diagonal;

    for (size_t i = 0; i < streams->count; i++) {
        entries += streams->at[i].count;
        listed += larger(streams->at[i].to - streams->at[i].from, 0);
    }
    if (entries > EXPR_MAX_ENTRIES)
        return false;
    *matrix = (struct sparse){size, allocate((size_t)size + 2, sizeof(int)),
                              allocate_large((size_t)listed, sizeof(int))};
    int *ends = matrix->start + 1;
    for (size_t i = 0; i < streams->count; i++) {
        struct view view = view_of(streams, i);

        for (int term = view.from; term < view.to; term++) {
            struct expr_pair entry = entry_of(view, term);

            ends[entry.b + 1] += entry.a != entry.b || entry.a >= diagonal;
        }
    }
    for (int column = 0; column < size; column++)
        ends[column + 1] += ends[column] + (column < diagonal);
    for (int column = 0; column < diagonal; column++)
        matrix->row[ends[column]++] = column;
    for (size_t i = 0; i < streams->count; i++) {
        struct view view = view_of(streams, i);

        for (int term = view.from; term < view.to; term++) {
            struct expr_pair entry = entry_of(view, term);

            if (entry.a != entry.b || entry.a >= diagonal)
                matrix->row[ends[entry.b]++] = entry.a;
        }
    }
    drop_repeats(matrix);
    parallel_for(entries > THREAD_ENTRIES ? function->threads : 1, streams->count, find_places,
                 streams);
    return true;
}

bool expr_find_second(struct expr_function *function)
{
    struct streams streams = {
        .is_symmetric = true, .diagonal = function->n, .matrix = &function->second};

    for (int i = 0; i < function->group_count; i++) {
        struct expr_group *group = function->groups[i];

        group->places = allocate((size_t)group->pair_count, sizeof *group->places);
        for (int k = 0; k < group->pair_count; k++)
            add_stream(&streams, (struct stream){&group->inputs[group->pairs[k].a],
                                                 &group->inputs[group->pairs[k].b],
                                                 &group->places[k], group->count});
    }
    bool ok = find_pattern(function, &streams);
    free(streams.at);
    return ok;
}

bool expr_find_jacobian(struct expr_function *function)
{
    struct streams streams = {.matrix = &function->jacobian};

    for (int i = 0; i < function->group_count && function->groups[i]->is_inner; i++) {
        struct expr_group *group = function->groups[i];

        group->slopes = allocate((size_t)group->input_count, sizeof *group->slopes);
        for (int k = 0; k < group->input_count; k++)
            add_stream(&streams, (struct stream){&group->inputs[k], &group->owners,
                                                 &group->slopes[k], group->count});
    }
    bool ok = find_pattern(function, &streams);
    free(streams.at);
    return ok;
}
