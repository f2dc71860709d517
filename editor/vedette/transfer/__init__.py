"""Builds a zone from authorities or from another record, and says where each of its subfields comes from."""

from vedette.transfer.authority import Authority, Lookup, Origin, Script
from vedette.transfer.linking import (
    LinkRefused,
    LinkState,
    build_zone,
    is_pending,
    link,
    link_state,
    refreshed,
)
from vedette.transfer.records import RecordTarget
from vedette.transfer.segments import Segment, segments_of

__all__ = [
    "Authority",
    "LinkRefused",
    "LinkState",
    "Lookup",
    "Origin",
    "RecordTarget",
    "Script",
    "Segment",
    "build_zone",
    "is_pending",
    "link",
    "link_state",
    "refreshed",
    "segments_of",
]
