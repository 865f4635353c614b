// For what the project declares, the choice is the file that has it, and then those through which
// the source got that file. For what the system declares, it is the standard's header for the name,
// and then the smallest header that has it and that some file includes by name.
#include "rules/dependency/suppliers.h"

#include "rewrite/base/path.h"
#include "rewrite/pp/branches.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/context/header_chooser.h"

typedef struct {
    RuleContext *context;
    const Translation *source;
    const MissingName *lack;
    const Found *user;
    size_t most;
    HeaderChooser chooser; // for the system's headers; offers go to copies of it
    SupplierList found;
} SupplierSearch;

bool missing_macro_of(MissingName *lack, RuleContext *context, const Difference *difference)
{
    const Macro *macro = difference->expected;
    if ((difference->kind != DIFFERENCE_READ && difference->kind != DIFFERENCE_SKIPPED) ||
        !macro_is_defined(macro) || !macro->file || macro->file == difference->file ||
        !difference->file->in_tree ||
        difference_culprit(context->textual, difference) != difference->file) {
        return false;
    }
    *lack = (MissingName){difference->file, difference->offset,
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

static void add(SupplierSearch *search, Supplier supplier)
{
    if (search->found.count < search->most &&
        !vec_any(other, &search->found, other->file == supplier.file)) {
        vec_push(search->context->arena, &search->found, supplier);
    }
}

// Whether the header includes the user, in any branch.
static bool leads_back(const SupplierSearch *search, const Found *header)
{
    IncludeWalk walk = {search->context->worker, search->source->setup->search};
    include_walk_enter(&walk, header);
    for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
        if (include->found && include->found->file && include->found->file->in_tree) {
            include_walk_enter(&walk, include->found);
        }
    }
    return vec_any(found, &walk.entered, (*found)->file == search->lack->user);
}

// A library must not come to need its tests, nor an installed header one that is not installed.
static bool may_depend_on(const SupplierSearch *search, const File *header)
{
    static const char CLIENTS[] = "test tests unittests example examples sample samples benchmarks";
    const File *user = search->lack->user;
    if (file_is_under(header, CLIENTS) && !file_is_under(user, CLIENTS)) {
        return false;
    }
    return !file_is_under(user, "include") || file_is_under(header, "include") ||
           vec_any(site, &search->source->sites,
                   site_header(site) == header && file_is_under(site->file, "include"));
}

// The name with its quotes or brackets, if the user would find the header by it; else NULL.
static const char *spell_if_found(const SupplierSearch *search, const File *header,
                                  const char *name, bool angled)
{
    if (!name) {
        return NULL;
    }
    Worker *worker = search->context->worker;
    Request request = {worker_intern(worker, text_of(name)), angled};
    const Found *found =
        search_header(worker, search->source->setup->search, search->user, request);
    return found->file == header ? request_spell(search->context->arena, request) : NULL;
}

// Spells the header as the user's neighbours do, or else as other files do, or else by its path.
static const char *spell(const SupplierSearch *search, const File *header)
{
    const Translation *source = search->source;
    const File *user = search->lack->user;
    const char *spelled = NULL;
    vec_each (site, &source->sites) {
        const char *name = site_header(site) == header ? site->action->header.name->name : NULL;
        bool is_neighbour = site->file->folder == user->folder;
        const char *same = name && name[0] != '/' && (is_neighbour || !(spelled || name[0] == '.'))
                               ? spell_if_found(search, header, name, site->action->header.angled)
                               : NULL;
        if (same && is_neighbour) {
            return same;
        }
        spelled = same ? same : spelled;
    }

    bool angled = vec_any(site, &source->sites,
                          site->file == user && site->action->header.angled && site->found->file &&
                              site->found->file->in_tree);
    vec_each (folder, &source->setup->search->folders) {
        const char *name = path_within((*folder)->path, header->path);
        spelled = spelled ? spelled : spell_if_found(search, header, name, angled);
    }
    const char *relative = path_relative(search->context->arena, user->folder->path, header->path);
    return spelled ? spelled : spell_if_found(search, header, relative, false);
}

static void offer_project_header(SupplierSearch *search, const Inclusion *inclusion)
{
    File *header = inclusion->file;
    const Found *found = search_source(search->context->worker, header->path);
    if (header->kind == FILE_FRAGMENT || file_kind_is_source(header->kind) || inclusion->scope ||
        !may_depend_on(search, header) || leads_back(search, found)) {
        return;
    }

    const Translation *source = search->source;
    const Unit *unit = unit_for(search->context->worker, found, source->setup, MODE_TEXTUAL);
    bool stops_alone =
        vec_any(fault, &unit->translation.faults, fault->kind == FAULT_ERROR_DIRECTIVE);
    const char *spelled = stops_alone ? NULL : spell(search, header);
    if (spelled) {
        const File *includer = source->inclusions.items[inclusion->parent].file;
        const Directive *include = file_directive_after(includer, inclusion->offset);
        bool is_unconditional = file_always_takes(includer, include);
        add(search, (Supplier){spelled, header, is_unconditional});
    }
}

static bool is_private(const File *file)
{
    return file_is_under(file, "bits detail details impl internal private");
}

// The public header behind which a private one lies, if no other public file names that; or NULL.
static const Inclusion *find_facade(const SupplierSearch *search, const Inclusion *home)
{
    const Inclusion *facade = home;
    while (is_private(facade->file) && facade->parent > 0) {
        facade = &search->source->inclusions.items[facade->parent];
    }
    bool is_named_elsewhere = vec_any(site, &search->source->sites,
                                      site_header(site) == home->file &&
                                          site->file != facade->file && !is_private(site->file));
    return is_private(search->lack->user) || is_named_elsewhere ? NULL : facade;
}

static void choose_in_project(SupplierSearch *search)
{
    const Inclusion *inclusions = search->source->inclusions.items;
    int32_t index = reference_inclusion(&search->context->reference, search->lack->home);
    const Inclusion *facade = index > 0 ? find_facade(search, &inclusions[index]) : NULL;
    if (facade) {
        offer_project_header(search, facade);
    }
    for (; index > 0 && search->found.count < search->most; index = inclusions[index].parent) {
        offer_project_header(search, &inclusions[index]);
    }
}

// The header <name>, or NULL. The source must read it, so that including it changes nothing there.
static const Found *find_system_header(const SupplierSearch *search, const char *name)
{
    const Found *found = chooser_system_header(&search->chooser, name);
    return found && vec_contains(&search->source->files, found->file) ? found : NULL;
}

static void offer_system_header(SupplierSearch *search, const char *name)
{
    const Found *found = find_system_header(search, name);
    HeaderChooser chooser = search->chooser;
    if (name && search->found.count < search->most && chooser_offer(&chooser, found)) {
        Arena *arena = search->context->arena;
        const char *cxx_name = library_cxx_name(arena, name);
        add(search, (Supplier){string_format(arena, "<%s>", name), found->file,
                               cxx_name != name || !strpbrk(name, "./")});
    }
}

// Offers <cstdint> for std::uint32_t. For uint32_t it prefers <stdint.h>, unless the project names
// only the other.
static void offer_standard_header(SupplierSearch *search, const char *name)
{
    if (library_is_importable(text_of(name)) || search->lack->is_in_library) {
        offer_system_header(search, name);
        return;
    }
    const char *c_name = string_format(search->context->arena, "%s.h", name + 1);
    if (has_site_for(search->source, name, NO_STEP) &&
        !has_site_for(search->source, c_name, NO_STEP)) {
        offer_system_header(search, name);
    }
    offer_system_header(search, c_name);
    offer_system_header(search, name);
}

static void offer_smallest(SupplierSearch *search)
{
    Arena *arena = search->context->arena;
    StringList names = {0};
    vec_each (site, &search->source->sites) {
        if (site_header(site) && !site->found->file->in_tree) {
            vec_push(arena, &names, site->action->header.name->name);
        }
    }
    vec_each (file, &search->source->files) {
        if (search->lack->is_in_library &&
            library_is_importable(text_of(path_name((*file)->path)))) {
            vec_push(arena, &names, path_name((*file)->path));
        }
    }
    strings_sort_unique(&names);

    // A larger header would be what some source happens to have, and not what the header needs.
    HeaderChooser chooser = search->chooser;
    const char *smallest = NULL;
    vec_each (name, &names) {
        if (chooser_offer(&chooser, find_system_header(search, *name))) {
            smallest = *name;
        }
    }
    offer_system_header(search, smallest);
}

static void choose_in_system(SupplierSearch *search)
{
    Arena *arena = search->context->arena;
    const MissingName *lack = search->lack;
    Map macros = {0};
    if (lack->is_macro) {
        library_index_macros(&macros, arena);
    }
    const char *known = standard_header_for(arena, &macros, search->chooser.want);
    if (known &&
        (lack->is_macro || lack->is_in_library || !library_is_importable(text_of(known)))) {
        offer_standard_header(search, known);
    }

    // The standard has these in several headers, and a source may have only a part of <stddef.h>.
    if (symbol_is_one_of(lack->name, "size_t NULL")) {
        offer_standard_header(search, "cstdlib");
        offer_standard_header(search, "cstring");
    }

    const char *own = path_name(lack->home->path);
    offer_system_header(search, library_is_standard(text_of(own)) ? own : NULL);
    if (search->found.count == 0) {
        offer_smallest(search);
    }
}

SupplierList suppliers_of(RuleContext *context, const MissingName *lack, size_t most)
{
    const Translation *source = context->textual;
    const Found *user = search_source(context->worker, lack->user->path);
    HeaderChooser chooser = {
        context->worker, source->setup, {lack->name, lack->home, lack->is_macro}};
    SupplierSearch search = {context, source, lack, user, most, chooser};
    if (lack->home->in_tree) {
        choose_in_project(&search);
    } else {
        choose_in_system(&search);
    }
    return search.found;
}

bool suggest_supplier(Hazard *hazard, RuleContext *context, const MissingName *lack)
{
    SupplierList suppliers = suppliers_of(context, lack, 1);
    if (suppliers.count > 0) {
        hazard->cause.supplier = suppliers.items->spelled;
        hazard_set_remedy(hazard, "Include {supplier} in %s.", lack->user->name);
    }
    return suppliers.count > 0;
}
