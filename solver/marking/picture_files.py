"""Which files are photos or scans."""

from pathlib import Path

SUFFIXES = (".png", ".jpg", ".jpeg", ".heic", ".heif", ".pdf", ".bmp", ".webp", ".tif", ".tiff")


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES
