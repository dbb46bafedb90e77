"""What PyInstaller cannot find by reading imports: the data files, and the modules that old pickles name."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

datas = collect_data_files("paintmix")
hiddenimports = collect_submodules("paintmix.released", lambda name: not name.endswith(".terminal"))
