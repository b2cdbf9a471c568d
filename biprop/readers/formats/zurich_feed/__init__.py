"""The canton of Zurich's live feed, proporz_resultate_YYYY_MM_DD.json."""

from biprop.readers.formats.zurich_feed.election import read

__all__ = ["read"]
