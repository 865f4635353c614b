// The plan's report as a page. All that comes from the repository goes through `escaped`.
#include "cli/reports/report.h"

// The picture, in pixels.
enum {
    MOST_NODES = 14, // on each side
    ROW_HEIGHT = 30,
    LEFT_EDGE = 350,
    RIGHT_EDGE = 610,
    THICKEST_LINE = 14,
    LONGEST_LABEL = 40,
};

static const char PAGE_START[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<style>\n"
    ":root { color-scheme: light dark; --done: #1a7f4b; --ready: #4b8fd8; --blocked: #d9822b; }\n"
    "body { font: 15px/1.45 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 "
    "1rem; }\n"
    "table { border-collapse: collapse; width: 100%; }\n"
    "th, td { text-align: left; vertical-align: top; padding: .4rem .6rem; border-bottom: 1px "
    "solid #8884; }\n"
    "td { overflow-wrap: anywhere; } .number { text-align: right; font-variant-numeric: "
    "tabular-nums; }\n"
    ".file { min-width: 13rem; } .rule, .number { white-space: nowrap; } small { display: block; "
    "opacity: .75; }\n"
    "th button { all: unset; cursor: pointer; } th button:focus-visible { outline: 2px solid; }\n"
    "[aria-sort=ascending] button::after { content: ' \\25B2'; } [aria-sort=descending] "
    "button::after { content: ' \\25BC'; }\n"
    ".bar { display: flex; min-width: 14rem; height: 1rem; margin-top: .2rem; border-radius: 3px; "
    "overflow: hidden; }\n"
    ".key { display: inline-block; width: .8rem; height: .8rem; margin-right: .3rem; "
    "border-radius: 2px; }\n"
    ".done { background: var(--done); } .ready { background: var(--ready); } .blocked { "
    "background: var(--blocked); }\n"
    "svg { width: 100%; font-size: 13px; } svg text { fill: currentColor; }\n"
    "svg path { fill: none; stroke: var(--blocked); opacity: .5; } svg g:hover path { opacity: 1; "
    "}\n"
    "</style>\n";

static const char PAGE_END[] =
    "<script>\n"
    "for (const head of document.querySelectorAll('th:has(button)')) head.onclick = () => {\n"
    "  const body = head.closest('table').tBodies[0], up = head.ariaSort !== 'ascending';\n"
    "  const key = row => row.cells[head.cellIndex].dataset.value ?? "
    "row.cells[head.cellIndex].textContent;\n"
    "  for (const other of head.parentNode.cells) other.ariaSort = null;\n"
    "  head.ariaSort = up ? 'ascending' : 'descending';\n"
    "  body.append(...[...body.rows].sort((a, b) =>\n"
    "    (up ? 1 : -1) * key(a).localeCompare(key(b), undefined, {numeric: true})));\n"
    "};\n"
    "</script>\n</html>\n";

static const char *escaped(Arena *arena, const char *string)
{
    Buffer html = {.arena = arena};
    for (Text rest = text_of(string); rest.length > 0;) {
        size_t length = utf8_character_length(rest);
        unsigned char first = (unsigned char)rest.data[0];
        if (length == 0 || first < ' ') {
            buffer_format(&html, "\\x%02X", first);
        } else if (strchr("<>&\"'", first)) {
            buffer_format(&html, "&#%u;", first);
        } else {
            buffer_add(&html, text_slice(rest, 0, length));
        }
        rest = text_slice(rest, length > 0 ? length : 1, rest.length);
    }
    return buffer_string(&html);
}

static void add_bar(Buffer *page, const FolderProgress *progress)
{
    buffer_format(page,
                  "<div class=\"bar\" role=\"img\" aria-label=\"%zu of %zu imported\"><i "
                  "class=\"done\" style=\"flex:%zu\"></i>"
                  "<i class=\"ready\" style=\"flex:%zu\"></i><i class=\"blocked\" "
                  "style=\"flex:%zu\"></i></div>",
                  progress->imported, progress_total(progress), progress->imported, progress->ready,
                  progress->blocked);
}

static void add_folders(Buffer *page, const PlanReport *report)
{
    buffer_add_string(
        page,
        "<h2>Progress by folder</h2>\n<table><thead><tr><th><button>Folder</button><th>Progress"
        "<th class=\"number\"><button>Imported</button><th class=\"number\"><button>Ready</button>"
        "<th class=\"number\"><button>Blocked</button><tbody>\n");
    vec_each (folder, &report->folders) {
        buffer_format(page, "<tr><td>%s<td>", escaped(page->arena, folder->name));
        add_bar(page, folder);
        buffer_format(page,
                      "<td class=\"number\">%zu<td class=\"number\">%zu<td class=\"number\">%zu\n",
                      folder->imported, folder->ready, folder->blocked);
    }
    buffer_add_string(page, "</table>\n");
}

static void add_prospects(Buffer *page, const PlanReport *report)
{
    buffer_add_string(
        page, "<h2>What an option would free</h2>\n<table><thead><tr><th>Option"
              "<th class=\"number\">Includes<th class=\"number\">Tokens no longer parsed<tbody>\n");
    vec_each (prospect, &report->prospects) {
        buffer_format(page,
                      "<tr><td><code>%s</code><td class=\"number\">%zu<td class=\"number\">%s\n",
                      prospect->options, prospect->freed.includes,
                      spell_amount(page->arena, prospect->freed.tokens));
    }
    buffer_add_string(page, "</table>\n");
}

static void add_blockers(Buffer *page, const PlanReport *report)
{
    Arena *arena = page->arena;
    buffer_add_string(
        page,
        "<h2>Blockers</h2>\n<p>What each fix frees alone, and the includes that it holds back. "
        "An include that waits for several fixes is freed by the last.</p>\n<table "
        "id=\"blockers\"><thead><tr>"
        "<th class=\"number\"><button>Frees</button>"
        "<th class=\"number\" aria-sort=\"descending\"><button>Tokens</button>"
        "<th class=\"number\"><button>Holds</button><th><button>File to change</button>"
        "<th><button>Made by</button><th>Remedy<tbody>\n");
    vec_each (blocker, &report->blockers) {
        // A cell sorts by its data-value, so a blocker that is not counted comes last.
        const Gain *freed = &blocker->freed;
        buffer_format(page, "<tr><td class=\"number\" data-value=\"%zu\">%s", freed->includes,
                      blocker->is_counted ? string_format(arena, "%zu", freed->includes) : "?");
        buffer_format(page, "<td class=\"number\" data-value=\"%zu\">%s", freed->tokens,
                      blocker->is_counted ? spell_amount(arena, freed->tokens) : "?");
        buffer_format(page, "<td class=\"number\">%zu", blocker->held.includes);
        buffer_format(page, "<td class=\"file\">%s<small class=\"rule\">%s</small>",
                      escaped(arena, blocker->header), rule_of(blocker->example->rule)->id);
        buffer_format(page, "<td class=\"rule\">%s",
                      blocker->is_repairable ? "<code>--repair</code>" : "hand");
        buffer_format(page, "<td>%s", escaped(arena, blocker_remedy(arena, blocker)));
        buffer_format(page, "<small>%s</small>\n", escaped(arena, blocker_reason(blocker)));
    }
    buffer_add_string(page, "</table>\n");
}

// A long name shows its end, and all of it on hovering.
static void add_label(Buffer *page, const char *name, int x, size_t row, const char *anchor)
{
    const char *shown = strlen(name) > LONGEST_LABEL ? name + strlen(name) - LONGEST_LABEL : name;
    while ((*shown & 0xC0) == 0x80) {
        shown++;
    }
    buffer_format(page, "<text x=\"%d\" y=\"%zu\" text-anchor=\"%s\">%s", x,
                  (row * ROW_HEIGHT) + 19, anchor, shown > name ? "&hellip;" : "");
    buffer_format(page, "%s<title>%s</title></text>\n", escaped(page->arena, shown),
                  escaped(page->arena, name));
}

// The row of a folder, which is added if it is new. Returns MOST_NODES if there is no room for it.
static size_t row_of(StringList *folders, Arena *arena, const char *folder)
{
    size_t row = 0;
    while (row < folders->count && folders->items[row] != folder) {
        row++;
    }
    if (row == folders->count && row < MOST_NODES) {
        vec_push(arena, folders, folder);
    }
    return row;
}

static void add_picture(Buffer *page, const PlanReport *report)
{
    Buffer shapes = {.arena = page->arena};
    StringList folders = {0};
    size_t rows = MIN(report->blockers.count, MOST_NODES);
    size_t most = 1;
    for (size_t row = 0; row < rows; row++) {
        most = MAX(most, report->blockers.items[row].held.includes);
    }
    for (size_t row = 0; row < rows; row++) {
        const Blocker *blocker = &report->blockers.items[row];
        buffer_add_string(&shapes, "<g>");
        add_label(&shapes, blocker->header, LEFT_EDGE - 8, row, "end");
        vec_each (holding, &blocker->folders) {
            size_t target = row_of(&folders, page->arena, holding->folder);
            size_t from = (row * ROW_HEIGHT) + (ROW_HEIGHT / 2);
            size_t to = (target * ROW_HEIGHT) + (ROW_HEIGHT / 2);
            int middle = (LEFT_EDGE + RIGHT_EDGE) / 2;
            if (target < MOST_NODES) {
                buffer_format(&shapes,
                              "<path d=\"M%d %zuC%d %zu %d %zu %d %zu\" "
                              "stroke-width=\"%zu\"><title>%zu</title></path>\n",
                              LEFT_EDGE, from, middle, from, middle, to, RIGHT_EDGE, to,
                              2 + (THICKEST_LINE * holding->includes / most), holding->includes);
            }
        }
        buffer_add_string(&shapes, "</g>\n");
    }
    for (size_t row = 0; row < folders.count; row++) {
        add_label(&shapes, folders.items[row], RIGHT_EDGE + 8, row, "start");
    }

    buffer_format(page,
                  "<h2>Which files hold back which folders</h2>\n<p>The worst blockers; a "
                  "thicker line is more includes.</p>\n"
                  "<svg viewBox=\"0 0 %d %zu\">\n%s</svg>\n",
                  LEFT_EDGE + RIGHT_EDGE, MAX(rows, folders.count) * ROW_HEIGHT,
                  buffer_string(&shapes));
}

Text plan_report_html(Arena *arena, const PlanReport *report, const char *title)
{
    const FolderProgress *total = &report->total;
    Buffer page = {.arena = arena};
    buffer_add_string(&page, PAGE_START);
    buffer_format(&page, "<title>%s: header units</title>\n", escaped(arena, title));
    buffer_format(&page, "<h1>%s: moving to header units</h1>\n", escaped(arena, title));
    add_bar(&page, total);
    buffer_format(&page,
                  "<p><i class=\"key done\"></i>%zu imported &emsp;<i class=\"key ready\"></i>%zu "
                  "ready to convert &emsp;"
                  "<i class=\"key blocked\"></i>%zu blocked</p>\n",
                  total->imported, total->ready, total->blocked);
    add_folders(&page, report);
    if (report->prospects.count > 0) {
        add_prospects(&page, report);
    }
    if (report->blockers.count > 0) {
        add_picture(&page, report);
        add_blockers(&page, report);
    }
    buffer_add_string(&page, PAGE_END);
    return buffer_text(&page);
}
