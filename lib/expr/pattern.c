/* Sparsity patterns from the groups, in time linear in their terms. */
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "expr/group.h"

/* Entries that are worth starting threads for. */
#define THREAD_ENTRIES 100000

#define SHORT_COLUMN 16

/* One output of a group: for each term, the entry that it adds to. */
struct stream {
    const struct expr_indices *a, *b;
    struct expr_indices *places;
    int count;
};

struct streams {
    struct stream *at;
    size_t count, capacity;
    bool is_symmetric; /* the smaller of a and b is the column; otherwise b is */
    struct sparse *matrix;
};

static void add_stream(struct streams *streams, struct stream stream)
{
    if (indices_are_uniform(stream.a) && indices_are_uniform(stream.b))
        stream.count = 1;
    PUSH(streams->at, streams->count, streams->capacity) = stream;
}

/* A copy that the compiler can keep in registers while a loop writes integers. */
struct view {
    struct expr_indices a, b;
    bool is_symmetric;
    int count;
};

static struct view view_of(const struct streams *streams, size_t i)
{
    const struct stream *stream = &streams->at[i];

    return (struct view){*stream->a, *stream->b, streams->is_symmetric, stream->count};
}

static inline struct expr_pair entry_of(struct view view, int term)
{
    int a = index_at(&view.a, term), b = index_at(&view.b, term);

    return view.is_symmetric && a < b ? (struct expr_pair){b, a} : (struct expr_pair){a, b};
}

static void drop_repeats(struct sparse *matrix)
{
    int *seen_in = allocate((size_t)matrix->n, sizeof *seen_in), kept = 0;

    for (int column = 0, at = 0; column < matrix->n; column++) {
        int first = kept;

        for (; at < matrix->start[column + 1]; at++) {
            int row = matrix->row[at];

            if (seen_in[row] != column + 1)
                matrix->row[kept++] = row;
            seen_in[row] = column + 1;
        }
        sort_integers(&matrix->row[first], (size_t)(kept - first));
        matrix->start[column] = first;
    }
    matrix->start[matrix->n] = kept;
    matrix->row = reallocate(matrix->row, (size_t)kept + 1, sizeof *matrix->row);
    matrix->value = allocate_large((size_t)kept, sizeof *matrix->value);
    free(seen_in);
}

static void find_places(void *context, size_t index, int worker)
{
    const struct streams *streams = context;
    struct view view = view_of(streams, index);
    const struct sparse *matrix = streams->matrix;
    struct expr_indices places = {0};

    (void)worker;
    for (int term = 0; term < view.count; term++) {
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

/* The first `diagonal` columns have their diagonal entry in any case. */
static bool find_pattern(const struct expr_function *function, struct streams *streams,
                         int diagonal)
{
    int size = function->n + function->sum_count;
    struct sparse *matrix = streams->matrix;
    int64_t entries = diagonal;

    for (size_t i = 0; i < streams->count; i++)
        entries += streams->at[i].count;
    if (entries > EXPR_MAX_ENTRIES)
        return false;
    *matrix = (struct sparse){size, allocate((size_t)size + 2, sizeof(int)),
                              allocate_large((size_t)entries, sizeof(int))};
    int *ends = matrix->start + 1;
    for (size_t i = 0; i < streams->count; i++) {
        struct view view = view_of(streams, i);

        for (int term = 0; term < view.count; term++) {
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

        for (int term = 0; term < view.count; term++) {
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
    struct streams streams = {.is_symmetric = true, .matrix = &function->second};

    for (int i = 0; i < function->group_count; i++) {
        struct expr_group *group = function->groups[i];

        group->places = allocate((size_t)group->pair_count, sizeof *group->places);
        for (int k = 0; k < group->pair_count; k++)
            add_stream(&streams, (struct stream){&group->inputs[group->pairs[k].a],
                                                 &group->inputs[group->pairs[k].b],
                                                 &group->places[k], group->count});
    }
    bool ok = find_pattern(function, &streams, function->n);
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
    bool ok = find_pattern(function, &streams, 0);
    free(streams.at);
    return ok;
}
