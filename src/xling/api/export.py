"""A treebank for its next use: a release in UD, an ELAN file, or examples in a paper."""

import logging
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple, Unpack

from xling.api.keywords import checks_keywords
from xling.api.messages import counted
from xling.errors import InputError, XlingError, unknown_choice
from xling.export import latex, svg, ud
from xling.export.conllu import conllu_of
from xling.export.elan.output import elan_document
from xling.export.folders import check_folder, has_text
from xling.export.release import Answers, read_answers
from xling.export.selection import Selection, select
from xling.export.ud_problems import Problem
from xling.files import StrPath, write_text
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.outputs import TREEBANK, FileKind, check_output, starting_with
from xling.treebank.io.streams import STANDARD, as_batch, open_output, open_text
from xling.treebank.origin import Origin, origin_of
from xling.treebank.partial_trees import read_partial_trees
from xling.treebank.tagsets.tag_map import TagMap

Kind = Literal["ud", "conllu", "elan", "latex", "svg"]
_LOG = logging.getLogger("xling")
_ELAN = starting_with("an ELAN file", r".*<ANNOTATION_DOCUMENT\s")
# A paper or a figure of the user's own is no less precious than a source.
_LATEX = starting_with("LaTeX from `xling export`", re.escape(latex.SIGNATURE))
_SVG = starting_with("a picture from `xling export`", r"<\?xml[^>]*>\s*" + re.escape(svg.SIGNATURE))


class Exported(NamedTuple):
    """What an export wrote. `problems` is what breaks UD's level 3 in a release."""

    files: list[Path]
    sentences: int
    summary: str
    warnings: list[str]
    problems: list[Problem]


@dataclass
class _Job:
    """What every kind of export is given, and what it has to tell."""

    selection: Selection
    output: StrPath
    source: TextFile
    inputs: list[StrPath]
    answers: Mapping[str, object]
    files: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    unplaced: int = 0

    def write(self, kind: FileKind, content: bytes) -> None:
        check_output(self.output, kind, self.inputs)
        with open_output(self.output) as stream:
            stream.write(content)
        if self.output != STANDARD:
            self.files.append(Path(self.output))

    def write_into(self, folder: Path, texts: Mapping[str, str]) -> None:
        for name, text in texts.items():
            write_text(folder / name, text)
            self.files.append(folder / name)


def _conllu(job: _Job) -> None:
    job.write(TREEBANK, conllu_of(job.selection.running_text()).encode())


def _ud(job: _Job) -> None:
    if job.output == STANDARD:
        raise XlingError("a UD release is a folder; say with -o where to make it")
    answers = read_answers({**ud.answers_in_name(Path(job.output)), **job.answers})
    folder = ud.release_folder(Path(job.output), answers)
    readme, data = folder / ud.README, [folder / name for name in ud.data_files(answers).values()]
    is_earlier = has_text(readme, ud.SIGNATURE)
    check_folder(folder, lambda path: is_earlier and path in (readme, folder / ud.LICENSE, *data))
    for path in data:
        check_output(path, TREEBANK, job.inputs)
    earlier = "".join(TextFile(readme, str(readme)).source.blocks()) if is_earlier else ""
    release = ud.release(job.selection, answers, earlier)
    job.write_into(folder, release.files)
    for path in set(data).difference(job.files):
        path.unlink(missing_ok=True)
    job.warnings, job.problems = release.warnings, release.problems


def _elan(job: _Job) -> None:
    check_output(job.output, _ELAN, job.inputs)
    document = elan_document(job.selection, job.source, job.output)
    job.write(_ELAN, document.text.encode(document.encoding, "xmlcharrefreplace"))
    job.warnings, job.unplaced = document.warnings, len(document.unplaced)


def _latex(job: _Job) -> None:
    document = "".join(latex.latex_document(job.selection.as_asked()))
    job.write(_LATEX, document.encode())
    if letters := latex.letters_without_font(document):
        job.warnings.append(f"name a font for {letters[:8]} where the file's first lines say")


def _svg(job: _Job) -> None:
    sentences = job.selection.as_asked()
    if job.output == STANDARD or os.fspath(job.output).lower().endswith(".svg"):
        job.write(_SVG, svg.svg_of(*sentences).encode())
    else:
        check_folder(Path(job.output), lambda path: has_text(path, svg.SIGNATURE))
        job.write_into(Path(job.output), svg.svg_files(sentences))


_KINDS: dict[str, Callable[[_Job], None]] = {
    "ud": _ud,
    "conllu": _conllu,
    "elan": _elan,
    "latex": _latex,
    "svg": _svg,
}


def _tree_faults(selection: Selection, name: str) -> list[str]:
    try:
        trees = read_partial_trees(selection.as_asked(), name)
    except InputError as error:
        return [str(error)]
    return [str(fault.error) for fault in trees.faults()]


def _outcome(job: _Job) -> Exported:
    selection = job.selection
    count, total = len(selection.chosen) - job.unplaced, len(selection.sentences)
    summary = f"exported {count:,} of {counted(total, 'sentence')}"
    if job.files:
        summary += f" to {job.files[0].parent if len(job.files) > 1 else job.files[0]}"
    if selection.drafts:
        summary += f", with {counted(selection.drafts, 'draft')}"
    if selection.left_out:
        summary += f"; left out {selection.left_out:,} not checked, which --drafts would add"
    return Exported(job.files, count, summary, job.warnings, job.problems)


def _log(exported: Exported) -> None:
    _LOG.info(exported.summary)
    for warning in exported.warnings:
        _LOG.warning(warning)
    if exported.problems:
        lines = [f"UD's validator will find {counted(len(exported.problems), 'error')} (level 3):"]
        for name, problems in groupby(exported.problems, lambda problem: problem.sentence):
            lines.append(f"sentence {name}")
            lines += [f"  word {one.word}, “{one.form}”: {one.message}" for one in problems]
        _LOG.warning("\n".join(lines))


@checks_keywords
def export(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    to: Kind,
    drafts: bool = False,
    sentences: str | Iterable[str] | None = None,
    source: StrPath | None = None,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    **answers: Unpack[Answers],
) -> Exported:
    """Write the treebank as `ud`, `conllu`, `elan`, `latex` or `svg`.

    Where it marks checked sentences, only those go out, unless `drafts`. `sentences` picks by
    `sent_id`. `source` is the ELAN file to copy, if the treebank does not name it; `encoding` and
    `fields` say how to read it. `ud` needs `language`, `language_code`, `name`, `contributors`
    and `licence`, and takes `contact` and `genre`.
    """
    if to not in _KINDS:
        raise unknown_choice("kind of export", to, _KINDS)
    if source is not None and not os.path.isfile(source):
        raise XlingError(f"{source}: there is no such file")
    with open_text(path, encoding, tag_map, fields) as file:
        treebank = as_batch(file)
        everything = list(treebank.sentences())
        origin = origin_of(everything[0], path) if everything else Origin()
        original = treebank
        if named := source or origin.source:
            encoding, fields = encoding or origin.encoding, fields or origin.fields
            original = TextFile(named, str(named), encoding, file.tag_map, fields)
        inputs = [one for one in (path, source, origin.source) if one]
        given = {name: answer for name, answer in answers.items() if answer}
        selection = select(everything, file.name, sentences, drafts)
        job = _Job(selection, output, original, inputs, given)
        _KINDS[to](job)
        # A release lists these faults among the validator's.
        if to != "ud":
            job.warnings += _tree_faults(selection, file.name)
    _log(exported := _outcome(job))
    return exported
