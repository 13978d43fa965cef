"""Reads a line that asks whether something is there, and is answered with yes, no or the thing."""

from collections.abc import Callable

from sizing.mechanical.reading.phrases import Vocabulary, atoms_of

_YES = (
    "yes; y; x; sì; si; required; req; requested; included; with; fitted; richiesto; richiesta; "
    "incluso; inclusa; previsto; prevista; presente; con; true"
)
_NO = Vocabulary(
    {
        False: "no; n; none; nil; N/A; NA; N.A.; N/R; not required; not requested; not applicable; "
        "not needed; not fitted; without; nessuno; nessuna; senza; non richiesto; non richiesta; "
        "non previsto; non prevista; non applicabile; assente; false"
    }
)
_NO_LITRES = (("0",), ("0", "l"), ("0", "lt"))


def says_no(text: str) -> bool:
    """Whether it says only that there is none, as a dash does too."""
    is_a_dash = not atoms_of(text) and set(text) <= set("-–—/ ")
    return is_a_dash or _NO.whole(text) is not None


def yes_or_no(things: str = "", lesser: str = "") -> Callable[[str], bool | None]:
    """A reader for which naming one of `things` is a yes too, and one of the `lesser` a no."""
    words = Vocabulary({True: f"{_YES}; {things}", False: lesser})

    def read(text: str) -> bool | None:
        said = words.read(text)
        if says_no(text) or (said.denied and not said.meanings) or atoms_of(text)[:2] in _NO_LITRES:
            return False
        if said.is_doubtful or said.denied or not said.meanings:
            return None
        return True in said.meanings

    return read
