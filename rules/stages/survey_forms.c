// Runs the rules of form on the files of a translation that could need them.
#include "rules/import_form/form.h"
#include "rules/stages/stages.h"

static bool same_edits(const EditList *left, const EditList *right)
{
    bool same = left->count == right->count;
    for (size_t index = 0; same && index < left->count; index++) {
        const Edit *edit = &left->items[index];
        same = edit->start == right->items[index].start && edit->end == right->items[index].end &&
               string_equal(edit->text, right->items[index].text);
    }
    return same;
}

void survey_forms(const Task *task, const Translation *translation, size_t wanted)
{
    bool has_macro_made_import = translation->has_module_lines &&
                                 vec_any(site, &translation->sites, site->action->is_from_macro);
    bool has_macros =
        has_macro_made_import ||
        vec_any(each, &translation->inclusions, state_file(task, each->file)->defines_import_macro);
    SymbolList macros =
        has_macros ? find_import_macros(&task->worker->job, translation) : (SymbolList){0};
    for (int32_t index = 0; index < (int32_t)wanted; index++) {
        FileRecord *record = state_file(task, translation->inclusions.items[index].file);
        if (!record->is_selected || (record->has_plain_form && !has_macros)) {
            continue;
        }

        FormResult result = {0};
        if (file_may_have_imports(record->file, &macros) ||
            (has_macro_made_import &&
             vec_any(site, &translation->sites,
                     site->inclusion == index && site->action->is_from_macro))) {
            result = check_forms(task->worker, translation, index, &macros);
        }
        record->form_checks++;
        vec_each (repair, &result.repairs) {
            Severity severity = repair->edits.count > 0 ? SEVERITY_FIX : SEVERITY_ERROR;
            Diagnostic found = {repair->offset, severity, .edits = repair->edits};
            Diagnostic *known = state_diagnose(task, record->file, found, repair->hazard);
            known->supporters += same_edits(&known->edits, &repair->edits);
        }
        if (result.repairs.count == 0 && !result.used_translation) {
            record->has_plain_form = true;
        }
    }
}
