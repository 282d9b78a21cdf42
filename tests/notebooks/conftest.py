import pytest
from lessons import lesson_of


@pytest.fixture(scope="module")
def lesson(request):
    """The names that the lesson of the module's `PAPER` defines."""
    return lesson_of(request.module.PAPER).names
