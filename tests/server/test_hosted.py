"""Whose idle policy holds on Binder or a hub."""

import json
import os
import subprocess
import sys

import pytest

MYBINDER = {"cull_idle_timeout": 600, "cull_interval": 60, "cull_connected": True}
REPORT = """
from jupyter_server.serverapp import ServerApp
server = ServerApp.instance()
server.initialize([], new_httpserver=False)
print(server.kernel_manager.cull_idle_timeout, server.kernel_manager.cull_connected)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("host", "policy"),
    [
        ({"MappingKernelManager": MYBINDER}, "600 True"),
        ({"AsyncMappingKernelManager": {"cull_idle_timeout": 0}}, "0 False"),
        ({}, "600 False"),
    ],
    ids=["mybinder.org", "never", "none"],
)
def test_the_course_has_an_idle_policy_only_if_the_host_has_none(
    host, policy, project_root, tmp_path
):
    (tmp_path / "jupyter_server_config.json").write_text(json.dumps(host))
    # Ours comes first on the path, as the environment's folder comes before /etc/jupyter.
    path = os.pathsep.join([str(project_root / "binder"), str(tmp_path)])
    variables = {"JUPYTER_CONFIG_PATH": path, "REPO_DIR": str(project_root), "HOME": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", REPORT], env={**os.environ, **variables}, text=True, timeout=90
    )
    assert printed.strip() == policy
