import json
import re

import pytest

import verify
from verify.coq import library, proving, toolchain
from verify.coq.kinds import translate
from verify.errors import InputError


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes all that needs Coq, so that the library is compiled once."""
    for item in items:
        if "coq" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("coq"))


@pytest.fixture
def coq():
    try:
        return toolchain.toolchain()
    except InputError as reason:
        pytest.skip(str(reason))


@pytest.fixture
def certificate():
    def make(*arguments, **options):
        return json.loads(verify.certify(*arguments, **options).dumps())

    return make


@pytest.fixture
def run_coq(coq):
    """Compile Coq text against these modules of the library, and return what it prints."""
    return lambda text, *modules: proving._run(text, library.build(modules))


@pytest.fixture
def verdicts(run_coq):
    """What the checker in Coq says of each of the named certificates. One run of Coq serves them all."""

    def judge(documents):
        translations = [translate(document) for document in documents.values()]
        printed = run_coq("".join(one.verdict_file() for one in translations), *{one.checker for one in translations})
        return dict(zip(documents, re.findall(r"= Checker\.(\w+(?: \w+)?)", printed), strict=True))

    return judge
