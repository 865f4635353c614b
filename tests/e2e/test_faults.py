"""Whatever goes wrong during a write, each file is wholly old or new, and a second run finishes."""

import fcntl
import os
import resource
import shutil
import signal
import subprocess
import time

from support import HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

NAMES = [f"{folder}/{number}.cpp" for folder in "xy" for number in range(400)]
NOBODY = 65534


class Faults(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER} | dict.fromkeys(NAMES, SOURCE))

    def contents(self):
        return {self.tree.read(name) for name in NAMES}

    def spares(self):
        return list(self.tree.root.glob("?/.*"))

    def start(self):
        child = subprocess.Popen([HUMIGRATE], cwd=self.tree.root, env=self.tree.env, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.addCleanup(child.stderr.close)
        return child

    def check_second_run(self):
        self.tree.humigrate()
        self.assertEqual((self.contents(), self.spares()), ({MIGRATED}, []))

    def check_untouched(self):
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_file_size_limit(self):
        self.tree.commit({"y/z.cpp": SOURCE + "\n" * 9000})
        result = self.tree.humigrate(status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertRegex(result.err, "y/z.cpp.*too large")
        self.check_untouched()
        self.check_second_run()

    def test_full_disk_for_the_patch(self):
        with open("/dev/full", "w") as full:
            result = subprocess.run([HUMIGRATE, "-n"], cwd=self.tree.root, env=self.tree.env, stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("standard output", result.stderr)

    def test_read_only_folder(self):
        program, as_user = HUMIGRATE, {}
        if os.geteuid() == 0:
            program, as_user = shutil.copy(HUMIGRATE, self.tree.home), {"user": NOBODY, "group": NOBODY}
            self.tree.run("chown", "-R", str(NOBODY), self.tree.home)
        (self.tree.root / "y").chmod(0o555)
        self.assertRegex(self.tree.run(program, status=2, **as_user).err, "y/0.cpp.*Permission denied")
        self.assertEqual((self.contents(), self.spares()), ({SOURCE}, []))
        (self.tree.root / "y").chmod(0o755)
        self.tree.run(program, **as_user)
        self.assertEqual(self.contents(), {MIGRATED})

    def signal_while_writing(self, number):
        """The run goes on in short steps, until a temporary file shows."""
        child = self.start()
        while not self.spares():
            self.assertIsNone(child.poll())
            child.send_signal(signal.SIGCONT)
            time.sleep(0.0005)
            child.send_signal(signal.SIGSTOP)
        child.send_signal(number)
        child.send_signal(signal.SIGCONT)
        self.assertEqual(child.wait(), -number)
        self.assertLessEqual(self.contents(), {SOURCE, MIGRATED})

    def test_interrupt(self):
        self.signal_while_writing(signal.SIGINT)
        self.assertEqual((len(self.contents()), self.spares()), (1, []))
        self.check_second_run()

    def test_kill(self):
        self.signal_while_writing(signal.SIGKILL)
        self.check_second_run()

    def test_edit_during_the_run(self):
        """Writers lock the root, so holding that lock stops the run between reading and writing."""
        root = os.open(self.tree.root, os.O_RDONLY)
        fcntl.flock(root, fcntl.LOCK_EX)
        child = self.start()
        while not self.is_blocked(child):
            self.assertIsNone(child.poll())
            time.sleep(0.01)
        self.tree.write({"y/7.cpp": SOURCE + "// mine\n"})
        os.close(root)
        self.assertEqual(child.wait(), 2)
        self.assertIn("y/7.cpp: changed during the run", child.stderr.read())
        self.assertEqual((self.contents(), self.spares()), ({SOURCE, SOURCE + "// mine\n"}, []))

    @staticmethod
    def is_blocked(child):
        with open("/proc/locks") as locks:
            return any("->" in line and f" {child.pid} " in line for line in locks)

    def test_nothing_is_written_outside_through_a_link(self):
        self.tree.write({"../out/o.cpp": "#include <map>\n"})
        os.symlink("../out/o.cpp", self.tree.root / "link.cpp")
        os.symlink("../out", self.tree.root / "folder")
        self.tree.commit()
        for words in ([], ["x", "link.cpp"], ["x", "folder/o.cpp"]):
            self.tree.humigrate("--force", *words, status=None)
        self.assertEqual((self.tree.read("link.cpp"), self.contents()), ("#include <map>\n", {MIGRATED}))
