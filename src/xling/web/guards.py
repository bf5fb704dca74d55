"""Only the user who started the server gets in, and the page can load nothing from outside."""

from hmac import compare_digest

from flask import Flask, Response, abort, request

HOST = "127.0.0.1"
MAX_REQUEST_BYTES = 1 << 20
# No cookie holds the token, since a cookie would go to every other port of this computer too.
TOKEN_HEADER = "X-Xling-Token"
_WITHOUT_TOKEN = ("static", "tree_style")
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def guard(app: Flask, token: str, port: int) -> None:
    """Check each request to the app, and add the policy to each response."""
    # A browser leaves the default port out.
    hosts = [name if port == 80 else f"{name}:{port}" for name in (HOST, "localhost")]
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES

    @app.before_request
    def check_request() -> None:
        host = request.headers.get("Host", "").lower()
        if host not in hosts:
            abort(403, "xling answers only at the address that it printed.")
        if request.headers.get("Origin") not in (None, f"http://{host}"):
            abort(403, "xling answers only its own page.")
        given = request.headers.get(TOKEN_HEADER) or request.args.get("token", "")
        has_token = compare_digest(given.encode(errors="replace"), token.encode())
        if not has_token and request.endpoint not in _WITHOUT_TOKEN:
            abort(403, "Open the whole address that `xling edit` printed. It is new at each start.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
