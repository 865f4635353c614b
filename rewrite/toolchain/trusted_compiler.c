// Which program may be asked about a command line that came from a repository.
#include "rewrite/base/path.h"
#include "rewrite/toolchain/probe.h"

static const char KNOWN_NAMES[] = "cc c++ gcc g++ clang clang++";

// Whether the program lies outside the root, and so does any link that leads to it.
static bool lies_outside(Arena *arena, const char *program, const char *root)
{
    const char *real = path_resolve(arena, program);
    const char *folder = path_resolve(arena, path_folder(arena, program));
    return real && folder && !path_within(root, real) && !path_within(root, folder) &&
           !path_within(root, path_normalize(arena, program));
}

// Returns NULL and sets `program`, or returns why `name` will not do.
static const char *try_name(const char **program, Arena *arena, const char *name,
                            const char *directory, const char *root)
{
    const char *found = process_find_compiler(arena, name, directory);
    if (!found) {
        return "was not found";
    }
    if (program_is_named(name, MSVC_NAMES)) {
        return "takes the options of MSVC";
    }
    if (root && !lies_outside(arena, found, root)) {
        return "is inside the work tree, so it was not run";
    }
    if (root && !program_is_named(found, KNOWN_NAMES)) {
        return "is not known to be GCC or Clang, so it was not run";
    }
    *program = found;
    return NULL;
}

const char *compiler_choose(const char **notice, Arena *arena, const Flags *flags, const char *root)
{
    const char *program = NULL;
    const char *refusal = NULL;
    StringList stand_ins = {0};
    if (flags->compiler) {
        refusal = try_name(&program, arena, flags->compiler, flags->directory, root);
        vec_push(arena, &stand_ins, path_name(flags->compiler));
    }

    strings_add_words(&stand_ins, arena, "c++ g++ clang++ clang++-22 clang++-19");
    for (size_t index = 0; !program && index < stand_ins.count; index++) {
        try_name(&program, arena, stand_ins.items[index], flags->directory, root);
    }

    if (!program) {
        *notice = "no compiler was found, so built-in knowledge of the standard headers "
                  "stands in for it";
    } else if (flags->is_msvc) {
        *notice = string_format(arena,
                                "MSVC and clang-cl are not supported. Includes are judged with the "
                                "macros and headers of %s, and neither --verify nor `humigrate cc` "
                                "works",
                                program);
    } else if (refusal) {
        *notice = string_format(arena, "the compiler %s %s; %s stands in for it", flags->compiler,
                                refusal, program);
    }
    return program;
}
