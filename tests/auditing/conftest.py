import pytest

import verify


@pytest.fixture(scope="session")
def audit():
    return verify.audit()
