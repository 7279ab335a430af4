"""OPEN, SAVE and FILES (TR-14 9.2). A caller reaches the host's folder and nothing else."""

import os

import pytest

from qas_core.supervisor.stores import FolderStore, MemoryStore
from tests.qas_core.supervisor.operating import EVERY_RECORD, SINGLE_SERVER, Operator, every_record_answers

SECRET = "type secret\n  take in\nend\n"
SHOP = """\
# The door comes last on purpose.
param mu = 2   # tasks a minute

server cpu rate=mu
exit done
arrival door rate=1
connect door -> cpu -> done
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "secret.qas").write_text(SECRET)
    (tmp_path / "host/parts").mkdir(parents=True)
    (tmp_path / "host/shop.qas").write_text(SHOP)
    return tmp_path / "host"


@pytest.fixture
def qas(folder):
    return Operator(files=FolderStore(folder))


def test_a_saved_network_comes_back_with_its_types_results_and_drawing(qas, folder):
    qas.do(*EVERY_RECORD, "SAVE mine")
    again = Operator(files=FolderStore(folder))
    assert "IS CREATE 1 arrival door rate=2 at=100,200" in again.do("OPEN MINE.qas")
    assert again.answers() == pytest.approx(every_record_answers())


def test_an_unfinished_drawing_is_saved_and_opened(qas):
    listing = qas.do("CREATE 1 queue", "CREATE 2 server", "CONNECT 1 connect 1 -> 2", "SAVE draft", "LIST")
    assert qas.do("CLEAR", "OPEN draft") == listing


def test_a_file_keeps_its_comments_params_and_order(qas, folder):
    qas.do("OPEN shop", "SAVE shop")
    assert (folder / "shop.qas").read_text() == SHOP
    qas.do("PARAM mu = 3", "SAVE Shop")
    assert (folder / "shop.qas").read_text() == SHOP.replace("= 2", "= 3")
    assert sorted(path.name for path in folder.iterdir()) == ["parts", "shop.qas"]


@pytest.mark.parametrize(
    ("words", "encoding"), [("Очередь", "cp1251"), ("待ち行列、表", "cp932"), ("排队系统", "gbk"), ("à côté", "cp1252")]
)
def test_a_comment_in_a_code_page_keeps_its_bytes_beside_an_edit(qas, folder, words, encoding):
    text = SHOP.replace("tasks a minute", words).replace("on purpose", words)
    (folder / "shop.qas").write_bytes(text.encode(encoding))
    qas.do("OPEN shop", "PARAM mu = 3", "SAVE shop")
    assert (folder / "shop.qas").read_bytes() == text.replace("= 2", "= 3").encode(encoding)


def test_another_network_of_that_name_is_kept(qas, folder):
    assert "shop-old.qas" in qas.do(*SINGLE_SERVER, "SAVE shop")[-1]
    assert (folder / "shop-old.qas").read_text() == SHOP
    assert qas.do("MOVE 3 1,1", "SAVE shop") == []


def test_a_save_that_fails_leaves_the_old_file(qas, folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    qas.do("OPEN shop", "PARAM mu = 3")
    monkeypatch.setattr(os, "fsync", full)
    assert "cannot save shop.qas: no space left" in qas.refuse("SAVE shop")
    assert (folder / "shop.qas").read_text() == SHOP and len(list(folder.iterdir())) == 2


def test_a_bad_file_leaves_the_present_network(qas, folder):
    (folder / "bad.qas").write_text("exit done\nserver cpu rate=fast\n")
    qas.do(*SINGLE_SERVER)
    assert "bad.qas:2:" in qas.refuse("OPEN bad")
    assert "Did you mean 'shop'?" in qas.refuse("OPEN shoop")


@pytest.mark.parametrize(
    "name", ["../secret", "parts/../../secret", "{outside}/secret", "..\\secret", "link", "out/secret"]
)
def test_no_name_leads_out_of_the_folder(qas, folder, name):
    name = name.format(outside=folder.parent)
    (folder / "link.qas").symlink_to(folder.parent / "secret.qas")
    (folder / "out").symlink_to(folder.parent)
    (folder / "user.qas").write_text(f"use {name}\nsecret s\n")
    (folder / "parts/inner.qas").write_text(f"use ../{name}\n" if name[0] != "/" else f"use {name}\n")
    (folder / "nested.qas").write_text("use parts/inner\nsecret s\n")
    for command in (f"OPEN {name}", f"SAVE {name}", "OPEN user", "OPEN nested"):
        assert "host's" in qas.refuse(command)
    assert "FILE link" not in qas.do("FILES")
    assert (folder.parent / "secret.qas").read_text() == SECRET and len(list(folder.parent.iterdir())) == 2


def test_use_reaches_files_below_the_folder_and_the_examples(qas, folder):
    (folder / "bin.qas").write_text("type bin\n  take in\nend\n")
    (folder / "parts/all.qas").write_text("use ../bin\n")
    (folder / "user.qas").write_text("use parts/all\nuse coxian\nbin b\n")
    assert {record.split()[1] for record in qas.do("OPEN user") if record.startswith("TYPE")} == {"bin", "coxian"}
    qas.do("SAVE user")
    assert (folder / "user.qas").read_text() == "use parts/all\nuse coxian\nbin b\n"


def test_an_example_can_be_opened_though_a_file_has_its_name(qas, folder):
    store = qas.supervisor.files
    assert store.example_name("single-server") == "single-server"
    (folder / "Single-Server.qas").write_text(SHOP)
    name = store.example_name("single-server")
    assert f"EXAMPLE {name}" in qas.do("FILES")
    assert "IS CREATE 2 exit done" in qas.do("OPEN single-server")
    assert "IS CREATE 3 queue line size=5" in qas.do(f"OPEN {name}")


def test_a_file_that_the_local_user_named_is_reached_wherever_it_is(qas, folder):
    (folder.parent / "shop.qas").write_text("use secret\nsecret s\n")
    name = qas.supervisor.files.attach(folder.parent / "shop.qas")
    assert "IS CREATE 1 secret s" in qas.do(f"OPEN {name}", "RENAME 1 t", f"SAVE {name}")
    assert "secret t" in (folder.parent / "shop.qas").read_text() and (folder / "shop.qas").read_text() == SHOP


def test_a_machine_with_no_folder():
    assert "FILE mine" in Operator(*SINGLE_SERVER).do("SAVE mine", "FILES")
    assert "does not save" in Operator(*SINGLE_SERVER, files=MemoryStore(read_only=True)).refuse("SAVE mine")
