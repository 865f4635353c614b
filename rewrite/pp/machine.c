// A machine's life. Its tables are large, so they are kept, and cleared of what a translation
// touched.
#include "rewrite/pp/machine.h"

#include <string.h>

FileState *machine_touch_file(Machine *machine, const File *file)
{
    Arena *arena = &machine->worker->arena;
    vec_extend(arena, &machine->files, (size_t)file->id + 1);

    FileState *state = &machine->files.items[file->id];
    *state = (FileState){.first_inclusion = NO_INCLUSION, .is_touched = true};
    vec_push(arena, &machine->touched_files, file->id);
    return state;
}

Machine *machine_acquire(Worker *worker)
{
    if (worker->machines_in_use == worker->machines.count) {
        Machine *machine = arena_new(&worker->arena, Machine);
        machine->worker = worker;
        machine->import_word = worker_intern(worker, text_of("import"));
        vec_push(&worker->arena, &worker->machines, machine);
    }
    return worker->machines.items[worker->machines_in_use++];
}

static void finish(Machine *machine)
{
    Translation *result = machine->result;
    result->end_scope = machine->scope;
    result->open_pragma = pragma_unbalanced(&machine->pragmas, &result->setup->warning_flags);
    result->symbol_pragmas = machine->pragmas.symbols;
    if (machine->pushed.count > 0) {
        result->open_push = machine->pushed.items[0].push;
    }

    const Symbol *guard = machine->main_file->outline.guard;
    result->is_guarded = machine_file(machine, machine->main_file)->is_once ||
                         (guard && macro_is_defined(machine_macro(machine, guard->macro_slot)));
    vec_each (site, &result->sites) {
        if (site->action->kind == ACTION_MODULE && !result->declaration) {
            result->declaration = site;
        }
    }
}

void machine_run(Machine *machine, const Found *main_file, const Setup *setup, ReadingMode mode)
{
    Worker *worker = machine->worker;
    machine->main_file = file_load(worker, main_file->file);
    machine->import_epoch++;
    machine->result = arena_new(&worker->job, Translation);
    *machine->result = (Translation){machine->main_file, setup, mode};
    machine_write_all(machine, setup->predefined);
    machine_write_all(machine, &setup->command_line);

    machine_walk(machine, main_file);
    finish(machine);
}

void machine_release(Machine *machine)
{
    vec_each (slot, &machine->touched) {
        machine->macros.items[*slot] = (MacroState){0};
    }
    vec_each (id, &machine->touched_files) {
        machine->files.items[*id] = (FileState){0};
    }
    machine->touched.count = 0;
    machine->touched_files.count = 0;

    size_t kept = offsetof(Machine, result);
    memset((char *)machine + kept, 0, sizeof(Machine) - kept);
    machine->worker->machines_in_use--;
}

const Translation *translate_again(Worker *worker, const Translation *translation, ReadingMode mode)
{
    return translate(worker, search_source(worker, translation->main_file->path),
                     translation->setup, mode);
}

const Translation *translate(Worker *worker, const Found *source, const Setup *setup,
                             ReadingMode mode)
{
    Machine *machine = machine_acquire(worker);
    machine_run(machine, source, setup, mode);
    const Translation *result = machine->result;
    machine_release(machine);
    return result;
}
