import pytest

from xling.fingerprint import imported_modules

RULES = "xling.parsers.udp.rules"


@pytest.mark.parametrize(
    ("source", "module"),
    [
        (f"from {RULES} import LEFT", RULES),
        ("from xling.parsers.udp import (\n    parser,\n    rules,\n)", RULES),
        (f"import os, {RULES} as rules", RULES),
        (f"def late():\n    import {RULES}", RULES),
        (f"rules = import_module('{RULES}')", RULES),
        ("from ..udp.rules import LEFT", RULES),
        ("from . import chart", "xling.parsers.dmv.chart"),
        ("from xling import parse_tags", "xling"),
        ("from xling.experiments.running import run_family", "xling.experiments.steps.run_family"),
    ],
)
def test_every_form_of_import_is_seen(source, module):
    assert module in imported_modules(source, "xling.parsers.dmv")


def test_a_module_from_the_top_package_does_not_bring_the_whole_library():
    assert imported_modules("from xling import errors\nimport numpy") == ("xling.errors",)
