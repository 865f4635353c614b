"""include-reader: build systems and scripts that look for #include lines themselves."""

from support import HEADER, SOURCE, TreeTest

BUILD_SYSTEMS = {
    "SConstruct": "Program('main.cpp')\n",
    "wscript": "def build(bld): pass\n",
    "app.pro": "SUBDIRS = lib\n",
    "Jamroot.jam": "exe app : main.cpp ;\n",
    "Makefile": "depend:\n\tmakedepend -- $(CXXFLAGS) -- main.cpp\n",
}
READERS = {
    "amalgamate.py": "print(open('main.cpp').read())\n",
    "tools/make_single_header.sh": "cat *.h\n",
    "tools/a.py": r"""PATTERN = re.compile(r'\s*#\s*include\s*"(.*)"')""",
    "tools/b.py": "if line.startswith('#include'): pass\n",
    "tools/c.py": "if '#include' in line: pass\n",
    "tools/d.py": """re.findall('#include "(.+)"', text)\n""",
    "tools/e.sh": "grep -h '#include' *.cpp\n",
    "tools/f.pl": "print if /^#include/;\n",
    "tools/g.cmake": 'file(STRINGS a.h lines REGEX "#[ \\t]*include")\n',
    "tools/join": "#!/bin/sh\nsed '/#include/d' a.h main.cpp\n",
}
OTHERS = {
    "write.py": """out.write('#include "%s"\\n' % name)\nprint(f'#include <{name}>')\n""",
    "write.sh": "cat <<END\n#include <map>\nEND\necho '#include \"a.h\"'\n",
    "comment.py": "# grep '#include' would do, or makedepend -Y\n",
    "check.cmake": 'check_cxx_source_compiles("#include <map>\nint main() {}" WORKS)\n',
    "folders.py": "if line.startswith('#include <...> search starts here'): pass\n",
    "proguard.pro": "-keep class A\n",
    "README": "grep '#include' *.cpp\n",
}


class IncludeReaders(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER, "main.cpp": SOURCE})

    def warned(self, *words):
        findings = self.tree.report(*words or ["-n"], status=None)["findings"]
        return sorted(each["path"] for each in findings if each["rule"] == "include-reader")

    def test_each_build_system_once_and_each_script(self):
        nested = {"lib/wscript": "", "lib/lib.pro": "SOURCES = a.cpp\n", "lib/Jamfile": ""}
        self.tree.write(BUILD_SYSTEMS | nested | READERS | OTHERS)
        self.assertEqual(self.warned(), sorted(BUILD_SYSTEMS | READERS))

    def test_the_report_has_the_file_and_the_cure(self):
        self.tree.write({"SConstruct": ""})
        result = self.tree.humigrate()
        self.assertRegex(
            result.out + result.err, "(?s)SConstruct:1:1: warning: .*humigrate_scons.py"
        )

    def test_a_cure_ends_the_warning(self):
        self.tree.write(
            {
                "SConstruct": "",
                "site_scons/site_init.py": "Tool('humigrate_scons')\n",
                "wscript": "conf.load('gccdeps')\n",
                "app.pro": "SOURCES = main.cpp\n",
                ".qmake.conf": "CONFIG += GNUmake gcc_MD_depends\n",
                "amalgamate.sh": "humigrate --to-include\n",
            }
        )
        self.assertEqual(self.warned(), [])

    def test_only_a_run_that_takes_includes_away_warns(self):
        self.tree.commit({"SConstruct": ""})
        self.tree.write({"new.cpp": SOURCE})
        self.tree.git("add", "new.cpp")
        for words in (["--check"], ["--staged", "--check"], ["-n", "--guard", "UNITS"]):
            self.assertEqual(self.warned(*words), [], words)
        self.assertEqual(self.warned("."), ["SConstruct"])
        self.assertEqual(self.warned(), [])

    def test_the_configuration_turns_it_off(self):
        self.tree.write({"SConstruct": "", "vendor/amalgamate.py": ""})
        self.tree.write({".humigrate.yaml": "exclude: ['^vendor/']\n"})
        self.assertEqual(self.warned(), ["SConstruct"])
        self.tree.write({".humigrate.yaml": "rules:\n  include-reader: off\n"})
        self.assertEqual(self.warned(), [])
