#include "launcher/batch_inputs.h"

#include "rewrite/base/path.h"

typedef struct {
    StringList paths;
    Text record; // once it is made
} Absences;

// Whether the user or the build is likely to write it.
static bool is_projects(const Job *lead, const File *file)
{
    const Compilation *compilation = &lead->compilation;
    return file && file->in_tree &&
           (path_within(compilation->root, file->path) ||
            path_within(path_folder(compilation->arena, lead->session->peers.database),
                        file->path));
}

static void add_file(SourceInputs *own, const Job *lead, const File *file)
{
    if (is_projects(lead, file)) {
        vec_push(lead->compilation.arena, &own->files, file->path);
    }
}

static void add_translation(SourceInputs *own, const Job *lead, const Translation *read)
{
    vec_each (file, &read->files) {
        add_file(own, lead, *file);
    }
    vec_each (step, &read->steps) {
        const Extras *extras = (*step)->extras;
        for (size_t index = 0; extras && index < extras->queries.count; index++) {
            add_file(own, lead, extras->queries.items[index].file);
        }
    }
}

static Absences *absences_under(BatchInputs *inputs, const SearchPath *search)
{
    return map_value(&inputs->by_search, inputs->lead->compilation.arena, POINTER_KEY(search),
                     sizeof(Absences));
}

SourceInputs batch_inputs_note(BatchInputs *inputs, const Job *source)
{
    const Job *lead = inputs->lead;
    SourceInputs own = {source->compilation.reader.setup->search};
    const StringList *absent = &lead->compilation.reader.worker->absent_paths;
    Absences *absences = absences_under(inputs, own.search);
    for (; inputs->absences < absent->count; inputs->absences++) {
        vec_push(lead->compilation.arena, &absences->paths, absent->items[inputs->absences]);
    }

    vec_each (file, &source->watched) {
        add_file(&own, lead, *file);
    }
    if (source->compilation.source.textual) {
        add_translation(&own, lead, source->compilation.source.textual);
        add_translation(&own, lead, source->compilation.source.written);
    }
    return own;
}

// A link is no File of its own, and stays.
static void list_others(BatchInputs *inputs)
{
    const Job *lead = inputs->lead;
    const Worker *worker = lead->compilation.reader.worker;
    StringList paths = {0};
    vec_each (path, &worker->found_paths) {
        const File *file = shared_map_get(&worker->engine->files, text_of(*path));
        if (!is_projects(lead, file) || !string_equal(file->path, *path)) {
            vec_push(lead->compilation.arena, &paths, *path);
        }
    }
    Buffer record = {.arena = lead->compilation.arena};
    inputs->is_unsettled = !inputs_write(&record, &lead->compilation, &paths, &(StringList){0});
    inputs->others = buffer_text(&record);
}

bool batch_inputs_add(Buffer *record, BatchInputs *inputs, const SourceInputs *own)
{
    const Job *lead = inputs->lead;
    Absences *absences = absences_under(inputs, own->search);
    if (absences->record.length == 0) {
        Buffer list = {.arena = lead->compilation.arena};
        inputs_write(&list, &lead->compilation, &(StringList){0}, &absences->paths);
        absences->record = buffer_text(&list);
    }
    if (inputs->others.length == 0) {
        list_others(inputs);
    }

    bool is_settled = inputs_write(record, &lead->compilation, &own->files, &(StringList){0});
    buffer_add(record, absences->record);
    buffer_add(record, inputs->others);
    return is_settled && !inputs->is_unsettled;
}
