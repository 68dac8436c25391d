"""How many simulated boxes the reader settles, and how many of them wrongly, in hands that it was not trained on.

    python -m benchmarks.reading DATA [--boxes 10000] [--donors ced gmd] [--errors PICTURE.png]

DATA is the folder of handwriting that docs/reader.md describes. `training.writing.write_text` writes in these hands on
any picture of a page.

Targets: at least 90 % of the boxes settled, and fewer than 1 in 1,000 with other points than the writer's text earns.
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from random import Random

import cv2
import numpy as np

from grader.marking.scanned import Scanned
from grader.scanning.reader import read_free, read_id, read_number, read_ticks
from training.hands import TEST, Hand, load_hands
from training.trials import ODDITIES, TICKS, free_trial, number_trial, odd_trial, tick_trial

TOLERANCE = 0.01


def points(text: str, key: float) -> float:
    """With part of the points for a wrong sign or power of ten. A blank box is told from a wrong answer."""
    if not text:
        return -1
    credits = {1.0: 1.0, -1.0: 0.5} | {10.0**power: 0.25 for power in (-3, -2, -1, 1, 2, 3)}
    return next((credit for factor, credit in credits.items() if abs(float(text) / factor / key - 1) <= TOLERANCE), 0)


def answer(draw: Random) -> tuple[str, float]:
    """A text and its key. One in twelve is blank, and a third of the rest are wrong."""
    key = draw.choice([1, 1, -1]) * 10 ** draw.uniform(-1, 4)
    if draw.random() < 1 / 12:
        return "", key
    slips = [
        -1,
        10.0 ** draw.choice([-1, 1, 2]),
        1 + draw.choice([-1, 1]) * draw.uniform(0.012, 0.06),
        draw.uniform(0.2, 3),
    ]
    value = key * (draw.choice(slips) if draw.random() < 1 / 3 else 1)
    text = np.format_float_positional(value, draw.choice([3, 4, 4, 5]), fractional=False, trim="-")
    return text.replace(".", draw.choice(".,,")), key


def outcome(read: Scanned, written: str, key: float) -> str:
    earned = {points(text, key) for text in (read.text, *read.others)}
    if read.doubt or len(earned) > 1:
        return read.doubt or "readings differ in points"
    if any(points(text, key) > max(*earned, 0) for text in read.remote):
        return "a remote reading earns more"
    return "right" if earned == {points(written, key)} else "wrong"


def numbers(pick: Callable[[], Hand], count: int, draw: Random, errors: Path | None) -> None:
    groups: dict[str, Counter[str]] = defaultdict(Counter)
    seconds, exact, unlisted, pictures = 0.0, 0, 0, []
    for _ in range(count):
        (text, key), hand = answer(draw), pick()
        trial, written = number_trial(text, hand, draw), text.replace(",", ".")
        start = time.process_time()
        read = read_number(trial.patch)
        seconds += time.process_time() - start
        result = outcome(read, written, key)
        for group in "all", f"donor {hand.writer[:3]}", f"pen {trial.pen}", f"scan {trial.scanner}":
            groups[group][result] += 1
        groups["written" if text else "blank"][result] += 1
        exact += read.text == written
        unlisted += result in ("right", "wrong") and written not in (read.text, *read.others, *read.remote)
        if result == "wrong":
            label = f"{written} read as {read.text}, by {hand.writer}"
            pictures.append(cv2.putText(trial.patch.scan.copy(), label, (5, 160), cv2.FONT_HERSHEY_PLAIN, 1.2, (0,)))
    for group, results in sorted(groups.items()):
        total, wrong = results.total(), results["wrong"]
        settled = results["right"] + wrong
        rate = 1000 * wrong / max(settled, 1)
        print(f"{group:22} {total:6} boxes, {settled / total:6.1%} settled, {wrong:3} wrongly ({rate:.2f} ‰)")
    print(f"Outcomes: {dict(groups['all'].most_common())}")
    print(f"The likeliest reading is the text in {exact / count:.1%}. {unlisted} settled boxes do not list the text.")
    print(f"{1000 * seconds / count:.1f} ms of processor time a box")
    if errors and pictures:
        cv2.imwrite(str(errors), np.vstack(pictures))


def oddities(pick: Callable[[], Hand], count: int, draw: Random) -> None:
    for oddity in ODDITIES:
        reads = [read_number(odd_trial(oddity, pick(), draw).patch) for _ in range(count)]
        signed = sum(not read.doubt and read.text.startswith("-") for read in reads)
        print(f"{oddity:22} {sum(bool(read.doubt) for read in reads)} of {count} go to a person, {signed} are negative")


def ticks(count: int, draw: Random) -> None:
    for kind in TICKS:
        results: Counter[str] = Counter()
        for _ in range(count):
            trial, letter = tick_trial(kind, draw)
            read = read_ticks(trial.patch)
            results[
                "doubted" if read.doubt else "right" if read.text == letter and kind not in TICKS[3:6] else "wrong"
            ] += 1
        print(f"ticks: {kind:16} {dict(results)}")


def free_boxes(pick: Callable[[], Hand], count: int, draw: Random) -> None:
    for name, texts in ("empty", [""]), ("one digit", list("0123456789")):
        doubts = sum(bool(read_free(free_trial(draw.choice(texts), pick(), draw).patch).doubt) for _ in range(count))
        print(f"free box, {name}: {doubts} of {count} go to a person")


def ids(pick: Callable[[], Hand], count: int, draw: Random) -> None:
    """Of seven digits. The class has 300 of 3,000 ids in a row, so that most have a neighbour one digit away."""
    results: dict[str, Counter[str]] = defaultdict(Counter)
    for _ in range(count):
        first = draw.randrange(1_000_000, 9_000_000)
        stranger, *known = map(str, draw.sample(range(first, first + 3000), 301))
        patch = number_trial(written := known[0], pick(), draw, cells=10).patch
        for case, entries in (
            ("on the list", known),
            ("not on the list", [stranger, *known[1:]]),
            ("without a list", []),
        ):
            read = read_id(patch, sorted(entries))
            results[case]["doubted" if read.doubt else "right" if read.text == written else "wrong"] += 1
    for case, counts in results.items():
        print(f"id {case}: {dict(counts)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--boxes", type=int, default=10_000)
    parser.add_argument(
        "--each", type=int, default=300, help="how many of each other kind of box, and ten times as many ids"
    )
    parser.add_argument("--donors", nargs="+", default=TEST)
    parser.add_argument("--errors", type=Path, help="a picture of the boxes that were settled wrongly")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    draw, hands = Random(options.seed), load_hands(options.data, options.donors)

    def pick() -> Hand:
        return draw.choices(hands, [hand.digits for hand in hands])[0]

    print(f"{sum(hand.digits for hand in hands)} digits by {sum(hand.digits > 0 for hand in hands)} writers")
    if options.boxes:
        numbers(pick, options.boxes, draw, options.errors)
    if options.each:
        oddities(pick, options.each, draw)
        ticks(options.each, draw)
        free_boxes(pick, options.each, draw)
        ids(pick, 10 * options.each, draw)


if __name__ == "__main__":
    main()
