"""The real clangd, behind `humigrate tool`."""

import os

from lsp import Editor, edited, position
from support import CLANG, GCC, HUMIGRATE, TreeTest

CLANGD = "clangd-22"
SHAPE = '#pragma once\nimport "size.h";\nstruct Shape { Size width; };\nint area(Shape shape);\n'
MAIN = """import "shape.h"; // shapes
import <limits>;
/* 𝄞 */ int main() { Shape box{{2}}; return area(box); }
std::numeric_limits<int> limits;
"""
FILES = {
    "inc/size.h": "#pragma once\nstruct Size { int pixels; };\n",
    "inc/shape.h": SHAPE,
    "my src/main.cpp": MAIN,
    "my src/area.cpp": 'import "shape.h";\nint area(Shape shape) { return shape.width.pixels; }\n',
}
NAME = "my src/main.cpp"


class Clangd(TreeTest):
    def start(self, compiler=CLANG, command=(HUMIGRATE, "tool", CLANGD)):
        self.tree.write(FILES)
        self.tree.database(NAME, "my src/area.cpp", flags=["-Iinc"], compiler=compiler)
        self.editor = Editor([*command, "--enable-config"], self.tree.root, self.tree.env)
        self.addCleanup(self.editor.close)
        return self.editor

    def test_alone_it_fails_at_an_import(self):
        self.assertIn("shape.h", self.start(command=[CLANGD]).open(NAME)[0]["message"])

    def test_diagnostics_follow_an_unsaved_buffer(self):
        editor = self.start(compiler=GCC)
        self.assertEqual(editor.open(NAME), [])
        word = {"start": position(MAIN, "box)"), "end": position(MAIN, "box)", 3)}
        [error] = editor.change(NAME, 2, {"range": word, "text": "gone"})
        self.assertEqual(error["range"]["start"], word["start"])

        # An import is typed in two steps.
        start = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 0}}
        typed = {"start": {"line": 0, "character": 15}, "end": {"line": 0, "character": 15}}
        editor.change(NAME, 3, {"text": "Size size;\n"})
        self.assertTrue(editor.change(NAME, 4, {"range": start, "text": 'import "size.h"\n'}))
        self.assertEqual(editor.change(NAME, 5, {"range": typed, "text": ";"}), [])
        self.assertEqual(self.tree.read(NAME), MAIN)

    def test_half_a_surrogate_pair_is_no_obstacle(self):
        self.assertEqual(self.start().open(NAME, MAIN + "// \ud83d \\ud83d \udc00\n"), [])

    def test_formatting_leaves_an_import_in_its_branch(self):
        editor = self.start()
        lines = ['#include "size.h"\n', 'import "size.h";\n']
        for first, second in (lines, lines[::-1]):
            text = f"#ifdef _WIN32\n{first}#else\n{second}#endif\nint x;\n"
            editor.open(NAME, text.replace("int x", "int  x"))
            edits = editor.ask("formatting", NAME, options={})
            self.assertEqual(edited(text.replace("int x", "int  x"), edits), text)
            editor.notify("textDocument/didClose", textDocument={"uri": editor.uri(NAME)})

    def test_completion_and_definitions(self):
        editor = self.start()
        text = MAIN.replace("area(box)", "box.width.pixels")
        editor.open(NAME, text)
        items = editor.ask("completion", NAME, position=position(text, "pixels"))["items"]
        self.assertIn("pixels", [item["textEdit"]["newText"] for item in items])
        for needle, target, line in [("pixels", "size.h", 1), ("shape.h", "shape.h", 0)]:
            [place] = editor.ask("definition", NAME, position=position(text, needle))
            self.assertEqual(
                (place["uri"], place["range"]["start"]["line"]), (editor.uri(f"inc/{target}"), line)
            )

    def test_references_and_rename_reach_unopened_files(self):
        editor = self.start()
        editor.open(NAME)
        editor.wait_for_index()
        place = position(MAIN, "area(")
        users = [NAME, "my src/area.cpp", "inc/shape.h"]
        found = editor.ask("references", NAME, position=place, context={"includeDeclaration": True})
        self.assertEqual({each["uri"] for each in found}, set(map(editor.uri, users)))

        changes = editor.ask("rename", NAME, position=place, newName="extent")["changes"]
        for name in users:
            self.assertEqual(
                edited(FILES[name], changes[editor.uri(name)]),
                FILES[name].replace("area", "extent"),
            )

    def test_a_header_that_is_edited_meanwhile(self):
        editor = self.start()
        text = MAIN + "Colour colour;\n"
        self.assertTrue(editor.open(NAME, text))
        header = SHAPE + 'import "colour.h";\n' + "// large enough to be mapped\n" * 1001
        self.tree.write({"inc/colour.h": "struct Colour {};\n", "inc/shape.h": header})

        # The first answer may still come from the old preamble.
        problems = editor.change(NAME, 2, {"text": text + "\n"})
        self.assertEqual(problems and editor.diagnostics(NAME, 2), [])

    def test_formatting_sorts_imports_and_keeps_them(self):
        self.tree.write({".clang-format": "BasedOnStyle: LLVM\n"})
        editor = self.start()
        text = 'import "size.h";\n#include <stddef.h>\nimport "shape.h"; // é\n\nint  x;\n'
        editor.open(NAME, text)
        edits = editor.ask("formatting", NAME, options={"tabSize": 2, "insertSpaces": True})
        tidy = 'import "shape.h"; // é\nimport "size.h";\n#include <stddef.h>\n\nint x;\n'
        self.assertEqual(edited(text, edits), tidy)
        editor.change(NAME, 2, {"text": tidy})
        self.assertEqual(editor.ask("formatting", NAME, options={}), [])

    def test_a_fix_that_moves_an_import_keeps_it(self):
        self.tree.write({".clang-tidy": "Checks: -*,llvm-include-order\n"})
        self.tree.write({".clangd": "Diagnostics: {ClangTidy: {FastCheckFilter: None}}\n"})
        editor = self.start()
        text = '#include <stddef.h>\nimport "size.h";\nSize s; size_t n;\n'
        [problem] = editor.open(NAME, text)
        [action] = editor.ask(
            "codeAction",
            NAME,
            range=problem["range"],
            context={"diagnostics": [problem], "only": ["quickfix"]},
        )
        self.assertEqual(
            edited(text, action["edit"]["changes"][editor.uri(NAME)]),
            'import "size.h";\n#include <stddef.h>\nSize s; size_t n;\n',
        )

    def test_the_link_for_editors_and_the_end_of_a_session(self):
        link = self.tree.home / f"humigrate-{CLANGD}"
        link.symlink_to(HUMIGRATE)
        editor = self.start(command=[link])
        self.assertEqual(editor.open(NAME), [])
        editor.request("shutdown")
        editor.notify("exit")
        self.assertEqual(editor.server.wait(60), 0)
        self.assertIn("clangd version", self.tree.run("humigrate-clangd", "--version").out)

    def test_it_ends_with_the_editor(self):
        editor = self.start()
        editor.open(NAME)
        pid = editor.server.pid
        with open(f"/proc/{pid}/task/{pid}/children") as children:
            [server] = children.read().split()
        editor.close()
        self.assertRaises(ProcessLookupError, os.kill, int(server), 0)
