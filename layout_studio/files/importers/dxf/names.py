"""The names of layers and blocks."""

import contextlib
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from urllib.parse import quote, unquote

from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.types import DXFTag

_LAYER_CODE = 8


@lru_cache(maxsize=4096)
def readable(name: str) -> str:
    """A name as it was meant, even if the file's code page is not the one that it declares."""
    name = re.sub(r"\\x([a-f][0-9a-f])", lambda code: chr(int(code[1], 16)), name)
    name = decode_dxf_unicode(name)
    with contextlib.suppress(UnicodeError):
        name = name.encode("cp1252", "surrogateescape").decode()
    with contextlib.suppress(UnicodeError):
        if re.search("[\udc80-\udcff]", name):
            name = name.encode(errors="surrogateescape").decode("cp1252")
    return name.encode("utf-16", "surrogatepass").decode("utf-16", "replace").strip()


def with_safe_layers(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    """Quote each entity's layer: ezdxf fails on a polyline whose layer has a slash or the like."""
    for tag in tags:
        yield (
            DXFTag(tag.code, quote(readable(tag.value), safe=""))
            if tag.code == _LAYER_CODE
            else tag
        )


def layer_of(entity: DXFEntity) -> str:
    """Undoes `with_safe_layers`."""
    return unquote(entity.dxf.layer) if entity.dxf.is_supported("layer") else ""
