# PyInstaller's recipe. It defines Analysis and the other classes itself.
from planner.installation import VERSION
from scripts.download import contents
from scripts.download.places import BUNDLED, HERE, ICONS, NAME, ROOT, SYSTEM, TITLE

found = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(ROOT)],
    datas=contents.data(),
    hiddenimports=contents.unseen_imports(),
    excludes=contents.UNUSED_MODULES,
)
libraries, data = contents.pruned(found.binaries, found.datas)
BUNDLED.write_text("\n".join(str(source) for _, source, _ in [*found.pure, *libraries, *data]), encoding="utf-8")
modules = PYZ(found.pure)
icon = {"windows": str(ICONS / "icon.ico"), "macos": str(ICONS / "icon.icns")}.get(SYSTEM)


def program(name, console):
    return EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


# On Windows a program either has a console or has none, so the commands and the window get one each.
programs = [program("planner", SYSTEM != "macos"), *([program(TITLE, False)] if SYSTEM == "windows" else [])]
folder = COLLECT(*programs, libraries, data, name=NAME, upx=False)
if SYSTEM == "macos":
    BUNDLE(folder, name=f"{TITLE}.app", icon=icon, bundle_identifier=NAME, version=VERSION)
