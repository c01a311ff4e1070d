"""The settings that this user has stored."""

from core.model.settings import Settings
from core.read.profile import settings_path
from core.read.toml_files import read_record


def read_settings() -> Settings:
    return read_record(settings_path(), Settings) if settings_path().exists() else Settings()
