// A module exports nothing with internal linkage. `inline` in place of `static`, or before a
// constant, gives a name external linkage. --verify decides whether that changes a program.
#include "module_generator/draft.h"
#include "rules/lookup/name_set.h"

// The declaration's tokens before its name and after any attribute. There are none if a macro
// gives the name.
static TokenList specifiers_of(Arena *arena, const File *file, const Declaration *declaration)
{
    size_t next = outline_directive_after(&file->outline, declaration->offset);
    Lexer lexer = file_lex_before(file, file_directive(file, (int32_t)next), arena);
    TokenList tokens = {0};
    Token token = lexer_next(&lexer);
    for (; token.kind != TOKEN_END && token.offset < declaration->offset;
         token = lexer_next(&lexer)) {
        if (token.kind != TOKEN_NEWLINE) {
            vec_push(arena, &tokens, token);
        }
        if (words_contain("; { } ]", token_text(&token))) {
            tokens.count = 0;
        }
    }
    bool is_written =
        token_spells(&token, declaration->name->name) || token_spells(&token, "operator");
    return is_written ? tokens : (TokenList){0};
}

static Edit make_inline(const TokenList *specifiers)
{
    const Token *keyword = vec_find(each, specifiers, token_spells(each, "static"));
    if (!keyword) {
        return (Edit){specifiers->items->offset, specifiers->items->offset, "inline "};
    }
    bool is_inline =
        keyword < &vec_last(specifiers) && vec_any(each, specifiers, token_spells(each, "inline"));
    return is_inline ? (Edit){keyword->offset, keyword[1].offset, ""}
                     : (Edit){keyword->offset, keyword->end, "inline"};
}

// Adds the names of `internal` that another file of the source declares too. The linker would take
// one definition for both, and no source alone can show that.
static void add_namesakes(NameSet *namesakes, const NameEntryList *internal,
                          const Translation *source)
{
    steps_each (step, passage, source) {
        vec_each (other, &passage->declarations) {
            if (declaration_is_free(other) &&
                !(declaration_is_internal(other) && file_kind_is_source(passage->file->kind)) &&
                vec_any(own, internal,
                        own->declaration->name == other->name &&
                            own->passage->file != passage->file &&
                            own->declaration->space == other->space &&
                            own->declaration->kind == other->kind)) {
                name_set_add(namesakes, other->name);
            }
        }
    }
}

FixList find_inline_repairs(const ModuleDraft *draft, const NameEntryList *internal)
{
    Arena *arena = draft->arena;
    FixList fixes = {0};
    NameSet namesakes = {arena};
    vec_each (command, &draft->run->commands) {
        bool is_asked = draft->run->settings->policy->repairs && internal->count > 0;
        const Translation *source = is_asked ? translate_command(draft->worker, command) : NULL;
        if (source) {
            add_namesakes(&namesakes, internal, source);
        }
    }

    vec_each (entry, internal) {
        const Declaration *declaration = entry->declaration;
        File *file = entry->passage->file;
        TokenList specifiers = specifiers_of(arena, file, declaration);
        if (!file->in_tree || declaration->in_unnamed_namespace || specifiers.count == 0 ||
            name_set_has(&namesakes, declaration->name) ||
            (declaration->kind == DECLARES_VARIABLE && !declaration->is_const) ||
            patterns_match(&draft->run->settings->policy->exclude, file->name)) {
            continue;
        }

        if (!vec_any(fix, &fixes, (*fix)->file == file)) {
            vec_push(arena, &fixes, arena_copy(arena, &(Fix){FIX_REPLACE, file}, sizeof(Fix)));
        }
        Fix **fix = vec_find(each, &fixes, (*each)->file == file);
        Edit edit = make_inline(&specifiers);
        if (!vec_any(made, &(*fix)->edits, made->start == edit.start)) {
            vec_push(arena, &(*fix)->edits, edit);
        }
    }
    return fixes;
}
