"""How a workbook shows its cells: 0.5 as `50%`, 7 as `007`. Its reader gives only the values."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from posixpath import basename
from typing import TYPE_CHECKING, Any

from xling.treebank.formats.safe_xml import Element, read_elements
from xling.treebank.formats.source import Source

if TYPE_CHECKING:
    from zipfile import ZipFile

# A row and a column, from 0; and the corners of merged cells.
Place = tuple[int, int]
Merge = tuple[Place, Place]
# Excel's own formats, by their numbers. Those that are not here depend on the user's country.
_BUILT_IN = {
    "0": "General", "1": "0", "2": "0.00", "9": "0%", "10": "0.00%", "20": "h:mm", "21": "h:mm:ss",
    "45": "mm:ss", "46": "[h]:mm:ss", "49": "General",
}  # fmt: skip
_NUMBER = re.compile(r"(0{1,20})(?:\.(0{1,10}))?(%?)")
_CLOCK = re.compile(r"(?:(\[?hh?\]?):)?mm(:ss)?")
_STYLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>]*? s="(\d+)"[^<>/]*>')
_NOT_PLAIN_TEXT = re.compile(rb'value-type="(?!string)|rows-spanned')


def column_number(letters: bytes) -> int:
    """1 for `A`, and 27 for `AA`."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _formatted(value: Any, code: str) -> str | None:
    if (number := _NUMBER.fullmatch(code)) and isinstance(value, int | float) and abs(value) < 1e15:
        whole, decimals, percent = number.groups("")
        exact = Decimal(repr(value)) * (100 if percent else 1)
        rounded = exact.quantize(Decimal(f"0.{decimals}"), ROUND_HALF_UP)
        return f"{rounded:0{len(whole) + len(decimals) + bool(decimals)}f}{percent}"
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if (clock := _CLOCK.fullmatch(code)) and isinstance(value, timedelta):
        minutes, seconds = divmod(int(value.total_seconds() + 0.5), 60)
        hours = f"{minutes // 60:0{clock[1].count('h')}}:" if clock[1] else ""
        return f"{hours}{minutes % 60:02}" + f":{seconds:02}" * bool(clock[2])
    return f"{value:%Y-%m-%d}" if isinstance(value, date) and code == "yyyy-mm-dd" else None


@dataclass
class Display:
    """One sheet's number formats, from an `.xlsx`; or its texts and merges, from an `.ods`."""

    codes: dict[Place, str] = field(default_factory=dict)
    texts: dict[Place, str] = field(default_factory=dict)
    merged: list[Merge] = field(default_factory=list)

    def shown(self, row: int, column: int, value: Any) -> str | None:
        """The cell's text; "" if that is just its value, and None if its format is not known."""
        if code := self.codes.get((row, column)):
            return _formatted(value, code)
        return self.texts.get((row, column), "")


def _elements(archive: "ZipFile", member: str, source: Source, *wanted: str) -> list[Element]:
    part = Source(source.name, lambda: [archive.read(member).decode()])
    return [element for element, _ in read_elements(part, wanted, inline=("span", "a"))]


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attributes.items()}


def sheet_files(archive: "ZipFile", source: Source) -> dict[str, str]:
    """The file of each sheet of an `.xlsx`, by the sheet's name."""
    members = {basename(name): name for name in archive.namelist()}
    links = map(
        _attributes, _elements(archive, "xl/_rels/workbook.xml.rels", source, "Relationship")
    )
    files = {link["Id"]: members.get(basename(link["Target"]), "") for link in links}
    sheets = map(_attributes, _elements(archive, "xl/workbook.xml", source, "sheet"))
    return {sheet["name"]: files[sheet["id"]] for sheet in sheets if files.get(sheet["id"])}


def _xlsx_displays(archive: "ZipFile", source: Source) -> dict[str, Display]:
    parts = _elements(archive, "xl/styles.xml", source, "numFmt", "cellXfs")
    custom = [part.attributes for part in parts if part.name == "numFmt"]
    codes = _BUILT_IN | {one["numFmtId"]: one["formatCode"].replace("\\", "") for one in custom}
    numbers = [xf.attributes.get("numFmtId", "0") for part in parts for xf in part.named("xf")]
    styles = {str(index).encode(): codes.get(number, "?") for index, number in enumerate(numbers)}
    styles = {style: code for style, code in styles.items() if code.lower() not in ("general", "@")}
    displays = {}
    for name, file in sheet_files(archive, source).items() if styles else ():
        cells = (cell.groups() for cell in _STYLED_CELL.finditer(archive.read(file)))
        displays[name] = Display(
            {
                (int(row) - 1, column_number(letters) - 1): styles[style].removesuffix(";@")
                for letters, row, style in cells
                if style in styles
            }
        )
    return displays


def _ods_display(table: Element) -> Display:
    display, row = Display(), 0
    for line in table.find("table-row"):
        rows, column = int(_attributes(line).get("number-rows-repeated", 1)), 0
        for cell in line.children:
            attributes = _attributes(cell)
            columns = int(attributes.get("number-columns-repeated", 1))
            if attributes.get("value-type", "string") != "string":
                text = " ".join(paragraph.text for paragraph in cell.named("p"))
                places = ((row + r, column + c) for r in range(rows) for c in range(columns))
                display.texts |= dict.fromkeys(places, text)
            if (height := int(attributes.get("number-rows-spanned", 1))) > 1:
                display.merged.append(((row, column), (row + height - 1, column)))
            column += columns
        row += rows
    return display


def read_displays(archive: "ZipFile", source: Source) -> dict[str, Display]:
    """The display of each sheet that shows anything but plain values."""
    members = archive.namelist()
    if "xl/styles.xml" in members:
        return _xlsx_displays(archive, source)
    if "content.xml" in members and _NOT_PLAIN_TEXT.search(archive.read("content.xml")):
        tables = _elements(archive, "content.xml", source, "table")
        return {_attributes(table).get("name", ""): _ods_display(table) for table in tables}
    return {}
