#include "rules/dependency/overloads.h"

// No conversion is better than none, and a template loses a tie ([over.match.best]).
static bool has_exact_match(const UnitText *text, const Use *call, uint32_t step)
{
    names_each (known, text->names, call->name) {
        const Declaration *own = known->declaration;
        if (own->kind != DECLARES_FUNCTION || own->is_template || own->is_specialization ||
            own->is_friend || own->owner || own->is_member || own->space != call->space ||
            own->shape != call->call.shape || !unit_text_has(text, known)) {
            continue;
        }
        uint32_t own_step = names_step(text->names, known->passage);
        if ((own_step < step || (own_step == step && own->offset < call->offset)) &&
            names_sees(text->names, call, known, step)) {
            return true;
        }
    }
    return false;
}

bool call_may_choose(const UnitText *text, const Use *call, uint32_t step,
                     const Declaration *function)
{
    // It has the default arguments of its template.
    if (function->is_specialization) {
        return true;
    }
    if (!arities_overlap(call->call.arity, function->arity)) {
        return false;
    }
    return call->call.shape == 0 || call->call.shape == function->shape ||
           !has_exact_match(text, call, step);
}

static size_t count_spellings(Arena *scratch, const File *file, const Symbol *name)
{
    size_t count = 0;
    Lexer lexer = lexer_start(file->text, NULL, scratch);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        count += text_equal(text_slice(file->text, token.offset, token.end), symbol_text(name));
    }
    return count;
}

bool class_is_unobtainable(Arena *scratch, const Names *source, const Symbol *name,
                           const Declaration *user)
{
    size_t harmless = 0;
    names_each (known, source, name) {
        if (known->declaration->kind != DECLARES_INCOMPLETE_TYPE) {
            return false;
        }
        harmless++;
    }
    vec_each (type, &user->signature->types) {
        harmless += type->name == name;
    }

    // A file that gets the name from a macro does not spell it, and counts as once.
    size_t spellings = 0;
    Map seen = {0};
    vec_each (step, &source->translation->steps) {
        const File *file = (*step)->file;
        if (passage_spells(*step, name) && map_add(&seen, scratch, POINTER_KEY(file))) {
            size_t count = count_spellings(scratch, file, name);
            spellings += count > 0 ? count : 1;
        }
    }
    return spellings == harmless;
}
