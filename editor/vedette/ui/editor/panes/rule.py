"""The rule under the caret."""

from PySide6.QtWidgets import QWidget

from vedette.i18n import _
from vedette.ui.editor.panes.matrix import Matrix, legend
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import ElidedLabel, column, label


class RulePane(QWidget):
    """The open zone's table, with the row under the caret lit."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.caption = ElidedLabel()
        self.matrix = Matrix()
        self.legend = ElidedLabel(theme.MUTED)
        self.legend.set_text(legend())
        self.absent = label(role=theme.MUTED, wrap=True)
        self.setLayout(column(self.caption, self.matrix, self.legend, self.absent, spacing=2))
        session.changed.connect(self._show)
        session.pointed.connect(self._show)

    def _show(self) -> None:
        session, rules = self._session, self._session.rules
        self.matrix.show_table(rules.table if rules else None, session.material)
        self.matrix.light(session.element)
        for widget in (self.caption, self.matrix, self.legend):
            widget.setVisible(rules is not None)
        self.absent.setVisible(rules is None)
        if rules and (row := self.matrix.lit_row()):
            element = rules.table.tag if row is rules.table.zone_row else f"{rules.table.tag} {row.element}"
            column_name = f" ({session.material})" if session.material else ""
            self.caption.set_text(f"{element} — {rules.status(row).word}{column_name} — {row.name}")
        elif session.zone and not session.zone.is_control:
            self.absent.setText(
                _("Zone {tag} has no table: it can be edited freely, and is not checked.").format(
                    tag=session.zone.tag
                )
            )
        else:
            self.absent.setText(_("Put the caret in a zone to see its table."))
