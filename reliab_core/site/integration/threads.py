"""Many small matrix products are several times slower on several threads than on one."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController


@cache
def _controller() -> Any:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[object]:
    """Within it, NumPy's matrix products use no threads of their own."""
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit
