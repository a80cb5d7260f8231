"""The sheets that an HR department already has."""

from decimal import Decimal

import pytest

from matching_engine import Applicant, MarkRow, Position, RoundData
from matching_engine.marks import Verdict
from recruitment.rounds.samples import paper_round
from recruitment.spreadsheets.detect.layout import ImportMapping, SheetMapping
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.reader import read_round
from recruitment.spreadsheets.writer import round_workbook
from tests.spreadsheets.files import problems_of, read_tables, typed_tables, warns

BASE = RoundData(
    positions=(Position("J1", 2, "Clerk"),),
    applicants=(
        Applicant("007", name="Amy Pond"),
        Applicant("110101199003074518", name="Li"),
        Applicant("31010419920815002X", name="Li"),
    ),
)


def read(base=BASE, mapping=None, **texts):
    return read_tables(typed_tables(**texts), base, mapping)


def test_chinese_sheets_need_no_mapping():
    texts = {
        "2027年招聘岗位表": "岗位代码,岗位名称,用人部门,招聘人数;01,会计,财务部,3人",
        "报名人员名单": "工号/身份证号,姓名,性别,现岗位,应聘岗位;007,张伟,男,社招,会计",
        "志愿评分": "工号,候选人,意向岗位,志愿顺序,薪酬(满分5),综合得分;007,张伟,会计,1,4分,4",
        "成绩汇总表": "考号,报考岗位,笔试成绩（满分100）,面试官1,面试官2,面试平均分;"
        "007,会计,85分,8,淘汰,8",
    }
    reading = read(None, **texts)
    data = reading.data
    assert data.positions == (Position("01", 3, "会计", "财务部"),)
    assert data.applicants == (Applicant("007", name="张伟"),)
    assert (data.criteria, data.ratings[0].values) == (("薪酬",), (4,))
    assert (data.rules.rating_maximum, data.rules.parts[0].maximum) == (5, 100)
    assert data.marks == (
        MarkRow("007", "01", (Decimal(85), None)),
        MarkRow("007", "01", (None, Decimal(8)), "面试官1"),
        MarkRow("007", "01", (None, Verdict.REJECTED), "面试官2"),
    )
    assert warns(reading, "A quota also counts")
    assert warns(reading, "“志愿顺序” was not read")
    assert not warns(reading, "Going by its headers")


def test_english_sheets_need_no_mapping():
    data = read(
        None,
        jobs="Job code,Job title,Vacancies;J1,Clerk,2",
        staff="Employee ID,Name,Job title,Current role;E1,Ann,Temp,Clerk",
        survey="Staff number,Job title,Pay;E1,Clerk,7",
        scores="Employee ID,Job code,Written (out of 100),Interview Ann,Interview (Bo),"
        "Interview room;E1,J1,85,7,8,3",
    ).data
    assert data.positions == (Position("J1", 2, "Clerk"),)
    assert data.applicants == (Applicant("E1", "J1", "Ann"),)
    assert data.criteria == ("Pay",)
    assert [(*mark.values, mark.interviewer) for mark in data.marks] == [
        (85, None, ""),
        (None, 7, "Ann"),
        (None, 8, "Bo"),
    ]


def test_of_two_columns_of_identifiers_the_tables_own_wins_and_equals_are_refused():
    assert read(applicants="工号,申请者,原岗位;1,Bo,").data.applicants[-1].id == "Bo"
    (problem,) = problems_of(typed_tables(applicants="工号,身份证号,原岗位;1,2,"), BASE)
    assert "hold the same thing" in problem


def test_columns_mapped_to_the_interview_are_interviewers():
    mapping = ImportMapping(
        {"marks.csv": SheetMapping(columns={"2": "part:interview", "3": "part:interview"})}
    )
    marks = read(mapping=mapping, marks="applicant,position,王总,Bo;007,J1,7,8").data.marks
    assert [(*mark.values, mark.interviewer) for mark in marks] == [
        (None, 7, "王总"),
        (None, 8, "Bo"),
    ]


def test_a_plain_interview_column_is_read_instead_of_the_panels():
    reading = read(marks="工号,岗位,面试官1,面试官2,面试成绩;007,J1,7,8,7.5")
    assert reading.data.marks == (MarkRow("007", "J1", (None, Decimal("7.5"))),)
    assert warns(reading, "Columns not read: 面试官1, 面试官2.")


@pytest.mark.parametrize(
    ("headers", "criteria"),
    [
        ("Pay,preference order,overall score", ("Pay",)),
        ("notes,preference order,overall score", ("overall score",)),
        ("notes,preference order,remarks", ("preference order",)),
        ("Pay,criterion: priority,Overall fit", ("Pay", "priority", "Overall fit")),
    ],
)
def test_an_order_or_overall_score_is_a_criterion_only_for_want_of_a_better(headers, criteria):
    reading = read(ratings=f"applicant,position,{headers};007,J1,5,2,6")
    assert reading.data.criteria == criteria
    assert warns(reading, "“preference order”") == ("preference order" in headers)
    downloaded = [SourceFile("round.xlsx", round_workbook(reading.data))]
    assert read_round(downloaded, RoundData()).data == reading.data


def test_identifiers_that_look_like_stored_ones_raise_an_alert():
    people, positions = read(
        applicants="applicant;7;110101199003074000;31010419920815002x;110101199003074526;8",
        positions="position,quota;Clerk,1;J2,1",
    ).alerts
    assert (
        ": “7” is like Amy Pond (007), “110101199003074000” is like Li (110101199003074518), "
        "“31010419920815002x” is like Li (31010419920815002X)."
    ) in people
    assert ": “Clerk” is like Clerk (J1)." in positions
    assert read(applicants="applicant;007;8").alerts == []


def test_scores_may_name_a_person_whose_name_is_unique():
    reading = read(ratings="Name,position,Pay;Amy Pond,J1,5")
    assert reading.data.ratings[0].applicant == "007"
    assert warns(reading, "found by name, not by identifier: Amy Pond (007).")
    marked = read(
        ratings="Name,position,Pay;Amy Pond,J1,5",
        marks="applicant,position,written,interview;110101199003074518,J1,5,5",
    )
    assert warns(marked, "leaves it out: Amy Pond (007) for Clerk (J1).")
    shared, misspelt = problems_of(
        typed_tables(ratings="applicant,position,Pay;Li,J1,5;Amy Pont,J1,5"), BASE
    )
    assert "110101199003074518, 31010419920815002X" in shared
    assert "Did you mean Amy Pond (007)?" in misspelt


def test_headers_with_different_maxima_for_one_scale_are_refused():
    ratings = "applicant,position,Pay (out of 5),Hours (out of 10);007,J1,4,4"
    (problem,) = problems_of(typed_tables(ratings=ratings), BASE)
    assert "different maxima" in problem


def test_a_new_maximum_over_stored_scores_raises_an_alert():
    (alert,) = read(paper_round(), marks="applicant,position,Written out of 100;E1,P1,85").alerts
    assert "“written maximum” would change from 10 to 100" in alert


def test_a_bad_quota_asks_for_a_whole_number():
    (problem,) = problems_of(typed_tables(positions="position,quota;J1,若干"), BASE)
    assert "Write a whole number" in problem
