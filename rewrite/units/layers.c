// Units that are built alone each parse the standard library again, which makes a clean build
// slower than one with includes. Two things avoid that, and neither shows an importer anything that
// its imports do not have: a unit is built on the largest header inside it, and an import that is
// inside another of the same source is not built at all.
#include "rewrite/base/path.h"
#include "rewrite/project/library.h"
#include "rewrite/units/compilation.h"

#include <string.h>

// Starting the compiler costs about as much as parsing this much text.
enum { SMALLEST_BASE = 256 << 10 };

// Most library headers have one of these in them. Any other base would be built for one user.
static const char LIBRARY_BASES[] = "string istream stl_algobase.h";

typedef struct {
    const Unit *unit;
    size_t size;
} Candidate;

typedef VEC(Candidate) CandidateList;

static Map files_of(Arena *arena, const Translation *translation)
{
    Map files = {0};
    vec_each (passage, &translation->steps) {
        map_add(&files, arena, POINTER_KEY((*passage)->file));
    }
    return files;
}

static size_t size_of(Arena *arena, const Translation *translation)
{
    Map seen = {0};
    size_t size = 0;
    vec_each (passage, &translation->steps) {
        File *file = (*passage)->file;
        if (map_add(&seen, arena, POINTER_KEY(file))) {
            size += file->text.length;
        }
    }
    return size;
}

static int compare_sizes(const void *left_item, const void *right_item)
{
    const Candidate *left = left_item;
    const Candidate *right = right_item;
    return left->size != right->size ? ORDER_OF(right->size, left->size)
                                     : strcmp(left->unit->file->path, right->unit->file->path);
}

// Whether it can be a base or be covered. Its path must be fit to stand between quotes.
static bool is_ordinary_unit(const Unit *unit)
{
    const Translation *alone = &unit->translation;
    return alone->is_guarded && alone->faults.count == 0 && alone->unusual.count == 0 &&
           !alone->has_module_lines && !alone->end_scope && !alone->open_pragma &&
           !alone->open_push && !strpbrk(unit->file->path, "\"\\\n");
}

// The same for two readings in which every project file behaves alike.
static uint64_t behaviour_of(const Translation *translation)
{
    uint64_t sum = 0;
    vec_each (inclusion, &translation->inclusions) {
        sum += hash_combine((uintptr_t)inclusion->file + (uintptr_t)inclusion->scope +
                                (uintptr_t)inclusion->pragma,
                            inclusion->signature * inclusion->file->in_tree);
    }
    vec_each (leak, &translation->leaks) {
        sum += leak->passage->signature;
    }
    return sum;
}

// Whether the base can be moved up: only past what is its own, or it could miss a declaration.
static bool comes_first(Arena *arena, const Translation *whole, const Unit *base)
{
    Map files = files_of(arena, &base->translation);
    bool has_started = false;
    vec_each (passage, &whole->steps) {
        bool is_inside = map_get(&files, POINTER_KEY((*passage)->file)) != NULL;
        if (is_inside && has_started && (*passage)->in_tree) {
            return false;
        }
        has_started |= !is_inside && (*passage)->in_tree && (*passage)->has_text;
    }
    return true;
}

// Where a unit and its base both write a macro, Clang loses it in a file that imports the base
// first.
static bool shadows_base(const Translation *hoisted, const Unit *base)
{
    for (size_t step = hoisted->forced_steps; step < hoisted->steps.count; step++) {
        const Passage *passage = hoisted->steps.items[step];
        if (passage->in_tree &&
            vec_any(macro, &passage->writes, unit_definition(base, (*macro)->slot))) {
            return true;
        }
    }
    return false;
}

static bool can_start_with(Compilation *compilation, const Found *header, const char *path)
{
    const Reader *reader = &compilation->full;
    const Translation *whole = translate(reader->worker, header, reader->setup, WORLD_WRITTEN);
    const Unit *base =
        unit_for(reader->worker, search_source(reader->worker, path), reader->setup, WORLD_WRITTEN);
    if (!is_ordinary_unit(base) || translation_reads_file(&base->translation, header->file) ||
        !comes_first(compilation->arena, whole, base)) {
        return false;
    }

    Setup *first = arena_copy(compilation->arena, reader->setup, sizeof(Setup));
    vec_copy(compilation->arena, &first->forced_includes, &reader->setup->forced_includes);
    vec_push(compilation->arena, &first->forced_includes,
             worker_intern(reader->worker, text_of(path)));
    const Translation *hoisted = translate(reader->worker, header, first, WORLD_WRITTEN);
    return behaviour_of(hoisted) == behaviour_of(whole) && hoisted->faults.count == 0 &&
           !shadows_base(hoisted, base);
}

static bool may_be_base(const File *header, const File *file)
{
    Text name = text_of(path_name(file->path));
    if (file == header || !file->loaded || file_kind_is_source(file->kind) ||
        file->kind == FILE_FRAGMENT) {
        return false;
    }
    return file->in_tree || words_contain(LIBRARY_BASES, name) ||
           (header->in_tree && library_is_importable(name));
}

