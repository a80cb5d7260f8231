"""The forms for a round's rules, parts, exceptions, preset and lottery seed."""

from collections.abc import Collection
from decimal import Decimal
from functools import partial
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from matching_engine.rules import LOTTERY, CountsAs, Rules
from recruitment.common.defaults import part_label
from recruitment.common.numbers import NUMBER_LIMIT, format_number, parse_score, parse_signed_number
from recruitment.common.rule_wording import RULE_LABELS
from recruitment.common.web.forms import EditForm, LineField, NumberField, TickField
from recruitment.common.wording import listed
from recruitment.models import Part, Position, Round
from recruitment.rounds.exception_groups import ExceptionGroup, exception_groups
from recruitment.rounds.presets import presets
from recruitment.rounds.rule_changes import Terms


def _pass_mark_field(help_text: object) -> NumberField:
    return NumberField(
        parse_signed_number, label=RULE_LABELS["pass_mark"], required=False, help_text=help_text
    )


def _weight_field(rules: Rules, *, is_points: bool = False, **options: Any) -> NumberField:
    """Return a field in which "30%" is 30 beside weights like 60, and 0.3 beside those like 0.6."""
    shared = [part.weight for part in rules.parts if part.counts_as != CountsAs.POINTS]
    whole = Decimal(100 if max(shared, default=0) > 1 and not is_points else 1)
    return NumberField(partial(parse_score, maximum=whole), label=RULE_LABELS["weight"], **options)


def _weights_now(rules: Rules) -> str:
    weights = (f"{part_label(part.name)} {format_number(part.weight)}" for part in rules.parts)
    return gettext("The weights now: %(weights)s.") % {"weights": listed(weights)}


class _RuleForm(EditForm):
    """A form that saves only what was changed, and may need consent to rescale."""

    rescale = forms.BooleanField(label=_("Read the scores on the new scale"), required=False)
    folded_names: tuple[str, ...]

    @property
    def is_unfolded(self) -> bool:
        return any(name in self.errors for name in self.folded_names)

    def changes(self) -> dict[str, Any]:
        """Return the values that differ from the stored ones. For a new part that is all."""
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if name != "rescale" and (name not in self.initial or value != self.initial[name])
        }


class RulesForm(_RuleForm):
    ranked_choices = forms.TypedChoiceField(
        label=_("Applicants give"),
        choices=[("True", _("Choices, in order")), ("False", _("Ratings on criteria"))],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
    )
    most_choices = forms.IntegerField(
        label=RULE_LABELS["most_choices"],
        required=False,
        min_value=1,
        max_value=NUMBER_LIMIT,
        widget=forms.NumberInput(attrs={"class": "short"}),
        help_text=_("Positions that one person may name. Empty: no limit."),
    )
    pass_mark = _pass_mark_field(
        _("The least score that passes, with any added points. Empty: none.")
    )
    ties_by_lottery = TickField(
        label=_("Settle every remaining tie by lottery"),
        help_text=_("Without it, somebody can win a tie by naming fewer positions."),
    )
    decides_by_rule = TickField(
        label=_("Commit now to the outcome that applicants like best"),
        help_text=_("Applicants are told so, and the recruiter needs a reason to take another."),
    )
    score_maximum = NumberField(
        label=RULE_LABELS["score_maximum"], help_text=_("What full marks come to.")
    )
    score_step = NumberField(
        label=RULE_LABELS["score_step"],
        required=False,
        help_text=_("0.01 rounds to two decimals. Empty: no rounding."),
    )
    rating_maximum = NumberField(label=RULE_LABELS["rating_maximum"])
    folded_names = ("score_maximum", "score_step", "rating_maximum", "rescale")

    def __init__(self, data: QueryDict | None, rules: Rules, decides_by_rule: bool) -> None:
        """Add a list for each place in the order of tie rules: `tie_1`, `tie_2` and so on."""
        self.tie_names = [f"tie_{place}" for place in range(1, len(rules.parts) + 1)]
        parts = [(part.name, part_label(part.name)) for part in rules.parts]
        tie_lists = {
            name: forms.ChoiceField(
                label=_("Then to the better") if index else _("Equal scores go to the better"),
                choices=[("", gettext("(no such rule)")), *parts],
                required=False,
            )
            for index, name in enumerate(self.tie_names)
        }
        tie_parts = [rule for rule in rules.ties if rule != LOTTERY]
        initial = {
            **{name: getattr(rules, name) for name in self.base_fields if hasattr(rules, name)},
            **dict.fromkeys(self.tie_names, ""),
            **dict(zip(self.tie_names, tie_parts, strict=False)),
            "ties_by_lottery": LOTTERY in rules.ties,
            "decides_by_rule": decides_by_rule,
        }
        if data is not None:  # a page opened before a part was added has one list too few
            data = data.copy()
            for name in self.tie_names:
                data.setdefault(name, initial[name])
        super().__init__(data, initial, tie_lists)

    def tie_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.tie_names]

    def changes(self) -> dict[str, Any]:
        """Return what changed, as `change_rules` takes it."""
        changes, values = super().changes(), self.cleaned_data
        tie_names = [*self.tie_names, "ties_by_lottery"]
        if any(name in changes for name in tie_names):
            parts = dict.fromkeys(filter(None, map(values.get, self.tie_names)))
            changes["ties"] = (*parts, *[LOTTERY] * values["ties_by_lottery"])
        return {name: value for name, value in changes.items() if name not in tie_names}


