// One `-E -dD -v` run tells all: the predefined macros and the answers on standard output, and the
// search path on standard error.
#include "rewrite/toolchain/probe.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"

#define PREPROCESS_INPUT "-E -dD -v -"

static const char OPERATORS[] =
    "__has_include __has_include_next __has_builtin __has_constexpr_builtin __has_feature "
    "__has_extension __has_attribute __has_cpp_attribute __has_c_attribute "
    "__has_declspec_attribute __has_warning __is_identifier __is_target_arch __is_target_vendor "
    "__is_target_os __is_target_environment __building_module";

// Asking these at once saves later runs of the compiler. Nothing else depends on the list.
static const struct {
    const char *operator;
    const char *operands;
} COMMON_QUESTIONS[] = {
    {"__has_builtin",
     "__builtin_is_constant_evaluated __has_unique_object_representations __is_aggregate "
     "__is_same __builtin_launder __builtin_bit_cast __make_integer_seq __builtin_sprintf "
     "__builtin_operator_new __builtin_operator_delete __builtin_source_location "
     "__is_layout_compatible __builtin_is_corresponding_member __builtin_toupper "
     "__is_pointer_interconvertible_base_of __builtin_is_pointer_interconvertible_with_class "
     "__builtin_fclose __builtin_expect __builtin_unreachable __builtin_trap __builtin_assume "
     "__type_pack_element __builtin_addressof __builtin_FILE __builtin_strlen __integer_pack"},
    {"__has_attribute",
     "__malloc__ __alloc_size__ __alloc_align__ __pure__ __const__ __unused__ __used__ "
     "__deprecated__ __format_arg__ __format__ __nonnull__ __returns_nonnull__ __noinline__ "
     "__warn_unused_result__ __always_inline__ __artificial__ __nothrow__ __copy__ __cold__ "
     "__indirect_return__ __no_unique_address__ disable_tail_calls format noinline no_sanitize "
     "unused visibility warn_unused_result always_inline noreturn deprecated fallthrough"},
    {"__has_cpp_attribute", "__no_unique_address__ no_unique_address nodiscard fallthrough "
                            "maybe_unused deprecated likely unlikely noreturn"},
    {"__has_feature", "address_sanitizer hwaddress_sanitizer memory_sanitizer thread_sanitizer "
                      "cxx_exceptions cxx_rtti modules attribute_deprecated_with_message"},
    {"__has_extension", "c_generic_selections __attribute_deprecated_with_message__"},
    {"__building_module", "_Builtin_stddef"},

    // libstdc++ 14 and later.
    {"__has_attribute", "__assume__ __init_priority__"},
    {"__has_builtin",
     "__add_lvalue_reference __add_pointer __add_rvalue_reference __builtin_bswap128 "
     "__builtin_clzg __builtin_ctzg __builtin_current_exception __builtin_dynamic_object_size "
     "__builtin_eh_ptr_adjust_ref __builtin_is_implicit_lifetime __builtin_is_structural "
     "__builtin_is_virtual_base_of __builtin_nansf128 __builtin_nansq "
     "__builtin_observable_checkpoint __builtin_popcountg __builtin_type_order __decay "
     "__is_array __is_bounded_array __is_const __is_convertible __is_function __is_invocable "
     "__is_member_function_pointer __is_member_object_pointer __is_member_pointer "
     "__is_nothrow_convertible __is_nothrow_invocable __is_object __is_pointer __is_reference "
     "__is_scoped_enum __is_trivially_assignable __is_trivially_constructible "
     "__is_unbounded_array __is_volatile __reference_constructs_from_temporary "
     "__reference_converts_from_temporary __remove_all_extents __remove_cv __remove_cvref "
     "__remove_extent"},

    // libc++, which would otherwise take fifty more runs.
    {"__building_module", "std"},
    {"__has_attribute",
     "__acquire_capability__ __diagnose_if__ __enable_if__ __no_sanitize__ "
     "__require_constant_initialization__ __requires_capability__ __type_visibility__ "
     "__using_if_exists__ exclude_from_explicit_instantiation"},
    {"__has_builtin",
     "__array_extent __array_rank __builtin_char_memchr __builtin_clear_padding "
     "__builtin_common_type __builtin_invoke __builtin_isinf "
     "__builtin_lt_synthesizes_from_spaceship __builtin_verbose_trap __builtin_wcslen "
     "__builtin_wmemchr __builtin_wmemcmp __has_trivial_destructor __is_compound __is_destructible"
     " __is_fundamental __is_integral __is_lvalue_reference __is_nothrow_destructible "
     "__is_rvalue_reference __is_scalar __is_signed __is_trivially_destructible "
     "__is_trivially_equality_comparable __is_trivially_relocatable __is_unsigned __make_signed "
     "__make_unsigned __remove_const __remove_pointer __remove_reference __remove_reference_t "
     "__remove_volatile"},
    {"__has_cpp_attribute",
     "_Clang::__acquire_shared_capability__ _Clang::__capability__ _Clang::__lifetimebound__ "
     "_Clang::__no_destroy__ _Clang::__no_specializations__ _Clang::__no_thread_safety_analysis__ "
     "_Clang::__noescape__ _Clang::__preferred_name__ _Clang::__ptrauth_vtable_pointer__ "
     "_Clang::__release_capability__ _Clang::__release_shared_capability__ "
     "_Clang::__scoped_lockable__ _Clang::__try_acquire_capability__ "
     "_Clang::__try_acquire_shared_capability__ msvc::no_unique_address"},
    {"__has_declspec_attribute", "empty_bases"},
    {"__has_extension", "blocks c_atomic datasizeof"},
    {"__has_feature", "cxx_atomic experimental_library nullability objc_arc objc_arc_weak "
                      "ptrauth_type_info_vtable_pointer_discrimination"},
    {"__has_warning", "\"-Winvalid-specialization\""},
    {"__is_identifier", "_Atomic __datasizeof"},
};

