import pytest

from tests.people import World

GROUP = -100


@pytest.fixture
def world():
    return World()


@pytest.fixture
def user(world):
    return world.person()


@pytest.fixture
def first(world):
    return world.person(1, "First", GROUP)


@pytest.fixture
def second(world):
    return world.person(2, "Second", GROUP)


@pytest.fixture
def admin(world):
    world.room(GROUP).admins.add(3)
    return world.person(3, "Admin", GROUP)
