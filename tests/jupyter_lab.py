"""A real JupyterLab on the loopback address, driven through Chromium."""

import contextlib
import json
import os
import secrets
import subprocess
import sys
import time

from playwright.sync_api import sync_playwright

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}
_IDLE = """() => window.jupyterapp?.shell.currentWidget?.sessionContext
    ?.session?.kernel?.status == 'idle'"""


@contextlib.contextmanager
def lab_page(chromium, root, scratch, notebook):
    """The browser's page, with `notebook` open and its kernel ready."""
    with _server(root, scratch) as (url, token), sync_playwright() as playwright:
        quiet = ["--disable-background-networking"]
        browser = playwright.chromium.launch(executable_path=chromium, args=quiet)
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        page.set_default_timeout(240_000)
        page.route(lambda address: not address.startswith(url), lambda route: route.abort())
        page.goto(f"{url}lab/tree/{notebook}?token={token}")
        page.wait_for_function(_IDLE)
        yield page
        browser.close()


def command(page, name, **arguments):
    """Runs one of JupyterLab's commands, and waits for it to end."""
    run = "async ([name, given]) => { await jupyterapp.commands.execute(name, given) }"
    page.evaluate(run, [name, arguments])


def edit(page, old, new):
    """Changes the text of the first cell that holds `old`."""
    page.evaluate(
        """([old, fresh]) => {
          const cells = jupyterapp.shell.currentWidget.model.sharedModel.cells;
          const cell = cells.find(cell => cell.getSource().includes(old));
          cell.setSource(cell.getSource().replace(old, fresh));
        }""",
        [old, new],
    )


@contextlib.contextmanager
def _server(root, scratch):
    for name, setting in _SETTINGS.items():
        path = scratch / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(setting))
    token = secrets.token_hex(16)
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = {name: str(scratch / name) for name in (*folders, "JUPYTERLAB_WORKSPACES_DIR")}
    env |= {"JUPYTERLAB_SETTINGS_DIR": str(scratch / "settings"), "JUPYTER_TOKEN": token}
    options = [
        *("--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", "--port=0"),
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--log-level=WARN",
    ]
    launch = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(launch, cwd=root, env=os.environ | env) as server:
        try:
            yield _address(server, scratch / "JUPYTER_RUNTIME_DIR"), token
        finally:
            server.terminate()


def _address(server, runtime):
    while server.poll() is None:
        with contextlib.suppress(OSError, ValueError):
            return json.loads((runtime / f"jpserver-{server.pid}.json").read_bytes())["url"]
        time.sleep(0.1)
    raise AssertionError("JupyterLab did not start")
