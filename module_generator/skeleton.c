#include "module_generator/skeleton.h"

#include "rewrite/base/path.h"

// A file that is included under one condition and then under another is copied again. A module
// of the first format is checked by that format's rules, so that it is not stale for ours.
enum { MOST_COPIES = 32, MOST_COPIES_IN_OLD_FORMAT = 4 };

// A default such as `#ifndef API`, `#define API` only looks like a guard: the headers expand it.
static bool is_expanded(const ModuleDraft *draft, const Symbol *name)
{
    return vec_any(build, &draft->builds,
                   vec_any(step, &build->translation->steps,
                           passage_find_read(*step, name) &&
                               passage_find_read(*step, name)->kind == READ_REPLACED));
}

static bool opens_guard(const ModuleDraft *draft, const File *file, const Directive *directive)
{
    const Symbol *macro = directive_absent_macro(directive);
    if (!macro || directive->next_branch != directive->endif) {
        return false;
    }
    const Directive *next = directive + 1;
    bool is_old = draft->generated->old_format != NULL;
    bool guards_code = is_old && next + 1 != file_directive(file, directive->endif);
    for (const Directive *each = next; each <= file_directive(file, directive->endif); each++) {
        guards_code |= !is_old && (each->follows_text || directive_includes(each));
    }
    return (macro == file->outline.guard ||
            (next->kind == DIRECTIVE_DEFINE && directive_macro(next) == macro &&
             next->token_count == 1 && guards_code && directive->branch == NO_DIRECTIVE)) &&
           (is_old || !is_expanded(draft, macro));
}

static bool saves_macro(const Directive *directive)
{
    return directive->kind == DIRECTIVE_PRAGMA && directive->token_count > 0 &&
           words_contain("push_macro pop_macro", token_text(directive->tokens));
}

static void copy_file(Skeleton *skeleton, const Found *found);

// A quoted name may be relative to its file, and so is spelled anew.
static void copy_include(Skeleton *skeleton, const Found *includer, const Directive *directive)
{
    const ModuleDraft *draft = skeleton->draft;
    PossibleInclude include = possible_include(draft->worker, draft->search, includer, directive);
    File *header = include.found ? include.found->file : NULL;
    if (vec_contains(&skeleton->copied, header)) {
        return;
    }
    if (header) {
        vec_push(draft->arena, &skeleton->copied, header);
    }
    if (header && draft_owns(draft, header)) {
        copy_file(skeleton, include.found);
        return;
    }

    // What a project file for another configuration declares belongs in the module there.
    if (header && draft->spec->exports_all && header->in_tree &&
        !vec_any(build, &draft->builds, vec_contains(&build->translation->files, header))) {
        copy_file(skeleton, include.found);
        return;
    }
    const char *line = header && !include.request.angled
                           ? string_format(draft->arena, "#include %s", draft_spell(draft, header))
                           : directive_spell(draft->arena, directive);
    vec_push(draft->arena, &skeleton->lines, (CopiedDirective){includer->file, directive, line});
}

static void copy_file(Skeleton *skeleton, const Found *found)
{
    const ModuleDraft *draft = skeleton->draft;
    const File *file = file_load(draft->worker, found->file);
    if (pointer_map_add(&skeleton->copies, draft->arena, file)->number++ >=
        (draft->generated->old_format ? MOST_COPIES_IN_OLD_FORMAT : MOST_COPIES)) {
        return;
    }

    // For each #if, how many files had been copied when it opened.
    uint32_t *marks = arena_array(draft->arena, uint32_t, file->outline.directives.count);
    const Symbol *guard = NULL;
    vec_each (directive, &file->outline.directives) {
        if (directive_includes(directive)) {
            copy_include(skeleton, found, directive);
        } else if (directive_is_conditional(directive)) {
            const Directive *opening = file_directive(file, directive->opening);
            if (opens_guard(draft, file, opening)) {
                guard = directive_absent_macro(opening);
                continue;
            }
            if (directive == opening) {
                marks[directive->opening] = skeleton->copied.count;
            }
            skeleton->copied.count = marks[directive->opening];
            vec_push(draft->arena, &skeleton->lines, (CopiedDirective){file, directive});
        } else if (saves_macro(directive) ||
                   (directive_macro(directive) && directive_macro(directive) != guard)) {
            vec_push(draft->arena, &skeleton->lines, (CopiedDirective){file, directive});
        }
    }
}

