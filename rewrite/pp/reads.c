// Which macros a passage depends on: those that it looks up before it has written them.
#include "rewrite/pp/recorder.h"

// These fit the bit-fields of a Read.
enum { OFFSET_MASK = (1 << 30) - 1, KIND_MASK = 3 };

// What the passage has noted about a name.
typedef struct {
    bool is_read;
    bool is_plain;
    ReadKind strongest; // a read that is no stronger changes nothing
    size_t position;    // an index into the passage's plain names or its reads
    bool is_written;    // later lookups see what the passage itself has left
    bool is_popped;     // they see a definition from before the passage, which no read covers
} Note;

static Note *note_for(Recorder *recorder, const Symbol *name)
{
    Note *note = pointer_map_find(&recorder->notes, name)->pointer;
    if (!note) {
        note = arena_new(recorder->scratch, Note);
        pointer_map_add(&recorder->notes, recorder->scratch, name)->pointer = note;
    }
    return note;
}

static uint64_t answer_of(const Macro *value, ReadKind kind)
{
    if (!macro_is_defined(value) || !read_kind_uses_macro(kind)) {
        return 0;
    }

    // The standard lets a macro with conflicting definitions be tested. GCC does not.
    return kind == READ_TESTED && !value->earlier ? 1 : value->hash | 2;
}

// Enters the first read of a name in the passage, or puts a stronger one in its place.
static void note_read(Recorder *recorder, Note *note, const Token *name, ReadKind kind)
{
    Passage *passage = &recorder->passage;
    Slots *slots = &recorder->worker->engine->slots;
    Symbol *symbol = name->symbol;
    if (!note->is_read || (note->is_plain && read_kind_uses_macro(kind))) {
        uint32_t slot =
            read_kind_uses_macro(kind) ? slots_assign(slots, symbol) : slots_find(slots, symbol);
        note->is_plain = slot == SLOT_PLAIN;
        note->position = note->is_plain ? passage->plain.count : passage->reads.count;
        if (note->is_plain) {
            vec_push(recorder->scratch, &passage->plain, (PlainName){symbol});
        } else {
            const Macro *value = preprocessor_macro(recorder->preprocessor, slot);
            vec_push(recorder->scratch, &passage->reads, (Read){value, slot, .name = symbol});
        }
    }

    note->is_read = true;
    note->strongest = kind;
    if (note->is_plain) {
        passage->plain.items[note->position] = (PlainName){symbol, name->offset, kind};
    } else {
        Read *read = &passage->reads.items[note->position];
        read->kind = kind & KIND_MASK;
        read->offset = name->offset & OFFSET_MASK;
        read->answer = answer_of(read->value, kind);
    }
}

const Macro *recorder_read(Recorder *recorder, const Token *name, ReadKind kind)
{
    Note *note = note_for(recorder, name->symbol);
    if (note->is_popped) {
        recorder->passage.is_reusable = false;
    } else if (!note->is_written &&
               (!note->is_read || read_kind_is_stronger(kind, note->strongest))) {
        note_read(recorder, note, name, kind);
    }

    const Macro *value = preprocessor_macro(recorder->preprocessor, name->symbol->macro_slot);
    if (kind == READ_REPLACED && value->earlier) {
        recorder->passage.replaces_conflict = true;
    }
    return macro_is_defined(value) ? value : NULL;
}

void recorder_read_default(Recorder *recorder, const Token *name, const Macro *fallback)
{
    // An earlier read of the name must still tell a defined macro from a missing one.
    Note *note = note_for(recorder, name->symbol);
    bool was_read = note->strongest != READ_SKIPPED;
    const Macro *value = recorder_read(recorder, name, READ_TESTED);
    if (!note->is_written && (value || !was_read)) {
        Read *read = &recorder->passage.reads.items[note->position];
        read->kind = READ_TESTED;
        note->strongest = READ_TESTED;
        read->answer = answer_of(value ? value : fallback, READ_REPLACED);
    }
}

void recorder_write(Recorder *recorder, const Macro *macro)
{
    if (macro->kind != MACRO_PUSHED) {
        Note *note = note_for(recorder, macro->name);
        note->is_written = true;
        note->is_popped = macro->kind == MACRO_POPPED;
    }

    vec_push(recorder->scratch, &recorder->passage.writes, macro);
    preprocessor_write(recorder->preprocessor, macro);
}

static void read_skipped_name(Recorder *recorder, const PointerMap *defined_there,
                              const Token *token)
{
    if (token->kind == TOKEN_IDENTIFIER && !pointer_map_has(defined_there, token->symbol)) {
        recorder_read(recorder, token, READ_SKIPPED);
    }
}

// The branch may get a name from a project header that it includes, so reading stops at the first.
static void read_skipped_branch(Recorder *recorder, int32_t first)
{
    const File *file = recorder->file;
    PointerMap defined_there = {0};
    Lexer lexer = recorder->lexer;
    for (int32_t index = first; index < file_directive(file, first)->next_branch; index++) {
        const Directive *directive = file_directive(file, index);
        if (directive_macro(directive)) {
            pointer_map_add(&defined_there, recorder->scratch, directive_macro(directive));
        } else if (directive_includes(directive) && directive->token_count > 0 &&
                   token_text(directive->tokens).data[0] == '"') {
            return;
        }
        bool has_names = directive_is_conditional(directive) || directive_includes(directive);
        for (size_t at = 0; has_names && at < directive->token_count; at++) {
            read_skipped_name(recorder, &defined_there, &directive->tokens[at]);
        }

        lexer.offset = directive->next_line;
        lexer.limit = directive[1].follows_text ? directive[1].line_start : 0;
        for (Token token = lexer_next(&lexer); token.kind != TOKEN_END;
             token = lexer_next(&lexer)) {
            read_skipped_name(recorder, &defined_there, &token);
        }
    }
}

void recorder_read_skipped(Recorder *recorder, int32_t first, int32_t last)
{
    const File *file = recorder->file;
    if (!file->in_tree || !recorder->reads_everything) {
        return;
    }
    for (int32_t branch = first; branch != last;
         branch = file_directive(file, branch)->next_branch) {
        if (!branch_is_never_taken(&file->outline, file_directive(file, branch))) {
            read_skipped_branch(recorder, branch);
        }
    }
}
