// Reads GCC's assembly. A global is the lines from its label to the next one's, so a function takes
// in its jump tables and its exception table.
//
// GCC compiles the same function to other instructions when it comes from a unit: it orders loads
// otherwise, and passes an empty class on the stack. So of a function only these count: what it
// refers to, in order; and its operations and constants, in any order. Registers, the stack and the
// moves between them do not.
#include "rewrite/program_diff/paths.h"
#include "rewrite/program_diff/program.h"

#include <ctype.h>
#include <string.h>

// These lines add nothing to the program. A nop is a place for a debugger to stop at.
static const char IDLE_WORDS[] = ".file .ident .type .size .loc .local .cfi_sections nop";
static const char LINKAGE_DIRECTIVES[] = ".globl .global .weak .hidden .protected .internal";

// The starts of mnemonics, and the registers, of x86. On other processors every instruction counts.
static const char *const MOVES[] = {"mov", "lea", "push", "pop", "jmp"};
static const char STACK_POINTERS[] = "rsp esp";
static const char FRAME_POINTERS[] = "rbp ebp";

typedef struct {
    Arena *arena;   // the program's
    Arena *scratch; // for the time of the reading
    const StringList *file_names;
    Program *program;
    Map aliases; // a name to the global that it stands for

    Text section;   // the line that has chosen it
    Text alignment; // the line for the next label
    Global *global; // that is being read, or NULL
    const Global *module_caller;
} Reader;

static bool is_name_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '.' || (byte & 0x80) != 0;
}

// Takes a name, a number, or one other byte off the front of `rest`.
static Text take_word(Text *rest)
{
    *rest = text_trim(*rest);
    size_t length = 0;
    while (length < rest->length && is_name_byte(rest->data[length])) {
        length++;
    }
    if (length == 0 && rest->length > 0) {
        length = 1;
    }
    Text word = text_slice(*rest, 0, length);
    *rest = text_slice(*rest, length, rest->length);
    return word;
}

// .LC labels are those of constants, which several functions may share.
static bool is_local_label(Text name)
{
    return text_starts_with(name, ".L") && !(text_starts_with(name, ".LC") && name.length > 3 &&
                                             isdigit((unsigned char)name.data[3]));
}

// The name of the global that the line starts; empty when it starts none.
static Text defined_name(Text line)
{
    Text first = take_word(&line);
    if (words_contain(".set .comm", first)) {
        first = take_word(&line);
    } else if (!text_is(line, ":")) {
        return text_of("");
    }
    return is_local_label(first) || isdigit((unsigned char)first.data[0]) ? text_of("") : first;
}

// GCC calls a constructor or destructor by another of its names when it comes from a header unit.
static void note_alias(Reader *reader, Text directive, Text operands)
{
    Text name = take_word(&operands);
    take_word(&operands);
    Text target = take_word(&operands);
    if (text_is(directive, ".set") && text_starts_with(target, "_Z") && operands.length == 0) {
        map_put(&reader->aliases, reader->scratch, name,
                program_global(reader->program, reader->arena, target));
    }
}

// Makes each name known, so that a later reading can tell it from a mnemonic or a register.
static void declare_globals(Reader *reader, Text text)
{
    for (Text line; text_split(&line, &text, '\n');) {
        Text name = defined_name(line);
        Text directive = take_word(&line);
        if (name.length > 0) {
            program_global(reader->program, reader->arena, name);
            note_alias(reader, directive, line);
        } else if (words_contain(LINKAGE_DIRECTIVES, directive)) {
            Global *global = program_global(reader->program, reader->arena, take_word(&line));
            global->linkage = string_format(reader->arena, "%s%s%.*s", global->linkage,
                                            global->linkage[0] ? " " : "",
                                            (int)directive.length - 1, directive.data + 1);
        } else if (text_is(directive, ".type")) {
            Global *global = program_global(reader->program, reader->arena, take_word(&line));
            global->is_function = text_ends_with(line, "function");
        }
    }
}

