// What a module that was written by hand lacks, of all that a generated one would have. Names are
// compared without inline namespaces, which such a module need not mirror.
#include "module_generator/draft.h"

// Whether some line has the tokens of `export module NAME;`.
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

File *find_handwritten_unit(const ModuleDraft *draft)
{
    vec_each (name, &draft->run->files.all) {
        FileKind kind = file_kind_of(*name);
        File *file =
            kind == FILE_MODULE || kind == FILE_CXX ? file_load_named(draft->worker, *name) : NULL;
        if (file && text_contains(file->text, "export module") &&
            declares_module(file, draft->spec->name, draft->arena)) {
            return file;
        }
    }
    return NULL;
}

// The unit's text with its module lines blanked, which makes it a plain source.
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

static void report_missing(const ModuleDraft *draft, const File *unit, const EntityList *entities)
{
    Arena *arena = draft->arena;
    Map exported = {0};
    Map named = {0};
    bool has_headers_in_purview = false; // then the compiler drops none of their specializations
    vec_each (entity, entities) {
        bool is_own = string_equal(entity->path, unit->path);
        has_headers_in_purview |= entity->is_exported && !is_own;
        if (is_own) {
            map_add(&named, arena, text_of(entity->name));
        }
        if (entity->is_exported) {
            map_add(&exported, arena,
                    text_of(string_format(arena, "%s%s", entity->space->plain, entity->name)));
        }
    }

    GeneratedModule *generated = draft->generated;
    vec_each (name, &generated->names) {
        if (name->fate == FATE_EXPORTED && !name->is_precaution && (name->builds & 1) &&
            name->entity->kind != ENTITY_USING_DIRECTIVE &&
            !map_get(&exported, text_of(name->qualified))) {
            Finding finding = {
                RULE_STALE_MODULE, SEVERITY_ERROR, name->place,
                string_format(arena, "%s does not export %s", unit->name, name->qualified),
                "Export it, or add it to the module's `hide` in " CONFIG_NAME "."};
            vec_push(arena, &generated->staleness, finding);
        }
    }
    vec_each (name, &generated->specialized) {
        if (!has_headers_in_purview && (name->builds & 1) &&
            !map_get(&named, text_of(name->entity->name))) {
            Finding finding = {RULE_STALE_MODULE, SEVERITY_ERROR, name->place};
            finding.message = string_format(arena, "%s may drop this specialization of %s",
                                            unit->name, name->qualified);
            finding.remedy = string_format(
                arena, "Write `using ::%s;` there, in a namespace that is not exported.",
                name->qualified);
            vec_push(arena, &generated->staleness, finding);
        }
    }
}

// Only the first build is examined.
int check_handwritten_unit(const ModuleDraft *draft, File *unit)
{
    HeaderBuild build = draft->builds.items[0];
    const Found *found = search_source(draft->worker, unit->path);
    build.translation = translate(draft->worker, found, build.setup, MODE_TEXTUAL);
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
    const char *text = without_module_lines(draft->arena, build.translation);
    if (draft_parse(&parsed, draft, &build, PARSE_EXPORTS, unit->path, text) != 0) {
        return -1;
    }
    report_missing(draft, unit, &parsed.entities);
    return 0;
}
