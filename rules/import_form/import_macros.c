// Finds the few macros, and the few files, that the rules of form need to look at.
#include "rules/import_form/form.h"

// `module` is a common name, and counts only where a declaration could start.
static bool gives_import(const Macro *macro, const SymbolList *known)
{
    for (uint32_t index = 0; macro_is_defined(macro) && index < macro->body_count; index++) {
        const Token *token = &macro->body[index];
        Word word = token_word(token);
        bool starts = index == 0 || token_is(token - 1, ';');
        if (word == WORD_IMPORT || word == WORD_EXPORT || (word == WORD_MODULE && starts) ||
            is_import_macro(known, token)) {
            return true;
        }
    }
    return false;
}

bool file_defines_import_macro(const File *file)
{
    return vec_any(macro, &file->macros, gives_import(macro, &(SymbolList){0}));
}

static void consider(SymbolList *names, Arena *arena, const Macro *macro)
{
    if (gives_import(macro, names) && !vec_contains(names, macro->name)) {
        vec_push(arena, names, macro->name);
    }
}

SymbolList find_import_macros(Arena *arena, const Translation *translation)
{
    SymbolList names = {0};
    size_t known = 0;
    do {
        known = names.count;
        vec_each (macro, &translation->setup->command_line) {
            consider(&names, arena, *macro);
        }
        vec_each (inclusion, &translation->inclusions) {
            vec_each (macro, &inclusion->file->macros) {
                consider(&names, arena, macro);
            }
        }
    } while (known != names.count);
    return names;
}

// Between two directives with no text there are only comments, such as a licence.
static bool is_between_directives(const File *file, uint32_t offset)
{
    const Directive *next = file_directive_after(file, offset);
    return offset < next->line_start && !next->follows_text;
}

static bool has_word(const File *file, const char *word)
{
    const char *text = file->text.data;
    size_t length = strlen(word);
    for (const char *at = strstr(text, word); at; at = strstr(at + length, word)) {
        bool continues = isalnum((unsigned char)at[length]) || at[length] == '_';
        bool starts = at == text || (!isalnum((unsigned char)at[-1]) && at[-1] != '_');
        if (starts && !continues && !is_between_directives(file, (uint32_t)(at - text))) {
            return true;
        }
    }
    return false;
}

static bool has_spliced_word(Text text)
{
    for (const char *at = strchr(text.data, '\\'); at; at = strchr(at + 1, '\\')) {
        if (at > text.data && splice_length(at) > 0 && isalpha((unsigned char)at[-1])) {
            return true;
        }
    }
    return false;
}

bool file_may_have_imports(const File *file, const SymbolList *import_macros)
{
    return vec_any(name, import_macros, has_word(file, (*name)->name)) ||
           has_word(file, "import") || has_word(file, "module") || has_spliced_word(file->text);
}

bool is_import_macro(const SymbolList *import_macros, const Token *token)
{
    return token->kind == TOKEN_IDENTIFIER && vec_contains(import_macros, token->symbol);
}
