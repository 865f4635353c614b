#include "rewrite/scan/scan.h"
#include "tests/unit/suite.h"

static Scan new_scan(void)
{
    SharedMap *scopes = arena_new(test_arena(), SharedMap);
    return (Scan){test_symbols(),
                  scopes,
                  test_arena(),
                  test_arena(),
                  .wants_uses = true,
                  .wants_references = true,
                  .wants_parameters = true};
}

static void feed(Scan *scan, const char *source)
{
    TokenList tokens = test_tokens(source);
    scan_tokens(scan, tokens.items, tokens.count);
}

// Each source, and what it declares. A ! marks a definition that is neither inline, static nor
// const.
static const char *const DECLARED[][2] = {
    {"int a, *b = 0, c[2] = {1, 2}, f(int), (*p)(int);", "a! b! c! f p!"},
    {"extern int a; extern \"C\" int b; extern int c = 1; Box d(1); Box e(Size);", "a b c! d! e"},
    {"const int a = 1; const char *b; char *const c = 0; constexpr auto d = f<1, 2>();",
     "a b! c d"},
    {"int f() { return 1; } inline int g() try {} catch (...) {} auto h() -> A<B, C> {}",
     "f! g h!"},
    {"struct A : B<(1 > 2)> { A() : x{1}, y(2) {} int x; } a; A::~A() = default;", "A A x a! A!"},
    {"template <class T> requires C<T> && requires { T(); } T f(T) requires D<T> {} int z;",
     "f z!"},
    {"template <> int f<int>(int) {} template <> int A<int>::n; template class A<char>;", "f! n"},
    {"enum E : int { a = f(1, 2), b }; enum class F { c }; typedef struct { int m; } S, *P;",
     "E a b F c m S P"},
    {"namespace a::b { using T = int; using std::swap; } bool operator<(A, A) {}",
     "a b T swap operator<!"},
    {"[[nodiscard]] __attribute__((x)) int (max)(int) noexcept(true); int A::*member;",
     "max member!"},
    {"static_assert(f(1)); UNKNOWN(x) { y; } template <class T> A(T) -> A<T>; void g() = delete;",
     "A g"},
};

START_TEST(finds_declarations)
{
    Scan scan = new_scan();
    feed(&scan, DECLARED[_i][0]);
    Buffer names = {.arena = test_arena()};
    vec_each (each, &scan.declarations) {
        bool is_external =
            each->is_definition && !each->is_inline && !each->is_static && !each->is_const;
        buffer_format(&names, "%s%s%s", names.length > 0 ? " " : "", each->name->name,
                      is_external ? "!" : "");
    }
    assert_text(buffer_text(&names), DECLARED[_i][1]);
    ck_assert_ptr_null(scan.scope);
}
END_TEST

// Each source, and the names that it uses. A ! marks one that needs a complete class.
static const char *const USED[][2] = {
    {"int f(A a, B *b);", "A B"},
    {"int f(A a, B &b) { return b.size + g(a); }", "A! B B! size g!"},
    {"template <class T, int N> T f() { T t; for (int i : R) { auto [x, y] = t; x = N * y * i; } }",
     "R"},
    {"void f() { auto g = [](int n) { return n & MASK; }; int a = 1, b = a; b = g(b); }", "MASK"},
    {"void f() { struct { int n; } write = {1}; g(write); }", "g!"},
    {"struct A : public B { std::vector<C> all; D *d = new D *[2]; };", "B! std! vector! C D"},
};

START_TEST(finds_uses)
{
    Scan scan = new_scan();
    feed(&scan, USED[_i][0]);
    Buffer names = {.arena = test_arena()};
    vec_each (use, &scan.uses) {
        if (!use->is_operator) {
            buffer_format(&names, "%s%s%s", names.length > 0 ? " " : "", use->name->name,
                          use->needs_definition ? "!" : "");
        }
    }
    assert_text(buffer_text(&names), USED[_i][1]);
}
END_TEST

static void spell_operand(Buffer *text, Operand operand)
{
    const char *unnamed = operand.is_builtin ? "0" : "?";
    buffer_format(text, " %s", operand.name ? operand.name->name : unnamed);
}

// Each body, and its operations. An operand is a name, 0 for a built-in type, or ? for any.
static const char *const OPERATIONS[][2] = {
    {"return n + 1 < 2;", "operator< ? 0;"},
    {"return box == other;", "operator== Box other;"},
    {"out << box.size << get(n);", "operator<< out size;operator<< ? get;"},
    {"return box + n * 2;", "operator+ Box ?;"},
    {"Box *pointer = &box; std::vector<Box> all; delete pointer;",
     "operator& Box;operator delete Box;"},
    {"return size < n || n > limit;", "operator< size 0;operator|| ? ?;operator> 0 limit;"},
    {"box++; return 2_km - n;", "operator++ Box 0;operator- ? 0;"},
};

START_TEST(finds_operations)
{
    Scan scan = new_scan();
    feed(&scan, string_format(test_arena(), "auto f(Box box, int n) { %s }", OPERATIONS[_i][0]));
    ck_assert_uint_eq(scan.referrers.count, 1);
    Buffer text = {.arena = test_arena()};
    vec_each (operation, &scan.referrers.items[0].operations) {
        buffer_add_string(&text, operation->name->name);
        for (size_t index = 0; index < operation->operand_count; index++) {
            spell_operand(&text, operation->operands[index]);
        }
        buffer_add_char(&text, ';');
    }
    assert_text(buffer_text(&text), OPERATIONS[_i][1]);
}
END_TEST

