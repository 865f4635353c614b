#include "module_generator/draft.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"

const char *draft_path(const ModuleDraft *draft, const char *name)
{
    return path_join(draft->arena, draft->run->settings->tree->root, name);
}

static const char *output_folder(const ModuleDraft *draft)
{
    return path_folder(draft->arena, draft_path(draft, draft->spec->interface));
}

const char *draft_spell(const ModuleDraft *draft, const File *header)
{
    // A tool finds a project's headers so with the flags of any importer.
    bool is_relative = draft->run->settings->policy->is_project && header->in_tree &&
                       strings_contain(&draft->run->files.all, header->name);
    return spell_header(draft->arena, draft->worker, is_relative ? &(SearchPath){0} : draft->search,
                        output_folder(draft), header);
}

const char *draft_header_lines(const ModuleDraft *draft)
{
    Buffer includes = {.arena = draft->arena};
    vec_each (header, &draft->generated->headers) {
        buffer_format(&includes, "#include %s\n", draft_spell(draft, *header));
    }
    return buffer_string(&includes);
}

const Translation *draft_translate(const ModuleDraft *draft, const HeaderBuild *build,
                                   const char *text)
{
    Found found = {file_from_text(draft->worker, "<module>", text_of(text)),
                   folder_find(draft->worker, output_folder(draft))};
    return translate(draft->worker, arena_copy(draft->arena, &found, sizeof(found)), build->setup,
                     MODE_TEXTUAL);
}

void draft_warn(const ModuleDraft *draft, Place place, const char *message, const char *remedy)
{
    vec_push(draft->arena, &draft->generated->warnings,
             (Finding){RULE_NOT_EXPORTABLE, SEVERITY_WARNING, place, message, remedy});
}

// The file's text for libclang to take the compiler's branches. In its directives, the macros that
// tell compilers apart get other names of the same length, and `options` gives those the compiler's
// values. System headers must still see Clang, or they would use what only GCC has.
static Text disguise_clang(StringList *options, Arena *arena, const Toolchain *compiler,
                           const File *file)
{
    char *text = string_copy(arena, file->decoded);
    vec_each (directive, &file->outline.directives) {
        for (uint32_t index = 0; compiler && index < directive->token_count; index++) {
            const Token *token = &directive->tokens[index];
            const char *name = token->kind == TOKEN_IDENTIFIER ? token->symbol->name : "";
            const char *value =
                string_starts_with(name, "__") ? toolchain_macro(arena, compiler, name) : NULL;
            if (value) {
                strings_format(options, arena, "-D_0%s=%s", name + 2, value);
            }
            if (value || string_starts_with(name, "__clang") || string_equal(name, "__llvm__")) {
                text[token->offset + 1] = '0';
            }
        }
    }
    return (Text){text, file->decoded.length};
}

// libclang is given the text that the engine has, so it sees git's index too.
int draft_parse(Parsed *parsed, const ModuleDraft *draft, const HeaderBuild *build, ParseGoal goal,
                const char *path, const char *text)
{
    Arena *arena = draft->arena;
    Map wanted = {0};
    ParseRequest request = {draft->libclang, goal,
                            libclang_arguments(arena, &build->command, build->translation),
                            .wanted = &wanted};
    vec_push(arena, &request.arguments, goal == PARSE_ERRORS ? "-xc++-module" : "-xc++");
    vec_push(arena, &request.files, (UnsavedFile){path, text, strlen(text)});
    map_add(&wanted, arena, text_of(path));
    vec_each (each, &build->translation->files) {
        const File *file = *each;
        if (string_equal(file->path, path) || file->path[0] != '/') {
            continue;
        }
        bool is_own = pointer_map_has(&build->own, file);
        if (is_own || (file->in_tree && goal == PARSE_EXPORTS)) {
            map_add(&wanted, arena, text_of(file->path));
        }
        if (is_own || file->in_tree) {
            Text shown = disguise_clang(&request.arguments, arena, build->imitated, file);
            vec_push(arena, &request.files, (UnsavedFile){file->path, shown.data, shown.length});
        }
    }
    if (clang_parse(parsed, arena, &request, draft->error) != 0) {
        return error_set(draft->error, "the module %s: %s", draft->spec->name,
                         draft->error->message);
    }
    const ClangError *error = vec_find(each, &parsed->errors, !string_equal(each->path, path));
    if (!error || !build->imitated) {
        return 0;
    }

    // The fault may be with the standard library alone, or with branches that are not for Clang.
    HeaderBuild plain = *build;
    plain.imitated = NULL;
    File *file = file_find(draft->worker, error->path);
    if (file && !file->in_tree &&
        draft_parse(parsed, draft, &plain, goal, path, library_whole_text(arena).data) == 0 &&
        vec_any(each, &parsed->errors, string_equal(each->path, error->path))) {
        return error_set(draft->error,
                         "%s:%u: %s. libclang is too old for this standard library: "
                         "install a later one, or set HUMIGRATE_LIBCLANG to its path",
                         error->path, error->line, error->message);
    }
    return draft_parse(parsed, draft, &plain, goal, path, text);
}
