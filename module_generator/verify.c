// `humigrate module --verify`. The unit is not written yet, so the compiler is shown a copy.
#include "module_generator/draft.h"
#include "rewrite/base/path.h"
#include "rewrite/program_diff/diagnostics.h"

int generated_module_verify(GeneratedModule *generated, const Run *run, const ChangeList *unwritten,
                            const CompileSettings *settings, Error *error)
{
    const Tree *tree = run->settings->tree;
    Arena *arena = tree->arena;
    const char *path = path_join(arena, tree->root, generated->spec->interface);
    Change unit = {path, generated->spec->interface, .after = text_of(generated->interface)};
    ChangeList changes = changes_compose(arena, unwritten, &(ChangeList){&unit, 1});
    vec_each (each, &generated->commands) {
        Command command = *each;
        command.file = path;
        CheckResult result;
        if (compile_check(&result, arena, (CheckRequest){&command, &changes, CHECK_PROGRAM},
                          settings, error) != 0) {
            return -1;
        }
        if (result.has_failed) {
            const char *first = string_copy(arena, diagnostics_first_error(result.messages));
            const char *name = string_copy(arena, (Text){first, strcspn(first, ":")});
            const char *header = path_normalize(arena, path_join(arena, each->directory, name));
            generated->failed_header = path_within(tree->root, header);
            return error_set(error, "%s: %s does not build the module: %s. Nothing was written",
                             generated->spec->interface, flags_read(arena, each).compiler, first);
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
