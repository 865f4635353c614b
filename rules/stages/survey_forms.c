// Runs the rules of form on the files of a translation that could need them.
#include "rules/form/form.h"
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

static void record_result(Analysis *analysis, Worker *worker, FileRecord *record,
                          const FormResult *result, size_t rank)
{
    record->form_readings++;
    vec_each (repair, &result->repairs) {
        Report wanted = {.offset = repair->offset,
                         .severity = repair->edits.count > 0 ? SEVERITY_FIX : SEVERITY_ERROR,
                         .edits = repair->edits};
        Report *report =
            ledger_report(analysis, worker, record->file, wanted, repair->hazard, rank);
        report->supporters += same_edits(&report->edits, &repair->edits);
    }
}

static bool has_macro_made_import(const Translation *translation, int32_t entry)
{
    for (size_t index = 0; translation->has_module_lines && index < translation->sites.count;
         index++) {
        const Site *site = &translation->sites.items[index];
        if (site->action->is_from_macro && (entry == NO_ENTRY || site->entry == entry)) {
            return true;
        }
    }
    return false;
}

void survey_forms(Analysis *analysis, Worker *worker, const Translation *translation, size_t wanted,
                  size_t rank)
{
    size_t count = translation->entries.count;
    FileRecord **records = arena_array(&worker->job, FileRecord *, count);
    bool has_macros = has_macro_made_import(translation, NO_ENTRY);
    for (size_t index = 0; index < count; index++) {
        records[index] = ledger_record(analysis, worker, translation->entries.items[index].file);
        has_macros |= records[index]->defines_import_macro;
    }

    SymbolList macros =
        has_macros ? find_import_macros(&worker->job, translation) : (SymbolList){0};
    for (int32_t index = 0; index < (int32_t)wanted; index++) {
        FileRecord *record = records[index];
        if (!record->is_selected || (record->has_plain_form && !has_macros)) {
            continue;
        }

        FormResult result = {0};
        if (file_may_have_imports(record->file, &macros) ||
            (has_macros && has_macro_made_import(translation, index))) {
            result = check_forms(worker, translation, index, &macros);
        }
        record_result(analysis, worker, record, &result, rank);
        if (result.repairs.count == 0 && !result.used_translation) {
            record->has_plain_form = true;
        }
    }
}
