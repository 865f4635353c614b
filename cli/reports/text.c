// Findings as compilers print them.
#include "cli/reports/report.h"

// Of a longer line, only the part around the column is shown.
enum {
    WIDEST_LINE = 160,
    LEAD_IN = 40,
};

static Style style_of(Severity severity)
{
    static const Style STYLES[] = {STYLE_PLAIN, STYLE_GOOD, STYLE_NOTE, STYLE_WARNING, STYLE_ERROR};
    return STYLES[severity];
}

static void print_head(const Terminal *terminal, const Place *place, Severity severity)
{
    if (place->path) {
        terminal_format(terminal, STYLE_BOLD, "%s:%u:%u: ", place->path, place->line,
                        place->column);
    } else {
        terminal_format(terminal, STYLE_BOLD, "humigrate: ");
    }
    terminal_format(terminal, style_of(severity), "%s: ", severity_name(severity));
}

static void print_source(const Terminal *terminal, const Place *place)
{
    Text line = place->source;
    if (line.length == 0 || place->column > line.length + 1) {
        return;
    }

    size_t column = place->column - 1;
    size_t start = column > WIDEST_LINE - LEAD_IN ? column - LEAD_IN : 0;
    size_t end = line.length - start > WIDEST_LINE ? start + WIDEST_LINE : line.length;
    fprintf(terminal->stream, "%5u | ", place->line);
    terminal_print(terminal, STYLE_PLAIN, text_slice(line, start, end));
    fprintf(terminal->stream, "\n      | %*s", (int)terminal_width(text_slice(line, start, column)),
            "");
    terminal_format(terminal, STYLE_GOOD, "^\n");
}

void report_finding(const Terminal *terminal, const Finding *finding)
{
    print_head(terminal, &finding->place, finding->severity);
    terminal_format(terminal, STYLE_BOLD, "%s", finding->message);
    terminal_format(terminal, STYLE_PLAIN, " [%s]\n", rule_of(finding->rule)->id);
    print_source(terminal, &finding->place);
    vec_each (related, &finding->related) {
        print_head(terminal, &related->place, SEVERITY_NOTE);
        terminal_format(terminal, STYLE_PLAIN, "%s\n", related->message);
        print_source(terminal, &related->place);
    }
    if (finding->remedy) {
        terminal_format(terminal, STYLE_NOTE, "  remedy: ");
        terminal_format(terminal, STYLE_PLAIN, "%s\n", finding->remedy);
    }
}

static bool is_listed(const Finding *finding, Listing listing)
{
    return finding->severity == SEVERITY_FIX ? listing.fixes : finding->severity >= listing.least;
}

// The findings that have one cause.
typedef struct {
    const Finding *first;
    size_t count;
} Group;

static Group *group_of(Map *groups, Arena *arena, const Finding *finding)
{
    Text key = text_of(string_format(arena, "%d %d %s", finding->rule, finding->severity,
                                     cause_label(arena, finding->cause)));
    Group *group = map_value(groups, arena, key, sizeof(Group));
    if (!group->first) {
        group->first = finding;
    }
    return group;
}

void report_findings(const Terminal *terminal, const FindingList *findings, Listing listing)
{
    Arena arena = {0};
    Map groups = {0};
    vec_each (finding, findings) {
        if (finding->cause && !listing.repeats && is_listed(finding, listing)) {
            group_of(&groups, &arena, finding)->count++;
        }
    }

    vec_each (finding, findings) {
        if (!is_listed(finding, listing)) {
            continue;
        }
        const Group *group = finding->cause ? group_of(&groups, &arena, finding) : NULL;
        if (!group || group->count == 0 || group->first == finding) {
            report_finding(terminal, finding);
        }
        if (group && group->count > 1 && group->first == finding) {
            terminal_format(terminal, STYLE_PLAIN,
                            "  the same cause shows in %zu places; -v lists them all\n",
                            group->count);
        }
    }
    arena_free(&arena);
}
