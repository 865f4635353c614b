// The census knows no conditions, so it counts the headers of features that are switched off. In a
// prefix those would only cost time, and bring names and variables that clash. So one of their
// users is preprocessed, as a witness.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/pp/search.h"
#include "rewrite/units/prefix.h"

// The sorted names that the source and its headers include. None if it cannot be read whole, as
// with the options of another target.
static StringList hear_witness(Compilation *compilation, const char *source, const char *path)
{
    Arena *arena = compilation->arena;
    const Reader *reader = &compilation->reader;
    const Found *found = search_source(reader->worker, source);
    StringList names = {0};
    if (!found->file) {
        return names;
    }

    const Translation *read = translate(reader->worker, found, reader->setup, WORLD_TEXTUAL);
    vec_each (site, &read->sites) {
        if (site->found && read->faults.count == 0) {
            vec_push(arena, &names, site->action->header.name->name);
        }
    }
    strings_sort_unique(&names);

    Buffer record = {.arena = arena};
    if (inputs_add(&record, compilation, reader, read)) {
        field_add_list(&record, &names);
        cache_store(arena, path, buffer_text(&record));
    }
    return names;
}

bool usage_is_real(Compilation *compilation, const Usage *usage)
{
    if (!usage->is_doubtful) {
        return true;
    }

    Arena *arena = compilation->arena;
    const char *path = reading_path(compilation, QUIET, text_of(usage->first_user));
    Map *heard = compilation->lead ? &compilation->lead->witnesses : &compilation->witnesses;
    bool is_new = !map_get(heard, text_of(path));
    StringList *names = map_value(heard, arena, text_of(path), sizeof(StringList));
    if (is_new) {
        Text record;
        *names = cache_load(&record, arena, path) && inputs_hold(&record, arena)
                     ? field_take_list(&record, arena)
                     : hear_witness(compilation, usage->first_user, path);
    }
    return names->count == 0 || strings_contain(names, usage->header);
}
