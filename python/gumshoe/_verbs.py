"""The verbs of the command, as functions."""

import json
import os
import textwrap
import warnings
from collections.abc import Mapping
from typing import IO, Any, TypeAlias

from gumshoe._errors import InputError, RunError
from gumshoe._job import Job, keywords_of
from gumshoe._model import Model
from gumshoe._result import Result
from gumshoe._running import finished
from gumshoe._samples import StoredSamples, by_name

Path: TypeAlias = str | os.PathLike[str]
Scenario: TypeAlias = Path | IO[Any] | Mapping[str, Any] | Model
Table: TypeAlias = Any  # a DataFrame among them, and pandas is optional


def run(scenario: Scenario, **keywords: Any) -> Result:
    """Evaluates a scenario: a model, a comparison, a link or a study.

    It is the path of a TOML file, a dict of the same shape, or a Model. In a dict, a DataFrame can
    stand for any file, and files are found from the working folder.
    """
    job = Job("run", keywords)
    job.add_scenario(scenario, "scenario")
    return _result_of(job)


def compare(results: Table, **keywords: Any) -> Result:
    """Evaluates a comparison from a table with the columns lab, value and u, or their like.

    A table is a path, an open file, a DataFrame, a dict of columns or a list of dicts.
    """
    job = Job("compare", keywords)
    job.add_table(results, "results")
    return _result_of(job)


def link(cipm: Table, regional: Table, *more_regional: Table, **keywords: Any) -> Result:
    """Evaluates a CIPM comparison and regional ones, and links them. Tables as in compare()."""
    job = Job("link", keywords)
    job.add_table(cipm, "cipm")
    for number, each in enumerate([regional, *more_regional], start=1):
        job.add_table(each, f"regional {number}" if more_regional else "regional")
    return _result_of(job)


def check(scenario: Scenario, *more: Scenario, **keywords: Any) -> Result:
    """Audits the published figures that scenarios state. Scenarios are as for run().

    A disagreement raises nothing: see `findings`, or json["summary"]["unexpected"].
    """
    job = Job("check", keywords)
    for number, each in enumerate([scenario, *more], start=1):
        job.add_scenario(each, f"scenario {number}" if more else "scenario")
    return _result_of(job)


def report(samples: Path, **keywords: Any) -> Result:
    """Gives the result that a samples file stores, without sampling."""
    job = Job("report", keywords)
    job.add_samples(samples)
    return _result_of(job)


def pack(samples: Path) -> None:
    """Makes a set of samples files one file."""
    job = Job("pack", {})
    job.add_samples(samples)
    finished(job).report()


def _result_of(job: Job) -> Result:
    try:
        task = finished(job)
        outcome = task.report()
    except InputError as error:
        job.explain(error)
        raise
    if not outcome.has_result():
        return Result(None, None, job.full)
    samples: Any = None
    if "most_sample_bytes" in job.keep:
        samples = by_name(task.take_trials())
    elif job.samples_file is not None:
        samples = StoredSamples(job.samples_file, json.loads(outcome.json())["run"])
    result = Result(outcome, samples, job.full)
    for warning in result.warnings:
        warnings.warn(warning, stacklevel=3)
    if failure := task.unwritten():
        unwritten = RunError(failure)
        unwritten.result = result
        raise unwritten
    return result


def _document(verb: Any) -> None:
    lines = [
        textwrap.fill(f"{keyword}: {text}", 92, initial_indent=" " * 8, subsequent_indent=" " * 12)
        for keyword, text in keywords_of(verb.__name__).items()
    ]
    verb.__doc__ = "\n".join([(verb.__doc__ or "").rstrip(), "", "    Keywords:", *lines])


for _verb in (run, compare, link, check, report):
    _document(_verb)
