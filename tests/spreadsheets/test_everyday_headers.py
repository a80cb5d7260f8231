"""Whatever a header says is used, or is named as left out."""

from decimal import Decimal

import pytest

from matching_engine import RoundData
from matching_engine.rules import Per
from recruitment.spreadsheets.detect.layout import ImportMapping, SheetMapping
from recruitment.spreadsheets.reader import read_round
from tests.spreadsheets.files import problems_of, typed_tables, warns, xlsx_file
from tests.spreadsheets.offices import CLEAN, answered, office_files, questions, ratings, read

MARKS = CLEAN["marks"].partition(";")[2]
OUT_OF_100 = "setting,value;written maximum,100;interview maximum,100"


def weights(reading):
    return {part.name: float(part.weight) for part in reading.data.rules.parts}


@pytest.mark.parametrize(
    "headers",
    [
        "考生编号,岗位编码,笔试得分,面试得分",
        "准考证号码,报考职位,笔试分数,面试最终成绩",
        "Candidate No.,Job ref,Written test result,Interview total",
        "工号,岗位代码,笔试成绩（40%）,面试成绩（60%）",
        "工号,岗位,考试成绩,;,,笔试,面试",
        ",,考试成绩,;工号,岗位,笔试,面试",
        "工号,岗位,笔试,面试;,,（满分10分）,（满分10分）",
    ],
)
def test_the_usual_headers_of_marks(headers):
    assert read(marks=f"{headers};{MARKS}").data == read().data


@pytest.mark.parametrize("seats", ["招录人数", "拟聘人数（名）", "No. of posts"])
def test_the_usual_headers_of_positions(seats):
    positions = f"岗位编码,招聘岗位名称,{seats};J1,Stores,1;J2,Payroll,2;J3,Front desk,1"
    assert read(positions=positions).data == read().data


def test_merged_headers_in_a_workbook():
    positions = (
        "附件1;招聘岗位一览表;序号,招聘岗位,,招录人数,报考条件,;,代码,名称,,年龄,学历;"
        "1,J1,Stores,1,35,本科;2,J2,Payroll,2,40,本科;3,J3,Front desk,1,35,大专"
    )

    def merge(workbook):
        for cells in ("A2:F2", "A3:A4", "B3:C3", "D3:D4", "E3:F3"):
            workbook["positions"].merge_cells(cells)

    reading = read_round([xlsx_file(typed_tables(**CLEAN | {"positions": positions}), merge)])
    assert reading.data == read().data
    assert warns(reading, "above the headers were not read: 1, 2.")
    assert warns(reading, "报考条件 年龄")


def test_positions_merged_over_their_parts():
    marks = "applicant,Stores,,Payroll,;,written,interview,written,interview;"
    assert read(marks=marks + "1,8,6,8,7;2,5,9,5,8;3,7,4,7,10").data == read().data


def test_a_first_row_with_empty_cells_is_no_header():
    data = read(applicants="applicant,current position,,;1,,a,b;2,,,;3,,,").data
    assert [each.id for each in data.applicants] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("header", "maximum"),
    [
        ("Interview (1 to 20)", 20),
        ("Interview (0–50 scale)", 50),
        ("Interview /25", 25),
        ("面试（百分制）", 100),
        ("Interview (%)", 100),
        ("面试成绩（满分100分，占60%）", 100),
    ],
)
def test_a_scale_in_a_header(header, maximum):
    reading = read(marks=f"applicant,position,written,{header};1,J1,8,{maximum}")
    assert reading.data.rules.parts[1].maximum == maximum
    assert not warns(reading, "no effect")


def test_a_scale_in_the_headers_of_a_grid():
    data = read(ratings="applicant,Pay (1-5) [J1],Pay (1-5) [J2];1,5,3").data
    assert (data.criteria, data.rules.rating_maximum) == (("Pay",), 5)


@pytest.mark.parametrize(
    "headers",
    ["Written (weight 0.3),Interview (weight 0.7)", "笔试30%,面试70%", "Written (30%),Interview"],
)
def test_weights_in_headers(headers):
    reading = read(marks=f"applicant,position,{headers};{MARKS}")
    assert weights(reading) == {"written": 0.3, "interview": 0.7}
    assert reading.data.marks == read().data.marks


def test_weights_in_headers_against_the_settings():
    files = office_files(
        marks=f"applicant,position,Written (30%),Interview (70%);{MARKS}",
        settings="setting,value;written weight,1;interview weight,1",
    )
    assert weights(read_round(files)) == {"written": 1, "interview": 1}
    assert warns(read_round(files), "written 30%, interview 70%")
    assert weights(answered(files, "headers")) == {"written": 0.3, "interview": 0.7}


def test_weights_in_the_headers_of_criteria():
    data = read(ratings="applicant,position,Pay (75%),Hours (25%);1,J1,8,4").data
    assert data.applicants[0].weights == (Decimal("0.75"), Decimal("0.25"))


