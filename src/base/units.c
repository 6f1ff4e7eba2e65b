#include "base/units.h"

#include "base/array.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>

/* In a task's range of children, this one stands for the node itself. */
enum { SELF = -1, ROOT = 0 };

/* A node whose subtree is too large for one unit. */
typedef struct {
    int parent;
    int child; /* which of the parent's children it is */
    int depth;
} top_node;

typedef struct {
    int node;
    int first_child;
    int end_child;
} task;

struct cz_units {
    const cz_tree_type *type;
    void *tree;
    top_node *nodes;
    task *tasks;
    size_t *ends; /* unit i is the tasks from ends[i - 1] up to ends[i] */
    int *path;    /* scratch, by depth */
    size_t node_count, task_count, unit_count;
    size_t node_capacity, task_capacity, unit_capacity, path_capacity;
    double unit_work;
    double room; /* the work that the last unit can still take */
};

static bool add_task(cz_units *units, int node, int first_child, int count, double work)
{
    if (!CZ_RESERVE(units->tasks, units->task_capacity, units->task_count + 1) ||
        !CZ_RESERVE(units->ends, units->unit_capacity, units->unit_count + 1))
        return false;
    const bool new_unit = units->room <= 0;
    if (new_unit) {
        units->unit_count++;
        units->room = units->unit_work;
    }
    task *last = new_unit ? NULL : &units->tasks[units->task_count - 1];
    if (last && last->node == node)
        last->end_child = first_child + count;
    else
        units->tasks[units->task_count++] = (task){node, first_child, first_child + count};
    units->ends[units->unit_count - 1] = units->task_count;
    units->room -= work;
    return true;
}

static bool add_node(cz_units *units, int parent, int child, int depth)
{
    if (!CZ_RESERVE(units->nodes, units->node_capacity, units->node_count + 1) ||
        !CZ_RESERVE(units->path, units->path_capacity, depth + 1))
        return false;
    units->nodes[units->node_count++] = (top_node){parent, child, depth};
    return true;
}

/* Walks the top of the tree depth first, and packs the subtrees that hang from it in that order. */
static bool cut(cz_units *units)
{
    const cz_tree_type *type = units->type;
    int node = ROOT;
    int child = 0;
    if (!add_node(units, ROOT, 0, 0))
        return false;
    for (;;) {
        const int left = type->child_count(units->tree) - child;
        if (left <= 0 && node == ROOT)
            return true;
        if (left <= 0) {
            type->leave(units->tree);
            child = units->nodes[node].child + 1;
            node = units->nodes[node].parent;
            continue;
        }
        int alike = 1;
        const double work = type->work(units->tree, child, &alike);
        if (work <= units->unit_work) {
            const int count = work > 0 ? (int)fmin(alike, units->unit_work / work) : alike;
            const int taken = count < left ? count : left;
            if (work > 0 && !add_task(units, node, child, taken, taken * work))
                return false;
            child += taken;
        } else if (type->enter(units->tree, child)) {
            if (!add_node(units, node, child, units->nodes[node].depth + 1))
                return false;
            node = (int)units->node_count - 1;
            child = 0;
            if (!add_task(units, node, SELF, 1, 1))
                return false;
        } else {
            child++;
        }
    }
}

static void begin(const cz_units *units, const cz_sink *sink)
{
    ((cz_batch *)units->tree)->sink = sink;
    if (units->type->begin)
        units->type->begin(units->tree);
}

static cz_status end(const cz_units *units, cz_error *error)
{
    cz_batch_flush(units->tree);
    return units->type->end ? units->type->end(units->tree, error) : CZ_OK;
}

cz_status cz_units_alloc(const cz_tree_type *type, void *tree, double unit_work, cz_units **units,
                         cz_error *error)
{
    *units = calloc(1, sizeof **units);
    if (!*units) {
        type->free(tree);
        return CZ_FAIL_MEMORY(error);
    }
    **units = (cz_units){.type = type, .tree = tree, .unit_work = unit_work};
    begin(*units, NULL);
    return cut(*units) ? end(*units, error) : CZ_FAIL_MEMORY(error);
}

void cz_units_free(cz_units *units)
{
    if (!units)
        return;
    units->type->free(units->tree);
    free(units->nodes);
    free(units->tasks);
    free(units->ends);
    free(units->path);
    free(units);
}

int64_t cz_units_count(const cz_units *units)
{
    return (int64_t)units->unit_count;
}

const void *cz_units_tree(const cz_units *units)
{
    return units->tree;
}

double cz_units_bytes(const cz_units *units)
{
    return (double)(units->node_count * sizeof *units->nodes +
                    units->task_count * sizeof *units->tasks +
                    units->unit_count * sizeof *units->ends);
}

uint64_t cz_units_hash(const cz_units *units, uint64_t hash)
{
    const uint64_t prime = 0x100000001b3U;
    for (size_t i = 0; i < units->task_count; i++) {
        const task *next = &units->tasks[i];
        hash = (hash ^ (uint64_t)units->nodes[next->node].child) * prime;
        hash = (hash ^ (uint64_t)next->end_child) * prime;
    }
    for (size_t i = 0; i < units->unit_count; i++)
        hash = (hash ^ units->ends[i]) * prime;
    return hash;
}

/* Takes the tree from one top node to another, by way of their common ancestor. */
static bool move(cz_units *units, int from, int to)
{
    const top_node *nodes = units->nodes;
    int steps = 0;
    while (from != to) {
        if (nodes[from].depth > nodes[to].depth) {
            units->type->leave(units->tree);
            from = nodes[from].parent;
        } else {
            units->path[steps++] = nodes[to].child;
            to = nodes[to].parent;
        }
    }
    while (steps > 0) {
        if (!units->type->enter(units->tree, units->path[--steps]))
            return false;
    }
    return true;
}

cz_status cz_units_run(cz_units *units, int64_t unit, const cz_sink *sink, cz_error *error)
{
    const cz_tree_type *type = units->type;
    int node = ROOT;
    begin(units, sink);
    for (size_t i = unit > 0 ? units->ends[unit - 1] : 0; i < units->ends[unit]; i++) {
        const task *next = &units->tasks[i];
        if (!move(units, node, next->node)) {
            CZ_TRY(end(units, error));
            return CZ_FAIL(error, CZ_FAILED,
                           "a work unit has lost its subtree; please report this");
        }
        node = next->node;
        if (next->first_child == SELF)
            type->emit_node(units->tree);
        type->emit_subtrees(units->tree, next->first_child == SELF ? 0 : next->first_child,
                            next->end_child);
    }
    move(units, node, ROOT);
    return end(units, error);
}
