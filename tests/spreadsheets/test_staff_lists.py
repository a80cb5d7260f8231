"""Staff lists, registers and score sheets in an office's own words, and their questions."""

from dataclasses import replace
from decimal import Decimal

import pytest

from matching_engine import Applicant, CountsAs, Part, Per, Position, RoundData, Rules
from recruitment.spreadsheets.detect.layout import ImportMapping, SheetMapping
from recruitment.spreadsheets.problems import FaultyRound
from recruitment.spreadsheets.reader import RoundReader
from tests.spreadsheets.files import csv_files, read_tables, typed_tables, warns

SERVICE = Part("Service", Decimal(1), CountsAs.POINTS, per=Per.PERSON)
NIGHTS = SERVICE._replace(name="Night duty")
TALK = Part("Talk", Decimal(1), maximum=Decimal(100), per=Per.PERSON, by_panel=True)
EMPTY = RoundData(rules=Rules(parts=(SERVICE, NIGHTS, TALK), ranked_choices=True))
BASE = replace(
    EMPTY,
    positions=(Position("St John's Ward", 2), Position("Ward 7", 2), Position("Theatre", 1)),
    applicants=(
        Applicant("0041", "St John's Ward", "Ida Berg"),
        Applicant("0042", "Ward 7", "Jon Cole", "jon@example.org"),
    ),
)


def asked(base=BASE, **texts):
    """The questions for which the files are refused."""
    reader = RoundReader(csv_files(typed_tables(**texts)), base, None)
    with pytest.raises(FaultyRound) as refusal:
        reader.read()
    assert [p.message for p in refusal.value.problems] == [q.in_full for q in reader.questions]
    return reader.questions


def read(*answers, base=BASE, sheets=None, **texts):
    keys = [question.key for question in asked(base, **texts)] if answers else []
    mapping = ImportMapping(sheets or {}, answers=dict(zip(keys, answers, strict=True)))
    return RoundReader(csv_files(typed_tables(**texts)), base, mapping).read()


def marks(reading):
    return {row.applicant: row.values for row in reading.data.marks}


def standing(reading):
    return [(each.must_move, each.priority_class) for each in reading.data.applicants]


@pytest.mark.parametrize(
    ("text", "identifier", "name"),
    [
        ("Clinic,Vacancies;North,2", "North", ""),
        ("Post,Vacancies,Postcode;Porter,2,N1 4AB", "Porter", ""),
        ("ID,Role,Seats;1,Porter,2", "Porter", ""),
        ("ID,Site,Postcode,Seats;S1,North,N1 4AB,2", "S1", "North"),
    ],
)
def test_positions_go_by_their_code_or_their_workplace(text, identifier, name):
    assert read(base=EMPTY, list=text).data.positions == (Position(identifier, 2, name),)


def test_a_staff_list_gives_people_and_their_points_at_once():
    text = "Nurse no,Nurse,Present ward,Points,;,,,Service,Night duty;0043,Kim Dale,Theatre,9,2"
    reading = read("current position", list=text)
    assert warns(reading, "The column “Nurse” was read as “name”.")
    assert reading.data.applicants[-1] == Applicant("0043", "Theatre", "Kim Dale")
    assert marks(reading) == {"0043": (9, 2, None)}


def test_numbers_headed_like_a_part_are_asked_about():
    text = "applicant,email,Years on night shift;0041,,4"
    assert marks(read("part:Night duty", applicants=text)) == {"0041": (None, 4, None)}
    assert marks(read("left out", applicants=text)) == {}


def test_a_column_of_a_staff_list_can_be_mapped_to_a_part():
    sheets = {"applicants.csv": SheetMapping(columns={"1": "part:Service"})}
    assert marks(read(sheets=sheets, applicants="applicant,Jahre;0041,4"))["0041"][0] == 4


def test_a_code_beside_the_posts_is_asked_about_unless_the_round_settles_it():
    text = "Post code,Post,Number to hire;R1,Porter,2"
    for answer, position in [
        ("code", Position("R1", 2, "Porter")),
        ("name", Position("Porter", 2)),
    ]:
        data = read(answer, base=EMPTY, list=text).data
        assert data.positions == read(base=data, list=text).data.positions == (position,)


