/* Nearest neighbours: by a k-d tree among coordinates, by a pass over each row of a matrix. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "vrp/model.h"

#define LEAF_NODES 8
#define ROWS_IN_TASK 256

/* The ruin looks this far for other routes. Large problems get less, to start sooner. */
#define NEAR_COUNT 100
#define NEAR_COUNT_LARGE 32
#define LARGE_STOPS 20000

/* How much a forced wait and a forced delay count as distance (Vidal and others, 2013). */
#define WAIT_WEIGHT 0.2
#define WARP_WEIGHT 1.0

/* The tree is the order itself: a range's middle node parts it along axes[middle]. */
struct tree {
    const struct vrp_point *points;
    int *nodes;
    unsigned char *axes; /* or NULL, if only the order is wanted */
};

static int widest_axis(const struct tree *tree, int first, int end)
{
    double widest = -1;
    int chosen = 0;

    for (int axis = 0; axis < 3; axis++) {
        double low = INFINITY, high = -INFINITY;

        for (int i = first; i < end; i++) {
            low = vrp_min(low, tree->points[tree->nodes[i]].at[axis]);
            high = vrp_max(high, tree->points[tree->nodes[i]].at[axis]);
        }
        if (high - low > widest) {
            widest = high - low;
            chosen = axis;
        }
    }
    return chosen;
}

/* Hoare's selection. */
static void select_middle(const struct tree *tree, int low, int high, int middle, int axis)
{
    int *nodes = tree->nodes;

    while (low < high) {
        double pivot = tree->points[nodes[middle]].at[axis];
        int left = low, right = high;

        while (left <= right) {
            while (tree->points[nodes[left]].at[axis] < pivot)
                left++;
            while (tree->points[nodes[right]].at[axis] > pivot)
                right--;
            if (left <= right) {
                int node = nodes[left];

                nodes[left++] = nodes[right];
                nodes[right--] = node;
            }
        }
        low = right < middle ? left : low;
        high = middle < left ? right : high;
    }
}

static void build(const struct tree *tree, int first, int end)
{
    if (end - first <= LEAF_NODES)
        return;
    int middle = first + (end - first) / 2, axis = widest_axis(tree, first, end);
    select_middle(tree, first, end - 1, middle, axis);
    if (tree->axes)
        tree->axes[middle] = (unsigned char)axis;
    build(tree, first, middle);
    build(tree, middle + 1, end);
}

void vrp_order_in_space(const struct vrp_point *points, int *nodes, int count)
{
    build(&(struct tree){points, nodes, NULL}, 0, count);
}

/* The best so far, in rising order of their key. */
struct shortlist {
    int count, wanted, nodes[NEAR_COUNT];
    double keys[NEAR_COUNT], worst;
};

static void offer(struct shortlist *list, int node, double key)
{
    if (key >= list->worst)
        return;
    int at = list->count < list->wanted ? list->count++ : list->count - 1;
    for (; at > 0 && list->keys[at - 1] > key; at--) {
        list->keys[at] = list->keys[at - 1];
        list->nodes[at] = list->nodes[at - 1];
    }
    list->keys[at] = key;
    list->nodes[at] = node;
    if (list->count == list->wanted)
        list->worst = list->keys[list->count - 1];
}

static void start_list(struct shortlist *list, int wanted)
{
    list->count = 0;
    list->wanted = wanted;
    list->worst = INFINITY;
}

static void offer_point(const struct tree *tree, int own, int node, struct shortlist *list)
{
    if (node != own)
        offer(list, node, vrp_squared_gap(&tree->points[own], &tree->points[node]));
}

static void descend(const struct tree *tree, int own, int first, int end, struct shortlist *list)
{
    if (end - first <= LEAF_NODES) {
        for (int i = first; i < end; i++)
            offer_point(tree, own, tree->nodes[i], list);
        return;
    }
    int middle = first + (end - first) / 2, axis = tree->axes[middle];
    double beyond = tree->points[own].at[axis] - tree->points[tree->nodes[middle]].at[axis];
    /* Among equal places each looks to its own side, or all would list the same few. */
    bool is_left = beyond < 0 || (beyond == 0 && own < tree->nodes[middle]);
    descend(tree, own, is_left ? first : middle + 1, is_left ? middle : end, list);
    offer_point(tree, own, tree->nodes[middle], list);
    if (beyond * beyond < list->worst)
        descend(tree, own, is_left ? middle + 1 : first, is_left ? end : middle, list);
}

struct query {
    const struct vrp_model *model;
    const struct budget *budget;
    const int *stops;
    int count, wanted;
    struct tree tree; /* without nodes for a matrix */
    struct vrp_near *rows;
};

