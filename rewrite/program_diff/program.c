// A record has the names of all globals, then the other fields of each, then the initialisers. It
// refers to a global by its index.
#include "rewrite/program_diff/program.h"

#include "rewrite/base/fields.h"

static const char LAST_FIELD[] = "end"; // it shows that a record is not cut short

Global *program_global(Program *program, Text name)
{
    Arena *arena = program->arena;
    Global *global = map_value(&program->by_name, arena, name, sizeof(Global));
    if (!global->name) {
        *global = (Global){string_copy(arena, name), program->globals.count, .linkage = ""};
        vec_push(arena, &program->globals, global);
    }
    return global;
}

void program_add_linkage(Program *program, Global *global, Text words)
{
    global->linkage = string_format(program->arena, "%s%s%.*s", global->linkage,
                                    *global->linkage ? " " : "", TEXT_ARGS(words));
}

static void write_indices(Buffer *record, const GlobalList *globals)
{
    field_add_number(record, globals->count);
    vec_each (global, globals) {
        field_add_number(record, (*global)->index);
    }
}

void program_write(Buffer *record, const Program *program)
{
    field_add_number(record, program->globals.count);
    vec_each (global, &program->globals) {
        field_add(record, (*global)->name);
    }
    vec_each (global, &program->globals) {
        field_add(record, (*global)->linkage);
        field_add_number(record, (*global)->binding);
        field_add_number(record, (*global)->is_function);
        field_add_number(record, (*global)->digest);
        write_indices(record, &(*global)->references);
    }
    write_indices(record, &program->initialisers);
    field_add(record, LAST_FIELD);
}

// An index that is out of range ends the record.
static GlobalList read_indices(const Program *program, Text *record)
{
    GlobalList globals = {0};
    for (uint64_t left = field_take_number(record); left > 0 && record->length > 0; left--) {
        uint64_t index = field_take_number(record);
        if (index < program->globals.count) {
            vec_push(program->arena, &globals, program->globals.items[index]);
        } else {
            record->length = 0;
        }
    }
    return globals;
}

bool program_read(Program *program, Arena *arena, Text record)
{
    *program = (Program){arena};
    vec_each_of (name, field_take_list(&record, arena)) {
        program_global(program, text_of(*name));
    }
    vec_each (global, &program->globals) {
        (*global)->linkage = string_clone(arena, field_take(&record));
        (*global)->binding = (Binding)field_take_number(&record);
        (*global)->is_function = field_take_number(&record) != 0;
        (*global)->digest = field_take_number(&record);
        (*global)->references = read_indices(program, &record);
    }
    program->initialisers = read_indices(program, &record);
    return string_equal(field_take(&record), LAST_FIELD);
}

// Whether one of the names stands at the start of `text`, before a line number or the string's end.
static bool starts_with_file_name(Arena *arena, Text text, const StringList *file_names)
{
    size_t length = 0;
    while (length < text.length && !strchr("/:\\\"", text.data[length])) {
        length++;
    }
    return length < text.length && text.data[length] != '/' &&
           strings_contain(file_names, string_copy(arena, text_slice(text, 0, length)));
}

uint64_t hash_without_folders(Arena *arena, Text quoted, const StringList *file_names)
{
    Buffer result = {.arena = arena};
    size_t path_start = 0;
    for (size_t at = 0; at < quoted.length; at++) {
        char byte = quoted.data[at];
        buffer_add_char(&result, byte);
        if (byte == '"' || text_ends_with(buffer_text(&result), " at ")) {
            path_start = result.length;
        } else if (byte == '/' &&
                   starts_with_file_name(arena, text_slice(quoted, at + 1, quoted.length),
                                         file_names)) {
            result.length = path_start;
        }
    }
    return text_hash(buffer_text(&result));
}