Skeleton skeleton_of(const ModuleDraft *draft)
{
    Skeleton skeleton = {draft, .named = {draft->arena}};
    vec_each (header, &draft->generated->headers) {
        if (!vec_contains(&skeleton.copied, *header)) {
            vec_push(draft->arena, &skeleton.copied, *header);
            copy_file(&skeleton, search_source(draft->worker, (*header)->path));
        }
    }
    return skeleton;
}

void skeleton_keep(Skeleton *skeleton, CopiedDirective *line)
{
    line->is_kept = true;
    bool skips_name = directive_macro(line->directive) != NULL;
    for (uint32_t index = skips_name; index < line->directive->token_count; index++) {
        const Token *token = &line->directive->tokens[index];
        name_set_add(&skeleton->named, token->kind == TOKEN_IDENTIFIER ? token->symbol : NULL);
    }
}

// Keeps the conditional that starts at `opening` if it holds a kept line, and returns its #endif.
static CopiedDirective *keep_conditional(Skeleton *skeleton, CopiedDirective *opening)
{
    VEC(CopiedDirective *) branches = {0};
    vec_push(skeleton->draft->arena, &branches, opening);
    bool is_needed = false;
    CopiedDirective *line = opening;
    while (vec_last(&branches)->directive->kind != DIRECTIVE_ENDIF) {
        line++;
        if (directive_opens_conditional(line->directive)) {
            line = keep_conditional(skeleton, line);
        } else if (directive_is_conditional(line->directive)) {
            vec_push(skeleton->draft->arena, &branches, line);
        }
        is_needed |= line->is_kept;
    }
    for (size_t index = 0; is_needed && index < branches.count; index++) {
        skeleton_keep(skeleton, branches.items[index]);
    }
    return line;
}

void skeleton_settle(Skeleton *skeleton)
{
    for (size_t count = SIZE_MAX; count != skeleton->named.list.count;) {
        count = skeleton->named.list.count;
        vec_each (line, &skeleton->lines) {
            const Symbol *name = directive_macro(line->directive);
            if (!line->is_kept && name && name_set_has(&skeleton->named, name)) {
                skeleton_keep(skeleton, line);
            }
        }
        vec_each (line, &skeleton->lines) {
            if (directive_opens_conditional(line->directive)) {
                line = keep_conditional(skeleton, line);
            }
        }
    }
    vec_keep(line, &skeleton->lines, line->is_kept);
}

static void write_line(Buffer *text, const CopiedDirective *line)
{
    const Directive *directive = line->directive;
    if (line->include || directive_is_conditional(directive)) {
        buffer_format(text, "%s\n",
                      line->include ? line->include : directive_spell(text->arena, directive));
        return;
    }

    // A continued line may end in CR LF or in CR, and is written with LF.
    Text written = text_trim(text_slice(line->file->decoded, directive->start, directive->end));
    for (size_t at = 0; at < written.length; at++) {
        if (written.data[at] != '\r' || written.data[at + 1] != '\n') {
            buffer_add(text, (Text){written.data[at] == '\r' ? "\n" : written.data + at, 1});
        }
    }
    buffer_add_char(text, '\n');
}

void skeleton_write(Buffer *text, const Skeleton *skeleton)
{
    vec_each (line, &skeleton->lines) {
        if (line == skeleton->lines.items || line->file != line[-1].file) {
            buffer_format(text, "\n// %s\n", path_name(line->file->path));
        }
        write_line(text, line);
    }
}