static double shorter_way(const struct vrp_model *model, int a, int b)
{
    double there = vrp_leg(model, a, b);

    return model->two_way ? there : vrp_min(there, vrp_leg(model, b, a));
}

static void write_row(const struct vrp_model *model, int own, const struct shortlist *list,
                      struct vrp_near *row)
{
    for (int k = 0; k < list->count; k++) {
        double gap = shorter_way(model, own, list->nodes[k]);
        float rounded = (float)gap;

        row[k] =
            (struct vrp_near){list->nodes[k], rounded > gap ? nextafterf(rounded, 0) : rounded};
    }
}

static void list_for(const struct query *query, int index, bool is_rough, struct shortlist *list)
{
    int own = query->stops[index], first = 0, end = query->count;

    start_list(list, query->wanted);
    if (is_rough) {
        first = (int)larger(0, smaller(index - query->wanted / 2, end - query->wanted - 1));
        end = first + query->wanted + 1;
    } else if (query->tree.nodes) {
        descend(&query->tree, own, 0, query->count, list);
        return;
    }
    for (int other = first; other < end; other++)
        if (other != index)
            offer(list, query->stops[other], shorter_way(query->model, own, query->stops[other]));
}

static void find_rows(void *context, size_t task, int worker)
{
    const struct query *query = context;
    int first = (int)task * ROWS_IN_TASK, end = (int)smaller(first + ROWS_IN_TASK, query->count);
    bool is_rough = query->count > LARGE_STOPS && budget_expired(query->budget);
    struct shortlist list;

    (void)worker;
    for (int index = first; index < end; index++) {
        list_for(query, index, is_rough, &list);
        write_row(query->model, query->stops[index], &list,
                  query->rows + (size_t)index * (size_t)query->wanted);
    }
}

struct vrp_near *vrp_find_nearest(const struct vrp_model *model, const int *stops, int count,
                                  int wanted, const struct budget *budget)
{
    struct query query = {model, budget, stops, count, wanted};

    query.rows = allocate((size_t)count * (size_t)wanted, sizeof *query.rows);
    if (wanted == 0)
        return query.rows;
    if (!model->problem->distances && !model->problem->durations) {
        query.tree = (struct tree){model->points, duplicate(stops, (size_t)count, sizeof *stops),
                                   allocate((size_t)count, 1)};
        build(&query.tree, 0, count);
    }
    parallel_for(budget->threads, (size_t)(count + ROWS_IN_TASK - 1) / ROWS_IN_TASK, find_rows,
                 &query);
    free(query.tree.nodes);
    free(query.tree.axes);
    return query.rows;
}

/* The drive, with what the windows add to it at least. */
static double strain(const struct vrp_model *model, int from, int to)
{
    struct vrp_span a = model->spans[from], b = model->spans[to];
    double drive = vrp_drive(model, from, to), lead = a.duration + drive;

    return drive + WAIT_WEIGHT * vrp_max(b.earliest - lead - a.latest, 0) +
           WARP_WEIGHT * vrp_max(a.earliest + lead - b.latest, 0);
}

static void list_mates_in_time(struct vrp_model *model)
{
    struct shortlist list;

    model->mate_stride = model->mate_count;
    model->mates = allocate((size_t)model->stops * (size_t)model->mate_count, sizeof *model->mates);
    for (int stop = model->depots; stop < model->size; stop++) {
        start_list(&list, model->mate_count);
        for (int k = 0; k < model->near_count; k++) {
            int other = vrp_near_of(model, stop)[k].node;

            offer(&list, other, vrp_min(strain(model, stop, other), strain(model, other, stop)));
        }
        write_row(model, stop, &list,
                  model->mates + (size_t)(stop - model->depots) * (size_t)model->mate_stride);
    }
}

void vrp_list_neighbours(struct vrp_model *model, const struct budget *budget)
{
    int *stops = allocate((size_t)model->stops, sizeof *stops);
    int wanted = model->stops > LARGE_STOPS ? NEAR_COUNT_LARGE : NEAR_COUNT;

    for (int i = 0; i < model->stops; i++)
        stops[i] = model->depots + i;
    model->near_count = (int)larger(0, smaller(wanted, model->stops - 1));
    model->mates = model->near =
        vrp_find_nearest(model, stops, model->stops, model->near_count, budget);
    model->mate_stride = model->near_count;
    model->mate_count = (int)smaller(VRP_MAX_MATES, model->near_count);
    if (model->timing == VRP_WINDOWS && model->near_count > VRP_MAX_MATES)
        list_mates_in_time(model);
    free(stops);
}
