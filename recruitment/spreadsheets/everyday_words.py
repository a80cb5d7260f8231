"""The words of form exports, score sheets and printed tables, which no tidy file has."""

import re
import unicodedata

from recruitment.common.text import word_key
from recruitment.spreadsheets.vocabulary import ABSENT_WORDS, NONE_WORDS, word_keys

# Forms. Of several times, the one listed first says when the form was sent.
_SUBMITTED = (
    "completion time, end date, submitted at, submitted, submit date, date submitted, "
    "submission date, submission time, timestamp, recorded date, start time, start date, "
    "提交答卷时间, 提交时间, 完成时间, 时间戳记, 时间戳, 填写时间, 开始时间"
)
SUBMITTED_WORDS = tuple(map(word_key, _SUBMITTED.split(",")))
FINISHED_WORDS = word_keys("finished")
FORM_WORDS = frozenset(SUBMITTED_WORDS) | word_keys(
    "last modified time, status, response type, ip address, progress, duration (in seconds), "
    "finished, response id, respondent id, recipient last name, recipient first name, "
    "external reference, external data reference, location latitude, location longitude, "
    "distribution channel, user language, total points, quiz feedback, "
    "所用时间, 来源, 来源详情, 来自IP, 上次修改时间, 答题时长"
)
UNANSWERED = frozenset(("(空)", "(跳过)", "（空）", "（跳过）"))
QUESTION_NUMBER = re.compile(r"^(?:Q\d+[\s.:]+|\d{1,2}\s*[、．.](?!\d)\s*)")
QUESTION_CODE = re.compile(r"Q(?:ID)?\d+[\w.#]*")
POLITE_WORDS = re.compile(
    r"^(?:please )?(?:what is|what's|enter|give|type|state)? ?your |"
    r"^请?(?:输入|填写|选择)?[您你]的|"
    r"^请(?:输入|填写|选择)|[是为]?[\s:：?？*]*$",
    re.IGNORECASE,
)
EMAIL_HEADER = re.compile(r"e-?mail|^username$|邮箱|邮件", re.IGNORECASE)
NAME_HEADER = re.compile(r"\bname\d?\b|姓名|填写人|提交[者人]", re.IGNORECASE)
RUNNING_NUMBER_WORDS = word_keys(
    "no, nr, #, №, s/n, sn, s no, sl no, sr no, serial, serial no, serial number, number, row, "
    "index, 序号, 序, 行号"
)
ID_WORDS = word_keys("id, 编号")

# Lists of people and positions. These words may head other things too, so they are a last resort.
JOB_WORDS = word_keys("job, role, post, vacancy, opening")
WORKPLACE_WORDS = word_keys(
    "school, campus, hospital, clinic, ward, branch, office, site, store, station, workplace, "
    "学校, 单位, 网点, 科室"
)
CODE_ENDINGS = word_keys("code, id, no, number, ref, reference, 代码, 编码, 编号")
PERSON_WORDS = word_keys(
    "teacher, employee, staff member, nurse, officer, person, 教师, 员工, 职工"
)
PERSON_NUMBER_WORDS = word_keys(
    "exam no, exam number, examination no, examination number, roll no, roll number, "
    "registration no, registration number, application no, application number, application id"
) | {word + ending for word in PERSON_WORDS for ending in CODE_ENDINGS}
# It is matched with a header's word key.
PRESENT_HEADER = re.compile(
    r"(?:current|present|(?:现|原|目前|当前)(?:任[职教]?|所在|工作)?)"
    rf"(?:job|role|post|position|岗位|职位|{'|'.join(sorted(WORKPLACE_WORDS))})"
)
DISPLACED_HEADER = re.compile(
    r"\b(?:cut|abolished|clos(?:ed|ing)|surplus|excess|redundan\w+|displaced|redeploy\w*|at risk|"
    r"priority)\b|撤[销并]|裁[撤减]|超编|富余|分流|优先",
    re.IGNORECASE,
)

