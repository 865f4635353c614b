// Walks two programs side by side, from their initialisers and from what the linker sees. Globals
// that are paired must have the same linkage and digest, and their references are paired in turn.
// A local global is known only by where it is referred to, so its name may change, and it may go if
// nothing uses it.
#include "rewrite/program_diff/program.h"

typedef struct {
    const Global *before;
    const Global *after;
    const Global *user; // the later program's global that refers to `after`, or NULL
} GlobalPair;

typedef struct {
    Arena *arena;
    LinkageRule rule;
    VEC(GlobalPair) pairs;
    size_t compared; // how many of the pairs have been compared
    Map paired;      // the indices of the two globals of each pair
    Map partners;    // a local variable of either program to that of the other
} ProgramWalk;

static const char *describe(const ProgramWalk *walk, const Global *global)
{
    return global_describe(walk->arena, global);
}

// Whether each is the other's only partner, as variables must be.
static bool are_partners(ProgramWalk *walk, const Global *before, const Global *after)
{
    const Global *known = map_get(&walk->partners, POINTER_KEY(before));
    if (known || map_get(&walk->partners, POINTER_KEY(after))) {
        return known == after;
    }
    map_put(&walk->partners, walk->arena, POINTER_KEY(before), (void *)after);
    map_put(&walk->partners, walk->arena, POINTER_KEY(after), (void *)before);
    return true;
}

// Clang numbers unnamed types as it meets them, even in the name of an inline function.
static bool has_no_fixed_name(const Global *global)
{
    return global->binding == BINDING_LOCAL || global->binding == BINDING_STATE ||
           (global->binding == BINDING_INLINE && global->is_function &&
            text_contains(text_of(global->name), "$_"));
}

// Clang gives a constant in a module's interface external linkage, and defines it there. Its name
// then lacks the L of an internal one.
static bool has_moved_to_module(const ProgramWalk *walk, GlobalPair pair)
{
    const char *before = pair.before->name;
    size_t shared = string_shared_length(before, pair.after->name);
    return walk->rule == MAY_BECOME_INLINE && pair.before->binding == BINDING_LOCAL &&
           !pair.before->is_function && pair.after->binding == BINDING_DECLARED &&
           before[shared] == 'L' && string_equal(before + shared + 1, pair.after->name + shared);
}

static bool has_become_inline(const ProgramWalk *walk, GlobalPair pair)
{
    return walk->rule == MAY_BECOME_INLINE && pair.before->binding == BINDING_LOCAL &&
           pair.after->binding == BINDING_INLINE;
}

// Puts the pair on the list. Returns false if the two cannot be the same thing.
static bool add_pair(ProgramWalk *walk, GlobalPair pair)
{
    if (has_moved_to_module(walk, pair)) {
        return true;
    }
    bool are_local = has_no_fixed_name(pair.before) && has_no_fixed_name(pair.after);
    if (!are_local && !has_become_inline(walk, pair) &&
        !string_equal(pair.before->name, pair.after->name)) {
        return false;
    }
    if (pair.before->binding == BINDING_STATE && !are_partners(walk, pair.before, pair.after)) {
        return false;
    }

    const size_t indices[] = {pair.before->index, pair.after->index};
    if (map_add(&walk->paired, walk->arena, KEY_OF(indices))) {
        vec_push(walk->arena, &walk->pairs, pair);
    }
    return true;
}

// Words for a pair whose globals are different things.
static const char *other_reference(const ProgramWalk *walk, GlobalPair pair)
{
    const char *before = describe(walk, pair.before);
    const char *after = describe(walk, pair.after);
    if (!pair.user) {
        return string_format(walk->arena, "%s runs in the place of %s", after, before);
    }
    if (string_equal(before, after)) {
        return string_format(walk->arena, "%s refers to another %s", describe(walk, pair.user),
                             after);
    }
    return string_format(walk->arena, "%s refers to %s instead of %s", describe(walk, pair.user),
                         after, before);
}

static const char *linkage_of(const Global *global)
{
    return *global->linkage ? global->linkage : "external";
}

// Words for a pair whose definitions differ.
static const char *other_definition(const ProgramWalk *walk, GlobalPair pair)
{
    Arena *arena = walk->arena;
    const char *name = describe(walk, pair.after);
    if (!string_equal(name, describe(walk, pair.before))) {
        return other_reference(walk, pair);
    }
    if (global_is_literal(pair.after) && pair.user) {
        return string_format(arena, "a constant in %s differs", describe(walk, pair.user));
    }
    if (pair.before->binding != pair.after->binding && pair.after->binding == BINDING_DECLARED) {
        return string_format(arena, "%s is no longer defined", name);
    }
    if (pair.before->binding != pair.after->binding && pair.before->binding == BINDING_DECLARED) {
        return string_format(arena, "%s is now defined here", name);
    }
    if (!string_equal(pair.before->linkage, pair.after->linkage)) {
        return string_format(arena, "%s is `%s` instead of `%s`", name, linkage_of(pair.after),
                             linkage_of(pair.before));
    }
    return string_format(arena, "the %s of %s differs", pair.after->is_function ? "code" : "value",
                         name);
}

