"""Packages from the Debian archives that this machine already uses.

apt gets a sources list and package lists of its own, so the machine's stay as they are.
"""

import re
import shutil
import sys
from pathlib import Path

from commands import Failure, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
RELEASES = ("forky", "trixie", "bookworm")


def source_entries() -> list[str]:
    """A deb-src line for each of Debian's entries. apt reads them, in either format."""
    listing = run("apt-get", "indextargets", "Created-By: Packages", "Origin: Debian")
    entries = []
    for stanza in listing.split("\n\n"):
        fields = dict(line.split(": ", 1) for line in stanza.splitlines() if ": " in line)
        if fields.get("Component") == "main":
            archive = f"{fields['Repo-URI']} {fields['Release']}"
            entries.append(f"deb-src [signed-by={KEYRING}] {archive} main\n")
    if not entries:
        raise Failure("apt knows no Debian archive; run apt-get update")
    return list(dict.fromkeys(entries))


def apt_get(state: Path, *words: str) -> None:
    settings = {
        "Dir::Etc::SourceList": "/dev/null",
        "Dir::Etc::SourceParts": state / "sources",
        "Dir::State::Lists": state / "lists",
        "Dir::Cache": state / "cache",
    }
    options = [f"-o{name}={value}" for name, value in settings.items()]
    run("apt-get", "-q", *options, *words, cwd=state / "download")


def unpack_from(entries: list[str], package: str, state: Path) -> Path:
    download = state / "download"
    shutil.rmtree(download, ignore_errors=True)
    for name in ("sources", "lists/partial", "cache", "download"):
        (state / name).mkdir(parents=True, exist_ok=True)
    (state / "sources/debian.list").write_text("".join(entries))

    apt_get(state, "update")
    apt_get(state, "source", "--only-source", package)
    return next(path for path in download.iterdir() if path.is_dir())


def unpack(package: str, state: Path) -> Path:
    """Returns the patched sources, which stay in apt's folder `state` until the next call.

    A mirror's lists can name a package that it does not have. An older release's then stands in.
    """
    entries = source_entries()
    own = next((entry for entry in entries if entry.split()[-2] in RELEASES), None)
    for older in RELEASES[RELEASES.index(own.split()[-2]) + 1 :] if own else ():
        try:
            return unpack_from(entries, package, state)
        except Failure as failure:
            if "404  Not Found" not in str(failure):
                raise
        print(f"{package}: the mirror lacks it; trying that of {older}", file=sys.stderr)
        entries = [re.sub(r"\S+ main$", f"{older} main", own)]
    return unpack_from(entries, package, state)


def unpack_binary(package: str, state: Path) -> tuple[Path, str]:
    """Returns the files that it would install, and its version."""
    download = state / "download"
    shutil.rmtree(download, ignore_errors=True)
    download.mkdir(parents=True)
    run("apt-get", "-q", "download", package, cwd=download)
    [archive] = download.glob("*.deb")
    run("dpkg-deb", "-x", archive, download / "files")
    return download / "files", run("dpkg-deb", "-f", archive, "Version").strip()


def version_of(sources: Path) -> str:
    heading = (sources / "debian/changelog").read_text(errors="replace")
    return re.split(r"[()]", heading, maxsplit=2)[1]
