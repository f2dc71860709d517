import pytest

from tests.tables.test_printed import MADE_UP
from vedette.cli import main
from vedette.tables import Spec
from vedette.tables.printed import PrintedError, read_printed


def test_a_large_file_is_refused_unread(tmp_path, capsys):
    (path := tmp_path / "notices.txt").write_bytes(MADE_UP.encode().ljust(2**20 + 1))
    assert main(["spec", "import", str(path)]) == 2
    assert "over 1 MB" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        ("SON SPE", "SON SPE Remarques", "Remarques"),
        ("Rép. IMP", "Rép. Obligatoire IMP", "Obligatoire"),
        ("Libellé Rép.", "Libellé Notes Rép.", "Notes"),
        ("Libellé Rép. IMP SON SPE", "\tLibellé\tRép.\tIMP\tSON\tSPE\tDate de saisie", "Date de saisie"),
    ],
)
def test_an_unknown_column_is_named(old, new, column):
    with pytest.raises(PrintedError, match=f"Line 1: the column “{column}” is unknown"):
        read_printed(MADE_UP.replace(old, new), Spec().kinds)
