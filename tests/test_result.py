"""What all results share: data frames, and what `help()` shows."""

import inspect
import pydoc
from dataclasses import fields, is_dataclass

import pytest

import reachdiam
from reachdiam.formats.options import ReadOptions
from reachdiam.result import exceeds

PUBLIC = {name: getattr(reachdiam, name) for name in reachdiam.__all__}


@pytest.mark.parametrize("labels", [(1, 2, 3), "abc", (1, "1", (2, 3)), (2**70, 1, 2)])
@pytest.mark.parametrize("function", ["eccentricities", "components", "hopset", "distances"])
def test_a_table_converts_with_its_labels_unchanged(function, labels):
    result = getattr(reachdiam, function)(reachdiam.Graph.from_edges(labels[:-1], labels[1:]))
    columns = {name: values.tolist() for name, values in result.columns().items()}
    assert result.to_pandas().to_dict("list") == result.to_polars().to_dict(as_series=False) == columns


@pytest.mark.parametrize("name", [name for name, item in PUBLIC.items() if is_dataclass(item) and name != "Graph"])
def test_help_lists_the_fields(name):
    listed = pydoc.render_doc(PUBLIC[name], renderer=pydoc.plaintext).partition("Attributes:\n")[2]
    assert all(f"  {field.name}: " in listed for field in fields(PUBLIC[name]) if field.name[0] != "_")


def test_help_explains_a_field():
    assert "upper: int | float\n        Certainly not below" in reachdiam.diameter([]).__doc__


def test_help_lists_the_reading_keywords():
    for name, item in PUBLIC.items():
        if inspect.isfunction(item) and "reading" in inspect.signature(item).parameters:
            listed = item.__doc__.partition("Reading keywords:")[2]
            assert all(f" {key}:" in listed or f" {key}," in listed for key in ReadOptions.__annotations__), name


def test_a_limit_forgives_noise_and_nothing_else():
    noisy = 104.63999999999997
    assert [exceeds(noisy, noisy, limit) for limit in (104.64, noisy, 104.6399)] == [False, False, True]
    assert exceeds(2**60 + 1, 2**60 + 1, 2**60) and exceeds(float("inf"), float("inf"), 5)
