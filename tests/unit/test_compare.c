#include "rewrite/program_diff/diagnostics.h"
#include "rewrite/program_diff/program.h"
#include "tests/unit/suite.h"

#include <string.h>

typedef struct {
    const char *before;
    const char *after;
    const char *difference; // "" for none
} ProgramPair;

#define MAIN(body) "define i32 @main() {\n" body "  ret i32 0\n}\n"
#define INITIALISER(suffix, variable)                                                              \
    "@" variable " = internal global i32 0\n"                                                      \
    "define internal void @__cxx_global_var_init" suffix "() {\n"                                  \
    "  call void @make_" variable "(ptr @" variable ")\n  ret void\n}\n"
#define ENTRY(priority, suffix)                                                                    \
    "{ i32, ptr, ptr } { i32 " priority ", ptr @__cxx_global_var_init" suffix ", ptr null } "
#define CONSTRUCTORS(entries) "@llvm.global_ctors = appending global [" entries "]\n"
#define A_AND_B INITIALISER("", "a") INITIALISER(".1", "b")
#define STREAMS(suffix) INITIALISER(suffix, "_ZStL8__ioinit" suffix)

#define CALM "define linkonce_odr void @calm() {\n  ret void\n}\n"
#define CALLS(callee) "define void @f() {\n  call void @" callee "()\n  ret void\n}\n"
#define INVOKES(callee)                                                                            \
    "define void @f() personality ptr @handler {\n  %1 = alloca ptr\n  %2 = alloca i1\n"           \
    "  store i1 true, ptr %2\n"                                                                    \
    "  invoke void @" callee "()\n          to label %3 unwind label %4\n\n"                       \
    "3:\n  ret void\n\n4:\n  %5 = landingpad { ptr, i32 }\n          cleanup\n"                    \
    "  %6 = load i1, ptr %2\n  call void @clean(ptr %1)\n  resume { ptr, i32 } %5\n}\n"

