"""The words by which tables, columns, settings and special cells are recognised."""

import re
from collections.abc import Mapping
from typing import TypeVar

from matching_engine.marks import Verdict
from matching_engine.rules import LOTTERY, CountsAs, Per
from recruitment.common.signs import REFUSAL
from recruitment.common.text import word_key
from recruitment.spreadsheets.headers import without_maximum
from recruitment.spreadsheets.tidy_format import (
    INTERVIEW,
    NO,
    ROLES,
    WRITTEN,
    YES,
    ColumnRole,
    Table,
)

T = TypeVar("T")

_TRADITIONAL = str.maketrans(
    "岗职额笔试绩请应权评价设项数员编号码称门邮电现当录计划报选愿顺级优满总弃场参动调剂从点负责备注说时间证无绝过结综拟竞",
    "崗職額筆試績請應權評價設項數員編號碼稱門郵電現當錄計劃報選願順級優滿總棄場參動調劑從點負責備註說時間證無絕過結綜擬競",
)


def word_keys(words: str) -> frozenset[str]:
    """Return the key of each word, and of its spelling in traditional Chinese."""
    return frozenset(map(word_key, f"{words},{words.translate(_TRADITIONAL)}".split(",")))


def _meanings_by_key(words: Mapping[T, str]) -> dict[str, T]:
    return {key: meaning for meaning, spellings in words.items() for key in word_keys(spellings)}


