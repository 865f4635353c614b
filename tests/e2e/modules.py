"""What the suites for named modules share: a library `lib`, and plain builds of its importers."""

from support import CLANG, GCC, GCC_VERSION, SHARED_CACHE, TreeTest

CONFIG = "modules:\n  - name: lib\n    headers: [^lib/]\n"
BUILDERS = [CLANG] + [GCC] * (GCC_VERSION >= 15)


def header(text):
    return f"#pragma once\n{text}\n"


class ModuleTest(TreeTest):
    def new_tree(self):
        tree = super().new_tree()
        tree.env |= SHARED_CACHE
        return tree

    def start(self, files, config=CONFIG, flags=()):
        self.flags = ["-I.", *flags]
        sources = [name for name in files if name.endswith(".cpp")]
        self.tree.database(*sources, flags=self.flags, compiler=CLANG)
        self.tree.commit(files | {".humigrate.yaml": config})

    def generate(self, *words):
        """The status of each name."""
        report = self.tree.report("module", *words)
        self.findings = report["findings"]
        self.tree.commit()
        return {name["name"]: name["status"] for name in report["modules"][0]["names"]}

    def output(self, compiler, *sources, has_module=True):
        """Builds as CMake would, with no help from humigrate, and runs the program."""
        command = [compiler, "-std=c++20", "-Wall", "-Werror", *self.flags]
        out = self.tree.home
        if has_module and compiler == CLANG:
            unit = ["-c", "modules/lib.cppm", f"-fmodule-output={out}/lib.pcm", "-o", out / "lib.o"]
            self.tree.run(*command, *unit)
            command += [f"-fmodule-file=lib={out}/lib.pcm", out / "lib.o"]
        elif has_module:
            (out / "mapper").write_text(f"lib {out}/lib.gcm\n")
            command += ["-fmodules", f"-fmodule-mapper={out}/mapper"]
            self.tree.run(*command, "-c", "-xc++", "modules/lib.cppm", "-o", out / "lib.o")
            command.append(out / "lib.o")
        self.tree.run(*command, *sources, "-o", out / "program")
        return self.tree.run(out / "program").out
