// Which macros a passage depends on: those that it looks up before it has written them.
#include "rewrite/pp/recorder.h"

enum {
    OFFSET_MASK = (1 << 30) - 1,
    USUAL_NAMES = 15, // in a passage
};

typedef enum {
    NOTED_READ,
    NOTED_PLAIN,
    NOTED_WRITTEN, // and not read before that
} Noted;

// What the passage has noted about a name.
typedef struct {
    size_t position; // in its reads or its plain names
    Noted noted;
    ReadKind strongest; // a read that is no stronger changes nothing
    bool is_settled;    // later lookups see what the passage itself left
    bool is_popped; // or what it has restored from before the passage, which is none of its reads
} Note;

void reads_start(Recorder *recorder)
{
    recorder->notes = pointer_map_new(recorder->scratch, USUAL_NAMES);
    atomic_init(&recorder->passage.plain_epoch, recorder->worker->engine->slots.epoch);
}

// NULL for a name that the passage has not met.
static Note *find_note(const Recorder *recorder, const Symbol *name)
{
    return pointer_map_find(&recorder->notes, name)->pointer;
}

static Note *add_note(Recorder *recorder, const Symbol *name, Note note)
{
    return pointer_map_add(&recorder->notes, recorder->scratch, name)->pointer =
               arena_copy(recorder->scratch, &note, sizeof(note));
}

static uint64_t answer_of(const Macro *value, ReadKind kind)
{
    if (!macro_is_defined(value) || kind < READ_TESTED) {
        return 0;
    }

    // The standard lets a macro with conflicting definitions be tested. GCC does not.
    return kind == READ_TESTED && !value->earlier ? 1 : value->hash | 2;
}

static Note note_first(Recorder *recorder, const Token *name, ReadKind kind)
{
    Passage *passage = &recorder->passage;
    Slots *slots = &recorder->worker->engine->slots;
    uint32_t slot =
        kind >= READ_TESTED ? slots_assign(slots, name->symbol) : slots_find(slots, name->symbol);
    Note note = {.strongest = kind};
    if (slot == SLOT_PLAIN) {
        note.noted = NOTED_PLAIN;
        note.position = passage->plain.count;
        vec_push(recorder->scratch, &passage->plain, (PlainName){name->symbol, name->offset, kind});
        return note;
    }

    const Macro *value = machine_macro(recorder->machine, slot);
    note.position = passage->reads.count;
    vec_push(recorder->scratch, &passage->reads,
             (Read){value, slot, name->offset & OFFSET_MASK, kind & READ_REPLACED, name->symbol,
                    answer_of(value, kind)});
    return note;
}

static void strengthen(Recorder *recorder, Note *note, const Token *name, ReadKind kind)
{
    Passage *passage = &recorder->passage;
    note->strongest = kind;
    if (note->noted == NOTED_PLAIN && kind >= READ_TESTED) {
        *note = note_first(recorder, name, kind);
    } else if (note->noted == NOTED_PLAIN) {
        passage->plain.items[note->position] = (PlainName){name->symbol, name->offset, kind};
    } else {
        Read *read = &passage->reads.items[note->position];
        read->kind = kind & READ_REPLACED;
        read->offset = name->offset & OFFSET_MASK;
        read->answer = answer_of(read->value, kind);
    }
}

const Macro *recorder_read(Recorder *recorder, const Token *name, ReadKind kind)
{
    Note *note = find_note(recorder, name->symbol);
    if (!note) {
        add_note(recorder, name->symbol, note_first(recorder, name, kind));
    } else if (note->is_popped) {
        recorder->passage.is_reusable = false;
    } else if (kind > note->strongest && !note->is_settled) {
        strengthen(recorder, note, name, kind);
    }

    const Macro *value = machine_macro(recorder->machine, name->symbol->macro_slot);
    if (kind == READ_REPLACED && value->earlier) {
        recorder->passage.replaces_conflict = true;
    }
    return macro_is_defined(value) ? value : NULL;
}

void recorder_read_default(Recorder *recorder, const Token *name, const Macro *fallback)
{
    // An earlier read of the name must still tell a defined macro from a missing one.
    Note *note = find_note(recorder, name->symbol);
    bool was_read = note && (note->noted != NOTED_READ || note->strongest != READ_SKIPPED);
    const Macro *value = recorder_read(recorder, name, READ_TESTED);
    note = find_note(recorder, name->symbol);
    if (!note->is_settled && (value || !was_read)) {
        Read *read = &recorder->passage.reads.items[note->position];
        read->kind = READ_TESTED;
        note->strongest = READ_TESTED;
        read->answer = answer_of(value ? value : fallback, READ_REPLACED);
    }
}

void recorder_write(Recorder *recorder, const Macro *macro)
{
    if (macro->kind != MACRO_PUSHED) {
        Note *note = find_note(recorder, macro->name);
        if (!note) {
            note = add_note(recorder, macro->name, (Note){.noted = NOTED_WRITTEN});
        }
        note->is_settled = true;
        note->is_popped = macro->kind == MACRO_POPPED;
    }

    vec_push(recorder->scratch, &recorder->passage.writes, macro);
    machine_write(recorder->machine, macro);
}

// No C++ compiler on any platform takes `#if 0`, or the branch that is there for C.
static bool is_never_taken(const File *file, const Directive *branch)
{
    const Directive *opening = file_directive(file, branch->opening);
    const Symbol *absent = directive_absent_macro(branch);
    bool tests_cplusplus = opening->kind == DIRECTIVE_IFDEF && opening->token_count > 0 &&
                           token_spells(opening->tokens, "__cplusplus");
    return (branch->token_count == 1 && token_spells(branch->tokens, "0")) ||
           (absent && string_equal(absent->name, "__cplusplus")) ||
           (tests_cplusplus && branch != opening);
}

static void read_skipped_name(Recorder *recorder, const Map *defined_there, const Token *token)
{
    if (token->kind == TOKEN_IDENTIFIER && !map_get(defined_there, token_text(token))) {
        recorder_read(recorder, token, READ_SKIPPED);
    }
}

// The branch may get a name from a project header that it includes, so reading stops at the first.
static void read_skipped_branch(Recorder *recorder, int32_t first)
{
    const File *file = recorder->file;
    Map defined_there = {0};
    Lexer lexer = recorder->lexer;
    for (int32_t index = first; index < file_directive(file, first)->next_branch; index++) {
        const Directive *directive = file_directive(file, index);
        if (directive_macro(directive)) {
            map_add(&defined_there, recorder->scratch, symbol_text(directive_macro(directive)));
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
    if (!file->in_tree || recorder->worker->engine->settings.depth != READ_EVERYTHING) {
        return;
    }
    for (int32_t branch = first; branch != last;
         branch = file_directive(file, branch)->next_branch) {
        if (!is_never_taken(file, file_directive(file, branch))) {
            read_skipped_branch(recorder, branch);
        }
    }
}

// Sums do not depend on the order of the reads, nor on which undefined names were plain.
void reads_finish(Passage *passage)
{
    vec_each (read, &passage->reads) {
        bool from_project = macro_is_projects(read->value);
        uint64_t term = read->answer != 0 ? hash_combine((uintptr_t)read->name, read->answer) : 0;
        passage->signature += term;
        passage->fingerprint += term;
        passage->reads_project |= from_project && read->kind >= READ_TESTED;
        if (from_project && macro_is_defined(read->value) && read->kind != READ_NAMED) {
            passage->fingerprint += hash_combine((uintptr_t)read->name, read->value->hash);
        }
    }
}