// Each function, a call, and whether the number of its arguments could fit.
static const struct {
    const char *parameters;
    const char *arguments;
    bool fits;
} ARITIES[] = {
    {"", "", true},
    {"void", "", true},
    {"A a", "", false},
    {"A a", "x, y", false},
    {"A a", "g(x, y)", true},
    {"A a", "{x, y}", true},
    {"A a", "x < y, z > w", true},
    {"A a, B b", "x < y, z > w", true},
    {"A a, B b, C c", "x < y, z > w", false},
    {"Map<A, B> m", "x, y", false},
    {"A a, B b = B(1, 2)", "x", true},
    {"A a, B b = B(1, 2)", "x, y, z", false},
    {"A a, ...", "x, y, z", true},
    {"A a, T &&...rest", "x", true},
    {"A a, T (&...rest)[2]", "x, y, z", true},
    {"Tuple<T...> all", "x, y", false},
    {"A a, B b, C c", "all...", true},
};

START_TEST(counts_arguments)
{
    Scan scan = new_scan();
    feed(&scan, string_format(test_arena(), "void f(%s); void h() { f(%s); }",
                              ARITIES[_i].parameters, ARITIES[_i].arguments));
    const Use *call = vec_find(use, &scan.uses, symbol_is(use->name, "f"));
    ck_assert_ptr_nonnull(call);
    ck_assert_int_eq(arities_overlap(call->call.arity, scan.declarations.items[0].arity),
                     ARITIES[_i].fits);
}
END_TEST

// Each function, and whether a parameter can have any type.
static const struct {
    const char *text;
    bool is_generic;
} GENERIC[] = {
    {"template <class T> void f(Box<T> &box);", true},
    {"template <Sink<Box<int>> T> void f(T out);", true},
    {"void f(const auto &any);", true},
    {"template <class = void> void f(Box box);", false},
    {"template <class T> T f(Box box);", false},
};

START_TEST(finds_generic_functions)
{
    Scan scan = new_scan();
    feed(&scan, GENERIC[_i].text);
    ck_assert_int_eq(scan.declarations.items[0].is_generic, GENERIC[_i].is_generic);
}
END_TEST

START_TEST(lists_what_a_third_party_calls)
{
    Scan scan = new_scan();
    scan.wants_uses = scan.wants_references = scan.wants_parameters = false;
    feed(&scan, "namespace lib { enum Level { debug }; template <class T> Text show(T t) { "
                "t.log(); std::log(debug); return print(t) + get<0>(t); } }");
    Buffer names = {.arena = test_arena()};
    vec_each (name, &scan.callees) {
        buffer_format(&names, "%s;", (*name)->name);
    }
    assert_text(buffer_text(&names), "print;get;");
}
END_TEST

// Each declaration, and the types of its signature.
static const char *const SIGNATURES[][2] = {
    {"bool operator==(const app::A &a, B b = C());", "A B"},
    {"template <class T, int N> void f(std::array<T, N> all, typename T::Item item, Map<K, V>);",
     "array Map K V"},
    {"template <class T> struct hash<Box<T>> {};", "Box"},
    {"template <> int Box<Point>::size();", "Point"},
    {"struct A : public B, private virtual C {};", "B C"},
    {"Box(Text) -> Box<int>;", "Text"},
};

START_TEST(finds_signatures)
{
    Scan scan = new_scan();
    feed(&scan, SIGNATURES[_i][0]);
    Buffer text = {.arena = test_arena()};
    vec_each (type, &scan.declarations.items[0].signature->types) {
        buffer_format(&text, "%s%s", text.length > 0 ? " " : "", type->name->name);
    }
    assert_text(buffer_text(&text), SIGNATURES[_i][1]);
}
END_TEST

// The text before an include, the scope there, and the text that leads back to the global one.
static const char *const CUTS[][3] = {
    {"namespace a::b {", "namespace b", "}"},
    {"extern \"C\" { int f();", "an extern \"C\" block", "}"},
    {"struct A { int f() { return 1; }", "class A", "int x; };"},
    {"int f() { if (x) {", "a function, an initializer or an enumeration", "} }"},
    {"int table[] = { 1,", "a function, an initializer or an enumeration", "2 };"},
    {"const char *text =", "a declaration", "\"a\";"},
    {"template <class T>", "a declaration", "void f() {}"},
    {"void f() {} namespace { }", "the global namespace", ""},
};

START_TEST(stops_and_goes_on_anywhere)
{
    Scan scan = new_scan();
    feed(&scan, CUTS[_i][0]);
    ck_assert_str_eq(scope_describe(test_arena(), scan.scope), CUTS[_i][1]);
    feed(&scan, CUTS[_i][2]);
    ck_assert_ptr_null(scan.scope);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_declarations, 0, COUNT_OF(DECLARED));
    tcase_add_loop_test(tests, finds_uses, 0, COUNT_OF(USED));
    tcase_add_loop_test(tests, finds_operations, 0, COUNT_OF(OPERATIONS));
    tcase_add_loop_test(tests, counts_arguments, 0, COUNT_OF(ARITIES));
    tcase_add_loop_test(tests, finds_generic_functions, 0, COUNT_OF(GENERIC));
    tcase_add_test(tests, lists_what_a_third_party_calls);
    tcase_add_loop_test(tests, finds_signatures, 0, COUNT_OF(SIGNATURES));
    tcase_add_loop_test(tests, stops_and_goes_on_anywhere, 0, COUNT_OF(CUTS));
}
