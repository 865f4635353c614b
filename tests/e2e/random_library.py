"""Random libraries whose headers change what other code means, and sources that include them.

A *cause* changes what follows it. An *observer* is a function whose result shows whether a cause
came before it. Every source is a program that prints what all its observers give.
"""

import random
from dataclasses import dataclass

# Large enough to be worth precompiling, and quick to compile.
PADDING = "".join(f"inline int pad{n}(int x) {{ return x{'+x' * 300}; }}\n" for n in range(55))

CORE = """extern "C" int printf(const char *, ...);
inline int note(int n) { return printf("[%d]", n); }
inline int pick(long) { return 1; }
inline int scale(double) { return 1; }
constexpr int level = 1;
namespace near { inline int scale(int) { return 2; } }
namespace lib {
template <class T> struct Codec { static constexpr int id = 1; };
template <class T> int format_of(T) { return Codec<T>::id; }
template <class T> constexpr int id_of(T) { return Codec<T>::id; }
struct Tag { operator int() const { return 1; } };
inline int visit(...) { return 1; }
template <class T> int walk(T thing) { return visit(thing); }
int weigh(int);
inline int weigh(...) { return 1; }
template <class T> int once(T) { return 3; }
}
int lib::weigh(int) { return 2; }
"""

# By kind: the cause, and the observers' expressions. `@` is a number of its own.
KINDS = {
    "overload": ("inline int pick(int) { return 2; }", ["pick(1)"]),
    "directive": ("using namespace near;", ["scale(1)"]),
    "partial": (
        "namespace lib { template <class T> struct Codec<T *> { static constexpr int id = 2; }; }",
        ['lib::format_of("")', 'lib::id_of("")', "lib::Codec<char *>::id"],
    ),
    "explicit": (
        "namespace lib { template <> struct Codec<char> { static constexpr int id = 2; }; }",
        ["lib::format_of('c')"],
    ),
    "operator": (
        "namespace lib { inline int operator+(Tag, int) { return 9; } }",
        ["[] { lib::Tag tag; return tag + 1; }()", "lib::Tag() + 1"],
    ),
    "argument": (
        "namespace lib { inline int visit(Tag) { return 2; } }",
        ["lib::walk(lib::Tag())", "visit(lib::Tag())"],
    ),
    "default": ("namespace lib { int weigh(int = 0); }", ["lib::weigh(0)"]),
    "hiding": ("namespace lib { constexpr int level = 2; }", ["level"]),
    "extern": (
        "extern template int lib::once(long);\ntemplate int lib::once(long);",
        ["lib::once(1L)"],
    ),
    "packing": (
        "#pragma pack(1)",
        ["[] { struct S { char c; int i; }; return int(sizeof(S)); }()"],
    ),
    "macro": ("#define WIDE 1", ["\n#ifdef WIDE\n2\n#else\n1\n#endif\n"]),
    "undefine": ("#undef NARROW", ["\n#ifdef NARROW\n2\n#else\n1\n#endif\n"]),
    "warning": ('#pragma GCC diagnostic ignored "-Wunused-variable"', ["1"]),
    "variable": ("static int start@ = note(@);", ["1"]),
    "constructor": ("__attribute__((constructor)) static void boot@() { note(@); }", ["1"]),
    "library": ("#include <stdlib.h>", ["sizeof(abs(short(1)))"]),
    "configure": (
        "#define _FILE_OFFSET_BITS 64",
        ["\n#ifdef __USE_FILE_OFFSET64\n2\n#else\n1\n#endif\n"],
    ),
}
REPEATABLE = ("variable", "constructor")
STANDARD = ("library", "configure")


@dataclass
class Library:
    files: dict[str, str]
    sources: list[str]
    flags: list[str]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.kinds = self.random.sample(sorted(KINDS), 3)
        self.unused = list(self.kinds)
        self.count = 0

    def cause(self) -> str:
        if not self.unused:
            return ""
        kind = self.random.choice(self.unused)
        if kind not in REPEATABLE:
            self.unused.remove(kind)
        self.count += 1
        return KINDS[kind][0].replace("@", str(self.count)) + "\n"

    def observer(self, name: str) -> str:
        value = self.random.choice(KINDS[self.random.choice(self.kinds)][1])
        return f"namespace lib {{ inline int {name}() {{ return {value}; }} }}\n"

    def header(self, name: str) -> str:
        parts = [self.observer(f"see_{name}"), self.cause() * (self.random.random() < 0.7)]
        self.random.shuffle(parts)
        start = self.random.choice(["#pragma once\n", f"#ifndef {name}_H\n#define {name}_H\n"])
        standard = "#include <cstdlib>\n" * any(kind in STANDARD for kind in self.kinds)
        parts.insert(self.random.randrange(3) if "configure" in self.kinds else 0, standard)
        return f"{start}#include <core.h>\n{''.join(parts)}" + "#endif\n" * ("ifndef" in start)

    def source(self, names: list[str], is_odd: bool) -> str:
        names = [name for name in names if not is_odd or self.random.random() < 0.85]
        lines = [f"#include <{name}.h>\n" for name in names]
        if is_odd:
            self.random.shuffle(lines)
            unused = list(self.unused)
            own = self.cause() * (self.random.random() < 0.5) + self.observer("see_early")
            self.unused = unused
            lines.insert(self.random.randrange(len(lines) + 1), own)
            names = [*names, "early"]
        calls = "".join(f'printf(" %d", lib::see_{name}()); ' for name in [*names, "late"])
        standard = "#include <cstdlib>\n" * ("library" in self.kinds)
        text = standard + "#include <core.h>\n" + "".join(lines) + self.observer("see_late")
        return f"{text}int main() {{ int unused; {calls}}}\n"


def generate(seed: int) -> Library:
    """Most sources agree in their headers. The odd ones, which are `sources`, do not."""
    generator = Generator(seed)
    names = [f"part{n}" for n in range(4)]
    folder, option = generator.random.choice([("include", "-I"), ("../system", "-isystem")])
    files = {f"{folder}/core.h": f"#pragma once\n{CORE}{PADDING}"}
    files |= {f"{folder}/{name}.h": generator.header(name) for name in names}
    common = names[: generator.random.randrange(2, 5)]
    files |= {f"common{n}.cpp": generator.source(common, False) for n in range(12)}
    odd = {f"odd{n}.cpp": generator.source(names, True) for n in range(2)}
    standard = generator.random.choice(["-std=c++17", "-std=c++20"])
    flags = [standard, f"{option}{folder}", "-DNARROW", "-Wunused-variable"]
    return Library(files | odd, ["common0.cpp", *odd], flags)
