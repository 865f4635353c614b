// A unit, of a header or of a module, may name a class from a partial specialisation without
// instantiating it. GCC then looks for that class's operators in the primary template. It fails, or
// quietly calls the wrong one:
//
//     using Callback = std::function<void(int)>;    // in the unit
//     void run(const Callback &call) { call(1); }   // "no match for call"
//
// All is well once anything has needed the class to be complete, or has spelled it out again.
#include "rules/include_checks/checks.h"

// Which specialisation is chosen is not worked out, but for the library's. Its other templates,
// such as vector, are mostly used in their primary form.
static const struct {
    const char *templates;
    char ending; // of the arguments that choose one; 0 for any
} LIBRARY[] = {
    {"function move_only_function copyable_function function_ref packaged_task"},
    {"unique_ptr default_delete", ']'},
    {"atomic hash", '*'},
};

// Whether it ends some template's argument.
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

static bool is_library_specialization(const File *file, const Mention *mention)
{
    Text rest = text_slice(file->text, mention->offset, file->text.length);
    Text declaration;
    text_split(&declaration, &rest, ';');
    for (size_t row = 0; mention->has_arguments && row < COUNT_OF(LIBRARY); row++) {
        if (words_contain(LIBRARY[row].templates, symbol_text(mention->name))) {
            return !LIBRARY[row].ending || has_ending(declaration, LIBRARY[row].ending);
        }
    }
    return false;
}

static bool is_affected_operator(const Declaration *member)
{
    return member->is_member && member->kind == DECLARES_FUNCTION &&
           is_operator_name(member->name) && !symbol_is(member->name, "operator=");
}

// Those outside the library that have a partial specialisation and an operator.
static NameSet find_templates(Arena *arena, const Translation *unit)
{
    NameSet specialized = name_set_new(arena);
    NameSet with_operator = name_set_new(arena);
    vec_each (step, &unit->steps) {
        for (size_t index = 0;
             file_is_user_code((*step)->file) && index < (*step)->declarations.count; index++) {
            const Declaration *each = &(*step)->declarations.items[index];
            if (each->kind == DECLARES_SPECIALIZATION && each->is_template) {
                name_set_add(&specialized, each->name);
            } else if (is_affected_operator(each)) {
                name_set_add(&with_operator, each->owner);
            }
        }
    }

    NameSet both = name_set_new(arena);
    vec_each (name, &specialized.list) {
        if (name_set_has(&with_operator, *name)) {
            name_set_add(&both, *name);
        }
    }
    return both;
}

static bool is_completed(const Translation *unit, const Symbol *alias)
{
    return vec_any(step, &unit->steps,
                   vec_any(use, &(*step)->uses,
                           use->name == alias && use->needs_definition && !use->in_template));
}

// Whether a declaration gives a name to its type, or to an object of it, and needs no definition.
static bool leaves_incomplete(const Translation *unit, const Passage *passage,
                              const Referrer *referrer)
{
    if (referrer->is_template) {
        return referrer->kind == REFERRER_ALIAS && !referrer->owner;
    }
    if (referrer->kind == REFERRER_ALIAS) {
        return !is_completed(unit, referrer->name);
    }
    return referrer->is_indirect ||
           (referrer->kind == REFERRER_PROTOTYPE &&
            vec_any(each, &passage->declarations,
                    each->offset == referrer->offset && each->kind == DECLARES_VARIABLE));
}

typedef struct {
    const Referrer *referrer;
    File *file;
} Handle;

typedef VEC(Handle) HandleList;

// The declarations through which an importer can get at such a class.
static const HandleList *find_handles(Worker *worker, const Unit *unit)
{
    static const char TOPIC[] = "uninstantiated";
    const HandleList *known = unit_recall(worker, unit, TOPIC);
    if (known) {
        return known;
    }

    Arena *arena = unit_arena(worker, unit);
    HandleList *handles = arena_new(arena, HandleList);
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
            vec_push(arena, handles, (Handle){referrer, (*step)->file});
            if (referrer->kind == REFERRER_ALIAS) {
                name_set_add(&types, referrer->name);
            }
        }
    }
    return unit_remember(worker, unit, TOPIC, handles);
}

// In a file of the source that the unit does not have.
static const Use *find_use(File **user, RuleContext *context, const Unit *unit,
                           const Handle *handle)
{
    const Referrer *referrer = handle->referrer;
    vec_each (step, &context_with_uses(context)->steps) {
        const Use *use =
            vec_find(each, &(*step)->uses,
                     each->name == referrer->name &&
                         !(referrer->kind == REFERRER_ALIAS && each->needs_definition));
        if (use && !translation_reads_file(&unit->translation, (*step)->file)) {
            *user = (*step)->file;
            return use;
        }
    }
    return NULL;
}

Hazard *find_uninstantiated(RuleContext *context, const Unit *unit)
{
    const Toolchain *toolchain = context->textual->setup->toolchain;
    if (!toolchain_merges_badly(toolchain)) {
        return NULL;
    }

    vec_each (handle, find_handles(context->worker, unit)) {
        File *user = NULL;
        const Use *use = find_use(&user, context, unit, handle);
        if (!use) {
            continue;
        }
        Cause cause = {use->name->name, handle->file, handle->referrer->offset};
        Hazard *hazard = hazard_from(context->arena, RULE_COMPILER_FAULT, cause,
                                     "%s could miss an operator of the class behind {name}, which "
                                     "the unit names and does not instantiate",
                                     toolchain_name(context->arena, toolchain));
        hazard_remark_cause(hazard, "{name} is declared here");
        hazard_remark(hazard, user, use->offset, "it is used here");
        return hazard_set_remedy(hazard, "Keep the include.");
    }
    return NULL;
}

Hazard *check_uninstantiated(const CheckedInclude *include)
{
    return include->header->in_tree && !include->is_vouched
               ? find_uninstantiated(include->context, include->unit)
               : NULL;
}
