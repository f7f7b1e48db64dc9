import socket
from types import SimpleNamespace

import psutil
import pytest

from coneviz.server.options import EVERY_NETWORK, Options
from tests.browser.harness import write_notebook


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "index.ipynb")
    return tmp_path


def test_a_room_is_told_every_address_that_other_machines_can_use(folder, monkeypatch):
    def interface(address, family=socket.AF_INET):
        return [SimpleNamespace(family=family, address=address)]

    interfaces = {
        "loopback": interface("127.0.0.1"),
        "unplugged": interface("169.254.3.4"),
        "wireless": interface("192.0.2.7") + interface("fe80::1", socket.AF_INET6),
    }
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: interfaces)
    options = Options(folder, host=EVERY_NETWORK, token="a&b", base_url="/cones/", visitors=25)
    assert options.addresses(80) == [
        "http://192.0.2.7:80/cones/?token=a%26b",
        "http://127.0.0.1:80/cones/?token=a%26b",
    ]
    assert "up to 25" in options.announcement(80)


def test_an_ipv6_address_is_bracketed(folder):
    assert Options(folder, host="::1", token="t").addresses(80) == ["http://[::1]:80/?token=t"]


def test_only_a_room_prints_a_lecturers_address_and_its_key_is_new_each_time(folder):
    room = Options(folder, token="t")
    assert f"?token=t&lecturer={room.lecturer_key}" in room.announcement(80)
    assert room.lecturer_key != Options(folder, token="t").lecturer_key
    assert room.lecturer_key not in "".join(room.addresses(80))
    assert "lecturer" not in Options(folder).announcement(80)
