"""Saved work keeps opening. Never make a released version's images again: convert old images as they are opened."""

import pytest

from emulator.image import VERSION
from museum.inspector.images import open_image
from tests.museum.inspector.keeping import KEPT
from tests.qas_core.supervisor.operating import EVERY_RECORD, Operator, every_record_answers


@pytest.mark.parametrize("version", range(1, VERSION + 1))
@pytest.mark.parametrize("stage", ["compiling", "iterating", "solved"])
def test_an_image_of_every_version_opens_whole(version, stage):
    qas = Operator(memory=open_image(KEPT / f"version-{version}-{stage}.core"))
    listing = [record[3:] for record in qas.do("LIST") if record.startswith("IS ")]
    assert sorted(listing) == sorted(EVERY_RECORD[:-1])
    assert qas.answers() == pytest.approx(every_record_answers(), rel=1e-12)
    qas.do("DEFINE take in", "DEFINE end", "CREATE 3 unfinished", "SAVE shop")
    assert not qas.faults()
