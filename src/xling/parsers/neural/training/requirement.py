"""PyTorch is optional: only training and learning need it."""

from importlib.util import find_spec

from xling.errors import XlingError


def require_torch(work: str) -> None:
    """Refuse to go on without PyTorch, and say how to get its small build."""
    if find_spec("torch") is None:
        raise XlingError(
            f"{work} needs PyTorch. Install its small build for the CPU with\n"
            "  python -m pip install torch --index-url https://download.pytorch.org/whl/cpu"
        )
