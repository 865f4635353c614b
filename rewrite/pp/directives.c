// What each directive does while a passage is recorded. The outline knows where every branch ends,
// so there is no stack of conditions: a place in the file is the whole state.
#include "rewrite/pp/recorder.h"

static Token read_defined(Recorder *recorder, const Token *keyword)
{
    Expander *expander = &recorder->expander;
    Token name = expander_next_unreplaced(expander);
    bool enclosed = token_is(&name, '(');
    if (enclosed) {
        name = expander_next_unreplaced(expander);
    }
    Token close = enclosed ? expander_next_unreplaced(expander) : name;
    if (name.kind != TOKEN_IDENTIFIER || (enclosed && !token_is(&close, ')'))) {
        return close.kind == TOKEN_END ? close : (Token){.text = "", .kind = TOKEN_OTHER};
    }
    return number_token(recorder, keyword, recorder_read(recorder, &name, READ_TESTED) != NULL);
}

static bool evaluate(Recorder *recorder, const Directive *directive)
{
    Expander *expander = &recorder->expander;
    TokenList tokens = expander_take_list(expander);
    recorder->in_condition = true;
    expander_begin(expander, directive->tokens, directive->token_count);
    for (Token token = expander_next(expander); token.kind != TOKEN_END;
         token = expander_next(expander)) {
        expander_append(expander, &tokens,
                        token_word(&token) == WORD_DEFINED ? read_defined(recorder, &token)
                                                           : token);
    }
    expander_end(expander);
    recorder->in_condition = false;

    bool result = false;
    const char *fault = condition_evaluate(&result, tokens.items, tokens.count);
    expander_give_list(expander, tokens);
    if (fault && !expander->fault) {
        recorder_fail(
            recorder, FAULT_MALFORMED, directive->start,
            string_format(recorder->scratch, "this condition cannot be evaluated: %s", fault));
    }
    return result;
}

static bool holds(Recorder *recorder, const Directive *directive)
{
    DirectiveKind kind = directive->kind;
    if (kind == DIRECTIVE_IF || kind == DIRECTIVE_ELIF) {
        return evaluate(recorder, directive);
    }
    if (kind == DIRECTIVE_ELSE || kind == DIRECTIVE_ENDIF) {
        return true;
    }
    if (directive->token_count == 0 || directive->tokens[0].kind != TOKEN_IDENTIFIER) {
        recorder_fail(recorder, FAULT_MALFORMED, directive->start, "this directive names no macro");
        return false;
    }
    bool defined = recorder_read(recorder, directive->tokens, READ_TESTED) != NULL;
    return defined == (kind == DIRECTIVE_IFDEF || kind == DIRECTIVE_ELIFDEF);
}

// `#ifndef X / #define X 1 / #endif` and `#ifdef X / #undef X / #endif` leave the same X whichever
// way they go, or can. Taken as one step, they do not make a header depend on its includer.
static bool execute_idiom(Recorder *recorder, int32_t index)
{
    const Directive *opening = file_directive(recorder->file, index);
    const Macro *macro = recorder->file->states[index + 1].macro;
    if (!macro || opening->endif != index + 2 || opening[1].follows_text ||
        opening[2].follows_text) {
        return false;
    }

    if (macro_is_defined(macro) && directive_absent_macro(opening) == macro->name) {
        Token name = {
            .symbol = macro->name, .offset = opening->tokens->offset, .kind = TOKEN_IDENTIFIER};
        recorder_read_default(recorder, &name, macro);
        const Macro *present = preprocessor_macro(recorder->preprocessor, macro->slot);
        if (!macro_is_defined(present)) {
            recorder_write(recorder, macro);
        } else if (present->hash != macro->hash && present->file && recorder->file->in_tree) {
            recorder->passage.declines_default = true;
        }
        return true;
    }
    if (!macro_is_defined(macro) && opening->kind == DIRECTIVE_IFDEF && opening->token_count > 0 &&
        token_spells(opening->tokens, macro->name->name)) {
        recorder_write(recorder, macro);
        return true;
    }
    return false;
}