@pytest.mark.parametrize(
    "text",
    [
        "笔试,笔试×30%,面试,面试×70%;1,J1,80,24,65,45.5",
        "Weighted written,Written,Weighted interview,Interview;1,J1,24,80,45.5,65",
        "笔试,,面试,;,,原始分,折算分,原始分,折算分;1,J1,80,24,65,45.5",
        "笔试折算成绩（30%）,面试折算成绩（70%）;1,J1,24,45.5",
    ],
)
def test_weighted_marks_count_once(text):
    reading = read(marks=f"applicant,position,{text}", settings=OUT_OF_100)
    assert reading.data.marks[0].values == (80, 65)
    assert weights(reading) == {"written": 0.3, "interview": 0.7}


def test_marks_that_may_be_weighted_are_asked_about():
    marks = "工号,岗位,笔试（40%）,面试（60%）;1,J1,32,45;2,J1,28,54;3,J1,36,42"
    files = office_files(marks=marks, settings=OUT_OF_100)
    assert "Are they weighted?" in problems_of(files)[0]
    assert answered(files, "weighted").data.marks[0].values == (80, 75)
    assert answered(files, "marks").data.marks[0].values == (32, 45)


def test_a_bracketed_word_that_is_not_understood_is_named():
    reading = read(marks=f"applicant,position (new),Written (resit),interview;{MARKS}")
    assert warns(reading, "no effect: new, resit.")


@pytest.mark.parametrize("corner", ["序号", "#", "S/N", "ID", ""])
def test_a_running_number_beside_the_name_is_nobody(corner):
    text = f"{corner},姓名,J1,J2;1,Bea Shaw,2,6;2,Kit Lowe,6,10;3,Una Reed,8,4"
    assert ratings(read(ratings=text)) == ratings(read())


def test_a_number_that_agrees_with_the_names_tells_namesakes_apart():
    reading = read(
        applicants="applicant,name,current position;1,Li,;2,Li,;3,Wu,",
        ratings="No.,Name,J1,J2;1,Li,8,4;2,Li,6,10;3,Wu,2,6",
    )
    assert ratings(reading) == ratings(read())


def test_a_name_that_contradicts_its_identifier_is_named():
    reading = read(ratings="applicant,Name,position,Pay;1,Una Reed,J1,8;2,Bea Shaw,J1,6")
    assert warns(reading, "2 with Bea Shaw in row 3. Whose are they? Read as: Go by the identifier")


@pytest.mark.parametrize(
    ("cells", "panel"),
    [
        ("6,7,9;2,J1,5,8,4", ["Jo", "Al", "Max"]),
        ("6,7,7;2,J1,5,4,5", ["Jo", "Al"]),
        ("6,7,10;2,J1,5,4,10;3,J1,2,2,10", ["Jo", "Al"]),
    ],
)
def test_max_is_an_interviewer_unless_the_numbers_say_otherwise(cells, panel):
    data = read(
        marks=f"applicant,position,Interview Jo,Interview Al,Interview Max;1,J1,{cells}"
    ).data
    assert [row.interviewer for row in data.marks if row.applicant == "1"] == panel


@pytest.mark.parametrize(
    ("name", "headers", "parts"),
    [
        ("第二批", "考号,岗位代码,公共基础知识,专业知识,合计", ["公共基础知识", "专业知识"]),
        (
            "North",
            "Staff ID,Job code,Numeracy test,Case study,Total",
            ["Numeracy test", "Case study"],
        ),
    ],
)
def test_a_score_sheet_is_never_ratings(name, headers, parts):
    files = office_files("ratings marks", **{name: f"{headers};1,J1,8,6,14"})
    (question,) = questions(files, RoundData())
    assert not question.reading
    data = answered(files, "parts", RoundData()).data
    assert ([part.name for part in data.rules.parts], data.ratings) == (parts, ())
    assert data.marks[0].values == (8, 6)


def test_further_marks_are_offered_as_a_part():
    files = office_files(marks="工号,岗位,笔试,面试,民主测评,总成绩,考场号;1,J1,8,6,9,7,12")
    assert warns(read_round(files), "count towards the score: 民主测评?")
    assert read_round(files).data.marks[0].values == (8, 6)
    assert answered(files, "parts").data.marks[0].values == (8, 6, 9)


def test_further_marks_count_if_the_weights_in_the_headers_need_them():
    reading = read(marks="工号,岗位,笔试（30%）,面试（50%）,民主测评（20%）;1,J1,8,6,9")
    assert weights(reading) == {"written": 0.3, "interview": 0.5, "民主测评": 0.2}


def test_a_column_can_be_mapped_to_a_new_part():
    mapping = ImportMapping(
        {"x.csv": SheetMapping("marks", columns={"1": "part:Typing"})}, {"weight:Typing": "0.25"}
    )
    data = read_round(office_files(x="applicant,wpm;1,7"), None, mapping).data
    typing = data.rules.parts[-1]
    assert (typing.name, typing.weight, typing.per) == ("Typing", Decimal("0.25"), Per.PERSON)


@pytest.mark.parametrize(
    ("header", "cells", "criteria"),
    [("工龄", "3344", ("Pay",)), ("Band", "3344", ("Pay", "Band")), ("km", "3954", ("Pay", "km"))],
)
def test_a_stray_column_of_numbers_is_named(header, cells, criteria):
    rows = "1,J1,8,{};1,J2,4,{};2,J1,6,{};2,J2,9,{}".format(*cells)
    reading = read(ratings=f"applicant,position,Pay,{header};{rows}")
    assert reading.data.criteria == criteria
    assert warns(reading, header)
