// An import may be served as an include where the two mean the same. That is what the migration has
// shown of each import that it made, but code goes on changing, so the same rules are asked again.
#include "launcher/strategy.h"
#include "rules/include_checks/checks.h"
#include "rules/include_checks/macro_lost.h"

// Whether a directive can stand where the import does, and take all that stands after it.
static bool has_own_line(Arena *arena, const Site *site)
{
    Lexer lexer = lexer_start(site->file->text, NULL, arena);
    lexer.offset = site->action->end;
    TokenKind next = lexer_next(&lexer).kind;
    return !site->action->is_from_macro && (next == TOKEN_NEWLINE || next == TOKEN_END);
}

// A header needs no guard if only this import reads it, and it closes every scope that it opens.
static bool is_read_once(const RuleContext *context, const Site *import)
{
    const Unit *unit =
        unit_for(context->worker, import->found, context->textual->setup, MODE_TEXTUAL);
    return !unit->translation.end_scope &&
           !vec_any(site, &context->textual->sites,
                    site != import && site_header(site) == import->found->file) &&
           import->step >= context->textual->forced_steps &&
           context->textual->inclusions.items[import->target].parent == import->inclusion;
}

static bool changes_meaning(const RuleContext *context, const Site *site, const Hazard *hazard)
{
    if (hazard->rule == RULE_TEXTUAL_HEADER) {
        return site->target == NO_INCLUSION || !is_read_once(context, site);
    }
    return !rule_of(hazard->rule)->is_safe_as_include && !hazard->is_guess;
}

static const char *judge_import(RuleContext *context, const Site *site)
{
    if (site->action->is_exported || site->scope || !has_own_line(context->arena, site)) {
        return string_format(context->arena,
                             "the import of %s is not a plain one on a line of its own",
                             request_spell(context->arena, site->action->header));
    }
    const Hazard *hazard = check_include_site(context, site);
    return hazard && changes_meaning(context, site, hazard) ? hazard->message : NULL;
}

const char *why_not_as_includes(Job *job)
{
    RuleContext *context = &job->context;
    const Translation *textual = context->textual;
    if (textual->setup->doubt) {
        return textual->setup->doubt;
    }
    if (textual->declaration) {
        return "it is a module unit";
    }

    // Clang skips a `#pragma once` file that a unit behind a named module has, and shows nothing of
    // it. GCC needs its mapper for any module.
    if (translation_has_module_import(textual) &&
        (textual->has_once_files || job->compilation.family->has_mapper)) {
        return "it imports a named module, which may have the same headers as units";
    }

    vec_each (site, &textual->sites) {
        bool is_judged =
            site->action->kind == ACTION_IMPORT_HEADER && site->step >= textual->forced_steps;
        const char *why = is_judged ? judge_import(context, site) : NULL;
        if (why) {
            return why;
        }
    }

    bool could_differ = textual->is_order_sensitive || textual->leaks.count > 0;
    Blame blame = could_differ
                      ? check_macro_flow(&context->reference, job->compilation.source.written,
                                         SUSPECT_EVERY_IMPORT)
                      : (Blame){0};
    Remapping remapping = remap_imports(&job->compilation, textual, NULL);
    return blame.site ? blame.hazard->message : why_no_remapping(&job->compilation, &remapping);
}
