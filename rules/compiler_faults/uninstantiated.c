// A unit, of a header or of a module, may name a class from a partial specialisation without
// instantiating it. GCC then looks for that class's operators in the primary template. It fails, or
// quietly calls the wrong one:
//
//     using Callback = std::function<void(int)>;    // in the unit
//     void run(const Callback &call) { call(1); }   // "no match for call"
//
// All is well once anything has needed the class to be complete, or has spelled it out again.
#include "rules/compiler_faults/faults.h"

// Whether the character ends some template argument in the declaration.
static bool has_ending(Text declaration, char ending)
{
    Text before;
    for (text_split(&before, &declaration, ending); declaration.length > 0;
         text_split(&before, &declaration, ending)) {
        Text after = text_trim(declaration);
        if (text_starts_with(after, ">") || text_starts_with(after, ",")) {
            return true;
        }
    }
    return false;
}

// Whether it names a partial specialisation of the library's. The library's other templates, such
// as vector, are mostly used in their primary form.
static bool is_library_specialization(const File *file, const Mention *mention)
{
    Text rest = text_slice(file->text, mention->offset, file->text.length);
    Text declaration = {0};
    text_split(&declaration, &rest, ';');
    const Symbol *name = mention->name;
    return mention->has_arguments &&
           (symbol_is_one_of(
                name, "function move_only_function copyable_function function_ref packaged_task") ||
            (symbol_is_one_of(name, "unique_ptr default_delete") && has_ending(declaration, ']')) ||
            (symbol_is_one_of(name, "atomic hash") && has_ending(declaration, '*')));
}

// The templates outside the library that have a partial specialisation and an operator other than
// assignment. Which specialisation an argument selects is not worked out.
static NameSet find_templates(Arena *arena, const Translation *unit)
{
    NameSet specialized = {arena};
    NameSet with_operator = {arena};
    vec_each (step, &unit->steps) {
        if (!file_is_user_code((*step)->file)) {
            continue;
        }
        vec_each (each, &(*step)->declarations) {
            if (each->kind == DECLARES_SPECIALIZATION && each->is_template) {
                name_set_add(&specialized, each->name);
            } else if (each->is_member && each->kind == DECLARES_FUNCTION &&
                       is_operator_name(each->name) && !symbol_is(each->name, "operator=")) {
                name_set_add(&with_operator, each->owner);
            }
        }
    }

    NameSet both = {arena};
    vec_each (name, &specialized.list) {
        if (name_set_has(&with_operator, *name)) {
            name_set_add(&both, *name);
        }
    }
    return both;
}

// Whether a declaration gives a name to its type, or to an object of it, and needs no definition.
static bool leaves_incomplete(const Translation *unit, const Passage *passage,
                              const Referrer *referrer)
{
    if (referrer->is_template) {
        return referrer->kind == REFERRER_ALIAS && !referrer->owner;
    }
    if (referrer->kind == REFERRER_ALIAS) {
        return !vec_any(
            step, &unit->steps,
            vec_any(use, &(*step)->uses,
                    use->name == referrer->name && use->needs_definition && !use->in_template));
    }
    return referrer->is_indirect ||
           (referrer->kind == REFERRER_PROTOTYPE &&
            vec_any(each, &passage->declarations,
                    each->offset == referrer->offset && each->kind == DECLARES_VARIABLE));
}

// The declarations through which an importer can get at such a class.
static const NodeList *find_handles(Worker *worker, const Unit *unit)
{
    static const char TOPIC[] = "uninstantiated";
    const NodeList *known = unit_recall(worker, unit, TOPIC);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(worker, unit);
    NodeList *handles = arena_new(arena, NodeList);
    const Translation *alone = &unit->translation;
    NameSet types = find_templates(&worker->job, alone);
    vec_each (step, &alone->steps) {
        vec_each (referrer, &(*step)->referrers) {
            bool has_type =
                referrer->name && vec_any(each, &referrer->mentions,
                                          each->is_in_type && !each->holder &&
                                              (name_set_has(&types, each->name) ||
                                               is_library_specialization((*step)->file, each)));
            if (!has_type || !leaves_incomplete(alone, *step, referrer)) {
                continue;
            }
            vec_push(arena, handles, (ReferrerNode){referrer, *step});
            if (referrer->kind == REFERRER_ALIAS) {
                name_set_add(&types, referrer->name);
            }
        }
    }
    return unit_remember(worker, unit, TOPIC, handles);
}

// Looks for a use of a handle in a file of the source that the unit does not have.
Hazard *find_uninstantiated(RuleContext *context, const Unit *unit)
{
    const Translation *textual = context->textual;
    const Toolchain *toolchain = textual->setup->toolchain;
    if (!toolchain_merges_badly(toolchain)) {
        return NULL;
    }

    const NodeList *handles = find_handles(context->worker, unit);
    if (handles->count > 0 && !context->with_uses) {
        ReadingMode mode = {.is_textual = true, .keeps_every_use = true};
        context->with_uses = textual->mode.keeps_every_use
                                 ? textual
                                 : translate_again(context->worker, textual, mode);
    }

    vec_each (handle, handles) {
        const Referrer *referrer = handle->referrer;
        vec_each (step, &context->with_uses->steps) {
            const Use *use =
                vec_find(each, &(*step)->uses,
                         each->name == referrer->name &&
                             !(referrer->kind == REFERRER_ALIAS && each->needs_definition));
            if (!use || translation_reads_file(&unit->translation, (*step)->file)) {
                continue;
            }
            Cause cause = {use->name->name, handle->passage->file, referrer->offset};
            Hazard *hazard =
                hazard_from(context->arena, RULE_COMPILER_FAULT, cause,
                            "%s could miss an operator of the class behind {name}, which "
                            "the unit names and does not instantiate",
                            toolchain_name(context->arena, toolchain));
            hazard_remark_cause(hazard, "{name} is declared here");
            hazard_remark(hazard, (*step)->file, use->offset, "it is used here");
            return hazard_set_remedy(hazard, "Keep the include.");
        }
    }
    return NULL;
}

Hazard *check_uninstantiated(const CheckedInclude *include)
{
    return include->header->in_tree && !include->is_vouched
               ? find_uninstantiated(include->context, include->unit)
               : NULL;
}
