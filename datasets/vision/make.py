#!/usr/bin/python3
"""Writes the sample photographs and their seeds. Needs Debian's python3-skimage and python3-pil."""

import argparse
from pathlib import Path

from PIL import Image, ImageDraw
from skimage import data

Stroke = list[tuple[int, int]]

OBJECT: list[Stroke] = [
    [(170, 70), (220, 35), (280, 70), (230, 110), (220, 200), (150, 280), (70, 340), (80, 470)],
    [(135, 195), (220, 265), (290, 235), (330, 300), (250, 400), (170, 480)],
]
BACKGROUND: list[Stroke] = [
    [(10, 490), (12, 300), (60, 190), (20, 40), (120, 30), (130, 130)],
    [(320, 30), (320, 190), (415, 60), (420, 250), (390, 320), (470, 400), (330, 400), (320, 490)],
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="where to write them")
    directory = parser.parse_args().directory
    directory.mkdir(parents=True, exist_ok=True)
    photograph = Image.fromarray(data.astronaut())
    photograph.save(directory / "astronaut.jpg", quality=88, optimize=True)
    seeds = Image.new("RGBA", photograph.size)
    for colour, strokes in (("lime", OBJECT), ("blue", BACKGROUND)):
        for stroke in strokes:
            ImageDraw.Draw(seeds).line(stroke, fill=colour, width=5, joint="curve")
    seeds.save(directory / "astronaut-seeds.png", optimize=True)


if __name__ == "__main__":
    main()
