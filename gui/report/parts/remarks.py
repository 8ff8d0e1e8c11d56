"""Paragraphs that several parts share."""

from collections.abc import Iterator, Sequence

from ....core.errors import ModelError
from ....core.presentation.wording import describe_slack
from ..layout.blocks import Paragraph


def refusal(error: ModelError) -> Paragraph:
    return Paragraph(f"Refused: {error}", "error")


def slack_ties(names: Sequence[str]) -> Iterator[Paragraph]:
    if names:
        yield Paragraph(describe_slack(names, len(names)))
