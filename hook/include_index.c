#include "hook/include_index.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"

// A step is written seven bits at a time, and is never 0, so a set is a string.
enum { STEP_BITS = 7, MORE = 1 << STEP_BITS };

static void add_file(IncludeIndex *ledger, IndexedFile file)
{
    vec_push(ledger->arena, &ledger->files, file);
    uint32_t *number =
        map_value(&ledger->numbers, ledger->arena, text_of(file.name), sizeof(uint32_t));
    *number = ledger->files.count - 1;
}

uint32_t ledger_number(IncludeIndex *ledger, const char *name)
{
    const uint32_t *known = map_get(&ledger->numbers, text_of(name));
    if (!known) {
        add_file(ledger, (IndexedFile){string_clone(ledger->arena, name), ""});
    }
    return known ? *known : ledger->files.count - 1;
}

static int compare_numbers(const void *left, const void *right)
{
    return ORDER_OF(*(const uint32_t *)left, *(const uint32_t *)right);
}

const char *ledger_set(IncludeIndex *ledger, NumberList *numbers)
{
    vec_sort(numbers, compare_numbers);
    Arena scratch = {0};
    Buffer set = {.arena = &scratch};
    uint32_t end = 0;
    vec_each (number, numbers) {
        for (uint32_t step = *number + 1 - end; step > 0; step >>= STEP_BITS) {
            buffer_add_char(&set, (char)((step % MORE) | (step >= MORE ? MORE : 0)));
        }
        end = *number + 1;
    }
    const char *kept = string_clone(ledger->arena, buffer_string(&set));
    arena_free(&scratch);
    return kept;
}

// Start one with its set.
typedef struct {
    const char *rest;
    uint32_t end; // the last number plus 1
} SetCursor;

static bool next_number(SetCursor *cursor)
{
    if (*cursor->rest == '\0') {
        return false;
    }
    unsigned byte = MORE;
    for (unsigned shift = 0; byte >= MORE; shift += STEP_BITS) {
        byte = (unsigned char)*cursor->rest++;
        cursor->end += (byte % MORE) << shift;
    }
    return true;
}

Marks marks_new(const IncludeIndex *ledger)
{
    return (Marks){ledger, arena_array(ledger->arena, bool, ledger->files.count + 1)};
}

void marks_add(Marks *marks, const char *name)
{
    const uint32_t *number = map_get(&marks->ledger->numbers, text_of(name));
    if (number) {
        marks->is_marked[*number] = true;
    }
}

void marks_add_namesakes(Marks *marks, const char *name)
{
    map_add(&marks->last_components, marks->ledger->arena, text_of(path_name(name)));
}

static bool has_marked(const Marks *marks, const char *set)
{
    for (SetCursor cursor = {set}; next_number(&cursor);) {
        if (marks->is_marked[cursor.end - 1]) {
            return true;
        }
    }
    return false;
}

static void mark_set(Marks *marks, const char *set)
{
    for (SetCursor cursor = {set}; next_number(&cursor);) {
        marks->is_marked[cursor.end - 1] = true;
    }
}

static StringList marked_names(const Marks *marks)
{
    const IncludeIndex *ledger = marks->ledger;
    StringList names = {0};
    for (size_t number = 0; number < ledger->files.count; number++) {
        if (marks->is_marked[number]) {
            vec_push(ledger->arena, &names, ledger->files.items[number].name);
        }
    }
    strings_sort_unique(&names);
    return names;
}

StringList ledger_readers(Marks *marks, unsigned traits)
{
    const IncludeIndex *ledger = marks->ledger;
    for (size_t number = 0; marks->last_components.count > 0 && number < ledger->files.count;
         number++) {
        Text last = text_of(path_name(ledger->files.items[number].name));
        marks->is_marked[number] |= map_get(&marks->last_components, last) != NULL;
    }

    Marks readers = marks_new(ledger);
    vec_each (entry, &ledger->entries) {
        readers.is_marked[entry->source] =
            (traits == 0 || (entry->traits & traits) != 0) && has_marked(marks, entry->reads);
    }
    return marked_names(&readers);
}

StringList ledger_spoilers(const Marks *marks)
{
    Marks spoilers = marks_new(marks->ledger);
    vec_each (entry, &marks->ledger->entries) {
        spoilers.is_marked[entry->source] = has_marked(marks, entry->spoils);
    }
    return marked_names(&spoilers);
}

StringList ledger_having(const IncludeIndex *ledger, unsigned traits)
{
    Marks sources = marks_new(ledger);
    vec_each (entry, &ledger->entries) {
        sources.is_marked[entry->source] = (entry->traits & traits) != 0;
    }
    return marked_names(&sources);
}

StringList ledger_read_by(unsigned *traits, const IncludeIndex *ledger, const StringList *sources)
{
    Marks wanted = marks_new(ledger);
    Marks read = marks_new(ledger);
    vec_each (name, sources) {
        marks_add(&wanted, *name);
    }
    *traits = 0;
    vec_each (entry, &ledger->entries) {
        if (wanted.is_marked[entry->source]) {
            mark_set(&read, entry->reads);
            *traits |= entry->traits;
        }
    }
    return marked_names(&read);
}

StringList ledger_spoiled(const IncludeIndex *ledger)
{
    Marks spoiled = marks_new(ledger);
    vec_each (entry, &ledger->entries) {
        mark_set(&spoiled, entry->spoils);
    }
    return marked_names(&spoiled);
}

void ledger_write(Buffer *record, const IncludeIndex *ledger)
{
    field_add_number(record, ledger->files.count);
    vec_each (file, &ledger->files) {
        field_add(record, file->name);
        field_add(record, file->id);
    }
    field_add_number(record, ledger->entries.count);
    vec_each (entry, &ledger->entries) {
        field_add_number(record, entry->source);
        field_add(record, entry->commands);
        field_add(record, entry->reads);
        field_add(record, entry->spoils);
        field_add_number(record, entry->traits);
    }
}

void ledger_take(IncludeIndex *ledger, Text *record)
{
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        IndexedFile file = {field_take(record)};
        file.id = field_take(record);
        add_file(ledger, file);
    }
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        IndexedSource entry = {(uint32_t)field_take_number(record)};
        entry.commands = field_take(record);
        entry.reads = field_take(record);
        entry.spoils = field_take(record);
        entry.traits = (unsigned)field_take_number(record);
        vec_push(ledger->arena, &ledger->entries, entry);
    }
}
