#include "hook/baseline.h"

#include "rewrite/base/encoding.h"
#include "rewrite/base/path.h"

// With more deleted files than this, only those of the same name are compared.
enum { MOST_RENAME_CANDIDATES = 200 };

static size_t *counter(Map *counts, Arena *arena, Text key)
{
    return map_value(counts, arena, key, sizeof(size_t));
}

static Text text_in(Baseline *baseline, const Snapshot *snapshot, const char *name)
{
    Text key = text_of(string_format(baseline->arena, "%p %s", (const void *)snapshot, name));
    Text *text = map_get(&baseline->texts, key);
    if (!text) {
        text = arena_new(baseline->arena, Text);
        Encoding encoding;
        Error ignored;
        if (snapshot_read(text, baseline->arena, snapshot, name, &ignored) != 0 ||
            encoding_decode(text, &encoding, baseline->arena, *text)) {
            *text = text_of("");
        }
        map_put(&baseline->texts, baseline->arena, key, text);
    }
    return *text;
}

static size_t count_line(Text text, Text wanted)
{
    size_t count = 0;
    Text line;
    while (text_split(&line, &text, '\n')) {
        count += text_equal(text_trim(line), wanted);
    }
    return count;
}

// The share of lines that two texts have in common, in percent.
static size_t likeness(Text left, Text right)
{
    Arena arena = {0};
    Map counts = {0};
    size_t totals[] = {0, 0};
    size_t shared = 0;
    Text line;
    for (; text_split(&line, &left, '\n'); totals[0]++) {
        ++*counter(&counts, &arena, text_trim(line));
    }
    for (; text_split(&line, &right, '\n'); totals[1]++) {
        size_t *count = counter(&counts, &arena, text_trim(line));
        shared += *count > 0;
        *count -= *count > 0;
    }
    arena_free(&arena);
    return 100 * shared / MAX(MAX(totals[0], totals[1]), 1);
}

static const char *find_renamed(Baseline *baseline, const Snapshot *parent, const char *name)
{
    const Snapshot *after = baseline->revision->after;
    StringList deleted = {0};
    vec_each (other, baseline->changed) {
        if (snapshot_has(parent, *other) && !snapshot_has(after, *other)) {
            vec_push(baseline->arena, &deleted, *other);
        }
    }

    // Half alike is a rename, as for git.
    const char *best = NULL;
    size_t best_likeness = 49;
    vec_each (other, &deleted) {
        bool is_candidate = deleted.count <= MOST_RENAME_CANDIDATES ||
                            string_equal(path_name(*other), path_name(name));
        size_t alike = is_candidate ? likeness(text_in(baseline, parent, *other),
                                               text_in(baseline, after, name))
                                    : 0;
        if (alike > best_likeness) {
            best = *other;
            best_likeness = alike;
        }
    }
    return best;
}

const char *baseline_old_name(Baseline *baseline, const Snapshot *parent, const char *name)
{
    if (snapshot_has(parent, name)) {
        return name;
    }

    Text key = text_of(string_format(baseline->arena, "%p %s", (const void *)parent, name));
    const char **old = (const char **)map_get(&baseline->old_names, key);
    if (!old) {
        old = (const char **)map_value(&baseline->old_names, baseline->arena, key, sizeof(*old));
        *old = find_renamed(baseline, parent, name);
    }
    return *old;
}

bool baseline_lacks_line(Baseline *baseline, const Finding *finding)
{
    const Place *place = &finding->place;
    if (!place->path || !strings_contain(baseline->changed, place->path)) {
        return false;
    }

    Text line = text_trim(place->source);
    Text text = text_in(baseline, baseline->revision->after, place->path);
    size_t line_end = place->offset - (place->column - 1) + place->source.length;
    size_t ordinal = count_line(text_slice(text, 0, MIN(line_end, text.length)), line);
    vec_each (parent, &baseline->revision->parents) {
        const char *old = baseline_old_name(baseline, *parent, place->path);
        if (old && count_line(text_in(baseline, *parent, old), line) >= ordinal) {
            return false;
        }
    }
    return true;
}

static size_t *budget_of(Baseline *baseline, const Snapshot *parent, const char *name,
                         const Finding *finding)
{
    const char *key =
        string_format(baseline->arena, "%p %d %d %s %.*s", (const void *)parent, finding->rule,
                      finding->severity, name, TEXT_ARGS(text_trim(finding->place.source)));
    return counter(&baseline->budgets, baseline->arena, text_of(key));
}

void baseline_add_findings(Baseline *baseline, const Snapshot *parent, const FindingList *findings)
{
    vec_each (finding, findings) {
        if (finding->place.path && finding->severity != SEVERITY_NOTE) {
            ++*budget_of(baseline, parent, finding->place.path, finding);
        }
    }
}

bool baseline_lacks_finding(Baseline *baseline, const Finding *finding)
{
    vec_each (parent, &baseline->revision->parents) {
        const char *old = baseline_old_name(baseline, *parent, finding->place.path);
        size_t *budget = old ? budget_of(baseline, *parent, old, finding) : NULL;
        if (budget && *budget > 0) {
            --*budget;
            return false;
        }
    }
    return true;
}
