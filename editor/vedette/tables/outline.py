"""How the form presents a format's zones: their blocks and their short names. No table is read for it."""

from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from vedette.i18n import Label
from vedette.tables.data_files import labels_in, spec_data


class Block(NamedTuple):
    """A run of tags that the form shows under one heading."""

    first_tag: str
    label: Label
    internal: bool = False

    @property
    def name(self) -> str:
        return str(self.label)


class FormatOutline:
    """The blocks and short names of one format, `bibliographic` or `authority`."""

    def __init__(self, format_name: str) -> None:
        self._format = format_name

    @cached_property
    def blocks(self) -> list[Block]:
        return [
            Block(entry["from"], Label(entry["fr"], entry["en"]), entry.get("internal", False))
            for entry in spec_data("blocks")[self._format]
        ]

    @cached_property
    def short_names(self) -> dict[str, Label]:
        return labels_in(f"short-names/{self._format}")

    def block(self, tag: str) -> Block:
        return self.blocks[max(0, bisect_right(self.blocks, tag, key=lambda block: block.first_tag) - 1)]

    def is_internal(self, tag: str) -> bool:
        return self.block(tag).internal or tag in spec_data("blocks")["internal"][self._format]


BIBLIOGRAPHIC = FormatOutline("bibliographic")
AUTHORITY = FormatOutline("authority")
