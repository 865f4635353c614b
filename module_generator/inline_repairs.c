// A module exports nothing with internal linkage. `inline` in place of `static`, or before a
// constant, gives a name external linkage. --verify decides whether that changes a program.
#include "module_generator/draft.h"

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
        vec_push(arena, &tokens, token);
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

// The functions and variables that the sources' files declare, as lists by their names.
static PointerMap index_declarations(const ModuleDraft *draft)
{
    PointerMap by_name = {0};
    PointerMap seen = {0};
    vec_each (command, &draft->run->commands) {
        Flags flags = flags_read(draft->arena, command);
        const Found *found = search_source(draft->worker, command->file);
        if (flags.language != LANGUAGE_CXX || !found->file) {
            continue;
        }
        const Translation *source =
            translate(draft->worker, found, setup_for(draft->worker, &flags), MODE_TEXTUAL);
        steps_each (step, passage, source) {
            if (pointer_map_add(&seen, draft->arena, passage)->number++ > 0) {
                continue;
            }
            vec_each (each, &passage->declarations) {
                if (each->name && declaration_is_free(each)) {
                    PointerCell *cell = pointer_map_add(&by_name, draft->arena, each->name);
                    cell->pointer =
                        cell->pointer ? cell->pointer : arena_new(draft->arena, NameEntryList);
                    vec_push(draft->arena, (NameEntryList *)cell->pointer,
                             (NameEntry){each, passage});
                }
            }
        }
    }
    return by_name;
}

// The linker would take one definition for both, and no source alone can show that.
static bool has_namesake(const PointerMap *by_name, const NameEntry *entry)
{
    const Declaration *own = entry->declaration;
    const NameEntryList *others = pointer_map_find(by_name, own->name)->pointer;
    return others && vec_any(other, others,
                             other->passage->file != entry->passage->file &&
                                 other->declaration->space == own->space &&
                                 other->declaration->kind == own->kind &&
                                 !(declaration_is_internal(other->declaration) &&
                                   file_kind_is_source(other->passage->file->kind)));
}

FixList find_inline_repairs(const ModuleDraft *draft, const NameEntryList *internal)
{
    Arena *arena = draft->arena;
    FixList fixes = {0};
    PointerMap by_name = draft->run->settings->policy->repairs && internal->count > 0
                             ? index_declarations(draft)
                             : (PointerMap){0};
    vec_each (entry, internal) {
        const Declaration *declaration = entry->declaration;
        File *file = entry->passage->file;
        TokenList specifiers = specifiers_of(arena, file, declaration);
        if (!file->in_tree || declaration->in_unnamed_namespace || specifiers.count == 0 ||
            has_namesake(&by_name, entry) ||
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
