// suppressed: the user has said that an include stays.
#include "rules/include/checks.h"

static bool says_keep(Text comment)
{
    return text_contains(comment, "humigrate: keep") || text_contains(comment, "humigrate:keep");
}

bool has_keep_comment(Arena *scratch, const File *file, const Directive *directive)
{
    if (!says_keep(text_slice(file->text, directive->line_start, directive->end))) {
        return false;
    }

    Lexer lexer = lexer_start(text_slice(file->text, 0, directive->end), NULL, scratch);
    lexer.offset = directive->line_start;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_COMMENT && says_keep(token_text(&piece))) {
            return true;
        }
    }
    return false;
}

Hazard *check_suppressed(const Case *include)
{
    const Site *site = include->site;
    Arena *arena = include->judge->arena;
    if (site->action->kind != ACTION_INCLUDE) {
        return NULL;
    }
    if (has_keep_comment(arena, site->file, file_directive(site->file, site->action->directive))) {
        return hazard_new(arena, RULE_SUPPRESSED, "a comment says so");
    }

    const PatternList *only = &include->judge->policy->only;
    if (only->count > 0 && !patterns_match(only, pattern_name(site->found->file, site->action))) {
        return hazard_new(arena, RULE_SUPPRESSED, "%s does not match --only", include->spelled);
    }

    const char *pattern = patterns_match(&include->judge->policy->textual,
                                         pattern_name(site->found->file, site->action));
    return pattern ? hazard_new(arena, RULE_SUPPRESSED,
                                "%s matches '%s' under `textual` in the configuration",
                                pattern_name(site->found->file, site->action), pattern)
                   : NULL;
}
