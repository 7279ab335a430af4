"""What to say about a line that is no statement: the likeliest thing that its writer meant."""

import re
from collections.abc import Sequence

from qas_core.definition.notation import LITERAL_KEYWORDS
from qas_core.names import NAME, fold, listed, quote
from qas_core.syntax.habits import COMMENT, meant
from qas_core.syntax.results import RESULT_KINDS
from qas_core.syntax.text import CONNECTION_KINDS, NETWORK_KEYWORDS, first_word

_MOST_TYPES_NAMED = 12
_CONTINUED = "A statement is one line: join this to the line above"


def is_clause(keyword: str) -> bool:
    """Whether a line that begins so belongs inside a definition."""
    return keyword in (*LITERAL_KEYWORDS, "port", "stroke")


def stray_message(text: str, type_names: Sequence[str], setting_names: Sequence[str]) -> str:
    """`setting_names` are those of the element on the line above, if there is one."""
    word, rest = first_word(text)
    if re.match(r"//|/\*|[;%*!`'\"]|--(?!>)|==", text):
        return f"{quote(text)} is not a statement. {COMMENT}"
    if is_clause(fold(word)):
        return f"{quote(word)} belongs in a definition, between the lines 'type NAME' and 'end'."
    if "->" in text:
        return _arrow_message(word, rest)
    if fold(word) in RESULT_KINDS and "=" not in text:
        return f"{quote(word)} is a kind of result. Write {quote('result ' + text)}."
    found = re.match(rf"({NAME}) ?(=|:)? ?({NAME})?", text)
    if found and fold(found[3] or "") in map(fold, type_names):
        return f"an element's type comes before its name. Begin the line with {quote(f'{found[3]} {found[1]}')}."
    if found and found[2] == "=":
        if fold(found[1]) in setting_names:
            return f"{quote(text)} is not a statement. {_CONTINUED}."
        return f"{quote(text)} is not a statement. To name a number, begin the line with 'param'."
    otherwise = f"Begin the line with a type ({listed(type_names[:_MOST_TYPES_NAMED], 'or')}), or with # for a comment."
    return f"{quote(word)} is not a statement or a type.{meant(word, (*type_names, *NETWORK_KEYWORDS), otherwise)}"


def _arrow_message(word: str, rest: str) -> str:
    if word.startswith("->"):
        return f"this line begins with an arrow. {_CONTINUED}."
    if "->" in word or rest.startswith("->") or word.endswith(","):
        return "this connection does not say its kind. Begin it with 'connect', or a word such as overflow or merge."
    advice = meant(word, CONNECTION_KINDS, f"Use {listed(CONNECTION_KINDS, 'or')}.")
    return f"{quote(word)} is not a kind of connection.{advice}"
