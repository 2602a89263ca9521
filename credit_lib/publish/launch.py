"""The addresses that open a chapter on Colab and Binder."""

import re
from urllib.parse import quote

from credit_lib.run.download import Repository

# Colab opens only notebooks that are on GitHub. The Pages workflow puts them on this branch.
BRANCH = "gh-notebooks"


def launchers(source: Repository | None, chapter: str) -> dict[str, str]:
    """Each service's address for the chapter; none unless the repository is on GitHub."""
    found = source and re.fullmatch(r"https://(?:www\.)?github\.com/([\w.-]+/[\w.-]+)", source.url)
    if not found:
        return {}
    notebook = quote(f"{chapter}.ipynb")
    return {
        "Colab": f"https://colab.research.google.com/github/{found[1]}/blob/{BRANCH}/{notebook}",
        "Binder": f"https://mybinder.org/v2/gh/{found[1]}/{BRANCH}?urlpath=lab/tree/{notebook}",
    }
