// Reads GCC's assembly. A global is the lines from its label to the next one's, so a function takes
// in its jump tables and its exception table.
//
// GCC compiles the same function to other instructions when it comes from a unit: it orders loads
// otherwise, and passes an empty class on the stack. So of a function only these count: what it
// refers to, in order; and its operations and constants, in any order. Registers, the stack and the
// moves between them do not.
#include "rewrite/program_diff/program.h"

// These lines add nothing to the program. A nop is a place for a debugger to stop at.
static const char IDLE_WORDS[] = ".file .ident .type .size .loc .local .cfi_sections nop";
static const char LINKAGE_DIRECTIVES[] = ".globl .global .weak .hidden .protected .internal";

// The registers of x86. On other processors every instruction counts.
static const char STACK_POINTERS[] = "rsp esp";
static const char FRAME_POINTERS[] = "rbp ebp";

typedef struct {
    Arena *scratch; // lasts while the text is read
    const StringList *file_names;
    Program *program;
    Map aliases; // a name to the global that it stands for

    Text section;                // the directive that has chosen the current section
    Text alignment;              // the directive that aligns the next label
    Global *global;              // the one that is being read, or NULL
    const Global *module_caller; // the function that calls the initialisers of modules
} AssemblyReader;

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
static void note_alias(AssemblyReader *reader, Text directive, Text operands)
{
    Text name = take_word(&operands);
    take_word(&operands);
    Text target = take_word(&operands);
    if (text_is(directive, ".set") && text_starts_with(target, "_Z") && operands.length == 0) {
        map_put(&reader->aliases, reader->scratch, name, program_global(reader->program, target));
    }
}

// Makes each name known, so that a later reading can tell it from a mnemonic or a register.
static void declare_globals(AssemblyReader *reader, Text text)
{
    text_each (line, text, '\n') {
        Text name = defined_name(line);
        Text directive = take_word(&line);
        if (name.length > 0) {
            program_global(reader->program, name);
            note_alias(reader, directive, line);
        } else if (words_contain(LINKAGE_DIRECTIVES, directive)) {
            Global *global = program_global(reader->program, take_word(&line));
            program_add_linkage(reader->program, global,
                                text_slice(directive, 1, directive.length));
        } else if (text_is(directive, ".type")) {
            Global *global = program_global(reader->program, take_word(&line));
            global->is_function = text_ends_with(line, "function");
        }
    }
}

static Text name_of_section(Text line)
{
    Text directive = take_word(&line);
    return text_is(directive, ".section") ? take_word(&line) : directive;
}

// The usual section that a directive chooses, whole or in part; or else the programmer's own.
static Text kind_of_section(Text line)
{
    static const char *const KINDS[] = {".text", ".rodata", ".data.rel.ro", ".data",
                                        ".bss",  ".tdata",  ".tbss"};
    Text name = name_of_section(line);
    const char *const *found = vec_find(each, ITEMS_OF(KINDS), text_starts_with(name, *each));
    return found ? text_of(*found) : name;
}

static Binding binding_of(const Global *global, Text section)
{
    Text kind = kind_of_section(section);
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

// Adds the global that the word names to the references. Returns false if it names none.
static bool note_reference(AssemblyReader *reader, Text word)
{
    if (!text_starts_with(word, "_Z") && !map_get(&reader->program->by_name, word)) {
        return false;
    }
    Global *target = map_get(&reader->aliases, word);
    vec_push(reader->program->arena, &reader->global->references,
             target ? target : program_global(reader->program, word));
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

// Whether an x86 mnemonic only moves data or control. A move that changes the width is an
// operation.
static bool is_move(Text mnemonic)
{
    Text start = text_slice(mnemonic, 0, MIN(mnemonic.length, 3));
    return (words_contain("mov lea pop jmp", start) || text_starts_with(mnemonic, "push")) &&
           !text_starts_with(mnemonic, "movz") && !text_starts_with(mnemonic, "movs");
}

// Whether the operand is a module's initialiser, or the function from which GCC calls those.
static bool only_initialises_modules(AssemblyReader *reader, Text operands)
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
static void digest_instruction(AssemblyReader *reader, Text line)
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

static void digest_line(AssemblyReader *reader, Text line)
{
    Global *global = reader->global;
    if (text_starts_with(line, ".string") || text_starts_with(line, ".ascii")) {
        uint64_t hash = hash_without_folders(reader->scratch, line, reader->file_names);
        global->digest = hash_combine(global->digest, hash);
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

// Reads an entry in the list of functions that run before main, or after it. The name of the
// section has the priority.
static void read_entry(AssemblyReader *reader, Text operand)
{
    Text section = name_of_section(reader->section);
    Global *function = program_global(reader->program, take_word(&operand));
    function->linkage =
        string_format(reader->program->arena, "%s %.*s", function->linkage, TEXT_ARGS(section));
    if (text_starts_with(section, ".init_array")) {
        vec_push(reader->program->arena, &reader->program->initialisers, function);
    } else {
        function->binding = BINDING_REQUIRED;
    }
}

static void start_global(AssemblyReader *reader, Text line, Text name)
{
    // A line that defines a name without a label does so in .bss, or in no section.
    Text section = reader->section;
    if (name.data != line.data) {
        section = text_of(text_starts_with(line, ".comm") ? ".bss" : ".text");
    }
    Global *global = program_global(reader->program, name);
    global->binding = binding_of(global, section);
    program_add_linkage(reader->program, global, kind_of_section(section));

    // A string is aligned by its length, and a path is longer in a unit.
    if (reader->alignment.length > 0 && !text_starts_with(name, ".LC")) {
        program_add_linkage(reader->program, global, reader->alignment);
    }

    // An inline constructor or destructor has a second name that `.set` defines.
    if (text_starts_with(line, ".set") && words_contain(global->linkage, text_of("weak"))) {
        global->binding = BINDING_INLINE;
    }
    reader->global = global;
    digest_line(reader,
                text_slice(line, (size_t)(name.data - line.data) + name.length, line.length));
}

// Reads a line that puts something into the current section.
static void read_content(AssemblyReader *reader, Text line)
{
    Text name = defined_name(line);
    Text section = name_of_section(reader->section);
    if (name.length > 0) {
        start_global(reader, line, name);
    } else if (text_starts_with(section, ".init_array") ||
               text_starts_with(section, ".fini_array")) {
        take_word(&line);
        read_entry(reader, line);
    } else if (reader->global && !text_starts_with(section, ".note")) {
        digest_line(reader, line);
    }
    reader->alignment.length = 0;
}

static void read_line(AssemblyReader *reader, Text line)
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
    SCOPED_ARENA scratch = {0};
    Program program = {arena};
    AssemblyReader reader = {&scratch, file_names, &program, .section = text_of(".text")};
    declare_globals(&reader, text);
    text_each (line, text, '\n') {
        // Comments give the places of asm statements.
        line = text_trim(line);
        if (line.length > 0 && line.data[0] != '#' && !text_starts_with(line, "//")) {
            read_line(&reader, line);
        }
    }
    vec_keep(function, &program.initialisers,
             !reader.module_caller || (*function)->references.count > 0);
    return program;
}
