"""Colours and line styles. The tones follow Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass, replace
from functools import lru_cache

from layout_studio.core.drawing import Mark, Path, Region, Role

_TONES = "#3d8fd1", "#e69f00", "#1fa883", "#cc79a7", "#56b4e9", "#c9bd2e", "#8f7fd4", "#8a939e"


@dataclass(frozen=True)
class Style:
    """`width` is in screen points at any zoom. `opacity` is the fill's."""

    stroke: str
    width: float = 1.0
    fill: str | None = None
    opacity: float = 1.0
    dashed: bool = False
    hatched: bool = False
    text: str = "#000000"


@dataclass(frozen=True)
class Palette:
    dark: bool
    paper: str
    ground: str
    panel: str
    rule: str
    faint: str
    ink: str
    accent: str
    danger: str
    success: str
    caution: str

    def tone(self, index: int) -> str:
        return _TONES[index % len(_TONES)]

    def style(self, mark: Mark) -> Style:
        weight = mark.weight if isinstance(mark, Path) else 0.0
        style = _inked_style(self, mark.role, mark.tone, weight)
        if isinstance(mark, Region) and mark.shade is not None:
            fill = mixed(self.solid_colour(mark.role, mark.tone), "#000000", mark.shade)
            return Style(mixed(fill, "#000000", 0.45) if mark.outlined else fill, 0.8, fill)
        return style

    def solid_colour(self, role: Role, tone: int) -> str:
        """That of a body's top face."""
        colour = self.tone(tone) if role in (Role.ITEM, Role.HIGHLIGHT) else _TONES[-1]
        return colour if role is Role.HIGHLIGHT else mixed(colour, "#ffffff", 0.4)

    def role_style(self, role: Role, tone: int = 0, weight: float = 0.0) -> Style:
        colour = self.tone(tone)
        match role:
            case Role.AREA:
                return Style(mixed(self.ink, self.paper, 0.2), 1.5, self.ground, 0.85)
            case Role.ZONE:
                fill = mixed(self.faint, self.paper, 0.75)
                return Style(self.faint, 1.2, fill, 0.85, hatched=True)
            case Role.WALKWAY:
                return Style(mixed(self.faint, self.paper, 0.5), 0.8, self.paper, 0.9, dashed=True)
            case Role.COLUMN:
                return Style(
                    mixed(self.ink, self.paper, 0.2), 0.8, mixed(self.ink, self.paper, 0.2)
                )
            case Role.SWITCHED_OFF:
                return Style(self.faint, 1.2, dashed=True)
            case Role.CLEARANCE:
                return Style(self.faint, 0.8, self.faint, 0.08, dashed=True)
            case Role.ITEM:
                fill = mixed(colour, self.paper, 0.45 if self.dark else 0.6)
                return Style(mixed(colour, self.ink, 0.2), 1.0, fill)
            case Role.FRONT:
                return Style(mixed(colour, self.ink, 0.5), 2.0)
            case Role.LINK:
                return Style(mixed(self.ink, self.paper, 0.65 - 0.45 * weight), 0.8 + 4.2 * weight)
            case Role.UNDERLAY:
                return Style(mixed(self.faint, self.paper, 0.3), 0.8)
            case Role.SYMBOL:  # Inked, or with a tone blank.
                return Style(self.ink, 1.0, self.paper if tone else self.ink)
            case Role.ROUTE:
                return Style(self.danger if tone == 2 else self.success, (0.8, 3, 1.6)[tone % 3])
            case Role.CAUTION:
                return Style(self.caution, 1.2, self.caution, 0.3)
            case Role.GUIDE:
                return Style(self.faint, 1.0)
            case Role.HIGHLIGHT:
                return Style(colour, 1.2 + 4.2 * weight, colour, 0.25)

    @property
    def violation(self) -> Style:
        return Style(self.danger, 1.8, self.danger, 0.55)

    @property
    def selection(self) -> Style:
        return Style(self.accent, 2.2, self.accent, 0.16)

    @property
    def hover(self) -> Style:
        return Style(self.accent, 1.4)


@lru_cache(maxsize=1024)
def _inked_style(palette: Palette, role: Role, tone: int, weight: float) -> Style:
    return replace(palette.role_style(role, tone, weight), text=palette.ink)


@lru_cache(maxsize=1024)
def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with a share of `other` stirred in."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(one + (two - one) * share) for one, two in pairs).hex()


LIGHT = Palette(
    dark=False,
    paper="#ffffff",
    ground="#f6f3ea",
    panel="#f3f4f6",
    rule="#d9dde3",
    faint="#69727e",
    ink="#1d232b",
    accent="#0b66c3",
    danger="#d1242f",
    success="#12795c",
    caution="#9a6200",
)
DARK = Palette(
    dark=True,
    paper="#16191e",
    ground="#262a30",
    panel="#20242a",
    rule="#363c45",
    faint="#939ca8",
    ink="#e4e8ed",
    accent="#4f9ff0",
    danger="#ff6369",
    success="#45c9a0",
    caution="#e6b04a",
)
