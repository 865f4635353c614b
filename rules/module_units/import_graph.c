#include "rules/module_units/import_graph.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    UNVISITED,
    ON_PATH,
    VISITED,
} Visit;

typedef struct {
    const ImportEdge *first; // its dependencies, which are together once sorted
    size_t count;
    size_t next; // the one to follow
    Visit visit;
} Node;

typedef struct {
    Arena *arena;
    const ImportGraph *graph;
    Map nodes; // by file
    VEC(Node *) path;
    PlacedHazardList found;
} Search;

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
        count > 0 ? bsearch(&(Provider){.name = name}, all, count, sizeof(*all), string_compare)
                  : NULL;
    bool has_twin = found && ((found > all && string_equal(found[-1].name, name)) ||
                              (found + 1 < all + count && string_equal(found[1].name, name)));
    return has_twin ? NULL : found;
}

static Node *target_of(const Search *search, const ImportEdge *edge)
{
    const Provider *provider = edge->module ? graph_provider(search->graph, edge->module) : NULL;
    const File *file = provider ? provider->file : edge->header;
    return file ? map_get(&search->nodes, POINTER_KEY(file)) : NULL;
}

static const char *label_of(const ImportEdge *edge)
{
    return edge->module ? edge->module : edge->header->name;
}

static const ImportEdge *followed(const Node *node)
{
    return &node->first[node->next - 1];
}

// The cycle runs from `start`, along the path, and back to it.
static void report_cycle(Search *search, const Node *start)
{
    size_t first = 0;
    while (search->path.items[first] != start) {
        first++;
    }

    Buffer chain = {.arena = search->arena};
    buffer_add_string(&chain, label_of(followed(vec_last(&search->path))));
    for (size_t index = first; index < search->path.count; index++) {
        buffer_format(&chain, " -> %s", label_of(followed(search->path.items[index])));
    }
    Hazard *hazard = hazard_new(search->arena, RULE_IMPORT_CYCLE, "imports form a cycle: %s",
                                buffer_string(&chain));
    for (size_t index = first + 1; index < search->path.count; index++) {
        const ImportEdge *step = followed(search->path.items[index]);
        hazard_remark(hazard, step->file, step->offset, "%s is imported here", label_of(step));
    }
    vec_push(search->arena, &search->found,
             (PlacedHazard){hazard, followed(start)->file, followed(start)->offset});
}

static void search_from(Search *search, Node *root)
{
    root->visit = ON_PATH;
    vec_push(search->arena, &search->path, root);
    while (search->path.count > 0) {
        Node *node = vec_last(&search->path);
        if (node->next == node->count) {
            node->visit = VISITED;
            search->path.count--;
            continue;
        }

        // A module that imports itself is reported as misplaced.
        const ImportEdge *edge = &node->first[node->next++];
        Node *target = target_of(search, edge);
        if (target && target->visit == ON_PATH && (target != node || edge->header)) {
            report_cycle(search, target);
        } else if (target && target->visit == UNVISITED) {
            target->visit = ON_PATH;
            vec_push(search->arena, &search->path, target);
        }
    }
}

static void check_export(Search *search, const ImportEdge *edge)
{
    const Provider *provider = edge->module ? graph_provider(search->graph, edge->module) : NULL;
    if (edge->is_exported && provider && !provider->is_interface) {
        Hazard *hazard = hazard_new(search->arena, RULE_IMPORT_PLACEMENT,
                                    "%s is an implementation partition, which cannot be exported",
                                    provider->name);
        hazard_remark(hazard, provider->file, provider->offset,
                      "it is declared here, without `export`");
        hazard_set_remedy(hazard, "Import it without `export`, or make it an interface partition.");
        vec_push(search->arena, &search->found, (PlacedHazard){hazard, edge->file, edge->offset});
    }
}

PlacedHazardList check_import_graph(Arena *arena, ImportGraph *graph)
{
    vec_sort(&graph->edges, compare_edges);
    vec_sort(&graph->providers, string_compare);

    Search search = {arena, graph};
    Node *node = NULL;
    vec_each (edge, &graph->edges) {
        if (!node || node->first->unit != edge->unit) {
            node = arena_new(arena, Node);
            node->first = edge;
            map_put(&search.nodes, arena, POINTER_KEY(edge->unit), node);
        }
        node->count++;
        check_export(&search, edge);
    }
    vec_each (edge, &graph->edges) {
        node = map_get(&search.nodes, POINTER_KEY(edge->unit));
        if (node->visit == UNVISITED) {
            search_from(&search, node);
        }
    }
    return search.found;
}
