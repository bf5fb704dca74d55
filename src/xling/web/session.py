"""The file that a run of `xling edit` works on, from choosing it to closing it."""

import logging
import threading
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from xling.editing.editor import Editor
from xling.errors import InputError, XlingError
from xling.treebank.formats.igt.fields import read_fields
from xling.treebank.tagsets.tag_map import read_tag_map
from xling.web.answers import whereabouts
from xling.web.questions import Question, question_for, stopping_at_fields_warning

_LOG = logging.getLogger("xling")


class Session:
    """It has an editor, or a question about the source, or else waits for a file in `folder`."""

    def __init__(self, folder: Path, **options: Any) -> None:
        """`options` are those of `Editor`."""
        self.folder, self._options = folder, options
        self.editor: Editor | None = None
        self.question: Question | None = None
        self.source: Path | None = None
        self.lock = threading.Lock()
        self._has_declined = False

    def open(self, source: Path) -> None:
        """Open the source, or find what must be asked first."""
        if self.source is not None:
            raise XlingError(f"{self.source.name} is chosen already; reload the page")
        self._read(source, self._options)

    def answer(
        self, encoding: str | None, fields: dict[str, str] | None, tag_map: dict[str, str] | None
    ) -> None:
        """Add to the reading options, and try the source again. An empty field declines."""
        if self.source is None or self.editor is not None:
            raise XlingError("there is no question to answer; reload the page")
        options = dict(self._options)
        if encoding:
            options["encoding"] = encoding
        if fields and all(fields.values()):
            options["fields"] = read_fields(options.get("fields")) | fields
        elif fields:
            self._has_declined = True
        if tag_map:
            earlier = read_tag_map(options.get("tag_map"))
            options["tag_map"] = (earlier if isinstance(earlier, dict) else {}) | tag_map
        self._read(self.source, options)

    def _read(self, source: Path, options: dict[str, Any]) -> None:
        try:
            with nullcontext() if self._has_declined else stopping_at_fields_warning():
                self.editor, self.question = Editor(source, **options), None
        except InputError as error:
            if (question := question_for(error, source, options)) is None:
                raise
            self.question = question
        else:
            _LOG.info(whereabouts(self.editor))
        self.source, self._options = source, options

    def close(self) -> None:
        """Write everything into the treebank, and release it."""
        with self.lock:
            if self.editor is not None:
                self.editor.close()
