"""What a column of a table can mean, and the headers that it goes by, in several languages.

The kinds choose from this one dictionary. A row of any of its words is known for a header.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import Enum, auto

from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES


class Sort(Enum):
    TEXT = auto()
    COUNT = auto()
    NUMBER = auto()
    LENGTH = auto()
    MASS = auto()


KILOGRAMS = {"kg": 1.0, "g": 0.001, "t": 1000.0, "lb": 0.45359237, "oz": 0.028349523125}
UNIT_SIZES: dict[Sort, dict[str, float]] = {
    Sort.LENGTH: {"dm": 0.1, "km": 1000.0, "yd": 0.9144} | {str(u): s for u, s in METRES.items()},
    Sort.MASS: KILOGRAMS,
}
_SPELLINGS = {
    "m": "metre metres meter meters metro metros",
    "cm": "cms centimetre centimetres centimeter centimeters zentimeter centimetros",
    "mm": "millimetre millimetres millimeter millimeters milimetros",
    "ft": "foot feet '",
    "in": 'inch inches zoll pouces pulgadas "',
    "yd": "yard yards",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm",
    "g": "gram grams gramm grammes gramos",
    "t": "tonne tonnes tonnen toneladas",
    "lb": "lbs pound pounds",
    "ton": "ton tons",  # It has no size: there are three.
}
UNITS = {unit: unit for sizes in UNIT_SIZES.values() for unit in sizes} | {
    word: unit for unit, words in _SPELLINGS.items() for word in words.split()
}
_WORD, _ACCENT = re.compile(r"[^\W_]+|#"), re.compile("[\u0300-\u036f]")


def words_of(text: str) -> list[str]:
    """In lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ø", "diameter "))
    return _WORD.findall(_ACCENT.sub("", letters))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


YES = word_set("yes y true 1 x ja j wahr oui vrai si verdadero")
NO = word_set("no n false 0 none never fixed nein falsch non faux falso")


_NOTHING = frozenset(("", "-", "–", "—", "n/a", "na", "null", "nan"))


def is_blank(text: str) -> bool:
    """Whether a cell that should hold a value says that there is none."""
    return text.casefold() in _NOTHING


def yes_or_no(text: str, field: str) -> bool:
    if (word := "".join(words_of(text))) not in YES | NO:
        raise InputError(f'{field} should be yes or no, not "{text}".')
    return word in YES


@dataclass(frozen=True)
class Column:
    """`headers` are its names, best first, each written as one word without accents.

    `stand_ins` are names that it takes if no other field has a better claim. Of several columns
    it `prefers` the one that is, say, gross. A `loose` one takes a header that only mentions it.
    """

    name: str
    sort: Sort
    headers: str
    stand_ins: str = ""
    required: bool = False
    positive: bool = False
    signed: bool = False
    prefers: str = ""
    loose: bool = False

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()

    def needed(self, stand_ins: str = "") -> "Column":
        return replace(self, required=True, stand_ins=f"{stand_ins} {self.stand_ins}")


