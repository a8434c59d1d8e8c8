"""Plants a fault from outside: a module's code is changed as it is imported."""

import sys
from importlib.machinery import PathFinder, SourceFileLoader


def plant(module, old, new):
    def changed(loader):
        source = loader.get_source(module)
        assert source.count(old) == 1, f"{module} does not hold {old!r} once"
        return compile(source.replace(old, new), loader.path, "exec")

    replace_on_import([module], changed)


def replace_on_import(modules, code_for):
    """Each of `modules` will run `code_for(its loader)`, which never reaches a bytecode cache."""
    loaded = sys.modules.keys() & set(modules)
    assert not loaded, f"{loaded} is already loaded"

    class Loader(SourceFileLoader):
        def get_code(self, name):
            return code_for(self)

    class Finder:
        @staticmethod
        def find_spec(name, path, target=None):
            if name not in modules:
                return None
            spec = PathFinder.find_spec(name, path)
            spec.loader = Loader(name, spec.origin)
            return spec

    sys.meta_path.insert(0, Finder)
