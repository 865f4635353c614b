"""A contributor who has the pre-commit framework, and no humigrate."""

import shutil

from support import HEADER, MIGRATED, SOURCE, SOURCE_ROOT, TreeTest, path_without_humigrate


class Contributor(TreeTest):
    def test_the_first_commit_builds_humigrate(self):
        provider = self.new_tree()
        for entry in SOURCE_ROOT.iterdir():
            if entry.is_file() and entry.name != ".git":
                shutil.copy(entry, provider.root)
            elif not entry.name.startswith((".", "build", "fixtures")):
                shutil.copytree(entry, provider.root / entry.name, symlinks=True)
        provider.commit()
        revision = provider.git("rev-parse", "HEAD").strip()
        config = (
            f"repos:\n- repo: {provider.root}\n  rev: {revision}\n  hooks:\n  - id: humigrate\n"
        )
        self.tree.commit({".pre-commit-config.yaml": config, "a.h": HEADER, "a.cpp": "\n"})

        path = path_without_humigrate(self.tree.home / "bin")
        self.tree.env |= {"PATH": path, "CMAKE_BUILD_TYPE": "None"}
        self.tree.run("pre-commit", "install")
        self.tree.write({"a.cpp": SOURCE})
        message = self.tree.run("git", "commit", "-am", "Test", status=1).err
        self.assertIn("Building humigrate", message)

        self.tree.run("sh", "-c", message.split("To fix: ")[1].splitlines()[0])
        self.tree.git("commit", "-am", "Test")
        self.assertEqual(self.tree.git("show", "HEAD:a.cpp"), MIGRATED)
        self.assertNotIn("Building", self.tree.run("pre-commit", "run", "--all-files", "-v").out)
