"""What PyInstaller cannot find by reading imports: the data files, and the modules that released names lead to."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from paintmix.released import MOVED, RENAMED

homes = {*MOVED.values(), *(name.partition(":")[0] for name in RENAMED.values())}
# The studio is left out, since it would bring Textual into every program.
packages = {home.partition(".")[0] for home in homes} - {"tui"}

datas = collect_data_files("paintmix")
hiddenimports = [module for package in sorted(packages) for module in collect_submodules(f"paintmix.{package}")]