static Text name_of_section(Text line)
{
    Text directive = take_word(&line);
    return text_is(directive, ".section") ? take_word(&line) : directive;
}

// The usual section that `name` is or is a part of; or `name`, if the programmer has chosen it.
static Text kind_of_section(Text name)
{
    static const char *const KINDS[] = {".text", ".rodata", ".data.rel.ro", ".data",
                                        ".bss",  ".tdata",  ".tbss"};
    for (size_t index = 0; index < COUNT_OF(KINDS); index++) {
        if (text_starts_with(name, KINDS[index])) {
            return text_of(KINDS[index]);
        }
    }
    return name;
}

static Binding binding_of(const Global *global, Text section)
{
    Text kind = kind_of_section(name_of_section(section));
    if (words_contain(global->linkage, text_of("weak")) && text_ends_with(section, ",comdat")) {
        return BINDING_INLINE;
    }
    if (global->linkage[0] != '\0') {
        return BINDING_REQUIRED;
    }
    if (words_contain(".text .rodata .data.rel.ro", kind)) {
        return BINDING_LOCAL;
    }
    return words_contain(".data .bss .tdata .tbss", kind) ? BINDING_STATE : BINDING_REQUIRED;
}

static void start_global(Reader *reader, Text name, Text section)
{
    Global *global = program_global(reader->program, reader->arena, name);
    global->binding = binding_of(global, section);

    // A string is aligned by its length, and a path is longer in a unit.
    Text alignment = text_starts_with(name, ".LC") ? text_of("") : reader->alignment;
    const char *linkage =
        string_format(reader->scratch, "%s %.*s %.*s", global->linkage,
                      TEXT_ARGS(kind_of_section(name_of_section(section))), TEXT_ARGS(alignment));
    global->linkage = string_copy(reader->arena, text_trim(text_of(linkage)));
    reader->global = global;
}

// Returns false if the word names no global.
static bool note_reference(Reader *reader, Text word)
{
    if (!text_starts_with(word, "_Z") && !map_get(&reader->program->by_name, word)) {
        return false;
    }
    Global *target = map_get(&reader->aliases, word);
    vec_push(reader->arena, &reader->global->references,
             target ? target : program_global(reader->program, reader->arena, word));
    return true;
}

static bool has_word(Text line, const char *words)
{
    for (Text word = take_word(&line); word.length > 0; word = take_word(&line)) {
        if (words_contain(words, word)) {
            return true;
        }
    }
    return false;
}

// A move that changes the width is an operation.
static bool is_move(Text mnemonic)
{
    bool moves = false;
    for (size_t index = 0; index < COUNT_OF(MOVES); index++) {
        moves |= text_starts_with(mnemonic, MOVES[index]);
    }
    return moves && !text_starts_with(mnemonic, "movz") && !text_starts_with(mnemonic, "movs");
}

// Whether the operand is a module's initialiser, or the function from which GCC calls those.
static bool only_initialises_modules(Reader *reader, Text operands)
{
    Text name = take_word(&operands);
    if (is_module_initialiser(name)) {
        reader->module_caller = reader->global;
        return true;
    }
    const Global *caller = reader->module_caller;
    return caller && caller->references.count == 0 && text_is(name, caller->name);
}

// A call of a C function that is only declared has a name which is no known global.
static void digest_instruction(Reader *reader, Text line)
{
    bool is_for_stack = has_word(line, STACK_POINTERS);
    bool is_in_frame = has_word(line, FRAME_POINTERS);
    Text mnemonic = take_word(&line);
    if (only_initialises_modules(reader, line)) {
        return;
    }
    uint64_t operands = 0;
    char before = ' ';
    for (Text word = take_word(&line); word.length > 0; word = take_word(&line)) {
        bool is_number = isdigit((unsigned char)word.data[0]);
        bool is_name = is_name_byte(word.data[0]) && !is_number && !strchr("%@", before) &&
                       !is_local_label(word) && !note_reference(reader, word);
        if (is_name || (is_number && (before == '$' || !is_in_frame))) {
            operands = hash_combine(operands, text_hash(word));
        }
        before = word.data[0] == '-' ? before : word.data[0];
        operands += word.data[0] == '-' && before == '$';
    }
    if (!is_for_stack && (operands != 0 || !is_move(mnemonic))) {
        reader->global->digest += hash_combine(text_hash(mnemonic), operands);
    }
}

