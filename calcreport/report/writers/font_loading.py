"""Makes sure that WeasyPrint sets a note in the note's own fonts.

WeasyPrint saves each font in the temporary folder, and names that file to Fontconfig twice: in UTF-8,
and in the system's encoding. On Windows the two agree only if the folder's name is ASCII.
"""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from calcreport.engine.errors import OutputError

_TEXT_FAMILY = "Note Sans"
# Windows environment variables for folders whose paths do not contain the user's name.
_SHARED_FOLDERS = ("PROGRAMDATA", "PUBLIC")


def font_configuration(weasyprint: Any) -> Any:
    configuration = weasyprint.text.fonts.FontConfiguration()
    if not tempfile.gettempdir().isascii():
        configuration._folder = _ascii_folder()  # which WeasyPrint removes afterwards
    return configuration


def refuse_other_fonts(weasyprint: Any, document: Any, configuration: Any) -> None:
    """If a font does not load, WeasyPrint silently uses one of the machine's."""
    if _uses_text_font(document):
        return
    # A user's template may have chosen another font, so ask for this one by name.
    trial = weasyprint.HTML(string=f"<p style=\"font-family:'{_TEXT_FAMILY}'\">a</p>")
    document = trial.render(font_config=configuration)
    document.write_pdf()
    if not _uses_text_font(document):
        raise OutputError(
            f"the note's fonts could not be loaded from the temporary folder {tempfile.gettempdir()}, "
            "so the PDF would not verify. Set the variable TMPDIR to a folder whose path has only "
            "ASCII characters, such as C:\\Temp"
        )


def _uses_text_font(document: Any) -> bool:
    return any(font.family == _TEXT_FAMILY for font in document.fonts.values())


def _ascii_folder() -> Path | None:
    for parent in (os.environ.get(name, "") for name in _SHARED_FOLDERS):
        if parent and parent.isascii():
            folder = Path(parent, f"calcreport-{secrets.token_hex(8)}")
            with suppress(OSError):  # mkdtemp would try for ever in a read-only folder
                folder.mkdir(mode=0o700)
                return folder
    return None
