"""The words by which tables, columns, settings and special cells are recognised."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from enum import StrEnum
from typing import TypeVar

T = TypeVar("T")

REFUSAL = "X"
ABSTENTION = "abstained"
CRITERION_PREFIX = "criterion:"  # makes a criterion of a column whatever else its name suggests


class Table(StrEnum):
    SETTINGS = "settings"
    POSITIONS = "positions"
    APPLICANTS = "applicants"
    WEIGHTS = "weights"
    RATINGS = "ratings"
    MARKS = "marks"


class Role(StrEnum):
    """What a column holds. The value is its header in a tidy file."""

    POSITION = "position"
    QUOTA = "quota"
    NAME = "name"
    DEPARTMENT = "department"
    APPLICANT = "applicant"
    CURRENT_POSITION = "current position"
    EMAIL = "email"
    CRITERION = "criterion"
    WRITTEN = "written"
    INTERVIEW = "interview"
    INTERVIEWER = "interviewer"
    SETTING = "setting"
    VALUE = "value"
    IGNORED = "ignored"


ROLES = {
    Table.SETTINGS: (Role.SETTING, Role.VALUE),
    Table.POSITIONS: (Role.POSITION, Role.QUOTA, Role.NAME, Role.DEPARTMENT),
    Table.APPLICANTS: (Role.APPLICANT, Role.CURRENT_POSITION, Role.NAME, Role.EMAIL),
    Table.WEIGHTS: (Role.APPLICANT, Role.CRITERION),
    Table.RATINGS: (Role.APPLICANT, Role.POSITION, Role.CRITERION),
    Table.MARKS: (Role.APPLICANT, Role.POSITION, Role.WRITTEN, Role.INTERVIEW, Role.INTERVIEWER),
}


def word_key(text: str) -> str:
    """A word without its case, width, spacing and punctuation."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s_\-.:*?'\"\u200b\ufeff]+", "", folded) or folded


def nearest(text: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant."""
    by_key = {word_key(word).lstrip("0"): word for word in reversed(list(known))}
    key = word_key(text).lstrip("0")
    if key in by_key:
        return by_key[key]
    # Comparing is slow, so among thousands only those that begin or end alike are tried.
    keys = list(by_key)
    if len(keys) > 1000:
        keys = [other for other in keys if other[:3] == key[:3] or other[-3:] == key[-3:]][:1000]
    matches = get_close_matches(key, keys, n=1, cutoff=0.5)
    return by_key[matches[0]] if matches else None


def _keys(words: str) -> frozenset[str]:
    return frozenset(word_key(word) for word in words.split(","))


def _index(words: Mapping[T, str]) -> dict[str, T]:
    return {key: meaning for meaning, spellings in words.items() for key in _keys(spellings)}


TABLE_WORDS = _index(
    {
        Table.SETTINGS: "settings, setting, 设置",
        Table.POSITIONS: "positions, position, 岗位, 岗位表, 职位",
        Table.APPLICANTS: "applicants, applicant, candidates, 申请者, 申请人, 应聘者",
        Table.WEIGHTS: "weights, weight, 权重",
        Table.RATINGS: "ratings, rating, 评价",
        Table.MARKS: "marks, mark, 成绩, 成绩表",
    }
)
ROLE_WORDS = _index(
    {
        Role.POSITION: "position, position id, position code, job id, "
        "岗位, 岗位编号, 职位, 申请岗位",
        Role.QUOTA: "quota, capacity, headcount, seats, 招聘限额, 限额, 名额",
        Role.NAME: "name, full name, applicant name, position name, 名称, 姓名, 岗位名称",
        Role.DEPARTMENT: "department, dept, 部门",
        Role.APPLICANT: "applicant, applicant id, candidate, candidate id, 申请者, 申请人, 应聘者",
        Role.CURRENT_POSITION: "current position, current position id, 原岗位, 现岗位, 当前岗位",
        Role.EMAIL: "email, email address, 邮箱, 电子邮箱, 电子邮件",
        Role.WRITTEN: "written, written mark, written marks, written score, written exam, "
        "written test, marks written, 笔试, 笔试成绩",
        Role.INTERVIEW: "interview, interview mark, interview marks, interview score, "
        "marks interview, 面试, 面试成绩",
        Role.INTERVIEWER: "interviewer, 面试官",
        Role.SETTING: "setting, 项目",
        Role.VALUE: "value, 值",
    }
)
# The keys are the fields of Settings; with spaces, they are the names in a tidy file.
SETTING_WORDS = _index(
    {
        "written_weight": "written weight, 笔试权重",
        "interview_weight": "interview weight, 面试权重",
        "rating_maximum": "rating maximum, rating max, 评价满分",
        "written_maximum": "written maximum, written max, 笔试满分",
        "interview_maximum": "interview maximum, interview max, 面试满分",
    }
)
TOTAL_WORDS = _keys(
    "total, totals, grand total, total score, sum, average, avg, mean, weighted average, "
    "合计, 总计, 总分, 总和, 平均, 平均分"
)
# Columns that often stand beside the criteria and are not one of them.
ASIDE_WORDS = TOTAL_WORDS | _keys(
    "note, notes, comment, comments, remark, remarks, timestamp, date, time, id, no, #, row, "
    "index, unnamed: 0, rank, phone, name, full name, applicant name, position name, email, "
    "email address, department, current position, "
    "备注, 说明, 时间, 日期, 时间戳记, 提交时间, 序号, 编号, 排名, 电话, "
    "姓名, 名称, 岗位名称, 邮箱, 部门, 原岗位"
)
HELP_SHEET_WORDS = _keys("help, notes, readme, read me, instructions, 说明, 备注")
REFUSAL_WORDS = _keys(f"{REFUSAL}, ×, ✕, ✗, ✘, refused, rejected, would not accept, 拒绝")
ABSTENTION_WORDS = _keys(f"{ABSTENTION}, abstain, 弃权")
NO_POSITION_WORDS = _keys("-, –, —, /, none, null, n/a, na, external, 无, 外部")


def role_of(header: str) -> Role | None:
    """The role that a header names. A remark in brackets, as in "Quota (seats)", is dropped."""
    key = word_key(header)
    return ROLE_WORDS.get(key) or ROLE_WORDS.get(re.sub(r"\([^()]*\)$", "", key))
