#include "rewrite/toolchain/search_order.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/family.h"

#include <string.h>

static const char SYSROOT_VARIABLE[] = "$SYSROOT";

typedef struct {
    Placement placement;
    size_t position;
    const char *spelling;
} Candidate;

typedef struct {
    Arena *arena;
    const Flags *flags;
    const Family *family;
    VEC(Candidate) candidates;
    const char *doubt;
} Sorter;

// What follows the mark that stands for the sysroot, or NULL when the name has none.
static const char *rest_below_sysroot(const Family *family, const FolderOption *folder)
{
    const char *name = folder->name;
    if (name[0] == '=') {
        return name + 1;
    }
    if (family->knows_sysroot_variable && string_starts_with(name, SYSROOT_VARIABLE)) {
        return name + strlen(SYSROOT_VARIABLE);
    }
    return folder->source == FOLDER_IN_SYSROOT && name[0] == '/' ? name : NULL;
}

// A folder's path. No probe tells the sysroot or the prefix that a compiler was built with.
static const char *spell(Sorter *sorter, const FolderOption *folder)
{
    const char *sysroot = sorter->flags->sysroot;
    const char *rest = rest_below_sysroot(sorter->family, folder);
    if (rest && sysroot) {
        bool doubles_slash = rest[0] == '/' && text_ends_with(text_of(sysroot), "/");
        return string_format(sorter->arena, "%s%s", sysroot, rest + doubles_slash);
    }

    if (rest && folder->source != FOLDER_IN_SYSROOT) {
        sorter->doubt = string_format(
            sorter->arena, "the folder %s is in a sysroot that no option names", folder->name);
    } else if (folder->lacks_prefix && sorter->family->has_own_prefix) {
        sorter->doubt = string_format(
            sorter->arena, "the folder %s takes a prefix that no -iprefix names", folder->name);
    }
    return folder->name;
}

static void add_candidate(Sorter *sorter, Placement placement, const char *spelling)
{
    Candidate candidate = {placement, sorter->candidates.count, spelling};
    vec_push(sorter->arena, &sorter->candidates, candidate);
}

static void add_options(Sorter *sorter, const FolderOptionList *folders)
{
    vec_each (folder, folders) {
        add_candidate(sorter, sorter->family->placements[folder->source], spell(sorter, folder));
    }
}

static int compare_candidates(const void *left_item, const void *right_item)
{
    const Candidate *left = left_item;
    const Candidate *right = right_item;
    if (left->placement.chain != right->placement.chain) {
        return ORDER_OF(left->placement.chain, right->placement.chain);
    }
    if (left->placement.rank != right->placement.rank) {
        return ORDER_OF(left->placement.rank, right->placement.rank);
    }
    return ORDER_OF(left->position, right->position);
}

SearchOrder search_order_of(Arena *arena, const Flags *flags, const Toolchain *toolchain)
{
    Sorter sorter = {arena, flags, toolchain->family};
    add_options(&sorter, &toolchain->configured_folders);
    add_options(&sorter, &flags->folders);
    vec_each (folder, &toolchain->folders) {
        add_candidate(&sorter, (Placement){CHAIN_BUILT_IN}, *folder);
    }
    vec_sort(&sorter.candidates, compare_candidates);

    SearchOrder order = {.doubt = sorter.doubt};
    vec_each (candidate, &sorter.candidates) {
        const char *path = path_join(arena, flags->directory, candidate->spelling);
        vec_push(arena, &order.folders,
                 (SearchFolder){candidate->placement.chain, path, candidate->spelling});
    }
    return order;
}
