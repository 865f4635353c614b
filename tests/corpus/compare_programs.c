// compare_programs BEFORE AFTER NAME...: the comparison of --verify, for two files of LLVM's IR.
// The names are those of the files that the source reads. Prints the first difference, and exits 1.
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/program_diff/program.h"

#include <stdio.h>
#include <string.h>

static int compare_variables(const void *left, const void *right)
{
    return strcmp(global_initialised_by(*(Global *const *)left)->name,
                  global_initialised_by(*(Global *const *)right)->name);
}

// The variables of a template are initialised in no order ([basic.start.dynamic]), so they are
// compared last, by name.
static void sort_unordered(Program *program, Arena *arena)
{
    GlobalList ordered = {0};
    GlobalList unordered = {0};
    vec_each (initialiser, &program->initialisers) {
        const Global *variable = global_initialised_by(*initialiser);
        bool is_instance = variable && variable->binding == BINDING_INLINE &&
                           strchr(global_describe(arena, variable), '<');
        GlobalList *list = is_instance ? &unordered : &ordered;
        vec_push(arena, list, *initialiser);
    }
    vec_sort(&unordered, compare_variables);
    vec_append(arena, &ordered, &unordered);
    program->initialisers = ordered;
}

static int compare(Arena *arena, char **paths, StringList names)
{
    Program programs[2];
    strings_sort_unique(&names);
    for (size_t index = 0; index < COUNT_OF(programs); index++) {
        Text text;
        Error error;
        if (file_read(&text, arena, paths[index], ANY_FILE_SIZE, &error) != 0) {
            puts(error.message);
            return 2;
        }
        programs[index] = program_from_llvm(arena, text, &names);
        sort_unordered(&programs[index], arena);
    }

    const char *difference = program_difference(arena, &programs[0], &programs[1], SAME_LINKAGE);
    if (difference) {
        puts(difference);
    }
    return difference != NULL;
}

int main(int count, char **words)
{
    Arena arena = {0};
    StringList names = {0};
    for (int index = 3; index < count; index++) {
        vec_push(&arena, &names, words[index]);
    }
    int status = count >= 3 ? compare(&arena, words + 1, names) : 2;
    arena_free(&arena);
    return status;
}
