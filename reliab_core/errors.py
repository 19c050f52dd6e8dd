"""The errors that Reliab raises on purpose. Each message is plain text, fit to show to a user."""


class ReliabError(Exception):
    """The base of every error that Reliab raises on purpose."""


class InputError(ReliabError):
    """The input is wrong. The message names the place, the cause and the cure."""


class LimitError(ReliabError):
    """The input is past a stated limit of size or time."""
