"""Random projects in which the order of things matters, for the differential test.

Headers and sources define, undefine, test, paste and use a few macros. In half of the projects they
also declare and use operators, overloads, specialisations, the library's overloads and the like. Every test and use feeds
the number that a source computes.
"""

import random
from dataclasses import dataclass

from support import CLANG, GCC

# A program sees a macro by the length of what it stands for, so no two of these have one length.
MACROS = ["M0", "M1111", "M22222", "M333333", "M4444444", "M55555555"]
VALUES = ["1", "333", "4444"]
FLAGS = ["-DS(x)=#x", "-DSIZE(x)=sizeof(S(x))", "-DPASTE(a,b)=a##b"]

# What every file of a project with declarations includes.
BASE = """\
namespace app { struct A { constexpr operator int() const { return 1; } }; enum E { e = 1 }; }
namespace fast { constexpr int step(int) { return 2; } }
constexpr int step(long) { return 1; }
struct Base {};
struct Late;
constexpr int kind(const void *) { return 1; }
constexpr int kind(const Base *) { return 2; }
template <class T> constexpr int weigh(T) { return 1; }
template <int N, class T> constexpr int cost(T value) { return weigh(value); }
template <int N, class T> constexpr int plus(T value) { return value + value; }
template <class T, int N> struct Label { static constexpr int id = 1; };
template <int N, class T> constexpr int id_of(T) { return Label<T, N>::id; }
template <class T> struct Box { T value; constexpr Box(T from) : value(from) {} };
template <int N, class T> constexpr int is_complete(T *) { return requires { sizeof(T); }; }
struct Pair { int a = 1, b = 2; };
namespace std { template <class> struct tuple_size; template <unsigned long, class> struct tuple_element; }
"""

LIBRARY_KIND = (
    ["#include <stdlib.h>", "#include <utility>\nusing std::abs;", "#include <version>"],
    ["sizeof(abs(1L))", "sizeof(std::abs(1L))"],
)

# For each kind: what may be declared, once in a project, and the expressions that it changes. N
# stands for a number that no other use has, and DEPENDENT(x) for a new template that does x.
KINDS = [
    LIBRARY_KIND,
    (
        ["namespace app { constexpr int operator|(E, E) { return 5; } }"],
        ["app::e | app::e", "1 | 2"],
    ),
    (
        [
            "constexpr int operator+(app::A, app::A) { return 7; }",
            "namespace app { constexpr int operator+(A, A) { return 7; } }",
        ],
        ["app::A() + app::A()", "plus<N>(app::A())", "plus<N>(3)", "DEPENDENT(value + value)"],
    ),
    (
        [
            "constexpr int weigh(app::A) { return 3; }",
            "namespace app { constexpr int weigh(A) { return 3; } }",
        ],
        ["weigh(app::A())", "cost<N>(app::A())", "cost<N>(Base())", "DEPENDENT(weigh(value))"],
    ),
    (
        ["template <int I> struct Label<app::A, I> { static constexpr int id = 4; };"],
        ["id_of<N>(app::A())", "id_of<N>(Base())", "Label<app::A, N>::id"],
    ),
    (["using namespace fast;", "using fast::step;"], ["step(0)", "fast::step(0)"]),
    (["Box(char) -> Box<long>;"], ["sizeof(Box('a'))", "sizeof(Box<char>('a'))"]),
    (
        ["struct Late : Base {};"],
        ["is_complete<N>((Late *)nullptr)", "kind((Late *)nullptr)", "sizeof(Late *)"],
    ),
    (
        [
            "template <> struct std::tuple_size<Pair> { static constexpr int value = 2; };\n"
            "template <unsigned long I> struct std::tuple_element<I, Pair> { using type = int; };\n"
            "template <unsigned long I> constexpr int get(Pair) { return 9; }"
        ],
        ["[] { auto [a, b] = Pair(); return a; }()", "Pair().b"],
    ),
    (
        ["#pragma pack(2)", "#pragma pack(push, 1)\n#pragma pack(pop, 4)", "static int calls;"],
        ["[] { struct Wire { char tag; long value; }; return sizeof(Wire); }()"],
    ),
]


@dataclass
class Project:
    files: dict
    flags: list
    arguments: list  # for humigrate
    compilers: list

    def sources(self):
        return [name for name in self.files if name.endswith(".cpp")]


