// A project file reads every name that it spells. A system header reads those that it tests.
#include "rules/other_platform/skipped_settings.h"

#include "rewrite/pp/branches.h"

// Only the addresses of these matter: they are the topics of memos.
static const char NAMES_TOPIC[] = "spelled names";
static const char STRETCHES_TOPIC[] = "stretches";

#define NEVER_READ UINT32_MAX

// A file up to one of its includes, or to its end.
typedef struct {
    File *file;
    const PointerMap *names; // from each name to where its first read ends, or to NEVER_READ
    uint32_t end;
} Stretch;

typedef VEC(Stretch) StretchList;

static void add_name(PointerMap *names, Arena *arena, const Token *token, uint32_t read)
{
    if (token->kind == TOKEN_IDENTIFIER) {
        PointerCell *cell = pointer_map_add(names, arena, token->symbol);
        cell->number = cell->number == 0 ? read : MIN(cell->number, read);
    }
}

// The names from an offset on, which must be at the start or the end of a text between directives.
static PointerMap read_names(Worker *worker, const File *file, uint32_t from)
{
    const Directive *previous = NULL;
    PointerMap names = {0};
    const Outline *outline = &file->outline;
    for (const Directive *each; (each = outline_next_possible(outline, previous));
         previous = each) {
        if (file->in_tree && each->follows_text && each->line_start > from &&
            !(previous && branch_is_never_taken(outline, previous))) {
            Lexer lexer = file_lex_before(file, each, &worker->arena);
            lexer.symbols = &worker->engine->symbols;
            for (Token token; (token = lexer_next(&lexer)).kind != TOKEN_END;) {
                add_name(&names, &worker->job, &token, token.end);
            }
        }

        bool has_names = file->in_tree || directive_is_conditional(each) || directive_macro(each);
        for (uint32_t index = 0; has_names && each->start >= from && index < each->token_count;
             index++) {
            bool is_read = !directive_macro(each) || (index > 0 && file->in_tree);
            const Token *token = &each->tokens[index];
            add_name(&names, &worker->job, token, is_read ? token->end : NEVER_READ);
        }
    }
    return names;
}

static const PointerMap *names_of(RuleContext *context, const File *file)
{
    const PointerMap *known = context_recall(context, (uintptr_t)file, (uintptr_t)NAMES_TOPIC);
    if (known) {
        return known;
    }

    Arena *arena = &context->worker->arena;
    PointerMap names = read_names(context->worker, file, 0);
    if (names.cells) {
        names.cells = arena_copy(arena, names.cells, sizeof(PointerCell) << names.bits);
    }
    return context_remember(context, (uintptr_t)file, (uintptr_t)NAMES_TOPIC,
                            arena_copy(arena, &names, sizeof(names)));
}

static void add_stretches(StretchList *stretches, RuleContext *context, PointerMap *entered,
                          const Found *found)
{
    File *file = file_load(context->worker, found->file);
    Stretch stretch = {file, names_of(context, file)};
    pointer_map_add(entered, context->arena, file);
    const SearchPath *search = context->textual->setup->search;
    for (const Directive *each = NULL;
         file->in_tree && (each = outline_next_possible(&file->outline, each));) {
        const Found *next = directive_includes(each)
                                ? possible_include(context->worker, search, found, each).found
                                : NULL;
        if (next && next->file && next->file->in_tree && !pointer_map_has(entered, next->file)) {
            stretch.end = each->start;
            vec_push(context->arena, stretches, stretch);
            add_stretches(stretches, context, entered, next);
        }
    }
    stretch.end = NEVER_READ;
    vec_push(context->arena, stretches, stretch);
}

// The project's files in their order, and then the system headers that the unit reads here.
static const StretchList *stretches_of(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    const StretchList *known = unit_recall(context->worker, include->unit, STRETCHES_TOPIC);
    if (known) {
        return known;
    }

    StretchList stretches = {0};
    PointerMap entered = {0};
    add_stretches(&stretches, context, &entered, include->site->found);
    for (uint32_t step = include->alone->forced_steps; step < include->alone->steps.count; step++) {
        File *file = include->alone->steps.items[step]->file;
        if (!pointer_map_has(&entered, file)) {
            add_stretches(&stretches, context, &entered, &(Found){file, file->folder});
        }
    }

    Arena *arena = unit_arena(context->worker, include->unit);
    StretchList *kept = arena_new(arena, StretchList);
    vec_copy(arena, kept, &stretches);
    return unit_remember(context->worker, include->unit, STRETCHES_TOPIC, kept);
}

