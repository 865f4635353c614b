// As text, a program is a line that lists its initialisers, and then three lines a global: its
// name, its linkage, and its numbers. A global is referred to by its index.
#include "rewrite/program_diff/program.h"

#include <inttypes.h>
#include <stdlib.h>

Global *program_global(Program *program, Arena *arena, Text name)
{
    Global *global = map_value(&program->by_name, arena, name, sizeof(Global));
    if (!global->name) {
        *global = (Global){string_copy(arena, name), program->globals.count, .linkage = ""};
        vec_push(arena, &program->globals, global);
    }
    return global;
}

bool global_is_local(const Global *global)
{
    return global->binding == BINDING_LOCAL || global->binding == BINDING_STATE;
}

static void write_indices(Buffer *text, const GlobalList *globals)
{
    vec_each (global, globals) {
        buffer_format(text, "%zx ", (*global)->index);
    }
    buffer_add_char(text, '\n');
}

void program_write(Buffer *text, const Program *program)
{
    write_indices(text, &program->initialisers);
    vec_each (each, &program->globals) {
        const Global *global = *each;
        buffer_format(text, "%s\n%s\n%x %x %" PRIx64 " ", global->name, global->linkage,
                      (unsigned)global->binding, (unsigned)global->is_function, global->digest);
        write_indices(text, &global->references);
    }
}

// A space follows every number, so strtoull stays inside the line.
static uint64_t take_number(Text *line)
{
    Text word;
    return text_split(&word, line, ' ') && word.length > 0 ? strtoull(word.data, NULL, 16) : 0;
}

static bool read_indices(GlobalList *globals, Arena *arena, const Program *program, Text line)
{
    while (line.length > 0) {
        uint64_t index = take_number(&line);
        if (index >= program->globals.count) {
            return false;
        }
        vec_push(arena, globals, program->globals.items[index]);
    }
    return true;
}

bool program_read(Program *program, Arena *arena, Text text)
{
    *program = (Program){0};
    Text initialisers;
    if (!text_ends_with(text, "\n") || !text_split(&initialisers, &text, '\n')) {
        return false;
    }

    VEC(Text) references = {0};
    Text name;
    Text linkage;
    Text numbers;
    while (text_split(&name, &text, '\n') && text_split(&linkage, &text, '\n') &&
           text_split(&numbers, &text, '\n')) {
        Global *global = program_global(program, arena, name);
        global->linkage = string_copy(arena, linkage);
        global->binding = (Binding)take_number(&numbers);
        global->is_function = take_number(&numbers) != 0;
        global->digest = take_number(&numbers);
        vec_push(arena, &references, numbers);
    }

    bool is_whole = references.count == program->globals.count;
    for (size_t index = 0; is_whole && index < references.count; index++) {
        is_whole = read_indices(&program->globals.items[index]->references, arena, program,
                                references.items[index]);
    }
    return is_whole && read_indices(&program->initialisers, arena, program, initialisers);
}
