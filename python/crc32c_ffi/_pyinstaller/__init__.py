"""PyInstaller finds its hook for this package here, through an entry point."""

import os


def hook_directories() -> list[str]:
    return [os.path.dirname(__file__)]
