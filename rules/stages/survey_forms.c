// Runs the rules of form on the files of a translation that could need them.
#include "rules/import_form/form.h"
#include "rules/stages/stages.h"

typedef struct FormRecord {
    bool is_selected;
    bool defines_import_macro;
    atomic_bool is_plain; // its imports need no repair, unless macros make some
    atomic_size_t readings;
} FormRecord;

static FormRecord *form_record(const Task *task, File *file)
{
    Arena *arena = &task->worker->arena;
    ThreadState *thread = task_thread(task);
    vec_extend(arena, &thread->forms_by_id, (size_t)file->id + 1);
    FormRecord **known = &thread->forms_by_id.items[file->id];
    if (!*known) {
        FormRecord record = {state_file(task, file)->is_selected, file_defines_import_macro(file)};
        *known = shared_map_add(&task->analysis->forms, arena, POINTER_KEY(file),
                                arena_copy(arena, &record, sizeof(record)));
    }
    return *known;
}

bool forms_agree(const Analysis *analysis, const File *file, const Diagnostic *repair)
{
    const FormRecord *record = shared_map_get(&analysis->forms, POINTER_KEY(file));
    return repair->supporters >= record->readings;
}

bool forms_are_plain(const Task *task, const Translation *translation)
{
    vec_each (inclusion, &translation->inclusions) {
        const FormRecord *record = form_record(task, inclusion->file);
        if (record->defines_import_macro || (record->is_selected && !record->is_plain)) {
            return false;
        }
    }
    return true;
}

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

static void add_repairs(const Task *task, File *file, const FormResult *result)
{
    vec_each (repair, &result->repairs) {
        Severity severity = repair->edits.count > 0 ? SEVERITY_FIX : SEVERITY_ERROR;
        Diagnostic wanted = {repair->offset, severity, .edits = repair->edits};
        Diagnostic *known = state_diagnose(task, file, wanted, repair->hazard);
        known->supporters += same_edits(&known->edits, &repair->edits);
    }
}

static bool has_macro_made_import(const Translation *translation, int32_t inclusion)
{
    for (size_t index = 0; translation->has_module_lines && index < translation->sites.count;
         index++) {
        const Site *site = &translation->sites.items[index];
        if (site->action->is_from_macro &&
            (inclusion == NO_INCLUSION || site->inclusion == inclusion)) {
            return true;
        }
    }
    return false;
}

void survey_forms(const Task *task, const Translation *translation, size_t wanted)
{
    Worker *worker = task->worker;
    size_t count = translation->inclusions.count;
    FormRecord **records = arena_array(&worker->job, FormRecord *, count);
    bool has_macros = has_macro_made_import(translation, NO_INCLUSION);
    for (size_t index = 0; index < count; index++) {
        records[index] = form_record(task, translation->inclusions.items[index].file);
        has_macros |= records[index]->defines_import_macro;
    }

    SymbolList macros =
        has_macros ? find_import_macros(&worker->job, translation) : (SymbolList){0};
    for (int32_t index = 0; index < (int32_t)wanted; index++) {
        FormRecord *record = records[index];
        if (!record->is_selected || (record->is_plain && !has_macros)) {
            continue;
        }

        File *file = translation->inclusions.items[index].file;
        FormResult result = {0};
        if (file_may_have_imports(file, &macros) ||
            (has_macros && has_macro_made_import(translation, index))) {
            result = check_forms(worker, translation, index, &macros);
        }
        record->readings++;
        add_repairs(task, file, &result);
        if (result.repairs.count == 0 && !result.used_translation) {
            record->is_plain = true;
        }
    }
}
