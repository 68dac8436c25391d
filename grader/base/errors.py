"""The one error that users see."""


class InputError(Exception):
    """Bad input. The message names the place, the cause and the remedy; commands print it and exit with 2."""
