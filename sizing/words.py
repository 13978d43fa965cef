"""Words as people type them, made comparable."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Letters and digits alone, without case or accents, to match words however typed."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).casefold())
