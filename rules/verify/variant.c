#include "rules/verify/variant.h"

typedef VEC(const Finding *) FixList;

Rewrite rewrite_of_outcome(Arena *arena, const Outcome *outcome)
{
    Rewrite rewrite = {outcome};
    vec_each (finding, &outcome->findings) {
        if (finding->is_fix && outcome_change(outcome, finding->place.path)) {
            FixList *fixes =
                map_value(&rewrite.fixes, arena, text_of(finding->place.path), sizeof(FixList));
            vec_push(arena, fixes, finding);
        }
    }
    return rewrite;
}

// All that leave a global module fragment are moved by the edits of the first of them. This is that
// one, for a later one.
static const Finding *find_mover(const FixList *fixes, const Finding *include)
{
    vec_each (fix, fixes) {
        vec_each (replacement, &(*fix)->replacements) {
            if (replacement->start.offset <= include->place.offset &&
                include->place.offset < replacement->end.offset) {
                return *fix;
            }
        }
    }
    return include;
}

static bool has_conversion_by(const SourceRewrite *rewrite, const Finding *fix)
{
    vec_each (conversion, &rewrite->conversions) {
        if (conversion->fix == fix) {
            return true;
        }
    }
    return false;
}

// Includes that move together count as one conversion, which is that of the first.
static void add_conversions(SourceRewrite *rewrite, Arena *arena, const FixList *fixes)
{
    vec_each (each, fixes) {
        const Finding *include = *each;
        const Finding *fix = include->replacements.count > 0 ? include : find_mover(fixes, include);
        if (include->converts_include && !has_conversion_by(rewrite, fix)) {
            vec_push(arena, &rewrite->conversions, (Conversion){include, fix});
        }
    }
}

SourceRewrite rewrite_of_source(Arena *arena, const Rewrite *whole, const StringList *names)
{
    SourceRewrite rewrite = {whole};
    vec_each (name, names) {
        const FixList *fixes = map_get(&whole->fixes, text_of(*name));
        if (fixes) {
            add_conversions(&rewrite, arena, fixes);
            vec_push(arena, &rewrite.names, *name);
        }
    }
    strings_sort_unique(&rewrite.names);
    return rewrite;
}

static size_t count_line_endings(const char *text)
{
    size_t count = 0;
    for (; *text; text++) {
        count += *text == '\n' || (*text == '\r' && text[1] != '\n');
    }
    return count;
}

// The replacement if `is_made`, or else none, with the blank lines that make the two equally long.
static Replacement even_out(Arena *arena, Replacement replacement, bool is_made)
{
    size_t old_lines = replacement.end.line - replacement.start.line;
    size_t new_lines = count_line_endings(replacement.text);
    size_t most = old_lines > new_lines ? old_lines : new_lines;

    Buffer text = {.arena = arena};
    buffer_add_string(&text, is_made ? replacement.text : "");
    for (size_t lines = is_made ? new_lines : old_lines; lines < most; lines++) {
        buffer_add_char(&text, '\n');
    }
    return (Replacement){is_made ? replacement.start : replacement.end, replacement.end,
                         buffer_string(&text)};
}

static Finding fix_in_variant(Arena *arena, const SourceRewrite *rewrite, const bool *is_made,
                              const Finding *fix)
{
    for (size_t index = 0; index < rewrite->conversions.count; index++) {
        if (rewrite->conversions.items[index].fix != fix) {
            continue;
        }
        Finding evened = {0};
        vec_each (replacement, &fix->replacements) {
            vec_push(arena, &evened.replacements, even_out(arena, *replacement, is_made[index]));
        }
        return evened;
    }
    return *fix;
}

ChangeList rewrite_variant(Arena *arena, const SourceRewrite *rewrite, const bool *is_made)
{
    ChangeList changes = {0};
    vec_each (name, &rewrite->names) {
        const FixList *fixes = map_get(&rewrite->whole->fixes, text_of(*name));
        FindingList chosen = {0};
        vec_each (fix, fixes) {
            vec_push(arena, &chosen, fix_in_variant(arena, rewrite, is_made, *fix));
        }
        vec_push(arena, &changes,
                 change_with_fixes(arena, outcome_change(rewrite->whole->outcome, *name), &chosen));
    }
    return changes;
}
