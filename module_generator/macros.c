// The header of macros is the module's own files without their C++: each #define and #undef, under
// the conditions that it has there. It therefore gives each configuration its own macros. It has no
// include guard of theirs, so the headers can still be included beside it.
#include "module_generator/steps.h"
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/context/header_chooser.h"

#include <ctype.h>

// A file that is included under one condition and then under another is copied again.
enum { MOST_COPIES = 4 };

typedef struct {
    const File *file;
    const Directive *directive;
    bool is_kept;
} Item;

typedef struct {
    const Draft *draft;
    VEC(Item) items;
    FileList copied; // in the branches that are open
    PointerMap copies;
    PointerMap named; // by the items that are kept
    VEC(const Symbol *) names;
} Skeleton;

static bool opens_guard(const File *file, const Directive *directive)
{
    const Symbol *macro = directive_absent_macro(directive);
    if (!macro || directive->next_branch != directive->endif) {
        return false;
    }
    const Directive *next = directive + 1;
    return macro == file->outline.guard ||
           (next->kind == DIRECTIVE_DEFINE && directive_macro(next) == macro &&
            next->token_count == 1 && next + 1 != file_directive(file, directive->endif) &&
            directive->branch == NO_DIRECTIVE);
}

static bool saves_macro(const Directive *directive)
{
    return directive->kind == DIRECTIVE_PRAGMA && directive->token_count > 0 &&
           words_contain("push_macro pop_macro", token_text(directive->tokens));
}

static void copy_file(Skeleton *skeleton, const Found *found)
{
    const Draft *draft = skeleton->draft;
    const File *file = found->file;
    if (!vec_any(build, &draft->builds, build_owns(build, file)) ||
        vec_contains(&skeleton->copied, file) ||
        pointer_map_add(&skeleton->copies, draft->arena, file)->number++ >= MOST_COPIES) {
        return;
    }
    vec_push(draft->arena, &skeleton->copied, found->file);

    PossibleIncludeList includes =
        includes_in_any_branch(draft->worker, draft->builds.items->setup->search, found);
    uint32_t *marks = arena_array(draft->arena, uint32_t, file->outline.directives.count);
    const Symbol *guard = NULL;
    vec_each (directive, &file->outline.directives) {
        const PossibleInclude *include = vec_find(each, &includes, each->directive == directive);
        if (include && include->found && include->found->file) {
            copy_file(skeleton, include->found);
        } else if (directive_is_conditional(directive)) {
            const Directive *opening = file_directive(file, directive->opening);
            if (opens_guard(file, opening)) {
                guard = directive_absent_macro(opening);
                continue;
            }
            if (directive == opening) {
                marks[directive->opening] = skeleton->copied.count;
            }
            skeleton->copied.count = marks[directive->opening];
            vec_push(draft->arena, &skeleton->items, (Item){file, directive});
        } else if (saves_macro(directive) ||
                   (directive_macro(directive) && directive_macro(directive) != guard)) {
            vec_push(draft->arena, &skeleton->items, (Item){file, directive});
        }
    }
}

// Whether the headers use it only among themselves, and undefine it at the end.
static bool is_temporary(const Draft *draft, const Symbol *name)
{
    bool is_undefined = false;
    vec_each (build, &draft->builds) {
        const Macro *last = translation_last_write(build->translation, name, NO_STEP);
        if (macro_is_defined(last)) {
            return false;
        }
        is_undefined |= last != NULL;
    }
    return is_undefined;
}

static void keep(Skeleton *skeleton, Item *item)
{
    item->is_kept = true;
    bool skips_name = directive_macro(item->directive) != NULL;
    for (uint32_t index = skips_name; index < item->directive->token_count; index++) {
        const Token *token = &item->directive->tokens[index];
        if (token->kind == TOKEN_IDENTIFIER && !pointer_map_has(&skeleton->named, token->symbol)) {
            pointer_map_add(&skeleton->named, skeleton->draft->arena, token->symbol);
            vec_push(skeleton->draft->arena, &skeleton->names, token->symbol);
        }
    }
}

// Keeps the conditional that starts at an item if it holds anything, and returns its end.
static Item *keep_conditional(Skeleton *skeleton, Item *opening)
{
    VEC(Item *) branches = {0};
    vec_push(skeleton->draft->arena, &branches, opening);
    bool is_needed = false;
    Item *item = opening;
    while (vec_last(&branches)->directive->kind != DIRECTIVE_ENDIF) {
        item++;
        if (directive_opens_conditional(item->directive)) {
            item = keep_conditional(skeleton, item);
        } else if (directive_is_conditional(item->directive)) {
            vec_push(skeleton->draft->arena, &branches, item);
        }
        is_needed |= item->is_kept;
    }
    for (size_t index = 0; is_needed && index < branches.count; index++) {
        keep(skeleton, branches.items[index]);
    }
    return item;
}

