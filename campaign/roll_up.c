#include "campaign/plan_report.h"

#include <string.h>

enum { DEEPEST_FOLDER = 8 };

static Text first_parts(const char *name, size_t depth)
{
    size_t length = strcspn(name, "/");
    for (size_t part = 1; part < depth && name[length] != '\0'; part++) {
        length += 1 + strcspn(name + length + 1, "/");
    }
    return (Text){name, length};
}

static FolderProgressList roll_up_to(Arena *arena, const FolderProgressList *folders, size_t depth)
{
    VEC(const FolderProgress *) sums = {0};
    Map by_name = {0};
    vec_each (folder, folders) {
        Text name = first_parts(folder->name, depth);
        FolderProgress *sum = map_value(&by_name, arena, name, sizeof(FolderProgress));
        if (!sum->name) {
            sum->name = string_copy(arena, name);
            vec_push(arena, &sums, sum);
        }
        sum->imported += folder->imported;
        sum->ready += folder->ready;
        sum->blocked += folder->blocked;
    }
    FolderProgressList rolled = {0};
    vec_each (sum, &sums) {
        vec_push(arena, &rolled, **sum);
    }
    return rolled;
}

FolderProgressList roll_up_folders(Arena *arena, const FolderProgressList *folders, size_t most)
{
    FolderProgressList rolled = *folders;
    for (size_t depth = DEEPEST_FOLDER; rolled.count > most && depth > 0; depth--) {
        rolled = roll_up_to(arena, folders, depth);
    }
    return rolled;
}