// Evaluates a conditional, and returns the index of the directive after which the text goes on.
static int32_t choose_branch(Recorder *recorder, int32_t index)
{
    if (execute_idiom(recorder, index)) {
        return index + 2;
    }

    int32_t branch = index;
    while (!holds(recorder, file_directive(recorder->file, branch))) {
        branch = file_directive(recorder->file, branch)->next_branch;
    }
    recorder_read_skipped(recorder, index, branch);
    if (recorder->file->in_tree) {
        recorder->passage.outcome = hash_combine(recorder->passage.outcome, (uint64_t)branch);
    }
    return branch;
}

static void include(Recorder *recorder, int32_t index)
{
    const Directive *directive = file_directive(recorder->file, index);
    bool is_literal = directive->token_count > 0 && directive->tokens->kind == TOKEN_HEADER_NAME;
    TokenList expanded = {0};
    MacroList replaced = {0};
    recorder->replaced = &replaced;
    expander_expand(&recorder->expander, &expanded, recorder->scratch, directive->tokens,
                    is_literal ? 1 : directive->token_count);
    recorder->replaced = NULL;

    HeaderName header;
    if (tokens_header_name(&header, recorder->scratch, expanded.items, expanded.count) == 0) {
        recorder_fail(recorder, FAULT_MALFORMED, directive->start, "this include names no header");
        return;
    }

    Action action = {
        .kind = ACTION_INCLUDE,
        .offset = directive->start,
        .end = directive->tokens[directive->token_count - 1].end,
        .directive = index,
        .header = {worker_intern(recorder->worker, header.name), header.angled,
                   directive->kind == DIRECTIVE_INCLUDE_NEXT},
    };
    vec_copy(&recorder->worker->arena, &action.macros, &replaced);
    vec_push(recorder->scratch, &recorder->passage.actions, action);
    recorder->has_ended = true;
}

static void execute_plain(Recorder *recorder, int32_t index)
{
    const Directive *directive = file_directive(recorder->file, index);
    const Macro *macro = recorder->file->states[index].macro;
    if (macro) {
        recorder_write(recorder, macro);
    } else if (directive->kind == DIRECTIVE_DEFINE || directive->kind == DIRECTIVE_UNDEF) {
        recorder_fail(recorder, FAULT_MALFORMED, directive->start,
                      "this macro directive is malformed");
    } else if (directive_includes(directive)) {
        include(recorder, index);
    } else if (directive->kind == DIRECTIVE_PRAGMA) {
        recorder_pragma(recorder, directive->tokens, directive->token_count, directive->start);
    } else if (directive->kind == DIRECTIVE_ERROR) {
        Buffer message = {.arena = recorder->scratch};
        tokens_spell(&message, directive->tokens, directive->token_count);
        recorder_fail(recorder, FAULT_ERROR_DIRECTIVE, directive->start, buffer_string(&message));
    }
}

// A table of feature macros, like libstdc++'s <bits/version.h>, is read dozens of times by each
// source and seldom twice in the same state. Cut into several passages, most of it can be replayed.
static bool ends_part_of_table(const Recorder *recorder, int32_t first, int32_t last)
{
    enum { DIRECTIVES_PER_PART = 128 };
    const File *file = recorder->file;
    return first / DIRECTIVES_PER_PART != (last + 1) / DIRECTIVES_PER_PART &&
           !file_is_user_code(file) && !file->outline.guard &&
           !vec_any(each, &file->outline.directives, each->follows_text);
}

void recorder_execute(Recorder *recorder)
{
    int32_t index = recorder->directive;
    const Directive *directive = file_directive(recorder->file, index);
    if (directive->kind == DIRECTIVE_END_OF_FILE || recorder->expander.fault) {
        recorder->directive = NO_DIRECTIVE;
        recorder->has_ended = true;
        return;
    }

    if (directive_opens_conditional(directive)) {
        index = choose_branch(recorder, index);
    } else if (directive_is_conditional(directive)) {
        recorder_read_skipped(recorder, index, directive->endif);
        index = directive->endif;
    } else {
        execute_plain(recorder, index);
    }
    recorder->has_ended |= ends_part_of_table(recorder, recorder->directive, index);
    recorder_resume(recorder, file_directive(recorder->file, index)->next_line, index + 1);
}
