from typing import Any

from verify.coq.translation import Translation
from verify.errors import Undecided


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    raise Undecided("Coq does not cover this kind of certificate")
