"""The Flask app: the page, its guards, and errors as the page shows them."""

import logging
import mimetypes
from pathlib import Path

from flask import Flask, Response, request, send_file
from flask.json.provider import DefaultJSONProvider
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from xling import viewer
from xling.editing.errors import StaleError
from xling.errors import XlingError
from xling.web.guards import guard
from xling.web.routes import SESSION, api
from xling.web.session import Session

_LOG = logging.getLogger("xling")
_TREE_STYLE = Path(viewer.__file__).with_name("tree.css")
# Windows takes these from its registry, where they are often wrong, and modules then do not load.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


class _Json(DefaultJSONProvider):
    """Writes the editor's values as they are, where Flask would first copy each one deeply."""

    default = staticmethod(vars)
    sort_keys = False


def _explain(error: Exception) -> tuple[str, str, int]:
    """The kind of error that server.js knows, its message, and its status."""
    if isinstance(error, HTTPException):
        return "refused", error.description or error.name, error.code or 500
    if isinstance(error, ValidationError):
        faults = (f"{'.'.join(map(str, one['loc']))}: {one['msg']}" for one in error.errors())
        return "refused", "; ".join(faults), 400
    if isinstance(error, StaleError):
        return "stale", str(error), 409
    if isinstance(error, OSError):
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return (
            ("unsaved", cause, 507) if request.endpoint == "api.change" else ("refused", cause, 400)
        )
    if isinstance(error, XlingError):
        return "refused", str(error), 400
    _LOG.error("this is a fault in xling; please report it", exc_info=error)
    return "unsaved", "This is a fault in xling. Please report what its window has printed.", 500


def create_app(session: Session, token: str, port: int) -> Flask:
    """The app of one run."""
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    app = Flask(__name__)
    app.json = _Json(app)
    guard(app, token, port)
    app.extensions[SESSION] = session
    app.register_blueprint(api, url_prefix="/api")

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/static/tree.css")
    def tree_style() -> Response:
        return send_file(_TREE_STYLE)

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> Response:
        kind, message, status = _explain(error)
        if not request.path.startswith("/api/"):
            return Response(message, status, mimetype="text/plain")
        return app.make_response(({"kind": kind, "error": message}, status))

    return app
