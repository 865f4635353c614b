// Findings as compilers print them.
#include "cli/reports/report.h"

// Of a longer line, only the part around the column is shown.
enum {
    WIDEST_LINE = 160,
    LEAD_IN = 40,
};

static void print_head(const Terminal *terminal, const Place *place, Severity severity)
{
    static const Style STYLES[] = {[SEVERITY_FIX] = STYLE_GOOD,
                                   [SEVERITY_NOTE] = STYLE_NOTE,
                                   [SEVERITY_WARNING] = STYLE_WARNING,
                                   [SEVERITY_ERROR] = STYLE_ERROR};
    if (place->path) {
        terminal_styled(terminal, STYLE_BOLD, "%s:%u:%u: ", place->path, place->line,
                        place->column);
    } else {
        terminal_styled(terminal, STYLE_BOLD, "humigrate: ");
    }
    terminal_styled(terminal, STYLES[severity], "%s: ", severity_name(severity));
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
    terminal_write(terminal, STYLE_PLAIN, text_slice(line, start, end));
    fprintf(terminal->stream, "\n      | %*s", (int)terminal_width(text_slice(line, start, column)),
            "");
    terminal_styled(terminal, STYLE_GOOD, "^\n");
}

void report_finding(const Terminal *terminal, const Finding *finding)
{
    print_head(terminal, &finding->place, finding->severity);
    terminal_styled(terminal, STYLE_BOLD, "%s", finding->message);
    terminal_print(terminal, " [%s]\n", rule_of(finding->rule)->id);
    print_source(terminal, &finding->place);
    vec_each (related, &finding->related) {
        print_head(terminal, &related->place, SEVERITY_NOTE);
        terminal_print(terminal, "%s\n", related->message);
        print_source(terminal, &related->place);
    }
    if (finding->remedy) {
        terminal_styled(terminal, STYLE_NOTE, "  remedy: ");
        terminal_print(terminal, "%s\n", finding->remedy);
    }
}

static bool is_listed(Severity severity, FindingFilter filter)
{
    return severity == SEVERITY_ERROR || (severity == SEVERITY_WARNING && filter.warnings) ||
           (severity == SEVERITY_NOTE && filter.notes) ||
           (severity == SEVERITY_FIX && filter.fixes);
}

// The counter of the findings that have the rule, the severity and the cause of this one.
static size_t *counter_of(Map *counters, Arena *arena, const Finding *finding)
{
    const char *key = string_format(arena, "%d %d %s", finding->rule, finding->severity,
                                    cause_label(arena, finding->cause));
    return map_value(counters, arena, text_of(key), sizeof(size_t));
}

void report_findings(const Terminal *terminal, const FindingList *findings, FindingFilter filter)
{
    SCOPED_ARENA arena = {0};
    Map counters = {0};
    vec_each (finding, findings) {
        if (finding->cause && !filter.repeats && is_listed(finding->severity, filter)) {
            ++*counter_of(&counters, &arena, finding);
        }
    }

    // The first finding of a cause is printed for all of them, and clears their counter.
    vec_each (finding, findings) {
        if (!is_listed(finding->severity, filter)) {
            continue;
        }
        size_t *count = finding->cause && !filter.repeats ? counter_of(&counters, &arena, finding)
                                                          : &(size_t){1};
        if (*count > 0) {
            report_finding(terminal, finding);
        }
        if (*count > 1) {
            terminal_print(terminal, "  the same cause shows in %zu places; -v lists them all\n",
                           *count);
        }
        *count = 0;
    }
}
