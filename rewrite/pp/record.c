// Records a passage by really preprocessing it: text goes from the lexer through the expander to
// the scan, and each directive is executed when the lexer reaches it, even inside a macro's call.
#include "rewrite/pp/recorder.h"

// The scan is fed in pieces of about this many tokens, so that a huge table takes little memory.
enum { TOKENS_PER_SCAN = 1 << 18 };

enum { USUAL_NAMES_PER_PASSAGE = 15 };

static const char OPTION_ATTRIBUTES[] =
    "target target_clones optimize __target__ __target_clones__ __optimize__";

void recorder_fail(Recorder *recorder, FaultKind kind, uint32_t offset, const char *message)
{
    if (!recorder->extras.fault.message) {
        message = string_clone(&recorder->worker->arena, message);
        recorder->extras.fault = (Fault){kind, recorder->file, offset, message};
    }
}

void recorder_resume(Recorder *recorder, uint32_t offset, int32_t next_directive)
{
    const Directive *next = file_directive(recorder->file, next_directive);
    bool wanted = recorder->reads_everything ? next->follows_text : next->follows_module_line;
    recorder->directive = next_directive;
    recorder->lexer.offset = wanted ? offset : next->line_start;
    recorder->lexer.limit = next->line_start;
    recorder->lexer.in_line = false;
}

// Where only directives are read, a token counts only in an import or a module declaration.
static bool is_wanted(Recorder *recorder, const Token *token)
{
    if (token->kind == TOKEN_NEWLINE || recorder->reads_everything) {
        return token->kind != TOKEN_NEWLINE;
    }

    bool is_keyword = token_is_module_word(token) || token_word(token) == WORD_EXPORT;
    bool wanted = recorder->in_module_line || (token->starts_line && is_keyword);
    recorder->in_module_line = wanted && !token_is(token, ';') && !token_is(token, '{');
    return wanted;
}

static Token fetch(void *host, Fetch wish)
{
    Recorder *recorder = host;
    while (!recorder->has_ended) {
        Token token = recorder_lex(recorder);
        if (token.kind != TOKEN_END) {
            if (is_wanted(recorder, &token)) {
                return token;
            }
        } else if (wish == FETCH_PARENTHESIS) {
            break;
        } else {
            recorder_execute(recorder);
        }
    }
    return (Token){.text = ""};
}

static const Macro *find(void *host, const Token *name)
{
    Recorder *recorder = host;
    return recorder_read(recorder, name, recorder->in_condition ? READ_TESTED : READ_NAMED);
}

static void replace(void *host, const Token *name, const Macro *macro)
{
    Recorder *recorder = host;
    recorder_read(recorder, name, READ_REPLACED);
    if (recorder->replaced) {
        vec_push(recorder->scratch, recorder->replaced, macro);
    }
}

static bool is_past_last_include(const Recorder *recorder)
{
    const File *file = recorder->file;
    int32_t next = recorder->directive;
    return recorder->passage.actions.count == 0 &&
           (next == NO_DIRECTIVE ||
            !vec_any(each, &file->outline.directives,
                     each >= file_directive(file, next) && directive_includes(each)));
}

typedef enum { WITH_POSITIONS, WITHOUT_POSITIONS } Positions;