@pytest.mark.parametrize(
    "text", ["Name,Site,Quota;Porter,Leeds,2", "Grade,Site,Quota;A,Leeds,2;B,Leeds,2"]
)
def test_a_workplace_is_no_position_beside_names_or_if_it_is_shared(text):
    with pytest.raises(FaultyRound, match="No table of a round"):
        read(base=EMPTY, list=text)


def test_a_workplace_that_is_read_as_the_position_is_named():
    assert warns(read(base=EMPTY, list="Clinic,Seats;North,2"), "“Clinic” was read as “position”")


@pytest.mark.parametrize("header", ["Current preference", "原报考岗位"])
def test_a_wish_is_no_current_position(header):
    with pytest.raises(FaultyRound, match="There is no column “current position”"):
        read(applicants=f"applicant,name,{header};X1,Ann,Theatre")


def test_a_current_job_may_be_with_another_employer():
    reading = read("left out", applicants="applicant,name,Present ward;X1,Ann,Theatre")
    assert reading.data.applicants[-1] == Applicant("X1", name="Ann")


def test_a_colleagues_number_does_not_take_the_marks():
    assert list(marks(read(marks="Email,Supervisor,Service;jon@example.org,0041,5"))) == ["0042"]
    text = "Email,Officer ID,Service;jon@example.org,0041,5"
    assert "another’s email address" in asked(marks=text)[0].text
    assert list(marks(read_tables(typed_tables(marks=text), BASE))) == ["0042"]


def test_an_unread_email_is_no_routine_note():
    reading = read(marks="applicant,Email,Service;0041,a@x.org,5")
    assert warns(reading, "Columns not read: Email.")
    assert reading.routine == []


@pytest.mark.parametrize("cells", ["Teacher;0041,Mr Ash", "Employee;X1,Yes"])
def test_a_word_for_a_person_may_head_no_names(cells):
    with pytest.raises(FaultyRound, match="There is no column “current position”"):
        read(applicants=f"applicant,{cells}")


def test_ranks_under_a_merged_header_are_no_points():
    text = "applicant,email,current position,Rank,;,,,Service,Night duty;0041,,Theatre,1,2"
    assert marks(read("left out", "left out", applicants=text)) == {}


def test_having_another_job_is_not_taking_any_position():
    reading = read(choices="applicant,First choice,Any other job?;0041,Theatre,Yes")
    assert not reading.data.applicants[0].any_position


def test_the_column_must_move_wins_over_the_combined_one():
    sheets = {"applicants.csv": SheetMapping(columns={"1": "must move first"})}
    reading = read(sheets=sheets, applicants="applicant,Weg,must move;0041,yes,no;0042,yes,yes")
    assert standing(reading) == [(False, 1), (True, 1)]
    assert warns(reading, "does not say yes: Ida Berg (0041).")


@pytest.mark.parametrize(
    "rows", ["0041,boss@x.org,Theatre;0042,Boss@x.org,Theatre", "0041,jon@example.org,Theatre"]
)
def test_an_address_of_several_people_is_given_to_nobody(rows):
    reading = read(choices=f"applicant,Email,First choice;{rows}")
    assert reading.data.applicants == BASE.applicants
    assert warns(reading, "also somebody else’s, so it was not read: Ida Berg (0041)")


def test_an_exam_number_that_is_nobodys_gives_way_to_the_name():
    assert marks(read(marks="Exam no,Name,Service;9001,Jon Cole,3")) == {"0042": (3, None, None)}


def test_a_position_called_nurse_is_no_column_of_names():
    base = replace(BASE, positions=(*BASE.positions, Position("Nurse", 1)))
    reading = read(base=base, choices="applicant,Nurse,Theatre;0041,1st,2nd")
    assert reading.data.choices == (("0041", "Nurse", 1), ("0041", "Theatre", 2))


def test_a_score_sheet_may_have_the_emails():
    text = "applicant,name,email,Talk for,Talk;0042,Jon Cole,jon@example.org,Theatre,70"
    assert marks(read(**{"Talk list": text})) == {"0042": (None, None, 70)}


def test_a_dash_takes_points_back_and_is_no_mark():
    before = read(marks="applicant,Service;0041,5").data
    reading = read(base=before, marks="applicant,Service,Talk;0041,–,/;0042,-,70")
    assert marks(reading) == {"0041": (0, None, None), "0042": (0, None, 70)}
    assert sum("dash" in each for each in {*reading.warnings} - {*reading.routine}) == 2


