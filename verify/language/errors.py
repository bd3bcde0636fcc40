"""The one error that bad input raises."""

from verify.language.syntax import Place


class InputError(Exception):
    """A fault in a user's file, with the place and the cause."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.place.file, self.place.line) if part)
        return f"{where}: {self.cause}" if where else self.cause
