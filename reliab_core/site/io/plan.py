"""A picture of the site, to lie under the map."""

import io

from reliab_core.errors import InputError
from reliab_core.site.model import Plan
from reliab_core.tables import AmbiguityError, Loaded, Question, ReadOptions, Source, read_number

_CENTRED = "The plan's middle was put at x = 0, y = 0. Move it by its lower left corner."
_MAX_PIXELS = 80_000_000
_KEPT_SIDE, _KEPT_BYTES = 2_000, 1_500_000
_ORIENTATION = 0x0112


def read_plan(source: Source, options: ReadOptions | None = None) -> Loaded[Plan]:
    """Read an image with north up. Its scale is asked for, and its middle is put at (0, 0)."""
    image, shape = _shrunk(source)
    answer = (options or ReadOptions()).answers.get("plan-width", "")
    question = Question("plan-width", "How many metres is the picture from its left edge to its right?", answer=answer)
    width = read_number(answer.strip())
    if width is None or not 1 <= width <= 1e6:
        raise AmbiguityError(f"{source.name}: its scale is needed, as a width of 1 to 1,000,000 m.", question)
    plan = Plan.checked(image=image, width=width, height=width * shape, x=-width / 2, y=-width * shape / 2)
    return Loaded(plan, () if "plan-placed" in (options or ReadOptions()).answers else (_CENTRED,))


def _shrunk(source: Source) -> tuple[bytes, float]:
    """The picture, made small enough to redraw quickly, and its height over its width."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(source.data), formats=("PNG", "JPEG", "WEBP", "BMP", "GIF", "TIFF")) as opened:
            if opened.width * opened.height > _MAX_PIXELS:
                raise InputError(f"{source.name}: it has over {_MAX_PIXELS:,} pixels. Save it smaller.")
            upright = opened.getexif().get(_ORIENTATION, 1) == 1
            if (
                opened.format in ("PNG", "JPEG")
                and upright
                and max(opened.size) <= _KEPT_SIDE
                and len(source.data) < _KEPT_BYTES
            ):
                opened.load()
                return source.data, opened.height / opened.width
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            f"{source.name}: this is no picture that can be opened. Save the plan as PNG or JPEG."
        ) from None
    shape = picture.height / picture.width
    picture.thumbnail((_KEPT_SIDE, _KEPT_SIDE))
    out = io.BytesIO()
    Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB").save(
        out, "JPEG", quality=80
    )
    return out.getvalue(), shape
