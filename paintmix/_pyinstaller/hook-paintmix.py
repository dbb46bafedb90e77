"""What PyInstaller cannot find by reading imports: the data files, and the modules that old pickles name."""

from PyInstaller.utils.hooks import collect_data_files

from paintmix.released import MOVED

datas = collect_data_files("paintmix")
hiddenimports = sorted({f"paintmix.{home}" for home in MOVED.values() if not home.startswith("tui.")})
