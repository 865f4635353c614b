#include "hook/baseline.h"

#include "rewrite/base/path.h"

// With more deleted files than this, only those of the same name are compared.
enum { MOST_RENAME_CANDIDATES = 200 };

// What has been asked so far about one name in one snapshot.
typedef struct {
    Text text; // decoded; its `data` is NULL until it is read
    bool has_sought_rename;
    const char *old_name;
} SnapshotFile;

static SnapshotFile *file_in(Baseline *baseline, const Snapshot *snapshot, const char *name)
{
    const char *key = string_format(baseline->arena, "%p %s", (const void *)snapshot, name);
    return map_value(&baseline->files, baseline->arena, text_of(key), sizeof(SnapshotFile));
}

static Text text_in(Baseline *baseline, const Snapshot *snapshot, const char *name)
{
    Text *text = &file_in(baseline, snapshot, name)->text;
    Encoding encoding;
    if (!text->data && (snapshot_read(text, baseline->arena, snapshot, name, IGNORE_ERROR) != 0 ||
                        encoding_decode(text, &encoding, baseline->arena, *text))) {
        *text = text_of("");
    }
    return *text;
}

static size_t count_line(Text text, Text wanted)
{
    size_t count = 0;
    text_each (line, text, '\n') {
        count += text_equal(text_trim(line), wanted);
    }
    return count;
}

// The share of lines that two texts have in common, in percent.
static size_t likeness(Text left, Text right)
{
    SCOPED_ARENA arena = {0};
    Map counts = {0};
    size_t totals[] = {0, 0};
    size_t shared = 0;
    for (Text line; text_split(&line, &left, '\n'); totals[0]++) {
        ++*(size_t *)map_value(&counts, &arena, text_trim(line), sizeof(size_t));
    }
    for (Text line; text_split(&line, &right, '\n'); totals[1]++) {
        size_t *count = map_value(&counts, &arena, text_trim(line), sizeof(size_t));
        shared += *count > 0;
        *count -= *count > 0;
    }
    return 100 * shared / MAX(MAX(totals[0], totals[1]), 1);
}

static const char *find_renamed(Baseline *baseline, const Snapshot *parent, const char *name)
{
    const Snapshot *after = baseline->revision->after;
    StringList deleted = vec_clone(baseline->arena, &baseline->changed);
    vec_keep(other, &deleted, snapshot_has(parent, *other) && !snapshot_has(after, *other));
    if (deleted.count > MOST_RENAME_CANDIDATES) {
        vec_keep(other, &deleted, string_equal(path_name(*other), path_name(name)));
    }

    // As for git, a file is renamed if at least half of it is the same.
    const char *best = NULL;
    size_t best_likeness = 49;
    vec_each (other, &deleted) {
        size_t alike = likeness(text_in(baseline, parent, *other), text_in(baseline, after, name));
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
    SnapshotFile *file = file_in(baseline, parent, name);
    if (!file->has_sought_rename) {
        file->has_sought_rename = true;
        file->old_name = find_renamed(baseline, parent, name);
    }
    return file->old_name;
}

bool baseline_lacks_line(Baseline *baseline, const Finding *finding)
{
    const Place *place = &finding->place;
    if (!place->path || !strings_contain(&baseline->changed, place->path)) {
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

static size_t *count_of(Baseline *baseline, const Snapshot *parent, const char *name,
                        const Finding *finding)
{
    const char *key =
        string_format(baseline->arena, "%p %d %d %s %.*s", (const void *)parent, finding->rule,
                      finding->severity, name, TEXT_ARGS(text_trim(finding->place.source)));
    return map_value(&baseline->old_findings, baseline->arena, text_of(key), sizeof(size_t));
}

void baseline_add_findings(Baseline *baseline, const Snapshot *parent, const FindingList *findings)
{
    vec_each (finding, findings) {
        if (finding->place.path && finding->severity != SEVERITY_NOTE) {
            ++*count_of(baseline, parent, finding->place.path, finding);
        }
    }
}

bool baseline_lacks_finding(Baseline *baseline, const Finding *finding)
{
    vec_each (parent, &baseline->revision->parents) {
        const char *old = baseline_old_name(baseline, *parent, finding->place.path);
        size_t *count = old ? count_of(baseline, *parent, old, finding) : NULL;
        if (count && *count > 0) {
            --*count;
            return false;
        }
    }
    return true;
}
