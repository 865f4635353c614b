// A macro that no file defines is interned by its text. Two setups that agree on a macro then have
// the same pointer for it, and so share the passages that read it.
#include "rewrite/pp/setup.h"

static const char BUILTIN_MACROS[] = "__FILE__ __FILE_NAME__ __BASE_FILE__ __LINE__ __COUNTER__ "
                                     "__INCLUDE_LEVEL__ __DATE__ __TIME__ __TIMESTAMP__ _Pragma";

// `line` is a #define, an #undef or the bare name of a builtin. Any other directive adds nothing.
static void add_macro(MacroList *macros, Worker *worker, Text line, MacroOrigin origin)
{
    Engine *engine = worker->engine;
    Buffer key = {.arena = &worker->scratch};
    buffer_add_char(&key, (char)('0' + origin));
    buffer_add(&key, line);
    const Macro *known = shared_map_get(&engine->macros, buffer_text(&key));
    if (!known) {
        Macro *macro = arena_new(&worker->arena, Macro);
        *macro = (Macro){.origin = origin, .kind = MACRO_BUILTIN, .hash = text_hash(line)};
        if (line.data[0] == '#') {
            Text text = {string_copy(&worker->arena, line), line.length};
            Outline outline =
                outline_read(text, &engine->symbols, &worker->arena, &worker->scratch);
            if (!macro_parse(macro, &worker->arena, outline.directives.items)) {
                return;
            }
        } else {
            macro->name = worker_intern(worker, line);
        }
        macro->slot = slots_assign(&engine->slots, macro->name);
        known = shared_map_add(&engine->macros, &worker->arena, buffer_text(&key), macro);
    }
    vec_push(&worker->arena, macros, known);
}

static const MacroList *predefined_macros(Worker *worker, const Toolchain *toolchain)
{
    MacroList *macros = shared_map_get(&worker->engine->macros, POINTER_KEY(toolchain));
    if (macros) {
        return macros;
    }

    macros = arena_new(&worker->arena, MacroList);
    text_each (line, text_of(BUILTIN_MACROS), ' ') {
        add_macro(macros, worker, line, ORIGIN_COMPILER);
    }
    vec_each (name, &toolchain->operators) {
        add_macro(macros, worker, text_of(*name), ORIGIN_COMPILER);
    }
    text_each (line, toolchain->predefined, '\n') {
        add_macro(macros, worker, line, ORIGIN_COMPILER);
    }
    return shared_map_add(&worker->engine->macros, &worker->arena, POINTER_KEY(toolchain), macros);
}

static const char *directive_for(Arena *arena, const MacroOption *option)
{
    const char *equals = strchr(option->text, '=');
    if (option->undefine || !equals) {
        return string_format(arena, option->undefine ? "#undef %s" : "#define %s 1", option->text);
    }
    return string_format(arena, "#define %.*s %s", (int)(equals - option->text), option->text,
                         equals + 1);
}

static void add_forced_includes(Setup *setup, Worker *worker, const StringList *names)
{
    vec_append_each(&worker->arena, &setup->forced_includes, name, names,
                    worker_intern(worker, text_of(*name)));
}

static Setup *make_setup(Worker *worker, const Flags *flags)
{
    SCOPED_ARENA scratch = {0};
    const Toolchain *toolchain = toolchains_get(worker->engine->settings.toolchains, flags);
    SearchOrder order = search_order_of(&scratch, flags, toolchain);
    Prelude prelude = prelude_of(&scratch, flags, toolchain, &order);

    Setup *setup = arena_new(&worker->arena, Setup);
    setup->toolchain = toolchain;
    setup->search = search_path_for(worker, &order, toolchain);
    setup->predefined = predefined_macros(worker, toolchain);
    setup->directory = folder_find(worker, flags->directory);
    setup->is_precompiled = prelude.is_precompiled && prelude.forced_includes.count == 1;
    const char *const doubts[] = {flags->doubt, toolchain->doubt, order.doubt, prelude.doubt};
    for (size_t index = 0; !setup->doubt && index < COUNT_OF(doubts); index++) {
        setup->doubt = string_clone(&worker->arena, doubts[index]);
    }

    vec_each (option, &prelude.macros) {
        add_macro(&setup->command_line, worker, text_of(directive_for(&scratch, option)),
                  ORIGIN_COMMAND_LINE);
    }
    add_forced_includes(setup, worker, &toolchain->implied_includes);
    add_forced_includes(setup, worker, &prelude.forced_macros);
    add_forced_includes(setup, worker, &prelude.forced_includes);
    vec_append_each(&worker->arena, &setup->warning_flags, flag, &flags->warning_flags,
                    string_clone(&worker->arena, *flag));
    return setup;
}

const Setup *setup_for(Worker *worker, const Flags *flags)
{
    Buffer key = {.arena = &worker->scratch};
    flags_add_key(&key, flags);
    const Setup *setup = shared_map_get(&worker->engine->setups, buffer_text(&key));
    if (setup) {
        return setup;
    }
    return shared_map_add(&worker->engine->setups, &worker->arena, buffer_text(&key),
                          make_setup(worker, flags));
}

const Setup *setup_without_prelude(Worker *worker, const Setup *setup)
{
    if (setup->forced_includes.count == setup->toolchain->implied_includes.count) {
        return setup;
    }
    Setup *bare = shared_map_get(&worker->engine->setups, POINTER_KEY(setup));
    if (bare) {
        return bare;
    }
    bare = arena_copy(&worker->arena, setup, sizeof(Setup));
    bare->forced_includes.count = setup->toolchain->implied_includes.count;
    bare->is_precompiled = false;
    return shared_map_add(&worker->engine->setups, &worker->arena, POINTER_KEY(setup), bare);
}
