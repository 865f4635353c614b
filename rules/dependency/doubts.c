// Turns a dependency that the scan has found into a question for the lock file and for --resolve.
#include "rules/context/rulings.h"
#include "rules/dependency/dependency.h"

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

// Whether the declaration counts only if it is visible at the use, and not just at instantiation.
static bool needs_visibility(const NameTable *names, const Dependency *dependency)
{
    const Declaration *declaration = dependency->supplier.declaration;
    if (!is_overload(declaration) || declaration->is_member) {
        return declaration->kind == DECLARES_USING_DIRECTIVE || declaration->kind == DECLARES_ALIAS;
    }

    // A function hides what has its name in a namespace around its own.
    return dependency->is_qualified || !is_found_at_instantiation(names, &dependency->supplier) ||
           (!is_operator_name(declaration->name) &&
            names_any(other, names, declaration->name,
                      declaration_is_free(other->declaration) && !other->declaration->is_friend &&
                          other->declaration->space != declaration->space &&
                          scope_encloses(other->declaration->space, declaration->space)));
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
// be read without the other. The digest is a stored format.
static bool form_question(Question *question, const DependencySearch *search,
                          const Dependency *dependency, uint32_t use_step)
{
    RuleContext *context = search->context;
    const NameTable *names = search->text->names;
    const NameEntry *supplier = &dependency->supplier;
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
                           needs_visibility(names, dependency)};
    bool is_never_first = supplier_step >= use_step && !unit_text_has(search->text, supplier);
    uint64_t traits = (uint64_t)(question->needs_visibility | is_never_first << 1);
    uint64_t code = hash_combine(header->digest, home ? home->digest : 0);
    question->entry.digest = lock_digest(&question->entry, hash_combine(code, traits));
    return true;
}

bool doubt_stands(const DependencySearch *search, Dependency *dependency)
{
    RuleContext *context = search->context;
    const UnitText *text = search->text;
    uint32_t use_step = names_step_of_text(text->names, dependency->user);
    Question question;
    if (!form_question(&question, search, dependency, use_step)) {
        return true;
    }
    dependency->entry = lock_find(context->policy->lock, question.entry.digest);
    dependency->is_unasked = !dependency->entry;

    // An unanswered question needs a witness, which has the declaration before the use if any does.
    bool is_first_in_unit = names_step(text->names, dependency->supplier.passage) >= use_step &&
                            unit_text_has(text, &dependency->supplier);
    const Translation *witness = is_first_in_unit ? text->alone : context->textual;
    witness = dependency->is_unasked ? witness : NULL;
    const uint64_t key[] = {question.entry.digest, (uintptr_t)witness};
    if (context->policy->questions && map_add(&context->questions, context->arena, KEY_OF(key))) {
        questions_add(context->policy->questions, &question, witness);
    }
    return !dependency->entry || dependency->entry->ruling != RULING_UNUSED;
}

// A doubt that Clang has confirmed says more than any other, so the search goes on if there may be
// one. It always goes on while --resolve collects the doubts.
void raise_doubt(DependencySearch *search, Dependency dependency)
{
    const Policy *policy = search->context->policy;
    if (search->is_over || !doubt_stands(search, &dependency)) {
        return;
    }
    if (!search->reported.supplier.declaration ||
        (is_confirmed(&dependency) && !is_confirmed(&search->reported))) {
        search->reported = dependency;
    }
    search->is_over =
        !policy->questions && (is_confirmed(&dependency) || !lock_has_used(policy->lock));
}
