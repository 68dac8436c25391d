"""An SVG picture as PNG, for readers that lack its fonts or refuse to show SVG."""

from functools import lru_cache

import typst

_PAGE = b'#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg")'
PPI = 150


@lru_cache(maxsize=512)
def png(svg: bytes) -> bytes:
    inputs = {"svg": svg.decode(errors="replace")}
    picture = typst.compile(_PAGE, format="png", ppi=PPI, sys_inputs=inputs, ignore_system_fonts=True)
    assert isinstance(picture, bytes)
    return picture
