// What a module that was written by hand lacks, of all that a generated one would have. Names are
// compared without inline namespaces, which such a module need not mirror.
#include "module_generator/steps.h"
#include "rewrite/base/path.h"

// The declaration of an interface unit with this name, without its spaces.
static bool declares_module(const File *file, const char *name, Arena *arena)
{
    Buffer line = {.arena = arena};
    Lexer lexer = lexer_start(file->text, NULL, arena);
    const char *wanted = string_format(arena, "exportmodule%s;", name);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        if (token.kind == TOKEN_NEWLINE) {
            line.length = 0;
            continue;
        }
        buffer_add(&line, token_text(&token));
        if (text_is(buffer_text(&line), wanted)) {
            return true;
        }
    }
    return false;
}

File *find_own_unit(const Draft *draft)
{
    const Run *run = draft->input.run;
    vec_each (name, &run->files.all) {
        FileKind kind = file_kind_of(*name);
        File *file = kind == FILE_MODULE || kind == FILE_CXX
                         ? file_find(draft->worker,
                                     path_join(draft->arena, run->settings->tree->root, *name))
                         : NULL;
        if (file && text_contains(file_load(draft->worker, file)->text, "export module") &&
            declares_module(file, draft->spec->name, draft->arena)) {
            return file;
        }
    }
    return NULL;
}

// Its text as that of a plain source.
static const char *without_module_lines(Arena *arena, const Translation *unit)
{
    char *text = string_copy(arena, unit->main_file->decoded);
    vec_each (site, &unit->sites) {
        for (uint32_t at = site->action->offset;
             site->inclusion == 0 && !site_is_include(site) && at < site->action->end; at++) {
            text[at] = text[at] == '\n' ? '\n' : ' ';
        }
    }
    return text;
}

static void report_lack(const Draft *draft, const PublicName *name, const char *message,
                        const char *remedy)
{
    vec_push(draft->arena, &draft->generated->staleness,
             (Finding){RULE_STALE_MODULE, SEVERITY_ERROR, name->place, message, remedy});
}

int find_lacks(Draft *draft, File *unit)
{
    Arena *arena = draft->arena;
    Build build = draft->builds.items[0];
    build.translation = translate(draft->worker, search_source(draft->worker, unit->path),
                                  build.setup, MODE_TEXTUAL);
    if (build.translation->faults.count > 0) {
        const Fault *fault = build.translation->faults.items;
        return error_set(draft->error,
                         "%s: %s%s; give humigrate the unit's flags with -p, -I or -D",
                         fault->file->name, fault->message,
                         fault->kind == FAULT_MISSING_HEADER ? " is not found" : "");
    }
    if (vec_any(site, &build.translation->sites,
                site->action->kind == ACTION_IMPORT_MODULE && site->action->is_exported)) {
        return error_set(draft->error, "%s: it exports other units, and those cannot be examined",
                         unit->name);
    }
    Parsed parsed;
    if (draft_parse(&parsed, draft, &build, PARSE_EXPORTS, unit->path,
                    without_module_lines(arena, build.translation)) != 0) {
        return -1;
    }

    // What the headers declare inside the purview is never dropped.
    Map exported = {0};
    Map named = {0};
    bool wraps_headers = false;
    vec_each (entity, &parsed.entities) {
        bool is_own = string_equal(entity->path, unit->path);
        wraps_headers |= entity->is_exported && !is_own;
        if (is_own) {
            map_add(&named, arena, text_of(entity->name));
        }
        if (entity->is_exported) {
            map_add(&exported, arena,
                    text_of(string_format(arena, "%s%s", entity->space->plain, entity->name)));
        }
    }

    vec_each (name, &draft->generated->names) {
        if (name->fate == FATE_EXPORTED && !name->is_precaution && (name->builds & 1) &&
            name->entity->kind != ENTITY_USING_DIRECTIVE &&
            !map_get(&exported, text_of(name->qualified))) {
            report_lack(draft, name,
                        string_format(arena, "%s does not export %s", unit->name, name->qualified),
                        "Export it, or add it to the module's `hide` in " CONFIG_NAME ".");
        }
    }
    vec_each (name, &draft->generated->specialized) {
        if (!wraps_headers && (name->builds & 1) && !map_get(&named, text_of(name->entity->name))) {
            report_lack(
                draft, name,
                string_format(arena, "%s may drop this specialization of %s", unit->name,
                              name->qualified),
                string_format(arena,
                              "Write `using ::%s;` there, in a namespace that is not exported.",
                              name->qualified));
        }
    }
    return 0;
}
