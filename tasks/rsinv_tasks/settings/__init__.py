"""What can be set, and how flags, variables and rsinv.toml combine."""

from rsinv_tasks.settings.loading import load_settings
from rsinv_tasks.settings.schema import Settings

__all__ = ["Settings", "load_settings"]
