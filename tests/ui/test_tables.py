from PySide6.QtWidgets import QApplication

from tests.tables.test_printed import MADE_UP
from tests.ui.support import answering, button, file_named, press, rules, write
from vedette.tables import load_spec

STORED = button("Close", "695.txt")


def test_a_pasted_table_is_mended_answered_imported_and_removed(edit, home):
    window = edit("695 ## $3 11942239 $a Brest $k x")

    def paste(dialog):
        QApplication.clipboard().setText(MADE_UP.replace("O A I", "O A"))
        press("Ctrl+V")
        assert "Line 6" in dialog.message.text() and not dialog.confirm.isEnabled()
        dialog.go.click()
        press("End")
        write(" I")
        assert dialog.matrix.matrix.rowCount() == 5 and not dialog.confirm.isEnabled()
        dialog.go.click()
        write("167")
        press("Return")

    with answering(paste, STORED):
        window.host.actions["tools.import_table"].trigger()
    assert "subfield-undefined" in rules(window)
    assert load_spec().bibliographic.get("695").link.head_from == ("167",)

    def remove(dialog):
        assert not dialog.remove.isEnabled()
        write("695")
        assert dialog.list.currentItem().text(3) == "yours"
        dialog.remove.click()
        dialog.reject()

    with answering(remove, button("Remove my table", "695")):
        window.host.actions["tools.tables"].trigger()
    assert "subfield-undefined" not in rules(window)
    assert len(list((home / "tables/backups").iterdir())) == 1


def test_a_shared_folder_is_chosen(edit, tmp_path):
    window, site = edit("695 ## $k x"), tmp_path / "site"
    site.mkdir()
    (site / "695.txt").write_text(
        "format: 1\nzone: 695\nstanding: official\nelement|||ALL\nzone|R||A\n$a|R||A"
    )

    def choose(dialog):
        dialog.choose.click()
        assert dialog.folder.text() == str(site)
        dialog.reject()

    with answering(choose, file_named(site)):
        window.host.actions["tools.tables"].trigger()
    assert "subfield-undefined" in rules(window)
