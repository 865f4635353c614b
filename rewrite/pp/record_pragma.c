// What each pragma does while a passage is recorded.
#include "rewrite/pp/recorder.h"

static void push_or_pop_macro(Recorder *recorder, MacroKind kind, const Token *literal,
                              uint32_t offset)
{
    Worker *worker = recorder->worker;
    Text quoted = token_text(literal);
    Macro *macro = arena_new(&worker->arena, Macro);
    *macro = (Macro){.name = worker_intern(worker, text_slice(quoted, 1, quoted.length - 1)),
                     .kind = kind,
                     .origin = recorder->file->in_tree ? ORIGIN_PROJECT : ORIGIN_SYSTEM,
                     .offset = offset,
                     .file = recorder->file};
    macro->slot = slots_assign(&worker->engine->slots, macro->name);
    recorder_write(recorder, macro);
}

// Clang replaces macros in `pack`, so the passage depends on them.
static bool read_operand(void *recorder, const Token *name)
{
    return recorder_read(recorder, name, READ_NAMED) &&
           recorder_read(recorder, name, READ_REPLACED);
}

// Whether the brace at `index` opens a namespace, or a linkage or export block.
static bool opens_namespace(const TokenList *tokens, size_t index)
{
    for (; index > 0 && !token_ends_declaration(&tokens->items[index - 1]); index--) {
        const Token *token = &tokens->items[index - 1];
        bool is_opener = token_word(token) == WORD_EXPORT || token->kind == TOKEN_STRING;
        if (token_word(token) == WORD_NAMESPACE || (is_opener && token_is(token + 1, '{'))) {
            return true;
        }
    }
    return false;
}

// Whether the next token would stand in a function or a class. The scan has not seen the latest
// tokens, and cannot be fed half a declaration without losing track of it.
static bool is_in_block(const Recorder *recorder)
{
    const TokenList *tokens = &recorder->tokens;
    size_t closed = 0;
    for (size_t index = tokens->count; index-- > 0;) {
        closed += token_is(&tokens->items[index], '}');
        if (token_is(&tokens->items[index], '{') && closed-- == 0) {
            return !opens_namespace(tokens, index);
        }
    }

    const Scope *scope = recorder->scan.scope;
    for (; scope && closed > 0; closed--) {
        scope = scope->parent;
    }
    return !scope_is_namespace_level(scope);
}

static void add_pragma(Recorder *recorder, Pragma pragma, uint32_t offset)
{
    // Nearly every header of the library says `system_header`, and no rule is concerned with that.
    if (pragma.family == FAMILY_SYSTEM_HEADER && !recorder->file->in_tree) {
        return;
    }

    bool has_effect = pragma.sets || pragma.resets || pragma.pushes || pragma.pops ||
                      pragma_is_openmp_declaration(&pragma);
    if (pragma_family_ends_with_block(pragma.family) && (!has_effect || is_in_block(recorder))) {
        return;
    }

    pragma.file = recorder->file;
    pragma.offset = offset;
    const Pragma *kept = arena_copy(&recorder->worker->arena, &pragma, sizeof(pragma));
    vec_push(recorder->scratch, &recorder->extras.pragmas, kept);
    if (pragma.lookahead != LOOKAHEAD_NEVER) {
        recorder->extras.last_pragma = kept;
        recorder->tokens_before_pragma = recorder->tokens.count;
    }
}

void recorder_pragma(Recorder *recorder, const Token *tokens, size_t count, uint32_t offset)
{
    Pragma pragma;
    bool names_macro = count >= 3 && tokens[2].kind == TOKEN_STRING;
    if (count == 1 && token_spells(tokens, "once")) {
        recorder->passage.has_pragma_once = true;
    } else if (count >= 2 && words_contain("GCC clang", token_text(tokens)) &&
               token_spells(&tokens[1], "poison")) {
        recorder->passage.poisons_names = true;
    } else if (names_macro && token_spells(tokens, "push_macro")) {
        push_or_pop_macro(recorder, MACRO_PUSHED, &tokens[2], offset);
    } else if (names_macro && token_spells(tokens, "pop_macro")) {
        push_or_pop_macro(recorder, MACRO_POPPED, &tokens[2], offset);
    } else if (pragma_parse(&pragma, &recorder->worker->arena, (TokenSpan){tokens, count},
                            read_operand, recorder)) {
        add_pragma(recorder, pragma, offset);
    }
}
