"""Words for the signs that a console's encoding lacks."""

import codecs
import unicodedata

LEGIBLE = "ckverify-legible"  # as the `errors` of a stream or of `str.encode`

# Greek letters, indices and accents are reduced by Unicode's own tables.
_SPELLED = {
    "λ": "lambda",
    "∞": "infinity",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "≪": "<<",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "√": "sqrt",
    "∘": " o ",
    "′": "'",
    "·": "*",
    "±": "+-",
    "²": "^2",
    "\N{COMBINING MACRON}": "bar",
}


def _spelled(sign: str) -> str:
    name = unicodedata.name(sign, "")
    plain = _SPELLED.get(sign) or unicodedata.normalize("NFKD", sign)
    if name.startswith("GREEK") and not plain.isascii():
        letter = name.partition(" LETTER ")[2].lower() or sign
        plain = letter.title() if "CAPITAL" in name else letter
    return "_" * ("SUBSCRIPT" in name) + plain if plain.isascii() else ascii(sign)[1:-1]


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(LEGIBLE, _replace)
