"""Data files that are shipped in the package."""


def data_text(package: str, name: str) -> str:
    """Read a file of a package, or from beside a module. It is read by the loader, so it may lie in a zip."""
    from pkgutil import get_data

    data = get_data(package, name)
    if data is None:
        raise FileNotFoundError(f"paintmix was packaged without its data file {name}")
    return data.decode()
