#include "launcher/tally.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"

bool tally_has_header_imports(const SourceTally *tally)
{
    size_t count = 0;
    for (ImportWay way = 0; way < WAY_COUNT; way++) {
        count += way == WAY_STD ? 0 : tally->imports[way];
    }
    return count > 0;
}

void tally_add_fields(Buffer *record, const SourceTally *tally)
{
    field_add(record, tally->source);
    field_add(record, tally->obstacle);
    field_add(record, tally->advice);
    field_add_number(record, tally->has_pch);
    for (ImportWay way = 0; way < WAY_COUNT; way++) {
        field_add_number(record, tally->imports[way]);
    }
}

SourceTally tally_take_fields(Text *record)
{
    SourceTally tally = {field_take(record)};
    tally.obstacle = field_take_optional(record);
    tally.advice = field_take_optional(record);
    tally.has_pch = field_take_number(record);
    for (ImportWay way = 0; way < WAY_COUNT; way++) {
        tally.imports[way] = field_take_number(record);
    }
    return tally;
}

void tally_store(Arena *arena, const char *cache, const SourceTally *tally)
{
    Buffer record = {.arena = arena};
    tally_add_fields(&record, tally);
    const char *path = cache_path(arena, cache, CACHE_TALLIES, text_of(tally->source));
    Text known;
    if (!cache_load(&known, arena, path) || !text_equal(known, buffer_text(&record))) {
        cache_store(arena, path, buffer_text(&record));
    }
}

SourceTallyList tallies_load(Arena *arena, const char *cache)
{
    const char *folder = cache_section(arena, cache, CACHE_TALLIES);
    StringList names = file_list_folder(arena, folder);
    SourceTallyList tallies = {0};
    vec_each (name, &names) {
        Text record;
        if (cache_load(&record, arena, path_join(arena, folder, *name))) {
            vec_push(arena, &tallies, tally_take_fields(&record));
        }
    }
    vec_sort(&tallies, string_compare);
    return tallies;
}
