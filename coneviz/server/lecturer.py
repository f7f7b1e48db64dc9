"""Telling the lecturer from the students: by a key of their own, which becomes a cookie."""

import hmac

from tornado.web import RequestHandler

PARAMETER = "lecturer"
SETTING = "coneviz_lecturer_key"


def admit_lecturer(handler: RequestHandler) -> bool:
    """If the address has the lecturer's key, mark this browser as theirs."""
    if not _is_key(handler, handler.get_query_argument(PARAMETER, "")):
        return False
    key, path = handler.settings[SETTING], handler.settings["base_url"]
    handler.set_cookie(_cookie_name(handler), key, path=path, httponly=True, samesite="Lax")
    return True


def is_lecturer(handler: RequestHandler) -> bool:
    return _is_key(handler, handler.get_cookie(_cookie_name(handler)) or "")


def _is_key(handler: RequestHandler, text: str) -> bool:
    key = handler.settings.get(SETTING)
    return bool(key) and hmac.compare_digest(text.encode(errors="replace"), str(key).encode())


def _cookie_name(handler: RequestHandler) -> str:
    """Browsers share cookies between the ports of a host, and each room needs its own."""
    port = handler.request.host.rpartition(":")[2]
    return f"coneviz-lecturer-{port if port.isdecimal() else 0}"
