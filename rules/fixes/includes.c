// include-to-import, and the reason for each include that stays.
#include "rules/fixes/result.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/guarded_import.h"
#include "rules/import_form/import_line.h"

// Replaces the directive from its # to the end of the header's name, and keeps the comments in it.
static Edit import_edit(FileResult *result, const Action *action, const char *header)
{
    const File *file = result->file;
    const Token *name = file_directive(file, action->directive)->tokens;
    ImportLine line = {{result->job}};
    line_add_token(&line, GAP_NONE, text_of("import"));

    // The header's name is not lexed, because `//` in it starts no comment.
    TokenList comments = {0};
    add_comments(&comments, result->job, file, action->offset, name->offset);
    add_comments(&comments, result->job, file, name->end, action->end);
    vec_each (comment, &comments) {
        line_add_comment(&line, text_slice(file->decoded, comment->offset, comment->end));
    }

    // The name is copied where possible, because `header` is masked in a double-byte code page.
    Text written = text_slice(file->decoded, name->offset, name->end);
    bool is_plain = name->kind == TOKEN_HEADER_NAME && written.length == name->length;
    line_add_token(&line, GAP_SPACE, is_plain ? written : text_of(header));
    line_add_token(&line, GAP_NONE, text_of(";"));
    return (Edit){action->offset, action->end, line_finish(&line)};
}

static Finding *convert(FileResult *result, const Action *action, Fix fix)
{
    Arena *job = result->job;
    Arena *arena = result->arena;
    const char *header = request_spell(job, action->header);
    Followers followers = followers_of(result, action);
    Buffer message = {.arena = arena};
    buffer_format(&message, "import %s", header);

    // An include that is only read when the macro is defined needs no further guard.
    const Directive *include = file_directive(result->file, action->directive);
    const char *guard = result->policy->guard;
    guard = guard && guard_branch_around(result->file, include, guard) == GUARD_NONE ? guard : NULL;
    Edit edits[] = {import_edit(result, action, header), followers.insertion};
    if (guard) {
        GuardedInclude guarded = {include, guard,
                                  string_format(arena, "import %s;%s", header, followers.lines),
                                  result->analysis->directive_step};
        fix.guarded = arena_copy(arena, &guarded, sizeof(guarded));
        fix.edits = guard_includes(job, result->file, &(GuardedIncludeList){&fix.guarded, 1});
        buffer_format(&message, " when %s is defined", guard);
    } else if (fix.kind == FIX_MOVE) {
        edits->text = string_clone(arena, edits->text);
        Move move = {edits[0], string_clone(arena, followers.lines)};
        fix.move = arena_copy(arena, &move, sizeof(move));
        buffer_add_string(&message, " after the module declaration");
    } else {
        fix.edits = (EditList){edits, followers.names ? 2 : 1};
    }
    if (followers.names && !guard) {
        buffer_format(&message, ", and %s, which Clang would not show through it", followers.names);
    }
    if (fix.is_doubted) {
        buffer_add_string(&message, "; the scan had doubts, but the program is the same");
    }
    return result_fix(result, fix, RULE_INCLUDE_TO_IMPORT, buffer_string(&message));
}

// Why no source has judged this include.
static const Hazard *why_unreached(const FileResult *result, const Directive *directive)
{
    static const Hazard COMMENTED = {RULE_SUPPRESSED, "a comment says so"};
    static const Hazard IN_FRAGMENT = {RULE_IN_HEADER, "it is in a fragment", "Keep the include."};
    static const Hazard IN_HEADER = {RULE_IN_HEADER, "it is in a header"};
    static const Hazard UNUSED = {RULE_INACTIVE_BRANCH, "no known source includes this header"};
    static const Hazard INACTIVE = {RULE_INACTIVE_BRANCH,
                                    "no known configuration takes this branch"};
    static const Hazard UNLISTED = {RULE_NOT_IN_DATABASE,
                                    "the compilation database lacks this source"};

    FileKind kind = result->file->kind;
    if (has_keep_mark(result->job, result->file, directive)) {
        return &COMMENTED;
    }
    if (kind == FILE_FRAGMENT) {
        return &IN_FRAGMENT;
    }
    if (!file_kind_is_source(kind) && !result->policy->rewrites_headers) {
        return &IN_HEADER;
    }
    if (result->record->is_reached) {
        return &INACTIVE;
    }
    if (kind == FILE_C) {
        return describe_c_source(result->arena, "this file");
    }
    return file_kind_is_source(kind) ? &UNLISTED : &UNUSED;
}

static Finding *keep(FileResult *result, const Directive *directive, const Hazard *hazard,
                     const File *header)
{
    const Rule *rule = rule_of(hazard->rule);
    Severity severity = hazard->is_waived || hazard->is_recorded ? SEVERITY_NOTE : rule->severity;
    Finding *finding = result_report(result, directive->start, severity, hazard);
    finding->message = string_format(result->arena, "kept: %s", hazard->message);
    finding->keeps_include = true;

    bool is_meant_as_text = header && header->kind != FILE_HEADER && header->kind != FILE_OTHER;
    finding->is_blocked =
        rule->obstacle == OBSTACLE_BLOCKER && !hazard->is_permanent && !is_meant_as_text;
    finding->is_repairable = hazard->is_repairable;
    finding->is_resolvable = hazard->is_resolvable;
    finding->is_third_party = hazard->is_third_party;
    finding->is_contagion = hazard->is_contagion;
    return finding;
}

// Where --verify has confirmed a doubt, the doubt is reported, because it says what to change.
static const Hazard *why_kept(const FileResult *result, const IncludeRecord *include)
{
    const Hazard *hazard = state_hazard(result->analysis, result->record, include);
    if (!hazard || hazard->rule != RULE_VERIFY_FAILED || !include->doubt.hazard) {
        return hazard;
    }
    Hazard *doubt = hazard_copy(result->arena, include->doubt.hazard);
    hazard_remark(doubt, result->file, include->action->offset, "with --verify, %s",
                  hazard->message);
    return doubt;
}

// Whether it stands in the second branch of a guard, which draft_guards keeps in step with the
// first.
static bool is_guarded_include(const FileResult *result, const Directive *include)
{
    ImportGuard guard;
    return import_guard_at(&guard, result->job, result->file, include->start,
                           result->policy->guard) &&
           include > guard.middle;
}

void draft_includes(FileResult *result)
{
    const File *file = result->file;
    for (int32_t index = 0; index < (int32_t)file->outline.directives.count; index++) {
        const Directive *directive = file_directive(file, index);
        const IncludeRecord *include = &result->record->includes[index];
        if (!directive_includes(directive)) {
            continue;
        }

        // A guarded include is done, and is reported only if its import has become unsafe.
        const Hazard *hazard = why_kept(result, include);
        if (include_is_guarded_for_module(result->policy, file, index) ||
            (is_guarded_include(result, directive) &&
             !(hazard && rule_of(hazard->rule)->severity == SEVERITY_WARNING))) {
            result->imports++;
            continue;
        }

        const Action *action = include->action;
        const File *header = include->header;
        Finding *finding = NULL;
        if (hazard || !action) {
            finding =
                keep(result, directive, hazard ? hazard : why_unreached(result, directive), header);
        } else {
            const Fix *planned =
                plan_import_at(result->analysis->simulation.plan, file, action->offset);
            finding = planned ? convert(result, action, *planned) : NULL;
        }
        if (finding && header) {
            finding->converts_include = !finding->keeps_include;
            finding->tokens = include->tokens;
            finding->header = header->name;
        }
    }
}
