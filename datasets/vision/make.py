#!/usr/bin/python3
"""Writes the sample photographs and their seeds. Needs Debian's python3-skimage and python3-pil."""

import argparse
from pathlib import Path

from PIL import Image, ImageDraw
from skimage import data

Stroke = list[tuple[int, int]]

OBJECT: list[Stroke] = [
    [(170, 70), (220, 35), (280, 70), (225, 70)],
    [(226, 125), (224, 215), (150, 290), (70, 340), (75, 470)],
    [(165, 162), (128, 185), (160, 245), (235, 280), (293, 245), (268, 200), (245, 215)],
    [(325, 290), (262, 370), (268, 495), (125, 500)],
]
BACKGROUND: list[Stroke] = [
    [(8, 490), (12, 300), (60, 190), (15, 70), (120, 25), (130, 125)],
    [(330, 190), (330, 30), (415, 30), (415, 300), (480, 400), (330, 410), (320, 490)],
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