class Generator:
    def __init__(self, choose, has_declarations):
        self.choose = choose
        self.kinds = choose.sample(KINDS, 2) if has_declarations else []
        self.undeclared = [choose.choice(declarations) for declarations, _ in self.kinds]
        self.templates = {}  # by header, those that it leaves for sources to instantiate
        self.uses = 0

    def macro_steps(self, number):
        macro, other = self.choose.sample(MACROS, 2)
        value = self.choose.choice(VALUES)
        return [
            (3, f"#undef {macro}\n#define {macro} {value}"),
            (1, f"#define {macro} {value}"),
            (1, f"#ifndef {macro}\n#define {macro} {value}\n#endif"),
            (1, f"#undef {macro}\n#define {macro} {other}"),
            (1, f"#undef {macro}"),
            (2, f"#ifdef {macro}\n{number}1;\n#else\n{number}2;\n#endif"),
            (1, f"#if {macro} > 1\n{number}3;\n#else\n{number}4;\n#endif"),
            (2, f"{number}SIZE({macro});"),
            (1, f"{number}SIZE(PASTE(M, {macro[1:]}));"),
        ]

    def use(self, name, part, number):
        self.uses += 1
        use = self.choose.choice(self.choose.choice(self.kinds)[1]).replace("N>", f"{self.uses}>")
        if not use.startswith("DEPENDENT"):
            return f"{number}{use};"
        self.templates.setdefault(name, []).append(f"{part}_of")
        return f"template <class T> constexpr int {part}_of(T value) {{ return {use[9:]}; }}"

    def declaration_steps(self, name, part, number):
        steps = [(30, self.use(name, part, number))]
        return steps + [(12, declaration) for declaration in self.undeclared]

    def include_step(self, header, number):
        """Sources instantiate the header's templates."""
        calls = "".join(f" + {t}(app::A())" for t in self.templates.get(header, []))
        return f'#include "{header}.h"\n{number}{header}{calls};'

    def write_steps(self, name, headers, count):
        """Lines that define NAME_0 and so on, and an expression that depends on them all."""
        lines, total = ['#include "base.h"'] * bool(self.kinds), "7"
        for index in range(count):
            part = f"{name}_{index}"
            number = f"constexpr unsigned long {part} = "
            steps = self.macro_steps(number)
            if self.kinds:
                steps += self.declaration_steps(name, part, number)
            if headers:
                weight = (8 if name[0] == "s" else 3) * (6 if self.kinds else 1)
                steps.append((weight, self.include_step(self.choose.choice(headers), number)))

            [text] = self.choose.choices([t for _, t in steps], [w for w, _ in steps])
            lines.append(text)
            self.undeclared = [each for each in self.undeclared if each != text]
            self.templates[name] = [t for t in self.templates.get(name, []) if t in "".join(lines)]
            if number in text:
                total = f"({total} * 1000003 + {part})"
        return "\n".join(lines), total


def guarded(name, body, uses_once):
    guard = name.upper()
    return (
        f"#pragma once\n{body}"
        if uses_once
        else f"#ifndef {guard}\n#define {guard}\n{body}#endif\n"
    )


def generate(seed):
    choose = random.Random(seed)
    uses_once, has_declarations = choose.random() < 0.2, seed % 2 == 1
    generator = Generator(choose, has_declarations)
    base = "#include <cstdlib>\n" * (LIBRARY_KIND in generator.kinds) + BASE
    files = {"base.h": guarded("base_h", base, uses_once)} if has_declarations else {}
    headers = [f"h{index}" for index in range(choose.randint(2, 4))]
    for index, name in enumerate(headers):
        body, total = generator.write_steps(name, headers[:index], choose.randint(1, 3))
        total += f" + sizeof(Wire_{name})"
        body += f"\nstruct Wire_{name} {{ char tag; long value; }};"
        body += f"\nconstexpr unsigned long {name} = {total};\n"
        files[f"{name}.h"] = guarded(name, body, uses_once)
    for name in ("s0", "s1")[: choose.randint(1, 2)]:
        body, total = generator.write_steps(name, headers, choose.randint(3, 7))
        everything = "".join(
            f" + SIZE({macro}) * {10**n}" for n, macro in enumerate(MACROS) if choose.random() < 0.5
        )
        files[f"{name}.cpp"] = f"{body}\nunsigned long result = {total} * 1000003{everything};\n"

    flags = list(FLAGS)
    if choose.random() < 0.3:
        flags.append(f"-D{choose.choice(MACROS)}={choose.choice(VALUES)}")
    arguments = ["--headers"] if choose.random() < 0.25 else []

    # GCC follows the macro rules of the standard, and Clang is lax. But GCC 12 pastes a
    # `#pragma once` file again after importing it, and cannot merge the templates of two units.
    compilers = [CLANG] if uses_once or has_declarations else [GCC, CLANG]

    # Given a header's unit, GCC imports its other includes too. Clang does not.
    arguments += ["--per-source"] * (compilers == [CLANG] and choose.random() < 0.5)
    arguments += ["--repair"] * (choose.random() < 0.3)
    return Project(files, flags, arguments, compilers)
