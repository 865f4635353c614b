// Recognizes a macro that a header reads, but that makes no difference to it.
//
// Equal outcomes prove indifference only in this configuration. For the others, the macro must have
// the same definitions in them, and the header must name it only in conditions that test nothing
// else.
#include "rules/reading_diff/readings.h"

// Whether the directive is under no condition but the file's guard, or a test for its own macro.
static bool is_unconditional(const File *file, const Directive *directive)
{
    for (int32_t index = directive->branch; index != NO_DIRECTIVE;
         index = file_directive(file, index)->branch) {
        const Symbol *absent = directive_absent_macro(file_directive(file, index));
        if (!absent || (absent != file->outline.guard && absent != directive_macro(directive))) {
            return false;
        }
    }
    return true;
}

static bool has_name(TokenSpan span, const Symbol *name)
{
    return vec_any(token, &span, token->kind == TOKEN_IDENTIFIER && token->symbol == name);
}

static bool has_other_name(TokenSpan span, const Symbol *name)
{
    return vec_any(token, &span,
                   token->kind == TOKEN_IDENTIFIER && token->symbol != name &&
                       token_word(token) != WORD_DEFINED);
}

// Whether the macro's state is the same in every configuration. Its body may have other names only
// if the passage does not expand it.
static bool is_fixed(const Macro *macro, const Passage *passage)
{
    if (!macro_is_defined(macro) || macro->origin == ORIGIN_COMMAND_LINE) {
        return true;
    }
    if (!macro_is_from_project(macro) || macro->earlier) {
        return false;
    }
    const File *file = macro->file;
    const Read *read = passage_find_read(passage, macro->name);
    bool is_replaced = read && read->kind == READ_REPLACED;
    return is_unconditional(file, file_directive_after(file, macro->offset)) &&
           !(is_replaced && has_other_name((TokenSpan){macro->body, macro->body_count}, NULL));
}

static bool text_has_name(Arena *scratch, const File *file, const Directive *directive,
                          const Symbol *name)
{
    Lexer lexer = file_lex_before(file, directive, scratch);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        if (text_equal(text_slice(file->text, token.offset, token.end), symbol_text(name))) {
            return true;
        }
    }
    return false;
}

static bool is_only_tested_alone(Arena *scratch, const File *file, const Symbol *name)
{
    vec_each (directive, &file->outline.directives) {
        TokenSpan tokens = {directive->tokens, directive->token_count};
        bool is_lone_test = directive_is_conditional(directive) && !has_other_name(tokens, name) &&
                            is_unconditional(file, directive) &&
                            directive == file_directive(file, directive->opening);
        if ((has_name(tokens, name) && !is_lone_test && directive_macro(directive) != name) ||
            (directive->follows_text && text_has_name(scratch, file, directive, name))) {
            return false;
        }
    }
    return true;
}

// Whether the body of another macro that the passage reads has the name.
static bool leads_to(const Passage *passage, const Symbol *name)
{
    return vec_any(read, &passage->reads,
                   macro_is_defined(read->value) && read->name != name &&
                       has_name((TokenSpan){read->value->body, read->value->body_count}, name));
}

bool is_indifferent(Arena *scratch, const Passage *passage, const Passage *twin, const Macro *value,
                    const Macro *other)
{
    return passage->in_tree && passage->file->kind == FILE_HEADER &&
           passage->outcome == twin->outcome && passage->next == twin->next &&
           is_fixed(value, passage) && is_fixed(other, twin) && !leads_to(passage, value->name) &&
           is_only_tested_alone(scratch, passage->file, value->name);
}