TABLE_WORDS = _meanings_by_key(
    {
        Table.SETTINGS: "settings, setting, 设置",
        Table.POSITIONS: "positions, position, 岗位, 岗位表, 职位",
        Table.APPLICANTS: "applicants, applicant, candidates, 申请者, 申请人, 应聘者",
        Table.WEIGHTS: "weights, weight, 权重",
        Table.RATINGS: "ratings, rating, 评价",
        Table.MARKS: "marks, mark, 成绩, 成绩表",
    }
)
# A sheet with such a name must have the headers too: "Choices" may well hold ratings.
RULE_TABLE_WORDS = _meanings_by_key(
    {
        Table.CHOICES: "choices, choice, ranked choices, 志愿, 志愿表",
        Table.PARTS: "parts, score parts, 计分项, 计分项表, 计分项目",
    }
)
# Chinese has no spaces, so these are looked for inside the name of a file or sheet.
TABLE_WORDS_WITHIN = _meanings_by_key(
    {
        Table.POSITIONS: "岗位, 职位",
        Table.APPLICANTS: "申请者, 申请人, 应聘者, 候选人, 报名, 名单",
        Table.WEIGHTS: "权重",
        Table.RATINGS: "评价, 评分",
        Table.MARKS: "成绩",
    }
)
_VACANCIES = (
    "vacancies, openings, number of vacancies, no of vacancies, number of openings, posts, "
    "number of posts, no of posts, places, number to recruit, no to recruit, number to appoint, "
    "number to hire, vacant posts, 招聘人数, 计划人数, 招录人数, 招考人数, 招聘名额, "
    "招录名额, 招聘计划, 招录计划, 招考计划, 招聘计划数, 招录计划数, 计划数, 招聘数量, 招聘数, "
    "拟招人数, 拟聘人数, 拟招聘人数, 计划招聘人数, 计划招录人数, 需求人数, 竞聘人数, 选调人数, "
    "遴选人数, 录用人数, 招收人数, 职数, 竞聘职数, 岗位职数, 人数"
)
VACANCY_WORDS = word_keys(_VACANCIES)
_TITLES = (
    "position name, job title, position title, post title, role title, 岗位名称, 职位名称, "
    "招聘岗位名称, 报考岗位名称, 报考职位名称, 竞聘岗位名称, 应聘岗位名称"
)
TITLE_WORDS = word_keys(_TITLES)
# Headers of HR's own sheets. They give way to one of ROLE_WORDS, and codes come before names.
CODE_WORDS = _meanings_by_key(
    {
        ColumnRole.APPLICANT: "employee id, employee number, employee no, staff id, staff number, "
        "staff no, 工号, 员工编号, 身份证号, 身份证号码, 考号, 准考证号, 报名编号, "
        "employee code, personnel number, payroll number, candidate number, candidate no, "
        "applicant number, applicant no, 员工号, 员工工号, 职工号, 职工编号, 人员编号, 人员编码, "
        "员工编码, 考生编号, 考生号, 准考证号码, 准考证, 报名号, 报名序号",
        ColumnRole.POSITION: "job code, job number, job no, job ref, job reference, "
        "post id, post number, position number, position no, requisition id, 岗位代码, 职位代码, "
        "岗位编码, 职位编码, 职位编号, 岗位代号, 报考岗位代码, 报考职位代码, "
        "招聘岗位代码, 应聘岗位代码",
    }
)
LOOSE_WORDS = _meanings_by_key(
    {
        ColumnRole.APPLICANT: "候选人",
        ColumnRole.POSITION: "position applied for, applied for, 应聘岗位, 报考岗位, 意向岗位, "
        "报考职位, 应聘职位, 申请职位, 竞聘岗位, 招聘岗位, 招考职位, 招录职位, 报名岗位",
        ColumnRole.CURRENT_POSITION: "current role, current post, current job, present position, "
        "present post, present role, present job, substantive post, 现所在岗位, 现有岗位, "
        "现任岗位, 现职位, 现任职位, 现工作岗位, 目前岗位, 现岗位代码, 原岗位代码",
        ColumnRole.QUOTA: _VACANCIES,
        ColumnRole.DEPARTMENT: "所属部门, 用人部门, 招聘部门",
    }
)
_WRITTEN = (
    "written, written mark, written marks, written score, written exam, written test, "
    "marks written, 笔试, 笔试成绩"
)
_INTERVIEW = (
    "interview, interview mark, interview marks, interview score, marks interview, 面试, 面试成绩"
)
DEFAULT_PART_WORDS = _meanings_by_key({WRITTEN: _WRITTEN, INTERVIEW: _INTERVIEW})
ROLE_WORDS = _meanings_by_key(
    {
        ColumnRole.POSITION: "position, position id, position code, job id, "
        "岗位, 岗位编号, 职位, 申请岗位",
        ColumnRole.OPEN_SEATS: "open seats, open seat, 空缺数, 空缺人数, 空缺名额",
        ColumnRole.QUOTA: "quota, capacity, headcount, seats, 招聘限额, 限额, 名额",
        ColumnRole.NAME: f"name, full name, applicant name, 名称, 姓名, 考生姓名, 员工姓名, "
        f"employee name, candidate name, {_TITLES}",
        ColumnRole.DEPARTMENT: "department, dept, 部门",
        ColumnRole.APPLICANT: "applicant, applicant id, candidate, candidate id, "
        "申请者, 申请人, 应聘者",
        ColumnRole.CURRENT_POSITION: "current position, current position id, "
        "原岗位, 现岗位, 当前岗位",
        ColumnRole.EMAIL: "email, email address, 邮箱, 电子邮箱, 电子邮件",
        ColumnRole.PART: f"{_WRITTEN}, {_INTERVIEW}",
        ColumnRole.INTERVIEWER: "interviewer, 面试官",
        ColumnRole.SETTING: "setting, 项目",
        ColumnRole.VALUE: "value, 值",
    }
)
_ORDERS = (
    "order, preference order, order of preference, preference rank, choice, choice order, "
    "choice number, ranking, priority, 志愿, 志愿顺序, 志愿序号, 志愿排序, 顺序, 排序, 名次, 优先级"
)
# Headers that mean this only in their own table. Elsewhere "Location" may be a criterion.
OWN_TABLE_WORDS = _meanings_by_key(
    {
        ColumnRole.ADVERTISED: "advertised, 公开招聘, 是否公开招聘, 是否公开",
        ColumnRole.DESCRIPTION: "description, job description, 岗位描述, 岗位职责, 描述",
        ColumnRole.LOCATION: "location, 工作地点, 地点",
        ColumnRole.MANAGER: "manager, hiring manager, 负责人, 用人经理, 招聘经理",
        ColumnRole.MUST_MOVE: "must move, 必须调岗, 必须调动",
        ColumnRole.ANY_POSITION: "any position, 服从调剂, 是否服从调剂",
        ColumnRole.PRIORITY_CLASS: "priority class, 优先级别",
        ColumnRole.LOTTERY_TICKET: "lottery ticket, 抽签号",
        ColumnRole.RANK: f"rank, preference, 排名, {_ORDERS}",
        ColumnRole.NOT_ELIGIBLE: "not eligible, ineligible, 不符合条件",
        ColumnRole.PART_NAME: "part, part name, 计分项, 计分项目",
        ColumnRole.WEIGHT: "weight, 权重",
        ColumnRole.COUNTS_AS: "counts as, 计分方式",
        ColumnRole.MAXIMUM: "maximum, max, out of, 满分",
        ColumnRole.PER: "per, 计分对象",
        ColumnRole.PASS_MARK: "pass mark, 合格线, 及格线",
        ColumnRole.DROP_EXTREMES: "drop extremes, 去掉最高最低分, 去掉最高分和最低分",
        ColumnRole.STEP: "step, 取整单位",
        ColumnRole.BY_PANEL: "by panel, 由面试官评分",
    }
)
# With spaces, the keys are the names in a tidy file.
SETTING_WORDS = _meanings_by_key(
    {
        "written_weight": "written weight, 笔试权重",
        "interview_weight": "interview weight, 面试权重",
        "rating_maximum": "rating maximum, rating max, 评价满分",
        "written_maximum": "written maximum, written max, 笔试满分",
        "interview_maximum": "interview maximum, interview max, 面试满分",
        "score_maximum": "score maximum, score max, 总成绩满分",
        "score_step": "score step, 总成绩取整单位",
        "pass_mark": "pass mark, 合格线, 总成绩合格线, 及格线",
        "ties": "ties, 同分规则",
        "lottery_seed": "lottery seed, 抽签种子",
        "most_choices": "most choices, 志愿数上限, 最多志愿数",
    }
)
TOTAL_WORDS = word_keys(
    "total, totals, grand total, total score, sum, average, avg, mean, weighted average, "
    "合计, 总计, 总分, 总和, 平均, 平均分"
)
# Columns that often stand beside the criteria and are not one of them.
ASIDE_WORDS = TOTAL_WORDS | word_keys(
    "note, notes, comment, comments, remark, remarks, timestamp, date, time, id, no, #, row, "
    "index, unnamed: 0, rank, phone, name, full name, applicant name, position name, email, "
    "email address, department, current position, "
    "备注, 说明, 时间, 日期, 时间戳记, 提交时间, 序号, 编号, 排名, 电话, "
    "姓名, 名称, 岗位名称, 邮箱, 部门, 原岗位"
)
# A criterion only where there is no better one, or where the weights or the round have it.
OVERALL_WORDS = word_keys(
    "overall, overall score, overall rating, final score, composite score, weighted score, "
    "average score, mean score, "
    "综合得分, 综合评分, 综合分, 综合评价, 总评, 总评分, 总得分, 加权得分"
)
ORDER_WORDS = word_keys(_ORDERS)
HELP_SHEET_WORDS = word_keys("help, notes, readme, read me, instructions, 说明, 备注")
REFUSAL_WORDS = word_keys(
    f"{REFUSAL}, ×, ✕, ✗, ✘, refused, rejected, would not accept, 拒绝, 未通过, 不合格, 淘汰"
)
ABSTENTION_WORDS = word_keys(f"{Verdict.ABSTAINED}, abstain, 弃权")
ABSENT_WORDS = word_keys(
    "absent, no show, did not attend, not attended, did not show, dna, withdrew, withdrawn, "
    "缺考, 缺席, 放弃, 弃考, 未到, 未到场, 未参加, 未参考, 自愿放弃, 自动放弃, 主动放弃, 放弃面试, "
    "面试放弃, 面试缺考, 笔试缺考, 未参加面试, 未参加笔试, 退出"
)
VERDICT_WORDS = {
    **dict.fromkeys(REFUSAL_WORDS, Verdict.REJECTED),
    **dict.fromkeys(ABSENT_WORDS, Verdict.ABSENT),
    **dict.fromkeys(ABSTENTION_WORDS, Verdict.ABSTAINED),
}
# "X" is neither: it ticks a box in some countries, and means no in others.
YES_NO_WORDS = {"1.0": True, "0.0": False, "１": True, "０": False} | _meanings_by_key(
    {
        True: f"{YES}, y, true, t, 1, on, ✓, ✔, √, ☑, 是, 是的, 对, 有, 真, 服从, 同意",
        False: f"{NO}, n, false, f, 0, off, -, –, —, ×, ✗, ✘, ☐, 否, 不, 不是, 无, 假, "
        "不服从, 不同意",
    }
)
COUNTS_AS_WORDS = _meanings_by_key(
    {
        CountsAs.MARK: "mark, marks, 分数, 评分",
        CountsAs.RANK: "rank, ranks, ranking, 名次, 排名",
        CountsAs.POINTS: "points, point, 加分, 加减分",
    }
)
PER_WORDS = _meanings_by_key(
    {
        Per.APPLICATION: "application, per application, position, 每个岗位, 申请, 岗位",
        Per.PERSON: "person, per person, applicant, 每人, 个人, 人",
    }
)
LOTTERY_WORDS = word_keys(f"{LOTTERY}, 抽签")
NONE_WORDS = word_keys("-, –, —, none, 无")
DASHES = frozenset(("-", "--", "–", "—", "——", "－", "/", "／"))  # in place of a score
NO_POSITION_WORDS = word_keys(
    "-, –, —, /, none, null, n/a, na, external, 无, 外部, 外部人员, 社招, 校招"
)


