"""Keeps tests away from the user's data and cache, and finds optional outside files."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["toy_project"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_folders(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CREDIT_BOOK_DATA", str(tmp_path_factory.mktemp("no-data")))
        patch.setenv("CREDIT_BOOK_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


def _outside(variable):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to run this test")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def public_data():
    """A data folder holding the public files."""
    return _outside("CREDIT_BOOK_TEST_DATA")


@pytest.fixture(scope="session")
def own_data():
    """A folder of index histories such as a user might bring."""
    return _outside("CREDIT_BOOK_TEST_OWN_DATA")


@pytest.fixture(scope="session")
def vendor_data():
    """A folder of vendors' exports: `cds/` and `indices/`."""
    return _outside("CREDIT_BOOK_TEST_VENDOR_DATA")


@pytest.fixture(scope="session")
def real_data():
    """The data folder from which the recorded estimates are made."""
    return _outside("CREDIT_BOOK_TEST_REAL_DATA")


@pytest.fixture(scope="session")
def oracles():
    """A folder of results computed outside this project."""
    return _outside("CREDIT_BOOK_TEST_ORACLES")
