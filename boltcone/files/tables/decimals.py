"""Whether 1.250 and 1,250 hold decimals or thousands, from what the other numbers of a table prove."""

import re
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto

from analytic.errors import InputError
from boltcone.files.quantities import PointDecimal, quantity
from boltcone.files.tables.cells import Stored
from boltcone.files.tables.headings import Heading, with_unit

_MARKED_NUMBER = re.compile(r"[-+−–]?(\d*[.,][\d.,]*)([eE][-+−]?\d+)?(\s*[^\d.,\s].*|\s+1/.*)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SHAPE = bytes.maketrans(b"23456789", b"11111111")
_MOST_SHAPES = 4096
_OTHER = {".": ",", ",": "."}


class Meaning(Enum):
    """Of a lone point or comma before three digits."""

    DECIMALS = auto()
    THOUSANDS = auto()
    LIKELY_DECIMALS = auto()  # `quantity` takes it so only where thousands would be absurd
    UNKNOWN = auto()  # left as it is, for `quantity` to judge
    CONTRADICTED = auto()


class _Sign(Enum):
    """What a cell shows about a mark."""

    DECIMAL = auto()  # 12.5
    THREE_PLACES = auto()  # 0.120, so the writer pads to three decimals
    GROUPING = auto()  # 1.250.000
    ROUND = auto()  # 20.000, whose last zero has no purpose unless it counts thousands or is padding


Signs = set[tuple[str, _Sign]]


class Evidence:
    """The marks that the numbers of each column show."""

    def __init__(self, headings: Sequence[Heading], witnesses: Sequence[int], *, is_comma_separated: bool) -> None:
        """`witnesses` are the columns of numbers: the class 8.8 or the material 1.4301 proves nothing."""
        self._headings, self._is_comma_separated = headings, is_comma_separated
        self._signs: defaultdict[int, Signs] = defaultdict(set)
        self._largest: dict[int, str] = {}
        self._whole: set[int] = set()
        self._shapes: dict[int, set[bytes]] = {index: set() for index in witnesses}

    def note(self, cells: Sequence[Stored]) -> None:
        """Take in a row."""
        for index, shapes in self._shapes.items():
            if index < len(cells) and isinstance(cell := cells[index], str) and cell:
                shape = cell.encode(errors="replace").translate(_SHAPE)  # 12.5 proves no more than 11.1 did
                if shape in shapes:
                    continue
                if len(shapes) < _MOST_SHAPES:
                    shapes.add(shape)
                if "." not in cell and "," not in cell:
                    self._whole.add(index)
                elif match := _MARKED_NUMBER.fullmatch(cell):
                    self._note_number(index, match)

    def meanings(self) -> list[dict[str, Meaning]]:
        """Of the point and the comma, for each column."""
        for index, digits in self._largest.items():
            if self._is_absurd_in_thousands(self._headings[index], digits):
                self._signs[index] |= {(digits[-4], _Sign.THREE_PLACES)}
        anywhere: Signs = set().union(*self._signs.values())
        return [{mark: self._meaning(mark, index, anywhere) for mark in _OTHER} for index in range(len(self._headings))]

    def _note_number(self, index: int, match: re.Match[str]) -> None:
        digits, signs = match[1], self._signs[index]
        mark = "." if "." in digits else ","
        if digits.count(".") + digits.count(",") > 1:
            if grouped := _EITHER_WAY.match(digits):
                signs.add((grouped[0][-4], _Sign.GROUPING))
        elif match[2] or digits[-4:-3] != mark:
            signs.add((mark, _Sign.DECIMAL))
        elif not _EITHER_WAY.fullmatch(digits):
            signs.add((mark, _Sign.DECIMAL))
            if digits[-1] == "0":
                signs.add((mark, _Sign.THREE_PLACES))
        elif digits[-1] == "0":
            signs.add((mark, _Sign.ROUND))
            if not match[3] and len(digits) > len(self._largest.get(index, "")):
                self._largest[index] = digits

    def _meaning(self, mark: str, index: int, anywhere: Signs) -> Meaning:
        own, other = self._signs[index], _OTHER[mark]
        for_decimals = {(mark, _Sign.DECIMAL), (other, _Sign.GROUPING)}
        for_thousands = {(other, _Sign.DECIMAL), (mark, _Sign.GROUPING)}
        nearest = own & (for_decimals | for_thousands) or anywhere
        if nearest & for_thousands:
            if (mark, _Sign.GROUPING) in anywhere and not nearest & for_decimals:
                return Meaning.THOUSANDS
            return Meaning.CONTRADICTED if mark == "." else Meaning.UNKNOWN
        if own & for_decimals:
            return Meaning.DECIMALS
        is_likely = bool(nearest & for_decimals) or (mark == "." and self._is_comma_separated)
        if (mark, _Sign.ROUND) not in own:
            return Meaning.DECIMALS if is_likely else Meaning.UNKNOWN
        if (mark, _Sign.THREE_PLACES) in anywhere and index not in self._whole:
            return Meaning.DECIMALS
        return Meaning.LIKELY_DECIMALS if is_likely else Meaning.UNKNOWN

    @staticmethod
    def _is_absurd_in_thousands(heading: Heading, digits: str) -> bool:
        number = digits.replace(",", ".")
        try:
            return bool(
                heading.kind and quantity(with_unit(number, heading.unit) if heading.unit else number, heading.kind)
            )
        except InputError:
            return False


def with_point(cell: str, meanings: dict[str, Meaning]) -> str:
    """A number with a decimal point, as a `PointDecimal` where its table settles a doubt. Other text is unchanged."""
    match = _MARKED_NUMBER.fullmatch(cell)
    if not match:
        return cell
    digits = match[1]
    if match[2] or not _EITHER_WAY.fullmatch(digits):
        return cell.replace(",", ".", 1) if "," in digits and re.fullmatch(r"\d*,\d+", digits) else cell
    mark = digits[-4]
    meaning = meanings[mark]
    if meaning is Meaning.CONTRADICTED:
        raise InputError(
            f"'{cell}' is ambiguous in a table with decimal commas; "
            f"write {digits.replace('.', ',').rstrip('0').rstrip(',')} or {digits.replace('.', '')}"
        )
    if meaning is Meaning.UNKNOWN:
        return cell
    text = cell.replace(mark, "" if meaning is Meaning.THOUSANDS else ".", 1)
    return PointDecimal(text) if meaning is Meaning.DECIMALS else text