@pytest.mark.parametrize(
    ("answer", "first"),
    [
        ("must move first", (True, 1)),
        ("must move", (True, None)),
        ("priority class", (False, 1)),
        ("left out", (False, None)),
    ],
)
def test_a_post_that_is_cut_means_what_hr_says(answer, first):
    reading = read(answer, applicants="applicant,Job abolished;0041,Yes;0042,No")
    assert standing(reading) == [first, (False, None)]


def test_no_takes_back_only_the_priority_that_came_with_the_move():
    ida, jon = BASE.applicants
    people = ida._replace(must_move=True, priority_class=1), jon._replace(priority_class=2)
    sheets = {"applicants.csv": SheetMapping(columns={"1": "must move first"})}
    base = replace(BASE, applicants=people)
    reading = read(base=base, sheets=sheets, applicants="applicant,Weg;0041,;0042,")
    assert standing(reading) == [(False, None), (False, 2)]


def test_where_nobody_can_be_asked_such_a_column_is_left_out():
    reading = read_tables(typed_tables(applicants="applicant,At risk;0041,Yes"), BASE)
    assert standing(reading) == [(False, None)] * 2
    assert warns(reading, "Read as: Nothing")


def test_near_matches_are_asked_about_once_for_each_kind():
    text = "applicant,First choice,Second choice;41,Theatr,Ward 7;42,St. Johns Ward,Theatr"
    assert len(asked(choices=text)) == 3
    assert read("same", "same", "same", choices=text).data.choices == (
        ("0041", "Theatre", 1),
        ("0041", "Ward 7", 2),
        ("0042", "St John's Ward", 1),
        ("0042", "Theatre", 2),
    )
    with pytest.raises(FaultyRound, match="row 3, column applicant: “42” is not in"):
        read("other", "same", "same", choices=text)


def test_other_digits_are_no_near_match():
    with pytest.raises(FaultyRound, match="row 2, column position: “Ward 77” is not in"):
        read(choices="applicant,position,rank;0041,Ward 77,1")


@pytest.mark.parametrize(("answer", "whose"), [("identifier", "0041"), ("name", "0042")])
def test_a_row_with_two_peoples_details_is_asked_about(answer, whose):
    text = "applicant,Name,Service;0041,Jon Cole,3"
    assert "0041 with Jon Cole in row 2" in asked(marks=text)[0].text
    assert list(marks(read(answer, marks=text))) == [whose]


def test_columns_under_one_heading_may_be_a_panel():
    reading = read("panel:Talk", marks="applicant,Jury,,;,Roy,Eve,Abe;0041,70,80,75")
    panel = [(row.interviewer, row.values[2]) for row in reading.data.marks]
    assert panel == [("Roy", 70), ("Eve", 80), ("Abe", 75)]


def test_a_form_fills_in_emails_if_hr_agrees_and_changes_no_name():
    text = "applicant,Name,Email,Choice 1;0041,ida,ida@example.org,Theatre;0042,,j@x.org,Theatre"
    files = csv_files(typed_tables(choices=text))
    reader = RoundReader(files, BASE, None)
    assert reader.read().data.applicants == BASE.applicants
    mapping = ImportMapping(answers={reader.questions[0].key: "own"})
    people = RoundReader(files, BASE, mapping).read().data.applicants
    assert [(each.name, each.email) for each in people] == [
        ("Ida Berg", "ida@example.org"),
        ("Jon Cole", "jon@example.org"),
    ]


def test_a_register_of_choices_names_its_people():
    text = "Roll no,Name,First choice,Would take any job?;501,Lee Fox,Theatre,Yes"
    (person,) = read(base=replace(BASE, applicants=()), list=text).data.applicants
    assert person == Applicant("501", name="Lee Fox", any_position=True)


def test_nothing_is_missing_before_it_is_collected():
    assert read(applicants="applicant,current position;0043,Theatre").warnings == []
    reading = read(choices="applicant,First choice,Second choice;0041,Theatre,;0042,Theatre,")
    assert reading.warnings == []
    assert read(base=reading.data, marks="applicant,Talk;0041,70").warnings == [
        "1 applicant has missing marks: Jon Cole (0042)."
    ]


def test_an_employee_who_would_become_external_is_named():
    (alert,) = read(applicants="applicant,current position;0041,;0042,Ward 7").alerts
    assert "no position to stay in: Ida Berg (0041)." in alert
