"""Adding clt_xl to LibreOffice, removing it, and checking it.

Everything is a plain file in the user's profile. No extension is registered, so no rights are needed.
"""

import json
import os
import shutil
import sys
from pathlib import Path

from clt_xl.errors import CltError
from clt_xl.files.atomic import write_atomically
from clt_xl.hosts.finding import Finding
from clt_xl.hosts.libreoffice import basic, menu
from clt_xl.hosts.libreoffice.office.failures import Refused, Unavailable
from clt_xl.hosts.libreoffice.office.link import FORMAT, SETTINGS, Link
from clt_xl.hosts.libreoffice.profile import Profile, default_root, find_program, module_file, module_source
from clt_xl.version import __version__

_SECONDS = {"start": 60, "formula": 60, "macro": 900, "rest": 5}
_REINSTALL = "Close LibreOffice and run 'clt-xl install --libreoffice'."


def _profile(root: Path | None) -> Profile:
    return Profile((root or default_root()).absolute())


def _component_files(profile: Profile) -> dict[Path, bytes]:
    # LibreOffice puts the folder "pythonpath" beside a component on its Python's path.
    package = profile.folder / "pythonpath/clt_xl_office"
    files = {
        package / path.name: path.read_bytes() for path in Path(__file__).with_name("office").glob("*.py")
    }
    files[profile.folder / "start.py"] = b"from clt_xl_office.component import g_ImplementationHelper\n"
    return files


def _is_ours(module: Path) -> bool:
    return module_source(module).startswith(basic.MARK)


def install(*, profile: Path | None = None, compile_engine: bool = True) -> str:
    """Add the functions and the menu to LibreOffice, served by this interpreter.

    Args:
        profile: A private profile, as -env:UserInstallation names it; by default the user's own.
        compile_engine: Whether to compile the engine now, which otherwise holds up the first run.

    Returns:
        A sentence for the user.

    Raises:
        CltError: LibreOffice is missing or running, or its profile cannot be changed.
    """
    target = _profile(profile)
    target.require_closed()
    target.create()
    files = _component_files(target)
    # -E and -P keep LibreOffice's variables and the working folder off the worker's path.
    command = [sys.executable, "-E", "-P", "-X", "utf8", "-m", "clt_xl.hosts.libreoffice.worker"]
    settings = {"format": FORMAT, "command": command, "seconds": _SECONDS}
    files[target.folder / SETTINGS] = json.dumps(settings, indent=2).encode()
    modules = basic.modules()
    for name, source in modules.items():
        if target.module(name).exists() and not _is_ours(target.module(name)):
            raise CltError(
                f"Your Standard library has a Basic module of its own named {name}. Rename it first."
            )
        files[target.module(name)] = module_file(name, source)
    # These two come last: they make LibreOffice use the rest.
    files[target.library] = target.library_with(modules)
    files[target.configuration] = target.configuration_with(menu.configuration_item())
    shutil.rmtree(target.folder / "pythonpath", ignore_errors=True)
    for path, data in files.items():
        write_atomically(path, data)
    if compile_engine:
        from clt_xl.engine.warmup import warm_up

        warm_up()
    done = f"LibreOffice Calc has the CLT_ functions and the CLT menu from its next start ({target.root})."
    if sys.platform == "linux" and os.environ.get("VIRTUAL_ENV"):
        done += (
            " Start it from the desktop, not from this shell: an active Python environment can break its own."
        )
    return done


def uninstall(*, profile: Path | None = None) -> str:
    """Remove what `install` added, and return a sentence for the user.

    Raises:
        CltError: LibreOffice is running, or its profile cannot be changed.
    """
    target = _profile(profile)
    modules = [target.module(name) for name in basic.modules() if _is_ours(target.module(name))]
    if not modules and not target.folder.exists():
        return "clt_xl is not installed in LibreOffice."
    target.require_closed()
    files = {}
    if target.library.exists():
        others = [name for name in basic.modules() if target.module(name) not in modules]
        files[target.library] = target.library_with(name for name in others if target.module(name).exists())
    if target.configuration.exists():
        files[target.configuration] = target.configuration_with("")
    for path, data in files.items():
        write_atomically(path, data)
    try:
        for module in modules:
            module.unlink()
        if target.folder.exists():
            shutil.rmtree(target.folder)
    except OSError as error:
        raise CltError(f"Cannot remove {error.filename}: {error.strerror}.") from error
    return "clt_xl is removed from LibreOffice."


def diagnose(*, profile: Path | None = None) -> list[Finding]:
    """Check each link from LibreOffice to the worker, without starting LibreOffice."""
    target = _profile(profile)
    findings = _program_findings()
    if not target.folder.exists() and not _is_ours(target.module(basic.MAIN_MODULE)):
        return [
            *findings,
            Finding("LibreOffice functions", False, f"not installed in {target.root}", _REINSTALL),
        ]
    listed = _content(target.library).decode(errors="replace")
    functions = all(
        f'"{name}"' in listed and module_source(target.module(name)).strip() == source.strip()
        for name, source in basic.modules().items()
    )
    component = all(_content(path) == data for path, data in _component_files(target).items())
    settings = _content(target.configuration).decode(errors="replace").replace("&quot;", '"')
    has_menu = all(menu.command_url(command) in settings for command in menu.commands())
    for link, ok in (("functions", functions), ("component", component), ("menu", has_menu)):
        detail = f"current, in {target.root}" if ok else "missing, or from another release"
        findings.append(Finding(f"LibreOffice {link}", ok, detail, "" if ok else _REINSTALL))
    return [*findings, _trial(target)]


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _program_findings() -> list[Finding]:
    program = find_program()
    if program is None:
        return [Finding("LibreOffice", False, "not found", "Install LibreOffice Calc.")]
    folder = program.resolve().parent
    findings = [Finding("LibreOffice", True, str(program))]
    # Linux distributions ship the Python bridge apart. Other layouts, such as the Mac's, always include it.
    if (folder / "soffice.bin").exists():
        found = any(folder.glob("*pythonloader*"))
        remedy = "" if found else "Install python3-uno (Debian, Ubuntu) or libreoffice-pyuno (Fedora)."
        findings.append(Finding("LibreOffice's Python", found, "present" if found else "missing", remedy))
        python = shutil.which("python3")
        if python and (Path(python).parents[1] / "pyvenv.cfg").exists():
            detail = (
                "has an active Python environment, which can break LibreOffice: start that from the desktop"
            )
            findings.append(Finding("This shell", True, detail))
    return findings


def _trial(profile: Profile) -> Finding:
    link = Link(profile.folder)
    try:
        [[release]] = link.ask("call", "CLT_VERSION", [])
    except (Refused, Unavailable) as error:
        return Finding(
            "LibreOffice worker", False, str(error).replace(" Run 'clt-xl doctor'.", ""), _REINSTALL
        )
    finally:
        link.close()
    ok = release == __version__
    return Finding("LibreOffice worker", ok, f"answers with release {release}", "" if ok else _REINSTALL)
