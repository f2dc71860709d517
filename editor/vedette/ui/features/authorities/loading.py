"""Loading files of authorities."""

from vedette.authorities.importing import ImportReport
from vedette.authorities.store_file import StoreUnusable
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, run_and_wait


def load_files(host: Host) -> None:
    files = dialogs.choose_files(host.window, _("Load authorities"))
    if not files:
        return
    sources, report = host.session.authorities, ImportReport()
    refusals: list[str] = []

    def work(progress: Progress) -> None:
        for done, file in enumerate(files):

            def advance(share: float, done: int = done) -> None:
                progress((done + share) / len(files))

            try:
                sources.load(file, advance, report)
            except VedetteError as error:
                refusals.append(str(error))
                if isinstance(error, StoreUnusable):
                    return

    try:
        run_and_wait(host.window, _("Loading authorities…"), work)
        said = report.summary()
    except Cancelled:
        said = f"{report.summary()} {_('Loading was stopped: load the file again to finish.')}"
    finally:
        host.application.recheck()
    host.session.say(said)
    if problems := [*refusals, *report.left_out()]:
        dialogs.tell(
            host.window, _("Load authorities"), "\n".join([said, *problems]), "\n".join(report.details)
        )
    elif report.details:
        dialogs.tell(host.window, _("Load authorities"), said, "\n".join(report.details))
