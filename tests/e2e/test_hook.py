"""The pre-commit hook, driven by the real git and pre-commit."""

import itertools
import os
import shutil
import unittest

from support import HEADER, MIGRATED, SOURCE, SOURCE_ROOT, TreeTest

READS_FAST = HEADER + "#ifdef FAST\nint fast();\n#endif\n"


class HookTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.humigrate("hook", "install")

    def start(self):
        """A half-migrated repository."""
        self.tree.commit(
            {"a.h": HEADER, "old.cpp": SOURCE, "lib/done.cpp": MIGRATED.replace("a.h", "../a.h")}
        )

    def start_side_branch(self, text):
        """The branch `side` adds new.cpp, and main goes on without it."""
        self.start()
        self.tree.git("switch", "-qc", "side")
        self.tree.commit({"new.cpp": text})
        self.tree.git("switch", "-q", "main")
        self.tree.commit({"old.cpp": MIGRATED})

    def stage(self, files):
        self.tree.write(files)
        self.tree.git("add", *files)

    def accepts(self, *words, **options):
        self.assertEqual(self.tree.run("git", "commit", "-qm", "Test", *words, **options).err, "")

    def refuses(self, place, *words, **options):
        message = self.tree.run("git", "commit", "-qm", "Test", *words, status=1, **options).err
        self.assertIn(place, message)
        self.assertNotIn("old.cpp:1:", message)
        return message

    def refuses_until_fixed(self, name="new.cpp", source=SOURCE, **options):
        self.stage({name: source})
        message = self.refuses("new.cpp:1:", **options)
        self.tree.run("sh", "-c", message.split("To fix: ")[1], **options)
        self.accepts(**options)


