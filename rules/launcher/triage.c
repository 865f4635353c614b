// Many commands are left to the compiler before their source is preprocessed.
#include "rewrite/base/path.h"
#include "rewrite/project/environment.h"
#include "rules/launcher/service.h"

bool judges_sources(const CompileSettings *settings)
{
    return settings->units == UNITS_SHARED && settings->fallback != FALLBACK_ALWAYS;
}

// Such a source is not worth taking away from ccache or distcc.
bool may_serve_includes(Compilation *compilation, CommandExtent extent)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    const char *first = process_find(arena, command->arguments.items[0], command->directory);
    const char *real = first ? path_resolve(arena, first) : NULL;
    return extent == COMMAND_WHOLE && judges_sources(compilation->settings) &&
           !compilation->prelude.is_precompiled &&
           !command_find(&compilation->line, OPTION_PREPROCESS) &&
           command->arguments.items[0] == compilation->line.compiler && real &&
           !program_is_launcher(real) && project_shares(compilation);
}

// Other libraries' headers are searched for imports only where nothing else decides.
bool needs_reading(Compilation *compilation, SkimResult reach, CommandExtent extent)
{
    if (reach == REACHES_LIBRARY && !may_serve_includes(compilation, extent)) {
        return skim_source(compilation, REACHES_IMPORT) == REACHES_IMPORT;
    }
    return reach != REACHES_NEITHER;
}
