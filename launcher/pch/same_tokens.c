// The two translations are each reduced to marks, and must have the same ones. A passage of the
// user's is marked by its tokens and by what is in force around it. The standard library's text may
// differ with the order of its own headers, so it is marked only by what it notices of the user's.
#include "launcher/pch/comparison.h"

// A later kind says more in a message; see is_better_named.
typedef enum { MARK_TEXT, MARK_PLACE, MARK_MACRO } MarkKind;

typedef struct {
    uint64_t hash;
    MarkKind kind;
    uint32_t step; // of a MARK_TEXT
    const File *file;
    const Symbol *macro;
} Mark;

typedef VEC(Mark) MarkList;

static bool is_better_named(const Mark *mark, const Mark *other)
{
    return mark->kind != other->kind ? mark->kind > other->kind
                                     : strcmp(mark->file->path, other->file->path) < 0;
}

// Hashes of the pragmas in force that change meaning, and of those for warnings.
typedef struct {
    uint64_t meaning;
    uint64_t warnings;
} PragmaState;

static PragmaState state_of(const PragmaStack *stack)
{
    PragmaState state = {0};
    for (size_t family = 0; family < COUNT_OF(stack->settings); family++) {
        for (const Setting *each = stack->settings[family]; each; each = each->older) {
            uint64_t *hash =
                pragma_changes_meaning(each->pragma) ? &state.meaning : &state.warnings;
            *hash = hash_combine(*hash, text_hash(text_of(each->pragma->text)));
        }
    }
    return state;
}

static const Scope *outside_linkage(const Scope *scope)
{
    while (scope && (scope->kind == SCOPE_EXTERN_C || scope->kind == SCOPE_EXTERN_CXX)) {
        scope = scope->parent;
    }
    return scope;
}

// A C header that does not say so itself has C linkage only where its includer does.
static bool has_cxx_functions(const Passage *passage)
{
    return !strstr(passage->file->path, "/c++/") &&
           vec_any(each, &passage->declarations,
                   each->kind == DECLARES_FUNCTION && declaration_is_free(each) &&
                       !each->is_definition && !each->is_static && !each->has_c_linkage);
}

static void add_mark(MarkList *marks, Arena *arena, Mark mark)
{
    mark.hash = hash_combine(hash_combine(mark.hash, mark.kind), (uintptr_t)mark.file);
    vec_push(arena, marks, mark);
}

static void mark_passages(MarkList *marks, const PchComparison *comparison, const Translation *read)
{
    Arena *arena = comparison->arena;
    PragmaStack stack = {0};
    PragmaState state = {0};
    uint64_t place = 0; // the scope and pragmas in which the user's text has left the library's
    for (uint32_t step = 0; step < read->steps.count; step++) {
        const Passage *passage = read->steps.items[step];
        bool is_user = is_users(comparison, passage);
        uint64_t hash = hash_combine(hash_combine(passage->token_hash, (uintptr_t)passage->scope),
                                     state.meaning);
        hash = hash_combine(hash, passage->in_tree ? state.warnings : 0);
        const PragmaList *pragmas = passage->extras ? &passage->extras->pragmas : &(PragmaList){0};
        vec_each (pragma, pragmas) {
            hash = hash_combine(hash, text_hash(text_of((*pragma)->text)));
            if ((*pragma)->family != FAMILY_SYSTEM_HEADER) {
                pragma_apply(&stack, arena, *pragma);
                state = state_of(&stack);
            }
        }

        if (is_user && passage->has_text) {
            add_mark(marks, arena, (Mark){hash, MARK_TEXT, step, passage->file});
        } else if (passage->has_text && (place != 0 || has_cxx_functions(passage))) {
            add_mark(marks, arena, (Mark){place, MARK_PLACE, step, passage->file});
        }
        if (is_user) {
            place = state.meaning + (uintptr_t)outside_linkage(passage->end_scope);
        }
    }
}

static int compare_marks(const void *left_item, const void *right_item)
{
    const Mark *left = left_item;
    const Mark *right = right_item;
    return left->hash != right->hash ? ORDER_OF(left->hash, right->hash)
                                     : ORDER_OF(left->step, right->step);
}

