#!/usr/bin/python3
"""Writes the files in seeds/image with other writers, for the fuzzer and test_cli_images.c.

Each holds the ramp 40 x + 10 y + 3 z on 5 x 4 (x 3) cells, in every channel. Needs Debian's
python3-nibabel, python3-pil and python3-tifffile."""

from pathlib import Path

import nibabel
import numpy as np
import tifffile
from PIL import Image

HERE = Path(__file__).parent / "seeds" / "image"
Z, Y, X = np.indices((3, 4, 5))
VOLUME = (40 * X + 10 * Y + 3 * Z).astype(np.uint8)
FLAT = VOLUME[0]
COLOUR = np.dstack([FLAT] * 3)
AFFINE = np.array([[0, 2, 0, -7], [-0.5, 0, 0, 11], [0, 0, 3, 13], [0, 0, 0, 1]])


def write_pictures() -> None:
    Image.fromarray(FLAT.astype(np.uint16)).save(HERE / "deep.png")
    Image.fromarray(COLOUR).quantize(20).save(HERE / "palette.png", bits=5)
    Image.fromarray(COLOUR).convert("CMYK").save(HERE / "inks.jpg", quality=100, optimize=True)
    exif = Image.Exif()
    exif[0x112] = 6
    turned = Image.fromarray(np.rot90(COLOUR))
    turned.save(HERE / "turned.jpg", quality=100, progressive=True, exif=exif)
    Image.fromarray(FLAT).save(HERE / "lzw.tif", compression="tiff_lzw")
    Image.fromarray(COLOUR).convert("CMYK").save(HERE / "inks.tif", compression="packbits")


def write_stacks() -> None:
    planes = np.stack([FLAT] * 3).astype(np.uint16)
    tiled = {"tile": (16, 16), "compression": "zlib", "byteorder": ">", "metadata": None}
    tifffile.imwrite(
        HERE / "tiles.tif", planes, photometric="rgb", planarconfig="separate", **tiled
    )
    tifffile.imwrite(HERE / "negative.tif", 255 - FLAT, photometric="miniswhite", rowsperstrip=3)
    tifffile.imwrite(HERE / "long.tif", VOLUME.astype("i4"), photometric="minisblack", bigtiff=True)
    facts = {"axes": "ZYX", "spacing": 3}
    stack = VOLUME.astype(np.float32)
    tifffile.imwrite(HERE / "imagej.tif", stack, imagej=True, resolution=(2, 0.5), metadata=facts)


def write_scans() -> None:
    nibabel.Nifti1Image(VOLUME.T.astype(np.int32), AFFINE).to_filename(HERE / "long.nii.gz")
    nibabel.Nifti2Image(VOLUME.T.astype(np.float64), AFFINE).to_filename(HERE / "second.nii")
    header = nibabel.Nifti1Header(endianness=">")
    header.set_data_dtype(np.int16)
    nibabel.Nifti1Image(VOLUME.T.astype(np.int16), AFFINE, header).to_filename(HERE / "big.nii")


if __name__ == "__main__":
    write_pictures()
    write_stacks()
    write_scans()
