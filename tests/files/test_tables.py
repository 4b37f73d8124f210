import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pytest

from analytic import limits
from analytic.errors import InputError
from boltcone.files.quantities import Kind, quantity
from boltcone.files.tables.table import csv_text, read_table, write_table


@pytest.fixture
def csv_table(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "t.csv", **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    def save(*rows, change=lambda sheet: None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return save


def rows_of(table):
    return [row for _, row in table.rows()]


@pytest.mark.parametrize(
    "text",
    [
        "thread,grip [in]\nM10,0.5\nM12,1.25",
        "thread;grip (in)\r\nM10;0,5\r\nM12;1,250\r\n",
        "thread\tgrip[in]\nM10\t1/2\nM12\t1 1/4\n",
        "sep=;\nthread;grip [in]\nM10;0.5\nM12;1.25\n",
        "Flanges of hall 2\n\n;thread;;grip [in];\n;M10;;0,5;\n;;;;\n;M12;;1,25;\n",
        ' thread , "grip [in]" \n M10 , "0,5" \n M12 , 31.75 mm \n',
        "thread,grip [in]\nM10,0.5,\nM12,1.25,\n",
        "thread,grip [in]\n,in\nM10,0.5\nM12,1.25\n",
        "thread,grip\n-,[in]\nM10,0.5\nM12,1.25\n",
        ",thread,grip [in]\n0,M10,0.5\n1,M12,1.25\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_tables_as_people_save_them(csv_table, text, encoding):
    table = csv_table(text, encoding)
    assert (table.columns, table.row_count) == (("thread", "grip"), 2)
    for _ in range(2):
        values = [(row["thread"], quantity(row["grip"], Kind.LENGTH)) for row in rows_of(table)]
        assert values == [("M10", 12.7), ("M12", 31.75)]


def test_known_names_tell_the_header_from_a_title(csv_table):
    table = csv_table("Flanges, hall two\nthread,grip\nM10,30\n", is_known={"thread", "grip"}.__contains__)
    assert list(table.rows()) == [(3, {"thread": "M10", "grip": "30"})]


@pytest.mark.parametrize(
    ("cell", "other", "expected"),
    [
        ("1,250", "0,5", "1.250"),
        ("1,250", "2,000.5", "1250"),
        ("1,250", "8.8", "1,250"),
        ("1,250", "7", "1,250"),
        ("1.250", "2.000,5", "1250"),
        ("1.250", "7", "1.250"),
    ],
)
def test_a_mark_is_resolved_only_on_evidence(csv_table, cell, other, expected):
    assert rows_of(csv_table(f"a;b\n{cell};{other}\n"))[0]["a"] == expected


def test_a_point_among_decimal_commas_is_not_guessed(csv_table):
    assert "line 2: force '8.000' is ambiguous" in str(rows_of(csv_table("force;grip\n8.000;6,4\n"))[0])


def test_a_row_of_totals_is_no_data(csv_table):
    assert "line 4: the row 'Total'" in str(rows_of(csv_table("name,force\na,1\nb,2\nTotal,3\n"))[2])


def test_units_that_start_with_a_digit(csv_table):
    (row,) = rows_of(csv_table("speed [1/min],force [10³ N],ring[0]\n3000,5,50\n"))
    assert quantity(row["speed"], Kind.SPEED) == 3000
    assert quantity(row["force"], Kind.FORCE) == 5000
    assert row["ring[0]"] == "50"


def test_a_ragged_row_is_that_row_s_fault(csv_table):
    good, long, short, sparse = rows_of(csv_table("a,b,c\n1,2,3\n1,6,4,\n1,3\n1,,3\n"))
    assert (good, sparse) == ({"a": "1", "b": "2", "c": "3"}, {"a": "1", "c": "3"})
    assert isinstance(long, InputError)
    assert "t.csv, line 4: the row has 2 cells" in str(short)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no header"),
        ("1,2\n3,4\n", "no header"),
        ("a,b [mm]\n,in\n1,2\n", "line 2: b is in both mm and in"),
        ("grip [mm],Grip [in]\n1,2\n", "line 1: the column 'Grip' appears twice"),
        ('a,b\n1,"2\n3,4\n', "line 2: a quotation mark"),
        ("a,b\n" + "1,2\n" * 4, "limit of 3 rows"),
    ],
)
def test_faults_of_the_whole_table(csv_table, monkeypatch, text, cause):
    monkeypatch.setattr(limits, "SWEEP_ROWS", 3)
    with pytest.raises(InputError, match=cause):
        csv_table(text)


def test_rows_do_not_sit_in_memory(tmp_path):
    tracemalloc.start()
    write_table(tmp_path / "t.csv", ["name", "grip"], (["x" * 1000, n] for n in range(4000)))
    count = sum(1 for _ in read_table(tmp_path / "t.csv").rows())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 4000
    assert peak < (tmp_path / "t.csv").stat().st_size / 3


def test_a_workbook_with_a_title_and_a_percentage(workbook):
    def as_percentage(sheet):
        sheet["C4"].number_format = "0%"

    path = workbook(["Duty"], [], ["force [kN]", "speed", "share [%]"], [1.5, 0, 0.4], change=as_percentage)
    assert list(read_table(path).rows()) == [(4, {"force": "1.5 kN", "speed": 0, "share": "40 %"})]


def test_a_merged_cell_holds_for_all_its_rows(workbook):
    rows = ["grip", "thread"], [20, "M10"], [30], [40]
    path = workbook(*rows, change=lambda sheet: sheet.merge_cells("B2:B3"))
    assert [row.get("thread") for row in rows_of(read_table(path))] == ["M10", "M10", None]


def test_a_formula_without_its_result_is_refused(workbook):
    with pytest.raises(InputError, match="cell B2: the formula has no stored result"):
        read_table(workbook(["a", "b"], [1, "=A2*2"]))


def test_broken_and_inflated_workbooks_are_refused(workbook, tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "other.xlsx", "w") as archive:
        archive.writestr("note", "no workbook")
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_table(tmp_path / "other.xlsx")
    monkeypatch.setattr("boltcone.files.tables.workbook._UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(workbook(["a"], [1]))


TEXTS = ["=1+1", "+a", "-a", "@a", "'=a", "a;=1+1", 'say "µ",\nthen', "#N/A", "6.4 mm"]


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_what_we_write_reads_back(tmp_path, suffix):
    path = tmp_path / f"t{suffix}"
    write_table(path, ["=name", "force [N]", "none"], ([text, np.float64(-1.125), None] for text in TEXTS))
    assert rows_of(read_table(path)) == [{"=name": text, "force": "-1.125 N"} for text in TEXTS]


def test_written_text_is_no_formula(tmp_path):
    rows = [["=1+1", -2.5], {"a": "x;@y", "b": "-3"}]
    assert csv_text(["a", "b"], rows) == "a,b\n'=1+1,-2.5\nx;'@y,-3\n"
    write_table(tmp_path / "t.xlsx", ["a", "b"], rows)
    assert [cell.data_type for cell in openpyxl.load_workbook(tmp_path / "t.xlsx").active[2]] == ["s", "n"]


@pytest.mark.parametrize("cell", ["2×10^2", "2·10²", "２００", "\u200b200", "2E+2", "400/2"])
def test_the_headers_unit_reaches_a_number_in_any_spelling(csv_table, cell):
    (row,) = rows_of(csv_table(f"thread,E [GPa]\nM10,{cell}\n"))
    assert quantity(row["E"], Kind.STRESS) == 200_000


def test_another_reader_finds_every_kind_of_cell_in_our_workbook(tmp_path):
    kinds = [True, 3, np.int64(4), 0.1, np.float64(-2.5e-9), None, "", " a<b&c\n", "bell\a", float("inf"), "=1"]
    write_table(tmp_path / "t.xlsx", [f"c{index}" for index in range(30)], [[*kinds, *range(19)]])
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx")["boltcone"]
    read = [True, 3, 4, 0.1, -2.5e-9, None, None, " a<b&c\n", "bell\ufffd", "inf", "=1", *range(19)]
    assert [(type(cell.value), cell.value) for cell in sheet[2]] == [(type(value), value) for value in read]
    assert [cell.coordinate for cell in sheet[2] if cell.quotePrefix] == ["K2"]
