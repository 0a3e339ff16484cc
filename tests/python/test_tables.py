"""Tables from Python go through the reader of files."""

import io
from contextlib import suppress
from pathlib import Path

import gumshoe as gs
import numpy as np
import pandas as pd
import pytest
from support import TABLE, figures, may_warn

FRAME = pd.DataFrame(TABLE)
TEXT = "lab,value,u\nA,10.1,0.2\nB,9.8,0.3\nC,10.0,0.2\n"


def compare(table, **keywords):
    return gs.compare(table, trials=1000, **keywords)


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        FRAME,
        FRAME.set_index("lab"),
        FRAME.set_index("lab").rename_axis(None),
        FRAME.set_index("lab").rename_axis(None).T,
        FRAME.set_axis([7, 3, 5]),
        FRAME.astype({"value": "float32", "u": "float32", "lab": "category"}),
        FRAME.convert_dtypes(),
        dict(FRAME.astype({"value": "float32"}).items()),
        FRAME.to_dict(),
        FRAME.to_dict("records"),
        FRAME.to_records(index=False),
        {heading: np.array(column) for heading, column in TABLE.items()},
        FRAME.assign(include=True, dof=np.inf),
        io.StringIO(TEXT),
        io.BytesIO(TEXT.encode("utf-16")),
    ],
)
def test_every_form_is_the_same_table(table):
    Path("table.csv").write_text(TEXT)
    assert compare(table).json["points"] == compare("table.csv").json["points"]


def test_no_digit_is_lost_and_names_stay_texts():
    values = [1e6 + 1 / 3, 1e6 + 2 / 7, 1e6 + 0.3]
    results = compare({"lab": ["007", "#2", "=A,B"], "value": values, "u": 1 / 9}).tables["results"]
    assert list(results["lab"]) == ["007", "#2", "=A,B"]
    assert list(results["value"]) == values
    assert list(results["u"]) == [1 / 9] * 3


@may_warn
def test_a_float_is_never_read_as_thousands():
    table = {"lab": ["A", "B"], "value": [1.234, 1.236], "u": ["0,002", "0,003"]}
    assert list(compare(table, decimal="comma").tables["results"]["value"]) == [1.234, 1.236]
    with suppress(gs.InputError):  # the reader may refuse two marks in one table
        assert list(compare(table).tables["results"]["value"]) == [1.234, 1.236]


def test_a_whole_number_names_the_same_point_as_in_a_file():
    frame = pd.concat([FRAME.assign(point=50), FRAME.assign(point=62.5)])
    assert list(compare(frame, points=[50]).tables["doe"]["point"]) == ["50"] * 3


def test_a_pivoted_frame_and_a_column_by_its_heading():
    long = pd.concat([FRAME.assign(point="1 V"), FRAME.assign(point="2 V", u=0.5)])
    expected = compare(long).tables["doe"]
    assert compare(long.pivot(index="lab", columns="point")).tables["doe"].equals(expected)
    renamed = long.rename(columns={"value": "Z"})
    assert compare(renamed, column={"value": "Z"}).tables["doe"].equals(expected)


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA])
def test_a_gap_draws_the_warning_that_a_file_draws(gap):
    Path("table.csv").write_text(TEXT.replace("9.8", ""))
    with pytest.warns(gs.RunWarning) as of_file:
        compare("table.csv")
    with pytest.warns(gs.RunWarning, match="'B' has no value") as of_dict:
        result = compare(TABLE | {"value": [10.1, gap, 10.0]})
    texts = [str(each.message).replace("table.csv", "<results>") for each in of_file]
    assert [str(each.message) for each in of_dict] == texts == result.json["warnings"]
    assert (of_dict[0].filename, of_dict[0].message.line) == (__file__, 3)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE | {"u": [0.2, -0.3, 0.2]}, "<results>:3: u of 'B' is -0.3"),
        (TABLE | {"u": [0.2, 0.3]}, "column 'u' has 2 rows, but another has 3"),
        (TABLE | {"lab": {"A", "B", "C"}}, "a set, which has no order"),
        (TABLE | {"u": [0.2, [0.3], 0.2]}, "<results>:3: a cell holds a list"),
        ({"lab": FRAME["lab"], "value": FRAME["value"][::-1], "u": 1}, "in another order"),
        (TEXT, "not the name of a file"),
    ],
)
def test_a_bad_table_is_refused(table, message):
    with pytest.raises(gs.InputError, match=message):
        compare(table)


def test_a_frame_stands_for_a_file_in_a_scenario_and_in_a_keyword():
    assert figures(
        gs.run({"title": "Comparison", "comparison": {"results": FRAME}}, trials=1000)
    ) == figures(compare(FRAME))
    u = np.array(TABLE["u"])
    covariance = np.outer(u, u) * (0.25 + 0.75 * np.eye(3))
    result = compare(FRAME, covariance=pd.DataFrame(covariance, TABLE["lab"], TABLE["lab"]))
    weights = np.linalg.solve(covariance, np.ones(3))
    mean = weights @ TABLE["value"] / weights.sum()
    assert result.number("points[0].references[0].gum.value") == pytest.approx(mean, rel=1e-13)
