// For what the project declares, the choice is the file that has it, and then those through which
// the source got that file. For what the system declares, it is the standard's header for the name,
// and then the smallest header that has it and that someone has named.
#include "rules/dependency/suppliers.h"

#include "rewrite/base/path.h"
#include "rewrite/pp/branches.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/context/header_chooser.h"

#include <string.h>

typedef struct {
    RuleContext *context;
    const Lack *lack;
    const Found *user;
    size_t most;
    SupplierList found;
} Choice;

bool lack_of_macro(Lack *lack, RuleContext *context, const Difference *difference)
{
    const Macro *macro = difference->expected;
    if ((difference->kind != DIFFERENCE_READ && difference->kind != DIFFERENCE_SKIPPED) ||
        !macro_is_defined(macro) || !macro->file || macro->file == difference->file ||
        !difference->file->in_tree ||
        difference_culprit(context->textual, difference) != difference->file) {
        return false;
    }
    *lack = (Lack){difference->file, difference->offset,
                   macro->name,      macro->file,
                   .is_macro = true, .is_skipped = difference->kind == DIFFERENCE_SKIPPED};
    return true;
}

bool is_read_again(RuleContext *context, const Difference *difference)
{
    const File *file = difference->file;
    return file->in_tree && !file->outline.guard && difference->expected &&
           difference->expected->file == file &&
           difference->inclusion != reference_inclusion(&context->reference, file);
}

static const Found *look_up(const Choice *choice, const Found *includer, Text name, bool angled)
{
    Worker *worker = choice->context->worker;
    return search_header(worker, choice->context->textual->setup->search, includer,
                         (Request){worker_intern(worker, name), angled});
}

static const Translation *alone(const Choice *choice, const Found *found)
{
    const RuleContext *context = choice->context;
    return &unit_for(context->worker, found, context->textual->setup, MODE_TEXTUAL)->translation;
}

static void add(Choice *choice, Supplier supplier)
{
    if (choice->found.count < choice->most &&
        !vec_any(other, &choice->found, other->file == supplier.file)) {
        vec_push(choice->context->arena, &choice->found, supplier);
    }
}

// Whether the header includes the user, in any branch.
static bool leads_back(const Choice *choice, const Found *header)
{
    IncludeWalk walk = {choice->context->worker, choice->context->textual->setup->search};
    include_walk_enter(&walk, header);
    for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
        if (include->found && include->found->file && include->found->file->in_tree) {
            include_walk_enter(&walk, include->found);
        }
    }
    return vec_any(found, &walk.entered, (*found)->file == choice->lack->user);
}

// Whether one of the file's folders has one of these names.
static bool lies_in(const File *file, const char *folders)
{
    Text part;
    for (Text rest = text_of(file->name); text_split(&part, &rest, '/') && rest.length > 0;) {
        if (words_contain(folders, part)) {
            return true;
        }
    }
    return false;
}

// A library must not come to need its tests, nor an installed header one that is not installed.
static bool may_depend_on(const Choice *choice, const File *header)
{
    static const char CLIENTS[] = "test tests unittests example examples sample samples benchmarks";
    const File *user = choice->lack->user;
    if (lies_in(header, CLIENTS) && !lies_in(user, CLIENTS)) {
        return false;
    }
    return !lies_in(user, "include") || lies_in(header, "include") ||
           vec_any(site, &choice->context->textual->sites,
                   site_header(site) == header && lies_in(site->file, "include"));
}

static const char *spell_if_found(const Choice *choice, const File *header, const char *name,
                                  bool angled)
{
    return name && look_up(choice, choice->user, text_of(name), angled)->file == header
               ? header_name_spell(choice->context->arena, (HeaderName){text_of(name), angled})
               : NULL;
}

// As the user's neighbours spell it, or else as others do, or else by its path.
static const char *spell(const Choice *choice, const File *header)
{
    const Translation *textual = choice->context->textual;
    const File *user = choice->lack->user;
    const char *spelled = NULL;
    vec_each (site, &textual->sites) {
        const char *name = site_header(site) == header ? site->action->header.name->name : NULL;
        bool is_neighbour = site->file->folder == user->folder;
        const char *same = name && name[0] != '/' && (is_neighbour || !(spelled || name[0] == '.'))
                               ? spell_if_found(choice, header, name, site->action->header.angled)
                               : NULL;
        if (same && is_neighbour) {
            return same;
        }
        spelled = same ? same : spelled;
    }

    bool angled = vec_any(site, &textual->sites,
                          site->file == user && site->action->header.angled && site->found->file &&
                              site->found->file->in_tree);
    vec_each (folder, &textual->setup->search->folders) {
        if (!spelled) {
            spelled =
                spell_if_found(choice, header, path_within((*folder)->path, header->path), angled);
        }
    }
    return spelled ? spelled
                   : spell_if_found(
                         choice, header,
                         path_relative(choice->context->arena, user->folder->path, header->path),
                         false);
}

static bool is_named_unconditionally(const Translation *textual, const Inclusion *inclusion)
{
    const File *includer = textual->inclusions.items[inclusion->parent].file;
    size_t index = outline_directive_after(&includer->outline, inclusion->offset);
    return file_always_takes(includer, file_directive(includer, (int32_t)index));
}

static void offer_project_header(Choice *choice, const Inclusion *inclusion)
{
    File *header = inclusion->file;
    const Found *found = search_source(choice->context->worker, header->path);
    if (header->kind == FILE_FRAGMENT || file_kind_is_source(header->kind) || inclusion->scope ||
        !may_depend_on(choice, header) || leads_back(choice, found) ||
        vec_any(fault, &alone(choice, found)->faults, fault->kind == FAULT_ERROR_DIRECTIVE)) {
        return;
    }
    const char *spelled = spell(choice, header);
    if (spelled) {
        add(choice, (Supplier){spelled, header,
                               is_named_unconditionally(choice->context->textual, inclusion)});
    }
}

