// A set of files is held as the differences between their sorted numbers. Each difference is
// written seven bits at a time and is never 0, so a set is a string.
#include "hook/include_index.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"

enum { BITS_PER_BYTE = 7, CONTINUES = 1 << BITS_PER_BYTE };

uint32_t include_index_number(IncludeIndex *index, const char *name)
{
    uint32_t *number = map_value(&index->numbers, index->arena, text_of(name), sizeof(uint32_t));
    if (index->numbers.count > index->files.count) {
        *number = index->files.count;
        vec_push(index->arena, &index->files, (IndexedFile){string_clone(index->arena, name), ""});
    }
    return *number;
}

static int compare_numbers(const void *left, const void *right)
{
    return ORDER_OF(*(const uint32_t *)left, *(const uint32_t *)right);
}

const char *include_index_encode(IncludeIndex *index, FileNumberList *numbers, Arena *scratch)
{
    vec_sort(numbers, compare_numbers);
    Buffer set = {.arena = scratch};
    uint32_t end = 0;
    vec_each (number, numbers) {
        for (uint32_t step = *number + 1 - end; step > 0; step >>= BITS_PER_BYTE) {
            buffer_add_char(&set, (char)((step % CONTINUES) | (step >= CONTINUES ? CONTINUES : 0)));
        }
        end = *number + 1;
    }
    return string_clone(index->arena, buffer_string(&set));
}

// Takes the next difference off the front of a set that is not empty.
static uint32_t take_step(const char **set)
{
    uint32_t step = 0;
    for (unsigned shift = 0, byte = CONTINUES; byte >= CONTINUES; shift += BITS_PER_BYTE) {
        byte = (unsigned char)*(*set)++;
        step += (byte % CONTINUES) << shift;
    }
    return step;
}

// `marks` has a flag for each file's number.
static bool set_has_marked(const char *set, const bool *marks)
{
    for (uint32_t end = 0; *set;) {
        end += take_step(&set);
        if (marks[end - 1]) {
            return true;
        }
    }
    return false;
}

static void mark_set(bool *marks, const char *set)
{
    for (uint32_t end = 0; *set;) {
        end += take_step(&set);
        marks[end - 1] = true;
    }
}

// `names` may be NULL.
static bool *marks_of(const IncludeIndex *index, const StringList *names)
{
    bool *marks = arena_array(index->arena, bool, index->files.count + 1);
    for (size_t each = 0; names && each < names->count; each++) {
        const uint32_t *number = map_get(&index->numbers, text_of(names->items[each]));
        if (number) {
            marks[*number] = true;
        }
    }
    return marks;
}

static StringList marked_names(const IncludeIndex *index, const bool *marks)
{
    StringList names = {0};
    for (size_t number = 0; number < index->files.count; number++) {
        if (marks[number]) {
            vec_push(index->arena, &names, index->files.items[number].name);
        }
    }
    strings_sort_unique(&names);
    return names;
}

StringList include_index_find(const IncludeIndex *index, SourceQuery query)
{
    const bool *read = marks_of(index, query.reads);
    const bool *textual = marks_of(index, query.makes_textual);
    StringList names = {0};
    vec_each (source, &index->sources) {
        if ((query.traits == 0 || (source->traits & query.traits) != 0) &&
            (!query.reads || set_has_marked(source->reads, read)) &&
            (!query.makes_textual || set_has_marked(source->makes_textual, textual))) {
            vec_push(index->arena, &names, source->name);
        }
    }
    strings_sort_unique(&names);
    return names;
}

StringList include_index_affected(const IncludeIndex *index, StringList edited,
                                  StringList come_or_gone)
{
    Map last_components = {0};
    vec_each (name, &come_or_gone) {
        map_add(&last_components, index->arena, text_of(path_name(*name)));
    }
    StringList files = vec_clone(index->arena, &edited);
    vec_each (file, &index->files) {
        if (come_or_gone.count > 0 && map_get(&last_components, text_of(path_name(file->name)))) {
            vec_push(index->arena, &files, file->name);
        }
    }
    return include_index_find(index, (SourceQuery){.reads = &files});
}

ReadsSummary include_index_summarize(const IncludeIndex *index, const StringList *sources)
{
    bool *marks = marks_of(index, NULL);
    unsigned traits = 0;
    vec_each (source, &index->sources) {
        if (strings_contain(sources, source->name)) {
            mark_set(marks, source->reads);
            traits |= source->traits;
        }
    }
    return (ReadsSummary){marked_names(index, marks), traits};
}

StringList include_index_textual_headers(const IncludeIndex *index)
{
    bool *marks = marks_of(index, NULL);
    vec_each (source, &index->sources) {
        mark_set(marks, source->makes_textual);
    }
    return marked_names(index, marks);
}

void include_index_write(Buffer *record, const IncludeIndex *index)
{
    field_add_number(record, index->files.count);
    vec_each (file, &index->files) {
        field_add(record, file->name);
        field_add(record, file->id);
    }
    field_add_number(record, index->sources.count);
    vec_each (source, &index->sources) {
        field_add(record, source->name);
        field_add(record, source->commands_digest);
        field_add(record, source->reads);
        field_add(record, source->makes_textual);
        field_add_number(record, source->traits);
    }
}

void include_index_take(IncludeIndex *index, Text *record)
{
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        uint32_t number = include_index_number(index, field_take(record));
        index->files.items[number].id = field_take(record);
    }
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        IndexedSource source = {field_take(record)};
        source.commands_digest = field_take(record);
        source.reads = field_take(record);
        source.makes_textual = field_take(record);
        source.traits = (unsigned)field_take_number(record);
        vec_push(index->arena, &index->sources, source);
    }
}