class WhatIsJudged(HookTest):
    def test_first_commit(self):
        self.stage({"a.h": HEADER})
        self.refuses_until_fixed()
        self.assertEqual(self.tree.git("show", "HEAD:new.cpp"), MIGRATED)

    def test_old_includes_pass_and_new_ones_do_not(self):
        self.start()
        self.stage({"old.cpp": "// moved down\n" + SOURCE})
        self.accepts()
        self.stage({"old.cpp": "// moved down\n#include <vector>\n" + SOURCE})
        self.assertNotIn("old.cpp:3", self.refuses("old.cpp:2:"))

    def test_an_include_that_must_stay_passes(self):
        self.tree.commit({"a.h": READS_FAST, "old.cpp": "#define FAST\n" + SOURCE})
        self.stage({"new.cpp": SOURCE})
        self.accepts()

    def test_an_earlier_attempt_does_not_decide(self):
        self.tree.commit({"a.h": READS_FAST, "old.cpp": "#define FAST\n" + SOURCE})
        self.stage({"old.cpp": "\n", "new.cpp": SOURCE})
        self.refuses("new.cpp:1:")
        self.tree.git("checkout", "HEAD", "old.cpp")
        self.accepts()

    def test_since_in_a_shallow_clone(self):
        self.start_side_branch("int n;\n")
        for depth, status in [("2", 0), ("1", 2)]:
            clone = ("clone", "-q", "--depth", depth, "--no-single-branch", "-b", "side")
            self.tree.git(*clone, self.tree.root.as_uri(), f"../{depth}")
            result = self.tree.humigrate("--since", "origin/main", cwd=f"../{depth}", status=status)
        self.assertIn("shallow clone", result.err)

    def test_the_index_counts_and_not_the_disk(self):
        self.start()
        self.stage({"new.cpp": SOURCE})
        self.tree.write({"new.cpp": MIGRATED, "a.h": "int unguarded;\n"})
        self.refuses("new.cpp:1:")
        self.stage({"new.cpp": MIGRATED})
        self.tree.write({"new.cpp": SOURCE})
        (self.tree.root / "a.h").unlink()
        self.accepts()

    def test_commit_all_and_commit_path(self):
        self.start()
        self.tree.write({"old.cpp": SOURCE + "// fine\n", "lib/done.cpp": "#include <map>\n"})
        self.refuses("lib/done.cpp:1:", "-a")
        self.refuses("lib/done.cpp:1:", "lib/done.cpp")
        self.tree.git("add", "lib")
        self.accepts("old.cpp")

    def test_malformed_import(self):
        self.start()
        self.refuses_until_fixed(source='import\n"a.h";\n')

    def test_header_edit_that_breaks_an_import_elsewhere(self):
        self.tree.commit({"a.h": HEADER, "user.cpp": "#define FAST\n" + MIGRATED})
        self.stage({"a.h": READS_FAST})
        self.assertIn("macro-not-inherited", self.refuses("user.cpp:2:"))
        self.tree.commit()
        self.stage({"a.h": READS_FAST + "// an old fault is not this change's\n"})
        self.accepts()

    def test_an_edit_to_a_header_of_any_name(self):
        names = ("Core", "vector.icc", "kernels.cuh", "notes.md", "part.cpp")
        for name, has_database in itertools.product(names, (False, True)):
            self.tree = self.new_tree()
            if has_database:
                self.tree.database("user.cpp")
            header = f'{HEADER}#include "{name}"\n'
            self.tree.commit({name: "\n", "a.h": header, "user.cpp": "#define FAST\n" + MIGRATED})
            self.stage({name: "#ifdef FAST\nint fast();\n#endif\n"})
            self.assertIn("user.cpp:2:", self.tree.humigrate("--staged", status=1).out, name)

    def test_a_file_that_no_source_reads_needs_no_database(self):
        self.start()
        self.stage({"README": "Read me.\n"})
        self.assertEqual(self.tree.humigrate("--staged", "-p", "nowhere").out, "")
        self.stage({"a.h": READS_FAST})
        self.assertIn("nowhere", self.tree.humigrate("--staged", "-p", "nowhere", status=2).err)

    def test_renames_and_deletions(self):
        self.start()
        self.tree.git("mv", "old.cpp", "renamed.cpp")
        self.accepts()
        self.tree.git("rm", "-q", "renamed.cpp")
        self.accepts()

    def test_deleting_an_imported_header_warns(self):
        self.start()
        self.tree.git("rm", "-q", "a.h", "old.cpp")
        self.assertIn("lib/done.cpp:1:", self.tree.humigrate("--staged", status=None).out)

    def test_merge(self):
        self.start()
        self.tree.git("switch", "-qc", "side")
        self.tree.commit({"side.cpp": SOURCE})
        self.tree.git("switch", "-q", "main")
        self.tree.commit({"main.cpp": SOURCE + "// other\n"})
        self.tree.git("merge", "-q", "--no-commit", "side")
        self.refuses_until_fixed(source="#include <map>\n")
        self.assertEqual(self.tree.git("show", "HEAD:side.cpp"), SOURCE)

    def test_since(self):
        self.start_side_branch("#include <map>\n")
        self.tree.git("switch", "-q", "side")
        findings = self.tree.report("--since", "main", status=1)["findings"]
        self.assertEqual([(f["path"], f["line"]) for f in findings], [("new.cpp", 1)])
        self.assertIn("nowhere", self.tree.humigrate("--since", "nowhere", status=2).err)


