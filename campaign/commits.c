// Each batch is noted in the git folder, written, and committed. Whatever stops a run, the note
// tells the next one which uncommitted files are its own work and not the user's.
#include "campaign/commits.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/edit/safe_write.h"
#include "rewrite/git/commit.h"
#include "rewrite/project/file_kind.h"

#include <string.h>
#include <unistd.h>

static const char NOTE_NAME[] = "humigrate-batch";

typedef struct {
    const Change *change;
    const char *folder;
    size_t depth; // 0 for a source; a header is deeper than all that import it
    size_t conversions;
    size_t by_std; // of those
    size_t by_module;
    size_t repairs; // a piece has these or conversions
} Piece;

typedef VEC(Piece) PieceList;

// Restores the files of a batch that was not committed. The note has a digest, a space, a name and
// a NUL for each file.
static int take_back(const Tree *tree, const char *note, Error *error)
{
    Arena *arena = tree->arena;
    Text rest;
    Text digest;
    Text name;
    StringList ours = {0};
    for (bool has_note = cache_load(&rest, arena, note);
         has_note && text_split(&digest, &rest, ' ') && text_split(&name, &rest, '\0');) {
        Text bytes;
        Error ignored;
        if (file_read(&bytes, arena, path_join(arena, tree->root, name.data), LIMIT_FILE_SIZE,
                      &ignored) == 0 &&
            text_is(digest, cache_digest(arena, bytes))) {
            vec_push(arena, &ours, name.data);
        }
    }
    if (ours.count > 0 && (repository_announce(tree->repository, &ours, error) != 0 ||
                           repository_restore(tree->repository, &ours, error) != 0)) {
        return -1;
    }
    unlink(note);
    return 0;
}

int campaign_resume(const Tree *tree, Campaign campaign, Error *error)
{
    const char *branch = campaign.branch;
    const char *note = NULL;
    if (!tree->repository) {
        return error_set(error, "%s: not in a git repository, which --commit needs", tree->root);
    }
    if (repository_check_identity(tree->repository, error) != 0 ||
        repository_git_path(&note, tree->repository, NOTE_NAME, error) != 0 ||
        take_back(tree, note, error) != 0) {
        return -1;
    }
    return branch && repository_has_branch(tree->repository, branch)
               ? repository_switch(tree->repository, branch, error)
               : 0;
}

// `pieces` has one for each of `changes`.
static Piece *piece_of(const PieceList *pieces, const ChangeList *changes, const char *name)
{
    const Change *change = name ? changes_find(changes, name) : NULL;
    return change && pieces->items ? &pieces->items[change - changes->items] : NULL;
}

