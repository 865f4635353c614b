#include "rules/module_units/import_graph.h"

// A unit that has imports. Its edges stand together once the graph is sorted.
typedef struct {
    const ImportEdge *next; // the first edge that the search has not followed yet
    const ImportEdge *end;
    bool is_on_path;
} ImportNode;

// A depth-first search for cycles.
typedef struct {
    Arena *arena;
    const ImportGraph *graph;
    Map nodes; // a unit's main file to its ImportNode
    VEC(ImportNode *) path;
    PlacedHazardList found;
} CycleSearch;

static int compare_edges(const void *left_item, const void *right_item)
{
    const ImportEdge *left = left_item;
    const ImportEdge *right = right_item;
    int order = strcmp(left->unit->name, right->unit->name);
    if (order == 0) {
        order = strcmp(left->file->name, right->file->name);
    }
    return order != 0 ? order : ORDER_OF(left->offset, right->offset);
}

const Provider *graph_provider(const ImportGraph *graph, const char *name)
{
    const Provider *all = graph->providers.items;
    size_t count = graph->providers.count;
    const Provider *found =
        name && count > 0 ? bsearch(&name, all, count, sizeof(*all), string_compare) : NULL;
    bool has_twin = found && ((found > all && string_equal(found[-1].name, name)) ||
                              (found + 1 < all + count && string_equal(found[1].name, name)));
    return has_twin ? NULL : found;
}

static const char *label_of(const ImportEdge *edge)
{
    return edge->module ? edge->module : edge->header->name;
}

// The edge `closing` leads from the end of the path back to `start`, which is on the path.
static void report_cycle(CycleSearch *search, const ImportNode *start, const ImportEdge *closing)
{
    ImportNode **first = vec_find(node, &search->path, *node == start);
    Buffer chain = {.arena = search->arena};
    for (ImportNode **node = first; node <= &vec_last(&search->path); node++) {
        buffer_format(&chain, " -> %s", label_of((*node)->next - 1));
    }
    Hazard *hazard = hazard_new(search->arena, RULE_IMPORT_CYCLE, "imports form a cycle: %s%s",
                                label_of(closing), buffer_string(&chain));
    for (ImportNode **node = first + 1; node <= &vec_last(&search->path); node++) {
        const ImportEdge *edge = (*node)->next - 1;
        hazard_remark(hazard, edge->file, edge->offset, "%s is imported here", label_of(edge));
    }
    const ImportEdge *opening = start->next - 1;
    vec_push(search->arena, &search->found, (PlacedHazard){hazard, opening->file, opening->offset});
}

// A node that has been searched before has no edges left, and leaves the path at once.
static void search_from(CycleSearch *search, ImportNode *root)
{
    vec_push(search->arena, &search->path, root);
    while (search->path.count > 0) {
        ImportNode *node = vec_last(&search->path);
        node->is_on_path = node->next != node->end;
        if (!node->is_on_path) {
            search->path.count--;
            continue;
        }

        const ImportEdge *edge = node->next++;
        const Provider *provider = graph_provider(search->graph, edge->module);
        ImportNode *target =
            map_get(&search->nodes, POINTER_KEY(provider ? provider->file : edge->header));
        if (target && !target->is_on_path) {
            vec_push(search->arena, &search->path, target);
        } else if (target && (target != node || edge->header)) {
            // A module that imports itself is reported as misplaced instead.
            report_cycle(search, target, edge);
        }
    }
}

PlacedHazardList check_import_graph(Arena *arena, ImportGraph *graph)
{
    vec_sort(&graph->edges, compare_edges);
    vec_sort(&graph->providers, string_compare);

    CycleSearch search = {arena, graph};
    vec_each (edge, &graph->edges) {
        ImportNode *node = map_value(&search.nodes, arena, POINTER_KEY(edge->unit), sizeof(*node));
        node->next = node->next ? node->next : edge;
        node->end = edge + 1;

        const Provider *provider = graph_provider(graph, edge->module);
        if (edge->is_exported && provider && !provider->is_interface) {
            Hazard *hazard = hazard_new(
                arena, RULE_IMPORT_PLACEMENT,
                "%s is an implementation partition, which cannot be exported", provider->name);
            hazard_remark(hazard, provider->file, provider->offset,
                          "it is declared here, without `export`");
            hazard_set_remedy(hazard,
                              "Import it without `export`, or make it an interface partition.");
            vec_push(arena, &search.found, (PlacedHazard){hazard, edge->file, edge->offset});
        }
    }
    vec_each (edge, &graph->edges) {
        search_from(&search, map_get(&search.nodes, POINTER_KEY(edge->unit)));
    }
    return search.found;
}
