// The macros and operators that the compiler provides itself. Only the compiler can answer
// __has_builtin(NAME) and its like, and a run of it costs more than a whole source. So questions
// are guessed before they come, and many are asked at once.
#include "rewrite/base/path.h"
#include "rewrite/pp/recorder.h"

// No operand is longer. It bounds the search for a missing parenthesis.
enum { LONGEST_OPERAND = 256 };

static Token literal_token(const Token *place, TokenKind kind, const char *text)
{
    Token token = *place;
    token.kind = (uint8_t)kind;
    token.text = text;
    token.length = (uint32_t)strlen(text);
    return token;
}

Token number_token(Recorder *recorder, const Token *place, long value)
{
    const char *digit = value == 0 ? "0" : "1";
    return literal_token(place, TOKEN_NUMBER,
                         value == 0 || value == 1 ? digit
                                                  : string_format(recorder->scratch, "%ld", value));
}

static Token string_token(Recorder *recorder, const Token *place, const char *text)
{
    return literal_token(place, TOKEN_STRING, string_format(recorder->scratch, "\"%s\"", text));
}

// Reads the tokens between the parentheses after `name`.
static TokenList read_operand(Recorder *recorder, const Token *name, Token (*next)(Expander *))
{
    Expander *expander = &recorder->expander;
    TokenList operand = {0};
    Token token = expander_next(expander);
    for (size_t depth = token_is(&token, '('); depth > 0 && operand.count < LONGEST_OPERAND;) {
        token = next(expander);
        depth += token_is(&token, '(');
        depth -= token_is(&token, ')');
        if (depth == 0) {
            return operand;
        }
        vec_push(recorder->scratch, &operand, token);
    }
    expander_fail(expander, name->offset, "%s needs an operand in parentheses", name->symbol->name);
    return (TokenList){0};
}

static long has_include(Recorder *recorder, const Token *name)
{
    // A name in <> that comes through a macro has had its macros replaced already.
    TokenList operand = read_operand(recorder, name, expander_next_unreplaced);
    if (operand.count > 0 && operand.items[0].kind == TOKEN_IDENTIFIER) {
        TokenList written = operand;
        operand = (TokenList){0};
        expander_expand(&recorder->expander, &operand, recorder->scratch, written.items,
                        written.count);
    }

    HeaderName header;
    if (tokens_header_name(&header, recorder->scratch, operand.items, operand.count) == 0) {
        expander_fail(&recorder->expander, name->offset, "%s names no header", name->symbol->name);
        return 0;
    }
    Request request = {worker_intern(recorder->worker, header.name), header.angled,
                       token_spells(name, "__has_include_next")};
    const Found *found = search_header(recorder->worker, recorder->preprocessor->setup->search,
                                       recorder->preprocessor->current.found, request);
    vec_push(recorder->scratch, &recorder->extras.queries, (Query){request, found->file});
    return found->file != NULL;
}

// A name that is asked about with one of these operators is asked about with all of them.
static const char *const OPERATORS[] = {"__has_builtin",   "__is_identifier",
                                        "__has_feature",   "__has_extension",
                                        "__has_attribute", "__has_cpp_attribute"};

// Spells `name(operand)`. The text goes to the compiler, so this returns NULL unless the operand is
// a name or a plain string.
static const char *question_of(Arena *arena, const Token *name, const Token *operand, size_t count)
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

// Appends what else the file may ask with the operator `name` or a similar one, perhaps through a
// macro of its own. If `name` is NULL, appends only the questions that the file writes out.
static void questions_guess(StringList *questions, Arena *arena, const File *file,
                            const Token *name)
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

static long ask_compiler(Recorder *recorder, const Token *name)
{
    const Toolchain *toolchain = recorder->preprocessor->setup->toolchain;
    bool replaces =
        toolchain->family->replaces_every_operand || text_ends_with(token_text(name), "attribute");
    TokenList operand =
        read_operand(recorder, name, replaces ? expander_next : expander_next_unreplaced);
    Query query = {.question =
                       question_of(&recorder->worker->arena, name, operand.items, operand.count)};
    if (!query.question) {
        return 0;
    }

    if (!toolchain_recall(&query.answer, toolchain, query.question)) {
        StringList questions = {0};
        vec_push(recorder->scratch, &questions, query.question);
        questions_guess(&questions, recorder->scratch, recorder->file, name);
        toolchain_ask(toolchain, &questions);
        toolchain_recall(&query.answer, toolchain, query.question);
    }
    vec_push(recorder->scratch, &recorder->extras.queries, query);
    return query.answer;
}

// Executes a _Pragma operator ([cpp.pragma.op]).
static void pragma_operator(Recorder *recorder, const Token *name)
{
    TokenList operand = read_operand(recorder, name, expander_next);
    if (operand.count != 1 || operand.items[0].kind != TOKEN_STRING) {
        return;
    }

    Text literal = token_text(operand.items);
    const char *end = literal.data + literal.length - 1;
    Buffer text = {.arena = recorder->scratch};
    for (const char *at = (const char *)memchr(literal.data, '"', literal.length) + 1; at < end;
         at++) {
        at += at[0] == '\\' && (at[1] == '"' || at[1] == '\\');
        buffer_add_char(&text, *at);
    }

    Lexer lexer = lexer_start(buffer_text(&text), recorder->lexer.symbols, recorder->lexer.arena);
    TokenList tokens = {0};
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        token.offset = name->offset;
        vec_push(recorder->scratch, &tokens, token);
    }
    recorder_pragma(recorder, tokens.items, tokens.count, name->offset);
}

static Token stateful_value(Recorder *recorder, const Token *name)
{
    recorder->passage.is_reusable = false;
    vec_push(recorder->scratch, &recorder->extras.stateful,
             (StatefulUse){name->symbol, name->offset});
    if (token_spells(name, "__BASE_FILE__")) {
        return string_token(recorder, name, recorder->preprocessor->main_file->path);
    }
    return number_token(recorder, name,
                        token_spells(name, "__COUNTER__") ? recorder->preprocessor->counter++
                                                          : recorder->preprocessor->current.depth);
}

static Token value_of(Recorder *recorder, const Token *name)
{
    File *file = recorder->file;
    Token position = *name;
    position.is_position = true;
    if (token_spells(name, "__LINE__")) {
        return number_token(recorder, &position,
                            lines_number(file_lines(recorder->worker, file), name->offset));
    }
    if (symbol_is_one_of(name->symbol, "__FILE__ __FILE_NAME__")) {
        return string_token(recorder, &position,
                            token_spells(name, "__FILE__") ? file->path : path_name(file->path));
    }
    if (symbol_is_one_of(name->symbol, "__COUNTER__ __INCLUDE_LEVEL__ __BASE_FILE__")) {
        return stateful_value(recorder, name);
    }
    if (symbol_is_one_of(name->symbol, "__DATE__ __TIME__ __TIMESTAMP__")) {
        return string_token(recorder, name, "");
    }
    return number_token(recorder, name,
                        token_word(name) == WORD_HAS_INCLUDE ? has_include(recorder, name)
                                                             : ask_compiler(recorder, name));
}

bool recorder_builtin(void *host, Token *token)
{
    if (token_spells(token, "_Pragma")) {
        pragma_operator(host, token);
        return false;
    }
    *token = value_of(host, token);
    return true;
}
