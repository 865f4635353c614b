#include "rewrite/toolchain/standard_library.h"

typedef struct {
    const char *header;
    const char *words;
} HeaderWords;

// Each importable header, with the best-known names that it declares in namespace std.
static const HeaderWords IMPORTABLE[] = {
    {"algorithm", "sort stable_sort find find_if copy min max transform count count_if fill "
                  "reverse remove remove_if unique lower_bound upper_bound all_of any_of clamp"},
    {"any", "any any_cast"},
    {"array", "array to_array"},
    {"atomic", "atomic atomic_flag memory_order"},
    {"barrier", "barrier"},
    {"bit", "bit_cast endian popcount"},
    {"bitset", "bitset"},
    {"charconv", "from_chars to_chars"},
    {"chrono", "chrono"},
    {"codecvt", "codecvt_utf8"},
    {"compare", "strong_ordering weak_ordering partial_ordering"},
    {"complex", "complex"},
    {"concepts", "same_as convertible_to integral derived_from invocable"},
    {"condition_variable", "condition_variable"},
    {"contracts", "contracts"},
    {"coroutine", "coroutine_handle suspend_always suspend_never"},
    {"debugging", "breakpoint"},
    {"deque", "deque"},
    {"exception", "exception exception_ptr terminate"},
    {"execution", "execution"},
    {"expected", "expected unexpected"},
    {"filesystem", "filesystem"},
    {"flat_map", "flat_map"},
    {"flat_set", "flat_set"},
    {"format", "format format_to formatter"},
    {"forward_list", "forward_list"},
    {"fstream", "fstream ifstream ofstream"},
    {"functional", "function bind invoke ref cref less greater hash"},
    {"future", "future promise async"},
    {"generator", "generator"},
    {"hazard_pointer", "hazard_pointer"},
    {"hive", "hive"},
    {"initializer_list", "initializer_list"},
    {"inplace_vector", "inplace_vector"},
    {"iomanip", "setw setfill setprecision quoted"},
    {"ios", "ios ios_base hex dec"},
    {"iosfwd", "streampos"},
    {"iostream", "cin cout cerr clog istream ostream endl"},
    {"istream", "istream"},
    {"iterator", "back_inserter begin end next prev distance advance iterator_traits"},
    {"latch", "latch"},
    {"limits", "numeric_limits"},
    {"linalg", "linalg"},
    {"list", "list"},
    {"locale", "locale"},
    {"map", "map multimap pair"},
    {"mdspan", "mdspan"},
    {"memory", "unique_ptr shared_ptr weak_ptr make_unique make_shared allocator"},
    {"memory_resource", "pmr"},
    {"meta", "meta"},
    {"mutex", "mutex recursive_mutex lock_guard unique_lock scoped_lock call_once once_flag"},
    {"new", "bad_alloc nothrow launder"},
    {"numbers", "numbers"},
    {"numeric", "accumulate iota gcd"},
    {"optional", "optional nullopt"},
    {"ostream", "ostream endl flush"},
    {"print", "print println"},
    {"queue", "queue priority_queue"},
    {"random", "mt19937 random_device uniform_int_distribution"},
    {"ranges", "views"},
    {"ratio", "ratio"},
    {"rcu", "rcu_domain"},
    {"regex", "regex smatch regex_match regex_search"},
    {"scoped_allocator", "scoped_allocator_adaptor"},
    {"semaphore", "counting_semaphore"},
    {"set", "set multiset"},
    {"shared_mutex", "shared_mutex shared_lock"},
    {"simd", "simd"},
    {"source_location", "source_location"},
    {"span", "span"},
    {"spanstream", "spanstream"},
    {"sstream", "stringstream istringstream ostringstream"},
    {"stack", "stack"},
    {"stacktrace", "stacktrace"},
    {"stdexcept", "runtime_error logic_error invalid_argument out_of_range"},
    {"stdfloat", "float32_t"},
    {"stop_token", "stop_token"},
    {"streambuf", "streambuf"},
    {"string", "string wstring basic_string to_string stoi getline"},
    {"string_view", "string_view"},
    {"strstream", "strstream"},
    {"syncstream", "osyncstream"},
    {"system_error", "system_error error_code"},
    {"text_encoding", "text_encoding"},
    {"thread", "thread jthread this_thread"},
    {"tuple", "tuple make_tuple tie apply"},
    {"type_traits", "enable_if enable_if_t is_same is_same_v decay_t conditional_t true_type"},
    {"typeindex", "type_index"},
    {"typeinfo", "type_info"},
    {"unordered_map", "unordered_map"},
    {"unordered_set", "unordered_set"},
    {"utility", "pair make_pair move forward swap exchange declval"},
    {"valarray", "valarray"},
    {"variant", "variant visit monostate"},
    {"vector", "vector"},
    {"version", ""},
};

