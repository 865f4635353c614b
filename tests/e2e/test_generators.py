"""What moc, uic, lupdate and configure checks read, and what a generator writes, stays as it is."""

import re

from support import CLANG, GCC, HEADER, HUMIGRATE, MIGRATED, SOURCE, SOURCE_ROOT, TreeTest

KEPT, CONVERTED = "read-by-generator", "include-to-import"
LAUNCHER = (
    f"-DHUMIGRATE_PROGRAM={HUMIGRATE}",
    f"-DCMAKE_PROJECT_INCLUDE={SOURCE_ROOT}/packaging/humigrate.cmake",
)
PROJECT = "cmake_minimum_required(VERSION 3.20)\nproject(p CXX)\n"

QT = {
    ".gitignore": "/build*/\n",
    "CMakeLists.txt": PROJECT
    + """set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOUIC ON)
find_package(Qt5 REQUIRED COMPONENTS Widgets)
add_executable(a a.cpp b.cpp panel.h)
target_link_libraries(a Qt5::Widgets)
""",
    "a.h": HEADER,
    "config.h": "#pragma once\n#define WITH_EXTRA 1\n",
    "forward.h": '#pragma once\n#include "config.h"\n',
    "plugin.h": '#pragma once\n#include <QObject>\nstruct Plugin {};\nQ_DECLARE_INTERFACE(Plugin, "p")\n',
    "panel.h": """#pragma once
#include "forward.h"
#include <QObject>
class Panel : public QObject {
  Q_OBJECT
public slots:
#if WITH_EXTRA
  void extra() {}
#endif
};
""",
    "form.ui": '<ui version="4.0"><class>Form</class><widget class="QWidget" name="Form"/></ui>',
    "b.cpp": '#include "ui_form.h"\n',
    "a.cpp": """#include <QObject>
#include "config.h"
#include "plugin.h"
#include "a.h"
class Thing : public QObject, public Plugin {
  Q_OBJECT
  Q_INTERFACES(Plugin)
public slots:
#if WITH_EXTRA
  void extra() {}
#endif
};
int main() { return Thing::staticMetaObject.indexOfSlot("extra()") < 0; }
#include "a.moc"
""",
}


class Qt(TreeTest):
    def generated(self, folder):
        paths = (self.tree.root / folder / "a_autogen").rglob("*")
        wanted = (path for path in paths if path.match("*.moc") or path.match("[mu][oi]*_[pf]*"))
        return {path.name: path.read_text() for path in wanted if not path.match("*.d")}

    def test_moc_and_uic_make_the_same_files(self):
        self.tree.commit(QT)
        self.tree.configure()
        self.tree.run("ninja", "-C", "build", "a_autogen")
        rules = self.tree.rules("--headers", "--third-party")
        places = (
            "a.cpp:1",
            "a.cpp:2",
            "a.cpp:3",
            "a.cpp:14",
            "b.cpp:1",
            "panel.h:2",
            "forward.h:2",
        )
        self.assertEqual({place: rules[place] for place in places}, dict.fromkeys(places, KEPT))
        self.assertEqual(rules["a.cpp:4"], CONVERTED)

        self.tree.humigrate("--headers", "--third-party")
        self.tree.configure(*LAUNCHER, folder="build-after")
        self.tree.run("ninja", "-C", "build-after")
        self.tree.run("build-after/a")
        self.assertEqual(self.generated("build-after"), self.generated("build"))
        self.assertLessEqual({"a.moc", "moc_panel.cpp", "ui_form.h"}, set(self.generated("build")))

    def test_a_header_that_gives_moc_only_a_declaration(self):
        marked = '#include <QObject>\n#include "plugin.h"\n#include "a.h"\n#include "main.moc"\n'
        plugin = '#pragma once\n#ifdef Q_MOC_RUN\nQ_DECLARE_INTERFACE(Plugin, "p")\n#endif\n'
        self.tree.write({"main.cpp": marked, "plugin.h": plugin, "a.h": HEADER})
        rules = self.tree.rules("--ignore-missing")
        self.assertEqual([rules["main.cpp:2"], rules["main.cpp:3"]], [KEPT, CONVERTED])

    def test_a_header_that_only_has_such_a_name(self):
        self.tree.write({"ui_kit.h": HEADER, "main.cpp": '#include "ui_kit.h"\n// Q_OBJECT\n'})
        self.assertEqual(self.tree.rules()["main.cpp:1"], CONVERTED)


