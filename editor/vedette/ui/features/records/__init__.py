"""Making, deleting and walking through a file's records."""

from vedette.ui.features.records import navigation, templates
from vedette.ui.host.host import Host


def install(host: Host) -> None:
    templates.add_actions(host)
    navigation.add_actions(host)
