import json

import pytest
from reports import COLUMN, pages_of
from sidesway.core.io.project import loads
from sidesway.gui.report.options import Options, Source
from sidesway.gui.report.writing import write_report


@pytest.fixture
def report(qapp, tmp_path):
    def write(changes=None, source=None, **options):
        frame = loads(json.dumps(COLUMN | (changes or {})))
        write_report(frame, source or Source("a.sway"), Options(**options), tmp_path / "out.pdf")
        return pages_of(tmp_path / "out.pdf")

    return write