static const ProgramPair LLVM_CASES[] = {
    // Numbers and order.
    {"%a = type { i8 }\n" MAIN(
         "  %1 = alloca %a\n  call void @f(ptr %1) #0, !hint !1\n") "attributes #0 = { cold }\n",
     "%a.1 = type { i8 }\n" MAIN("  %1 = alloca i8\n  %2 = alloca %a.1\n  call void @f(ptr %2) "
                                 "#3\n") "attributes #3 = { cold nounwind }\n",
     ""},
    {"%a = type { i8 }\n@v = global %a zeroinitializer\n",
     "%a = type <{ i8 }>\n@v = global %a zeroinitializer\n", "the value of v differs"},
    {MAIN("  call void @f(ptr nonnull align 1 @v)\n"),
     MAIN("  call void @f(ptr nonnull align 8 dereferenceable(8) @v)\n"), ""},

    // Strings and paths.
    {"@.str = private constant [4 x i8] c\"a.h\\00\"\n" MAIN("  call void @f(ptr @.str)\n"),
     "@.str.7 = private constant [9 x i8] c\"/src/a.h\\00\"\n" MAIN(
         "  call void @f(ptr @.str.7)\n"),
     ""},
    {"@.str = private constant [4 x i8] c\"a/b\\00\"\n" MAIN("  call void @f(ptr @.str)\n"),
     "@.str = private constant [4 x i8] c\"c/b\\00\"\n" MAIN("  call void @f(ptr @.str)\n"),
     "a constant in main differs"},

    // What is defined, and how.
    {"@unused = internal global i32 1\n" CALM, "", ""},
    {"@v = global i32 1\n", "", "v is no longer defined"},
    {"", "@v = global i32 1\n", "v is now defined here"},
    {"@v = internal global i32 1\n@llvm.used = appending global [1 x ptr] [ptr @v]\n", "",
     "v is no longer defined"},
    {"@v = weak global i32 1\n", "@v = global i32 1\n", "v is `external` instead of `weak`"},
    {"@v = global i32 1, section \"a\"\n", "@v = hidden global i32 1\n",
     "v is `hidden` instead of `section \"a\"`"},
    {"@v = global i32 1, align 4 #0\nattributes #0 = { \"data-section\"=\"a\" }\n",
     "@v = global i32 1, align 4\n", "the value of v differs"},
    {"module asm \"nop\"\n", "module asm \"ret\"\n", "the value of asm at file scope differs"},
    {"@n = internal global i32 0\n" MAIN("  call void @f(ptr @n, ptr @n)\n"),
     "@n = internal global i32 0\n@n.1 = internal global i32 0\n" MAIN(
         "  call void @f(ptr @n, ptr @n.1)\n"),
     "main refers to n.1 instead of n"},

    // A landing pad counts only if something can throw.
    {CALM CALLS("calm"), INVOKES("calm") CALM, ""},
    {CALLS("wild"), INVOKES("wild"), "the code of f differs"},

    // Initialisation.
    {A_AND_B CONSTRUCTORS(ENTRY("9", "") ENTRY("9", ".1")),
     A_AND_B CONSTRUCTORS(ENTRY("9", ".1") ENTRY("9", "")),
     "the initialiser of b runs in the place of the initialiser of a"},
    {A_AND_B CONSTRUCTORS(ENTRY("1", "") ENTRY("9", ".1")),
     A_AND_B CONSTRUCTORS(ENTRY("9", ".1") ENTRY("1", "")), ""},
    {A_AND_B CONSTRUCTORS(ENTRY("9", "") ENTRY("9", ".1")), A_AND_B CONSTRUCTORS(ENTRY("9", "")),
     "the initialiser of b no longer runs"},
    {A_AND_B STREAMS(".2") CONSTRUCTORS(ENTRY("9", ".2") ENTRY("9", "")),
     A_AND_B STREAMS(".2") STREAMS(".3")
         CONSTRUCTORS(ENTRY("9", ".2") ENTRY("9", ".3") ENTRY("9", "")),
     ""},
    {A_AND_B STREAMS(".2") CONSTRUCTORS(ENTRY("9", ".2") ENTRY("9", "")),
     A_AND_B STREAMS(".2") CONSTRUCTORS(ENTRY("9", "") ENTRY("9", ".2")),
     "the initialiser of a runs before the standard streams are ready"},
};

#define FUNCTION(name, body)                                                                       \
    "\t.text\n\t.globl\t" name "\n\t.type\t" name ", @function\n" name ":\n" body
#define STRING(label, text) "\t.section\t.rodata\n" label ":\n\t.string\t\"" text "\"\n"
#define NOTE "\t.section\t.note.gnu.property,\"a\"\n\t.long\t5\n"

static const ProgramPair ASSEMBLY_CASES[] = {
    {STRING(".LC0", "x") FUNCTION("f", ".L2:\n\tleaq\t.LC0(%rip), %rax\n\tjmp\t.L2\n")
         FUNCTION("g", "\tret\n") NOTE,
     FUNCTION("g", "\tret\n") STRING(".LC4", "x")
         FUNCTION("f", ".L9:\n\tleaq\t.LC4(%rip), %rax\n\tjmp\t.L9\n") NOTE,
     ""},
    {STRING(".LC0", "x") FUNCTION("f", "\tleaq\t.LC0(%rip), %rax\n"),
     STRING(".LC0", "y") FUNCTION("f", "\tleaq\t.LC0(%rip), %rax\n"), "a constant in f differs"},
    {FUNCTION("f", "\tmovl\t$4, -8(%rbp)\n"), FUNCTION("f", "\tmovl\t$-4, -8(%rbp)\n"),
     "the code of f differs"},
    {FUNCTION("f", "\tmovl\t4(%rax), %eax\n"), FUNCTION("f", "\tmovl\t8(%rax), %eax\n"),
     "the code of f differs"},
    {FUNCTION("f", "\tjl\t.L1\n"), FUNCTION("f", "\tjb\t.L1\n"), "the code of f differs"},
    {FUNCTION("f", "\tmovl\t$4, -8(%rbp)\n\tcall\tg\n"),
     FUNCTION("f", "\tsubq\t$8, %rsp\n\tpushq\t%r12\n\tmovl\t$4, -24(%rbp)\n\tcall\tg@PLT\n"), ""},
    {FUNCTION("f", "\tcall\tg@PLT\n") "\t.weak\tg\n", FUNCTION("f", "\tcall\tg@PLT\n"),
     "the code of f differs"},
    {"\t.globl\tv\n\t.data\n\t.align 8\nv:\n\t.long\t1\n",
     "\t.globl\tv\n\t.data\n\t.align 4\nv:\n\t.long\t1\n",
     "v is `globl .data .align 4` instead of `globl .data .align 8`"},
    {"\t.type\tstart, @function\nstart:\n\tret\n\t.section\t.init_array,\"aw\"\n\t.quad\tstart\n",
     "\t.text\nstart:\n\tret\n", "start no longer runs"},
};

