// A name that only some builds have is exported under the headers' own conditions. The interface
// tests those after the headers, where they may no longer hold, so each is tried there first.
#include "module_generator/draft.h"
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

// The bits of the builds in which the condition holds after the headers.
static uint64_t where_holds(const ModuleDraft *draft, const char *condition)
{
    const Symbol *mark = worker_intern(draft->worker, text_of("HUMIGRATE_HOLDS"));
    const char *test = string_format(draft->arena, "%s#if %s\n#define %s\n#endif\n",
                                     draft->generated->absolute_includes, condition, mark->name);
    uint64_t builds = 0;
    vec_each (build, &draft->builds) {
        const Translation *read = draft_translate(draft, build, test);
        builds |= translation_last_write(read, mark, NO_STEP) ? build->bit : 0;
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

// Joins those conditions around a declaration that hold in its build, and fail in some build that
// lacks the name.
static const char *condition_of(const ModuleDraft *draft, const PublicName *name,
                                const HeaderBuild *build, const Entity *entity)
{
    Arena *arena = draft->arena;
    const Inclusion *inclusions = build->translation->inclusions.items;
    const File *file = file_find(draft->worker, entity->path);
    StringList terms = {0};
    add_terms(&terms, arena, file, entity->offset);
    const Inclusion *inclusion =
        vec_find(each, &build->translation->inclusions, each->file == file);
    for (; inclusion && inclusion->parent != NO_INCLUSION;
         inclusion = &inclusions[inclusion->parent]) {
        add_terms(&terms, arena, inclusions[inclusion->parent].file, inclusion->offset);
    }

    uint64_t others = ((UINT64_C(1) << draft->builds.count) - 1) & ~name->builds;
    StringList telling = {0};
    vec_each (term, &terms) {
        uint64_t holds = where_holds(draft, *term);
        if ((holds & build->bit) && (others & ~holds)) {
            vec_push(arena, &telling, *term);
        }
    }
    return join(arena, &telling, " && ");
}

const char *find_condition(const ModuleDraft *draft, const PublicName *name)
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
    const char *condition = join(draft->arena, &ways, " || ");
    bool is_exact = !strings_contain(&ways, "") && where_holds(draft, condition) == name->builds;
    return is_exact ? condition : NULL;
}
