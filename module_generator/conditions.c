// A name that only some builds have is exported under the headers' own conditions. Those are tested
// after the headers, where they may no longer hold, so each is tried there in every build.
#include "module_generator/steps.h"
#include "rules/import_form/configurations.h"

static const char *expression_of(Arena *arena, const Directive *directive, bool is_negated)
{
    Text operand = text_of(directive_spell(arena, directive));
    Text keyword;
    text_split(&keyword, &operand, ' ');
    if (directive->kind == DIRECTIVE_IF || directive->kind == DIRECTIVE_ELIF) {
        return string_format(arena, "%s(%.*s)", is_negated ? "!" : "", TEXT_ARGS(operand));
    }
    bool tests_absence =
        directive->kind == DIRECTIVE_IFNDEF || directive->kind == DIRECTIVE_ELIFNDEF;
    return string_format(arena, "%sdefined(%.*s)", tests_absence != is_negated ? "!" : "",
                         TEXT_ARGS(operand));
}

// Adds all that must hold to get to a place in a file.
static void add_terms(StringList *terms, Arena *arena, const File *file, uint32_t offset)
{
    for (int32_t branch = branch_at(file, offset); branch != NO_DIRECTIVE;
         branch = file_directive(file, branch)->branch) {
        const Directive *own = file_directive(file, branch);
        for (int32_t index = own->opening; index != branch;
             index = file_directive(file, index)->next_branch) {
            vec_push(arena, terms, expression_of(arena, file_directive(file, index), true));
        }
        if (own->kind != DIRECTIVE_ELSE) {
            vec_push(arena, terms, expression_of(arena, own, false));
        }
    }
}

// A bit for each build.
static uint64_t where_holds(const Draft *draft, const char *condition)
{
    const Symbol *mark = worker_intern(draft->worker, text_of("HUMIGRATE_HOLDS"));
    const char *test =
        string_format(draft->arena, "#if %s\n#define %s\n#endif\n", condition, mark->name);
    uint64_t builds = 0;
    for (size_t index = 0; index < draft->builds.count; index++) {
        const Translation *read = draft_translate(draft, &draft->builds.items[index], test);
        builds |= (uint64_t)(translation_last_write(read, mark, NO_STEP) != NULL) << index;
    }
    return builds;
}

static const char *join(Arena *arena, StringList *parts, const char *separator)
{
    strings_sort_unique(parts);
    Buffer text = {.arena = arena};
    vec_each (part, parts) {
        buffer_format(&text, "%s%s", part == parts->items ? "" : separator, *part);
    }
    return buffer_string(&text);
}

// Of the terms around a declaration, those that hold in its build and tell it from one that lacks
// the name.
static const char *condition_of(const Draft *draft, const PublicName *name, const Build *build,
                                const Entity *entity)
{
    const Translation *read = build->translation;
    const File *file = file_find(draft->worker, entity->path);
    StringList terms = {0};
    add_terms(&terms, draft->arena, file, entity->offset);
    for (const Inclusion *inclusion = vec_find(each, &read->inclusions, each->file == file);
         inclusion && inclusion->parent != NO_INCLUSION;
         inclusion = &read->inclusions.items[inclusion->parent]) {
        add_terms(&terms, draft->arena, read->inclusions.items[inclusion->parent].file,
                  inclusion->offset);
    }

    uint64_t others = ((UINT64_C(1) << draft->builds.count) - 1) & ~name->builds;
    StringList telling = {0};
    vec_each (term, &terms) {
        uint64_t holds = where_holds(draft, *term);
        if ((holds >> (build - draft->builds.items) & 1) && (others & ~holds)) {
            vec_push(draft->arena, &telling, *term);
        }
    }
    return join(draft->arena, &telling, " && ");
}

const char *find_condition(const Draft *draft, const PublicName *name)
{
    const Entity *model = name->entity;
    StringList ways = {0};
    vec_each (build, &draft->builds) {
        const Entity *entity = vec_find(each, &build->entities,
                                        string_equal(each->name, model->name) &&
                                            string_equal(each->space->path, model->space->path));
        if (entity) {
            vec_push(draft->arena, &ways, condition_of(draft, name, build, entity));
        }
    }
    if (vec_any(way, &ways, **way == '\0')) {
        return NULL;
    }
    const char *condition = join(draft->arena, &ways, " || ");
    return where_holds(draft, condition) == name->builds ? condition : NULL;
}
