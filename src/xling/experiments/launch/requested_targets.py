"""Checking the paths that a user asks the workflow for, so that a typo lists the choices."""

import re
from collections.abc import Iterable

from xling.errors import XlingError, unknown_choice
from xling.experiments.papers.mcdonald.ratio.layout import FOLDER, RULE, check_can_run
from xling.experiments.plan import Plan

_RESULT = re.compile(r"results/(?P<collection>[^/]+)/(?P<rest>.+\.(?:tsv|conllu|md))")
_OF_TARGET = re.compile(r"targets/(?P<target>[^/]+)\.tsv")
_OF_SETUP = re.compile(r"parses/(?P<target>[^/]+)/(?P<setup>[^/]+)\.conllu")


def check_requests(plan: Plan, arguments: Iterable[str]) -> None:
    """Refuse a command line's unknown collection, target or setup, or a family that is skipped."""
    for request in arguments:
        if request in plan.skipped:
            raise XlingError(f"the family {request} is skipped: {plan.skipped[request]}")
        if request == RULE or request.startswith(f"results/{plan.study.name}/{FOLDER}/"):
            check_can_run(plan.study, plan.skipped)
        if not (result := _RESULT.fullmatch(request)):
            continue
        if result["collection"] != plan.study.name:
            raise XlingError(
                f"{request} is not in the collection {plan.study.name!r}; "
                f"add `--config collection={result['collection']}` after it"
            )
        match = _OF_TARGET.fullmatch(result["rest"]) or _OF_SETUP.fullmatch(result["rest"])
        if match and (target := match["target"]) not in plan.targets:
            raise unknown_choice("target", target, plan.targets)
        if match and match.re is _OF_SETUP and match["setup"] not in plan.families_by_setup(target):
            raise unknown_choice("setup", match["setup"], plan.setup_names(target))
