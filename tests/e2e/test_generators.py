"""What moc, uic and configure checks read, and what a generator writes, stays as it is."""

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