Process probe_command(Arena *arena, const char *program, const Flags *flags, bool is_trusted)
{
    StringList arguments = {0};
    vec_push(arena, &arguments, program);
    strings_add_words(&arguments, arena, flags->language == LANGUAGE_C ? "-x c" : "-x c++");
    if (flags->standard) {
        strings_format(&arguments, arena, "-std=%s", flags->standard);
    }
    vec_append(arena, &arguments, &flags->probe_flags);
    if (is_trusted) {
        vec_append(arena, &arguments, &flags->trusted_flags);
    }
    strings_add_words(&arguments, arena, "-w " PREPROCESS_INPUT);
    vec_each (word, &arguments) {
        *word = string_clone(arena, *word);
    }

    // The search variables are removed: their folders are the command's, and not built in.
    StringList settings = words_list(
        arena,
        "LC_ALL=C CCACHE_DISABLE=1 DEPENDENCIES_OUTPUT SUNPRO_DEPENDENCIES " SEARCH_VARIABLES);
    vec_each (setting, &flags->probe_variables) {
        if (is_trusted || !strchr(*setting, '=')) {
            vec_push(arena, &settings, string_clone(arena, *setting));
        }
    }
    return (Process){arguments, "/", settings};
}

bool probe_may_ask(const char *question)
{
    return words_contain(OPERATORS, (Text){question, strcspn(question, "(")});
}

// Both compilers evaluate these operators in ordinary text.
static void write_questions(Buffer *input, const StringList *questions)
{
    for (size_t index = 0; index < questions->count; index++) {
        const char *question = questions->items[index];
        buffer_format(input, "#ifdef %.*s\nhumigrate_answer %zu %s\n#endif\n",
                      (int)strcspn(question, "("), question, index, question);
    }
}

// Each of the first `required` questions is answered with 0 if the output has nothing for it.
static void read_answers(Buffer *reply, Text output, const StringList *questions, size_t required)
{
    const char **values = arena_array(reply->arena, const char *, questions->count);
    text_each (line, output, '\n') {
        if (text_starts_with(line, "humigrate_answer ")) {
            char *value = NULL;
            size_t index = strtoul(strchr(string_copy(reply->arena, line), ' '), &value, 10);
            if (index < questions->count) {
                values[index] = value;
            }
        }
    }
    for (size_t index = 0; index < questions->count; index++) {
        if (values[index] || index < required) {
            buffer_format(reply, REPLY_ANSWER "%ld %s\n",
                          values[index] ? strtol(values[index], NULL, 10) : 0,
                          questions->items[index]);
        }
    }
}

