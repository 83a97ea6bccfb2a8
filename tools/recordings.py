# SPDX-License-Identifier: GPL-3.0-or-later
"""The sets of real recordings that constants are fitted on, and which subjects are set aside."""
import json
import re
from pathlib import Path


def subject_of(case):
    """Recordings named NAME_SUBJECT_PART belong to one subject; any other is a subject by itself."""
    stem = Path(case["file"]).stem
    return stem.rsplit("_", 1)[0] if re.fullmatch(r"[a-z]+_\d+_\d+", stem) else stem


def read_cases(data, name):
    """One set's cases, each with its "path", and "aside" for every third subject by name."""
    folder = Path(data, name)
    cases = [json.loads(line) for line in (folder / "cases.jsonl").read_text().splitlines()]
    aside = set(sorted({subject_of(case) for case in cases})[2::3])
    return [{**case, "path": folder / case["file"], "aside": subject_of(case) in aside} for case in cases]


def tuning_cases(data, name):
    return [case for case in read_cases(data, name) if not case["aside"]]
