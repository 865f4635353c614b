"""Whatever goes wrong during a write, each file is wholly old or new, and a second run finishes."""

import os
import resource
import shutil
import signal
import subprocess

from support import HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

NAMES = [f"{folder}/{number}.cpp" for folder in "xy" for number in range(3)]
NOBODY = 65534

# Preloaded, it fails or raises a signal at the fourth file, as that is written or exchanged.
SABOTEUR = r"""
#include <errno.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>
static int calls;
long write(int file, const void *bytes, size_t size) {
    if (AT == 'w' && size == %d && ++calls == 4 && (FAULT)) return -1;
    return syscall(SYS_write, file, bytes, size);
}
int renameat2(int a, const char *from, int b, const char *to, unsigned flags) {
    if (AT == 'x' && ++calls == 4 && (FAULT)) return -1;
    return syscall(SYS_renameat2, a, from, b, to, flags);
}
""" % len(
    MIGRATED
)
WRITE, EXCHANGE = "'w'", "'x'"


class Faults(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER} | dict.fromkeys(NAMES, SOURCE))

    def contents(self):
        return {self.tree.read(name) for name in NAMES}

    def spares(self):
        return list(self.tree.root.glob("?/.*"))

    def start(self, at, fault):
        library = self.tree.home / "saboteur.so"
        self.tree.run(
            "gcc",
            "-shared",
            "-fPIC",
            f"-DAT={at}",
            f"-DFAULT={fault}",
            "-xc",
            "-",
            "-o",
            library,
            input=SABOTEUR.encode(),
        )
        env = self.tree.env | {
            "LD_PRELOAD": str(library),
            "ASAN_OPTIONS": "verify_asan_link_order=0:exitcode=99",
        }
        self.tree.humigrate("--check", status=1)
        return subprocess.Popen(
            [HUMIGRATE],
            cwd=self.tree.root,
            env=env,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )

    def finish(self, child, status):
        message = child.communicate()[1]
        self.assertEqual(child.returncode, status, message)
        return message

    def check_second_run(self):
        self.tree.humigrate()
        self.assertEqual((self.contents(), self.spares()), ({MIGRATED}, []))

    def check_untouched(self):
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_file_size_limit(self):
        self.tree.commit({"y/z.cpp": SOURCE + "\n" * 9000})
        result = self.tree.humigrate(
            status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
        )
        self.assertRegex(result.err, "y/z.cpp.*too large")
        self.check_untouched()
        self.check_second_run()

    def test_full_disk_for_the_patch(self):
        with open("/dev/full", "w") as full:
            result = subprocess.run(
                [HUMIGRATE, "-n"],
                cwd=self.tree.root,
                env=self.tree.env,
                stdout=full,
                stderr=subprocess.PIPE,
                text=True,
            )
        self.assertEqual(result.returncode, 2)
        self.assertIn("standard output", result.stderr)

    def test_read_only_folder(self):
        program, as_user = HUMIGRATE, {}
        if os.geteuid() == 0:
            program, as_user = shutil.copy(HUMIGRATE, self.tree.home), {
                "user": NOBODY,
                "group": NOBODY,
            }
            self.tree.run("chown", "-R", str(NOBODY), self.tree.home)
        (self.tree.root / "y").chmod(0o555)
        self.assertRegex(
            self.tree.run(program, status=2, **as_user).err, "y/0.cpp.*Permission denied"
        )
        self.assertEqual((self.contents(), self.spares()), ({SOURCE}, []))
        (self.tree.root / "y").chmod(0o755)
        self.tree.run(program, **as_user)
        self.assertEqual(self.contents(), {MIGRATED})

    def test_full_disk(self):
        for at in (WRITE, EXCHANGE):
            self.assertRegex(
                self.finish(self.start(at, "errno=ENOSPC"), 2), "y/0.cpp.*No space left"
            )
            self.check_untouched()
        self.check_second_run()

    def test_interrupt(self):
        for at, text in ((WRITE, SOURCE), (EXCHANGE, MIGRATED)):
            self.finish(self.start(at, "raise(SIGINT)"), -signal.SIGINT)
            self.assertEqual((self.contents(), self.spares()), ({text}, []))

    def test_kill(self):
        self.finish(self.start(EXCHANGE, "raise(SIGKILL)"), -signal.SIGKILL)
        self.assertEqual(self.contents(), {SOURCE, MIGRATED})
        self.check_second_run()

    def test_edits_during_the_run(self):
        child = self.start(EXCHANGE, "raise(SIGSTOP)")
        os.waitpid(child.pid, os.WUNTRACED)
        edits = {"x/0.cpp": "// after its exchange\n", "y/1.cpp": "// before its exchange\n"}
        self.tree.write(edits)
        child.send_signal(signal.SIGCONT)
        self.assertIn("y/1.cpp: changed during the run", self.finish(child, 2))
        self.assertEqual(
            {name: self.tree.read(name) for name in NAMES}, dict.fromkeys(NAMES, SOURCE) | edits
        )
        self.assertEqual(self.spares(), [])

    def test_nothing_is_written_outside_through_a_link(self):
        self.tree.write({"../out/o.cpp": "#include <map>\n"})
        os.symlink("../out/o.cpp", self.tree.root / "link.cpp")
        os.symlink("../out", self.tree.root / "folder")
        self.tree.commit()
        for words in ([], ["x", "link.cpp"], ["x", "folder/o.cpp"]):
            self.tree.humigrate("--force", *words, status=None)
        self.assertEqual(
            (self.tree.read("link.cpp"), self.contents()), ("#include <map>\n", {MIGRATED})
        )
