"""Links between bibliographic records: finding a target, following a link, and answering it."""

from vedette.i18n import _
from vedette.ui.features.record_links.following import Following
from vedette.ui.features.record_links.indexing import Indexing
from vedette.ui.features.record_links.pane import LinksPane
from vedette.ui.features.record_links.suggestions import RecordLines
from vedette.ui.host.host import Host, Purpose


def install(host: Host) -> None:
    indexing = Indexing(host)
    host.add_suggestions(RecordLines(host, indexing))
    if host.purpose is not Purpose.FILE:
        return
    session, add, following = host.session, host.actions.add, Following(host)

    def is_open() -> bool:
        return session.record is not None

    host.actions.separate("record")
    add("record.follow_link", _("Open the linked record"), following.follow, "Ctrl+Shift+L", when=is_open)
    add(
        "record.come_back",
        _("Come back from the link"),
        following.come_back,
        "Ctrl+Shift+J",
        when=following.origin,
    )
    add("record.backlinks", _("Records that link here…"), following.list_backlinks, "Shift+F12", when=is_open)
    add("record.answer_link", _("Add the answering link"), following.answer, "Shift+F7", when=is_open)
    add("record.verify_links", _("Verify the linked records on the server"), following.verify, when=is_open)
    host.add_pane(LinksPane(host, following, indexing))
