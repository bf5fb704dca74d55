"""UD's own validator, as the reference for ours and for exports."""

import io

from udtools import Validator
from udtools.incident import IncidentType


def official_errors(text, language="ud"):
    """The line and the name of each error at level 3."""
    validator = Validator(lang=language, level=3, output=None)
    state = validator.validate_file_handle(io.StringIO(text))
    validator.validate_end(state)
    errors = (one for one in state.error_tracker if one.get_type() == IncidentType.ERROR)
    return sorted((error.lineno, error.testid) for error in errors)
