from tests.museum.solve.conftest import qas

__all__ = ["qas"]
