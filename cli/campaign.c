// Each batch is noted in the git folder, written, and committed. Whatever stops a run, the note
// tells the next one which uncommitted files are its own work and not the user's.
#include "cli/campaign.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/edit/write.h"
#include "rewrite/git/commit.h"
#include "rewrite/project/kinds.h"

#include <string.h>
#include <unistd.h>

static const char NOTE_NAME[] = "humigrate-batch";

typedef struct {
    const Change *change;
    const char *folder;
    size_t depth; // 0 for a source; a header is deeper than all that import it
    size_t conversions;
} Piece;

typedef VEC(Piece) PieceList;

// The note has a digest, a space, a name and a NUL for each file.
static int take_back(Project *project, const char *note, Error *error)
{
    Arena *arena = &project->arena;
    Text rest;
    Text digest;
    Text name;
    StringList ours = {0};
    for (bool has_note = cache_load(&rest, arena, note);
         has_note && text_split(&digest, &rest, ' ') && text_split(&name, &rest, '\0');) {
        Text bytes;
        Error ignored;
        if (file_read(&bytes, arena, path_join(arena, project->root, name.data), LIMIT_FILE_SIZE,
                      &ignored) == 0 &&
            text_is(digest, cache_digest(arena, bytes))) {
            vec_push(arena, &ours, name.data);
        }
    }
    if (ours.count > 0 && repository_restore(project->repository, &ours, error) != 0) {
        return -1;
    }
    unlink(note);
    return 0;
}

int campaign_resume(Project *project, Error *error)
{
    const char *branch = project->options->branch;
    const char *note = NULL;
    if (!project->repository) {
        return error_set(error, "%s: not in a git repository, which --commit needs", project->root);
    }
    if (repository_check_identity(project->repository, error) != 0 ||
        repository_git_path(&note, project->repository, NOTE_NAME, error) != 0 ||
        take_back(project, note, error) != 0) {
        return -1;
    }
    return branch && repository_has_branch(project->repository, branch)
               ? repository_switch(project->repository, branch, error)
               : 0;
}

static Piece *piece_of(const PieceList *pieces, const Outcome *outcome, const char *name)
{
    const Change *change = name ? outcome_change(outcome, name) : NULL;
    return change && pieces->items ? &pieces->items[change - outcome->changes.items] : NULL;
}

// An importer gets the imports that it will need before a header starts to hide them.
static void order_headers(PieceList *pieces, const Outcome *outcome)
{
    bool has_moved = true;
    for (size_t round = 0; has_moved && round < pieces->count; round++) {
        has_moved = false;
        vec_each (finding, &outcome->findings) {
            const Piece *outer =
                finding->converts_include ? piece_of(pieces, outcome, finding->place.path) : NULL;
            Piece *inner = outer ? piece_of(pieces, outcome, finding->header) : NULL;
            if (inner && inner->depth <= outer->depth) {
                inner->depth = outer->depth + 1;
                has_moved = true;
            }
        }
    }
}

static int compare_pieces(const void *left_item, const void *right_item)
{
    const Piece *left = left_item;
    const Piece *right = right_item;
    int order = left->depth != right->depth ? ORDER_OF(left->depth, right->depth)
                                            : strcmp(left->folder, right->folder);
    return order != 0 ? order : strcmp(left->change->name, right->change->name);
}

static PieceList order_changes(Arena *arena, const Outcome *outcome)
{
    PieceList pieces = {0};
    vec_each (change, &outcome->changes) {
        vec_push(arena, &pieces,
                 (Piece){change, path_folder(arena, change->name),
                         !file_kind_is_source(file_kind_of(change->name))});
    }
    vec_each (finding, &outcome->findings) {
        Piece *piece = piece_of(&pieces, outcome, finding->place.path);
        if (piece) {
            piece->conversions += finding->converts_include;
        }
    }
    order_headers(&pieces, outcome);
    vec_sort(&pieces, compare_pieces);
    return pieces;
}

static const char *message_for(Project *project, const Piece *first, size_t count)
{
    Arena *arena = &project->arena;
    const char *folder = first->folder;
    size_t conversions = 0;
    for (const Piece *piece = first; piece < first + count; piece++) {
        conversions += piece->conversions;
        while (!string_equal(folder, ".") && !path_within(folder, piece->folder)) {
            folder = path_folder(arena, folder);
        }
    }

    bool reverses = project->options->to_include;
    const char *subject = reverses          ? "Turn header imports back into includes"
                          : conversions > 0 ? "Import header units"
                                            : "Put imports into the one-line form";
    return string_format(
        arena, "%s%s%s\n\nhumigrate converted %zu %s%s in %zu file%s.", subject,
        string_equal(folder, ".") ? "" : " in ", string_equal(folder, ".") ? "" : folder,
        conversions, reverses ? "import" : "include", plural(conversions), count, plural(count));
}

static int commit_batch(Project *project, const char *note, const Piece *first, size_t count,
                        Error *error)
{
    Arena *arena = &project->arena;
    ChangeList changes = {0};
    StringList names = {0};
    Buffer record = {.arena = arena};
    for (const Piece *piece = first; piece < first + count; piece++) {
        vec_push(arena, &changes, *piece->change);
        vec_push(arena, &names, piece->change->name);
        buffer_format(&record, "%s ", cache_digest(arena, piece->change->after));
        buffer_add(&record, (Text){piece->change->name, strlen(piece->change->name) + 1});
    }

    cache_store(arena, note, buffer_text(&record));
    if (changes_write(&changes, project->root, error) != 0 ||
        repository_commit(project->repository, &names, message_for(project, first, count), error) !=
            0) {
        Error ignored;
        take_back(project, note, &ignored);
        return -1;
    }
    unlink(note);
    return 0;
}

// A commit takes a file whole, so it would take the user's work in it too.
static int refuse_work_in_progress(Project *project, const ChangeList *changes, Error *error)
{
    StringList staged = {0};
    if (repository_staged_names(&staged, project->repository, error) != 0) {
        return -1;
    }
    vec_each (change, changes) {
        bool is_own = repository_tracks(project->repository, change->name);
        if (!is_own || strings_contain(&staged, change->name) ||
            repository_unsaved(project->repository, change)) {
            return error_set(
                error,
                "%s: it %s. Nothing was written; commit or stash that first, or leave the file out",
                change->name,
                is_own ? "has uncommitted changes" : "is not tracked by this repository");
        }
    }
    return 0;
}

int campaign_commit(Project *project, const Outcome *outcome, Error *error)
{
    const Options *options = project->options;
    const char *note = NULL;
    if (refuse_work_in_progress(project, &outcome->changes, error) != 0 ||
        repository_git_path(&note, project->repository, NOTE_NAME, error) != 0 ||
        (options->branch && repository_switch(project->repository, options->branch, error) != 0)) {
        return -1;
    }

    PieceList pieces = order_changes(&project->arena, outcome);
    for (size_t start = 0; start < pieces.count;) {
        size_t count = options->batch > 0 ? 1 : pieces.count;
        while (count < options->batch && start + count < pieces.count &&
               string_equal(pieces.items[start + count].folder, pieces.items[start].folder)) {
            count++;
        }
        if (commit_batch(project, note, &pieces.items[start], count, error) != 0) {
            return error_set(error, "%s. %zu commit%s had been made; run again to go on",
                             error->message, project->commits, plural(project->commits));
        }
        project->commits++;
        start += count;
        project_show_progress(project, "committing", start, pieces.count);
    }
    progress_clear(&project->progress);
    return 0;
}