static bool is_private(const File *file)
{
    return lies_in(file, "bits detail details impl internal private");
}

// The public header behind which a private one lies, if no other public file names that; or NULL.
static const Inclusion *find_facade(const Choice *choice, const Inclusion *home)
{
    const Translation *textual = choice->context->textual;
    const Inclusion *facade = home;
    while (is_private(facade->file) && facade->parent > 0) {
        facade = &textual->inclusions.items[facade->parent];
    }
    bool is_named_elsewhere = vec_any(site, &textual->sites,
                                      site_header(site) == home->file &&
                                          site->file != facade->file && !is_private(site->file));
    return is_private(choice->lack->user) || is_named_elsewhere ? NULL : facade;
}

static void choose_in_project(Choice *choice)
{
    RuleContext *context = choice->context;
    const Inclusion *inclusions = context->textual->inclusions.items;
    int32_t index = reference_inclusion(&context->reference, choice->lack->home);
    const Inclusion *facade = index > 0 ? find_facade(choice, &inclusions[index]) : NULL;
    if (facade) {
        offer_project_header(choice, facade);
    }
    for (; index > 0 && choice->found.count < choice->most; index = inclusions[index].parent) {
        offer_project_header(choice, &inclusions[index]);
    }
}

static HeaderChooser chooser_for(const Choice *choice)
{
    const Lack *lack = choice->lack;
    return (HeaderChooser){choice->context->worker,
                           choice->context->textual->setup,
                           {lack->name, lack->home, lack->is_macro}};
}

// NULL unless the source reads it, so that including it changes nothing there.
static const Found *find_system_header(const Choice *choice, const char *name)
{
    HeaderChooser chooser = chooser_for(choice);
    const Found *found = chooser_system_header(&chooser, name);
    return found && vec_contains(&choice->context->textual->files, found->file) ? found : NULL;
}

static void offer_system_header(Choice *choice, const char *name)
{
    HeaderChooser chooser = chooser_for(choice);
    const Found *found = find_system_header(choice, name);
    if (name && choice->found.count < choice->most && chooser_accepts(&chooser, found)) {
        Arena *arena = choice->context->arena;
        const char *cxx_name = library_cxx_name(arena, name);
        add(choice, (Supplier){string_format(arena, "<%s>", name), found->file,
                               cxx_name != name || !strpbrk(name, "./")});
    }
}

static bool is_named(const Translation *textual, const char *name)
{
    return vec_any(site, &textual->sites,
                   site->found && string_equal(site->action->header.name->name, name));
}

// <cstdint> for std::uint32_t. For uint32_t it is <stdint.h>, unless the project names only the
// other.
static void offer_standard_header(Choice *choice, const char *name)
{
    const Translation *textual = choice->context->textual;
    if (!name || library_is_importable(text_of(name)) || choice->lack->is_in_library) {
        offer_system_header(choice, name);
        return;
    }
    const char *c_name = string_format(choice->context->arena, "%s.h", name + 1);
    if (is_named(textual, name) && !is_named(textual, c_name)) {
        offer_system_header(choice, name);
    }
    offer_system_header(choice, c_name);
    offer_system_header(choice, name);
}

static void offer_smallest(Choice *choice)
{
    Arena *arena = choice->context->arena;
    const Translation *textual = choice->context->textual;
    StringList names = {0};
    vec_each (site, &textual->sites) {
        if (site_header(site) && !site->found->file->in_tree) {
            vec_push(arena, &names, site->action->header.name->name);
        }
    }
    vec_each (file, &textual->files) {
        if (choice->lack->is_in_library &&
            library_is_importable(text_of(path_name((*file)->path)))) {
            vec_push(arena, &names, path_name((*file)->path));
        }
    }
    strings_sort_unique(&names);

    // A larger one would be what some source happens to have, and not what the header needs.
    HeaderChooser chooser = chooser_for(choice);
    const char *smallest = NULL;
    vec_each (name, &names) {
        smallest = chooser_offer(&chooser, find_system_header(choice, *name)) ? *name : smallest;
    }
    offer_system_header(choice, smallest);
}

static void choose_in_system(Choice *choice)
{
    Arena *arena = choice->context->arena;
    const Lack *lack = choice->lack;
    Map macros = {0};
    if (lack->is_macro) {
        library_index_macros(&macros, arena);
    }
    const char *known = standard_header_for(arena, &macros, chooser_for(choice).want);
    if (known &&
        (lack->is_macro || lack->is_in_library || !library_is_importable(text_of(known)))) {
        offer_standard_header(choice, known);
    }

    // The standard has these in several headers, and a source may have only a part of <stddef.h>.
    if (symbol_is_one_of(lack->name, "size_t NULL")) {
        offer_standard_header(choice, "cstdlib");
        offer_standard_header(choice, "cstring");
    }

    const char *own = path_name(lack->home->path);
    offer_system_header(choice, library_is_standard(text_of(own)) ? own : NULL);
    if (choice->found.count == 0) {
        offer_smallest(choice);
    }
}

SupplierList suppliers_of(RuleContext *context, const Lack *lack, size_t most)
{
    Choice choice = {context, lack, search_source(context->worker, lack->user->path), most};
    if (lack->home->in_tree) {
        choose_in_project(&choice);
    } else {
        choose_in_system(&choice);
    }
    return choice.found;
}
