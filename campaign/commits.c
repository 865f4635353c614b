// Each batch is noted in the git folder, written, and committed. Whatever stops a run, the note
// tells the next one which uncommitted files are its own work and not the user's.
#include "campaign/commits.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"

static const char NOTE_NAME[] = "humigrate-batch";
static const char BLAME_LIST[] = ".git-blame-ignore-revs";

typedef struct {
    Change change;
    const char *folder;
    size_t depth; // 0 for a source; a header is deeper than all files that import it
    size_t repairs;
    size_t conversions;
    size_t by_std;    // how many of the conversions are for `import std`
    size_t by_module; // and how many for a generated module
} FileToCommit;

typedef VEC(FileToCommit) FileToCommitList;

// The repairs get commits of their own, before the rest.
typedef enum { COMMIT_REPAIRS, COMMIT_REST } CommitStage;

typedef struct {
    const RunSettings *settings;
    Campaign campaign;
    const Outcome *outcome;
    const char *note; // its path
    size_t *commits;
    Error *error;
} Committer;

// Restores the files of a batch that was not committed. The note has a digest, a space, a name and
// a NUL for each file.
static int take_back(const Tree *tree, const char *note, Error *error)
{
    Arena *arena = tree->arena;
    StringList ours = {0};
    Text rest;
    bool has_note = cache_load(&rest, arena, note);
    for (Text digest; has_note && text_split(&digest, &rest, ' ');) {
        const char *name = field_take(&rest);
        const char *on_disk = cache_digest_file(arena, path_join(arena, tree->root, name));
        if (on_disk && text_is(digest, on_disk)) {
            vec_push(arena, &ours, name);
        }
    }
    if (ours.count > 0 && (repository_intend_to_add(tree->repository, &ours, error) != 0 ||
                           repository_restore(tree->repository, &ours, error) != 0)) {
        return -1;
    }
    unlink(note);
    return 0;
}

int campaign_resume(const Tree *tree, Campaign campaign, Error *error)
{
    const char *note = NULL;
    if (!tree->repository) {
        return error_set(error, "%s: not in a git repository, which --commit needs", tree->root);
    }
    if (repository_check_identity(tree->repository, error) != 0 ||
        repository_git_path(&note, tree->repository, NOTE_NAME, error) != 0 ||
        take_back(tree, note, error) != 0) {
        return -1;
    }
    return campaign.branch && repository_has_branch(tree->repository, campaign.branch)
               ? repository_switch(tree->repository, campaign.branch, error)
               : 0;
}

// `files` are sorted by name. `name` may be NULL.
static FileToCommit *file_named(const FileToCommitList *files, const char *name)
{
    size_t at =
        name ? vec_partition_point(file, files, strcmp(file->change.name, name) < 0) : SIZE_MAX;
    return at < files->count && string_equal(files->items[at].change.name, name) ? &files->items[at]
                                                                                 : NULL;
}

// Puts each header after the files that import it. An importer thus gets the imports that it will
// need before a header starts to hide them.
static void deepen_headers(FileToCommitList *files, const Outcome *outcome)
{
    bool has_moved = true;
    for (size_t round = 0; has_moved && round < files->count; round++) {
        has_moved = false;
        vec_each (finding, &outcome->findings) {
            const FileToCommit *outer =
                finding->converts_include ? file_named(files, finding->place.path) : NULL;
            FileToCommit *inner = outer ? file_named(files, finding->header) : NULL;
            if (inner && inner->depth <= outer->depth) {
                inner->depth = outer->depth + 1;
                has_moved = true;
            }
        }
    }
}

static int compare_files(const void *left_item, const void *right_item)
{
    const FileToCommit *left = left_item;
    const FileToCommit *right = right_item;
    int order = left->depth != right->depth ? ORDER_OF(left->depth, right->depth)
                                            : strcmp(left->folder, right->folder);
    return order != 0 ? order : strcmp(left->change.name, right->change.name);
}

