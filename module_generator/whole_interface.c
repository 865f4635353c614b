// The interface of a module with `export: all`. Its headers are read inside `export extern "C++"`,
// so all that they declare is exported and keeps its linkage name. What they include from elsewhere
// is read first, in the global module fragment, under the conditions that it has in them.
#include "module_generator/skeleton.h"

// Whether the macro may be there for an outside header: one reads it here, or its conditional has
// an include for another configuration, as with NOMINMAX.
static bool configures(const Skeleton *skeleton, const CopiedDirective *line, const Symbol *name)
{
    const ModuleDraft *draft = skeleton->draft;
    const Directive *outermost = line->directive;
    while (!file_always_takes(line->file, outermost)) {
        outermost =
            file_directive(line->file, file_directive(line->file, outermost->branch)->opening);
    }
    return vec_any(build, &draft->builds,
                   vec_any(step, &build->translation->steps,
                           !draft_owns(draft, (*step)->file) && passage_find_read(*step, name))) ||
           (outermost != line->directive &&
            vec_any(later, &skeleton->lines,
                    later > line && later->include && later->file == line->file &&
                        later->directive < file_directive(line->file, outermost->endif)));
}

// The headers must find their own macros as they would have without the fragment.
static void add_fragment(Buffer *text, const ModuleDraft *draft)
{
    Skeleton skeleton = skeleton_of(draft);
    vec_each (line, &skeleton.lines) {
        const Symbol *name = directive_macro(line->directive);
        if (line->include || (name && configures(&skeleton, line, name))) {
            skeleton_keep(&skeleton, line);
        }
    }
    skeleton_settle(&skeleton);

    NameSet saved = {draft->arena};
    vec_each (line, &skeleton.lines) {
        Symbol *name = directive_macro(line->directive);
        if (name &&
            !vec_any(step, &draft->builds.items->translation->steps,
                     !draft_owns(draft, (*step)->file) && passage_find_write(*step, name))) {
            name_set_add(&saved, name);
        }
    }
    vec_each (name, &saved.list) {
        buffer_format(text, "#pragma push_macro(\"%s\")\n", (*name)->name);
    }
    skeleton_write(text, &skeleton);
    buffer_add_char(text, '\n');
    vec_each (name, &saved.list) {
        buffer_format(text, "#pragma pop_macro(\"%s\")\n", (*name)->name);
    }
}

// Adds up what each own file gives from a step on, with a sign.
static void add_tokens(PointerMap *sums, const ModuleDraft *draft, const Translation *translation,
                       uint32_t first, uint32_t sign)
{
    steps_each (step, passage, translation) {
        if (step >= first && passage->has_text && draft_owns(draft, passage->file)) {
            pointer_map_add(sums, draft->arena, passage->file)->number +=
                sign * ((uint32_t)passage->digest + passage->token_count);
        }
    }
}

// The module must have all the text of its headers, as it reads without the module, and no other.
static int check_interface(const ModuleDraft *draft, const HeaderBuild *build, const char *text)
{
    const Translation *read = draft_translate(draft, build, text);
    uint32_t first = read->declaration ? read->declaration->step : 0;
    steps_each (step, passage, read) {
        if (step >= first && passage->declarations.count > 0 && passage->file != read->main_file &&
            !draft_owns(draft, passage->file) && is_in_purview(read, passage->file)) {
            return error_set(draft->error,
                             "%s would be read inside the module %s. Add it to `headers`, or use "
                             "`export: listed`",
                             passage->file->name, draft->spec->name);
        }
    }

    PointerMap sums = {0};
    add_tokens(&sums, draft, build->translation, 0, 1);
    add_tokens(&sums, draft, read, first, UINT32_MAX);
    File **changed =
        vec_find(file, &build->translation->files, pointer_map_find(&sums, *file)->number != 0);
    if (changed &&
        (!draft->generated->internal_name || build->setup->toolchain->family == &FAMILY_CLANG)) {
        return error_set(draft->error,
                         "%s would mean something else in the module %s, where all outside headers "
                         "come first. Use `export: listed`",
                         (*changed)->name, draft->spec->name);
    }
    return 0;
}

NameEntryList internal_declarations(const ModuleDraft *draft)
{
    NameEntryList internal = {0};
    vec_each (build, &draft->builds) {
        steps_each (step, passage, build->translation) {
            vec_each (each, &passage->declarations) {
                if (declaration_is_internal(each) && draft_owns(draft, passage->file)) {
                    vec_push(draft->arena, &internal, (NameEntry){each, passage});
                }
            }
        }
    }
    return internal;
}

int write_whole_interface(const char **interface, const ModuleDraft *draft)
{
    // GCC refuses to export such a name, and gets the headers through the header of macros.
    bool needs_clang = draft->generated->internal_name != NULL;
    Buffer text = {.arena = draft->arena};
    buffer_format(&text, "module;\n%s", needs_clang ? "#ifdef __clang__\n" : "");
    add_fragment(&text, draft);
    buffer_format(&text,
                  "%s\nexport module %s;\n\n"
                  "#ifdef __clang__\n"
                  "#pragma clang diagnostic ignored \"-Winclude-angled-in-module-purview\"\n"
                  "%sexport extern \"C++\" {\n%s}\n%s",
                  needs_clang ? "#endif\n" : "", draft->spec->name, needs_clang ? "" : "#endif\n",
                  draft_header_lines(draft), needs_clang ? "#endif\n" : "");
    *interface = buffer_string(&text);
    return vec_any(build, &draft->builds, check_interface(draft, build, *interface) != 0) ? -1 : 0;
}
