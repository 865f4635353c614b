// --format sarif: SARIF 2.1.0, as code-scanning services take it.
#include "cli/reports/json_writer.h"
#include "cli/reports/report.h"
#include "rewrite/base/encoding.h"
#include "rewrite/base/path.h"

#include <ctype.h>
#include <string.h>

static const char ROOT_ID[] = "SRCROOT";

typedef struct {
    Json json;
    Arena arena; // for one result
} Writer;

static const char *level_of(Severity severity)
{
    return severity >= SEVERITY_WARNING ? severity_name(severity) : "note";
}

static const char *uri_of(Arena *arena, const char *path)
{
    Buffer uri = {.arena = arena};
    buffer_add_string(&uri, path[0] == '/' ? "file://" : "");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        buffer_format(&uri, isalnum(*at) || strchr("/-._~", *at) ? "%c" : "%%%02X", *at);
    }
    return buffer_string(&uri);
}

typedef enum {
    TEXT_CONTENT,     // of a file
    TEXT_DESCRIPTION, // a single brace would start a placeholder
    TEXT_MESSAGE,     // and a bracket a link
} TextKind;

// Writes an object with a text. A byte that is not Unicode becomes U+FFFD, as SARIF demands.
static void write_text(Writer *writer, const char *key, const char *string, TextKind kind)
{
    Buffer clean = {.arena = &writer->arena};
    for (Text rest = text_of(string); rest.length > 0;) {
        size_t length = utf8_character_length(rest);
        if (kind >= TEXT_DESCRIPTION && strchr("{}", rest.data[0])) {
            buffer_add_char(&clean, rest.data[0]);
        } else if (kind == TEXT_MESSAGE && strchr("[]", rest.data[0])) {
            buffer_add_char(&clean, '\\');
        }
        buffer_add(&clean, length > 0 ? text_slice(rest, 0, length) : text_of("\xEF\xBF\xBD"));
        rest = text_slice(rest, length > 0 ? length : 1, rest.length);
    }
    json_open(&writer->json, key, "{");
    json_text(&writer->json, "text", buffer_text(&clean));
    json_close(&writer->json, "}");
}

static void write_message(Writer *writer, const char *key, const char *string)
{
    write_text(writer, key, string, TEXT_MESSAGE);
}

static size_t character_column(const Place *place)
{
    size_t column = 1;
    for (size_t at = 0; at + 1 < place->column; column++) {
        size_t length =
            at < place->source.length
                ? utf8_character_length(text_slice(place->source, at, place->source.length))
                : 0;
        at += length > 0 ? length : 1;
    }
    return column;
}

static void write_artifact(Writer *writer, const char *path)
{
    json_open(&writer->json, "artifactLocation", "{");
    json_word(&writer->json, "uri", uri_of(&writer->arena, path));
    json_word(&writer->json, "uriBaseId", path[0] == '/' ? NULL : ROOT_ID);
    json_close(&writer->json, "}");
}

// With no `end` the region runs to the end of its line.
static void write_region(Json *json, const char *key, const Place *start, const Place *end)
{
    json_open(json, key, "{");
    json_number(json, "startLine", start->line);
    json_number(json, "startColumn", character_column(start));
    if (end) {
        json_number(json, "endLine", end->line);
        json_number(json, "endColumn", character_column(end));
    }
    json_close(json, "}");
}

static void write_physical_location(Writer *writer, const Place *place)
{
    json_open(&writer->json, "physicalLocation", "{");
    write_artifact(writer, place->path);
    write_region(&writer->json, "region", place, NULL);
    json_close(&writer->json, "}");
}

static void write_fix(Writer *writer, const Finding *finding)
{
    Json *json = &writer->json;
    json_open(json, "fixes", "[{");
    write_message(writer, "description", finding->message);
    json_open(json, "artifactChanges", "[{");
    write_artifact(writer, finding->place.path);
    json_open(json, "replacements", "[");
    vec_each (edit, &finding->fix->edits) {
        Place start = place_in(finding->fix->file, edit->start);
        Place end = place_in(finding->fix->file, edit->end);
        json_open(json, NULL, "{");
        write_region(json, "deletedRegion", &start, &end);
        write_text(writer, "insertedContent", edit->text, TEXT_CONTENT);
        json_close(json, "}");
    }
    json_close(json, "]}]}]");
}

