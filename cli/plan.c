#include "cli/plan.h"

#include "cli/commands.h"
#include "cli/json.h"
#include "cli/report.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/project/kinds.h"

enum {
    BAR_WIDTH = 20,
    MOST_BLOCKERS_LISTED = 15,
};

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
    return left->includes != right->includes
               ? (left->includes < right->includes) - (left->includes > right->includes)
               : (left->example > right->example) - (left->example < right->example);
}

static Roadmap make_roadmap(Arena *arena, const Outcome *outcome)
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

static void print_progress(const Terminal *terminal, const FolderProgress *folder)
{
    char bar[BAR_WIDTH + 1] = {0};
    size_t total = progress_total(folder);
    for (size_t cell = 0; cell < BAR_WIDTH; cell++) {
        size_t reached = cell * total / BAR_WIDTH;
        bar[cell] = (char)(reached < folder->imported                   ? '#'
                           : reached < folder->imported + folder->ready ? '+'
                                                                        : '.');
    }
    terminal_format(terminal, STYLE_PLAIN, "%8zu %7zu %7zu  %s  %s\n", folder->imported,
                    folder->ready, folder->blocked, bar, folder->name);
}

static void print_roadmap(const Terminal *terminal, const Roadmap *roadmap, bool lists_all)
{
    terminal_format(terminal, STYLE_BOLD, "imported   ready blocked  %-*s  folder\n", BAR_WIDTH,
                    "");
    vec_each (folder, &roadmap->folders) {
        print_progress(terminal, folder);
    }
    print_progress(terminal, &roadmap->total);

    terminal_format(terminal, STYLE_BOLD, "\n%s\n",
                    roadmap->blockers.count > 0 ? "Blockers, by the includes that each holds back:"
                                                : "Nothing is blocked.");
    for (size_t index = 0; index < roadmap->blockers.count; index++) {
        const Blocker *blocker = &roadmap->blockers.items[index];
        if (index == MOST_BLOCKERS_LISTED && !lists_all) {
            terminal_format(terminal, STYLE_PLAIN, "and %zu more; -v lists them all\n",
                            roadmap->blockers.count - index);
            break;
        }
        terminal_format(terminal, STYLE_BOLD, "%8zu  %s", blocker->includes, blocker->header);
        terminal_format(terminal, STYLE_PLAIN, " [%s]\n", rule_of(blocker->example->rule)->id);
        terminal_format(terminal, STYLE_PLAIN, "          %s\n", blocker->example->message);
        terminal_format(terminal, STYLE_PLAIN, "          remedy: %s\n", blocker->example->remedy);
    }
}

static void write_progress(Json *json, const char *key, const FolderProgress *folder)
{
    json_open(json, key, '{');
    json_word(json, "path", key ? NULL : folder->name);
    json_number(json, "imported", folder->imported);
    json_number(json, "ready", folder->ready);
    json_number(json, "blocked", folder->blocked);
    json_close(json, '}');
}

static void write_blocker(Json *json, const Blocker *blocker)
{
    const Finding *example = blocker->example;
    json_open(json, NULL, '{');
    json_word(json, "header", blocker->header);
    json_word(json, "rule", rule_of(example->rule)->id);
    json_number(json, "includes", blocker->includes);
    json_word(json, "message", example->message);
    json_word(json, "remedy", example->remedy);
    json_word(json, "path", example->place.path);
    json_number(json, "line", example->place.line);
    json_open(json, "folders", '[');
    vec_each (holding, &blocker->folders) {
        json_open(json, NULL, '{');
        json_word(json, "path", holding->folder);
        json_number(json, "includes", holding->includes);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}

static void write_roadmap(FILE *stream, const Roadmap *roadmap)
{
    Json json = {.stream = stream};
    json_open(&json, NULL, '{');
    json_number(&json, "version", 1);
    write_progress(&json, "summary", &roadmap->total);
    json_open(&json, "folders", '[');
    vec_each (folder, &roadmap->folders) {
        write_progress(&json, NULL, folder);
    }
    json_close(&json, ']');
    json_open(&json, "blockers", '[');
    vec_each (blocker, &roadmap->blockers) {
        write_blocker(&json, blocker);
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

static int show_plan(Project *project, Error *error)
{
    const Options *options = project->options;
    Outcome outcome;
    if (project_analyse(&outcome, project, error) != 0) {
        return -1;
    }

    Roadmap roadmap = make_roadmap(&project->arena, &outcome);
    if (options->html &&
        file_write(options->html, roadmap_html(&project->arena, &roadmap, path_name(project->root)),
                   error) != 0) {
        return -1;
    }
    if (options_format_is(options, "json")) {
        write_roadmap(stdout, &roadmap);
    } else if (!options->quiet) {
        Terminal terminal = terminal_on(stdout, options->color);
        print_roadmap(&terminal, &roadmap, options->verbose);
    }
    return 0;
}

Status command_plan(const Options *options, Error *error)
{
    Project project;
    bool is_done =
        project_open(&project, options, &options->operands, READ_EVERYTHING, error) == 0 &&
        show_plan(&project, error) == 0;
    project_close(&project);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
