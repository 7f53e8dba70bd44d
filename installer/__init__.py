"""The recipe of the Windows set-up file. It is no part of the wheel. See docs/using/windows.md."""