static FileToCommitList order_files(Arena *arena, const Outcome *outcome, CommitStage stage)
{
    FileToCommitList files = {0};
    vec_each (each, stage == COMMIT_REPAIRS ? &outcome->repairs : &outcome->changes) {
        Change change = *each;
        const Change *repair = changes_find(&outcome->repairs, change.name);
        change.before = repair && stage == COMMIT_REST ? repair->after : change.before;
        if (stage == COMMIT_REPAIRS || change_creates(&change) ||
            !text_equal(change.before, change.after)) {
            bool is_header = !file_kind_is_source(file_kind_of(change.name));
            vec_push(arena, &files,
                     (FileToCommit){change, path_folder(arena, change.name), is_header});
        }
    }

    vec_each (finding, &outcome->findings) {
        FileToCommit *file = file_named(&files, finding->place.path);
        if (file && stage == COMMIT_REPAIRS) {
            file->repairs +=
                finding->rule == RULE_MISSING_INCLUDE || finding->rule == RULE_INCLUDE_GUARD;
        } else if (file) {
            file->conversions += finding->converts_include;
            file->by_std += finding->rule == RULE_IMPORT_STD;
            file->by_module += finding->rule == RULE_IMPORT_MODULE;
        }
    }
    if (stage == COMMIT_REST) {
        deepen_headers(&files, outcome);
    }
    vec_sort(&files, compare_files);
    return files;
}

// Matches the bodies that message_for writes.
static const char OWN_MESSAGE[] = "^humigrate (converted|made) [0-9]+ [a-z]+ in [0-9]+ files?\\.";

static const char *message_for(const RunSettings *settings, FileToCommitList batch)
{
    Arena *arena = settings->tree->arena;
    FileToCommit sum = {.folder = batch.items->folder};
    vec_each (file, &batch) {
        sum.repairs += file->repairs;
        sum.conversions += file->conversions;
        sum.by_std += file->by_std;
        sum.by_module += file->by_module;
        while (!string_equal(sum.folder, ".") && !path_within(sum.folder, file->folder)) {
            sum.folder = path_folder(arena, sum.folder);
        }
    }

    const char *where =
        string_equal(sum.folder, ".") ? "" : string_format(arena, " in %s", sum.folder);
    if (sum.repairs > 0) {
        return string_format(arena,
                             "Give headers the includes and guards that they lack%s\n\n"
                             "humigrate made %zu repair%s in %u file%s. No source's tokens change.",
                             where, sum.repairs, plural(sum.repairs), batch.count,
                             plural(batch.count));
    }

    bool reverses = settings->policy->reverses;
    const char *subject = reverses               ? "Turn header imports back into includes"
                          : sum.conversions == 0 ? "Put imports into the one-line form"
                          : sum.by_module == sum.conversions ? "Import modules"
                          : sum.by_module > 0                ? "Import modules and headers"
                          : sum.by_std == 0                  ? "Import header units"
                          : sum.by_std < sum.conversions     ? "Import std and header units"
                                                             : "Import std";
    return string_format(arena, "%s%s\n\nhumigrate converted %zu %s%s in %u file%s.", subject,
                         where, sum.conversions, reverses ? "import" : "include",
                         plural(sum.conversions), batch.count, plural(batch.count));
}

