#include "cli/roadmap.h"

#include "rewrite/base/map.h"
#include "rewrite/base/path.h"
#include "rewrite/project/kinds.h"

size_t progress_total(const FolderProgress *progress)
{
    return progress->imported + progress->ready + progress->blocked;
}

// The others stay in any project, by choice, or because no build reaches them.
static bool is_blocked(const Finding *finding)
{
    RuleId rule = finding->rule;
    bool is_c = rule == RULE_LANGUAGE_MODE && finding->cause && string_equal(finding->cause, "C");
    FileKind kind = finding->header ? file_kind_of(finding->header) : FILE_OTHER;
    bool is_text = kind != FILE_HEADER && kind != FILE_OTHER;
    return finding->keeps_include && !is_c && !is_text && rule != RULE_SYSTEM_HEADER &&
           rule != RULE_IN_HEADER && rule != RULE_SUPPRESSED && rule != RULE_INACTIVE_BRANCH &&
           rule != RULE_NOT_IN_DATABASE;
}

// `positions` maps each key to its index. Returns whether the key is new.
static bool find_position(size_t *position, Map *positions, Arena *arena, const char *key)
{
    size_t *known = map_get(positions, text_of(key));
    *position = known ? *known : positions->count;
    if (!known) {
        map_put(positions, arena, text_of(key), arena_copy(arena, position, sizeof(*position)));
    }
    return !known;
}

typedef struct {
    Arena *arena;
    Roadmap roadmap;
    Map folders;
    Map blockers;
} Survey;

static FolderProgress *folder_of(Survey *survey, const char *name)
{
    const char *folder = path_folder(survey->arena, name);
    size_t position = 0;
    if (find_position(&position, &survey->folders, survey->arena, folder)) {
        vec_push(survey->arena, &survey->roadmap.folders, (FolderProgress){folder});
    }
    return &survey->roadmap.folders.items[position];
}

static void add_blocked(Survey *survey, const Finding *finding)
{
    FolderProgress *folder = folder_of(survey, finding->place.path);
    folder->blocked++;

    const char *header = finding->pattern_name ? finding->pattern_name
                         : finding->cause      ? finding->cause
                                               : finding->place.path;
    const char *key = string_format(survey->arena, "%d %s", finding->rule,
                                    finding->cause ? finding->cause : header);
    size_t position = 0;
    if (find_position(&position, &survey->blockers, survey->arena, key)) {
        vec_push(survey->arena, &survey->roadmap.blockers, (Blocker){finding, header});
    }
    Blocker *blocker = &survey->roadmap.blockers.items[position];
    blocker->includes++;
    vec_each (holding, &blocker->folders) {
        if (holding->folder == folder->name) {
            holding->includes++;
            return;
        }
    }
    vec_push(survey->arena, &blocker->folders, (Holding){folder->name, 1});
}

static int compare_blockers(const void *left_item, const void *right_item)
{
    const Blocker *left = left_item;
    const Blocker *right = right_item;
    return left->includes != right->includes ? ORDER_OF(right->includes, left->includes)
                                             : ORDER_OF(left->example, right->example);
}

Roadmap roadmap_of(Arena *arena, const Outcome *outcome)
{
    Survey survey = {arena, {.total = {"total"}}};
    vec_each (file, &outcome->files) {
        if (file->imports > 0) {
            folder_of(&survey, file->name)->imported += file->imports;
        }
    }
    vec_each (finding, &outcome->findings) {
        if (finding->converts_include) {
            folder_of(&survey, finding->place.path)->ready++;
        } else if (is_blocked(finding)) {
            add_blocked(&survey, finding);
        }
    }

    Roadmap *roadmap = &survey.roadmap;
    vec_each (folder, &roadmap->folders) {
        roadmap->total.imported += folder->imported;
        roadmap->total.ready += folder->ready;
        roadmap->total.blocked += folder->blocked;
    }
    vec_sort(&roadmap->folders, string_compare);
    vec_sort(&roadmap->blockers, compare_blockers);
    return *roadmap;
}
