"""Downloads, from a server that each test runs on the loopback address."""

import gzip
import hashlib
import os
import threading
import time
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest

from credit_lib.data import catalogue
from credit_lib.data.download import receipts
from credit_lib.data.download.fetch import fetch_all
from credit_lib.data.download.transfer import Patience
from credit_lib.errors import InputError

QUICK = Patience(attempts=2, pause_seconds=0)


def history(series="BAA", first="1950-01", last="2015-12"):
    days = pd.period_range(first, last, freq="M", name="DATE").to_timestamp()
    return pd.DataFrame({series: 5.25}, days).to_csv(lineterminator="\n").encode()


def reply(body=b"", status=200, length=None, pause=0, **headers):
    def send(handler):
        handler.send_response(status)
        for name, value in {"Content_Length": length or len(body), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        for piece in [body[at : at + 1] for at in range(len(body))] if pause else [body]:
            handler.wfile.write(piece)
            time.sleep(pause)

    return send


def hang_up(handler):
    handler.close_connection = True


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path[1:])
        replies = self.server.replies[self.path[1:]]
        (replies.pop(0) if len(replies) > 1 else replies[0])(self)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.said = [], []
        running.handle_error = lambda *_: None  # The client hangs up on purpose.
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def fetch(server, folder, replies, patience=QUICK, **changes):
    server.replies = replies
    address = f"http://127.0.0.1:{server.server_port}/"
    entries = [replace(catalogue.entry(key), url=address + key, **changes) for key in replies]
    return fetch_all(folder, server.said.append, entries=entries, patience=patience)


def test_a_dead_address_does_not_stop_the_others(server, tmp_path):
    folder, body = tmp_path / "new folder", history()
    compressed = reply(gzip.compress(body), Content_Encoding="gzip")
    replies = {"AAA": [reply(status=404)], "BAA": [reply(status=503), compressed]}
    assert fetch(server, folder, replies) == ["AAA.csv"]
    assert server.asked == ["AAA", "BAA", "BAA"]
    assert sorted(path.name for path in folder.iterdir()) == ["BAA.csv", receipts.FILE]
    assert (folder / "BAA.csv").read_bytes() == body
    assert receipts.retrieved(folder, "BAA.csv", hashlib.sha256(body).hexdigest())
    assert not receipts.retrieved(folder, "BAA.csv", "another checksum")
    assert any("By hand: save http://127.0.0.1" in line and "/AAA" in line for line in server.said)


@pytest.mark.parametrize(
    ("bad", "limits", "message"),
    [
        (reply(b"<html>Try later</html>"), {}, "BAA.csv is a web page"),
        (reply(history(last="2020-12"), length=10**6), {}, "broke off"),
        (reply(history(first="2023-01", last="2025-12")), {}, "covers 2023-01 to 2025-12"),
        (reply(history("AAA")), {}, "no column BAA"),
        (reply(history()), {"max_bytes": 1000}, "larger than"),
        (reply(b"DATE", pause=0.5), {"silence_seconds": 0.1}, "failed: the"),
        (reply(history(), pause=0.01), {"total_seconds": 0.05}, "took more than"),
    ],
)
def test_a_bad_download_leaves_the_earlier_copy(server, tmp_path, bad, limits, message):
    (tmp_path / "BAA.csv").write_bytes(history())
    assert fetch(server, tmp_path, {"BAA": [bad]}, replace(QUICK, **limits)) == ["BAA.csv"]
    assert [path.name for path in tmp_path.iterdir()] == ["BAA.csv"]
    assert (tmp_path / "BAA.csv").read_bytes() == history()
    assert any(message in line and "earlier copy is kept" in line for line in server.said)


@pytest.mark.parametrize(
    ("earlier", "replaced"), [(history(), True), (b"<html>", True), (history(first="1919"), False)]
)
def test_a_refresh_never_loses_history(server, tmp_path, earlier, replaced):
    (tmp_path / "BAA.csv").write_bytes(earlier)
    fresh = history(last="2025-12")
    assert fetch(server, tmp_path, {"BAA": [reply(fresh)]}) == []
    assert (tmp_path / "BAA.csv").read_bytes() == (fresh if replaced else earlier)


def test_a_fixed_address_is_verified_and_asked_once(server, tmp_path):
    sha256 = hashlib.sha256(history()).hexdigest()
    other = {"BAA": [reply(history(last="2016-12"))]}
    assert fetch(server, tmp_path, other, sha256=sha256) == ["BAA.csv"]
    assert not (tmp_path / "BAA.csv").exists()
    for _ in range(2):
        assert fetch(server, tmp_path, {"BAA": [reply(history())]}, sha256=sha256) == []
    assert len(server.asked) == 2


def test_a_silent_server_is_given_up_on(server, tmp_path):
    keys = ["BAA", "AAA", "GS10", "GS1"]
    assert len(fetch(server, tmp_path, {key: [hang_up] for key in keys})) == 4
    assert server.asked == ["BAA", "BAA", "AAA", "AAA"]


@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interrupt_leaves_the_folder_whole(server, tmp_path, monkeypatch, fault):
    def fail(_):
        raise fault

    (tmp_path / "BAA.csv").write_bytes(history())
    monkeypatch.setattr(os, "fsync", fail)
    replies = {"BAA": [reply(history(last="2025-12"))]}
    if isinstance(fault, OSError):
        assert fetch(server, tmp_path, replies) == ["BAA.csv"]
    else:
        with pytest.raises(KeyboardInterrupt):
            fetch(server, tmp_path, replies)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"BAA.csv": history()}


def test_a_folder_that_cannot_be_written(server, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot write to the data folder"):
        fetch(server, tmp_path / "file", {"BAA": [reply(history())]})


def test_a_file_with_no_address_is_pointed_to(tmp_path):
    said = []
    entries = [replace(catalogue.entry("treasury_curve_daily"), url="")]
    assert fetch_all(tmp_path, said.append, entries=entries) == []
    assert "by hand from the US Treasury" in said[0]
