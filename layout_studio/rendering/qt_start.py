"""Starts Qt, or says what it lacks. Left to itself, Qt aborts the process."""

import ctypes
import os
import sys

from layout_studio.core.errors import InputError

# Each library with its package on Debian or Ubuntu, and on Fedora.
_FOR_PAINTING = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
}
_FOR_X11 = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}


def require_libraries(*, for_x11: bool) -> None:
    """On Linux, raise InputError with the packages to install if Qt's libraries are missing."""
    if not sys.platform.startswith("linux"):
        return
    needed = _FOR_PAINTING | (_FOR_X11 if for_x11 else {})
    missing = [packages for library, packages in needed.items() if not _loads(library)]
    if missing:
        debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*missing, strict=True))
        raise InputError(
            "Qt needs some system libraries that are not installed.\n"
            f"  Debian or Ubuntu:  sudo apt install {debian}\n"
            f"  Fedora:            sudo dnf install {fedora}"
        )


def require_display() -> None:
    """Raise InputError if a window cannot be opened."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    wayland = bool(os.environ.get("WAYLAND_DISPLAY"))
    on_x11 = sys.platform.startswith("linux") and (platform == "xcb" or not (platform or wayland))
    require_libraries(for_x11=on_x11)
    if on_x11 and not _x11_answers():
        raise InputError(
            "The editor needs a display, and none answers. "
            "The other commands work without one: see layout-studio --help."
        )


def start_qt_without_display() -> None:
    """Fonts need a Qt application. One that is already running is left as it is."""
    require_libraries(for_x11=False)
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance() is None:
        # Elsewhere the native platform needs no display, and only it finds the system's fonts.
        platform = ["-platform", "offscreen"] if sys.platform.startswith("linux") else []
        QGuiApplication(["layout-studio", *platform])


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _x11_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    answers = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return answers
