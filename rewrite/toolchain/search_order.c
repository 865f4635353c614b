#include "rewrite/toolchain/search_order.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/family.h"

// What follows the mark that stands for the sysroot, or NULL when the name has none.
static const char *rest_below_sysroot(const Family *family, const FolderOption *folder)
{
    Text rest = text_of(folder->name);
    bool is_marked = text_take_prefix(&rest, "=") ||
                     (family->knows_sysroot_variable && text_take_prefix(&rest, "$SYSROOT")) ||
                     (folder->source == FOLDER_IN_SYSROOT && text_starts_with(rest, "/"));
    return is_marked ? rest.data : NULL;
}

// A folder's path. No probe tells the sysroot or the prefix that a compiler was built with, so a
// folder that needs one gives a doubt.
static const char *spell(SearchOrder *order, Arena *arena, const char *sysroot,
                         const Family *family, const FolderOption *folder)
{
    const char *rest = rest_below_sysroot(family, folder);
    if (rest && sysroot) {
        bool doubles_slash = rest[0] == '/' && text_ends_with(text_of(sysroot), "/");
        return string_format(arena, "%s%s", sysroot, rest + doubles_slash);
    }

    if (rest && folder->source != FOLDER_IN_SYSROOT) {
        order->doubt = string_format(arena, "the folder %s is in a sysroot that no option names",
                                     folder->name);
    } else if (folder->lacks_prefix && family->has_own_prefix) {
        order->doubt = string_format(arena, "the folder %s takes a prefix that no -iprefix names",
                                     folder->name);
    }
    return folder->name;
}

// Inserts a folder behind all those of its own or an earlier place.
static void insert(SearchOrder *order, Arena *arena, const char *directory, Placement place,
                   const char *spelling)
{
    SearchFolder folder = {place.chain, place.rank, path_join(arena, directory, spelling),
                           spelling};
    vec_push(arena, &order->folders, folder);

    SearchFolder *slot = &vec_last(&order->folders);
    for (; slot > order->folders.items && search_folder_precedes(&folder, slot - 1); slot--) {
        *slot = slot[-1];
    }
    *slot = folder;
}

SearchOrder search_order_of(Arena *arena, const Flags *flags, const Toolchain *toolchain)
{
    FolderOptionList options = vec_clone(arena, &toolchain->configured_folders);
    vec_append(arena, &options, &flags->folders);

    SearchOrder order = {0};
    vec_each (folder, &options) {
        insert(&order, arena, flags->directory, toolchain->family->placements[folder->source],
               spell(&order, arena, flags->sysroot, toolchain->family, folder));
    }
    vec_each (folder, &toolchain->folders) {
        insert(&order, arena, flags->directory, (Placement){CHAIN_BUILT_IN}, *folder);
    }
    return order;
}