static void write_result(Writer *writer, const Finding *finding)
{
    Json *json = &writer->json;
    arena_reset(&writer->arena);
    json_open(json, NULL, "{");
    json_word(json, "ruleId", rule_of(finding->rule)->id);
    json_number(json, "ruleIndex", finding->rule);
    json_word(json, "level", level_of(finding->severity));
    write_message(writer, "message",
                  finding->remedy
                      ? string_format(&writer->arena, "%s. %s", finding->message, finding->remedy)
                      : finding->message);
    json_open(json, "locations", "[{");
    write_physical_location(writer, &finding->place);
    json_close(json, "}]");

    json_open(json, "relatedLocations", "[");
    for (size_t index = 0; index < finding->related.count; index++) {
        json_open(json, NULL, "{");
        json_number(json, "id", index + 1);
        write_physical_location(writer, &finding->related.items[index].place);
        write_message(writer, "message", finding->related.items[index].message);
        json_close(json, "}");
    }
    json_close(json, "]");
    if (finding->fix && finding->fix->edits.count > 0) {
        write_fix(writer, finding);
    }
    json_close(json, "}");
}

static void write_tool(Writer *writer)
{
    Json *json = &writer->json;
    json_open(json, "tool", "{");
    json_open(json, "driver", "{");
    json_word(json, "name", "humigrate");
    json_word(json, "semanticVersion", HUMIGRATE_VERSION);
    json_word(json, "version", HUMIGRATE_VERSION);
    json_open(json, "rules", "[");
    for (size_t index = 0; index < RULE_COUNT; index++) {
        const Rule *rule = rule_of((RuleId)index);
        json_open(json, NULL, "{");
        json_word(json, "id", rule->id);
        write_text(writer, "shortDescription", rule->summary, TEXT_DESCRIPTION);
        write_text(writer, "fullDescription",
                   string_format(&writer->arena, "%s %s", rule->summary, rule->reason),
                   TEXT_DESCRIPTION);
        write_text(writer, "help", rule->remedy ? rule->remedy : rule->reason, TEXT_DESCRIPTION);
        json_open(json, "defaultConfiguration", "{");
        json_word(json, "level", level_of(rule->severity));
        json_close(json, "}}");
    }
    json_close(json, "]}}");
}

// Writes the findings that have no place as notifications, since services refuse such results.
static void write_invocation(Writer *writer, const FindingList *findings)
{
    Json *json = &writer->json;
    json_open(json, "invocations", "[{");
    json_flag(json, "executionSuccessful", true);
    json_open(json, "toolExecutionNotifications", "[");
    vec_each (finding, findings) {
        if (!finding->place.path) {
            json_open(json, NULL, "{");
            json_word(json, "level", level_of(finding->severity));
            write_message(writer, "message", finding->message);
            json_close(json, "}");
        }
    }
    json_close(json, "]}]");
}

void report_sarif(FILE *stream, const Outcome *outcome, const char *root)
{
    Writer writer = {{.stream = stream}};
    Json *json = &writer.json;
    json_open(json, NULL, "{");
    json_word(json, "$schema", "https://json.schemastore.org/sarif-2.1.0.json");
    json_word(json, "version", "2.1.0");
    json_open(json, "runs", "[{");
    write_tool(&writer);
    write_invocation(&writer, &outcome->findings);
    json_word(json, "columnKind", "unicodeCodePoints");
    json_open(json, "originalUriBaseIds", "{");
    json_open(json, ROOT_ID, "{");
    json_word(json, "uri", uri_of(&writer.arena, path_join(&writer.arena, root, "")));
    json_close(json, "}}");

    json_open(json, "results", "[");
    vec_each (finding, &outcome->findings) {
        if (finding->place.path) {
            write_result(&writer, finding);
        }
    }
    json_close(json, "]}]}");
    arena_free(&writer.arena);
}
