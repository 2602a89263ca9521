"""Running notebooks: parameters, papermill, the cache, records, sweeps and clusters."""

import sys

# JupyterLab installs this optional helper of jsonschema, which then compiles its grammar for two
# seconds whenever nbformat is imported. It checks a format that notebooks do not use.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
