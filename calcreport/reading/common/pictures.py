"""Decodes and re-encodes a user's PNG or JPEG, so that only its pixels reach a page.

Pillow is imported on first use, since most cases have no picture.
"""

from __future__ import annotations

import io
from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PIXELS = 50_000_000
_LOGO_PIXELS = (1600, 400)  # these are ample for the sizes at which they are printed
_PAGE_PIXELS = (2000, 1750)


def as_logo(content: bytes) -> bytes:
    """Returns an RGBA PNG, which both PDF/A and Word accept. Raises ValueError."""
    _decoded(content, _LOGO_PIXELS).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@lru_cache(maxsize=32)
def for_the_page(content: bytes) -> tuple[bytes, tuple[int, int]]:
    """Returns the picture in RGB on a white background, and its size in pixels. Raises ValueError."""
    from PIL import Image

    picture = _decoded(content, _PAGE_PIXELS)
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    kind = "PNG" if content.startswith(b"\x89PNG") else "JPEG"
    flat.save(file := io.BytesIO(), kind, quality=90)
    return file.getvalue(), flat.size


def _decoded(content: bytes, most: tuple[int, int]) -> Image:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(picture) or picture
            if upright.mode.startswith("I"):  # 16-bit greyscale, which `convert` would clip
                upright = upright.convert("I").point(lambda level: level / 257)
            plain = upright.convert("RGBA")
    except Image.DecompressionBombError:
        raise ValueError(
            f"the picture has more than {_MOST_PIXELS // 10**6} million pixels"
        ) from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError("the file is not a PNG or JPEG picture") from None
    # WeasyPrint makes Pillow accept truncated files, so the end marker is checked here.
    if content.startswith(b"\x89PNG"):
        is_complete = b"IEND" in content
    else:
        is_complete = content.rfind(b"\xff\xd9") > content.find(b"\xff\xda")
    if not is_complete:
        raise ValueError("the file is not a PNG or JPEG picture, or has been cut short")
    plain.thumbnail(most)
    plain.info.clear()
    return plain