// Each header <NAME.h> of the C library, which C++ also has as <cNAME>, with its best-known names.
static const HeaderWords C_LIBRARY[] = {
    {"assert", ""},
    {"complex", ""},
    {"ctype", "isalpha isdigit isspace tolower toupper"},
    {"errno", ""},
    {"fenv", "fenv_t"},
    {"float", ""},
    {"inttypes", "imaxdiv_t"},
    {"iso646", ""},
    {"limits", ""},
    {"locale", "setlocale"},
    {"math", "sqrt pow sin cos floor ceil fabs log exp"},
    {"setjmp", "jmp_buf longjmp"},
    {"signal", "signal raise sig_atomic_t"},
    {"stdalign", ""},
    {"stdarg", "va_list"},
    {"stdbool", ""},
    {"stddef", "size_t ptrdiff_t nullptr_t byte"},
    {"stdint", "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t uintptr_t"},
    {"stdio", "FILE printf fprintf snprintf fopen fclose puts size_t"},
    {"stdlib", "malloc free abort exit getenv atoi strtol size_t"},
    {"string", "memcpy memmove memset memcmp strlen strcmp strchr size_t"},
    {"tgmath", ""},
    {"time", "time time_t clock tm"},
    {"uchar", ""},
    {"wchar", "wcslen"},
    {"wctype", "iswalpha"},
};

static const char POSIX_HEADERS[] =
    "aio.h arpa/inet.h dirent.h dlfcn.h fcntl.h fnmatch.h ftw.h glob.h grp.h iconv.h langinfo.h "
    "libgen.h net/if.h netdb.h netinet/in.h netinet/tcp.h poll.h pthread.h pwd.h regex.h sched.h "
    "semaphore.h spawn.h stdatomic.h strings.h sys/ioctl.h sys/mman.h sys/resource.h sys/select.h "
    "sys/socket.h sys/stat.h sys/statvfs.h sys/time.h sys/times.h sys/types.h sys/uio.h sys/un.h "
    "sys/utsname.h sys/wait.h syslog.h termios.h unistd.h utime.h getopt.h";

