"""The Processing option that turns the bulk path off. Loading this imports nothing heavy."""

from __future__ import annotations

import sys

from qgis.core import QgsProcessingProvider, QgsSettings

from ...core.i18n import tr

_NAME = "TEKDILIM_BULK"
KEY = f"Processing/Configuration/{_NAME}"  # where Processing stores its options
_CONFIG = "processing.core.ProcessingConfig"


def is_switched_on() -> bool:
    return str(QgsSettings().value(KEY, True)).lower() == "true"


def add_option(provider: QgsProcessingProvider) -> None:
    """Show it among Processing's options, where that plugin is loaded to show any."""
    if config := sys.modules.get(_CONFIG):
        label = tr("Reproject from file to file in bulk (quicker)")
        option = config.Setting(provider.name(), _NAME, label, True)
        option.read()
        config.ProcessingConfig.setGroupIcon(provider.name(), provider.icon())
        config.ProcessingConfig.addSetting(option)


def remove_option() -> None:
    if config := sys.modules.get(_CONFIG):
        config.ProcessingConfig.settings.pop(_NAME, None)