# Choices.
ANY_POSITION_HEADER = re.compile(
    r"(?:i )?(?:(?:will|would|willing to|happy to)(?: you)? )?(?:accept|take|consider)s? "
    r"any (?:other )?(?:position|post|job|role|vacancy|school)\W*",
    re.IGNORECASE,
)
_ORDINALS = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
]
_NUMERALS = "一二三四五六七八九十"
_NUMBERS = {
    **{word: number for words in (_ORDINALS, _NUMERALS) for number, word in enumerate(words, 1)},
    **{"首": 1, "次": 2, "备": 2, "top": 1},
}
_NTH = rf"{'|'.join(_ORDINALS)}|top|\d{{1,2}}(?:st|nd|rd|th)"
_WISH = "choice|preference|pref|option|pick|wish|priority|rank"
_NUMERAL = rf"[{_NUMERALS}]|\d{{1,2}}"
_CHOICE = re.compile(
    rf"\b({_NTH})[\s_-]*(?:\w+ )?(?:{_WISH})|\b(?:{_WISH})[\s_#-]*(?:no\.? ?)?(\d{{1,2}})\b"
    rf"|第({_NUMERAL})个?(?:志愿|意向|选择|意愿)|(?:志愿|意向)(?:岗位|职位)?\s*({_NUMERAL})|([首次备])选"
)
_BARE_ORDINAL = re.compile(rf"({_NTH})|第({_NUMERAL})[名位]?")
RESERVE_CHOICE = re.compile(
    rf"\b(?:reserve|back-?up|fall-?back|alternat(?:e|ive)) (?:{_WISH}|post|job|role)|备选|候补志愿",
    re.IGNORECASE,
)
LIST_SEPARATORS = "→┋;；\n>＞|、，,/"  # a cell is split at the first of these that it has
NOT_CHOSEN_WORDS = NONE_WORDS | word_keys(
    "/, n/a, na, no preference, not interested, not ranked, no second choice, "
    "不选, 不填, 不报, 未填"
)
WISH_SHEET = re.compile(r"choice|preference|wish|rank|志愿|意向|意愿", re.IGNORECASE)

# Ratings.
RATING_HEADER = re.compile(
    r"\brat(?:e|ings?)\b|score|satisf|\bstars?\b|liking|appeal|评分|打分|满意|得分|分数",
    re.IGNORECASE,
)
USUAL_CRITERIA = word_keys(
    "pay, salary, benefits, hours, commute, location, growth, prospects, development, training, "
    "interest, fit, team, workload, 薪酬, 薪资, 待遇, 收入, 发展, 发展前景, 兴趣, 通勤, 工作环境"
)
PERSONAL_FACT = re.compile(
    r"\b(?:age|years?|months|tenure|seniority|service|phone|mobile)\b|年龄|[工司]龄|年限|年份|手机",
    re.IGNORECASE,
)
# Each scale runs from worst to best. A bar stands between the words for one step.
WORD_SCALES = tuple(
    {
        word_key(word): step
        for step, words in enumerate(scale.split(","), 1)
        for word in words.split("|")
    }
    for scale in (
        "very poor|very bad, poor|bad, fair|average|neutral|ok|okay|acceptable, good, very good",
        "very poor|terrible, poor, fair|average|neutral|ok|okay, good, excellent",
        "poor, fair|average, good, very good, excellent",
        "very poor, poor, fair|average, good, very good, excellent",
        "very low, low, medium|moderate|average|neutral, high, very high",
        "strongly disagree, disagree|somewhat disagree, neutral|neither agree nor disagree, "
        "agree|somewhat agree, strongly agree",
        "strongly disagree, disagree, somewhat disagree, neutral|neither agree nor disagree, "
        "somewhat agree, agree, strongly agree",
        "very dissatisfied|extremely dissatisfied|very unsatisfied, "
        "dissatisfied|somewhat dissatisfied|unsatisfied, "
        "neutral|neither satisfied nor dissatisfied, satisfied|somewhat satisfied, "
        "very satisfied|extremely satisfied",
        "not at all interested, slightly interested|not very interested, "
        "moderately interested|somewhat interested|neutral, interested, very interested",
        "not at all interested, slightly interested|not very interested|not so interested, "
        "moderately interested|somewhat interested, very interested, extremely interested",
        "not at all important|not important, slightly important, moderately important, important, "
        "very important",
        "very unlikely, unlikely|somewhat unlikely, neutral, likely|somewhat likely, very likely",
        "非常不满意|很不满意, 不满意|不太满意|比较不满意, 一般, "
        "满意|比较满意|较满意, 非常满意|很满意",
        "非常不愿意|很不愿意, 不愿意|不太愿意, 一般|无所谓, 愿意|比较愿意, 非常愿意|很愿意",
        "非常不同意|很不同意, 不同意|不太同意, 一般|中立, 同意|比较同意, 非常同意|很同意",
        "非常不喜欢|很不喜欢, 不喜欢|不太喜欢, 一般, 喜欢|比较喜欢, 非常喜欢|很喜欢",
        "非常差|很差, 差|较差, 一般|中|中等, 好|较好|良|良好, 非常好|很好|优|优秀",
    )
)
LABELLED_NUMBER = re.compile(
    r"(\d{1,2})(?:\s+[-–]|\s*[=:(（])\s*[^\W\d]\D*|[^\W\d]\D*[(（](\d{1,2})分?[)）]"
)

