"""Keeps a new record's 008 in step with its edits, and asks for the user's usual country and language."""

from collections.abc import Callable

from vedette.editing.general_data import UsualCodes, following
from vedette.i18n import _
from vedette.record import Record
from vedette.record.numbers import is_from_bnf
from vedette.settings import user_settings
from vedette.tables.coded import control_in_words
from vedette.tables.data_files import code_list
from vedette.ui.host.host import Host
from vedette.ui.host.session import Session
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker


def install(host: Host) -> None:
    session = host.session
    session.follow_edits(lambda before, after: _followed(session, before, after))
    host.actions.add("record.usual_place", _("Usual country and language…"), lambda: _ask(host))


def _followed(session: Session, before: Record, after: Record) -> Record:
    """A record that came from a file or from the BnF is not ours to complete."""
    if session.key is None or session.document.original(session.key) or is_from_bnf(after.identifier):
        return after
    record = following(session.spec, before, after, UsualCodes.of_user())
    for old, new in zip(after.zones, record.zones, strict=True):
        if new != old:
            said = _("{tag} follows: {words}")
            session.say(said.format(tag=new.tag, words=control_in_words(new, authority=False) or "—"))
    return record


def _ask(host: Host) -> None:
    usual = UsualCodes.of_user()

    def ask_language(country: str) -> None:
        title = _("Usual language of your new records")
        _pick(host, title, "languages", usual.language, lambda language: keep(UsualCodes(country, language)))

    def keep(chosen: UsualCodes) -> None:
        if not chosen.store():
            failure = user_settings().refusal or _("This setting could not be stored.")
            host.session.say(failure)
            return
        names = (code_list("countries").get(chosen.country), code_list("languages").get(chosen.language))
        words = " · ".join(str(name) for name in names if name) or _("no country and no language")
        host.session.say(_("The 008 of your new records will start with: {words}").format(words=words))

    _pick(host, _("Usual country of your new records"), "countries", usual.country, ask_language)


def _pick(host: Host, title: str, list_name: str, current: str, then: Callable[[str], None]) -> None:
    """The present choice comes first, so that Enter keeps it."""
    names = {"": _("None: leave it blank")} | {code: str(name) for code, name in code_list(list_name).items()}
    choices = [Choice(code, name, code, "✓" if code == current else "") for code, name in names.items()]
    choices.sort(key=lambda choice: choice.code != current)
    Picker(host.window, title, choices, lambda choice: then(choice.value))