def qt_class(name, mark="Q_OBJECT"):
    return f"class {name} : public QObject {{\n{mark}\npublic slots:\nQString f();\n}};\n"


def qt_header(text):
    return "#pragma once\n#include <QObject>\n" + text


class QtTools(TreeTest):
    def query(self, name):
        return self.tree.run("/usr/lib/qt5/bin/qmake", "-query", name).out.strip()

    def migrate(self, files, tool, *words):
        """Checks that the tool says the same afterwards. Returns that, and what is kept for it."""
        self.tree.commit(files)
        headers = self.query("QT_INSTALL_HEADERS")
        flags = ["-fPIC", "-isystem", headers, "-isystem", f"{headers}/QtCore"]
        self.tree.database(
            *(name for name in files if name.endswith(".cpp")), flags=flags, compiler=CLANG
        )

        def run_tool():
            result = self.tree.run(f"{self.query('QT_HOST_BINS')}/{tool}", *words)
            output = self.tree.root / words[-1]
            made = result.err + output.read_text()
            output.unlink()
            return made

        before = run_tool()
        findings = self.tree.report("--headers")["findings"]
        self.assertEqual(run_tool(), before)
        kept = (each for each in findings if each["rule"] == KEPT and tool in each["message"])
        return before, {f"{each['path']}:{each['line']}" for each in kept}

    def test_a_mark_through_the_macros_of_the_project(self):
        files = {
            "a.h": HEADER,
            "inner.h": qt_header("#define INNER() Q_OBJECT\n"),
            "outer.h": '#pragma once\n#include "inner.h"\n#define OUTER INNER()\n',
            "panel.h": '#pragma once\n#include "outer.h"\n#include "a.h"\n'
            + qt_class("Panel", "OUTER"),
            "panel.cpp": '#include "panel.h"\n',
        }
        made, kept = self.migrate(files, "moc", "panel.h", "-o", "out")
        self.assertIn("Panel::staticMetaObject", made)
        self.assertEqual(kept, {"panel.h:2", "outer.h:2"})
        self.assertIn('import "a.h";', self.tree.read("panel.h"))

    def test_lupdate_finds_the_same_contexts(self):
        def source(headers, text):
            return "".join(f'#include "{name}.h"\n' for name in headers.split()) + text + "\n"

        using = "using namespace app;\n"
        files = {
            "panel.h": qt_header(f"namespace app {{\n{qt_class('Panel')}}}\n"),
            "other.h": qt_header(qt_class("Other")),
            "all.h": '#pragma once\n#include "panel.h"\n#include "other.h"\n',
            "using.h": "#pragma once\nnamespace app {}\n" + using,
            "alias.h": '#pragma once\n#include "panel.h"\nnamespace ui = app;\n',
            "words.h": qt_header("struct Words { Q_DECLARE_TR_FUNCTIONS(Shared) };\n"),
            "inline.h": qt_header('#include "words.h"\ninline auto seven = Words::tr("7");\n'),
            "direct.cpp": source("all panel", using + 'QString Panel::f() { return tr("1"); }'),
            "indirect.cpp": source("all other", using + 'auto two = Panel::tr("2");'),
            "using.cpp": source("panel using", 'QString Panel::f() { return tr("3"); }'),
            "alias.cpp": source("panel alias", 'QString ui::Panel::f() { return tr("4"); }'),
            "words.cpp": source("words other", 'auto five = Words :: tr (\n"5");'),
            "skipped.cpp": source(
                "panel", using + '#ifdef WIN\nQString Panel::f() { return tr("6"); }\n#endif'
            ),
            "inline.cpp": source("words inline", ""),
            "none.cpp": source("panel", 'QString app::Panel::f() { return {}; } // tr("8")'),
        }
        sources = [name for name in files if name.endswith(".cpp")]
        words = ("inline.h", "-locations", "none", "-ts", "out.ts")
        made, kept = self.migrate(files, "lupdate", *sources, *words)
        self.assertEqual(re.findall("<name>(.*)<", made), ["Shared", "app::Panel"])
        self.assertEqual(made.count("<source>"), 7)
        wanted = (
            "direct.cpp:2 indirect.cpp:1 all.h:2 using.cpp:1 using.cpp:2 alias.cpp:1 alias.cpp:2 "
            "words.cpp:1 skipped.cpp:1 inline.h:3"
        )
        self.assertEqual(kept, set(wanted.split()))
        self.assertIn('import "panel.h";', self.tree.read("none.cpp"))


