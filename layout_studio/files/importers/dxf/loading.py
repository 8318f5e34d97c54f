"""Opens a DXF file, however it was saved or damaged."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.entities import factory
from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from layout_studio.core.errors import InputError
from layout_studio.core.units import counted
from layout_studio.files.disk import read_bytes
from layout_studio.files.importers.dxf import limits
from layout_studio.files.importers.dxf.names import with_safe_layers
from layout_studio.files.importers.survey import Note

_DECIMAL_COMMA = re.compile(rb"(?m)^( *[1-5]\d\n *[-+]?\d+),(?=\d+(?:[eE][-+]?\d+)?$)")
_NEWER_THAN_R12 = re.compile(rb"\n *0\n(?:LWPOLYLINE|SPLINE|ELLIPSE|HATCH|MLINE)\n")
_R2000_HEADER = b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n"

# What ezdxf repairs is told in notes, not on standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def load(path: Path) -> tuple[Document, list[Note]]:
    data = read_bytes(path, limits.MOST_MEGABYTES)
    if re.match(rb"AC10\d\d", data):
        raise InputError(f"{path.name} is a DWG file. Save it as DXF in a CAD program.")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return Document.load(with_safe_layers(binary_tags_loader(data))), []
        data = _as_cad_wrote_it(data)
        limits.check_records(data)
        return _recovered(data)
    except (limits.OverLimitError, MemoryError):
        raise
    except Exception as error:  # ezdxf lets many kinds of error out of a damaged file.
        cause = str(error)[:120] if isinstance(error, DXFStructureError) else "It is damaged."
        raise InputError(f"{path.name} is not a DXF file that can be read. {cause}") from None


def _as_cad_wrote_it(data: bytes) -> bytes:
    """Undo what an editor or a locale may have done to encoding, white space and numbers."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
        escapes = {ord(one): f"\\U+{ord(one):04X}" for one in set(text) if not one.isascii()}
        data = text.translate(escapes).encode()
    data = data.removeprefix(codecs.BOM_UTF8).strip(b" \t\r\n\x1a")
    for ending in (b"\r\r\n", b"\r\n", b"\r"):
        data = data.replace(ending, b"\n")
    limits.check_values(data)
    trimmed = io.BytesIO()  # Joining the lines would take over 100 bytes for each.
    trimmed.writelines(line.rstrip() + b"\n" for line in io.BytesIO(data))
    return _DECIMAL_COMMA.sub(rb"\1.", trimmed.getvalue()[:-1])


def _recovered(data: bytes) -> tuple[Document, list[Note]]:
    """Recovery without ezdxf's audit, whose search for cycles can take exponential time."""
    if not re.search(rb"(?i)0\nSECTION\n", data):
        raise DXFStructureError("It has no sections.")
    if b"$ACADVER" not in data and _NEWER_THAN_R12.search(data):
        data = _R2000_HEADER + data  # Or it would be read as R12, and lose those entities.
    notes = []
    if not re.search(rb"(?i)\nEOF\b", data):
        notes.append(Note("The file is cut short, so parts of the drawing may be missing."))
        data = data[: max(data.rfind(b"\n  0\n"), data.rfind(b"\n0\n"))] + b"\n0\nENDSEC\n0\nEOF"
    try:
        recovery = recover.Recover.run(io.BytesIO(data))
    except DXFStructureError:
        recovery = recover.Recover.run(io.BytesIO(data), recover.synced_bytes_loader)
        notes.append(Note("Skipped unreadable lines of the file, so check the result."))
    if faults := len(recovery.errors) + len(recovery.fixes):
        notes.append(Note(f"Repaired {counted(faults, 'fault')} in the file."))
    try:
        document = Document.from_tags(_tags_of(recovery))
    except Exception:  # One damaged entity should not cost the whole drawing.
        notes.append(Note(f"Skipped {counted(_drop_unloadable(recovery), 'damaged record')}."))
        document = Document.from_tags(_tags_of(recovery))
    if b"$INSUNITS" not in data:  # ezdxf makes up a header in metres where there is none.
        document.header["$INSUNITS"] = 0
    return document, notes


def _drop_unloadable(recovery: recover.Recover) -> int:
    dropped = 0
    for name in recovery.section_dict.keys() & {"TABLES", "BLOCKS", "ENTITIES", "OBJECTS"}:
        heading, *records = recovery.section_dict[name]
        sound = list(filter(_loads, records))
        recovery.section_dict[name] = [heading, *sound]
        dropped += len(records) - len(sound)
    return dropped


def _loads(tags: Any) -> bool:
    try:
        factory.load(ExtendedTags(tags))
    except Exception:
        return False
    return True


def _tags_of(recovery: recover.Recover) -> Iterator[DXFTag]:
    for section in recovery.section_dict.values():
        for tags in section:
            yield from with_safe_layers(tags)
        yield DXFTag(0, "ENDSEC")
    yield DXFTag(0, "EOF")
