// read-by-generator: Qt's moc preprocesses a file with all that it includes, and passes over an
// import. It takes macros from those headers, and Qt's own declarations: interfaces, meta types,
// and which classes are QObjects.
#include "rules/include_checks/checks.h"

// A source must include what moc makes of it, whatever has marked it.
static bool includes_own_moc(const Site *site)
{
    return site_is_include(site) && site->action->header.name &&
           text_ends_with(symbol_text(site->action->header.name), ".moc");
}

// A mark that comes through the project's own macros is among the names that the passage has read.
static bool is_marked(RuleContext *context, const Passage *passage)
{
    return passage->in_tree &&
           (qt_text_of(context, passage->file)->has_mark ||
            vec_any(read, &passage->reads, is_moc_mark(symbol_text(read->name))) ||
            vec_any(plain, &passage->plain, is_moc_mark(symbol_text(plain->name))));
}

static bool has_declarations(RuleContext *context, const File *file)
{
    return pointer_map_find(context->moc_files, file)->pointer == file ||
           qt_text_of(context, file)->has_declarations;
}

// Maps each file of the source that moc reads to the marked file that leads it there.
static const PointerMap *find_moc_files(RuleContext *context)
{
    Arena *arena = context->arena;
    PointerMap *files = arena_new(arena, PointerMap);
    vec_each (step, &context->textual->steps) {
        if (is_marked(context, *step)) {
            pointer_map_add(files, arena, (*step)->file)->pointer = (*step)->file;
        }
    }
    vec_each (site, &context->textual->sites) {
        if (includes_own_moc(site)) {
            pointer_map_add(files, arena, site->file)->pointer = site->file;
        }
    }

    for (size_t known = 0; known < files->count;) {
        known = files->count;
        vec_each (site, &context->textual->sites) {
            File *marked = pointer_map_find(files, site->file)->pointer;
            const File *header = site_header(site);
            if (marked && header && header->in_tree && !pointer_map_has(files, header)) {
                pointer_map_add(files, arena, header)->pointer = marked;
            }
        }
    }
    return files;
}

// moc has macros of its own, such as Q_MOC_RUN, and so may take a branch that the compiler skips.
// The library's macros matter to it only in conditions.
static const Macro *find_needed_macro(const CheckedInclude *include)
{
    steps_each (step, passage, include->source) {
        if (!pointer_map_has(include->context->moc_files, passage->file) ||
            translation_reads_file(include->alone, passage->file)) {
            continue;
        }
        vec_each (read, &passage->reads) {
            const Macro *macro = read->value;
            if (macro && macro->file && translation_reads_file(include->alone, macro->file) &&
                (file_is_user_code(macro->file) || read->kind == READ_TESTED)) {
                return macro;
            }
        }
    }
    return NULL;
}

Hazard *check_moc(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (include->is_import) {
        return NULL;
    }
    if (!context->moc_files) {
        context->moc_files = find_moc_files(context);
    }
    File *marked = pointer_map_find(context->moc_files, include->site->file)->pointer;
    if (!marked) {
        return NULL;
    }

    const Macro *macro = find_needed_macro(include);
    if (!macro &&
        !vec_any(step, &include->alone->steps, has_declarations(context, (*step)->file))) {
        return NULL;
    }
    return hazard_from(context->arena, RULE_READ_BY_GENERATOR, (Cause){"moc", marked},
                       "moc reads {file}, knows no import, and would miss %s of %s",
                       macro ? string_format(context->arena, "the macro %s", macro->name->name)
                             : "the Qt declarations",
                       include->spelled);
}