void probe_ask(Buffer *reply, const Process *command, const StringList *questions)
{
    Buffer input = {.arena = reply->arena};
    write_questions(&input, questions);

    // A question that the compiler rejects fails the run, and the others are still answered.
    ProcessResult result = {0};
    Process process = *command;
    process.input = buffer_text(&input);
    if (command->arguments.count > 0) {
        process_run(&result, reply->arena, &process, IGNORE_ERROR);
    }
    read_answers(reply, result.output, questions, questions->count);
}

static void read_folders(Buffer *reply, Text errors)
{
    bool listing = false;
    text_each (line, errors, '\n') {
        if (listing && text_starts_with(line, " ")) {
            buffer_format(reply, REPLY_FOLDER "%.*s\n", TEXT_ARGS(text_trim(line)));
        } else {
            listing = text_starts_with(line, "#include <...>");
        }
    }
}

static void add_stamp(Buffer *reply, const char *path)
{
    buffer_format(reply, REPLY_STAMP "%s %s\n", cache_stamp(reply->arena, path), path);
}

// Stamps the configuration files, the folders where one could appear, and the built-in folders that
// do not exist yet.
static void read_dependencies(Buffer *reply, Text errors)
{
    static const char *const BEFORE_FOLDER[] = {
        "InstalledDir: ", "System configuration file directory: ",
        "User configuration file directory: ", "ignoring nonexistent directory \""};

    text_each (line, errors, '\n') {
        if (text_take_prefix(&line, "Configuration file: ")) {
            const char *path = string_copy(reply->arena, line);
            StringList files = {0};
            buffer_format(reply, REPLY_CONFIGURATION "%s\n", path);
            clang_config_read(&(StringList){0}, &files, reply->arena, path, IGNORE_ERROR);
            vec_each (file, &files) {
                add_stamp(reply, *file);
            }
        }
        for (size_t index = 0; index < COUNT_OF(BEFORE_FOLDER); index++) {
            if (text_take_prefix(&line, BEFORE_FOLDER[index]) && text_starts_with(line, "/")) {
                line.length -= text_ends_with(line, "\"");
                add_stamp(reply, string_copy(reply->arena, line));
            }
        }
    }
}

bool probe_reply_holds(Arena *arena, Text reply)
{
    Text line;
    Text stamp;
    while (text_split(&line, &reply, '\n') && !text_starts_with(line, REPLY_DEFINE)) {
        if (text_take_prefix(&line, REPLY_STAMP) && text_split(&stamp, &line, ' ') &&
            !text_is(stamp, cache_stamp(arena, string_copy(arena, line)))) {
            return false;
        }
    }
    return true;
}

bool probe_is_macro_line(Text line)
{
    return text_starts_with(line, REPLY_DEFINE) || text_starts_with(line, REPLY_UNDEFINE);
}

// -dD shows each definition, and line markers show the files that the compiler includes unasked.
// The macros of those files are left to the preprocessor, which reads them as the compiler does.
static void read_macros(Buffer *reply, Text output)
{
    bool in_file = false;
    text_each (line, output, '\n') {
        const char *quote = memchr(line.data, '"', line.length);
        if (text_starts_with(line, "# ") && quote) {
            bool entering = !in_file && quote[1] == '/';
            in_file = quote[1] == '/';
            if (entering) {
                buffer_format(reply, REPLY_IMPLIED "%.*s\n", (int)strcspn(quote + 1, "\""),
                              quote + 1);
            }
        } else if (probe_is_macro_line(line) && !in_file) {
            buffer_format(reply, "%.*s\n", TEXT_ARGS(line));
        } else if (text_starts_with(line, "humigrate_operator\"") && quote) {
            buffer_format(reply, REPLY_OPERATOR "%.*s\n", (int)strcspn(quote + 1, "\""), quote + 1);
        }
    }
}