// Puts each header after the files that import it. An importer thus gets the imports that it will
// need before a header starts to hide them.
static void order_headers(PieceList *pieces, const ChangeList *changes, const Outcome *outcome)
{
    bool has_moved = true;
    for (size_t round = 0; has_moved && round < pieces->count; round++) {
        has_moved = false;
        vec_each (finding, &outcome->findings) {
            const Piece *outer =
                finding->converts_include ? piece_of(pieces, changes, finding->place.path) : NULL;
            Piece *inner = outer ? piece_of(pieces, changes, finding->header) : NULL;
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

static PieceList pieces_of(Arena *arena, const ChangeList *changes)
{
    PieceList pieces = {0};
    vec_each (change, changes) {
        vec_push(arena, &pieces,
                 (Piece){change, path_folder(arena, change->name),
                         !file_kind_is_source(file_kind_of(change->name))});
    }
    return pieces;
}

static PieceList order_repairs(Arena *arena, const Outcome *outcome)
{
    PieceList pieces = pieces_of(arena, &outcome->repairs);
    vec_each (finding, &outcome->findings) {
        Piece *piece = piece_of(&pieces, &outcome->repairs, finding->place.path);
        if (piece) {
            piece->repairs +=
                finding->rule == RULE_MISSING_INCLUDE || finding->rule == RULE_INCLUDE_GUARD;
        }
    }
    vec_sort(&pieces, compare_pieces);
    return pieces;
}

// What is left to do after the repairs.
static PieceList order_rewrites(Arena *arena, const Outcome *outcome)
{
    ChangeList changes = {0};
    vec_each (change, &outcome->changes) {
        const Change *repair = changes_find(&outcome->repairs, change->name);
        Change rest = {change->path, change->name, repair ? repair->after : change->before,
                       change->after};
        if (change_creates(&rest) || !text_equal(rest.before, rest.after)) {
            vec_push(arena, &changes, rest);
        }
    }

    PieceList pieces = pieces_of(arena, &changes);
    vec_each (finding, &outcome->findings) {
        Piece *piece = piece_of(&pieces, &changes, finding->place.path);
        if (piece) {
            piece->conversions += finding->converts_include;
            piece->by_std += finding->rule == RULE_IMPORT_STD;
            piece->by_module += finding->rule == RULE_IMPORT_MODULE;
        }
    }
    order_headers(&pieces, &changes, outcome);
    vec_sort(&pieces, compare_pieces);
    return pieces;
}

static const char *message_for(const RunSettings *settings, const Piece *first, size_t count)
{
    Arena *arena = settings->tree->arena;
    const char *folder = first->folder;
    size_t conversions = 0;
    size_t by_std = 0;
    size_t by_module = 0;
    size_t repairs = 0;
    for (const Piece *piece = first; piece < first + count; piece++) {
        conversions += piece->conversions;
        by_std += piece->by_std;
        by_module += piece->by_module;
        repairs += piece->repairs;
        while (!string_equal(folder, ".") && !path_within(folder, piece->folder)) {
            folder = path_folder(arena, folder);
        }
    }

    const char *where = string_equal(folder, ".") ? "" : string_format(arena, " in %s", folder);
    if (repairs > 0) {
        return string_format(
            arena,
            "Give headers the includes and guards that they lack%s\n\n"
            "humigrate made %zu repair%s in %zu file%s. No source's tokens change.",
            where, repairs, plural(repairs), count, plural(count));
    }

    bool reverses = settings->policy->reverses;
    const char *subject = reverses                   ? "Turn header imports back into includes"
                          : conversions == 0         ? "Put imports into the one-line form"
                          : by_module == conversions ? "Import modules"
                          : by_module > 0            ? "Import modules and headers"
                          : by_std == 0              ? "Import header units"
                          : by_std < conversions     ? "Import std and header units"
                                                     : "Import std";
    return string_format(arena, "%s%s\n\nhumigrate converted %zu %s%s in %zu file%s.", subject,
                         where, conversions, reverses ? "import" : "include", plural(conversions),
                         count, plural(count));
}

static int commit_batch(const RunSettings *settings, const char *note, const Piece *first,
                        size_t count, const char *message, Error *error)
{
    const Tree *tree = settings->tree;
    Arena *arena = tree->arena;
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
    if (changes_write(&changes, tree->root, error) != 0 ||
        (vec_any(change, &changes,
                 change_creates(change) || string_equal(change->name, LOCK_NAME)) &&
         repository_announce(tree->repository, &names, error) != 0) ||
        repository_commit(tree->repository, &names,
                          message ? message : message_for(settings, first, count), error) != 0) {
        Error ignored;
        take_back(tree, note, &ignored);
        return -1;
    }
    unlink(note);
    return 0;
}

// Fails if a file has uncommitted changes. A commit takes a file whole, so it would take the user's
// work in it too.
static int refuse_work_in_progress(const Tree *tree, const ChangeList *changes, Error *error)
{
    StringList staged = {0};
    if (repository_staged_names(&staged, tree->repository, error) != 0) {
        return -1;
    }
    vec_each (change, changes) {
        bool is_own = change_creates(change) || repository_tracks(tree->repository, change->name);
        if (!is_own || strings_contain(&staged, change->name) ||
            repository_unsaved(tree->repository, change)) {
            return error_set(
                error,
                "%s: it %s. Nothing was written; commit or stash that first, or leave the file out",
                change->name,
                is_own ? "has uncommitted changes" : "is not tracked by this repository");
        }
    }
    return 0;
}

static int commit_pieces(size_t *commits, const RunSettings *settings, Campaign campaign,
                         const char *note, PieceList pieces, Error *error)
{
    for (size_t start = 0; start < pieces.count;) {
        size_t count = campaign.batch > 0 ? 1 : pieces.count;
        while (count < campaign.batch && start + count < pieces.count &&
               string_equal(pieces.items[start + count].folder, pieces.items[start].folder)) {
            count++;
        }
        if (commit_batch(settings, note, &pieces.items[start], count, campaign.message, error) !=
            0) {
            return error_set(error, "%s. %zu commit%s had been made; run again to go on",
                             error->message, *commits, plural(*commits));
        }
        ++*commits;
        start += count;
        progress_tell(settings->progress, "committing", start, pieces.count);
    }
    return 0;
}

int campaign_commit(size_t *commits, const RunSettings *settings, Campaign campaign,
                    const Outcome *outcome, const Change *lock, Error *error)
{
    const Tree *tree = settings->tree;
    const char *note = NULL;
    if (refuse_work_in_progress(tree, &outcome->changes, error) != 0 ||
        repository_git_path(&note, tree->repository, NOTE_NAME, error) != 0 ||
        (campaign.branch && repository_switch(tree->repository, campaign.branch, error) != 0)) {
        return -1;
    }

    // It comes first, so that a hook finds the rulings that the imports rest on.
    const char *message =
        campaign.message ? campaign.message : "Record what the compiler says of header imports";
    if (lock && commit_batch(settings, note, &(Piece){lock}, 1, message, error) != 0) {
        return -1;
    }
    *commits += lock != NULL;
    if (commit_pieces(commits, settings, campaign, note, order_repairs(tree->arena, outcome),
                      error) != 0) {
        return -1;
    }
    return commit_pieces(commits, settings, campaign, note, order_rewrites(tree->arena, outcome),
                         error);
}
