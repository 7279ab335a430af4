"""The words around the tube. A curator's file replaces any of the built-in ones."""

import re
from pathlib import Path

from museum.exhibit.stanzas import Line, StanzaFile, choose_from

_BLANK = re.compile(r"\{(.*?)\}")


class Captions:
    def __init__(self, built_in: Path, own: Path) -> None:
        self._texts = {
            stanza.heading: {line.key: line.text for line in stanza.lines} for stanza in StanzaFile(built_in).stanzas
        }
        file = StanzaFile(own)
        for stanza in file.stanzas:
            if stanza.heading not in self._texts:
                file.complain(f"there is no such heading. {choose_from(stanza.heading, self._texts)}", stanza.number)
                continue
            texts = self._texts[stanza.heading]
            file.check_keys(stanza, (), texts)
            for line in stanza.lines:
                if line.key in texts:
                    _check_blanks(file, line, texts[line.key])
                    texts[line.key] = line.text
        file.refuse_if_faulty()

    def __call__(self, heading: str, key: str, **blanks: object) -> str:
        return _BLANK.sub(lambda blank: str(blanks[blank[1]]), self._texts[heading][key])


def _check_blanks(file: StanzaFile, line: Line, original: str) -> None:
    known = _BLANK.findall(original)
    if not line.text:
        file.complain(f"'{line.key}' has no text: write some, or remove the line", line.number)
    for blank in _BLANK.findall(line.text):
        if blank not in known:
            cure = choose_from(blank, known) if known else "This caption takes nothing in braces."
            file.complain(f"nothing can fill {{{blank}}}. {cure}", line.number)
