"""However the paper's round is saved, it reads the same."""

from decimal import Decimal
from pathlib import Path

import pytest

from matching_engine import MarkRow, Settings
from recruitment.rounds.samples import paper_round
from recruitment.spreadsheets.detect.layout import ImportMapping, SheetMapping
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.reader import read_round
from tests.spreadsheets.files import (
    csv_files,
    map_cells,
    matrix,
    paper_tables,
    read_tables,
    renamed,
    with_cell,
    xlsx_file,
    zip_file,
)

CHINESE = {
    "positions": "岗位",
    "applicants": "申请者",
    "ratings": "评价",
    "weights": "权重",
    "marks": "成绩",
    "settings": "设置",
    "position": "岗位",
    "quota": "招聘限额",
    "applicant": "申请者",
    "current position": "原岗位",
    "written": "笔试",
    "interview": "面试",
    "setting": "项目",
    "value": "值",
    "written weight": "笔试权重",
    "interview weight": "面试权重",
}
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def each_table(change):
    return {name: change(rows) for name, rows in paper_tables().items()}


def in_chinese():
    return {CHINESE[name]: rows for name, rows in renamed(paper_tables(), CHINESE).items()}


def full_width():
    def widen(rows):
        return [rows[0], *([cell.translate(FULL_WIDTH) + "　" for cell in row] for row in rows[1:])]

    return each_table(widen)


def percent_weights():
    tables = paper_tables()
    for row in tables["weights"][1:]:
        row[1:] = [f"{Decimal(cell):.0%}" for cell in row[1:]]
    return tables


def forms_grid():
    tables = paper_tables()
    grid = [["Timestamp", "applicant"], *(["3/4/2026 9:15", a[0]] for a in tables["weights"][1:])]
    for criterion in tables["ratings"][0][2:]:
        header, *rows = matrix(tables["ratings"], criterion)
        titles = [f"{criterion} [{position}]" for position in header]
        for row, more in zip(grid, [titles, *rows], strict=True):
            row += more[1:]
    return tables | {"ratings": grid}


def matrices():
    tables = paper_tables()
    ratings, marks = tables.pop("ratings"), tables.pop("marks")
    tables |= {f"ratings {name}": matrix(ratings, name) for name in ratings[0][2:]}
    return tables | {part: matrix(marks, part, corner="") for part in ("written", "interview")}


def merge_applicants(workbook):
    for name in ("ratings", "marks"):
        for top in range(2, 20, 3):
            workbook[name].merge_cells(f"A{top}:A{top + 2}")


def ods_with_merged_applicants():
    def cell(name, number, column, text):
        merged = name == "ratings" and number and not column
        if merged and number % 3 != 1:
            return "<table:covered-table-cell/>"
        span = ' table:number-rows-spanned="3"' if merged else ""
        content = f"<text:p>{text}</text:p>"
        return f'<table:table-cell office:value-type="string"{span}>{content}</table:table-cell>'

    body = ""
    for name, rows in paper_tables().items():
        body += f'<table:table table:name="{name}">'
        for number, row in enumerate(rows):
            cells = "".join(cell(name, number, k, text) for k, text in enumerate(row))
            body += f"<table:table-row>{cells}</table:table-row>"
        body += '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/>'
        body += "</table:table-row></table:table>"
    spaces = " ".join(
        f'xmlns:{space}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
        for space in ("office", "table", "text")
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f"{body}</office:spreadsheet></office:body></office:document-content>",
    }
    return zip_file([SourceFile(name, text.encode()) for name, text in parts.items()], "round.ods")


def titled(rows):
    return [["Spring round"], [], [f"{header.title()} " for header in rows[0]], *rows[1:], ["", ""]]


KINDS = {
    "tidy": lambda: csv_files(paper_tables()),
    "byte-order mark": lambda: csv_files(paper_tables(), "utf-8-sig"),
    "UTF-16 with tabs": lambda: csv_files(paper_tables(), "utf-16", ".txt", delimiter="\t"),
    "UTF-16 unmarked": lambda: csv_files(paper_tables(), "utf-16-be"),
    "old Mac line ends": lambda: csv_files(paper_tables(), lineterminator="\r"),
    "Chinese in GB18030": lambda: csv_files(in_chinese(), "gb18030"),
    "decimal commas": lambda: csv_files(
        map_cells(paper_tables(), lambda cell: cell.replace(".", ",")), delimiter=";"
    ),
    "full width": lambda: csv_files(full_width()),
    "percent weights": lambda: csv_files(percent_weights()),
    "title and empty rows": lambda: csv_files(each_table(titled)),
    "a million empty rows": lambda: [
        file._replace(content=file.content + b",,\n" * 1_000_000 * (file.name == "marks.csv"))
        for file in csv_files(paper_tables())
    ],
    "repeated header": lambda: csv_files(each_table(lambda rows: [*rows[:2], rows[0], *rows[2:]])),
    "remarks": lambda: csv_files(
        each_table(lambda rows: [[*rows[0], "Seen by"], *([*r, "a\nb"] for r in rows[1:])])
    ),
    "key column last": lambda: csv_files(each_table(lambda rows: [r[1:] + r[:1] for r in rows])),
    "forms grid": lambda: csv_files(forms_grid()),
    "matrices": lambda: csv_files(matrices()),
    "unnamed sheets": lambda: csv_files(
        {f"Sheet{k}": rows for k, rows in enumerate(paper_tables().values())}
        | {"weights": paper_tables()["weights"]}
    ),
    "zip of a folder": lambda: [
        zip_file(
            [file._replace(name=f"spring/{file.name}") for file in csv_files(paper_tables())]
            + [SourceFile("__MACOSX/spring/._marks.csv", b"\x00\x05")]
        )
    ],
    "merged cells": lambda: [xlsx_file({"Notes": [["Hello"]]} | paper_tables(), merge_applicants)],
    "an old copy of a sheet": lambda: [
        xlsx_file(paper_tables() | {"old marks": with_cell("marks", 3, "written", "1")["marks"]})
    ],
    "XLS": lambda: [SourceFile("a.xls", Path(__file__).with_name("paper.xls").read_bytes())],
    "ODS": lambda: [ods_with_merged_applicants()],
}


