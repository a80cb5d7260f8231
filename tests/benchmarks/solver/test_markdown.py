import pytest

from benchmarks.solver.markdown import replace_block, table


def test_a_table_aligns_text_left_and_figures_right():
    assert table(("Method", "Volume"), [("ours", "1.0")], text_columns=1).splitlines() == [
        "| Method | Volume |",
        "| ------ | -----: |",
        "| ours   |    1.0 |",
    ]


def test_only_the_named_block_is_rewritten():
    page = "top <!-- begin a -->{}<!-- end a --> and <!-- begin b -->kept<!-- end b -->"
    assert replace_block(page.format("old"), "a", "new") == page.format("\n\nnew\n\n")


@pytest.mark.parametrize("page", ["", "<!-- begin a --> rest", "<!-- end a --><!-- begin a -->"])
def test_a_missing_marker_is_an_error(page):
    with pytest.raises(ValueError, match="no block marked 'a'"):
        replace_block(page, "a", "new")
