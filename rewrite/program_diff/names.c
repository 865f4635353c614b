// What to call a function or a variable in a message.
#include "rewrite/base/process.h"
#include "rewrite/program_diff/program.h"

bool global_is_literal(const Global *global)
{
    return global->binding == BINDING_LOCAL && !global->is_function &&
           !string_starts_with(global->name, "_Z");
}

// An inline variable is known by its guard. Any other is the last that its initialiser mentions, as
// that stores to it or registers its destructor.
const Global *global_initialised_by(const Global *function)
{
    if (!string_starts_with(function->name, "__cxx_global_var_init")) {
        return NULL;
    }

    const Global *variable = NULL;
    vec_each (each, &function->references) {
        const Global *global = *each;
        if (string_starts_with(global->name, "_ZGV")) {
            return global;
        }
        if (!global->is_function && global->binding != BINDING_DECLARED &&
            global->binding != BINDING_LOCAL) {
            variable = global;
        }
    }
    return variable;
}

static const char *demangle(Arena *arena, const char *name)
{
    static const char *const TOOLS[] = {"c++filt", "llvm-cxxfilt"};
    for (size_t index = 0; index < COUNT_OF(TOOLS) && string_starts_with(name, "_Z"); index++) {
        Process process = {.input = text_of(string_format(arena, "%s\n", name))};
        vec_push(arena, &process.arguments, TOOLS[index]);
        ProcessResult result;
        if (process_run(&result, arena, &process, IGNORE_ERROR) == 0 && result.status == 0 &&
            result.output.length > 0) {
            return string_copy(arena, text_trim(result.output));
        }
    }
    return name;
}

const char *global_describe(Arena *arena, const Global *global)
{
    const Global *variable = global_initialised_by(global);
    if (variable) {
        Text name = text_of(demangle(arena, variable->name));
        text_take_prefix(&name, "guard variable for ");
        return string_format(arena, "the initialiser of %s", name.data);
    }
    if (string_equal(global->name, "__tls_init")) {
        return "the initialisation of thread_local variables";
    }
    if (string_starts_with(global->name, "_GLOBAL__") ||
        string_starts_with(global->name, "__cxx_global_var_init") ||
        text_contains(text_of(global->name), "__static_initialization_and_destruction")) {
        return "the initialisation of static variables";
    }
    return global_is_literal(global) ? "a constant" : demangle(arena, global->name);
}