# Marks.
EXAM_HEADER = re.compile(
    r"\b(?:exams?|examination|tests?|marks?|assessment|aptitude|written|interview|"
    r"reasoning|numeracy|literacy|psychometric)\b"
    r"|成绩|考试|测试|测验|测评|笔试|面试|行测|申论",
    re.IGNORECASE,
)
EXAM_SHEET = re.compile(
    r"(?<![a-z])(?:exams?|tests?|results?|marks?)(?![a-z])|成绩|考试", re.IGNORECASE
)
RESULT_HEADER = re.compile(r"total|overall|总|合计|综合|名次|排名", re.IGNORECASE)
EXAMINEE_WORDS = word_keys("考号, 准考证号, 准考证号码, 准考证, 考生编号, 考生号")
# After a part's name, these still mean its marks.
MARK_ENDING = re.compile(
    r"(?<=.)(?:total|final|overall|average|avg|mean|exam(?:ination)?|test|scores?|marks?|results?|"
    r"points|grade|总|最终|最后|综合|合计|平均|考试|成绩|得分|分数|评分|分)+$"
)
NO_PART = re.compile(
    r"\b(?:total|overall|final|composite|sum|average|mean|rank(?:ing)?|order|place|room|seat|group|"
    r"number|no|id|code|date|time|year|age|phone|mobile|pass(?:ed)?|result|status|m(?:in|ax)(?:imum)?)\b"
    r"|^总|总成绩|总分|合计|综合(?:成绩|得分|分)|最终|平均|最[高低]|名次|排名|[号码]|顺序|"
    r"考场|组别|年龄|电话|手机|是否|人数|结果",
    re.IGNORECASE,
)

