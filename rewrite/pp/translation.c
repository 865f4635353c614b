#include "rewrite/pp/translation.h"

const Setup *setup_for_interface(Worker *worker, const Setup *setup)
{
    File *empty = file_from_text(worker, "<prelude>", text_of(""));
    const Translation *read =
        translate(worker, &(Found){empty, empty->folder}, setup, MODE_TEXTUAL);
    bool declares = setup->is_precompiled || vec_any(step, &read->steps, (*step)->has_text);
    return declares ? setup_without_prelude(worker, setup) : setup;
}

const Action *translation_declaration(const Translation *translation)
{
    return translation->declaration ? translation->declaration->action : NULL;
}

bool action_provides_module(const Action *action)
{
    return action->kind == ACTION_MODULE && (action->is_exported || action->partition);
}

bool action_imports_module(const Action *action)
{
    return action->kind == ACTION_IMPORT_MODULE ||
           (action->kind == ACTION_MODULE && !action_provides_module(action));
}

Text action_imported_module(const Action *action)
{
    return action->kind == ACTION_IMPORT_MODULE && action->module && !action->partition
               ? symbol_text(action->module)
               : text_of("");
}

bool action_imports_std(const Action *action)
{
    return is_std_module(action_imported_module(action));
}

bool translation_has_module_import(const Translation *translation)
{
    return vec_any(site, &translation->sites,
                   site->action->kind == ACTION_IMPORT_MODULE && !action_imports_std(site->action));
}

const Inclusion *translation_outermost(const Translation *translation, const Inclusion *inclusion)
{
    while (inclusion->parent > 0) {
        inclusion = &translation->inclusions.items[inclusion->parent];
    }
    return inclusion;
}

bool inclusion_owns(const Translation *translation, const Inclusion *inclusion, uint32_t step)
{
    return translation->steps.items[step]->file == inclusion->file;
}

int32_t translation_inclusion_at(const Translation *translation, uint32_t step)
{
    int32_t index = (int32_t)translation->inclusions.count - 1;
    for (; index > 0; index--) {
        const Inclusion *inclusion = &translation->inclusions.items[index];
        if (inclusion->first_step <= step && step < inclusion->end_step) {
            break;
        }
    }
    return index;
}

bool translation_reads_file(const Translation *translation, const File *file)
{
    return vec_any(passage, &translation->steps, (*passage)->file == file);
}

bool translation_declares_type(const Translation *translation, const Symbol *name)
{
    return vec_any(passage, &translation->steps,
                   (*passage)->in_tree && declares_type(&(*passage)->declarations, name));
}

size_t translation_count_tokens(const Translation *translation, const Site *site)
{
    size_t count = 0;
    for (uint32_t step = site->step; step < site->end_step; step++) {
        count += translation->steps.items[step]->token_count;
    }
    return count;
}

const Macro *translation_last_write(const Translation *translation, const Symbol *name,
                                    uint32_t end)
{
    for (size_t step = MIN(end, translation->steps.count); step-- > 0;) {
        const Macro *macro = passage_find_write(translation->steps.items[step], name);
        if (macro && !translation_step_is_std_module(translation, step)) {
            return macro;
        }
    }
    return NULL;
}

Map translation_noticed_macros(Arena *arena, const Translation *translation)
{
    Map names = {0};
    vec_each (passage, &translation->steps) {
        vec_each (read, &(*passage)->reads) {
            if (read->value && read->value->origin == ORIGIN_COMMAND_LINE &&
                read->kind != READ_SKIPPED) {
                map_add(&names, arena, symbol_text(read->name));
            }
        }
        vec_each (write, &(*passage)->writes) {
            if (vec_any(macro, &translation->setup->command_line,
                        (*macro)->name == (*write)->name)) {
                map_add(&names, arena, symbol_text((*write)->name));
            }
        }
    }
    return names;
}