static bool is_linked(const Global *global)
{
    return global->binding == BINDING_REQUIRED || global->binding == BINDING_INLINE;
}

static const char *compare_pair(ProgramWalk *walk, GlobalPair pair)
{
    const GlobalList *before = &pair.before->references;
    const GlobalList *after = &pair.after->references;

    // Between required and inline globals only the linkage counts: GCC leaves a unit's constructors
    // weak, but takes them out of their COMDAT groups.
    bool binds_alike = pair.before->binding == pair.after->binding ||
                       (is_linked(pair.before) && is_linked(pair.after));
    if ((!binds_alike || !string_equal(pair.before->linkage, pair.after->linkage)) &&
        !has_become_inline(walk, pair)) {
        return other_definition(walk, pair);
    }

    // Another callee says more than other code does, so references come first.
    for (size_t index = 0; index < before->count && index < after->count; index++) {
        GlobalPair reference = {before->items[index], after->items[index], pair.after};
        if (!add_pair(walk, reference)) {
            bool is_same = string_equal(describe(walk, pair.before), describe(walk, pair.after));
            return other_reference(walk, is_same ? reference : pair);
        }
    }
    if (pair.before->digest != pair.after->digest || before->count != after->count) {
        return other_definition(walk, pair);
    }
    return NULL;
}

// Compares the pairs on the list, and all that they lead to.
static const char *compare_pairs(ProgramWalk *walk)
{
    const char *difference = NULL;
    while (!difference && walk->compared < walk->pairs.count) {
        difference = compare_pair(walk, walk->pairs.items[walk->compared++]);
    }
    return difference;
}

// The initialisers other than those of the standard streams. `streams` takes how many come before
// the streams' first, or SIZE_MAX.
static GlobalList own_initialisers(size_t *streams, Arena *arena, const Program *program)
{
    GlobalList initialisers = {0};
    *streams = SIZE_MAX;
    vec_each (initialiser, &program->initialisers) {
        // libstdc++'s <iostream> has a static object that starts the streams. Each unit that
        // reaches it has a copy, and all but the first do nothing.
        const Global *variable = global_initialised_by(*initialiser);
        if (!variable || !string_starts_with(variable->name, "_ZStL8__ioinit")) {
            vec_push(arena, &initialisers, *initialiser);
        } else if (*streams == SIZE_MAX) {
            *streams = initialisers.count;
        }
    }
    return initialisers;
}

static const char *compare_initialisers(ProgramWalk *walk, const Program *before,
                                        const Program *after)
{
    Arena *arena = walk->arena;
    size_t old_streams = 0;
    size_t new_streams = 0;
    GlobalList old = own_initialisers(&old_streams, arena, before);
    GlobalList new = own_initialisers(&new_streams, arena, after);
    for (size_t index = 0; index < old.count && index < new.count; index++) {
        GlobalPair pair = {old.items[index], new.items[index]};
        const char *difference =
            add_pair(walk, pair) ? compare_pairs(walk) : other_reference(walk, pair);
        if (difference) {
            return difference;
        }
    }

    if (old.count > new.count) {
        return string_format(arena, "%s no longer runs", describe(walk, old.items[new.count]));
    }
    if (new.count > old.count) {
        return string_format(arena, "%s runs as well", describe(walk, new.items[old.count]));
    }
    if (old_streams < new_streams && old_streams < new.count) {
        return string_format(arena, "%s runs before the standard streams are ready",
                             describe(walk, new.items[old_streams]));
    }
    return NULL;
}

// An inline definition counts wherever both have it, as the linker may choose it for other units.
static const char *compare_definitions(ProgramWalk *walk, const Program *before,
                                       const Program *after)
{
    vec_each (each, &before->globals) {
        const Global *old = *each;
        const Global *new = map_get(&after->by_name, text_of(old->name));
        if (old->binding == BINDING_REQUIRED && !new) {
            return string_format(walk->arena, "%s is no longer defined", describe(walk, old));
        }
        if (new && (old->binding == BINDING_REQUIRED || new->binding == BINDING_REQUIRED ||
                    (old->binding == BINDING_INLINE && new->binding == BINDING_INLINE &&
                     !has_no_fixed_name(old)))) {
            add_pair(walk, (GlobalPair){old, new});
        }
    }
    const char *difference = compare_pairs(walk);
    if (difference) {
        return difference;
    }

    vec_each (each, &after->globals) {
        const Global *new = *each;
        if (new->binding == BINDING_REQUIRED && !map_get(&before->by_name, text_of(new->name))) {
            return string_format(walk->arena, "%s is now defined here", describe(walk, new));
        }
    }
    return NULL;
}

const char *program_difference(Arena *arena, const Program *before, const Program *after,
                               LinkageRule rule)
{
    ProgramWalk walk = {arena, rule};
    const char *difference = compare_initialisers(&walk, before, after);
    return difference ? difference : compare_definitions(&walk, before, after);
}
