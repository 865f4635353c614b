// read-by-generator: Qt's lupdate files the text of a tr() under the full name of its class. It
// follows includes to learn that name, and passes over an import. One shortest way to each header
// that it needs is kept.
#include "rules/include_checks/checks.h"

// A file that calls tr().
typedef struct {
    RuleContext *context;
    File *file;
    const Map *qualifiers;
    PointerMap classes; // the names of those whose members it may define
    PointerMap ways;    // from each file that it reaches to the include that does so first
} TrFile;

// lupdate reads skipped branches too, where any name may be that of such a class.
static void add_classes(TrFile *caller, const Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        if (declaration->owner) {
            pointer_map_add(&caller->classes, caller->context->arena, declaration->owner);
        }
    }
    vec_each (plain, &passage->plain) {
        if (plain->kind == READ_SKIPPED) {
            pointer_map_add(&caller->classes, caller->context->arena, plain->name);
        }
    }
}

// A breadth-first search. lupdate reads a header by itself, and a fragment within its source.
static void find_ways(TrFile *caller)
{
    Arena *arena = caller->context->arena;
    const Translation *source = caller->context->textual;
    FileList queue = {0};
    vec_push(arena, &queue, caller->file->kind == FILE_HEADER ? caller->file : source->main_file);
    pointer_map_add(&caller->ways, arena, queue.items[0]);
    for (size_t next = 0; next < queue.count; next++) {
        vec_each (site, &source->sites) {
            File *header = site->file == queue.items[next] ? site_header(site) : NULL;
            if (header && header->in_tree && site_is_include(site) &&
                !pointer_map_has(&caller->ways, header)) {
                pointer_map_add(&caller->ways, arena, header)->pointer = site;
                vec_push(arena, &queue, header);
            }
        }
    }
}

static bool names_context(const TrFile *caller, const Declaration *declaration)
{
    if (declaration->kind == DECLARES_USING_DIRECTIVE) {
        return !symbol_is_one_of(declaration->name, "std literals chrono_literals StringLiterals");
    }
    if (declaration->kind != DECLARES_TYPE && declaration->kind != DECLARES_ALIAS) {
        return false;
    }

    // An alias of no type may be that of a namespace.
    const char *name = declaration->name ? declaration->name->name : "";
    return pointer_map_has(&caller->classes, declaration->name) ||
           map_get(caller->qualifiers, text_of(name)) ||
           (declaration->kind == DECLARES_ALIAS && !declaration->type && !declaration->is_member &&
            text_contains(caller->file->text, string_format(caller->context->arena, "%s::", name)));
}

static void add_needed_includes(PointerMap *includes, RuleContext *context, File *file)
{
    TrFile caller = {context, file, &qt_text_of(context, file)->tr_qualifiers};
    vec_each (step, &context->textual->steps) {
        if ((*step)->file == file) {
            add_classes(&caller, *step);
        }
    }
    find_ways(&caller);

    vec_each (step, &context->textual->steps) {
        const Site *site = pointer_map_find(&caller.ways, (*step)->file)->pointer;
        if (site && vec_any(each, &(*step)->declarations, names_context(&caller, each))) {
            for (; site; site = pointer_map_find(&caller.ways, site->file)->pointer) {
                pointer_map_add(includes, context->arena, site)->pointer = (*step)->file;
            }
        }
    }
}

// A guarded import has its include beside it, where lupdate finds it.
Hazard *check_lupdate(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (include->is_import || context->policy->guard) {
        return NULL;
    }
    if (!context->lupdate_includes) {
        PointerMap *includes = arena_new(context->arena, PointerMap);
        vec_each (inclusion, &include->source->inclusions) {
            if (qt_text_of(context, inclusion->file)->has_tr) {
                add_needed_includes(includes, context, inclusion->file);
            }
        }
        context->lupdate_includes = includes;
    }
    File *needed = pointer_map_find(context->lupdate_includes, include->site)->pointer;
    return needed
               ? hazard_from(context->arena, RULE_READ_BY_GENERATOR, (Cause){"lupdate", needed},
                             "lupdate knows no import, and needs {file} for the context of a tr()")
               : NULL;
}
