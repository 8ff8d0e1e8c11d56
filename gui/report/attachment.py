"""The project file that travels inside the PDF."""

import re
from dataclasses import dataclass
from hashlib import sha256

from ...core.io.project import dumps
from ...core.model.frame import Frame
from .options import Source

_NOT_IN_A_NAME = re.compile(r'[\\/:*?"<>|\x00-\x1f\ud800-\udfff]')  # on the checker's system, whichever it is


@dataclass(frozen=True)
class Attachment:
    name: str
    data: bytes

    @classmethod
    def of(cls, frame: Frame, source: Source) -> "Attachment":
        """A changed model gets another name, so that extracting it cannot replace the saved file."""
        stem = _NOT_IN_A_NAME.sub("_", re.sub(r"(?i)\.sway$", "", source.name)) or "project"
        edited = " (edited)" if source.modified and source.digest else ""
        return cls(f"{stem}{edited}.sway", dumps(frame).encode())

    @property
    def digest(self) -> str:
        return sha256(self.data).hexdigest()