static StringList common_questions(Arena *arena)
{
    StringList questions = {0};
    for (size_t index = 0; index < COUNT_OF(COMMON_QUESTIONS); index++) {
        const char *name = COMMON_QUESTIONS[index].operator;
        vec_each_of (operand, words_list(arena, COMMON_QUESTIONS[index].operands)) {
            strings_format(&questions, arena, "%s(%s)", name, *operand);

            // libstdc++ asks both ways.
            if (string_equal(name, "__has_builtin")) {
                strings_format(&questions, arena, "__is_identifier(%s)", *operand);
            }
        }
    }
    return questions;
}

int probe_describe(Buffer *reply, const Process *command, const StringList *foreseen, Error *error)
{
    Buffer input = {.arena = reply->arena};
    vec_each_of (name, words_list(reply->arena, OPERATORS)) {
        buffer_format(&input, "#ifdef %s\nhumigrate_operator\"%s\"\n#endif\n", *name, *name);
    }
    StringList questions = common_questions(reply->arena);
    size_t required = questions.count;
    vec_append(reply->arena, &questions, foreseen);
    write_questions(&input, &questions);

    ProcessResult result;
    Process process = *command;
    process.input = buffer_text(&input);
    if (process_run(&result, reply->arena, &process, error) != 0) {
        return -1;
    }
    if (!text_contains(result.errors, "End of search list") ||
        !text_contains(result.output, REPLY_DEFINE)) {
        Text cause = process_first_error(result.errors, "it gave no search path");
        return error_set(error, "%.*s", TEXT_ARGS(cause));
    }
    read_dependencies(reply, result.errors);
    read_macros(reply, result.output);
    read_folders(reply, result.errors);
    read_answers(reply, result.output, &questions, required);
    return 0;
}

static long assumed_cplusplus(const char *standard)
{
    static const struct {
        const char *names;
        long value;
    } STANDARDS[] = {{"98 03", 199711}, {"11 0x", 201103}, {"14 1y", 201402},
                     {"17 1z", 201703}, {"23 2b", 202302}, {"26 2c", 202400}};

    const char *year = standard ? strrchr(standard, '+') : NULL;
    for (size_t index = 0; year && index < COUNT_OF(STANDARDS); index++) {
        if (string_is_one_of(year + 1, STANDARDS[index].names)) {
            return STANDARDS[index].value;
        }
    }
    return 202002;
}

void probe_assume(Buffer *reply, const Flags *flags)
{
    if (flags->language != LANGUAGE_C) {
        buffer_format(reply, REPLY_DEFINE "__cplusplus %ldL\n", assumed_cplusplus(flags->standard));
    }
    buffer_add_string(reply, REPLY_DEFINE "__STDC__ 1\n" REPLY_DEFINE "__STDC_HOSTED__ 1\n");
#ifdef __linux__
    buffer_add_string(reply, REPLY_DEFINE "__linux__ 1\n" REPLY_DEFINE "__unix__ 1\n");
#endif
    buffer_add_string(reply,
                      REPLY_OPERATOR "__has_include\n" REPLY_OPERATOR "__has_cpp_attribute\n");
}

const char *probe_compile(Arena *arena, const Process *command, const StringList *words)
{
    Process process = {.settings = command->settings};
    vec_copy(arena, &process.arguments, &command->arguments);
    vec_keep(word, &process.arguments, !string_is_one_of(*word, PREPROCESS_INPUT));
    vec_append(arena, &process.arguments, words);

    ProcessResult result;
    if (file_make_temporary_folder(&process.directory, arena, NULL, IGNORE_ERROR) != 0) {
        return NULL;
    }
    int outcome = process_run(&result, arena, &process, IGNORE_ERROR);
    file_remove_tree(arena, process.directory);
    if (outcome != 0 || result.status >= SIGNAL_STATUS) {
        return NULL;
    }
    return result.status == 0 ? ""
                              : string_copy(arena, process_first_error(result.errors, "it failed"));
}

const char *probe_print(Arena *arena, const Process *command, const char *options, const char *path)
{
    Process printing = *command;
    vec_copy(arena, &printing.arguments, &command->arguments);
    strings_add_words(&printing.arguments, arena, options);
    if (path) {
        vec_push(arena, &printing.arguments, path);
    }

    ProcessResult result;
    bool has_run = process_run(&result, arena, &printing, IGNORE_ERROR) == 0;
    return has_run ? string_copy(arena, text_trim(result.output)) : "";
}