// The standard library's files that the source never reads have no marks.
static MarkList list_marks(const PchComparison *comparison, const Translation *read,
                           const PointerMap *own_files)
{
    Arena *arena = comparison->arena;
    MarkList marks = {0};
    mark_passages(&marks, comparison, read);
    vec_each_of (each, find_macro_crossings(arena, read, comparison->pch->roles)) {
        add_mark(&marks, arena,
                 (Mark){hash_combine((uintptr_t)each->name, macro_state(each->macro)), MARK_MACRO,
                        0, each->passage->file, each->name});
    }

    // Only the user's text counts as often as it occurs.
    Map seen = {0};
    vec_keep(mark, &marks,
             mark->kind == MARK_TEXT || (pointer_map_has(own_files, mark->file) &&
                                         map_add(&seen, arena, KEY_OF(mark->hash))));
    vec_sort(&marks, compare_marks);
    return marks;
}

// Pairs the two sorted lists. Returns the best named of the marks without a partner, or NULL.
static const Mark *pair_marks(const PchComparison *comparison, const MarkList *plain,
                              const MarkList *precompiled)
{
    const Mark *single = NULL;
    for (size_t left = 0, right = 0; left < plain->count || right < precompiled->count;) {
        const Mark *first = left < plain->count ? &plain->items[left] : NULL;
        const Mark *second = right < precompiled->count ? &precompiled->items[right] : NULL;
        if (first && second && first->hash == second->hash) {
            if (first->kind == MARK_TEXT) {
                comparison->plain.other_steps[first->step] = second->step;
                comparison->precompiled.other_steps[second->step] = first->step;
            }
            left++;
            right++;
            continue;
        }
        bool is_first = first && (!second || first->hash < second->hash);
        const Mark *mark = is_first ? first : second;
        left += is_first;
        right += !is_first;
        if (!single || (mark && is_better_named(mark, single))) {
            single = mark;
        }
    }
    return single;
}

// A trusted passage is paired with the other's first reading of the same stretch of its file.
static void pair_trusted(const PchComparison *comparison, Ordering *ordering,
                         const Translation *other)
{
    Arena *arena = comparison->arena;
    PointerMap steps = pointer_map_new(arena, other->steps.count);
    for (uint32_t step = other->steps.count; step-- > 0;) {
        pointer_map_add(&steps, arena, passage_text(other->steps.items[step]))->number = step + 1;
    }
    const PassageList *own = &ordering->translation->steps;
    ordering->other_steps = arena_array(arena, uint32_t, own->count);
    for (uint32_t step = 0; step < own->count; step++) {
        ordering->other_steps[step] =
            pointer_map_find(&steps, passage_text(own->items[step]))->number - 1;
    }
}

const char *compare_tokens(PchComparison *comparison)
{
    Arena *arena = comparison->arena;
    const Translation *plain = comparison->plain.translation;
    const Translation *precompiled = comparison->precompiled.translation;
    if (precompiled->faults.count > 0) {
        return string_format(arena, "the text of %s", precompiled->faults.items->file->name);
    }

    // The preprocessor reads an imported header once, but the compiler will get an include.
    vec_each (site, &plain->sites) {
        const File *file = site->action->kind == ACTION_IMPORT_HEADER ? site->found->file : NULL;
        if (file && pch_has_file(comparison->pch, file) &&
            role_of(comparison->pch->roles, file) == ROLE_USER && !file->outline.guard &&
            !vec_any(step, &plain->steps, (*step)->file == file && (*step)->has_pragma_once)) {
            return string_format(arena, "how often %s is read", site->found->file->name);
        }
    }

    PointerMap own_files = pointer_map_new(arena, plain->files.count);
    vec_each (file, &plain->files) {
        pointer_map_add(&own_files, arena, *file);
    }
    vec_each (file, &comparison->pch->recipe.files) {
        if (role_of(comparison->pch->roles, *file) == ROLE_USER &&
            pch_has_file(comparison->pch, *file) && !pointer_map_has(&own_files, *file)) {
            return string_format(arena, "whether %s is read", (*file)->name);
        }
    }

    pair_trusted(comparison, &comparison->plain, precompiled);
    pair_trusted(comparison, &comparison->precompiled, plain);
    MarkList left = list_marks(comparison, plain, &own_files);
    MarkList right = list_marks(comparison, precompiled, &own_files);
    const Mark *single = pair_marks(comparison, &left, &right);
    if (single && single->macro) {
        return string_format(arena, "the macro %s in %s", single->macro->name, single->file->name);
    }
    return single ? string_format(arena, "the %s of %s",
                                  single->kind == MARK_TEXT ? "text" : "place", single->file->name)
                  : NULL;
}
