"""Asking on a terminal for what an export needs and no flag has given."""

import sys
from typing import Any

import xling
from xling.errors import XlingError
from xling.export.release import MissingAnswers, Question


def _ask(question: Question) -> str:
    hint = ", ".join(question.choices) or f"such as {question.example}"
    prompt = f"{question.prompt} ({hint}){'' if question.required else ', or nothing'}: "
    while True:
        print(prompt, end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.readline()):
            raise XlingError(f"no answer for {question.flag}; nothing was written")
        if not line.strip() and not question.required:
            return ""
        try:
            return question.read(line.strip())
        except XlingError as error:
            print(error, file=sys.stderr)


def export_with_questions(**options: Any) -> None:
    """Export. Away from a terminal, a missing answer is an error that names its flag."""
    try:
        xling.export(**options)
    except MissingAnswers as missing:
        if options["path"] == "-" or not (sys.stdin.isatty() and sys.stderr.isatty()):
            raise
        options |= {question.name: _ask(question) for question in missing.questions}
        xling.export(**options)
