// `humigrate module --verify`. The unit is not written yet, so a copy is compiled.
#include "module_generator/draft.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"

static int compile_unit(GeneratedModule *generated, Arena *arena, const char *path,
                        const CompileSettings *settings, Error *error)
{
    vec_each (each, &generated->commands) {
        Command command = *each;
        command.file = path;
        CheckResult result;
        if (compile_check(&result, arena, (CheckRequest){&command, &(ChangeList){0}, CHECK_PROGRAM},
                          settings, error) != 0) {
            return -1;
        }
        if (result.has_failed) {
            return error_set(error, "%s: %s does not build the module: %.*s. Nothing was written",
                             generated->spec->interface, flags_read(arena, each).compiler,
                             TEXT_ARGS(diagnostics_first_error(result.messages)));
        }
        Text warning = diagnostics_new_warning(arena, text_of(""), result.messages);
        if (warning.length > 0) {
            const char *message =
                string_format(arena, "the module %s builds with warnings, such as %.*s",
                              generated->spec->name, TEXT_ARGS(warning));
            vec_push(arena, &generated->warnings,
                     (Finding){RULE_TOOLCHAIN, SEVERITY_WARNING, .message = message});
        }
    }
    return 0;
}

int generated_module_verify(GeneratedModule *generated, const Run *run,
                            const CompileSettings *settings, Error *error)
{
    Arena *arena = run->settings->tree->arena;
    const char *folder = NULL;
    if (file_make_temporary_folder(&folder, arena, NULL, error) != 0) {
        return -1;
    }
    const char *path = path_join(arena, folder, path_name(generated->spec->interface));
    const char *text = write_interface(arena, generated, generated->absolute_includes);
    int status = file_write(path, text_of(text), error) == 0
                     ? compile_unit(generated, arena, path, settings, error)
                     : -1;
    file_remove_tree(arena, folder);
    return status;
}
