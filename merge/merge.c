// The three versions are merged with their imports read as includes, so a conversion is no edit
// and conflicts with none. Then the form of each include in the result is merged by itself: the
// side that has changed it decides. A conversion was judged with what stood before it on its own
// side, so it is given up where the other side has changed that.
#include "merge/merge.h"

#include "merge/version.h"
#include "rewrite/toolchain/standard_library.h"

typedef struct {
    FileVersion base;
    FileVersion ours;
    FileVersion theirs;
} ThreeVersions;

// The form that a version has for exactly this line, or else `otherwise`.
static const WrittenForm *form_in(const FileVersion *version, const HeaderLine *line,
                                  const WrittenForm *otherwise)
{
    const HeaderLine *found = version_find(version, line);
    return found && text_equal(found->text, line->text) ? &found->form : otherwise;
}

static bool has_imports(const FileVersion *version)
{
    return vec_any(line, &version->lines, !form_is_plain(&line->form));
}

// Whether the side has the file's first import, or has converted a line either way.
static bool migrates(const FileVersion *side, const FileVersion *base)
{
    return (has_imports(side) && !has_imports(base)) ||
           vec_any(line, &base->lines,
                   form_is_plain(&line->form) != form_is_plain(form_in(side, line, &line->form)));
}

// Whether the side has edited an import or a guard in a way that its include does not show, on a
// line that the merge has dropped or changed. Making it an include is such an edit, if the changed
// line is an import again.
static bool loses_edit(const FileVersion *merged, const FileVersion *side, const FileVersion *base)
{
    vec_each (line, &base->lines) {
        const WrittenForm *own = form_in(side, line, &line->form);
        const HeaderLine *changed = version_find(merged, line);
        if (!form_is_plain(&line->form) && !forms_equal(own, &line->form) &&
            !form_in(merged, line, NULL) &&
            (!form_is_plain(own) || (changed && !form_is_plain(&changed->form)))) {
            return true;
        }
    }
    return false;
}

static bool is_standard(const HeaderLine *line)
{
    return text_starts_with(line->name, "<") &&
           library_is_standard(text_slice(line->name, 1, line->name.length - 1));
}

// Whether the merged line follows the same code as on the side, and no header that it did not
// follow there in that order. Standard headers may come in any order.
static bool keeps_context(const FileVersion *merged, const HeaderLine *line,
                          const FileVersion *side)
{
    const HeaderLine *own = version_find(side, line);
    const HeaderLine *next = side->lines.items;
    for (const HeaderLine *earlier = merged->lines.items; earlier < line; earlier++) {
        if (is_standard(earlier)) {
            continue;
        }
        while (next < own && !text_equal(next->name, earlier->name)) {
            next++;
        }
        if (next++ == own) {
            return false;
        }
    }
    return own->code == line->code;
}

// Returns false if both sides have changed the form of a line, in different ways.
static bool merge_forms(FileVersion *merged, size_t *reverted, const ThreeVersions *versions)
{
    static const WrittenForm PLAIN = {0};
    vec_each (line, &merged->lines) {
        const WrittenForm *base = form_in(&versions->base, line, &PLAIN);
        const WrittenForm *ours = form_in(&versions->ours, line, base);
        const WrittenForm *theirs = form_in(&versions->theirs, line, base);
        bool takes_ours = !forms_equal(ours, base);
        if (takes_ours && !forms_equal(theirs, base) && !forms_equal(theirs, ours)) {
            return false;
        }

        const WrittenForm *form = takes_ours ? ours : theirs;
        const HeaderLine *before = version_find(&versions->base, line);
        bool is_converted = !form_is_plain(form) && (!before || form_is_plain(&before->form));
        bool is_judged =
            !is_converted ||
            (forms_equal(form, ours) && keeps_context(merged, line, &versions->ours)) ||
            (forms_equal(form, theirs) && keeps_context(merged, line, &versions->theirs));
        line->form = is_judged ? *form : PLAIN;
        *reverted += !is_judged;
    }
    return true;
}

// Whether the bytes, with their imports read as includes, are the merged text again.
static bool reads_back(Arena *arena, Text bytes, const FileVersion *merged)
{
    FileVersion again;
    if (!version_read(&again, arena, (Text){string_copy(arena, bytes), bytes.length})) {
        return false;
    }
    version_spell_like(&again, arena, merged);
    return text_equal(again.text, merged->text);
}

bool merge_imports(MergedText *result, size_t *reverted, Arena *arena, const MergeInput *input)
{
    ThreeVersions versions;
    const FileVersion *base = &versions.base;
    FileVersion *ours = &versions.ours;
    FileVersion *theirs = &versions.theirs;
    if (!version_read(&versions.base, arena, input->base) ||
        !version_read(ours, arena, input->ours) || !version_read(theirs, arena, input->theirs)) {
        return false;
    }
    version_spell_like(ours, arena, base);
    version_spell_like(theirs, arena, base);
    if (!migrates(ours, base) && !migrates(theirs, base)) {
        return false;
    }

    MergeInput includes = {base->text, ours->text, theirs->text, input->marker_size, input->style};
    if (!merge_text(result, arena, &includes)) {
        return false;
    }
    FileVersion merged = version_of_merge(arena, result->text, input->marker_size);
    if (!merge_forms(&merged, reverted, &versions) || loses_edit(&merged, ours, base) ||
        loses_edit(&merged, theirs, base)) {
        return false;
    }

    Encoding encoding = ours->encoding == base->encoding ? theirs->encoding : ours->encoding;
    result->text = encoding_encode(arena, version_with_forms(arena, &merged), encoding);
    return result->has_conflicts || reads_back(arena, result->text, &merged);
}
