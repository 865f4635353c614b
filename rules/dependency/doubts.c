// A dependency that the scan has found, as a question to the lock file and to --resolve.
#include "rules/context/rulings.h"
#include "rules/dependency/dependency.h"

// Which translation has the declaration before the use.
typedef enum { FIRST_IN_SOURCE, FIRST_IN_UNIT, FIRST_IN_NEITHER } Precedence;

static bool is_guarded(const File *file)
{
    return file->outline.guard ||
           vec_any(each, &file->outline.directives, directive_is_pragma_once(each));
}

const Inclusion *whole_header_at(const Translation *translation, const Inclusion *inclusion)
{
    while (inclusion->parent != NO_INCLUSION &&
           (inclusion->scope || inclusion->file->kind == FILE_FRAGMENT ||
            !is_guarded(inclusion->file))) {
        inclusion = &translation->inclusions.items[inclusion->parent];
    }
    return inclusion;
}

static const Inclusion *header_of(RuleContext *context, const Passage *passage, uint32_t step)
{
    const Translation *source = context->textual;
    int32_t index = reference_inclusion(&context->reference, passage->file);
    if (index == NO_INCLUSION || step >= source->inclusions.items[index].end_step) {
        index = translation_inclusion_at(source, step);
    }
    return whole_header_at(source, &source->inclusions.items[index]);
}

// Whether the function is one of a name that a scope around its own has too.
static bool hides_another(const NameTable *names, const Declaration *function)
{
    names_each (entry, names, function->name) {
        const Declaration *other = entry->declaration;
        if (declaration_is_free(other) && !other->is_friend && other->space != function->space &&
            scope_encloses(other->space, function->space)) {
            return true;
        }
    }
    return false;
}

static bool needs_sight(const NameTable *names, const Dependency *dependency)
{
    const Declaration *declaration = dependency->supplier.declaration;
    if (!is_overload(declaration) || declaration->is_member) {
        return declaration->kind == DECLARES_USING_DIRECTIVE || declaration->kind == DECLARES_ALIAS;
    }
    return dependency->is_qualified || !is_found_at_instantiation(names, &dependency->supplier) ||
           (!is_operator_name(declaration->name) && hides_another(names, declaration));
}

// libclang does not show what a structured binding, a coroutine or the end of a loop is bound to.
static bool is_hidden_by_libclang(const Declaration *declaration)
{
    return symbol_is_one_of(declaration->name,
                            "tuple_size tuple_element get coroutine_traits end") &&
           !declaration->is_member &&
           (declaration->kind == DECLARES_FUNCTION || is_specialization(declaration));
}

// Returns false if no answer could be shared. Of two headers that include each other, neither can
// be read without the other.
static bool form_question(Question *question, Precedence *precedence, const Inquiry *inquiry,
                          const Dependency *dependency)
{
    RuleContext *context = inquiry->context;
    const NameTable *names = inquiry->text->names;
    const NameEntry *supplier = &dependency->supplier;
    uint32_t use_step = names_step_of_text(names, dependency->user);
    uint32_t supplier_step = names_step(names, supplier->passage);
    if (dependency->is_beyond_lookup || is_hidden_by_libclang(supplier->declaration) ||
        !dependency->user->in_tree || use_step == NO_STEP || supplier_step == NO_STEP) {
        return false;
    }
    const Inclusion *header = header_of(context, dependency->user, use_step);
    const Inclusion *home =
        supplier->passage->in_tree ? header_of(context, supplier->passage, supplier_step) : NULL;
    if (header->parent == NO_INCLUSION ||
        (home && names_file_reaches(names, header->file, home->file) &&
         names_file_reaches(names, home->file, header->file))) {
        return false;
    }

    *precedence = supplier_step < use_step                 ? FIRST_IN_SOURCE
                  : unit_text_has(inquiry->text, supplier) ? FIRST_IN_UNIT
                                                           : FIRST_IN_NEITHER;
    const File *file = supplier->passage->file;
    bool is_directive = supplier->declaration->kind == DECLARES_USING_DIRECTIVE;
    *question = (Question){{locked_name(context->policy, header->file),
                            is_directive ? dependency->name : supplier->declaration->name->name,
                            locked_name(context->policy, file)},
                           header->file,
                           header->digest,
                           context->textual->setup,
                           file,
                           is_directive,
                           needs_sight(names, dependency)};
    uint64_t traits = (uint64_t)(question->needs_sight | (*precedence == FIRST_IN_NEITHER) << 1);
    uint64_t code = hash_combine(header->digest, home ? home->digest : 0);
    question->entry.digest = lock_digest(&question->entry, hash_combine(code, traits));
    return true;
}

static void collect(const Inquiry *inquiry, const Question *question, Precedence precedence,
                    bool is_answered)
{
    RuleContext *context = inquiry->context;
    const Translation *witness =
        precedence == FIRST_IN_UNIT ? inquiry->text->alone : context->textual;
    const uint64_t key[] = {question->entry.digest, is_answered ? 0 : (uintptr_t)witness};
    if (map_add(&context->questions, context->arena, KEY_OF(key))) {
        questions_add(context->policy->questions, question, is_answered ? NULL : witness);
    }
}

// Looks it up, and collects it. Returns as is_dispelled.
static bool consult(const Inquiry *inquiry, Dependency *dependency)
{
    const Policy *policy = inquiry->context->policy;
    Question question;
    Precedence precedence = FIRST_IN_SOURCE;
    if (!form_question(&question, &precedence, inquiry, dependency)) {
        return false;
    }
    dependency->entry = lock_find(policy->lock, question.entry.digest);
    dependency->is_unasked = !dependency->entry;
    if (policy->questions) {
        collect(inquiry, &question, precedence, !dependency->is_unasked);
    }
    return dependency->entry && dependency->entry->ruling == RULING_UNUSED;
}

bool is_dispelled(const Inquiry *inquiry, const Dependency *dependency)
{
    Dependency copy = *dependency;
    return consult(inquiry, &copy);
}

// One that Clang has confirmed says more than any other, so the search goes on if there may be one.
bool raise_doubt(const Inquiry *inquiry, Dependency dependency)
{
    const Policy *policy = inquiry->context->policy;
    if (consult(inquiry, &dependency)) {
        return false;
    }
    if (!inquiry->first->supplier.declaration ||
        (is_confirmed(&dependency) && !is_confirmed(inquiry->first))) {
        *inquiry->first = dependency;
    }
    return !policy->questions && (is_confirmed(&dependency) || !lock_has_used(policy->lock));
}
