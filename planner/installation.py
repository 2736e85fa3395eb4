"""Which version this is, and where its assets, its manual and any kernels that came with it are."""

from pathlib import Path

VERSION = "0.1.0"

_PACKAGE = Path(__file__).resolve().parent
# A wheel has them inside the package, and a checkout beside it.
_HOME = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
ASSETS, DOCS = _HOME / "assets", _HOME / "docs"
# Only a download has them.
SHIPPED_KERNELS = _PACKAGE / "kernels"
