#include "rules/module_import/importer.h"

#include "rewrite/lex/written_import.h"
#include "rules/import_form/configurations.h"

void place_import_at(Importer *importer, const Site *line)
{
    importer->place = line;
    importer->import_follows = 0;
    importer->import_step = line ? line->step : NO_STEP;
}

// Whether the text from `start` up to a directive has nothing but imports. `last` takes the offset
// of the last one.
static bool has_only_imports(uint32_t *last, Arena *arena, const File *file,
                             const Directive *directive, uint32_t start)
{
    Lexer lexer = file_lex_before(file, directive, arena);
    lexer.offset = MAX(lexer.offset, start);
    WrittenImport import;
    while (written_import_next(&import, &lexer)) {
        if (import.is_declaration || import.is_exported) {
            return false;
        }
        *last = import.start;
    }
    return lexer_is_exhausted(lexer);
}

// The last include or import that follows the one at `first` with no code between them, or the
// #endif around it.
static uint32_t find_last_header_line(Arena *arena, const File *file, uint32_t first)
{
    const Outline *outline = &file->outline;
    int32_t branch = branch_at(file, first);
    uint32_t last = first;
    uint32_t inner = 0; // the latest line inside a conditional that has not ended yet
    unsigned depth = 0;
    for (size_t index = outline_directive_after(outline, first); index < outline->directives.count;
         index++) {
        const Directive *directive = &outline->directives.items[index];
        uint32_t *latest = depth == 0 ? &last : &inner;
        bool ends_branch = depth == 0 && branch != NO_DIRECTIVE &&
                           file_directive(file, branch)->next_branch == (int32_t)index;
        if ((directive->start > first &&
             !has_only_imports(latest, arena, file, directive, first)) ||
            ends_branch) {
            break;
        }

        if (directive_opens_conditional(directive)) {
            depth++;
        } else if (directive->kind == DIRECTIVE_ENDIF && --depth == 0 && inner > last) {
            last = directive->start;
        } else if (directive_includes(directive)) {
            *latest = directive->start;
        }
    }
    return last;
}

void move_import_behind_includes(Importer *importer)
{
    const Site *place = importer->place;
    uint32_t last = find_last_header_line(importer->arena, place->file, place->action->offset);
    importer->import_follows = last != place->action->offset ? last : 0;
    vec_each (site, &importer->translation->sites) {
        if (site->inclusion == 0 && site->action->offset <= last) {
            importer->import_step = site->end_step;
        }
    }
}

bool import_covers_line(const Importer *importer, const Site *line)
{
    int32_t import_branch = branch_at(line->file, importer->place->action->offset);
    int32_t branch = branch_at(line->file, line->action->offset);
    while (branch != import_branch && branch != NO_DIRECTIVE) {
        branch = file_directive(line->file, branch)->branch;
    }
    return branch == import_branch;
}

bool has_skipped_include(const Translation *source, uint32_t start, uint32_t end)
{
    return vec_any(directive, &source->main_file->outline.directives,
                   directive->start > start && directive->start <= end &&
                       directive_includes(directive) &&
                       !(directive->token_count > 0 && directive->tokens->text[0] == '<') &&
                       !vec_any(site, &source->sites,
                                site->inclusion == 0 && site->action->offset == directive->start));
}
