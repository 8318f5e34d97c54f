"""Finds the files that together make a shapefile, in a folder or a zip archive."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from layout_studio.core.errors import InputError
from layout_studio.files.disk import read_bytes
from layout_studio.files.importers.archives import unzipped
from layout_studio.files.importers.maps.records import MOST_MEGABYTES, one_line

MOST_UNZIPPED_MEGABYTES = 300
# The .shx only indexes the .shp, which is read from end to end.
_COMPANIONS = (".dbf", ".prj", ".cpg")


@dataclass(frozen=True)
class Bundle:
    """`parts` holds each file's content by its ending, in lower case."""

    layer: str
    parts: dict[str, bytes]


def bundle_beside(path: Path) -> Bundle:
    parts = {".shp": read_bytes(path, MOST_MEGABYTES)}
    try:
        # A file whose name has the very same letter case comes last, and wins.
        for other in sorted(path.parent.iterdir(), key=lambda other: other.stem == path.stem):
            ending, related = other.suffix.lower(), other.stem.casefold() == path.stem.casefold()
            if related and ending in _COMPANIONS and not _is_blank(other):
                parts[ending] = read_bytes(other, MOST_MEGABYTES)
    except OSError as error:
        raise InputError(f"Cannot read the files beside {path.name}: {error.strerror}.") from None
    return Bundle(one_line(path.stem) or "Map", parts)


def bundles_in_zip(path: Path) -> list[Bundle]:
    """In the order of their names. Nothing is unpacked to the disk."""
    groups: dict[str, dict[str, bytes]] = defaultdict(dict)
    stems = []
    for member, data in _unzipped(path).items():
        groups[str(member.with_suffix("")).casefold()][member.suffix.lower()] = data
        if member.suffix.lower() == ".shp":
            stems.append(member.with_suffix(""))
    if not stems:
        raise InputError(f"{path.name} holds no shapefile (.shp). Unpack it to import other files.")
    uses = Counter(stem.name.casefold() for stem in stems)
    return [
        Bundle(
            one_line(stem.name if uses[stem.name.casefold()] == 1 else str(stem)) or "Map",
            groups[str(stem).casefold()],
        )
        for stem in sorted(stems, key=lambda stem: str(stem).casefold())
    ]


def _is_blank(path: Path) -> bool:
    return not path.is_file() or (path.stat().st_size < 100 and not path.read_bytes().strip())


def _unzipped(path: Path) -> dict[PurePosixPath, bytes]:
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        return unzipped(path.name, data, MOST_UNZIPPED_MEGABYTES, _is_part)
    except InputError:
        raise
    except Exception:  # What is raised depends on where the damage lies.
        raise InputError(
            f"{path.name} is damaged or no ordinary zip archive. Unpack it and import the .shp."
        ) from None


def _is_part(member: PurePosixPath) -> bool:
    hidden_twin = member.name.startswith("._")  # macOS adds one for each file.
    return member.suffix.lower() in (".shp", *_COMPANIONS) and not hidden_twin
