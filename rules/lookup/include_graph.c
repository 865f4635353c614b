// Which project files each one includes. An include that a guard has skipped counts too.
#include "rules/lookup/name_table.h"

static void add_reached(PointerMap *closure, IncludeGraph *graph, const File *file)
{
    const FileList *includes = pointer_map_find(&graph->includes, file)->pointer;
    if (!includes || pointer_map_has(closure, file)) {
        return;
    }
    pointer_map_add(closure, graph->arena, file);
    vec_each (header, includes) {
        add_reached(closure, graph, *header);
    }
}

bool names_file_reaches(const NameTable *names, const File *includer, const File *header)
{
    IncludeGraph *graph = names->graph;
    Arena *arena = graph->arena;
    if (graph->includes.count == 0) {
        graph->includes = pointer_map_new(arena, names->translation->inclusions.count);
        vec_each (inclusion, &names->translation->inclusions) {
            pointer_map_add(&graph->includes, arena, inclusion->file)->pointer =
                arena_new(arena, FileList);
        }
        vec_each (site, &names->translation->sites) {
            FileList *includes = pointer_map_find(&graph->includes, site->file)->pointer;
            if (includes && site_header(site) && site->found->file->in_tree) {
                vec_push(arena, includes, site->found->file);
            }
        }
    }

    PointerMap *closure = pointer_map_find(&graph->closures, includer)->pointer;
    if (!closure) {
        closure = arena_new(arena, PointerMap);
        add_reached(closure, graph, includer);
        pointer_map_add(&graph->closures, arena, includer)->pointer = closure;
    }
    return closure->count == 0 || pointer_map_has(closure, header);
}