static uint64_t hash_tokens(uint64_t hash, const TokenList *tokens, Positions positions)
{
    vec_each (token, tokens) {
        uint64_t value = token->code;
        if (token->is_position && positions == WITHOUT_POSITIONS) {
            value = token->kind;
        } else if (token->kind == TOKEN_IDENTIFIER) {
            value = token->symbol->hash;
        } else if (token->kind != TOKEN_PUNCTUATOR || token->code == PUNCT_OTHER) {
            value = text_hash(token_text(token));
        }
        hash = (hash ^ (hash >> 29) ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return hash;
}

// An attribute that sets a function's options has a literal for its first argument.
static void note_option_attribute(Recorder *recorder)
{
    const TokenList *tokens = &recorder->tokens;
    for (size_t index = 3; index < tokens->count && !recorder->extras.option_attribute; index++) {
        const Token *literal = &tokens->items[index];
        if ((literal->kind != TOKEN_STRING && literal->kind != TOKEN_NUMBER) ||
            !token_is(literal - 1, '(') || literal[-2].kind != TOKEN_IDENTIFIER) {
            continue;
        }
        bool is_in_list = token_is(literal - 3, '(') || token_is(literal - 3, ',') ||
                          (index > 3 && words_contain("gnu __gnu__", token_text(literal - 4)));
        if (is_in_list && words_contain(OPTION_ATTRIBUTES, token_text(literal - 2))) {
            recorder->extras.option_attribute = literal[-2].symbol;
            recorder->extras.option_attribute_offset = literal[-2].offset;
        }
    }
}

static bool has_startup_attribute(const TokenList *tokens)
{
    for (size_t index = 2; index + 1 < tokens->count; index++) {
        const Token *name = &tokens->items[index];
        bool is_in_list = (token_is(name - 1, '(') && token_is(name - 2, '(')) ||
                          token_is(name - 1, ',') || token_is(name - 1, PUNCT_SCOPE);
        if (is_in_list && name->kind == TOKEN_IDENTIFIER &&
            name->symbol->length >= sizeof("destructor") - 1 &&
            words_contain("constructor destructor __constructor__ __destructor__",
                          token_text(name))) {
            return true;
        }
    }
    return false;
}

void recorder_scan(Recorder *recorder)
{
    Passage *passage = &recorder->passage;
    if (file_kind_is_source(recorder->file->kind) && is_past_last_include(recorder)) {
        recorder->scan.wants_references = false;
        if (preprocessor_skips_uses(recorder->preprocessor)) {
            passage->lacks_uses = true;
            recorder->scan.wants_uses = false;
        }
    }

    if (file_has_outcomes(recorder->file)) {
        passage->outcome = hash_tokens(passage->outcome, &recorder->tokens, WITH_POSITIONS);
    }
    if (recorder->file->in_tree) {
        passage->digest = hash_tokens(passage->digest, &recorder->tokens, WITHOUT_POSITIONS);
    }
    if (recorder->worker->engine->settings.compares_orders) {
        passage->token_hash = hash_tokens(passage->token_hash, &recorder->tokens, WITH_POSITIONS);
        passage->has_startup_attribute |= has_startup_attribute(&recorder->tokens);
    }

    note_option_attribute(recorder);
    size_t count = recorder->tokens.count;
    if (count > 0 && recorder->reads_everything) {
        vec_push(recorder->scratch, &recorder->tokens, (Token){.text = ""});
        scan_tokens(&recorder->scan, recorder->tokens.items, count);
    }
    if (count > recorder->tokens_before_pragma) {
        recorder->extras.last_pragma = NULL;
    }
    recorder->tokens_before_pragma = 0;
    passage->has_text |= count > 0;
    passage->token_count += (uint32_t)count;
    recorder->tokens.count = 0;
}

static void add_token(Recorder *recorder, const Token *token)
{
    vec_push(recorder->scratch, &recorder->tokens, *token);
    recorder->last = *token;
    size_t count = recorder->tokens.count;
    if (count >= TOKENS_PER_SCAN &&
        (token_is(token, ';') || count >= (size_t)2 * TOKENS_PER_SCAN)) {
        recorder_scan(recorder);
    }
}

// Lexes straight into the scan's tokens, up to a macro, a directive or a word that may start an
// import.
static void add_written_text(Recorder *recorder)
{
    TokenList *tokens = &recorder->tokens;
    Lexer *lexer = &recorder->lexer;
    size_t first = tokens->count;
    while (tokens->count < TOKENS_PER_SCAN) {
        vec_reserve(recorder->scratch, tokens, tokens->count + 1);
        Token *token = &tokens->items[tokens->count];
        uint32_t offset = lexer->offset;
        bool in_line = lexer->in_line;
        lexer_read(token, lexer);
        if (token->kind == TOKEN_IDENTIFIER
                ? token_is_module_word(token) || recorder_read(recorder, token, READ_NAMED)
                : token->kind == TOKEN_END) {
            lexer->offset = offset;
            lexer->in_line = in_line;
            break;
        }
        tokens->count += token->kind != TOKEN_NEWLINE;
    }
    if (tokens->count > first) {
        recorder->last = recorder->previous = vec_last(tokens);
    }
}

// Most tokens need nothing but to be passed on, and that is done in stretches.
static void add_plain_tokens(Recorder *recorder)
{
    Expander *expander = &recorder->expander;
    TokenList *tokens = &recorder->tokens;
    if (!recorder->reads_everything || recorder->has_ended || recorder->passage.actions.count > 0) {
        return;
    }

    for (TokenSpan plain;
         tokens->count < TOKENS_PER_SCAN && (plain = expander_next_plain(expander)).count > 0;) {
        vec_append(recorder->scratch, tokens, &plain);
        recorder->last = vec_last(tokens);
    }
    if (expander_is_idle(expander) && !expander->space_pending && !expander->fault &&
        token_word(&recorder->previous) != WORD_IMPORT) {
        add_written_text(recorder);
    }
}

static void read_text(Recorder *recorder)
{
    Expander *expander = &recorder->expander;
    for (Token token = expander_next(expander); token.kind != TOKEN_END;
         token = expander_next(expander)) {
        if (token_is_module_word(&token)) {
            vec_each_of (each, recorder_read_module_line(recorder, &token)) {
                add_token(recorder, each);
            }
        } else {
            add_token(recorder, &token);
        }

        // An import changes the macros, so it ends the passage as soon as nothing is half read.
        if (recorder->passage.actions.count > 0 && !recorder->has_ended &&
            expander_is_idle(expander)) {
            break;
        }
        add_plain_tokens(recorder);
    }
    recorder_scan(recorder);

    if (expander->fault) {
        recorder_fail(recorder, FAULT_MALFORMED, expander->fault_offset, expander->fault);
        recorder->directive = NO_DIRECTIVE;
    }
}

static const Extras *keep_extras(Arena *arena, const Extras *extras)
{
    if (extras->queries.count + extras->pragmas.count + extras->stateful.count == 0 &&
        !extras->fault.message && !extras->hidden_import && !extras->option_attribute) {
        return NULL;
    }

    Extras *kept = arena_copy(arena, extras, sizeof(Extras));
    vec_copy(arena, &kept->queries, &extras->queries);
    vec_copy(arena, &kept->pragmas, &extras->pragmas);
    vec_copy(arena, &kept->stateful, &extras->stateful);
    return kept;
}

static const ThirdPartyNames *keep_third_party(Arena *arena, const Recorder *recorder)
{
    static const ThirdPartyNames NONE = {0};
    if (!recorder->file->is_third_party) {
        return &NONE;
    }

    ThirdPartyNames *names = arena_new(arena, ThirdPartyNames);
    vec_copy(arena, &names->callees, &recorder->scan.callees);
    vec_copy(arena, &names->uses, &recorder->scan.uses);
    return names;
}

// These are sums, so that they depend neither on the order of the reads nor on which undefined
// names were plain.
static void sum_up_reads(Passage *passage)
{
    vec_each (read, &passage->reads) {
        bool from_project = macro_is_from_project(read->value);
        uint64_t term = read->answer != 0 ? hash_combine((uintptr_t)read->name, read->answer) : 0;
        passage->signature += term;
        passage->fingerprint += term;
        passage->reads_project |= from_project && read_kind_uses_macro(read->kind);
        if (from_project && macro_is_defined(read->value) && read->kind != READ_NAMED) {
            passage->fingerprint += hash_combine((uintptr_t)read->name, read->value->hash);
        }
    }
}

// These flags let the rules pass over most passages.
static void sum_up_declarations(Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        passage->has_signatures |= declaration->signature != NULL;
        passage->has_thread_local |= declaration->is_dynamic_thread_local;
        passage->has_member_specializations |=
            declaration->is_member && declaration->is_specialization;
        passage->has_unmergeable |= declaration_is_unmergeable(declaration);
        passage->has_never_merged |= passage->in_tree && declaration_is_never_merged(declaration);
    }
}

static Passage *keep_passage(Recorder *recorder)
{
    Arena *arena = &recorder->worker->arena;
    const Passage *draft = &recorder->passage;
    Passage *passage = arena_copy(arena, draft, sizeof(Passage));
    vec_copy(arena, &passage->reads, &draft->reads);
    vec_copy(arena, &passage->writes, &draft->writes);
    vec_copy(arena, &passage->actions, &draft->actions);
    vec_copy(arena, &passage->plain, &draft->plain);
    vec_copy(arena, &passage->declarations, &recorder->scan.declarations);
    if (passage->in_tree) {
        vec_copy(arena, &passage->uses, &recorder->scan.uses);
        vec_copy(arena, &passage->local_names, &recorder->scan.local_names);
    }
    vec_copy(arena, &passage->referrers, &recorder->scan.referrers);
    passage->third_party = keep_third_party(arena, recorder);
    sum_up_declarations(passage);
    passage->id = passage->in_tree ? 0 : recorder->worker->engine->system_passage_count++;
    passage->extras = keep_extras(arena, &recorder->extras);
    passage->end_scope = recorder->scan.scope;
    passage->is_empty = draft->reads.count + draft->writes.count + draft->plain.count == 0 &&
                        !passage->extras && !draft->has_text && !draft->has_pragma_once &&
                        !draft->poisons_names;
    sum_up_reads(passage);

    if (recorder->directive != NO_DIRECTIVE) {
        Checkpoint place = {.offset = recorder->lexer.offset,
                            .directive = recorder->directive,
                            .in_line = recorder->lexer.in_line};
        passage->next = checkpoint_at(recorder->worker, recorder->file, place);
    }
    return passage;
}

Passage *passage_record(Preprocessor *preprocessor, const Checkpoint *checkpoint)
{
    static const ExpanderHost HOST = {fetch, find, replace, recorder_builtin};
    Worker *worker = preprocessor->worker;
    Engine *engine = worker->engine;
    File *file = preprocessor->current.found->file;
    bool is_compared = file->is_third_party && engine->settings.compares_orders;
    arena_reset(&worker->scratch);

    Recorder recorder = {
        .preprocessor = preprocessor,
        .worker = worker,
        .scratch = &worker->scratch,
        .file = file,
        .reads_everything = engine->settings.depth == READ_EVERYTHING,
        .lexer = lexer_start(file->text, &engine->symbols, &worker->arena),
        .expander = {&HOST, &recorder, &engine->symbols, &worker->arena, &worker->scratch},
        .scan = {&engine->symbols, &engine->scopes, &worker->arena, &worker->scratch,
                 .wants_uses = file->in_tree || is_compared ||
                               (file->is_third_party && engine->settings.judges_third_party),
                 .wants_signatures = is_compared, .wants_references = file->in_tree,
                 .wants_callees = file->is_third_party, .wants_parameters = file->in_tree,
                 .scope = preprocessor->scope},
        .passage = {.file = file,
                    .in_tree = file->in_tree,
                    .scope = preprocessor->scope,
                    .is_reusable = true,
                    .plain_epoch = engine->slots.epoch},
        .notes = pointer_map_new(&worker->scratch, USUAL_NAMES_PER_PASSAGE),
    };
    recorder_resume(&recorder, checkpoint->offset, checkpoint->directive);
    recorder.lexer.in_line = checkpoint->in_line;
    read_text(&recorder);
    return keep_passage(&recorder);
}
