"""The published JSON Schema against every stored result.json, and against those written today."""

import json

import pytest
from jsonschema import Draft202012Validator

from biprop.law.allocate import allocate
from biprop.model.rules import Rules
from biprop.reports import result_json
from tests.model.test_changes import CHANGES, READ
from tests.support import workbook_cases
from tests.support.paths import ROOT

SCHEMA = json.loads((ROOT / "biprop" / "result.schema.json").read_text("utf-8"))
STORED = sorted((ROOT / "tests" / "compatibility").rglob("result.json"))
ALLOCATED = ROOT / "tests" / "compatibility" / "format-1" / "allocated" / "result.json"
CHANGED = json.loads(result_json.render(allocate(READ.changed(CHANGES), Rules())))


def faults(content):
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(content)]


def test_the_schema_is_one_and_names_every_key():
    Draft202012Validator.check_schema(SCHEMA)
    assert CHANGED.keys() == SCHEMA["properties"].keys() | SCHEMA["$defs"]["figures"]["properties"].keys()


def test_every_stored_example_fits():
    assert len(STORED) >= 4
    assert [fault for path in STORED for fault in faults(json.loads(path.read_bytes()))] == []


@pytest.mark.slow
def test_every_kind_of_outcome_fits():
    written = [json.loads(result_json.render(outcome)) for outcome in workbook_cases.everything().values()]
    assert {content["status"] for content in written} == {"allocated", "lot-needed", "impossible"}
    assert [fault for content in [*written, CHANGED] for fault in faults(content)] == []


@pytest.mark.parametrize(
    "damage",
    [
        {"status": "lot-needed"},
        {"seats": None},
        {"seats": [[-1]]},
        {"election_key": 1429},
        {"parties": ["Red", "Red"]},
        {"original": {}},
        {"rules": {"base": "plain"}},
    ],
)
def test_a_damaged_result_does_not_fit(damage):
    allocated = json.loads(ALLOCATED.read_bytes())
    assert not faults(allocated) and faults(allocated | damage)
