// `deps --format p1689`: the format of WG21 paper P1689, revision 5.
#include "cli/reports/report.h"
#include "rules/module_units/placement.h"

static void write_header(Json *json, const char *name, const File *file)
{
    json_word(json, "logical-name", name);
    json_word(json, "source-path", file->path);
    json_flag(json, "unique-on-source-path", true);
}

// An implementation unit requires its interface.
static void write_requirements(Json *json, Arena *arena, const Translation *written)
{
    const Action *declaration = translation_declaration(written);
    Map listed = {0};
    json_open(json, "requires", "[");
    vec_each (site, &written->sites) {
        const Action *action = site->action;
        bool is_header = action->kind == ACTION_IMPORT_HEADER && site->found->file;
        const char *name =
            is_header ? site->found->file->path : module_name(arena, action, declaration);
        if (!(is_header || action_imports_module(action)) ||
            !map_add(&listed, arena, text_of(name))) {
            continue;
        }

        json_open(json, NULL, "{");
        if (is_header) {
            write_header(json, request_spell(arena, action->header), site->found->file);
            json_word(json, "lookup-method",
                      action->header.angled ? "include-angle" : "include-quote");
        } else {
            json_word(json, "logical-name", name);
        }
        json_close(json, "}");
    }
    json_close(json, "]");
}

static void write_source_rule(Json *json, Arena *arena, const ScannedSource *source,
                              const Translation *written)
{
    const Action *declaration = translation_declaration(written);
    json_open(json, NULL, "{");
    json_word(json, "work-directory", source->command->directory);
    json_word(json, "primary-output", source->object);
    json_open(json, "provides", "[");
    if (declaration && action_provides_module(declaration)) {
        json_open(json, NULL, "{");
        json_word(json, "logical-name", module_name(arena, declaration, NULL));
        json_word(json, "source-path", written->main_file->path);
        json_flag(json, "is-interface", declaration->is_exported);
        json_close(json, "}");
    }
    json_close(json, "]");
    write_requirements(json, arena, written);
    json_close(json, "}");
}

// The format demands a rule for each header unit that another rule requires. A header gets one for
// each command under which it imports something else. `visited` has the units of this source.
static void write_unit_rules(Json *json, Worker *worker, Map *listed, Map *visited,
                             const Translation *written)
{
    Arena *arena = &worker->job;
    vec_each (site, &written->sites) {
        const Unit *unit = site->unit;
        if (!unit || !map_add(visited, arena, POINTER_KEY(unit->file))) {
            continue;
        }

        Buffer key = {.arena = arena};
        buffer_add(&key, POINTER_KEY(unit->file));
        vec_each (inner, &unit->translation.sites) {
            if (inner->action->kind == ACTION_IMPORT_HEADER) {
                buffer_add(&key, POINTER_KEY(inner->found->file));
            } else if (action_imports_module(inner->action)) {
                buffer_format(&key, "%s;", module_name(arena, inner->action, NULL));
            }
        }
        if (map_add(listed, &worker->arena, buffer_text(&key))) {
            json_open(json, NULL, "{");
            json_open(json, "provides", "[{");
            write_header(json, request_spell(arena, site->action->header), unit->file);
            json_close(json, "}]");
            write_requirements(json, arena, &unit->translation);
            json_close(json, "}");
        }
        write_unit_rules(json, worker, listed, visited, &unit->translation);
    }
}

// The threads have read all that there is, so these translations only replay.
void report_p1689(const DependencyScan *scan)
{
    Worker *worker = scan->project->run.engine->workers;
    Map listed = {0};
    Json json = {0};
    json_open(&json, NULL, "{");
    json_number(&json, "version", 1);
    json_number(&json, "revision", 0);
    json_open(&json, "rules", "[");
    vec_each (source, &scan->sources) {
        const Translation *written = translate(worker, source->found, source->setup, MODE_WRITTEN);
        write_source_rule(&json, &worker->job, source, written);
        write_unit_rules(&json, worker, &listed, &(Map){0}, written);
        worker_end_job(worker);
    }
    json_close(&json, "]}");
}
