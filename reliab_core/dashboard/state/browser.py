"""A secret in a cookie, by which a browser finds its own earlier studies."""

import re
import secrets

import streamlit as st

_COOKIE = "reliab_browser"
_LIFE = 400 * 24 * 3600


def browser_secret() -> str:
    """This browser's own, or a new one."""
    given = str(st.context.cookies.get(_COOKIE, ""))
    return given if re.fullmatch(r"[0-9a-f]{32}", given) else secrets.token_hex(16)


def cookie_script(secret: str) -> str:
    """What keeps the secret in the browser. Only a script can set a cookie in Streamlit."""
    cookie = f"{_COOKIE}={secret}; max-age={_LIFE}; path=/; SameSite=Strict"
    return f'<script>document.cookie = "{cookie}" + (location.protocol === "https:" ? "; Secure" : "")</script>'
