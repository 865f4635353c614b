#include "cli/novelty.h"

#include "rewrite/base/encoding.h"
#include "rewrite/base/path.h"

// With more deleted files than this, only those of the same name are compared.
enum { MOST_RENAME_CANDIDATES = 200 };

static size_t *counter(Map *counts, Arena *arena, Text key)
{
    return map_value(counts, arena, key, sizeof(size_t));
}

static Text text_in(Novelty *novelty, const Snapshot *snapshot, const char *name)
{
    Text key = text_of(string_format(novelty->arena, "%p %s", (const void *)snapshot, name));
    Text *text = map_get(&novelty->texts, key);
    if (!text) {
        text = arena_new(novelty->arena, Text);
        Encoding encoding;
        Error ignored;
        if (snapshot_read(text, novelty->arena, snapshot, name, &ignored) != 0 ||
            encoding_decode(text, &encoding, novelty->arena, *text)) {
            *text = text_of("");
        }
        map_put(&novelty->texts, novelty->arena, key, text);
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
    return 100 * shared / (totals[0] > totals[1] ? totals[0] : totals[1] + (totals[1] == 0));
}

static const char *find_renamed(Novelty *novelty, const Snapshot *parent, const char *name)
{
    const Snapshot *after = novelty->revision->after;
    StringList deleted = {0};
    vec_each (other, novelty->changed) {
        if (snapshot_has(parent, *other) && !snapshot_has(after, *other)) {
            vec_push(novelty->arena, &deleted, *other);
        }
    }

    // Half alike is a rename, as for git.
    const char *best = NULL;
    size_t best_likeness = 49;
    vec_each (other, &deleted) {
        bool is_candidate = deleted.count <= MOST_RENAME_CANDIDATES ||
                            string_equal(path_name(*other), path_name(name));
        size_t alike =
            is_candidate ? likeness(text_in(novelty, parent, *other), text_in(novelty, after, name))
                         : 0;
        best = alike > best_likeness ? *other : best;
        best_likeness = alike > best_likeness ? alike : best_likeness;
    }
    return best;
}

const char *novelty_old_name(Novelty *novelty, const Snapshot *parent, const char *name)
{
    if (snapshot_has(parent, name)) {
        return name;
    }

    Text key = text_of(string_format(novelty->arena, "%p %s", (const void *)parent, name));
    const char *old = map_get(&novelty->old_names, key);
    if (!old) {
        old = find_renamed(novelty, parent, name);
        old = old ? old : "";
        map_put(&novelty->old_names, novelty->arena, key, (void *)old);
    }
    return old[0] != '\0' ? old : NULL;
}

bool novelty_is_new_line(Novelty *novelty, const Finding *finding)
{
    const Place *place = &finding->place;
    if (!place->path || !strings_contain(novelty->changed, place->path)) {
        return false;
    }

    Text line = text_trim(place->source);
    Text text = text_in(novelty, novelty->revision->after, place->path);
    size_t line_end = place->offset - (place->column - 1) + place->source.length;
    size_t ordinal =
        count_line(text_slice(text, 0, line_end < text.length ? line_end : text.length), line);
    vec_each (parent, &novelty->revision->parents) {
        const char *old = novelty_old_name(novelty, *parent, place->path);
        if (old && count_line(text_in(novelty, *parent, old), line) >= ordinal) {
            return false;
        }
    }
    return true;
}

static size_t *budget_of(Novelty *novelty, const Snapshot *parent, const char *name,
                         const Finding *finding)
{
    const char *key =
        string_format(novelty->arena, "%p %d %d %s %.*s", (const void *)parent, finding->rule,
                      finding->severity, name, TEXT_ARGS(text_trim(finding->place.source)));
    return counter(&novelty->budgets, novelty->arena, text_of(key));
}

void novelty_add_old_findings(Novelty *novelty, const Snapshot *parent, const FindingList *findings)
{
    vec_each (finding, findings) {
        if (finding->place.path && finding->severity != SEVERITY_NOTE) {
            ++*budget_of(novelty, parent, finding->place.path, finding);
        }
    }
}

bool novelty_is_new_finding(Novelty *novelty, const Finding *finding)
{
    vec_each (parent, &novelty->revision->parents) {
        const char *old = novelty_old_name(novelty, *parent, finding->place.path);
        size_t *budget = old ? budget_of(novelty, *parent, old, finding) : NULL;
        if (budget && *budget > 0) {
            --*budget;
            return false;
        }
    }
    return true;
}
