"""A warning that rules out a clean pass."""


class Caveat(str):
    """A warning which says that an assumption of the calculation has failed.

    It is text, so it travels with the other warnings. The verdict makes an open point of it.
    """

    key: str
    """The key or option that would settle it."""

    def __new__(cls, text: str, key: str = "") -> "Caveat":
        caveat = super().__new__(cls, text)
        caveat.key = key
        return caveat
