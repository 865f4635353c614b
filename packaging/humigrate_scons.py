"""A tool for SCons, whose own scanner follows #include and passes over a header import.

    env = Environment(tools=["default", "humigrate_scons"], toolpath=["/usr/local/share/humigrate"])

It needs no humigrate, so a project may keep a copy in site_scons/site_tools.
"""

import re

import SCons.Tool

# SCons takes the opening bracket, the header's name and the closing bracket from the groups.
INCLUDE_OR_IMPORT = re.compile(
    r"^\ufeff?[ \t]*(?:/\*.*?\*/[ \t]*)*"
    r"(?:#[ \t]*(?:include|import)|(?:export[ \t]+)?import)"
    r'(?:[ \t]|\\\r?\n|/\*.*?\*/)*(<|")([^>"\n]+)(>|")',
    re.MULTILINE,
)


def generate(env):
    # All environments and builders share this scanner, which also reads the headers that it finds.
    SCons.Tool.CScanner.cre = INCLUDE_OR_IMPORT


def exists(env):
    return True
