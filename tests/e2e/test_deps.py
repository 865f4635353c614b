"""`humigrate deps` must name the same files as the compilers' -M."""

import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import plain_units
from support import CLANG, GCC, GCC_VERSION, GOOGLETEST_OPTIONS, TreeTest

BOOST_HEADERS = """
    asio beast geometry graph/adjacency_list hana json multi_index_container
    multiprecision/cpp_int phoenix preprocessor spirit/include/qi fusion/include/vector
    mpl/vector test/unit_test
""".split()


def read_rules(text, directory):
    """The prerequisites of each make rule, as real paths."""
    for rule in text.replace("\\\n", " ").splitlines():
        words = re.findall(r"(?:\\.|\S)+", rule.split(": ", 1)[1])
        yield {os.path.realpath(Path(directory, re.sub(r"\\(.)", r"\1", word))) for word in words}


def ask_compiler(entry):
    command = [*plain_units.flags_of(entry), "-w", "-M", entry["file"]]
    result = subprocess.run(command, cwd=entry["directory"], capture_output=True, text=True)
    return next(read_rules(result.stdout, entry["directory"])) if result.returncode == 0 else None


class Deps(TreeTest):
    def assert_agrees(self, database, least, stride=1):
        """Compares every command that the compiler itself accepts, which must be `least`."""
        entries = json.loads((self.tree.root / database).read_text())[::stride]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            answers = [pair for pair in zip(entries, pool.map(ask_compiler, entries)) if pair[1]]
        self.assertGreaterEqual(len(answers), least)

        self.tree.write({"accepted.json": json.dumps([entry for entry, _ in answers])})
        ours = list(
            read_rules(self.tree.humigrate("deps", "-p", "accepted.json").out, self.tree.root)
        )
        self.assertEqual(len(ours), len(answers))
        for (entry, theirs), mine in zip(answers, ours):
            self.assertEqual(mine, theirs, entry)

        # Reading all the text, as a migration does, must find no fault in it either.
        report = self.tree.report("--dry-run", "-p", "accepted.json")
        self.assertEqual(report["summary"]["errors"], 0)
        self.assertNotIn("unresolved-header", {finding["rule"] for finding in report["findings"]})

    def assert_headers_agree(self, headers, least):
        sources = {f"s{index}.cpp": f"#include <{name}>\n" for index, name in enumerate(headers)}
        self.tree.write(sources)
        for compiler in (CLANG, GCC):
            self.tree.database(*sources, compiler=compiler)
            self.assert_agrees("compile_commands.json", least)

    def test_googletest(self):
        self.tree.add_googletest()
        self.tree.configure(*GOOGLETEST_OPTIONS, compiler=GCC, folder="build-gcc")
        self.assert_agrees("build/compile_commands.json", 23, stride=3)
        self.assert_agrees("build-gcc/compile_commands.json", 23, stride=3)

    def test_every_standard_header(self):
        library = Path(f"/usr/include/c++/{GCC_VERSION}")
        self.assert_headers_agree(sorted(p.name for p in library.iterdir() if p.is_file()), 105)

    def test_boost(self):
        self.assert_headers_agree([f"boost/{name}.hpp" for name in BOOST_HEADERS], 14)

    def test_search_order_and_conditions(self):
        self.tree.write(
            {
                "a b.cpp": '#include "q.h"\n#include <n.h>\n#pragma push_macro("M")\n#undef M\n'
                '#pragma pop_macro("M")\n#if 0\n#elifdef M\n#include M\n#endif\n'
                '#if __has_include("seen.h") && !__has_include(<absent.h>)\n#include "l/o.h"\n#endif\n'
                '#include "real/o.h"\n',
                "quote/q.h": "",
                "one/q.h": "#error wrong\n",
                "one/n.h": "#include_next <n.h>\n",
                "two/n.h": '#if !__has_include_next(<n.h>)\n#include "last.h"\n#endif\n',
                "two/last.h": "",
                "forced.h": '#define M "m.h"\n',
                "m.h": "",
                "seen.h": "",
                "real/o.h": '_Pragma("once")\n#pragma once\n#ifdef TWICE\n#error twice\n#endif\n#define TWICE\n',
            }
        )
        (self.tree.root / "l").symlink_to("real")
        flags = [
            "-std=gnu++2b",
            "-iquote",
            "quote",
            "-Itwo",
            "-Ione",
            "-isystem",
            "two",
            "-include",
            "forced.h",
        ]
        for compiler in (CLANG, GCC):
            self.tree.database("a b.cpp", flags=flags, compiler=compiler)
            self.assert_agrees("compile_commands.json", 1)

    def test_a_missing_header_is_an_error(self):
        self.tree.write({"a.cpp": '\n#include "gone.h"\n'})
        result = self.tree.humigrate("deps", status=1)
        self.assertIn('a.cpp:2: error: "gone.h" was not found', result.err)
        self.assertTrue(
            self.tree.humigrate("deps", "--ignore-missing").out.startswith("a.o: a.cpp")
        )