// Whether a definition makes the includer's of no account to what follows it. A system header is
// trusted with its own macros. One in an #else is taken to have a twin in each other branch.
static bool supplants(const File *file, const Directive *definition, const Macro *write)
{
    const Macro *own = file->states[definition - file_directive(file, 0)].macro;
    if (!own || !file->in_tree) {
        return own != NULL;
    }
    if (file_always_takes(file, definition)) {
        return true;
    }
    const Directive *branch = file_directive(file, definition->branch);
    return directive_absent_macro(branch) == write->name ? own->hash == write->hash
                                                         : branch->kind == DIRECTIVE_ELSE;
}

// `#ifndef NAME` counts as a part of the definition that it guards.
static bool is_supplanted(const File *file, const Macro *write, uint32_t read, uint32_t end)
{
    vec_each (each, &file->outline.directives) {
        if (directive_macro(each) != write->name) {
            continue;
        }
        const Directive *branch =
            each->branch == NO_DIRECTIVE ? NULL : file_directive(file, each->branch);
        bool is_default = branch && directive_absent_macro(branch) == write->name;
        uint32_t start = is_default ? branch->start : each->start;
        bool encloses_read = !is_default && read != NEVER_READ &&
                             (!branch || read < file_directive(file, branch->next_branch)->start);
        if (start < MIN(read, end) && (encloses_read || supplants(file, each, write))) {
            return true;
        }
    }
    return false;
}

static bool only_includes_system_headers(const CheckedInclude *include, File *file,
                                         const Directive *branch)
{
    const Directive *end = file_directive(file, branch->next_branch);
    for (const Directive *each = branch + 1; each < end; each++) {
        const Found *found =
            directive_includes(each) && !each->follows_text
                ? possible_include(include->context->worker, include->source->setup->search,
                                   &(Found){file, file->folder}, each)
                      .found
                : NULL;
        if (!found || (found->file && file_is_user_code(found->file))) {
            return false;
        }
    }
    return !end->follows_text && end > branch + 1;
}

// System headers are trusted, and so is a test that only chooses among them.
static bool chooses_system_headers(const CheckedInclude *include, File *file, const Directive *test)
{
    const Directive *last = test;
    while (file_directive(file, last->next_branch)->kind != DIRECTIVE_ENDIF) {
        last = file_directive(file, last->next_branch);
    }
    return file->in_tree && only_includes_system_headers(include, file, test) &&
           only_includes_system_headers(include, file, last);
}

// Returns the first read from `read` on that counts. An #undef matters only to a test.
static uint32_t first_affected(const CheckedInclude *include, File *file, uint32_t read,
                               const Macro *write)
{
    while (read != 0 && read != NEVER_READ) {
        const Directive *next = file_directive_after(file, read - 1);
        bool is_test =
            next->start < read && next->kind != DIRECTIVE_ENDIF && directive_is_conditional(next);
        if (is_test ? !chooses_system_headers(include, file, next) : macro_is_defined(write)) {
            return read;
        }
        uint32_t from = next->start < read ? next->next_line : next->line_start;
        PointerMap later = read_names(include->context->worker, file, from);
        read = pointer_map_find(&later, write->name)->number;
    }
    return NEVER_READ;
}

static PossibleRead find_read(const CheckedInclude *include, const Macro *write)
{
    const PatternList *importable = &include->context->policy->importable;
    vec_each_of (stretch, *stretches_of(include)) {
        if (stretch->file == write->file) {
            break;
        }
        uint32_t read = pointer_map_find(stretch->names, write->name)->number;
        if (read == 0 || patterns_match(importable, stretch->file->name)) {
            continue;
        }

        read = read < stretch->end ? first_affected(include, stretch->file, read, write) : read;
        if (is_supplanted(stretch->file, write, read, stretch->end)) {
            break;
        }
        if (read < stretch->end) {
            return (PossibleRead){stretch->file, read - (uint32_t)symbol_text(write->name).length};
        }
    }
    return (PossibleRead){0};
}

PossibleRead possible_read_of(const CheckedInclude *include, const Macro *write)
{
    static const PossibleRead NONE = {0};
    Worker *worker = include->context->worker;
    const PossibleRead *known = unit_recall(worker, include->unit, write);
    if (!known) {
        PossibleRead read = find_read(include, write);
        known = unit_remember(
            worker, include->unit, write,
            read.file ? arena_copy(unit_arena(worker, include->unit), &read, sizeof(read)) : &NONE);
    }
    return *known;
}