// The campaign's own message, if it has one, takes the place of `message`.
static int commit_batch(const Committer *committer, FileToCommitList batch, const char *message)
{
    const Tree *tree = committer->settings->tree;
    Error *error = committer->error;
    ChangeList changes = {0};
    StringList names = {0};
    Buffer record = {.arena = tree->arena};
    bool may_be_untracked = false;
    vec_each (file, &batch) {
        vec_push(tree->arena, &changes, file->change);
        vec_push(tree->arena, &names, file->change.name);
        buffer_format(&record, "%s ", cache_digest(tree->arena, file->change.after));
        field_add(&record, file->change.name);
        may_be_untracked |=
            change_creates(&file->change) || string_equal(file->change.name, LOCK_NAME);
    }

    cache_store(tree->arena, committer->note, buffer_text(&record));
    message = committer->campaign.message ? committer->campaign.message : message;
    if (changes_write(&changes, tree->root, error) != 0 ||
        (may_be_untracked && repository_intend_to_add(tree->repository, &names, error) != 0) ||
        repository_commit(tree->repository, &names, message, error) != 0) {
        take_back(tree, committer->note, IGNORE_ERROR);
        return -1;
    }
    unlink(committer->note);
    ++*committer->commits;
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

// With --batch, a commit has files of only one folder.
static int commit_stage(const Committer *committer, CommitStage stage)
{
    const RunSettings *settings = committer->settings;
    FileToCommitList files = order_files(settings->tree->arena, committer->outcome, stage);
    unsigned most = committer->campaign.batch;
    for (size_t done = 0; done < files.count;) {
        FileToCommitList batch = {&files.items[done], most > 0 ? 1 : files.count};
        while (batch.count < most && done + batch.count < files.count &&
               string_equal(batch.items[batch.count].folder, batch.items->folder)) {
            batch.count++;
        }
        if (commit_batch(committer, batch, message_for(settings, batch)) != 0) {
            return error_set(committer->error, "%s. %zu commit%s had been made; run again to go on",
                             committer->error->message, *committer->commits,
                             plural(*committer->commits));
        }
        done += batch.count;
        progress_tell(settings->progress, "committing", done, files.count);
    }
    return 0;
}

static int read_blame_list(Change *list, const Tree *tree, Error *error)
{
    *list = (Change){path_join(tree->arena, tree->root, BLAME_LIST), BLAME_LIST};
    const char *resolved = path_resolve(tree->arena, list->path);
    if (resolved && !string_equal(resolved, list->path)) {
        return error_set(error, "%s: it is a symbolic link. Nothing was written", BLAME_LIST);
    }
    if (resolved && file_read(&list->before, tree->arena, resolved, LIMIT_FILE_SIZE, error) != 0) {
        return -1;
    }
    return refuse_work_in_progress(tree, &(ChangeList){list, 1}, error);
}

// Appends the migration's commits that the list lacks. They are known by their messages, so those
// of an earlier or interrupted run count too, and so do commits that were rebased.
static int commit_blame_list(const Committer *committer, Change list)
{
    const Tree *tree = committer->settings->tree;
    Text commits;
    if (repository_find_commits(&commits, tree->repository, OWN_MESSAGE, committer->error) != 0) {
        return -1;
    }

    Text before = change_creates(&list) ? text_of("") : list.before;
    Text ending = line_ending(before, 0);
    Buffer text = {.arena = tree->arena};
    buffer_add(&text, before);
    for (Text id, subject;
         text_split(&id, &commits, ' ') && text_split(&subject, &commits, '\n');) {
        if (text_contains(before, string_copy(tree->arena, id))) {
            continue;
        }
        if (text.length > 0 && !text_ends_with(buffer_text(&text), "\n")) {
            buffer_add(&text, ending);
        }
        buffer_format(&text, "# %.*s%.*s%.*s%.*s", TEXT_ARGS(subject), TEXT_ARGS(ending),
                      TEXT_ARGS(id), TEXT_ARGS(ending));
    }
    list.after = buffer_text(&text);
    return text_equal(before, list.after)
               ? 0
               : commit_batch(committer, (FileToCommitList){&(FileToCommit){list}, 1},
                              "Have git blame look past the migration");
}

int campaign_commit(size_t *commits, const RunSettings *settings, Campaign campaign,
                    const Outcome *outcome, const Change *lock, Error *error)
{
    const Tree *tree = settings->tree;
    Committer committer = {settings, campaign, outcome, .commits = commits, .error = error};
    Change blame_list = {0};
    if ((campaign.ignores_blame && read_blame_list(&blame_list, tree, error) != 0) ||
        refuse_work_in_progress(tree, &outcome->changes, error) != 0 ||
        repository_git_path(&committer.note, tree->repository, NOTE_NAME, error) != 0 ||
        (campaign.branch && repository_switch(tree->repository, campaign.branch, error) != 0)) {
        return -1;
    }

    // The lock file comes first, so that a hook finds the rulings that the imports rest on.
    if (lock && commit_batch(&committer, (FileToCommitList){&(FileToCommit){*lock}, 1},
                             "Record what the compiler says of header imports") != 0) {
        return -1;
    }
    if (commit_stage(&committer, COMMIT_REPAIRS) != 0 ||
        commit_stage(&committer, COMMIT_REST) != 0) {
        return -1;
    }
    return campaign.ignores_blame ? commit_blame_list(&committer, blame_list) : 0;
}
