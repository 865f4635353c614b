// import-lookalike: ordinary code whose line starts with `import` or `module`.
//
// The word only has to stop being first on its line. No token is added where that can be helped,
// and never `::`, which would change what the name means.
#include "rules/import_form/state.h"

// Whether the token's line is an import or a module declaration, which nothing may join.
static bool ends_module_line(const Form *form, const FormItem *last)
{
    while (!last->token.starts_line) {
        last--;
    }
    Word word = token_word(&code_from(last)->token);
    return form->last_module_line >= last &&
           (word == WORD_IMPORT || word == WORD_MODULE || word == WORD_EXPORT);
}

// At the top level, `module name;` is a module declaration wherever it stands in its line.
static bool starts_top_level_declaration(const Form *form, const FormItem *word)
{
    size_t depth = 0;
    for (const FormItem *item = previous_code(form, word); item->token.kind != TOKEN_END;
         item = previous_code(form, item)) {
        if (token_is(&item->token, '{') && depth == 0) {
            return false;
        }
        depth += token_is(&item->token, '}');
        depth -= token_is(&item->token, '{');
    }

    // After a class's brace, `module;` names a variable of that class.
    const Token *before = &previous_code(form, word)->token;
    return token_ends_declaration(before) && !token_is(&next_code(word)->token, ';');
}

void repair_lookalike(Form *form, const FormItem *word)
{
    const FormItem *previous = previous_code(form, word);
    const char *name = word->token.symbol->name;
    const Token *before = &previous->token;
    Hazard *hazard = hazard_new(form->arena, RULE_IMPORT_LOOKALIKE,
                                "a line that starts with this `%s` is a directive in C++20", name);

    uint32_t offset = word->token.offset;
    bool follows_directive = file_directive_after(form->file, before->end)->start < offset;
    bool can_join = before->kind != TOKEN_END && !follows_directive &&
                    token_word(before) != WORD_EXPORT && !ends_module_line(form, previous) &&
                    !starts_top_level_declaration(form, word);
    EditList edits = {0};
    if (can_join && previous + 1 == word) {
        vec_push(form->arena, &edits, (Edit){before->end, offset, " "});
    } else if (can_join) {
        // Comments are in the way, so the token before comes down to this line.
        Text gap = item_gap(form, previous);
        uint32_t start = before->offset - (has_line_break(gap) ? 0 : (uint32_t)gap.length);
        Text moved = text_concatenate(form->arena, item_source(form, previous), text_of(" "));
        vec_push(form->arena, &edits, (Edit){start, before->end, ""});
        vec_push(form->arena, &edits, (Edit){offset, offset, moved.data});
    } else if (token_ends_declaration(before)) {
        // An empty attribute may start any declaration or statement.
        vec_push(form->arena, &edits, (Edit){offset, offset, "[[]] "});
    } else {
        hazard_set_remedy(hazard, "Put another token before `%s` on its line, or rename it.", name);
    }
    add_repair(form, word, hazard, edits);
}
