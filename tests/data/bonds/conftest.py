import pytest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CREDIT_BOOK_DATA", str(tmp_path))
    return tmp_path
