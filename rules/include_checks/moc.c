// read-by-generator: Qt's moc preprocesses a file with all that it includes, and passes over an
// import. It takes macros from those headers, and Qt's own declarations: interfaces, meta types,
// and which classes are QObjects.
#include "rules/include_checks/checks.h"

#include <ctype.h>
#include <string.h>

// What makes CMake's AUTOMOC, qmake and Meson's users run moc on a file.
static const char MARKS[] = "Q_OBJECT Q_GADGET Q_GADGET_EXPORT Q_NAMESPACE Q_NAMESPACE_EXPORT "
                            "Q_PLUGIN_METADATA Q_ENUM_NS";

// As in Q_DECLARE_INTERFACE and Q_DECLARE_METATYPE.
static const char DECLARING[] = "Q_DECLARE_";

// What a file has for moc.
typedef enum { QT_NOT_READ_YET, QT_NOTHING, QT_DECLARATIONS, QT_MARK } QtRole;

// A source must include what moc makes of it, whatever macro has marked it.
static bool includes_own_moc(Arena *arena, const Directive *directive)
{
    HeaderName header;
    return directive_includes(directive) &&
           tokens_header_name(&header, arena, directive->tokens, directive->token_count) > 0 &&
           text_ends_with(header.name, ".moc");
}

// A quick test that spares most files the lexer.
static bool has_word_of_qt(Text text)
{
    for (const char *at = strstr(text.data, "Q_"); at; at = strstr(at + 1, "Q_")) {
        if (at == text.data || !isalnum((unsigned char)at[-1])) {
            return true;
        }
    }
    return false;
}

static bool has_mark(Arena *arena, const File *file)
{
    if (vec_any(directive, &file->outline.directives, includes_own_moc(arena, directive))) {
        return true;
    }
    if (file->outline.fault || !has_word_of_qt(file->text)) {
        return false;
    }
    Lexer lexer = lexer_start(file->text, NULL, arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        if (text_starts_with(token_text(&token), "Q_") &&
            words_contain(MARKS, token_text(&token))) {
            return true;
        }
    }
    return false;
}

static QtRole role_of(RuleContext *context, const File *file)
{
    PointerCell *role = pointer_map_add(&context->memory->qt_roles, &context->worker->arena, file);
    if (role->number == QT_NOT_READ_YET && file->in_tree && has_mark(context->arena, file)) {
        role->number = QT_MARK;
    } else if (role->number == QT_NOT_READ_YET) {
        bool declares = file_is_user_code(file) && text_contains(file->text, DECLARING);
        role->number = declares ? QT_DECLARATIONS : QT_NOTHING;
    }
    return role->number;
}

// Maps each file of the source that moc reads to the marked file that leads it there.
static const PointerMap *find_moc_files(RuleContext *context)
{
    Arena *arena = context->arena;
    PointerMap *files = arena_new(arena, PointerMap);
    vec_each (inclusion, &context->textual->inclusions) {
        if (role_of(context, inclusion->file) == QT_MARK) {
            pointer_map_add(files, arena, inclusion->file)->pointer = inclusion->file;
        }
    }

    for (size_t known = 0; known < files->count;) {
        known = files->count;
        vec_each (site, &context->textual->sites) {
            File *marked = pointer_map_find(files, site->file)->pointer;
            const File *header = site_header(site);
            if (marked && header && header->in_tree && !pointer_map_has(files, header)) {
                pointer_map_add(files, arena, header)->pointer = marked;
            }
        }
    }
    return files;
}

// moc has macros of its own, such as Q_MOC_RUN, and so may take a branch that the compiler skips.
// The library's macros matter to it only in conditions.
static const Macro *find_needed_macro(const CheckedInclude *include)
{
    steps_each (step, passage, include->source) {
        if (!pointer_map_has(include->context->moc_files, passage->file) ||
            translation_reads_file(include->alone, passage->file)) {
            continue;
        }
        vec_each (read, &passage->reads) {
            const Macro *macro = read->value;
            if (macro && macro->file && translation_reads_file(include->alone, macro->file) &&
                (file_is_user_code(macro->file) || read->kind == READ_TESTED)) {
                return macro;
            }
        }
    }
    return NULL;
}

Hazard *check_moc(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (include->is_import) {
        return NULL;
    }
    if (!context->moc_files) {
        context->moc_files = find_moc_files(context);
    }
    File *marked = pointer_map_find(context->moc_files, include->site->file)->pointer;
    if (!marked) {
        return NULL;
    }

    const Macro *macro = find_needed_macro(include);
    if (!macro &&
        !vec_any(step, &include->alone->steps, role_of(context, (*step)->file) != QT_NOTHING)) {
        return NULL;
    }
    return hazard_from(context->arena, RULE_READ_BY_GENERATOR, (Cause){"moc", marked},
                       "moc reads {file}, knows no import, and would miss %s of %s",
                       macro ? string_format(context->arena, "the macro %s", macro->name->name)
                             : "the Qt declarations",
                       include->spelled);
}