class PartForm(_RuleForm):
    name = LineField(label=pgettext_lazy("of a thing", "Name"), max_length=100)
    counts_as = forms.ChoiceField(
        label=_("Counts as"), choices=Part.COUNTS_AS, initial="mark", widget=forms.RadioSelect
    )
    # No default: the wrong one would have HR copy a mark to every position.
    per = forms.ChoiceField(label=_("It is given"), choices=Part.PER, widget=forms.RadioSelect)
    maximum = NumberField(
        label=RULE_LABELS["maximum"],
        required=False,
        help_text=_("The highest mark, or the last rank."),
    )
    by_panel = TickField(label=_("Interviewers enter it on their own pages"))
    pass_mark = _pass_mark_field(_("The least value that passes. Empty: none."))
    step = NumberField(
        label=RULE_LABELS["step"],
        required=False,
        help_text=_("0.01 rounds to two decimals. Empty: no rounding."),
    )
    drop_extremes = TickField(
        label=_("With three marks or more, leave out the highest and the lowest")
    )
    folded_names = ("pass_mark", "step", "drop_extremes")

    def __init__(self, data: QueryDict | None, rules: Rules, part: Part | None) -> None:
        is_points = data is not None and data.get("counts_as") == CountsAs.POINTS
        initial = part.as_data()._asdict() | {"name": str(part)} if part else {}
        super().__init__(data, initial, {"weight": _weight_field(rules, is_points=is_points)})
        self.weights_now = _weights_now(rules)
        self.usual_maximum = part.maximum if part else rules.score_maximum
        self.fields["maximum"].initial = self.usual_maximum

    @property
    def is_unfolded(self) -> bool:
        in_use = (self[name].value() not in (None, "") for name in self.folded_names)
        return super().is_unfolded or any(in_use)

    def clean_counts_as(self) -> CountsAs:
        return CountsAs(self.cleaned_data["counts_as"])

    def clean_maximum(self) -> Decimal:
        if self.cleaned_data.get("counts_as") == CountsAs.POINTS:  # the page hides the field
            return self.usual_maximum
        maximum: Decimal | None = self.cleaned_data["maximum"]
        if maximum is None:
            raise forms.ValidationError(self.fields["maximum"].error_messages["required"])
        return maximum


class ExceptionForm(EditForm):
    """Other terms for one part at several positions. With a `group`, its part is given."""

    part = forms.ModelChoiceField(Part.objects.none(), label=_("Part"), widget=forms.RadioSelect)
    positions = forms.ModelMultipleChoiceField(
        Position.objects.none(), label=_("Positions"), widget=forms.CheckboxSelectMultiple
    )
    effect = forms.ChoiceField(
        label=_("At these positions"),
        choices=[
            ("unused", _("It does not count, and needs no mark")),
            ("terms", _("It has another weight or pass mark")),
        ],
        initial="unused",
        widget=forms.RadioSelect,
    )
    pass_mark = _pass_mark_field(_("Replaces the part’s own. Empty: none."))

    def __init__(
        self, data: QueryDict | None, round_: Round, rules: Rules, group: ExceptionGroup | None
    ) -> None:
        weight = _weight_field(rules, required=False, help_text=_weights_now(rules))
        self.round, self.group = round_, group
        super().__init__(data, self._initial(group) if group else {}, {"weight": weight})
        excepted = [position.pk for position in group.positions] if group else []
        offered = round_.positions.filter(advertised=True) | round_.positions.filter(
            pk__in=excepted
        )
        self.fields["positions"].queryset = offered  # type: ignore[attr-defined]
        self.fields["part"].queryset = round_.parts.all()  # type: ignore[attr-defined]
        if group:
            del self.fields["part"]

    @staticmethod
    def _initial(group: ExceptionGroup) -> dict[str, Any]:
        if group.is_unused:
            return {"positions": group.positions, "effect": "unused"}
        return {"positions": group.positions, "effect": "terms", **group.terms._asdict()}

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if values.get("effect") == "terms" and values.get("weight", 0) is None:
            self.add_error("weight", self.fields["weight"].error_messages["required"])
        if part := self.group.part if self.group else values.get("part"):
            self._refuse_other_exceptions(part, values.get("positions", []))
        return values

    def _refuse_other_exceptions(self, part: Part, ticked: Collection[Position]) -> None:
        """Refuse to overwrite an exception that this page did not show."""
        for other in exception_groups(self.round):
            taken = [position for position in other.positions if position in ticked]
            if (
                taken
                and other.part == part
                and not (self.group and other.terms == self.group.terms)
            ):
                message = gettext("“%(part)s” already has another exception at %(positions)s.")
                self.add_error("positions", message % {"part": part, "positions": listed(taken)})

    def terms_by_position(self) -> dict[Position, Terms | None]:
        """Return the terms for each position ticked, and None for each that no longer is."""
        values = self.cleaned_data
        terms = Terms(Decimal(0))
        if values["effect"] == "terms":
            terms = Terms(values["weight"], values["pass_mark"])
        earlier = self.group.positions if self.group else []
        return dict.fromkeys(earlier) | dict.fromkeys(values["positions"], terms)


class PresetForm(forms.Form):
    preset = forms.ChoiceField(
        label=_("How are people chosen?"), choices=lambda: [(key, key) for key in presets()]
    )


class SeedForm(EditForm):
    lottery_seed = LineField(
        label=RULE_LABELS["lottery_seed"],
        max_length=100,
        help_text=_("Any text, such as a number drawn in front of the works council."),
    )
    understood = forms.BooleanField(label=_("I understand that everybody’s lot is drawn again"))