File *choose_base(Compilation *compilation, const Found *header)
{
    // A forced include would be read before the base that has it too.
    if (compilation->prelude.forced_includes.count + compilation->prelude.forced_macros.count > 0) {
        return NULL;
    }

    const Reader *quick = &compilation->quick;
    const Found *own = search_source(quick->worker, header->file->path);
    const Translation *whole = translate(quick->worker, own, quick->setup, WORLD_WRITTEN);
    CandidateList candidates = {0};
    vec_each (file, &whole->files) {
        if (may_be_base(own->file, *file)) {
            const Unit *unit = unit_for(quick->worker, search_source(quick->worker, (*file)->path),
                                        quick->setup, WORLD_WRITTEN);
            vec_push(compilation->arena, &candidates,
                     (Candidate){unit, size_of(&quick->worker->job, &unit->translation)});
        }
    }

    vec_sort(&candidates, compare_sizes);
    vec_each (candidate, &candidates) {
        if (candidate->size >= SMALLEST_BASE &&
            can_start_with(compilation, header, candidate->unit->file->path)) {
            return candidate->unit->file;
        }
    }
    return NULL;
}

// Whether `outer` has all of `inner`, read alike, and still has its macros at its end.
static bool contains(const Unit *outer, const Unit *inner)
{
    const Translation *whole = &outer->translation;
    if (!translation_reads_file(whole, inner->file) ||
        whole->leaks.count != inner->translation.leaks.count) {
        return false;
    }

    bool is_alike =
        !inner->file->in_tree ||
        vec_any(inclusion, &whole->inclusions,
                inclusion->file == inner->file &&
                    inclusion->closure == inner->translation.inclusions.items[0].closure);
    for (size_t step = 0; is_alike && step < whole->steps.count; step++) {
        const Passage *passage = whole->steps.items[step];
        bool may_lose = passage->in_tree && !outer->step_is_whole[step] &&
                        translation_reads_file(&inner->translation, passage->file);
        for (size_t index = 0; may_lose && index < passage->writes.count; index++) {
            const Macro *macro = passage->writes.items[index];
            is_alike &= unit_definition(inner, macro->slot) != macro ||
                        unit_definition(outer, macro->slot) == macro;
        }
    }
    return is_alike;
}

// Whether only imports and includes of system headers stand between two sites.
static bool are_neighbours(Arena *arena, const Translation *written, const Site *first,
                           const Site *second)
{
    bool are = first->inclusion == second->inclusion;
    for (uint32_t step = first->step; are && step < second->step; step++) {
        are = !written->steps.items[step]->file->in_tree ||
              written->steps.items[step]->file == first->file;
    }

    Lexer lexer =
        lexer_start(text_slice(first->file->text, 0, second->action->offset), NULL, arena);
    lexer.offset = first->action->offset;
    while (are && lexer.offset < lexer.limit) {
        Token token = lexer_next(&lexer);
        if (token.starts_line && token.kind > TOKEN_NEWLINE) {
            if (token_is(&token, '#')) {
                token = lexer_next(&lexer);
            }
            are = words_contain("import include", token_text(&token));
        }
    }
    return are;
}

static bool covers(Arena *arena, const Translation *written, const Site *outer, const Site *inner)
{
    if (outer->unit->file == inner->unit->file || !contains(outer->unit, inner->unit)) {
        return false;
    }
    if (inner < outer) {
        return are_neighbours(arena, written, inner, outer);
    }

    // After an #undef, the second import would bring the macro back.
    for (uint32_t step = outer->step; step < inner->step; step++) {
        const Passage *passage = written->steps.items[step];
        for (size_t index = 0; passage->in_tree && index < passage->writes.count; index++) {
            const Macro *macro = passage->writes.items[index];
            if (!macro_is_defined(macro) && unit_definition(inner->unit, macro->slot)) {
                return false;
            }
        }
    }
    return true;
}

StringList find_covered_imports(Compilation *compilation, const Translation *written)
{
    Arena *arena = compilation->arena;
    VEC(const Site *) firsts = {0};
    Map seen = {0};
    vec_each (site, &written->sites) {
        if (site->unit && map_add(&seen, arena, POINTER_KEY(site->unit))) {
            vec_push(arena, &firsts, site);
        }
    }

    // An include of a covered header would be skipped, so none may be needed. Two headers that have
    // each other are neither covered.
    StringList covered = {0};
    vec_each (inner, &firsts) {
        const Unit *unit = (*inner)->unit;
        bool is_covered = false;
        vec_each (outer, &firsts) {
            is_covered =
                is_covered || (covers(arena, written, *outer, *inner) &&
                               !translation_reads_file(&unit->translation, (*outer)->unit->file));
        }
        if (is_covered && is_ordinary_unit(unit) && !(*inner)->action->is_exported &&
            !translation_reads_file(written, unit->file)) {
            vec_push(arena, &covered, unit->file->path);
        }
    }
    strings_sort_unique(&covered);
    return covered;
}