class TheAdvice(HookTest):
    """The command after "To fix:"."""

    INCLUDE = "#include <map>\n"
    IMPORT = "import <map>;\n"

    def setUp(self):
        super().setUp()
        self.start()

    def follow(self, *words, **options):
        message = self.tree.run("git", "commit", "-qm", "Test", *words, status=1, **options).err
        return self.tree.run("sh", "-c", message.split("To fix: ")[1], **options).out

    def versions(self, name="old.cpp"):
        return self.tree.git("show", f":{name}"), self.tree.read(name)

    def test_commit_all_leaves_the_index_and_old_includes(self):
        self.tree.write({"old.cpp": self.INCLUDE + SOURCE})
        self.follow("-a")
        self.assertEqual(self.versions(), (SOURCE, self.IMPORT + SOURCE))
        self.accepts("-a")

    def test_commit_path_keeps_another_staged_version(self):
        self.stage({"old.cpp": SOURCE + "// staged\n"})
        self.tree.write({"old.cpp": self.INCLUDE + SOURCE})
        self.follow("old.cpp")
        self.assertEqual(self.versions(), (SOURCE + "// staged\n", self.IMPORT + SOURCE))
        self.accepts("old.cpp")

    def test_commit_include(self):
        self.stage({"new.cpp": SOURCE})
        self.tree.write({"old.cpp": self.INCLUDE + SOURCE})
        self.follow("-i", "old.cpp")
        self.accepts("-i", "old.cpp")
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_unstaged_edits_stay_unstaged(self):
        self.stage({"old.cpp": self.INCLUDE + SOURCE})
        edited = "// above\n%s#include <set>\n" + SOURCE + "// below\n"
        self.tree.write({"old.cpp": edited % self.INCLUDE})
        self.assertEqual(self.follow(), "")
        self.assertEqual(self.versions(), (self.IMPORT + SOURCE, edited % self.IMPORT))
        self.accepts()

    def test_an_unstaged_edit_of_the_same_line(self):
        self.stage({"old.cpp": self.INCLUDE + SOURCE})
        self.tree.write({"old.cpp": "#include <set>\n" + SOURCE})
        self.assertIn("old.cpp: left as it is on disk", self.follow())
        self.assertEqual(self.versions(), (self.IMPORT + SOURCE, "#include <set>\n" + SOURCE))
        self.accepts()

    def test_an_unstaged_edit_between_two_includes(self):
        self.stage({"new.cpp": self.INCLUDE + "#include <set>\n"})
        self.tree.write({"new.cpp": self.INCLUDE + "// between\n#include <set>\n"})
        self.follow()
        self.accepts()
        self.assertEqual(self.tree.git("show", "HEAD:new.cpp"), self.IMPORT + "import <set>;\n")
        self.assertIn("// between\n", self.tree.read("new.cpp"))

    def test_odd_names_from_a_subfolder(self):
        names = ["-n.cpp", "it's $a b.cpp", "*.cpp", ":(top).cpp", "é\t\n.cpp", "lib/\udcff.cpp"]
        self.tree.write(dict.fromkeys(names, self.INCLUDE))
        self.tree.git("add", "-A")
        self.tree.write({"old.cpp": SOURCE + "// not meant\n"})
        self.follow(cwd="lib")
        self.accepts(cwd="lib")
        self.assertEqual({self.tree.read(name) for name in names}, {self.IMPORT})
        self.assertEqual(self.tree.git("status", "--short"), " M old.cpp\n")

    def test_a_fix_is_made_once(self):
        self.refuses_until_fixed()
        self.assertIn("no fix", self.tree.humigrate("hook", "fix", status=2).err)

    def test_a_locked_index_is_an_error_and_the_fix_waits(self):
        self.stage({"new.cpp": SOURCE})
        self.refuses("new.cpp:1:")
        self.tree.write({".git/index.lock": ""})
        self.assertIn("index.lock", self.tree.humigrate("hook", "fix", status=2).err)
        (self.tree.root / ".git/index.lock").unlink()
        self.tree.humigrate("hook", "fix")
        self.assertEqual(self.versions("new.cpp"), (MIGRATED, MIGRATED))

    def test_a_filter_and_an_encoding(self):
        self.tree.git("config", "filter.tabs.clean", "tr '\t' @")
        self.tree.git("config", "filter.tabs.smudge", "tr @ '\t'")
        attributes = "tabs.cpp filter=tabs\nwide.cpp text working-tree-encoding=UTF-16LE\n"
        self.tree.commit({".gitattributes": attributes})
        self.stage({"tabs.cpp": "//\t\n" + SOURCE, "wide.cpp": SOURCE.encode("utf-16-le")})
        self.follow()
        self.assertEqual(self.versions("tabs.cpp"), ("//@\n" + MIGRATED, "//\t\n" + MIGRATED))
        self.assertEqual((self.tree.root / "wide.cpp").read_text("utf-16-le"), MIGRATED)
        self.accepts()


