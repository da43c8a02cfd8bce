"""What all flows share."""

from dataclasses import dataclass, field
from pathlib import Path

from datafiles.entries import Catalogue
from screens.drafts import Drafts


@dataclass
class Context:
    catalogue: Catalogue
    folder: Path
    drafts: Drafts
    title: str = ""
    file_name: str = ""
    about: str = ""
    """The routine's help, which follows each screen's own."""
    news: str = ""
    """Something that went well, for the next screen to say."""
    error: str = ""
    in_burst: bool = False
    """Whether the last key came in a burst, and so cannot stand for consent."""
    opened: dict[str, set[Path]] = field(default_factory=dict)
    """The files opened under each routine's title. No output of that routine may replace them."""

    def say(self, text: str) -> None:
        self.news = f"{self.news} {text}".strip()
