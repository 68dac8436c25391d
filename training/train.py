"""Trains the network on files from training.rows, and writes its weights: python -m training.train FILE.npz…"""

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch import nn

from grader.scanning.reader.network import LAYERS, SYMBOLS, WEIGHTS, Layer

BATCH = 40


class Block(nn.Module):
    """Keeps its kernels as the rows of a matrix, which is the shape that the Muon optimiser takes."""

    def __init__(self, inputs: int, layer: Layer) -> None:
        super().__init__()
        size = inputs * layer.kernel[0] * layer.kernel[1]
        self.layer = layer
        self.kernels = nn.Parameter(torch.randn(layer.channels, size) / size**0.5)
        self.norm = nn.BatchNorm2d(layer.channels)

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        layer = self.layer
        kernels = self.kernels.view(layer.channels, *layer.kernel, -1).permute(0, 3, 1, 2)
        result = self.norm(nn.functional.conv2d(values, kernels, None, layer.stride, layer.padding)).relu_()
        return values + result if layer.residual else result


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        inputs = [2] + [layer.channels for layer in LAYERS]
        self.blocks = nn.Sequential(*map(Block, inputs, LAYERS))
        self.dropout = nn.Dropout(0.1)
        self.head = nn.Linear(inputs[-1], len(SYMBOLS))

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        return self.head(self.dropout(self.blocks(values)[:, :, 0].permute(2, 0, 1)))

    def export(self, path: Path) -> None:
        """With the batch norms folded into the convolutions."""
        arrays = {"weight": self.head.weight.T, "bias": self.head.bias}
        for index, block in enumerate(self.blocks):
            gain = block.norm.weight / (block.norm.running_var + block.norm.eps).sqrt()
            arrays[f"weight{index}"] = block.kernels.T * gain
            arrays[f"bias{index}"] = block.norm.bias - gain * block.norm.running_mean
        np.savez_compressed(path, **{name: array.detach().half().numpy() for name, array in arrays.items()})


def varied(strips: np.ndarray, draw: np.random.Generator) -> torch.Tensor:
    """Moved a little, and lighter or darker, so that a row is never seen twice alike."""
    moved = np.roll(strips, (draw.integers(-2, 3), draw.integers(-4, 5)), axis=(1, 2))
    gains = torch.from_numpy(draw.uniform(0.8, 1.25, (len(strips), 2, 1, 1)).astype(np.float32) / 255)
    return torch.from_numpy(moved).permute(0, 3, 1, 2) * gains


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--rate", type=float, default=2e-3)
    parser.add_argument(
        "--state", type=Path, help="where to keep PyTorch's state; training goes on from it if it exists"
    )
    parser.add_argument("--out", type=Path, default=WEIGHTS)
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(0)
    draw = np.random.default_rng(0)
    strips = np.concatenate([np.load(file)["strips"] for file in options.files])
    labels = [
        [SYMBOLS.index(symbol) for symbol in label] for file in options.files for label in np.load(file)["labels"]
    ]
    network = Network()
    if options.state and options.state.exists():
        network.load_state_dict(torch.load(options.state))
    kernels = [value for name, value in network.named_parameters() if name.endswith("kernels")]
    others = [value for name, value in network.named_parameters() if not name.endswith("kernels")]
    optimisers = (
        torch.optim.Muon(kernels, weight_decay=0.1, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, weight_decay=0.01),
    )
    order, losses = np.empty(0, int), []
    start = time.monotonic()
    while (done := (time.monotonic() - start) / 60 / options.minutes) < 1:
        if len(order) < BATCH:
            order = draw.permutation(len(strips))
        batch, order = order[:BATCH], order[BATCH:]
        with torch.autocast("cpu", torch.bfloat16):
            scores = network(varied(strips[batch], draw))
        targets = torch.tensor([symbol for row in batch for symbol in labels[row]])
        lengths = [len(scores)] * BATCH, [len(labels[row]) for row in batch]
        loss = nn.functional.ctc_loss(scores.float().log_softmax(2), targets, *lengths, reduction="sum") / BATCH
        network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 10)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = options.rate * min(done / 0.01, 1 - done)
            optimiser.step()
        losses.append(loss.item())
        if len(losses) % 500 == 0:
            print(f"step {len(losses)}: loss {np.mean(losses[-500:]):.3f} a row", flush=True)
            network.export(options.out)
    print(f"{len(losses)} steps")
    network.export(options.out)
    if options.state:
        torch.save(network.state_dict(), options.state)


if __name__ == "__main__":
    main()