// In a name, each % stands for 8, 16, 32 and 64, and each @ for FLT, DBL and LDBL.
static const HeaderWords MACROS[] = {
    {"atomic", "ATOMIC_FLAG_INIT ATOMIC_VAR_INIT ATOMIC_BOOL_LOCK_FREE ATOMIC_CHAR_LOCK_FREE "
               "ATOMIC_SHORT_LOCK_FREE ATOMIC_INT_LOCK_FREE ATOMIC_LONG_LOCK_FREE "
               "ATOMIC_LLONG_LOCK_FREE ATOMIC_POINTER_LOCK_FREE ATOMIC_CHAR%_T_LOCK_FREE "
               "ATOMIC_WCHAR_T_LOCK_FREE"},
    {"cassert", "assert"},
    {"cerrno",
     "errno E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EAFNOSUPPORT EAGAIN EALREADY EBADF EBADMSG EBUSY "
     "ECANCELED ECHILD ECONNABORTED ECONNREFUSED ECONNRESET EDEADLK EDESTADDRREQ EDOM EEXIST "
     "EFAULT EFBIG EHOSTUNREACH EIDRM EILSEQ EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR ELOOP "
     "EMFILE EMLINK EMSGSIZE ENAMETOOLONG ENETDOWN ENETRESET ENETUNREACH ENFILE ENOBUFS ENODATA "
     "ENODEV ENOENT ENOEXEC ENOLCK ENOLINK ENOMEM ENOMSG ENOPROTOOPT ENOSPC ENOSR ENOSTR ENOSYS "
     "ENOTCONN ENOTDIR ENOTEMPTY ENOTRECOVERABLE ENOTSOCK ENOTSUP ENOTTY ENXIO EOPNOTSUPP "
     "EOVERFLOW EOWNERDEAD EPERM EPIPE EPROTO EPROTONOSUPPORT EPROTOTYPE ERANGE EROFS ESPIPE ESRCH "
     "ETIME ETIMEDOUT ETXTBSY EWOULDBLOCK EXDEV"},
    {"cfenv", "FE_ALL_EXCEPT FE_DIVBYZERO FE_INEXACT FE_INVALID FE_OVERFLOW FE_UNDERFLOW "
              "FE_DOWNWARD FE_TONEAREST FE_TOWARDZERO FE_UPWARD FE_DFL_ENV"},
    {"cfloat", "FLT_ROUNDS FLT_EVAL_METHOD FLT_RADIX DECIMAL_DIG @_MAX @_MIN @_TRUE_MIN @_EPSILON "
               "@_DIG @_MANT_DIG @_DECIMAL_DIG @_MIN_EXP @_MAX_EXP @_MIN_10_EXP @_MAX_10_EXP "
               "@_HAS_SUBNORM"},
    {"cinttypes", "PRId% PRIi% PRIo% PRIu% PRIx% PRIX% SCNd% SCNi% SCNo% SCNu% SCNx% PRIdMAX "
                  "PRIiMAX PRIuMAX PRIxMAX PRIXMAX PRIdPTR PRIiPTR PRIuPTR PRIxPTR PRIXPTR "
                  "PRIdLEAST% PRIuLEAST% PRIxLEAST% PRIdFAST% PRIuFAST% PRIxFAST% SCNdMAX SCNuMAX"},
    {"climits", "CHAR_BIT SCHAR_MIN SCHAR_MAX UCHAR_MAX CHAR_MIN CHAR_MAX MB_LEN_MAX SHRT_MIN "
                "SHRT_MAX USHRT_MAX INT_MIN INT_MAX UINT_MAX LONG_MIN LONG_MAX ULONG_MAX LLONG_MIN "
                "LLONG_MAX ULLONG_MAX"},
    {"clocale", "LC_ALL LC_COLLATE LC_CTYPE LC_MONETARY LC_NUMERIC LC_TIME"},
    {"cmath", "HUGE_VAL HUGE_VALF HUGE_VALL INFINITY NAN FP_INFINITE FP_NAN FP_NORMAL FP_SUBNORMAL "
              "FP_ZERO FP_FAST_FMA FP_ILOGB0 FP_ILOGBNAN MATH_ERRNO MATH_ERREXCEPT "
              "math_errhandling M_PI M_PI_2 M_PI_4 M_E M_SQRT2 M_LN2 M_LN10"},
    {"csetjmp", "setjmp"},
    {"csignal", "SIG_DFL SIG_ERR SIG_IGN SIGABRT SIGFPE SIGILL SIGINT SIGSEGV SIGTERM"},
    {"cstdarg", "va_arg va_copy va_end va_start"},
    {"cstddef", "NULL offsetof"},
    {"cstdint", "INT%_MIN INT%_MAX UINT%_MAX INT%_C UINT%_C INT_LEAST%_MIN INT_LEAST%_MAX "
                "UINT_LEAST%_MAX INT_FAST%_MIN INT_FAST%_MAX UINT_FAST%_MAX INTMAX_MIN INTMAX_MAX "
                "UINTMAX_MAX INTMAX_C UINTMAX_C INTPTR_MIN INTPTR_MAX UINTPTR_MAX PTRDIFF_MIN "
                "PTRDIFF_MAX SIZE_MAX SIG_ATOMIC_MIN SIG_ATOMIC_MAX WINT_MIN WINT_MAX"},
    {"cstdio", "stdin stdout stderr EOF BUFSIZ FILENAME_MAX FOPEN_MAX L_tmpnam TMP_MAX SEEK_CUR "
               "SEEK_END SEEK_SET _IOFBF _IOLBF _IONBF"},
    {"cstdlib", "EXIT_FAILURE EXIT_SUCCESS RAND_MAX MB_CUR_MAX"},
    {"ctime", "CLOCKS_PER_SEC TIME_UTC"},
    {"cwchar", "WCHAR_MIN WCHAR_MAX WEOF"},
};

