"""What is remembered between launches. A damaged value is as good as none."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths


class Settings:
    def __init__(self, folder: Path | None = None) -> None:
        place = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.GenericConfigLocation
        )
        self.folder = folder or Path(place) / "kinegon"
        self._store = QSettings(str(self.folder / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str) -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) else ""

    def lines(self, key: str) -> list[str]:
        return self.text(key).splitlines()

    def data(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def put(self, key: str, value: str | QByteArray) -> None:
        self._store.setValue(key, value)

    def write(self) -> None:
        self._store.sync()
