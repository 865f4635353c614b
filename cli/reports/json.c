// --format json. docs/usage.md describes the fields.
#include "cli/reports/report.h"

static void write_place(Json *json, const Place *place)
{
    json_word(json, "path", place->path ? place->path : "");
    json_number(json, "line", place->line);
    json_number(json, "column", place->column);
}

static void write_finding(Json *json, const Finding *finding)
{
    json_open(json, NULL, "{");
    json_word(json, "rule", rule_of(finding->rule)->id);
    json_word(json, "severity", severity_name(finding->severity));
    write_place(json, &finding->place);
    json_word(json, "message", finding->message);
    json_word(json, "remedy", finding->remedy);
    json_word(json, "header", finding->header);

    json_open(json, "related", "[");
    vec_each (related, &finding->related) {
        json_open(json, NULL, "{");
        write_place(json, &related->place);
        json_word(json, "message", related->message);
        json_close(json, "}");
    }
    json_close(json, "]}");
}

static void write_module(Json *json, const GeneratedModule *module)
{
    json_open(json, NULL, "{");
    json_word(json, "name", module->spec->name);
    json_word(json, "interface",
              module->handwritten_unit ? module->handwritten_unit : module->spec->interface);
    json_word(json, "macros", module->handwritten_unit ? NULL : module->spec->macros);
    json_open(json, "names", "[");
    vec_each (name, &module->names) {
        json_open(json, NULL, "{");
        json_word(json, "name", name->qualified);
        json_word(json, "status", fate_name(name->fate));
        json_word(json, "condition", name->condition);
        write_place(json, &name->place);
        json_close(json, "}");
    }
    json_close(json, "]}");
}

void report_json(const Outcome *outcome, const GeneratedModuleList *modules)
{
    Json json = {0};
    json_open(&json, NULL, "{");
    json_number(&json, "version", 1);
    json_open(&json, "findings", "[");
    vec_each (finding, &outcome->findings) {
        write_finding(&json, finding);
    }
    json_close(&json, "]");

    if (modules) {
        json_open(&json, "modules", "[");
        vec_each (module, modules) {
            write_module(&json, module);
        }
        json_close(&json, "]");
    }

    const Totals *totals = &outcome->totals;
    json_open(&json, "summary", "{");
    json_number(&json, "files", totals->files);
    json_number(&json, "changed", outcome->changes.count);
    json_number(&json, "converted", totals->converted);
    json_number(&json, "repairs", totals->repairs);
    json_number(&json, "kept", totals->kept);
    json_number(&json, "errors", totals->errors);
    json_number(&json, "warnings", totals->warnings);
    json_close(&json, "}}");
}
