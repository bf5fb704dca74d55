"""Which ELAN file gets the trees: a copy of the source, a new one, or an earlier export."""

import filecmp
import os
from dataclasses import replace
from pathlib import Path

from xling.errors import InputError
from xling.export.elan.copy import Document, annotated_copy
from xling.export.elan.new_file import new_file
from xling.export.elan.seal import is_untouched, sealed
from xling.export.selection import Selection
from xling.files import StrPath
from xling.treebank.formats.igt.elan.eaf import recognise
from xling.treebank.formats.igt.elan.trees import exported_words
from xling.treebank.io.document import TextFile


def _is_elan(source: TextFile) -> bool:
    """Only ELAN's files are copied, so a source of another kind need not be at hand."""
    if os.fspath(source.path).lower().endswith((".eaf", ".eaf.gz")):
        if not os.path.isfile(source.path):
            raise source.source.error(None, "the source is not there; name it with --source")
        return True
    try:
        return os.path.isfile(source.path) and recognise(source.source)
    except InputError:
        return False


def _changed_export(output: StrPath, source: TextFile) -> TextFile | None:
    """The file at `output`, if it holds work that a new export would lose."""
    if not os.path.isfile(output) or not os.path.getsize(output):
        return None
    earlier = replace(source, path=output, name=str(output))
    is_copy = os.path.isfile(source.path) and filecmp.cmp(output, source.path, shallow=False)
    if is_copy or is_untouched("".join(earlier.source.blocks())):
        return None
    if not exported_words(earlier.source):
        cause = "this ELAN file is no export of xling's, and would be lost; choose another name"
        raise earlier.source.error(None, cause)
    return earlier


def elan_document(selection: Selection, source: TextFile, output: StrPath) -> Document:
    """What to write to `output`. A treebank that has no source stands for it."""
    if earlier := _changed_export(output, source):
        document = annotated_copy(selection, earlier)
        note = f"{output} has changed since its export, so only its xling tiers were replaced"
        return document._replace(warnings=[*document.warnings, note])
    if _is_elan(source):
        document = annotated_copy(selection, source)
    else:
        document = new_file(selection.running_text(), source.name, Path(source.path).parent)
    return document._replace(text=sealed(document.text))