static void prune(Skeleton *skeleton)
{
    for (size_t known = SIZE_MAX; known != skeleton->names.count;) {
        known = skeleton->names.count;
        vec_each (item, &skeleton->items) {
            const Symbol *name = directive_macro(item->directive);
            if (!item->is_kept && !directive_is_conditional(item->directive) &&
                (!name || pointer_map_has(&skeleton->named, name) ||
                 !is_temporary(skeleton->draft, name))) {
                keep(skeleton, item);
            }
        }
        vec_each (item, &skeleton->items) {
            if (directive_opens_conditional(item->directive)) {
                item = keep_conditional(skeleton, item);
            }
        }
    }
}

// The include for a macro that the headers have from elsewhere, or NULL.
static const char *find_supplier(const Draft *draft, const Build *build, const Map *standard,
                                 const PossibleIncludeList *outside, const Symbol *name)
{
    const Macro *macro = translation_last_write(build->translation, name, NO_STEP);
    if (!macro_is_defined(macro) || build_owns(build, macro->file)) {
        return NULL;
    }
    HeaderChooser chooser = {draft->worker, build->setup, {name, macro->file, .is_macro = true}};
    const char *known = standard_header_for(draft->arena, standard, chooser.want);
    known = known || !symbol_is_one_of(name, "__GLIBCXX__ _GLIBCXX_RELEASE _LIBCPP_VERSION")
                ? known
                : "version";
    if (known) {
        return string_format(draft->arena, "<%s>", known);
    }

    vec_each (include, outside) {
        chooser_offer(&chooser, include->found);
    }
    const char *root = draft->input.run->settings->tree->root;
    const char *folder =
        path_folder(draft->arena, path_join(draft->arena, root, draft->spec->macros));
    return chooser.best ? spell_header(draft->arena, draft->worker, build->setup->search, folder,
                                       chooser.best->file)
                        : NULL;
}

static StringList find_includes(const Skeleton *skeleton)
{
    const Draft *draft = skeleton->draft;
    Map standard = {0};
    library_index_macros(&standard, draft->arena);
    FoundList headers = {0};
    vec_each (header, &draft->generated->headers) {
        vec_push(draft->arena, &headers, search_source(draft->worker, (*header)->path));
    }

    StringList includes = {0};
    vec_each (build, &draft->builds) {
        PossibleIncludeList outside =
            find_outside_includes(draft->worker, &build->own, build->translation, &headers);
        vec_each (name, &skeleton->names) {
            const char *supplier = find_supplier(draft, build, &standard, &outside, *name);
            if (supplier) {
                vec_push(draft->arena, &includes, supplier);
            }
        }
    }
    strings_sort_unique(&includes);
    return includes;
}

static void add_item(Buffer *text, const Item *item)
{
    const Directive *directive = item->directive;
    if (directive_is_conditional(directive)) {
        buffer_format(text, "%s\n", directive_spell(text->arena, directive));
        return;
    }
    Text written = text_trim(text_slice(item->file->decoded, directive->start, directive->end));
    for (size_t at = 0; at < written.length; at++) {
        if (written.data[at] != '\r' || written.data[at + 1] != '\n') {
            buffer_add(text, (Text){written.data[at] == '\r' ? "\n" : written.data + at, 1});
        }
    }
    buffer_add_char(text, '\n');
}

const char *write_macros(const Draft *draft)
{
    Arena *arena = draft->arena;
    Skeleton skeleton = {draft, .copies = pointer_map_new(arena, 0),
                         .named = pointer_map_new(arena, 0)};
    vec_each (header, &draft->generated->headers) {
        copy_file(&skeleton, search_source(draft->worker, (*header)->path));
    }
    prune(&skeleton);

    char *guard = string_format(arena, "%s_MODULE_MACROS_H", draft->spec->name);
    for (char *letter = guard; *letter; letter++) {
        *letter = (char)(*letter == '.' ? '_' : toupper((unsigned char)*letter));
    }
    Buffer text = {.arena = arena};
    buffer_format(&text, "#ifndef %s\n#define %s\n", guard, guard);
    StringList includes = find_includes(&skeleton);
    vec_each (include, &includes) {
        buffer_format(&text, "%s#include %s\n", include == includes.items ? "\n" : "", *include);
    }
    vec_keep(item, &skeleton.items, item->is_kept);
    vec_each (item, &skeleton.items) {
        if (item == skeleton.items.items || item->file != item[-1].file) {
            buffer_format(&text, "\n// %s\n", path_name(item->file->path));
        }
        add_item(&text, item);
    }
    buffer_add_string(&text, "\n#endif\n");
    return buffer_string(&text);
}
