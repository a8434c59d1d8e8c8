"""Plants a fault from outside: one module's source is changed as it is imported."""

import sys
from importlib.machinery import PathFinder, SourceFileLoader


def plant(module, old, new):
    assert module not in sys.modules, f"{module} is already loaded"

    class Loader(SourceFileLoader):
        def get_code(self, name):
            source = self.get_source(name)
            assert source.count(old) == 1, f"{module} does not hold {old!r} once"
            return compile(source.replace(old, new), self.path, "exec")

    class Finder:
        @staticmethod
        def find_spec(name, path, target=None):
            if name != module:
                return None
            spec = PathFinder.find_spec(name, path)
            spec.loader = Loader(name, spec.origin)
            return spec

    sys.meta_path.insert(0, Finder)