class KindsOfRepository(HookTest):
    def test_autocrlf(self):
        self.tree.git("config", "core.autocrlf", "true")
        self.tree.git("config", "core.safecrlf", "false")
        self.start()
        self.refuses_until_fixed(source=SOURCE.replace("\n", "\r\n"))
        self.assertEqual(self.tree.read("new.cpp"), MIGRATED.replace("\n", "\r\n"))

    def test_eol_attribute(self):
        self.tree.commit({".gitattributes": "*.cpp text eol=crlf\n", "a.h": HEADER})
        self.refuses_until_fixed(source=SOURCE.replace("\n", "\r\n"))
        self.assertEqual(self.tree.git("show", "HEAD:new.cpp"), MIGRATED)

    def test_split_index(self):
        self.start()
        self.tree.git("update-index", "--split-index")
        self.refuses_until_fixed()

    def check_sparse(self, option):
        self.tree.commit({"far/b.h": HEADER, "near/c.cpp": "\n"})
        self.tree.git("sparse-checkout", "set", "--cone", option, "near")
        self.stage({"near/new.cpp": '#include "../far/b.h"\n'})
        self.refuses("near/new.cpp:1:")
        self.refuses_until_fixed("near/new.cpp", "#include <map>\n")

    def test_sparse_checkout(self):
        self.check_sparse("--no-sparse-index")

    def test_sparse_index(self):
        self.check_sparse("--sparse-index")

    def allow_extensions(self):
        """libgit2 1.5 leaks while it looks for them."""
        rules = self.tree.home / "leaks"
        rules.write_text("leak:libpcre2\n")
        self.tree.env["LSAN_OPTIONS"] = f"suppressions={rules}:print_suppressions=0"

    def start_again(self, *options):
        shutil.rmtree(self.tree.root / ".git")
        self.tree.git("init", "-q", *options)
        self.tree.humigrate("hook", "install")

    def check_every_use(self):
        self.tree.write({".gitignore": "/made/\n", "made/x.cpp": SOURCE})
        self.start()
        self.assertEqual(set(self.tree.rules()), {"old.cpp:1"})
        self.refuses_until_fixed()
        self.tree.humigrate("--since", "HEAD~")
        self.tree.humigrate("--branch", "campaign")
        self.assertEqual(self.tree.git("show", "campaign:old.cpp"), MIGRATED)

    def test_sha256(self):
        self.allow_extensions()
        self.start_again("--object-format=sha256")
        self.check_every_use()

    def test_an_extension_that_libgit2_lacks(self):
        self.allow_extensions()
        self.tree.git("config", "core.repositoryformatversion", "1")
        self.tree.git("config", "extensions.preciousObjects", "true")
        self.check_every_use()

    def test_git_dir(self):
        shutil.move(self.tree.root / ".git", self.tree.home / "elsewhere")
        self.tree.env |= {"GIT_DIR": "../elsewhere", "GIT_WORK_TREE": "."}
        self.check_every_use()

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a folder away")
    def test_safe_directory(self):
        self.start()
        self.tree.run("chown", "-R", "1234", ".")
        self.tree.humigrate("--check", status=1)
        self.tree.git("config", "--global", "safe.directory", "*")
        self.refuses_until_fixed()

    def test_a_clean_filter(self):
        self.tree.git("config", "filter.pointer.clean", "cat > /dev/null; echo 'oid \"0'")
        self.tree.commit({".gitattributes": "a.h filter=pointer\n", "a.h": HEADER})
        self.refuses_until_fixed()

    def test_working_tree_encoding(self):
        for name, codec in [("UTF-16", "utf-16"), ("ISO-8859-1", "latin-1")]:
            attributes = f"*.cpp text working-tree-encoding={name}\n"
            source = ("// é\n" + SOURCE).encode(codec)
            self.tree.commit({".gitattributes": attributes, "a.h": HEADER, "old.cpp": source})
            objects = self.tree.git("count-objects")
            patch = self.tree.humigrate("--dry-run").stdout
            self.assertEqual(self.tree.git("count-objects"), objects)
            self.tree.git("apply", input=patch)
            self.assertEqual((self.tree.root / "old.cpp").read_text(codec), "// é\n" + MIGRATED)

    def test_linked_work_tree(self):
        self.start()
        self.tree.git("worktree", "add", "-q", "../linked")
        self.tree.root = self.tree.home / "linked"
        self.assertIn("installed already", self.tree.humigrate("hook", "install").out)
        self.refuses_until_fixed()

    def test_submodule(self):
        inner = self.new_tree()
        inner.commit({"a.h": HEADER, "old.cpp": SOURCE})
        self.tree.git(
            "-c", "protocol.file.allow=always", "submodule", "add", "-q", inner.root, "sub"
        )
        self.accepts()
        self.refuses_until_fixed(source='#include "sub/a.h"\n')
        self.tree.root /= "sub"
        self.tree.humigrate("hook", "install")
        self.refuses_until_fixed()