class Checks(TreeTest):
    def test_a_source_that_the_build_system_tries(self):
        check = "#include <limits>\nint main() { return std::numeric_limits<int>::digits; }\n"
        self.tree.write(
            {
                "CMakeLists.txt": PROJECT + "include(cmake/probe.cmake)\nadd_library(p src/a.cpp)",
                "cmake/probe.cmake": 'TRY_RUN (A B ${CMAKE_BINARY_DIR}\n "${HERE}/src/data.cpp")',
                "meson.build": "cxx.compiles(files('src/meson.cpp'), name: 'a')\nfiles('src/a.cpp')",
            }
            | dict.fromkeys(["src/data.cpp", "src/meson.cpp", "cmake/any.cpp", "src/a.cpp"], check)
        )
        wanted = dict.fromkeys(["src/data.cpp:1", "src/meson.cpp:1", "cmake/any.cpp:1"], KEPT)
        self.assertEqual(self.tree.rules("--compiler", CLANG), wanted | {"src/a.cpp:1": CONVERTED})

    def test_a_precompiled_header_may_hold_imports(self):
        self.tree.write(
            {
                "CMakeLists.txt": PROJECT
                + "add_executable(a main.cpp)\ntarget_precompile_headers(a PRIVATE all.h)\n",
                "a.h": HEADER,
                "b.h": "#pragma once\ninline int b() { return 2; }\n",
                "all.h": '#pragma once\nimport "a.h";\ninline int all() { return a(); }\n',
                "main.cpp": '#include "all.h"\nimport "b.h";\nint main() { return all() + b(); }\n',
            }
        )
        for compiler in (CLANG, GCC):
            self.tree.configure(*LAUNCHER, compiler=compiler, folder=compiler)
            self.assertNotIn("warning", self.tree.run("ninja", "-C", compiler).out)
            self.tree.run(f"{compiler}/a", status=3)


class Generated(TreeTest):
    def test_it_stays_unless_it_is_named(self):
        for notice in [
            "// Generated by the protocol buffer compiler.\n",
            "/* Copyright.\n *\n * This file was\n * automatically generated.\n */\n",
            '#line 2 "scan.cpp"\n\n/* A lexical scanner generated by flex */\n',
            "\ufeff// @generated\r\n",
        ]:
            with self.subTest(notice):
                self.tree.commit({"a.h": HEADER, "main.cpp": notice + SOURCE})
                self.assertEqual(set(self.tree.rules().values()), {KEPT})
                self.tree.humigrate("main.cpp")
                self.assertEqual(self.tree.read("main.cpp"), notice + MIGRATED)
                self.assertEqual(self.tree.humigrate("--to-include", "-n").out, "")

    def test_no_remedy_edits_what_the_build_has_written(self):
        self.tree.commit({"main.cpp": '#include "out/made.h"\n'})
        self.tree.write({"out/made.h": HEADER.replace("#pragma once", ""), "out/build.ninja": ""})
        remedies = [finding["remedy"] for finding in self.tree.report("-n")["findings"]]
        self.assertEqual(
            remedies, ["Keep the include, or change the program that generates out/made.h."]
        )

    def test_the_hook_asks_nothing_of_it(self):
        self.tree.commit({"a.h": HEADER})
        self.tree.write({"main.cpp": "// DO NOT EDIT\n" + SOURCE})
        self.tree.git("add", "main.cpp")
        self.tree.humigrate("--staged", "--check")

    def test_prose_about_other_things_is_no_notice(self):
        for notice in [
            "// Tests the numbers that are\n// generated by the engine.\n",
            "int n;\n// Generated by hand.\n",
        ]:
            self.tree.write({"a.h": HEADER, "main.cpp": notice + SOURCE})
            self.assertEqual(set(self.tree.rules().values()), {CONVERTED}, notice)
