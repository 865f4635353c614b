// GCC cannot read the library's text after `import std;`: it takes each definition for a second
// one. With libstdc++ the import therefore comes after the includes at the top of the source,
// whichever compiler is in use today. Only the text decides where those end, so all configurations
// agree.
#include "rewrite/lex/written_import.h"
#include "rules/import_form/configurations.h"
#include "rules/module_import/module_import.h"

bool import_comes_last(const Importer *importer)
{
    const Translation *module = &importer->library->unit->translation;
    return importer->module ||
           translation_last_write(module,
                                  worker_intern(importer->context->worker, text_of("__GLIBCXX__")),
                                  NO_STEP) != NULL;
}

bool lies_in_branch(const File *file, uint32_t offset, int32_t branch)
{
    int32_t own = branch_at(file, offset);
    while (own != branch && own != NO_DIRECTIVE) {
        own = file_directive(file, own)->branch;
    }
    return own == branch;
}

// Goes through the text before a directive, from `start` on. Returns false at anything but an
// import, and has `last` at the latest of those.
static bool has_only_imports(uint32_t *last, Arena *arena, const File *file,
                             const Directive *directive, uint32_t start)
{
    Lexer lexer = file_lex_before(file, directive, arena);
    lexer.offset = MAX(lexer.offset, start);
    WrittenImport import;
    while (written_import_next(&import, &lexer)) {
        if (import.is_declaration || import.is_exported) {
            return false;
        }
        *last = import.start;
    }
    return lexer_is_exhausted(lexer);
}

uint32_t find_last_header_line(Arena *arena, const File *file, uint32_t first)
{
    const Outline *outline = &file->outline;
    int32_t branch = branch_at(file, first);
    uint32_t last = first;
    uint32_t inner = 0; // the latest line inside a conditional that has not ended yet
    unsigned depth = 0;
    for (size_t index = outline_directive_after(outline, first); index < outline->directives.count;
         index++) {
        const Directive *directive = &outline->directives.items[index];
        bool ends_branch = depth == 0 && branch != NO_DIRECTIVE &&
                           file_directive(file, branch)->next_branch == (int32_t)index;
        if ((directive->start > first &&
             !has_only_imports(depth == 0 ? &last : &inner, arena, file, directive, first)) ||
            ends_branch) {
            break;
        }

        if (directive_opens_conditional(directive)) {
            depth++;
        } else if (directive->kind == DIRECTIVE_ENDIF && --depth == 0 && inner > last) {
            last = directive->start;
        } else if (directive_includes(directive)) {
            *(depth == 0 ? &last : &inner) = directive->start;
        }
    }
    return last;
}

bool has_unseen_includer(const Translation *whole, uint32_t start, uint32_t end)
{
    return vec_any(directive, &whole->main_file->outline.directives,
                   directive->start > start && directive->start <= end &&
                       directive_includes(directive) &&
                       !(directive->token_count > 0 && directive->tokens->text[0] == '<') &&
                       !vec_any(site, &whole->sites,
                                site->inclusion == 0 && site->action->offset == directive->start));
}

uint32_t step_after_line(const Translation *whole, uint32_t offset)
{
    uint32_t step = 0;
    vec_each (site, &whole->sites) {
        step = site->inclusion == 0 && site->action->offset <= offset ? site->end_step : step;
    }
    return step;
}

Hazard *check_text_after_import(const Importer *importer, const Plan *plan, uint32_t offset)
{
    RuleContext *context = importer->context;
    const Translation *whole = importer->translation;
    if (!whole->setup->toolchain->family->needs_text_before_std) {
        return NULL;
    }

    const Translation *planned = translate_importer(importer, plan);
    const Site *site = vec_find(
        each, &planned->sites,
        each->inclusion == 0 && each->action->offset > offset &&
            vec_any(
                step,
                (&(PassageList){planned->steps.items + each->step, each->end_step - each->step}),
                (*step)->has_text && pointer_map_has(&importer->library->files, (*step)->file)));
    if (!site) {
        return NULL;
    }
    Cause cause = {request_spell(context->arena, site->action->header), site->file,
                   site->action->offset};
    Hazard *hazard = hazard_from(context->arena, RULE_COMPILER_FAULT, cause,
                                 "{name} would bring the library's text after import %s, which %s "
                                 "cannot read",
                                 importer_module_name(importer),
                                 toolchain_name(context->arena, whole->setup->toolchain));
    hazard_remark_cause(hazard, "{name} comes here");
    return hazard_set_remedy(hazard, "Move {name} up to the other includes.");
}