class Installing(TreeTest):
    def test_hooks_path(self):
        self.tree.git("config", "core.hooksPath", "tools/hooks")
        self.tree.write({"src/a.cpp": "#include <map>\n"})
        self.tree.humigrate("hook", "install", cwd="src")
        self.tree.git("add", "src")
        self.tree.git("commit", "-m", "Test", status=1)
        self.tree.humigrate("hook", "uninstall")
        self.tree.git("commit", "-m", "Test")

    def test_an_existing_hook_still_runs_and_comes_back(self):
        hook, theirs = ".git/hooks/pre-commit", "#!/bin/sh\necho theirs >&2; exit 1\n"
        self.tree.write({hook: theirs})
        (self.tree.root / hook).chmod(0o755)
        self.tree.humigrate("hook", "install")
        self.tree.humigrate("hook", "install")
        self.assertEqual(
            self.tree.run("git", "commit", "--allow-empty", "-m", "Test", status=1).err, "theirs\n"
        )
        self.tree.humigrate("hook", "uninstall")
        self.tree.humigrate("hook", "uninstall")
        self.assertEqual(self.tree.read(hook), theirs)

    def test_an_existing_hook_that_goes_by_its_name(self):
        beside = 'exec "$(dirname "$0")/../../checks/${0##*/}"\n'
        in_python = (
            "import os, sys\nos.execv('checks/' + os.path.basename(sys.argv[0]), ['check'])\n"
        )
        self.tree.write({"checks/pre-commit": "#!/bin/sh\necho refused >&2; exit 1\n"})
        (self.tree.root / "checks/pre-commit").chmod(0o755)
        for text in (
            "#!/usr/bin/env sh\n" + beside,
            "#!/bin/bash -e\n" + beside,
            "#!/usr/bin/env python3\n" + in_python,
        ):
            self.tree.write({".git/hooks/pre-commit": text})
            (self.tree.root / ".git/hooks/pre-commit").chmod(0o755)
            self.tree.humigrate("hook", "install")
            result = self.tree.run("git", "commit", "--allow-empty", "-m", "Test", status=1)
            self.assertEqual(result.err, "refused\n", text)
            self.tree.humigrate("hook", "uninstall")

    def test_an_edited_hook_is_left(self):
        self.tree.humigrate("hook", "install")
        self.tree.write(
            {".git/hooks/pre-commit": self.tree.read(".git/hooks/pre-commit") + "mine\n"}
        )
        self.assertIn("edited", self.tree.humigrate("hook", "uninstall", status=2).err)