static const HeaderWords *find(const HeaderWords *table, size_t count, Text header)
{
    for (size_t index = 0; index < count; index++) {
        if (text_is(header, table[index].header)) {
            return &table[index];
        }
    }
    return NULL;
}

static const HeaderWords *find_c_header(Text name)
{
    if (text_ends_with(name, ".h")) {
        return find(C_LIBRARY, COUNT_OF(C_LIBRARY), text_slice(name, 0, name.length - 2));
    }
    return text_starts_with(name, "c")
               ? find(C_LIBRARY, COUNT_OF(C_LIBRARY), text_slice(name, 1, name.length))
               : NULL;
}

bool library_is_importable(Text name)
{
    return find(IMPORTABLE, COUNT_OF(IMPORTABLE), name) != NULL;
}

bool library_is_cxx(Text name)
{
    return library_is_importable(name) || (find_c_header(name) && !text_ends_with(name, ".h"));
}

StringList library_c_headers(Arena *arena)
{
    StringList names = {0};
    for (size_t index = 0; index < COUNT_OF(C_LIBRARY); index++) {
        if (!string_is_one_of(C_LIBRARY[index].header, "complex iso646 stdalign stdbool tgmath")) {
            strings_format(&names, arena, "c%s", C_LIBRARY[index].header);
        }
    }
    return names;
}

bool library_is_standard(Text name)
{
    return library_is_importable(name) || find_c_header(name) || words_contain(POSIX_HEADERS, name);
}

const char *library_cxx_name(Arena *arena, const char *name)
{
    const HeaderWords *header = find_c_header(text_of(name));
    return header ? string_format(arena, "c%s", header->header) : name;
}

bool library_can_be_shared(Text name)
{
    static const char UNFIT[] = "cassert ccomplex ciso646 coroutine cstdalign cstdbool ctgmath "
                                "execution iostream stacktrace strstream";
    return library_is_cxx(name) && !words_contain(UNFIT, name);
}

bool library_ignores_macro(Text name)
{
    return words_contain("__STDC_CONSTANT_MACROS __STDC_FORMAT_MACROS __STDC_LIMIT_MACROS", name);
}

// The names in a row of MACROS, which may be NULL, with each % and @ spelled out.
static StringList macro_names(Arena *arena, const HeaderWords *macros)
{
    StringList patterns = words_list(arena, macros ? macros->words : "");
    StringList names = {0};
    vec_each (pattern, &patterns) {
        const char *mark = strpbrk(*pattern, "%@");
        if (!mark) {
            vec_push(arena, &names, *pattern);
            continue;
        }
        vec_each_of (part, words_list(arena, *mark == '%' ? "8 16 32 64" : "FLT DBL LDBL")) {
            strings_format(&names, arena, "%.*s%s%s", (int)(mark - *pattern), *pattern, *part,
                           mark + 1);
        }
    }
    return names;
}

