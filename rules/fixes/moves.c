// Drafts the moves from a global module fragment to behind the module declaration.
#include "rules/fixes/result.h"

// The edit of a repair of form that covers a place, or NULL. `needs` then takes that repair.
static const Edit *repair_at(FixList *needs, const FileResult *result, uint32_t offset)
{
    vec_each (fix, &result->fixes) {
        vec_each (edit, &(*fix)->edits) {
            if ((*fix)->kind == FIX_REPLACE && edit->start <= offset && offset < edit->end) {
                vec_push(result->arena, needs, *fix);
                return edit;
            }
        }
    }
    return NULL;
}

static bool ends_line(const FileResult *result, uint32_t offset)
{
    uint32_t end = file_line_break(result->job, result->file, offset).offset;
    return text_trim(text_slice(result->file->text, offset, end)).length == 0;
}

static void report_unmovable(FileResult *result, const Action *action, const Hazard *hazard)
{
    Finding *finding = result_report(result, action->offset, SEVERITY_ERROR, hazard);
    finding->rule = RULE_IMPORT_PLACEMENT;
    finding->severity = policy_severity(result->policy, RULE_IMPORT_PLACEMENT, SEVERITY_ERROR);
    finding->remedy = hazard->remedy ? hazard->remedy : rule_of(RULE_IMPORT_PLACEMENT)->remedy;
    finding->message = string_format(
        result->arena,
        "an import may not stand in a global module fragment, and this one cannot move: %s",
        hazard->message);
}

// An import whose form needs a repair moves in its repaired form, unless it shares its line.
static void move_import(FileResult *result, const Action *action)
{
    Arena *arena = result->arena;
    const File *file = result->file;
    Fix fix = {FIX_MOVE, .offset = action->offset, .move = arena_new(arena, Move)};
    const Edit *repair = repair_at(&fix.needs, result, action->offset);
    if (repair && (line_start(file->text, repair->start) != repair->start ||
                   !ends_line(result, repair->end))) {
        report_unmovable(
            result, action,
            &(Hazard){.message = "it shares its line", .remedy = "Run humigrate again."});
        return;
    }

    const char *line = string_copy(arena, text_slice(file->decoded, action->offset, action->end));
    fix.move->line = repair ? *repair : (Edit){action->offset, action->end, line};
    fix.move->followers = string_clone(arena, followers_of(result, action).lines);
    result_fix(result, fix, RULE_IMPORT_PLACEMENT,
               "move this import behind the module declaration");
}

// Gives a move its destination and its edits. It goes after the declaration's line; or, when a
// repair ends that line, before what the repair moves down.
static void complete(const FileResult *result, Fix *fix)
{
    const Action *declaration = result->record->declaration;
    const Edit *repair = repair_at(&fix->needs, result, declaration->end - 1);
    fix->move->splits_line = repair && !ends_line(result, repair->end);
    fix->move->destination =
        fix->move->splits_line
            ? repair->end
            : file_line_break(result->job, result->file, declaration->end).offset;
    EditList alone = lay_out_moves(result->job, &(FixList){&fix, 1});
    fix->edits = edits_copy(result->arena, &alone);
}

void draft_moves(FileResult *result)
{
    vec_each (import, &result->record->imports) {
        if (!(*import)->is_in_fragment || policy_is_off(result->policy, RULE_IMPORT_PLACEMENT)) {
            continue;
        }
        if ((*import)->unmovable.hazard) {
            report_unmovable(result, (*import)->action, (*import)->unmovable.hazard);
        } else {
            move_import(result, (*import)->action);
        }
    }
    vec_each (fix, &result->fixes) {
        if ((*fix)->kind == FIX_MOVE) {
            complete(result, *fix);
        }
    }
}