typedef Program ProgramReader(Arena *arena, Text text, const StringList *file_names);

// By way of its record, as the cache has it.
static Program read_program(ProgramReader *read, const char *output)
{
    StringList names = {0};
    vec_push(test_arena(), &names, "a.h");
    Program program = read(test_arena(), text_of(output), &names);
    Buffer text = {.arena = test_arena()};
    program_write(&text, &program);
    ck_assert(program_read(&program, test_arena(), buffer_text(&text)));
    return program;
}

static void check_case(ProgramReader *read, const ProgramPair *each)
{
    Program before = read_program(read, each->before);
    Program after = read_program(read, each->after);
    const char *difference = program_difference(test_arena(), &before, &after, SAME_LINKAGE);
    ck_assert_str_eq(difference ? difference : "", each->difference);
}

// A text that is cut anywhere still gives a program, which is the same as itself.
static void check_cuts(ProgramReader *read, const char *output)
{
    for (size_t length = 0; length < strlen(output); length++) {
        const char *start = string_copy(test_arena(), (Text){output, length});
        check_case(read, &(ProgramPair){start, start, ""});
    }
}

START_TEST(llvm)
{
    check_case(program_from_llvm, &LLVM_CASES[_i]);
    check_cuts(program_from_llvm, LLVM_CASES[_i].after);
}
END_TEST

START_TEST(assembly)
{
    check_case(program_from_assembly, &ASSEMBLY_CASES[_i]);
    check_cuts(program_from_assembly, ASSEMBLY_CASES[_i].before);
}
END_TEST

START_TEST(a_reference_to_no_global_is_refused)
{
    Program program;
    ck_assert(!program_read(&program, test_arena(), text_of("\nf\n\n1 1 0 5 \n")));
}
END_TEST

START_TEST(only_new_warnings_count)
{
    Text before = text_of("./a.h:3:5: warning: unused 'X' [-Wunused]\n");
    Text same = text_of("/src/a.h:3:5: warning: unused 'X' (aka 'int') [-Wunused]\n"
                        "/src/a.h:1:9: warning: #pragma once in main file\n");
    assert_text(diagnostics_new_warning(test_arena(), before, same), "");
    assert_text(
        diagnostics_new_warning(test_arena(), before, text_of("a.h:4:5: warning: x [-Wunused]\n")),
        "a.h:4:5: warning: x [-Wunused]");
}
END_TEST

START_TEST(a_file_name_is_no_error)
{
    assert_text(diagnostics_first_error(text_of("In file included from error.h:1:\n"
                                                "a.h:1:1: error: no\n")),
                "a.h:1:1: error: no");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, llvm, 0, COUNT_OF(LLVM_CASES));
    tcase_add_loop_test(tests, assembly, 0, COUNT_OF(ASSEMBLY_CASES));
    tcase_add_test(tests, a_reference_to_no_global_is_refused);
    tcase_add_test(tests, only_new_warnings_count);
    tcase_add_test(tests, a_file_name_is_no_error);
}