# Rows.
STATUS_HEADER = re.compile(
    r"status|\bstage\b|attendance|\b(?:notes?|remarks?|comments?)\b|screening|eligib|"
    r"状态|备注|情况|说明|审[查核]|[初复]审",
    re.IGNORECASE,
)
# Under these headers, "no" means that somebody is out.
ELIGIBLE_WORDS = word_keys(
    "eligible, is eligible, attended, still interested, "
    "是否合格, 是否符合条件, 是否通过审核, 是否到场"
)
_WITHDRAWN = re.compile(
    r"(?:application|candidate|applicant|offer|has|已经?|本人|考生|自愿|主动|自动|面试|笔试)*"
    r"(?:withdrawn|withdrew|withdrawal|cancell?ed|droppedout|disqualified|noshow|absent|"
    r"declined|unsuccessful|notselected|inactive|淘汰|不予?录用|"
    r"rejected|ineligible|noteligible|放弃|弃考|缺考|退出|撤回|撤销|取消|离职|"
    r"违纪|作弊|成绩(?:取消|无效|作废)|"
    r"(?:资格)?(?:审[查核]|[初复]审)?(?:[未不]通过|不合格))"
    r"(?:by\w+|application|面试|笔试|考试|资格|报名|竞聘|申请|应聘)*(?:[(,;]?\d.*|[(,;].*)?"
)
_SUMMARIES = (
    "小计|合计|总计|共计|平均分|平均值|平均成绩|平均|均分|最高分|最低分|最高|最低|最大值|最小值|"
    "标准差|中位数|总分|总和"
)
SUMMARY = re.compile(
    r"(?:(?:.* )?(?:sub-? ?totals?|totals?|average)|sub-? ?total\b.*|"
    r"(?:total|average) (?:for|of) .*|"
    r"(?:total|average|avg|mean|median|highest|lowest|maximum|minimum|top) "
    r"(?:scores?|marks?|ratings?|seats)|"
    r"pass(?:ing)? (?:mark|score)|(?:max\.?|full) (?:scores?|marks?|points)|out of|cut-?off|"
    r"满分|[及合]格线|分数线|"
    r"avg|median|highest|lowest|maximum|minimum|std\.? ?dev|stdev|standard deviation|汇总|"
    rf".*(?:{_SUMMARIES}|[小合总]\s+计))[\s.:]*(?:\(.*\)|\d+\s*[人名个].*)?",
    re.IGNORECASE,
)
# The labels of a row under the headers that gives each part's maximum or weight.
MAXIMUM_ROW_WORDS = word_keys(
    "maximum, max mark, max marks, maximum mark, maximum marks, max score, maximum score, "
    "max points, full marks, out of, 满分, 分值"
)
WEIGHT_ROW_WORDS = word_keys("weight, weights, weighting, 权重, 占比, 比例")
# These may be names too, so the row's numbers must bear them out.
PERHAPS_SUMMARY = re.compile(
    r"\b(?:max|min|mean|sum|count|high|low|best|all|overall|total|average|avg)\b|汇总|人数",
    re.IGNORECASE,
)
SENTENCE = re.compile(
    r"^[(（]?\d{1,2}[.、．)）]\s*[^\W\d].{3}|[。，；]|(?:\s\S+){5}|\s.*\s.*[a-z]{3}\.$"
)
NOTE = re.compile(
    r"[*※]\s*\w.*\s|[*※].{6}|[(（]?(?:notes?|nb|n\.b\.|remarks?|source|key|legend|signed|signature|date|"
    r"(?:prepared|approved|checked|printed|exported|generated)(?: by| on| at)?|"
    r"[备附]?\s*注|说\s*明|注意|(?:制表|填表|填报|审核|复核|审批|负责|联系|打印|导出|统分|计分|监督)\w{0,3}|"
    r"\w{0,5}签[字名]|日期)\s*\d?\s*[:：]",
    re.IGNORECASE,
)


def choice_number(text: str) -> int:
    """Return 2 for a text that speaks of the second choice, and 0 for one that speaks of none."""
    text = unicodedata.normalize("NFKC", text).casefold()
    match = _CHOICE.search(text) or _BARE_ORDINAL.fullmatch(text)
    if not match:
        return 0
    word = next(filter(None, match.groups()))
    return _NUMBERS.get(word) or int(word.rstrip("stndrh"))


def labelled_number(text: str) -> tuple[int, str] | None:
    """Return the number and the words of a cell such as "4 - Good" or "Good (4)"."""
    match = LABELLED_NUMBER.fullmatch(text)
    if not match:
        return None
    return int(match[1] or match[2]), re.sub(r"\d+分?", "", text).strip(" -–=:()（）")


def says_withdrawn(text: str) -> bool:
    """Tell whether a status says that somebody has withdrawn, did not come or was turned down."""
    key = word_key(text)
    return key in ABSENT_WORDS or bool(_WITHDRAWN.fullmatch(key))
