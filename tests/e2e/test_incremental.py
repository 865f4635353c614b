"""The hook's cache of what each source reads can never change an answer."""

import subprocess

import incremental
from support import CLANG, HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

READS_FAST = HEADER + "#ifdef FAST\nint fast();\n#endif\n"
FAST = "#define FAST\n"


class IncludeIndex(TreeTest):
    def start(self, files, *flags, compiler="c++"):
        """Commits the files, and has the hook see them once."""
        self.tree.database(
            *(n for n in files if n.endswith(".cpp")), flags=flags, compiler=compiler
        )
        self.tree.commit(files | {".gitignore": "*.json\n/build/\n", "warm.h": ""})
        self.tree.settle()
        self.assertEqual(self.findings({"warm.h": "// edited\n"}), [])
        self.assertTrue(self.indexes())

    def indexes(self):
        return list(self.tree.cache.glob("include-indexes/*"))

    def findings(self, files):
        self.tree.write(files)
        self.tree.git("add", "-A")
        report = self.tree.report("--staged", status=None)
        self.assertEqual(report, self.tree.report("--staged", "--no-cache", status=None))
        return [f"{f['path']} {f['rule']}" for f in report["findings"] if f["path"]]

    def test_random_histories(self):
        results = [incremental.check(seed) for seed in range(9)]
        self.assertEqual([fault for fault, _ in results if fault], [])
        self.assertGreater(sum(loud for _, loud in results), 9)

    def test_explain_hears_a_source_that_is_not_staged(self):
        self.start({"a.h": READS_FAST, "main.cpp": SOURCE, "other.cpp": '#include "a.h"\n'})
        self.assertIn("[include-to-import]", self.tree.humigrate("explain", "main.cpp").out)
        self.assertEqual(len(self.indexes()), 2)
        self.tree.write({"other.cpp": FAST + '#include "a.h"\n'})
        self.assertIn("[macro-not-inherited]", self.tree.humigrate("explain", "main.cpp").out)

    def test_a_source_that_has_come_to_read_the_header(self):
        self.start({"a.h": HEADER, "main.cpp": FAST})
        self.tree.commit({"main.cpp": FAST + MIGRATED})
        self.assertEqual(self.findings({"a.h": READS_FAST}), ["main.cpp macro-not-inherited"])

    def test_another_source_keeps_a_header_textual_until_it_changes(self):
        self.start({"a.h": READS_FAST, "fast.cpp": FAST + SOURCE, "main.cpp": ""})
        self.assertEqual(self.findings({"main.cpp": SOURCE}), [])
        self.tree.commit({"main.cpp": "", "fast.cpp": SOURCE})
        self.assertEqual(self.findings({"main.cpp": SOURCE}), ["main.cpp include-to-import"])

    def test_what_only_another_sources_simulation_shows(self):
        undoes = HEADER + "#undef FAST\n"
        other = FAST + SOURCE + "#ifdef FAST\nint fast;\n#endif\n"
        self.start({"a.h": undoes, "fast.cpp": other, "main.cpp": ""})
        self.assertEqual(self.findings({"main.cpp": SOURCE}), [])

    def test_a_header_that_shadows_another_or_stops_doing_so(self):
        self.start({"far/a.h": HEADER, "main.cpp": FAST + MIGRATED}, "-Inear", "-Ifar")
        self.assertEqual(self.findings({"near/a.h": READS_FAST}), ["main.cpp macro-not-inherited"])
        self.tree.commit({"near/a.h": HEADER, "far/a.h": READS_FAST})
        (self.tree.root / "near/a.h").unlink()
        self.assertEqual(self.findings({}), ["main.cpp macro-not-inherited"])

    def test_a_changed_response_file_or_compiler(self):
        compiler = self.tree.home / "clang++"
        main = FAST + '#if defined(ONE) && defined(TWO)\nimport "a.h";\n#endif\n'
        self.tree.write({"build/flags": ""})
        compiler.write_text(f'#!/bin/sh\nexec {CLANG} -DONE "$@"\n')
        compiler.chmod(0o755)
        self.start({"a.h": HEADER, "main.cpp": main}, "@build/flags", compiler=str(compiler))
        self.assertEqual(self.findings({"a.h": READS_FAST}), [])
        self.assertEqual(self.findings({"build/flags": "-DTWO"}), ["main.cpp macro-not-inherited"])
        compiler.write_text(f'#!/bin/sh\nexec {CLANG} "$@"\n')
        self.assertEqual(self.findings({}), [])
        compiler.write_text(f'#!/bin/sh\nexec {CLANG} -DONE "$@"\n')
        self.assertEqual(self.findings({}), ["main.cpp macro-not-inherited"])

    def test_a_damaged_index_and_hooks_at_once(self):
        self.start({"a.h": HEADER, "main.cpp": FAST + MIGRATED})
        for index in self.indexes():
            index.write_bytes(index.read_bytes()[:-9])
        self.tree.write({"a.h": READS_FAST})
        self.tree.git("add", "-A")
        options = dict(cwd=self.tree.root, env=self.tree.env, stdout=subprocess.DEVNULL)
        killed, *hooks = (subprocess.Popen([HUMIGRATE, "--staged"], **options) for _ in range(4))
        killed.kill()
        killed.wait()
        self.assertEqual([hook.wait() for hook in hooks], [1, 1, 1])
        self.assertEqual(self.findings({}), ["main.cpp macro-not-inherited"])
