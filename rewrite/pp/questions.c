#include "rewrite/pp/questions.h"

// A name that is asked about with one of these operators is asked about with all of them.
static const char *const OPERATORS[] = {"__has_builtin",   "__is_identifier",
                                        "__has_feature",   "__has_extension",
                                        "__has_attribute", "__has_cpp_attribute"};

// The text goes to the compiler, so it may be no more than a name or a plain string.
const char *question_of(Arena *arena, const Token *name, const Token *operand, size_t count)
{
    Buffer question = {.arena = arena};
    buffer_format(&question, "%s(", name->symbol->name);
    for (size_t index = 0; index < count; index++) {
        Text text = token_text(&operand[index]);
        bool plain_string = operand[index].kind == TOKEN_STRING && text.data[0] == '"';
        if (operand[index].kind != TOKEN_IDENTIFIER && !token_is(&operand[index], PUNCT_SCOPE) &&
            !plain_string) {
            return NULL;
        }
        buffer_add(&question, text);
    }
    buffer_add_char(&question, ')');
    return count > 0 && !text_contains(buffer_text(&question), "_Pragma") ? buffer_string(&question)
                                                                          : NULL;
}

void questions_guess(StringList *questions, Arena *arena, const File *file, const Token *name)
{
    vec_each (directive, &file->outline.directives) {
        for (size_t at = 0; directive_is_conditional(directive) && at + 3 < directive->token_count;
             at++) {
            const Token *call = &directive->tokens[at];
            if (call->kind != TOKEN_IDENTIFIER || token_word(call) != WORD_NONE ||
                !token_is(call + 1, '(') || !token_is(call + 3, ')')) {
                continue;
            }

            bool fits = name ? call[2].kind == TOKEN_IDENTIFIER
                             : string_starts_with(call->symbol->name, "__");
            const char *question =
                fits ? question_of(arena, name ? name : call, call + 2, 1) : NULL;
            if (question) {
                vec_push(arena, questions, question);
            }
            for (size_t index = 0; question && name && index < COUNT_OF(OPERATORS); index++) {
                strings_format(questions, arena, "%s(%s)", OPERATORS[index], call[2].symbol->name);
            }
        }
    }
}

void questions_foresee(Worker *worker, const File *file)
{
    StringList questions = {0};
    questions_guess(&questions, &worker->scratch, file, NULL);
    vec_each (question, &questions) {
        toolchains_foresee(worker->engine->settings.toolchains, *question);
    }
}
