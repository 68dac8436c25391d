"""A small convolutional network, run with numpy. It scores each symbol at four places per cell."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader.scanning.reader.ink import Shades

SYMBOLS = "_0123456789-+.?#"
"""_ is no new character, . either decimal mark, ? what belongs in no number, and # a corrected character."""
STEPS_PER_CELL = 4
WEIGHTS = Path(__file__).with_name("weights.npz")


class Layer(NamedTuple):
    """A convolution and a ReLU. Pairs are for rows and columns."""

    channels: int
    kernel: tuple[int, int]
    stride: tuple[int, int] = 1, 1
    padding: tuple[int, int] = 1, 1
    residual: bool = False


LAYERS = (
    Layer(16, (5, 5), (2, 2), (2, 2)),
    Layer(32, (3, 3)),
    Layer(64, (3, 3), (2, 2)),
    Layer(64, (3, 3), residual=True),
    Layer(96, (3, 3), (2, 2)),
    Layer(96, (3, 3), residual=True),
    Layer(192, (8, 1), padding=(0, 0)),
    Layer(192, (1, 5), padding=(0, 2), residual=True),
    Layer(192, (1, 5), padding=(0, 2), residual=True),
)


def scores(strip: Shades) -> NDArray[np.float32]:
    """Logits by place and symbol."""
    weights = _weights()
    values = strip
    for index, layer in enumerate(LAYERS):
        padded = np.pad(values, ((layer.padding[0],) * 2, (layer.padding[1],) * 2, (0, 0)))
        windows = np.lib.stride_tricks.sliding_window_view(padded, (*layer.kernel, values.shape[2]))
        windows = windows[:: layer.stride[0], :: layer.stride[1]]
        rows, columns = windows.shape[:2]
        result = windows.reshape(rows * columns, -1) @ weights[f"weight{index}"]
        result += weights[f"bias{index}"]
        result = np.maximum(result, 0, out=result).reshape(rows, columns, -1)
        values = values + result if layer.residual else result
    return values[0] @ weights["weight"] + weights["bias"]


@cache
def _weights() -> dict[str, NDArray[np.float32]]:
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        return {name: np.ascontiguousarray(stored[name], np.float32) for name in stored.files}
