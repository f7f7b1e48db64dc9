import pytest

from tests.browser.deployment import installing


@pytest.fixture(scope="session")
def system_programs(tmp_path_factory):
    return installing.programs_without_node(tmp_path_factory.mktemp("programs"))
