// --format sarif: SARIF 2.1.0, as code-scanning services take it.
#include "cli/reports/report.h"
#include "rewrite/base/path.h"

enum { MOST_RESULTS = 25000 }; // GitHub refuses a run that has more

static const char ROOT_ID[] = "SRCROOT";

static const char *level_of(Severity severity)
{
    return severity == SEVERITY_WARNING || severity == SEVERITY_ERROR ? severity_name(severity)
                                                                      : "note";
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
    TEXT_CONTENT,     // written as it is
    TEXT_DESCRIPTION, // braces are doubled, since a single one would start a placeholder
    TEXT_MESSAGE,     // brackets are escaped too, since one would start a link
} SarifTextKind;

// Writes an object with a text. A byte that is not Unicode becomes U+FFFD, as SARIF demands.
static void write_text(Json *json, Arena *arena, const char *key, const char *string,
                       SarifTextKind kind)
{
    Buffer clean = {.arena = arena};
    for (Text rest = text_of(string); rest.length > 0;) {
        size_t length = utf8_character_length(rest);
        if (kind != TEXT_CONTENT && strchr("{}", rest.data[0])) {
            buffer_add_char(&clean, rest.data[0]);
        } else if (kind == TEXT_MESSAGE && strchr("[]", rest.data[0])) {
            buffer_add_char(&clean, '\\');
        }
        buffer_add(&clean, length > 0 ? text_slice(rest, 0, length) : text_of("\xEF\xBF\xBD"));
        rest = text_slice(rest, length > 0 ? length : 1, rest.length);
    }
    json_open(json, key, "{");
    json_word(json, "text", buffer_string(&clean));
    json_close(json, "}");
}

// A place counts its column in bytes, and this report in code points.
static size_t character_column(const Place *place)
{
    Text line = place->source;
    size_t column = 1;
    for (size_t at = 0; at + 1 < place->column; column++) {
        Text rest = text_slice(line, MIN(at, line.length), line.length);
        at += MAX(utf8_character_length(rest), (size_t)1);
    }
    return column;
}

static void write_artifact(Json *json, Arena *arena, const char *path)
{
    json_open(json, "artifactLocation", "{");
    json_word(json, "uri", uri_of(arena, path));
    json_word(json, "uriBaseId", path[0] == '/' ? NULL : ROOT_ID);
    json_close(json, "}");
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

static void write_physical_location(Json *json, Arena *arena, const Place *place)
{
    json_open(json, "physicalLocation", "{");
    write_artifact(json, arena, place->path);
    write_region(json, "region", place, NULL);
    json_close(json, "}");
}

static void write_fix(Json *json, Arena *arena, const Finding *finding)
{
    json_open(json, "fixes", "[{");
    write_text(json, arena, "description", finding->message, TEXT_MESSAGE);
    json_open(json, "artifactChanges", "[{");
    write_artifact(json, arena, finding->place.path);
    json_open(json, "replacements", "[");
    vec_each (edit, &finding->fix->edits) {
        Place start = place_in(finding->fix->file, edit->start);
        Place end = place_in(finding->fix->file, edit->end);
        json_open(json, NULL, "{");
        write_region(json, "deletedRegion", &start, &end);
        write_text(json, arena, "insertedContent", edit->text, TEXT_CONTENT);
        json_close(json, "}");
    }
    json_close(json, "]}]}]");
}

static void write_result(Json *json, Arena *arena, const Finding *finding)
{
    arena_reset(arena);
    json_open(json, NULL, "{");
    json_word(json, "ruleId", rule_of(finding->rule)->id);
    json_number(json, "ruleIndex", finding->rule);
    json_word(json, "level", level_of(finding->severity));
    const char *message = finding->remedy
                              ? string_format(arena, "%s. %s", finding->message, finding->remedy)
                              : finding->message;
    write_text(json, arena, "message", message, TEXT_MESSAGE);
    json_open(json, "locations", "[{");
    write_physical_location(json, arena, &finding->place);
    json_close(json, "}]");

    json_open(json, "relatedLocations", "[");
    for (size_t index = 0; index < finding->related.count; index++) {
        json_open(json, NULL, "{");
        json_number(json, "id", index + 1);
        write_physical_location(json, arena, &finding->related.items[index].place);
        write_text(json, arena, "message", finding->related.items[index].message, TEXT_MESSAGE);
        json_close(json, "}");
    }
    json_close(json, "]");
    if (finding->fix && finding->fix->edits.count > 0) {
        write_fix(json, arena, finding);
    }
    json_close(json, "}");
}

static void write_tool(Json *json, Arena *arena)
{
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
        write_text(json, arena, "shortDescription", rule->summary, TEXT_DESCRIPTION);
        const char *description = string_format(arena, "%s %s", rule->summary, rule->reason);
        write_text(json, arena, "fullDescription", description, TEXT_DESCRIPTION);
        write_text(json, arena, "help", rule->remedy ? rule->remedy : rule->reason,
                   TEXT_DESCRIPTION);
        json_open(json, "defaultConfiguration", "{");
        json_word(json, "level", level_of(rule->severity));
        json_close(json, "}}");
    }
    json_close(json, "]}}");
}

