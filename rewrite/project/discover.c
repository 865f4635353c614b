#include "rewrite/project/discover.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/project/third_party.h"

#include <dirent.h>
#include <fcntl.h>

static const char BUILD_MARKS[] = "CMakeCache.txt meson-info build.ninja " CACHE_TAG_NAME;

typedef struct {
    StringList *names;
    Arena *arena;
    const char *root;
    Repository *repository; // NULL when nothing is ignored
    FileFilter *is_wanted;
    StringList folders; // all that have been found; they are listed in this order
} FolderWalk;

static bool is_tracked(const FolderWalk *walk, const char *name)
{
    return walk->repository && repository_tracks(walk->repository, name);
}

static bool is_ignored(const FolderWalk *walk, const char *name)
{
    return walk->repository && !is_tracked(walk, name) &&
           repository_ignores(walk->repository, name);
}

bool lies_in_build_folder(Arena *arena, const char *root, const char *path)
{
    const char *folder = path_folder(arena, path);
    return path_within(root, folder) && !string_equal(root, folder) &&
           (folder_holds_any(arena, folder, BUILD_MARKS) ||
            lies_in_build_folder(arena, root, folder));
}

static unsigned char type_of(int parent, const struct dirent *entry)
{
    struct stat status;
    if (entry->d_type != DT_UNKNOWN ||
        fstatat(parent, entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        return entry->d_type;
    }
    return (unsigned char)IFTODT(status.st_mode);
}

static void visit(FolderWalk *walk, int parent, const char *folder, const struct dirent *entry)
{
    unsigned char type = type_of(parent, entry);
    bool is_folder = type == DT_DIR;
    if (type == DT_LNK || string_is_one_of(entry->d_name, ". ..") ||
        (!is_folder && !walk->is_wanted(entry->d_name))) {
        return;
    }

    const char *name = path_join(walk->arena, folder, string_clone(walk->arena, entry->d_name));

    // Repositories, packages and builds are no part of the sources. A tracked folder is, even with
    // a build in it.
    const char *path = is_folder ? path_join(walk->arena, walk->root, name) : NULL;
    bool is_foreign =
        path &&
        (string_is_one_of(entry->d_name, ".git CMakeFiles") ||
         folder_holds_any(walk->arena, path, ".git") || folder_holds_packages(walk->arena, path) ||
         (!is_tracked(walk, name) && folder_holds_any(walk->arena, path, BUILD_MARKS)));
    if (!is_foreign && !is_ignored(walk, name)) {
        StringList *list = is_folder ? &walk->folders : walk->names;
        vec_push(walk->arena, list, name);
    }
}

int discover_files(StringList *names, Arena *arena, Discovery discovery, Error *error)
{
    const char *root = discovery.root;
    const char *folder = discovery.folder;
    FolderWalk walk = {names, arena, root, discovery.repository, discovery.is_wanted};
    walk.repository = folder[0] != '\0' && is_ignored(&walk, folder) ? NULL : walk.repository;
    vec_push(arena, &walk.folders, folder);

    for (size_t index = 0; index < walk.folders.count; index++) {
        const char *name = walk.folders.items[index];
        DIR *listing = opendir(path_join(arena, root, name));
        if (!listing && index > 0 && errno == EACCES && !is_tracked(&walk, name)) {
            continue;
        }
        if (!listing) {
            return error_from_errno(error, name[0] != '\0' ? name : root, "list");
        }
        int parent = dirfd(listing);
        for (const struct dirent *entry = readdir(listing); entry && parent >= 0;
             entry = readdir(listing)) {
            visit(&walk, parent, name, entry);
        }
        closedir(listing);
        if (discovery.most_entries > 0 &&
            names->count + walk.folders.count > discovery.most_entries) {
            return error_set(error, "%s: has more than %zu files and folders", root,
                             discovery.most_entries);
        }
    }
    return 0;
}
