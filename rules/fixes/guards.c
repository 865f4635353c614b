// guard-mismatch: a header that only one branch of a guard has is added to the other.
#include "rules/fixes/result.h"

// With --headers, an import may be followed by those that Clang would hide behind it. The includes
// bring these by themselves.
static bool is_brought_by_includes(const FileResult *result, const ImportGuard *guard,
                                   const GuardedLine *import)
{
    Worker *worker = result->worker;
    size_t reader = result->record->first_reader;
    if (reader == 0 || import->include) {
        return reader == 0;
    }

    IncludeWalk walk = {worker, result->analysis->jobs[reader - 1].setup->search};
    const Found *self = search_source(worker, result->file->path);
    include_walk_enter(&walk, self);
    for (const PossibleInclude *each; (each = include_walk_next(&walk));) {
        bool counts = each->includer != result->file ||
                      vec_any(line, &guard->without_macro, line->include == each->directive);
        if (counts && each->found && each->found->file && each->found->file->in_tree) {
            include_walk_enter(&walk, each->found);
        }
    }

    Request request = {worker_intern(worker, text_slice(import->name, 1, import->name.length - 1)),
                       import->name.data[0] == '<'};
    const File *header = search_header(worker, walk.search, self, request)->file;
    return vec_any(found, &walk.entered, (*found)->file == header);
}

static bool is_lone(const FileResult *result, const ImportGuard *guard, const GuardedLine *line)
{
    return !guarded_counterpart(guard, line) &&
           (line->start > guard->middle->start || !is_brought_by_includes(result, guard, line));
}

static Hazard *describe(const FileResult *result, const ImportGuard *guard, const GuardedLine *line)
{
    return hazard_new(result->arena, RULE_GUARD_MISMATCH,
                      "the guard lacks %.*s where %.*s is %sdefined",
                      TEXT_ARGS(line->name.length > 0 ? line->name : text_of("this header")),
                      TEXT_ARGS(token_text(guard->opening->tokens)),
                      line->start < guard->middle->start ? "not " : "");
}

bool report_lone_lines(FileResult *result, const ImportGuard *guard)
{
    size_t before = result->findings.count;
    vec_each (line, &guard->with_macro) {
        if (is_lone(result, guard, line)) {
            result_report(result, line->start, SEVERITY_ERROR, describe(result, guard, line));
        }
    }
    return result->findings.count > before;
}

// What stands for a line in the other branch. An include that must stay is one in both.
static const char *text_for(Fix *fix, const FileResult *result, const ImportGuard *guard,
                            const GuardedLine *line)
{
    const File *file = result->file;
    if (!line->include) {
        const Directive *model = guard->closing - 1;
        Text start = model == guard->middle
                         ? text_of("#include ")
                         : text_slice(file->text, model->line_start, model->tokens->offset);
        return string_format(result->job, "%.*s%.*s", TEXT_ARGS(start), TEXT_ARGS(line->name));
    }

    const Fix *planned = line->include > guard->middle
                             ? plan_import_at(result->analysis->simulation.plan, file, line->start)
                             : NULL;
    if (!planned || line->name.length == 0) {
        return string_copy(result->job, file_directive_line(file, line->include));
    }
    *fix = *planned;
    const Action *action = result->record->includes[line->include - file_directive(file, 0)].action;
    return string_format(result->job, "%.*simport %.*s;%s",
                         TEXT_ARGS(line_indentation(file->text, guard->opening->start)),
                         TEXT_ARGS(line->name), followers_of(result, action).lines);
}

// Each new line goes before the counterpart of the next line that has one.
static void mend_branch(FileResult *result, const ImportGuard *guard, const GuardedLineList *lines,
                        const Directive *other_end)
{
    Text text = result->file->text;
    vec_each (line, lines) {
        if (!is_lone(result, guard, line)) {
            continue;
        }
        if (!result->policy->guard ||
            !token_spells(guard->opening->tokens, result->policy->guard)) {
            result_report(result, line->start, SEVERITY_WARNING, describe(result, guard, line));
            continue;
        }

        const GuardedLine *next =
            vec_find(each, lines, each > line && guarded_counterpart(guard, each));
        uint32_t place = next ? line_start(text, guarded_counterpart(guard, next)->start)
                              : other_end->line_start;
        Fix fix = {FIX_INSERT, .offset = line->start};
        Edit edit = {place, place,
                     string_format(result->job, "%s%.*s", text_for(&fix, result, guard, line),
                                   TEXT_ARGS(line_ending(text, line->start)))};
        fix.edits = (EditList){&edit, 1};
        result_fix(result, fix, RULE_GUARD_MISMATCH, describe(result, guard, line)->message);
    }
}

void draft_guards(FileResult *result)
{
    vec_each (directive, &result->file->outline.directives) {
        ImportGuard guard;
        if (import_guard_read(&guard, result->job, result->file, directive,
                              result->policy->guard)) {
            mend_branch(result, &guard, &guard.with_macro, guard.closing);
            mend_branch(result, &guard, &guard.without_macro, guard.middle);
        }
    }
}