ID = Column(
    "id",
    Sort.TEXT,
    "id name sku code item object label nom nombre bezeichnung artikel article articulo ref "
    "reference referencia codigo kennung artikelnummer artikelnr itemno itemnumber partno "
    "partnumber part product produkt produit producto machine maschine maquina equipment "
    "department container vehicle truck fahrzeug lkw vehicule camion vehiculo zone designation "
    "description beschreibung descripcion nome naam articolo codice 名称 品名",
    "type typ tipo model box no nr number pos #",
)
LENGTH = Column(
    "length",
    Sort.LENGTH,
    "length l len lange laenge longueur long largo longitud lunghezza lengte 长 长度",
    "x dx",
    positive=True,
)
WIDTH = Column(
    "width",
    Sort.LENGTH,
    "width w breadth b breite largeur larg ancho anchura larghezza breedte 宽 宽度",
    "y dy",
    positive=True,
)
HEIGHT = Column(
    "height",
    Sort.LENGTH,
    "height h ht hohe hoehe hauteur haut alto altura altezza hoogte 高 高度",
    "z dz",
    positive=True,
)
DEPTH = Column(
    "depth",
    Sort.LENGTH,
    "depth d tiefe profondeur profundidad fondo profondita diepte",
    f"{WIDTH.headers} y",
)
# No entry has this field: its column is split into sides.
SIZE = Column(
    "size",
    Sort.LENGTH,
    "size sizes dimensions dimension dims dim measurements measurement meas footprint lwh lxw "
    "lxwxh lxbxh abmessungen abmessung masse grosse taille dimensiones medidas dimensioni "
    "afmetingen 尺寸 规格",
)
DURATION = Column("duration", Sort.NUMBER, "duration time dauer zeit duree duracion", positive=True)
RADIUS = Column("radius", Sort.LENGTH, "radius r rayon radio", positive=True)
DIAMETER = Column(
    "diameter", Sort.LENGTH, "diameter dia diam durchmesser diametre diametro", "d", positive=True
)
START = Column("start", Sort.LENGTH, "start from begin anfang von debut inicio desde", signed=True)
END = Column("end", Sort.LENGTH, "end to ende bis fin hasta", signed=True)
MAX_MASS_ABOVE = Column(
    "max_mass_above",
    Sort.MASS,
    "maxmassabove maxweightabove maxloadontop loadontop topload auflast",
)
QUANTITY = Column(
    "quantity",
    Sort.COUNT,
    "ctns quantity qty count pieces pcs copies available anzahl menge stuck stueck stuckzahl stk "
    "quantite qte cantidad cant unidades piezas quantita aantal cartons boxes pallets packages "
    "colli 数量",
    "amount units number n nombre nb",
    prefers="total",
)
MASS = Column(
    "mass",
    Sort.MASS,
    "mass weight wt gewicht stuckgewicht masse poids peso masa massa kg lb 重量",
    prefers="gross each",
)
TOTAL_MASS = replace(MASS, name="total_mass", prefers="gross")
MAX_MASS = Column(
    "max_mass",
    Sort.MASS,
    "payload maxpayload maxload maxmass maxweight weightlimit masslimit loadlimit loadcapacity "
    "weightcapacity weightmax nutzlast zuladung maxzuladung maxgewicht traglast chargeutile "
    "chargemax chargemaximale poidsmax cargautil cargamax cargamaxima pesomax pesomaximo 载重",
    "capacity load",
)
COST = Column(
    "cost", Sort.NUMBER, "cost costs price kosten preis cout prix coste costo precio 成本"
)
VALUE = Column("value", Sort.NUMBER, "value profit worth wert valeur valor", "price preis prix")
TURN = Column(
    "turn",
    Sort.TEXT,
    "turn turns mayturn mayturnin rotate rotation rotatable canrotate allowrotation "
    "drehbar pivotable girable",
)
ORIENTATION = Column(
    "orientation", Sort.TEXT, "forcedorientation orientation ausrichtung orientacion"
)
UPRIGHT = Column("upright", Sort.TEXT, "upright keepupright thissideup thiswayup aufrecht")
SHAPE = Column("shape", Sort.TEXT, "shape form forme forma")
RACK = Column(
    "rack", Sort.COUNT, "rack pinnedtorack shelf level ebene regal etagere estante", positive=True
)
SOURCE = Column(
    "from", Sort.TEXT, "from source src origin von quelle de origine desde origen", "a 1"
)
TARGET = Column(
    "to", Sort.TEXT, "to target destination dest dst nach ziel zu vers hasta hacia destino", "b a 2"
)
FLOW = replace(
    COST,
    headers=f"{COST.headers} flow weight trips fluss flux flujo",
    stand_ins="value frequency volume quantity qty amount menge gewicht poids peso",
    loose=True,
)
SPLIT_COST = Column("split_cost", Sort.NUMBER, "splitcost")