class PreCommitFramework(TreeTest):
    def use(self, hook):
        provider = self.new_tree()
        shutil.copy(SOURCE_ROOT / ".pre-commit-hooks.yaml", provider.root)
        shutil.copytree(SOURCE_ROOT / "packaging", provider.root / "packaging")
        provider.commit()
        revision = provider.git("rev-parse", "HEAD").strip()
        config = f"repos:\n- repo: {provider.root}\n  rev: {revision}\n  hooks:\n  - id: {hook}\n"
        self.tree.commit({".pre-commit-config.yaml": config, "a.h": HEADER, "old.cpp": SOURCE})
        self.tree.write({"new.cpp": SOURCE})
        self.tree.git("add", "new.cpp")

    def test_checking(self):
        self.use("humigrate")
        self.assertIn("new.cpp:1:", self.tree.run("pre-commit", "run", status=1).out)
        self.assertEqual(self.tree.read("new.cpp"), SOURCE)

    def test_checking_in_ci(self):
        self.use("humigrate")
        self.tree.commit()
        self.tree.commit({"fine.cpp": "int n;\n"})
        between = ("pre-commit", "run", "--from-ref")
        self.tree.run(*between, "HEAD~", "--to-ref", "HEAD")
        output = self.tree.run(*between, "HEAD~2", "--to-ref", "HEAD~", status=1).out
        self.assertEqual(("new.cpp:1:" in output, "old.cpp:1:" in output), (True, False))
        self.assertIn("old.cpp:1:", self.tree.run("pre-commit", "run", "--all-files", status=1).out)

    def test_the_advice_spares_what_the_framework_had_stashed(self):
        self.use("humigrate")
        self.tree.run("pre-commit", "install")
        self.tree.write({"new.cpp": SOURCE + "// later\n"})
        message = self.tree.run("git", "commit", "-m", "Test", status=1).err
        self.tree.run("sh", "-c", message.split("To fix: ")[1].splitlines()[0])
        self.tree.git("commit", "-m", "Test")
        self.assertEqual(self.tree.git("show", "HEAD:new.cpp"), MIGRATED)
        self.assertEqual(self.tree.read("new.cpp"), MIGRATED + "// later\n")

    def test_other_stages_are_left_alone(self):
        self.use("humigrate")
        self.tree.git("switch", "-qc", "other")
        self.tree.commit()
        self.tree.git("switch", "-q", "main")
        self.tree.run("pre-commit", "install", "-t", "post-checkout")
        self.tree.git("worktree", "add", "-q", "--detach", "../second")
        self.assertNotIn("humigrate", self.tree.run("git", "checkout", "-q", "other").err)

    def test_all_files_pass_after_a_migration(self):
        for hook in ("humigrate", "humigrate-fix"):
            self.tree = self.new_tree()
            self.tree.write({"not_built.cpp": SOURCE})
            self.tree.database("old.cpp", "new.cpp")
            self.use(hook)
            self.tree.humigrate()
            self.tree.run("pre-commit", "run", "--all-files")
            self.tree.commit()
            self.tree.run("pre-commit", "run", "--all-files")
            self.assertEqual(self.tree.read("not_built.cpp"), SOURCE)

    def test_both_hooks_run_once_in_any_order_of_installing(self):
        entry = "sh -c 'echo ran >> ../log'"
        config = f'repos:\n- repo: local\n  hooks:\n  - {{id: x, name: x, language: system, entry: "{entry}"}}\n'
        self.tree.commit({".pre-commit-config.yaml": config, "a.h": HEADER})
        ours, theirs = ("humigrate", "hook", "install"), ("pre-commit", "install")
        for order in [(ours, theirs, ours), (theirs, ours, theirs)]:
            shutil.rmtree(self.tree.root / ".git/hooks")
            for command in order:
                self.tree.run(*command)
            for text, status in [(SOURCE, 1), (MIGRATED + f"// {order[0][0]}\n", 0)]:
                self.tree.write({"new.cpp": text, "../log": ""})
                self.tree.git("add", "new.cpp")
                self.tree.git("commit", "-m", "Test", status=status)
                self.assertEqual(self.tree.read("../log"), "ran\n")
            self.tree.humigrate("hook", "uninstall")
            self.assertFalse((self.tree.root / ".git/hooks/pre-commit.legacy").exists())

    def test_fixing(self):
        self.use("humigrate-fix")
        self.tree.run("pre-commit", "run", status=1)
        self.assertEqual((self.tree.read("new.cpp"), self.tree.read("old.cpp")), (MIGRATED, SOURCE))
        self.tree.git("add", "new.cpp")
        self.tree.run("pre-commit", "run")
