"""Every option as the results page's script needs it."""

from typing import Any

from matching_engine.shortlist import shortfalls
from recruitment.common.wording import score_text
from recruitment.results.cards import decimals_for_totals, merit_titles
from recruitment.results.outcomes import RunOutcomes


def chart_data(outcomes: RunOutcomes) -> dict[str, Any]:
    """Return the JSON that `static/js/results/page-data.js` reads."""
    gaps = shortfalls(outcomes.result.options).tolist()
    places = decimals_for_totals(outcomes)
    return {
        "shortlist": [(number, merit_titles(outcomes, number)) for number in outcomes.featured],
        "options": [
            {
                "number": figures.number,
                "applicants": float(figures.applicant_satisfaction),
                "positions": float(figures.position_satisfaction),
                "texts": {  # rounded here, since a float may round the other way
                    "applicants": score_text(figures.applicant_satisfaction, places),
                    "positions": score_text(figures.position_satisfaction, places),
                },
                "stayers": figures.stayers,
                "transfers": figures.transfers,
                "first_choices": figures.first_choices,
                "placed": figures.newly_placed,
                "unplaced": figures.unplaced,
                "shortfalls": gap,
            }
            for figures, gap in zip(outcomes.figures, gaps, strict=True)
        ],
    }
