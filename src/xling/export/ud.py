"""A folder as UD's release checklist wants it: the data, a README and a licence."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from xling.errors import InputError
from xling.export.conllu import conllu_of
from xling.export.release import licence_and_address
from xling.export.selection import Selection, end_paragraph
from xling.export.ud_problems import Problem, has_column, problems
from xling.export.ud_split import SPLIT_FROM, has_documents, split
from xling.treebank.conll import FEATS, LEMMA, XPOS, Sentence

README, LICENSE = "README.md", "LICENSE.txt"
# What tells our folder from a treebank that was made otherwise.
SIGNATURE = "<!-- xling export rewrites this section and the metadata, and keeps the rest. -->"
_FOLDER = re.compile(r"UD_([A-Za-z_]+)-([A-Za-z]+)")
_METADATA = "=== Machine-readable metadata (DO NOT REMOVE!) ".ljust(79, "=")
_SPLIT_SECTION = re.compile(rf"{SIGNATURE}.*?(?=^# |\Z)", re.DOTALL | re.MULTILINE)
_LEAST_SENTENCES, _LEAST_WORDS = 20, 100


class Release(NamedTuple):
    """The files' texts by name, and what the user should know before sending them."""

    files: dict[str, str]
    problems: list[Problem]
    warnings: list[str]


def answers_in_name(output: Path) -> dict[str, str]:
    """What the user has said by calling the output `UD_Language-Name`."""
    match = _FOLDER.fullmatch(output.name)
    return {"language": match[1], "name": match[2]} if match else {}


def release_folder(output: Path, answers: Mapping[str, str]) -> Path:
    """`output` if it has the release's name, and else a folder inside it."""
    name = f"UD_{answers['language'].replace(' ', '_')}-{answers['name']}"
    if output.name != name and answers_in_name(output):
        raise InputError(output, None, f"by its language and name, this release is called {name}")
    return output if output.name == name else output / name


def data_files(answers: Mapping[str, str]) -> dict[str, str]:
    """The file's name for each section."""
    stem = f"{answers['language_code']}_{answers['name'].lower()}-ud"
    return {section: f"{stem}-{section}.conllu" for section in ("train", "dev", "test")}


def _words(sentences: Sequence[Sentence]) -> int:
    return sum(len(sentence.words) for sentence in sentences)


def _metadata(selection: Selection, answers: Mapping[str, str], earlier: str) -> dict[str, str]:
    """What neither the user nor the file tells stays empty, or as the user filled it in."""
    sentences = selection.as_asked()
    # UD counts a prediction that a person has verified as manual.
    trees = "manual native"
    if selection.drafts:
        trees = "automatic" if selection.drafts == len(sentences) else "automatic with corrections"
    known = {
        "Data available since": "",
        "License": licence_and_address(answers["licence"])[0],
        "Includes text": "yes",
        "Parallel": "",
        "Genre": answers["genre"],
        "Lemmas": "" if has_column(LEMMA, sentences) else "not available",
        "UPOS": "" if selection.drafts is None else trees,
        "XPOS": "" if has_column(XPOS, sentences) else "not available",
        "Features": "" if has_column(FEATS, sentences) else "not available",
        "Relations": "" if selection.drafts is None else trees,
        "Contributors": answers["contributors"],
        "Contributing": "",
        "Contact": answers["contact"],
    }
    filled = dict(re.findall(r"(?m)^(\w[\w ]*): *(?!not available)(\S.*)", earlier))
    return known | filled | {key: value for key, value in known.items() if value}


def _split_section(sections: Mapping[str, list[Sentence]], by_document: bool) -> str:
    how = "All the data is test data."
    if len(sections) > 1 and by_document:
        how = "The data is split between documents, and sentences keep their order."
    elif len(sections) > 1:
        how = "The data marks no documents, so it is split between sentences."
    rows = [f"| {name} | {len(part):,} | {_words(part):,} |" for name, part in sections.items()]
    table = ["| Section | Sentences | Words |", "|---|--:|--:|", *rows]
    return "\n".join([SIGNATURE, "", how, "", *table, "\n"])


def _first_prose(answers: Mapping[str, str]) -> str:
    title = f"UD {answers['language']}-{answers['name']}"
    return (
        f"# Summary\n\n{title} is a treebank of {answers['language']}, annotated in Universal "
        "Dependencies.\n\n"
        "# Introduction\n\n<!-- Where the texts come from, and how they were annotated. -->\n\n"
        "# Acknowledgments\n\n<!-- Whom to thank, and what to cite. -->\n\n"
        f"# Data split\n\n{SIGNATURE}\n\n"
        "# Changelog\n\n<!-- A line for each release. -->\n\n"
    )


def _warnings(
    selection: Selection, sections: Mapping[str, list[Sentence]], metadata: Mapping[str, str]
) -> Iterator[str]:
    words = _words(selection.as_asked())
    if len(selection.chosen) < _LEAST_SENTENCES or words < _LEAST_WORDS:
        yield f"UD releases a treebank from {_LEAST_SENTENCES} sentences and {_LEAST_WORDS} words"
    if selection.drafts:
        yield "UD does not release tags and trees that nobody has checked"
    if words >= SPLIT_FROM and "train" not in sections:
        yield "all is test data, since a document would have to be split; `# newdoc` starts one"
    if empty := [key for key, value in metadata.items() if not value]:
        yield f"{README} is yours to finish: its introduction, and at its end {', '.join(empty)}"


def release(selection: Selection, answers: Mapping[str, str], earlier_readme: str = "") -> Release:
    """The release. What the user wrote into an earlier export's README stays."""
    sentences = selection.running_text()
    # Its document may come to stand before another.
    end_paragraph(sentences[-1])
    sections = split(sentences)
    prose, _, earlier_metadata = earlier_readme.partition(f"<pre>\n{_METADATA}")
    metadata = _metadata(selection, answers, earlier_metadata)
    section = _split_section(sections, has_documents(sentences))
    block = [_METADATA, *(f"{key}: {value}".strip() for key, value in metadata.items()), "=" * 79]
    prose = _SPLIT_SECTION.sub(section, prose or _first_prose(answers))
    licence, address = licence_and_address(answers["licence"])
    files = {
        README: prose + "\n".join(["<pre>", *block, "</pre>\n"]),
        LICENSE: f"This treebank is licensed under {licence}.\n\nThe licence is at {address}\n",
    }
    files |= {data_files(answers)[name]: conllu_of(part) for name, part in sections.items()}
    warnings = list(_warnings(selection, sections, metadata))
    return Release(files, list(problems(sentences)), warnings)
