// The header of macros has each #define and #undef of the module's own files that lasts, under the
// conditions that it has there. It therefore gives each configuration its own macros.
#include "module_generator/skeleton.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/context/header_chooser.h"

// Whether the headers use a macro only among themselves, and undefine it at the end.
static bool is_temporary(const ModuleDraft *draft, const Symbol *name)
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

// The include for a macro that the headers have from elsewhere, or NULL.
static const char *find_supplier(const ModuleDraft *draft, const HeaderBuild *build,
                                 const Map *standard, const PossibleIncludeList *outside,
                                 const Symbol *name)
{
    Arena *arena = draft->arena;
    const Macro *macro = translation_last_write(build->translation, name, NO_STEP);
    if (!macro_is_defined(macro) || pointer_map_has(&build->own, macro->file)) {
        return NULL;
    }
    HeaderChooser chooser = {draft->worker, build->setup, {name, macro->file, .is_macro = true}};
    const char *usual = standard_header_for(arena, standard, chooser.want);
    if (!usual && symbol_is_one_of(name, "__GLIBCXX__ _GLIBCXX_RELEASE _LIBCPP_VERSION")) {
        return "<version>";
    }
    if (usual) {
        return string_format(arena, "<%s>", usual);
    }

    vec_each (include, outside) {
        chooser_offer(&chooser, include->found);
    }
    return chooser.best ? draft_spell(draft, chooser.best->file) : NULL;
}

static StringList find_includes(const ModuleDraft *draft, const NameSet *named)
{
    FoundList headers = {0};
    vec_each (file, &draft->generated->headers) {
        vec_push(draft->arena, &headers, search_source(draft->worker, (*file)->path));
    }
    Map standard = {0};
    library_index_macros(&standard, draft->arena);
    StringList includes = {0};
    vec_each (build, &draft->builds) {
        PossibleIncludeList outside =
            find_outside_includes(draft->worker, &build->own, build->translation, &headers);
        vec_each (name, &named->list) {
            const char *supplier = find_supplier(draft, build, &standard, &outside, *name);
            if (supplier) {
                vec_push(draft->arena, &includes, supplier);
            }
        }
    }
    strings_sort_unique(&includes);
    return includes;
}

// A condition can mean something else outside its header: it may test a guard, or look for a file
// beside itself. Returns a macro that `text` then gives another value, or NULL.
static const Macro *find_wrong_macro(const ModuleDraft *draft, const Skeleton *skeleton,
                                     const char *text)
{
    vec_each (build, &draft->builds) {
        const Translation *copy = draft_translate(draft, build, text);
        vec_each (line, &skeleton->lines) {
            const Symbol *name = directive_macro(line->directive);
            const Macro *wanted =
                name ? translation_last_write(build->translation, name, NO_STEP) : NULL;
            const Macro *given = name ? translation_last_write(copy, name, NO_STEP) : NULL;
            if (macro_is_defined(wanted) && draft_owns(draft, wanted->file) &&
                !(macro_is_defined(given) && given->hash == wanted->hash)) {
                return wanted;
            }
        }
    }
    return NULL;
}

static void add_macros(Buffer *text, const ModuleDraft *draft)
{
    Skeleton skeleton = skeleton_of(draft);
    vec_each (line, &skeleton.lines) {
        const Symbol *name = directive_macro(line->directive);
        if (name ? !is_temporary(draft, name) : line->directive->kind == DIRECTIVE_PRAGMA) {
            skeleton_keep(&skeleton, line);
        }
    }
    skeleton_settle(&skeleton);

    size_t start = text->length;
    StringList includes = find_includes(draft, &skeleton.named);
    vec_each (include, &includes) {
        buffer_format(text, "%s#include %s\n", include == includes.items ? "\n" : "", *include);
    }
    skeleton_write(text, &skeleton);

    const Macro *wrong = find_wrong_macro(draft, &skeleton, buffer_string(text) + start);
    if (wrong) {
        draft_warn(draft, place_of(draft->worker, wrong->file, wrong->offset),
                   string_format(draft->arena, "%s gives %s another value than the headers do",
                                 draft->spec->macros, wrong->name->name),
                   "Let its conditions test no include guard, and look for no header by a "
                   "relative name. A source that uses it keeps its includes.");
    }
}

const char *write_macros(const ModuleDraft *draft)
{
    char *guard = string_format(draft->arena, "%s_MODULE_MACROS_H", draft->spec->name);
    for (char *letter = guard; *letter; letter++) {
        *letter = (char)(*letter == '.' ? '_' : toupper((unsigned char)*letter));
    }
    Buffer text = {.arena = draft->arena};
    buffer_format(&text, "#ifndef %s\n#define %s\n", guard, guard);
    const char *internal = draft->generated->internal_name;
    if (internal) {
        buffer_format(&text,
                      "\n// Only Clang exports headers that have a name with internal linkage.\n"
                      "#ifndef __clang__\n%s#else\n",
                      draft_header_lines(draft));
    }
    add_macros(&text, draft);
    buffer_add_string(&text, internal ? "\n#endif\n#endif\n" : "\n#endif\n");
    return buffer_string(&text);
}
