"""Users' names and titles, made fit for tools that read only ASCII and reserve words."""

import re
import unicodedata
from itertools import count

# PRISM's reserved words, then those that Storm adds.
_RESERVED = frozenset(
    re.findall(
        r"\w+",
        """
        A bool C clock const ctmc double dtmc E endinit endinvariant endmodule endobservables endrewards endsystem F
        false filter formula func G global I init int invariant label max mdp min module nondeterministic observable
        observables of P Pmax Pmin pomdp popta prob probabilistic pta R rate rewards Rmax Rmin S stochastic system true
        U W X
        atLeastOneOf atMostOneOf ceil ctmdp endplayer exactlyOneOf floor ma player smg
        """,
    )
)
# Storm takes these for the end of a block even in the middle of a word.
_CLOSER = re.compile("end(?=module|rewards)")
_LONGEST_COMMENT = 900  # a line of a Matrix Market file has 1024 characters at most


class Identifiers:
    """Hands out identifiers, each as near to the name asked for as the grammar allows, and none twice."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, name: str) -> str:
        stem = _CLOSER.sub("end_", "".join(map(_spelt, unicodedata.normalize("NFKD", name))))
        if not stem[:1].isalpha():
            stem = f"n_{stem}"
        if stem in _RESERVED:
            stem += "_"
        forms = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
        identifier = next(form for form in forms if form not in self._taken)
        self._taken.add(identifier)
        return identifier

    def claim_all(self, names: list[str]) -> list[str]:
        """A name that needs no change, but for its dots and spaces, has first claim."""
        plain = [re.sub("[. ]", "_", name) for name in names]
        order = sorted(range(len(names)), key=lambda at: Identifiers().claim(names[at]) != plain[at])
        claimed = {at: self.claim(names[at]) for at in order}
        return [claimed[at] for at in range(len(names))]


def comment(text: str) -> str:
    """One line of printable ASCII."""
    line = "".join(letter if " " <= letter <= "~" else f"<U+{ord(letter):04X}>" for letter in text)
    return line if len(line) <= _LONGEST_COMMENT else line[:_LONGEST_COMMENT] + "..."


def _spelt(letter: str) -> str:
    if letter.isascii():
        return letter if letter.isalnum() else "_"
    return "" if "\u0300" <= letter <= "\u036f" else f"u{ord(letter):04X}"