static void digest_line(Reader *reader, Text line)
{
    Global *global = reader->global;
    if (text_starts_with(line, ".string") || text_starts_with(line, ".ascii")) {
        Text string = without_folders(reader->scratch, line, reader->file_names);
        global->digest = hash_combine(global->digest, text_hash(string));
        return;
    }
    if (global->is_function && line.length > 0 && line.data[0] != '.' && line.data[0] != ':') {
        digest_instruction(reader, line);
        return;
    }

    // Of a function's tables, only the types that it catches say anything more.
    for (Text word = take_word(&line); word.length > 0; word = take_word(&line)) {
        if (!is_local_label(word) && !note_reference(reader, word) && !global->is_function) {
            global->digest = hash_combine(global->digest, text_hash(word));
        }
    }
}

// An entry in the list of functions that run before main, or after it. The name of the section has
// the priority.
static void read_entry(Reader *reader, Text operand)
{
    Text section = name_of_section(reader->section);
    Global *function = program_global(reader->program, reader->arena, take_word(&operand));
    function->linkage =
        string_format(reader->arena, "%s %.*s", function->linkage, TEXT_ARGS(section));
    if (text_starts_with(section, ".init_array")) {
        vec_push(reader->arena, &reader->program->initialisers, function);
    } else {
        function->binding = BINDING_REQUIRED;
    }
}

// A line that defines a name without a label does so in .bss, or in no section.
static void read_definition(Reader *reader, Text line, Text name)
{
    Text section = reader->section;
    if (name.data != line.data) {
        section = text_of(text_starts_with(line, ".comm") ? ".bss" : ".text");
    }
    start_global(reader, name, section);

    // An inline constructor or destructor has such a second name.
    if (text_starts_with(line, ".set") && words_contain(reader->global->linkage, text_of("weak"))) {
        reader->global->binding = BINDING_INLINE;
    }
    digest_line(reader,
                text_slice(line, (size_t)(name.data - line.data) + name.length, line.length));
}

// A line that puts something into the present section.
static void read_content(Reader *reader, Text line)
{
    Text name = defined_name(line);
    Text section = name_of_section(reader->section);
    if (name.length > 0) {
        read_definition(reader, line, name);
    } else if (text_starts_with(section, ".init_array") ||
               text_starts_with(section, ".fini_array")) {
        take_word(&line);
        read_entry(reader, line);
    } else if (reader->global && !text_starts_with(section, ".note")) {
        digest_line(reader, line);
    }
    reader->alignment = text_of("");
}

static void read_line(Reader *reader, Text line)
{
    Text rest = line;
    Text first = take_word(&rest);
    if (words_contain(".section .text .data .bss", first)) {
        reader->section = line;
    } else if (words_contain(".align .p2align .balign", first)) {
        reader->alignment = line;
    } else if (!words_contain(IDLE_WORDS, first) && !words_contain(LINKAGE_DIRECTIVES, first)) {
        read_content(reader, line);
    }
}

Program program_from_assembly(Arena *arena, Text text, const StringList *file_names)
{
    Arena scratch = {0};
    Program program = {0};
    Reader reader = {arena,
                     &scratch,
                     file_names,
                     &program,
                     .section = text_of(".text"),
                     .alignment = text_of("")};
    declare_globals(&reader, text);
    for (Text line; text_split(&line, &text, '\n');) {
        // Comments give the places of asm statements.
        line = text_trim(line);
        if (line.length > 0 && line.data[0] != '#' && !text_starts_with(line, "//")) {
            read_line(&reader, line);
        }
    }
    vec_keep(function, &program.initialisers,
             !reader.module_caller || (*function)->references.count > 0);
    arena_free(&scratch);
    return program;
}