void library_index_macros(Map *headers, Arena *arena)
{
    for (size_t index = 0; index < COUNT_OF(MACROS); index++) {
        vec_each_of (name, macro_names(arena, &MACROS[index])) {
            map_put(headers, arena, text_of(*name), (void *)MACROS[index].header);
        }
    }
}

const char *library_macro_header(const Map *headers, Text macro)
{
    return text_starts_with(macro, "__cpp_lib_") ? "version" : map_get(headers, macro);
}

Text library_whole_text(Arena *arena)
{
    StringList headers = library_c_headers(arena);
    vec_append_each(arena, &headers, row, ITEMS_OF(IMPORTABLE), row->header);

    // <cassert> has only a macro, and <strstream> gives a warning.
    vec_keep(header, &headers, !string_is_one_of(*header, "cassert strstream"));
    Buffer text = {.arena = arena};
    vec_each (header, &headers) {
        buffer_format(&text,
                      "#if __has_include(<%s>)\n#include <%s> // IWYU pragma: export\n#endif\n",
                      *header, *header);
    }
    return buffer_text(&text);
}

static void add_declarations(Buffer *text, const HeaderWords *names)
{
    text_each (name, text_of(names ? names->words : ""), ' ') {
        buffer_format(text, "struct %.*s {};\n", TEXT_ARGS(name));
    }
}

Text library_stand_in(Arena *arena, Text name)
{
    char *guard = string_format(arena, "__HUMIGRATE_%.*s", TEXT_ARGS(name));
    for (char *at = guard; *at; at++) {
        if (!isalnum((unsigned char)*at)) {
            *at = '_';
        }
    }
    Buffer text = {.arena = arena};
    buffer_format(&text, "#ifndef %s\n#define %s\n", guard, guard);

    // The macros that commonly configure a library, so that setting one counts as a read.
    buffer_add_string(&text, "#if defined _GLIBCXX_DEBUG || defined _GLIBCXX_ASSERTIONS || "
                             "defined _GLIBCXX_USE_CXX11_ABI || defined _LIBCPP_HARDENING_MODE || "
                             "defined _ITERATOR_DEBUG_LEVEL || defined _GNU_SOURCE || "
                             "defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE || "
                             "defined _FILE_OFFSET_BITS || defined _FORTIFY_SOURCE\n#endif\n");

    const HeaderWords *c_header = find_c_header(name);
    Text cxx_name = text_of(library_cxx_name(arena, string_copy(arena, name)));
    if (text_is(cxx_name, "cassert")) {
        buffer_add_string(&text, "#ifdef NDEBUG\n#endif\n");
    }
    vec_each_of (macro, macro_names(arena, find(MACROS, COUNT_OF(MACROS), cxx_name))) {
        buffer_format(&text, "#define %s %s\n", *macro, *macro);
    }

    add_declarations(&text, c_header);
    buffer_add_string(&text, "namespace std {\n");
    add_declarations(&text, c_header ? c_header : find(IMPORTABLE, COUNT_OF(IMPORTABLE), name));
    buffer_add_string(&text, "}\n#endif\n");
    return buffer_text(&text);
}

const char *library_name_header(Arena *arena, Text name)
{
    // Later rows win, because <map> and <iostream> also list names of <utility> and <ostream>.
    for (size_t index = COUNT_OF(IMPORTABLE); index-- > 0;) {
        if (words_contain(IMPORTABLE[index].words, name)) {
            return IMPORTABLE[index].header;
        }
    }
    const HeaderWords *found =
        vec_find(each, ITEMS_OF(C_LIBRARY), words_contain(each->words, name));
    return found ? string_format(arena, "c%s", found->header) : NULL;
}

bool library_takes_own_type(Text name)
{
    return words_contain("vformat vformat_to vprint_unicode vprint_nonunicode visit_format_arg",
                         name);
}