// Writes the findings that have no place as notifications, since services refuse such results.
static void write_invocation(Json *json, Arena *arena, const FindingList *findings)
{
    json_open(json, "invocations", "[{");
    json_flag(json, "executionSuccessful", true);
    json_open(json, "toolExecutionNotifications", "[");
    vec_each (finding, findings) {
        if (!finding->place.path) {
            json_open(json, NULL, "{");
            json_word(json, "level", level_of(finding->severity));
            write_text(json, arena, "message", finding->message, TEXT_MESSAGE);
            json_close(json, "}");
        }
    }
    json_close(json, "]}]");
}

// The gravest findings that fit, and a notification about the others.
static FindingList keep_gravest(Arena *arena, const FindingList *all)
{
    static const Severity ORDER[] = {SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_FIX, SEVERITY_NOTE};
    FindingList kept = {0};
    Buffer message = {.arena = arena};
    buffer_add_string(&message,
                      "GitHub takes 25,000 results at most. Use --format json for all; left out");
    for (const Severity *severity = ORDER; severity < ORDER + COUNT_OF(ORDER); severity++) {
        size_t omitted = 0;
        vec_each (finding, all) {
            if (finding->severity == *severity &&
                (kept.count < MOST_RESULTS || !finding->place.path)) {
                vec_push(arena, &kept, *finding);
            } else {
                omitted += finding->severity == *severity;
            }
        }
        buffer_format(&message, "%s %s %zu", severity == ORDER ? ":" : ",",
                      severity_name(*severity), omitted);
    }
    fprintf(stderr, "humigrate: warning: %s\n", message.data);
    vec_push(arena, &kept, (Finding){.severity = SEVERITY_WARNING, .message = message.data});
    return kept;
}

void report_sarif(Project *project, const Outcome *outcome)
{
    Json json = {0};
    SCOPED_ARENA arena = {0};
    FindingList findings = outcome->findings;
    if (findings.count > MOST_RESULTS) {
        findings = keep_gravest(&project->arena, &outcome->findings);
    }

    json_open(&json, NULL, "{");
    json_word(&json, "$schema", "https://json.schemastore.org/sarif-2.1.0.json");
    json_word(&json, "version", "2.1.0");
    json_open(&json, "runs", "[{");
    write_tool(&json, &arena);
    write_invocation(&json, &arena, &findings);
    json_word(&json, "columnKind", "unicodeCodePoints");
    json_open(&json, "originalUriBaseIds", "{");
    json_open(&json, ROOT_ID, "{");
    json_word(&json, "uri", uri_of(&arena, path_join(&arena, project->tree.root, "")));
    json_close(&json, "}}");

    json_open(&json, "results", "[");
    vec_each (finding, &findings) {
        if (finding->place.path) {
            write_result(&json, &arena, finding);
        }
    }
    json_close(&json, "]}]}");
}
