// The git program, for what libgit2 cannot do: what it refuses to read, filters, hooks and signing.
#include "rewrite/git/internal.h"

int git_run(Text *output, Repository *repository, const char *words, const char *operand,
            Text input, Error *error)
{
    Arena *arena = &repository->arena;
    Process process = {
        .directory = repository->root, .settings = repository->settings, .input = input};
    vec_push(arena, &process.arguments, "git");
    strings_add_words(&process.arguments, arena, words);
    if (operand) {
        vec_push(arena, &process.arguments, operand);
    }

    ProcessResult result;
    if (process_run(&result, arena, &process, error) != 0) {
        return -1;
    }
    if (result.status != 0) {
        Buffer message = {.arena = arena};
        Text line;
        for (Text rest = text_trim(result.errors.length > 0 ? result.errors : result.output);
             text_split(&line, &rest, '\n');) {
            buffer_format(&message, " %.*s", TEXT_ARGS(line));
        }
        return error_set(error, "git %s failed:%s", process.arguments.items[1],
                         buffer_string(&message));
    }
    if (output) {
        *output = result.output;
    }
    return 0;
}

int git_list(StringList *names, Repository *repository, const char *words, Error *error)
{
    Text output;
    if (git_run(&output, repository, words, NULL, (Text){0}, error) != 0) {
        return -1;
    }
    text_each (name, output, '\0') {
        vec_push(&repository->arena, names, name.data);
    }
    strings_sort_unique(names);
    return 0;
}

const char *git_line(Repository *repository, const char *words, const char *operand, Error *error)
{
    Text output;
    if (git_run(&output, repository, words, operand, (Text){0}, error) != 0) {
        return NULL;
    }
    output.length -= text_ends_with(output, "\n");
    return string_copy(&repository->arena, output);
}

bool git_list_once(NameList *list, Repository *repository, const char *words)
{
    if (!list->is_asked) {
        list->is_asked = true;
        list->is_known = git_list(&list->names, repository, words, IGNORE_ERROR) == 0;
    }
    return list->is_known;
}

const char *git_id_string(Arena *arena, const git_oid *id)
{
    return git_oid_tostr(arena_alloc_raw(arena, GIT_OID_HEXSZ + 1), GIT_OID_HEXSZ + 1, id);
}