def header_key(header: str) -> str:
    """Return a header's word key, less a remark such as "(seats)" or "out of 100"."""
    return re.sub(r"\([^()]*\)$", "", word_key(without_maximum(header)))


def role_of(header: str) -> ColumnRole | None:
    """Return the role that a header names, or that both halves of "工号/身份证号" do."""
    roles = {
        ROLE_WORDS.get(key) or CODE_WORDS.get(key) or LOOSE_WORDS.get(key)
        for key in header_key(header).split("/")
    }
    return roles.pop() if len(roles) == 1 else None


def default_part_of(header: str) -> str | None:
    """Return the default part that a header names, as `role_of` does for roles."""
    parts = {DEFAULT_PART_WORDS.get(key) for key in header_key(header).split("/")}
    return parts.pop() if len(parts) == 1 else None


def role_in(table: Table, header: str) -> ColumnRole | None:
    """Return the role that a header names in this table, if the table has such a column."""
    roles = role_of(header), OWN_TABLE_WORDS.get(header_key(header))
    return next((role for role in roles if role in ROLES[table]), None)


def is_reserved_part_name(name: str) -> bool:
    """Tell whether a part of this name would be taken for another column of the marks table."""
    return role_in(Table.MARKS, name) not in (None, ColumnRole.PART)
