import os
from collections.abc import Iterator
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def cases() -> Path:
    """The reference cases beside the checkout."""
    path = CHECKOUT.parent / "shared/cases"
    if not path.is_dir():
        (pytest.fail if os.environ.get("PUNCTUM_REQUIRE_ALL") else pytest.skip)(f"no {path}")
    return path


@pytest.fixture(scope="session")
def stored() -> Path:
    """The results that earlier releases wrote."""
    return CHECKOUT / "job/src/test/resources/org/punctum/job/reconstruct"


@pytest.fixture(scope="session", autouse=True)
def _outside_the_checkout(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("work"))
        yield
