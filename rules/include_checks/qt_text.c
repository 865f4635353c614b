// What Qt's tools find in the text of a file.
#include "rules/include_checks/checks.h"

static const char MARKS[] = "Q_OBJECT Q_GADGET Q_GADGET_EXPORT Q_NAMESPACE Q_NAMESPACE_EXPORT "
                            "Q_PLUGIN_METADATA Q_ENUM_NS";
static const char TR_CALLS[] = "tr trUtf8 QT_TR_NOOP QT_TR_NOOP_UTF8 QT_TR_N_NOOP";

// A file in which no word starts like this is spared the lexer.
static const char *const WORD_STARTS[] = {"Q_", "QT_TR_", "tr(", "tr (", "trUtf8"};

bool is_moc_mark(Text word)
{
    return word.data[0] == 'Q' && words_contain(MARKS, word);
}

static bool starts_word(const char *text, const char *start)
{
    for (const char *at = text; (at = strstr(at, start)); at++) {
        if (at == text || !isalnum((unsigned char)at[-1])) {
            return true;
        }
    }
    return false;
}

const QtText *qt_text_of(RuleContext *context, const File *file)
{
    Arena *arena = &context->worker->arena;
    PointerCell *cell = pointer_map_add(&context->memory->qt_texts, arena, file);
    if (cell->pointer) {
        return cell->pointer;
    }
    QtText *text = cell->pointer = arena_new(arena, QtText);
    text->has_declarations = file_is_user_code(file) && text_contains(file->text, "Q_DECLARE_");
    if (!file->in_tree || file->outline.fault ||
        !vec_any(start, ITEMS_OF(WORD_STARTS), starts_word(file->text.data, *start))) {
        return text;
    }

    Token last[4] = {0}; // as in `Panel :: tr (`
    Lexer lexer = lexer_start(file->text, NULL, context->arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        text->has_mark |= is_moc_mark(token_text(&token));
        bool is_tr = token.kind == TOKEN_STRING && token_is(&last[3], '(') &&
                     words_contain(TR_CALLS, token_text(&last[2]));
        text->has_tr |= is_tr;
        if (is_tr && token_is(&last[1], PUNCT_SCOPE) && token_is_code(&last[0])) {
            map_add(&text->tr_qualifiers, arena, token_text(&last[0]));
        }
        if (token_is_code(&token)) {
            memmove(last, last + 1, sizeof(last) - sizeof(token));
            last[3] = token;
        }
    }
    return text;
}