@pytest.mark.parametrize("kind", KINDS)
def test_reads_as_the_tidy_round(kind):
    assert read_round(KINDS[kind]()).data == paper_round()


def test_a_tidy_round_has_no_warnings():
    assert read_tables(paper_tables()).warnings == []


def test_marks_out_of_a_hundred():
    tables = with_cell("marks", 3, "written", "85")
    tables["settings"].append(["Written maximum", "100"])
    data = read_tables(tables).data
    assert (data.marks[1].values[0], data.rules.parts[0].maximum) == (85, 100)


def test_identifiers_are_text():
    names = {"A11": "007", "A12": "7", "E1": "NA", "P1": "N/A"}
    data = read_tables(renamed(paper_tables(), names)).data
    assert [a.id for a in data.applicants[:4]] == ["007", "7", "A21", "NA"]
    assert data.applicants[0].current_position == "N/A"


def test_an_identifier_stored_as_a_number_matches_its_text():
    tables = renamed(paper_tables(), {"A11": "1001"})
    marks = with_cell("marks", 2, "applicant", "1001.0", tables).pop("marks")
    data = read_round([xlsx_file(tables), *csv_files({"marks": marks})]).data
    assert data.applicants[0].id == data.ratings[0].applicant == data.marks[0].applicant == "1001"


@pytest.mark.parametrize(
    ("name", "encoding"), [("Müller", "cp1252"), ("Conceição", "cp1252"), ("王伟", "gb18030")]
)
def test_a_legacy_encoding_is_recognised_and_mentioned(name, encoding):
    files = csv_files({"applicants": [["applicant", "name"], ["E1", name]]}, encoding)
    reading = read_round(files, paper_round())
    assert reading.data.applicants[3].name == name
    assert f"If “{name}” looks wrong" in reading.warnings[0]


def test_a_chosen_encoding_beats_the_guess():
    files = csv_files({"applicants": [["applicant", "name"], ["E1", "Иван"]]}, "cp1251")
    mapping = ImportMapping({"applicants.csv": SheetMapping(encoding="cp1251")})
    assert read_round(files, paper_round(), mapping).data.applicants[3].name == "Иван"


def test_totals_are_left_out_with_a_warning():
    tables = paper_tables()
    tables["positions"].append(["Total", "5"])
    tables["ratings"] = [[*tables["ratings"][0], "Average", "Age"]] + [
        [*row, "5", "3"] for row in tables["ratings"][1:]
    ]
    reading = read_tables(tables)
    assert reading.data == paper_round()
    said = " ".join(reading.warnings)
    assert all(words in said for words in ("positions row 5", "Average", "“Age” was not read"))


def test_zero_throughout_refuses_and_an_empty_cell_leaves_the_pair_out():
    tables = paper_tables()
    tables["ratings"][10][2:] = ["0", "0", "0"]
    tables["ratings"][11][2] = ""
    tables["marks"][12][3] = ""
    reading = read_tables(tables)
    assert reading.data.ratings[9][2:] == ((None, None, None), True)
    assert reading.data.ratings[10][2:] == ((None, 2, 2), False)
    assert reading.warnings == [
        "1 rating has an empty cell, so a matching leaves it out: E1 for P2.",
        "1 application has missing marks, so a matching leaves it out: E1 for P3.",
        "1 applicant is eligible for no position: E1.",
    ]


def test_matrices_with_strange_names_read_through_the_mapping_alone():
    tables = {
        "capacities": [["Site", "Room"], ["1", "1"], ["2", "1"]],
        "wishes": [["Who \\ Site", "1", "2"], ["1.0", "0.5", "0.0"], ["2.0", "1.0", "1.0"]],
        "opinions": [["Who \\ Site", "1", "2"], ["1.0", "0.6", "0.7"], ["2.0", "0.8", "0.1"]],
    }
    mapping = ImportMapping(
        {
            "capacities.csv": SheetMapping("positions", columns={"0": "position", "1": "quota"}),
            "wishes.csv": SheetMapping("ratings_matrix", criterion="Interest"),
            "opinions.csv": SheetMapping("marks_matrix", part="interview"),
        },
        {"rating_maximum": "1", "interview_maximum": "1", "written_weight": "0"},
    )
    data = read_tables(tables, mapping=ImportMapping.from_json(mapping.to_json())).data
    assert data.criteria == ("Interest",)
    assert [applicant.id for applicant in data.applicants] == ["1", "2"]
    assert [rating.refused for rating in data.ratings] == [False, True, False, False]
    assert data.marks[2] == MarkRow("2", "1", (None, Decimal("0.8")))
    assert (
        data.rules == Settings(rating_maximum=1, interview_maximum=1, written_weight=0).as_rules()
    )


def test_a_mapping_in_the_released_format_still_says_the_same():
    sheets = {"a": {"shape": "interview_matrix"}, "b": {"columns": {"2": "written", "3": "quota"}}}
    assert ImportMapping.from_json({"version": 1, "sheets": sheets}).sheets == {
        "a": SheetMapping("marks_matrix", part="interview"),
        "b": SheetMapping(columns={"2": "part:written", "3": "quota"}),
    }
